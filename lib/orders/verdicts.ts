/** Whether a row's statuses make it a sale, and which of them were in doubt. */
import { quote } from "../input/errors.ts";
import { bareName } from "../input/suggest.ts";
import { Dictionary, onceEach } from "../table/dictionary.ts";
import type { Rows } from "../table/rows.ts";
import { applying, counted, percent, someOf } from "../text/figures.ts";
import { isPlaceholder } from "./codes.ts";
import { type Export, SLOT } from "./export.ts";
import { NOTICEABLE } from "./ledger.ts";
import type { OrderCells } from "./order-cells.ts";
import { NOTHING } from "./recognition/status-columns.ts";
import { isNoSale, type Meaning, meaningOf, phrases } from "./statuses.ts";

export interface StatusOptions {
  /** Values that are no sale, and values that are one, whatever they seem. */
  notSale?: string[] | undefined;
  sale?: string[] | undefined;
}

const GRANTED = new RegExp(
  `^(request|return|refund)*(approved|accepted|completed?|refunded|returned)$|${phrases("đã chấp thuận, disetujui, aprovada, aprobada, 已同意申請")}`,
);
const keyOf = (value: string) => bareName(value) || value;

/** One status column, at the current row. */
class Status {
  readonly values = new Dictionary();
  readonly column: Export["statuses"][number];
  /** Undefined for a value that is not known. A blank is a sale. */
  readonly meaningOf: (code: number) => Meaning | undefined;
  /** The sold lines of each value. */
  readonly lines: number[] = [];
  code = 0;

  constructor(column: Status["column"], stated: Map<string, Meaning>, declared: Map<string, Meaning>) {
    const { kind, pending } = column;
    const read = (value: string): Meaning | undefined => {
      if (kind === "box") return NOTHING.test(value) ? "sale" : (meaningOf(column.name.replace(/^is/i, "")) ?? "void");
      if (kind === "claim") return GRANTED.test(bareName(value)) ? "returned" : "sale";
      const meaning = (kind === "other" ? undefined : declared.get(keyOf(value))) ?? meaningOf(value);
      return meaning === "pending" && !/hold/i.test(value) ? pending : meaning;
    };
    this.column = column;
    this.meaningOf = onceEach(this.values, (value) =>
      value === "" || isPlaceholder(value) ? "sale" : (stated.get(keyOf(value)) ?? read(value)),
    );
  }

  get meaning(): Meaning | undefined {
    return this.meaningOf(this.code);
  }

  /** What to quote for it. */
  get text(): string {
    return this.column.kind === "box" ? this.column.name : this.values.text(this.code);
  }
}

export class Verdicts {
  /** Of the current row: what undoes it, with the words that say so, and whether that is its type. */
  meaning: Meaning | "other" = "sale";
  text = "";
  isType = false;
  private readonly source: Export;
  private readonly statuses: Status[];
  private isCancelled = false;
  private sold = 0;

  constructor({ notSale = [], sale = [] }: StatusOptions, source: Export) {
    const keyed = (entries: (readonly [string, Meaning])[]) =>
      new Map(entries.map(([value, meaning]) => [keyOf(value), meaning]));
    const stated = keyed([
      ...sale.map((value) => [value, "sale"] as const),
      ...notSale.map((value) => [value, "void"] as const),
    ]);
    const declared = keyed(Object.entries(source.platform?.meanings ?? {}));
    this.source = source;
    this.statuses = source.statuses.map((column) => new Status(column, stated, declared));
  }

  read(rows: Rows, { isSame, isUndated }: OrderCells): void {
    const { source } = this;
    // A row that leaves the order's status blank leaves its other statuses blank too.
    let continues = isSame && isUndated;
    this.meaning = "sale";
    for (const status of this.statuses) {
      const { kind, slot } = status.column;
      const code = rows.code(slot, status.values);
      continues ||= kind === "status" && isSame && code === 0;
      if (code !== 0 || !continues || kind === "claim") status.code = code;
      const meaning = status.meaning ?? (kind === "type" && source.platform?.ledger ? "other" : "sale");
      // A reversal outranks a status that says that its order was refunded.
      const isFirst = this.meaning === "sale" || (meaning === "reversal" && isNoSale(this.meaning as Meaning));
      if (meaning === "sale" || meaning === "pending" || !isFirst) continue;
      [this.meaning, this.text, this.isType] = [meaning, status.text, kind === "type"];
    }
    if (source.has.cancelledAt)
      this.isCancelled = !NOTHING.test(rows.text(SLOT.cancelledAt)) || (isSame && this.isCancelled);
    if (this.isCancelled && this.meaning === "sale") [this.meaning, this.text] = ["void", source.columns.cancelledAt!];
  }

  /** Hears that the current row was counted as a sale. */
  count(): void {
    this.sold++;
    for (const { lines, code } of this.statuses) lines[code] = (lines[code] ?? 0) + 1;
  }

  warnings(): string[] {
    const those = (meaning: Meaning | undefined) =>
      this.statuses
        .flatMap(({ lines, values, meaningOf }) =>
          lines.flatMap((count, code) => (meaningOf(code) === meaning ? { value: values.text(code), count } : [])),
        )
        .sort((a, b) => b.count - a.count);
    const [unknown, [pending]] = [those(undefined), those("pending")];
    const parts = unknown.map(({ value, count }) => `${quote(value)} (${counted(count, "line")})`);
    return applying([
      parts.length > 0 &&
        `Counted as sales, though it is not known that they are: ${someOf(parts, 100)}. Pass --not-sale STATUS for each that is not one, or --sale STATUS to confirm it.`,
      pending &&
        pending.count > NOTICEABLE * this.sold &&
        `${percent(pending.count / this.sold)} of the lines sold are ${quote(pending.value)}. They count as sales, since payment may come later, as with cash on delivery. Pass --not-sale ${quote(pending.value)} if they are never paid.`,
    ]);
  }
}
