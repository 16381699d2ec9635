import { InputError, quote } from "../input/errors.ts";
import { markOf, whyNoNumber } from "./numbers.ts";
import { columnsNamed, type FileOptions, rowsOf, type Table } from "./table.ts";

const ENOUGH_CELLS = 500;
const ENOUGH_ROWS = 20_000;

/**
 * Sets the table's decimal mark to the one that most of its telling cells use, in the numeric columns `names`.
 * A file whose only evidence is of the `1,234` kind is refused.
 */
export async function settleDecimal(table: Table, names: string[], { decimal }: FileOptions): Promise<void> {
  const { layout } = table;
  if (decimal) {
    layout.decimal = decimal === "comma" ? "," : ".";
    return;
  }
  const votes = { ".": 0, ",": 0 };
  let doubt: string | undefined;
  scan: for await (const chunk of table.chunks(() => 1 << 18, columnsNamed(layout, names))) {
    for (const rows = rowsOf(layout, chunk, names); rows.next(); ) {
      for (let slot = 0; slot < names.length && !rows.fault; slot++) {
        const cell = rows.isTyped(slot) ? "" : rows.text(slot);
        const mark = markOf(cell);
        if (mark === "." || mark === ",") votes[mark]++;
        else if (mark && Number.isNaN(rows.number(slot))) {
          doubt ??= `Row ${rows.row} has ${quote(cell)}, ${whyNoNumber(cell, "unknown")}`;
        }
      }
      const telling = votes["."] + votes[","];
      if (telling >= ENOUGH_CELLS || (rows.row >= ENOUGH_ROWS && (telling > 0 || !doubt))) break scan;
    }
  }
  if (votes["."] !== votes[","]) layout.decimal = votes["."] > votes[","] ? "." : ",";
  else if (doubt) throw new InputError(doubt, "decimal");
}
