import { settleDecimal } from "../table/decimal.ts";
import { markOf } from "../table/numbers.ts";
import { type FileOptions, numbered, type Table } from "../table/table.ts";
import type { Sample } from "./recognition/sample.ts";

/** As `settleDecimal` does, except that 82.500 is in the thousands where prices have no cents. */
export function settleMark(table: Table, sample: Sample, figures: number[], options: FileOptions, slotOf = numbered) {
  const marked = sample.hasNoCents ? figures.flatMap((column) => sample.values(column)).filter(markOf) : [];
  const isOpen = marked.length > 0 && marked.every((cell) => markOf(cell) === "ambiguous");
  const decimal = options.decimal ?? (isOpen ? (marked[0]!.includes(".") ? "comma" : "point") : undefined);
  return settleDecimal(table, figures.map(slotOf), { decimal });
}
