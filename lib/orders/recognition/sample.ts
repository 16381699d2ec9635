/** The first rows of an export, by column. */
import { quote } from "../../input/errors.ts";
import { bareName } from "../../input/suggest.ts";
import { columnName } from "../../table/header.ts";
import { type DecimalMark, markOf, readNumber } from "../../table/numbers.ts";
import { isPlaceholder } from "../codes.ts";

/** What a row of a column's own table stands for. */
export type Level = "line" | "order" | "product" | "customer";

export const SAMPLE_ROWS = 1000;

/** Digits alone, a date, or a short word that many rows share. Anything else could be a customer's. */
const isImpersonal = (cell: string, shared: boolean) =>
  /^[^\d\p{Ll}]{0,4}\d{1,6}([.,]\d+)*[^\d\p{Ll}]{0,4}$|^\d{1,4}[-/.]\d\d?[-/.]\d/u.test(cell) ||
  (shared && !/[@\s]/.test(cell));
const OF_GOODS = /sku|product|item|arti|code|qty|quant|price|status|categ/;
const OF_PEOPLE = /mail|phone|addr|street|buyer|custom|recip|billing|shipping|note|zip|post/;

/** A price's header in Indonesian or Vietnamese, or one that names such a currency. */
const NO_CENTS = /^harga\b|^(đơn )?giá|\b(IDR|VND|CLP|COP)\b/i;

export class Sample {
  readonly header: string[];
  /** As `columnName` gives them. */
  readonly names: string[];
  readonly rows: string[][];
  readonly levels: Level[];
  /** For cells such as 1.234, which do not show it. */
  readonly mark: DecimalMark;
  /** Whether its prices have no cents, so that 82.500 is in the thousands. */
  readonly hasNoCents: boolean;
  private readonly texts: string[][] = [];
  private readonly figures: number[][] = [];

  constructor(header: string[], rows: string[][], levels = header.map((): Level => "line")) {
    [this.header, this.names, this.rows, this.levels] = [header, header.map(columnName), rows, levels];
    const cells = rows.slice(0, 200).flatMap((row) => row.filter((cell) => cell.length < 20));
    const marks = cells.map(markOf);
    const count = (mark: string) => marks.filter((one) => one === mark).length;
    this.hasNoCents = header.some((name) => NO_CENTS.test(name.normalize("NFC")));
    this.mark = count(",") > count(".") ? "," : ".";
  }

  get columns(): number[] {
    return [...this.header.keys()];
  }

  /** Blank for no column, and for a placeholder such as "--". */
  cells(column: number | undefined): string[] {
    const at = column ?? this.header.length;
    this.texts[at] ??= this.rows.map(({ [at]: cell = "" }) => (isPlaceholder(cell) ? "" : cell));
    return this.texts[at];
  }

  /** NaN for a cell that is no number. A percentage is its figure. */
  numbers(column: number | undefined): number[] {
    const at = column ?? this.header.length;
    this.figures[at] ??= this.cells(at).map((cell) => {
      const [text, mark] = [cell.replace(/\s*%$/, ""), markOf(cell)];
      if (mark === "ambiguous" && this.hasNoCents) return readNumber(text.replace(/[.,]/, ""), ".");
      return readNumber(text, mark === "." || mark === "," ? mark : this.mark);
    });
    return this.figures[at];
  }

  values(column: number | undefined): string[] {
    return [...new Set(this.cells(column))].filter(Boolean);
  }

  isNumeric(column: number): boolean {
    const filled = this.cells(column).filter(Boolean).length;
    return filled > 0 && this.numbers(column).filter(Number.isFinite).length >= 0.8 * filled;
  }

  /** As it is written, then however it is spelt, then without what it has in brackets, then as a column's number. */
  called(name: string): number[] {
    const ways = [
      (cell: string) => cell === name,
      (cell: string) => bareName(cell) === bareName(name),
      (cell: string) => columnName(cell) === columnName(name),
      (_: string, at: number) => String(at + 1) === name,
    ];
    return (
      ways
        .map((matches) => this.columns.filter((at) => this.header[at] !== "" && matches(this.header[at]!, at)))
        .find((found) => found.length > 0) ?? []
    );
  }

  /** Columns with some of their values. A message may be stored or passed on, so it quotes no customer's details. */
  listing(columns: number[]): string {
    const entry = (column: number) => {
      const [name, values] = [this.names[column]!, this.values(column)];
      const isShared = 10 * values.length <= this.rows.length;
      const shown = values
        .slice(0, columns.length > 6 ? 1 : 3)
        .filter((cell) => !OF_PEOPLE.test(name) && (OF_GOODS.test(name) || isImpersonal(cell, isShared)))
        .map((cell) => quote(cell.slice(0, 24)));
      return `${quote(this.header[column])} (${shown.join(", ") || (values.length > 0 ? "text" : "blank")})`;
    };
    return columns.map(entry).join(", ");
  }
}
