/** Delimited text, read in place: a cell becomes a string only when it is asked for as one. */

import { CsvScanner, SPACE } from "./csv-scanner.ts";
import { type Dictionary, WIDE } from "./dictionary.ts";
import { numberUnder } from "./numbers.ts";
import type { Chunk, Layout, Rows } from "./rows.ts";

const APOSTROPHE = 39;
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, n) => Number(`1e${n}`));

export class CsvRows extends CsvScanner implements Rows {
  row: number;
  fault: string | undefined;
  private readonly layout: Layout;
  private readonly columns: number[];
  private readonly mark: number;
  /** To compare four characters at once, where each has a byte of its own. */
  private readonly words: DataView | undefined;
  /** By slot: the cell that was last asked about, and its code. */
  private readonly lastStarts: Int32Array;
  private readonly lastEnds: Int32Array;
  private readonly lastCodes: Int32Array;
  private readonly lastDictionaries: Dictionary[];

  constructor(layout: Layout, chunk: Chunk, columns: number[]) {
    super(chunk.text, layout.delimiter, layout.header.length);
    this.row = chunk.firstRow - 1;
    this.layout = layout;
    this.columns = columns;
    this.words = this.isNarrow ? new DataView(this.bytes.buffer) : undefined;
    this.lastStarts = new Int32Array(columns.length).fill(1);
    this.lastEnds = new Int32Array(columns.length);
    this.lastCodes = new Int32Array(columns.length);
    this.lastDictionaries = new Array(columns.length).fill(undefined);
    this.mark = layout.decimal === "unknown" ? -1 : layout.decimal.charCodeAt(0);
  }

  next(): boolean {
    while (this.scan()) {
      this.row++;
      if (!this.hasTextFrom(0)) continue;
      const width = this.layout.header.length;
      this.fault = undefined;
      // Tab-separated text is often not quoted at all, so there a lone quote is part of its cell.
      if (this.unclosedQuote && this.layout.delimiter !== "\t")
        this.fault = "A cell opens a quote and never closes it. Close or remove the quote.";
      else if (this.cells > width && (this.hasTextFrom(width) || this.mayBeShifted(width))) {
        this.fault =
          `The row has ${this.cells} cells and the header has ${width}. ` +
          `Put quotes around any cell that contains ${JSON.stringify(this.layout.delimiter)}.`;
      }
      return true;
    }
    return false;
  }

  text(slot: number): string {
    const column = this.columns[slot]!;
    if (column < 0 || column >= this.cells) return "";
    return this.isBare(column)
      ? this.source.slice(this.starts[column], this.ends[column])
      : unguarded(this.cell(column));
  }

  code(slot: number, dictionary: Dictionary): number {
    const column = this.columns[slot]!;
    if (column < 0 || column >= this.cells) return 0;
    const isKnown = this.lastDictionaries[slot] === dictionary;
    if (this.repeats(slot) && isKnown) return this.lastCodes[slot]!;
    if (!isKnown) this.lastDictionaries[slot] = dictionary;
    const code = this.isBare(column) ? dictionary.codeIn(this.bytes, this.starts[column]!, this.ends[column]!) : -1;
    this.lastCodes[slot] = code >= 0 ? code : dictionary.codeOf(this.text(slot));
    return this.lastCodes[slot];
  }

  repeats(slot: number): boolean {
    const column = this.columns[slot]!;
    const present = column >= 0 && column < this.cells;
    const { bytes, lastStarts, lastEnds } = this;
    const start = present ? this.starts[column]! : 0;
    let at = present ? this.ends[column]! : -1;
    let other = lastEnds[slot]!;
    const sameLength = at - start === other - lastStarts[slot]!;
    lastStarts[slot] = start;
    lastEnds[slot] = at;
    if (!present || !sameLength) return false;
    for (const { words } = this; words && at - 4 >= start; at -= 4, other -= 4)
      if (words.getInt32(at - 4, true) !== words.getInt32(other - 4, true)) return false;
    while (at > start) if (bytes[--at] !== bytes[--other] || bytes[at] === WIDE) return false;
    return true;
  }

  /** Up to 15 digits and their power of ten are both exact doubles, so their quotient is correctly rounded. */
  number(slot: number): number {
    const column = this.columns[slot]!;
    if (column < 0 || column >= this.cells) return Number.NaN;
    const start = this.starts[column]!;
    const end = this.ends[column]!;
    let value = 0;
    let mark = -1;
    let at = start;
    for (; at < end; at++) {
      const code = this.bytes[at]!;
      if (code >= 48 && code <= 57) value = value * 10 + (code - 48);
      else if (code === this.mark && mark < 0) mark = at;
      else break;
    }
    const digits = end - start - (mark < 0 ? 0 : 1);
    if (at === end && digits > 0) {
      if (digits <= 15) return mark < 0 ? value : value / POWERS_OF_TEN[end - mark - 1]!;
      return Number(this.source.slice(start, end).replace(",", "."));
    }
    if (start === end) return Number.NaN;
    return numberUnder(this.cell(column), this.layout.decimal, this.layout.delimiter === ",");
  }

  isTyped(): boolean {
    return false;
  }

  /** Whether the cell's text stands in the source as it is, with nothing to trim or unquote. */
  private isBare(column: number): boolean {
    const start = this.starts[column]!;
    const end = this.ends[column]!;
    if (start === end) return true;
    const first = this.bytes[start]!;
    const last = this.bytes[end - 1]!;
    return !this.quoted[column] && first > SPACE && first < 127 && first !== APOSTROPHE && last > SPACE && last < 127;
  }

  /** A stray delimiter pushes the last figure into an unread column at the end, and only that column's blank overflows. */
  private mayBeShifted(width: number): boolean {
    return !this.layout.padded && !this.columns.includes(width - 1) && this.cell(width - 1) !== "";
  }

  private hasTextFrom(first: number): boolean {
    for (let index = first; index < this.cells; index++) {
      if (this.ends[index]! === this.starts[index]!) continue;
      const code = this.bytes[this.starts[index]!]!;
      if ((code > SPACE && code < 127) || /[^\s\p{Cc}]/u.test(this.cell(index))) return true;
    }
    return false;
  }
}

/** Text that a spreadsheet would run as a formula gets an apostrophe in front, which `unguarded` takes off again. */
export function csvText(text: string): string {
  if (!/^['=+\-@\s]|[",;\t\r\n]/.test(text)) return text;
  const guarded = /^'*\s*[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

function unguarded(text: string): string {
  return text.startsWith("'") && /^'+\s*[=+\-@\t\r]/.test(text) ? text.slice(1) : text;
}

export type Cell = string | number | boolean | null;

export function csvLine(cells: readonly Cell[]): string {
  return `${cells.map((cell) => (typeof cell === "string" ? csvText(cell) : (cell ?? ""))).join(",")}\n`;
}

/** A header, and each row's fields of those names. */
export const csvOf = <Name extends string>(
  columns: readonly Name[],
  rows: Partial<Record<NoInfer<Name>, Cell | undefined>>[],
) => csvLine(columns) + rows.map((row) => csvLine(columns.map((column) => row[column] ?? null))).join("");
