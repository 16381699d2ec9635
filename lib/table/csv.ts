/** Delimited text, read in place: a cell becomes a string only when it is asked for as one. */

import { LIMITS } from "../limits.ts";
import { widened } from "../numeric/arrays.ts";
import { type Dictionary, WIDE } from "./dictionary.ts";
import { numberUnder } from "./numbers.ts";
import type { Chunk, Layout, Rows } from "./rows.ts";

const NEWLINE = 10;
const SPACE = 32;
const QUOTE = 34;
const APOSTROPHE = 39;
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, n) => Number(`1e${n}`));

const encoder = new TextEncoder();

/**
 * A byte for each character and a line end after the last, which is several times quicker to walk than a string.
 * A character that needs more is WIDE, unless it is the delimiter.
 */
function narrowed(text: string, delimiter: number): Uint8Array {
  const bytes = new Uint8Array(text.length + 1);
  const { read, written } = encoder.encodeInto(text, bytes);
  if (read !== text.length || written !== read) {
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      bytes[at] = code < WIDE ? code : code === delimiter ? 0 : WIDE;
    }
  }
  bytes[text.length] = NEWLINE;
  return bytes;
}

/** Splits text into records. A quote counts only at the start of a cell, so `12" pizza` is ordinary text. */
export class CsvScanner {
  /** Where the next record starts. */
  end = 0;
  cells = 0;
  unclosedQuote = false;
  protected readonly source: string;
  protected readonly bytes: Uint8Array;
  protected starts = new Int32Array(64);
  protected ends = new Int32Array(64);
  protected quoted = new Uint8Array(64);
  private readonly delimiter: number;

  constructor(text: string, delimiter: string) {
    const code = delimiter.charCodeAt(0);
    this.source = text;
    this.bytes = narrowed(text, code);
    this.delimiter = code < WIDE ? code : 0;
  }

  scan(): boolean {
    const { bytes, delimiter } = this;
    let at = this.end;
    if (at >= bytes.length - 1) return false;
    this.unclosedQuote = false;
    let cells = 0;
    for (let code = delimiter; code === delimiter; at++, cells++) {
      if (cells === this.starts.length) this.widen();
      while (bytes[at] === SPACE) at++;
      const close = bytes[at] === QUOTE ? this.closingQuote(at) : -1;
      this.quoted[cells] = close >= 0 ? 1 : 0;
      this.starts[cells] = close >= 0 ? at + 1 : at;
      if (close >= 0) at = close;
      for (code = bytes[at]!; code !== delimiter && code !== NEWLINE; ) code = bytes[++at]!;
      this.ends[cells] = close >= 0 ? close : at;
    }
    this.cells = cells;
    this.end = at;
    return true;
  }

  cell(index: number): string {
    if (index < 0 || index >= this.cells) return "";
    const text = this.source.slice(this.starts[index], this.ends[index]).trim();
    return this.quoted[index] ? text.replaceAll('""', '"') : text;
  }

  record(): string[] {
    return Array.from({ length: this.cells }, (_, index) => this.cell(index));
  }

  private widen(): void {
    const length = 2 * this.starts.length;
    [this.starts, this.ends, this.quoted] = [
      widened(this.starts, length),
      widened(this.ends, length),
      widened(this.quoted, length),
    ];
  }

  /** −1 when the quote does not end its cell properly. It is then text, and cannot swallow the rows below it. */
  private closingQuote(open: number): number {
    const { source, bytes } = this;
    let close = source.indexOf('"', open + 1);
    while (close >= 0 && bytes[close + 1] === QUOTE) close = source.indexOf('"', close + 2);
    if (close >= 0 && close - open <= LIMITS.rowCharacters) {
      let after = close + 1;
      while (bytes[after] === SPACE) after++;
      if (bytes[after] === NEWLINE || bytes[after] === this.delimiter) return close;
    }
    if (close < 0 || source.lastIndexOf("\n", close) > open) this.unclosedQuote = true;
    return -1;
  }
}

export class CsvRows extends CsvScanner implements Rows {
  row: number;
  fault: string | undefined;
  private readonly layout: Layout;
  private readonly columns: number[];
  private readonly mark: number;
  /** By slot: the cell that was last asked about, and its code. */
  private readonly lastStarts: Int32Array;
  private readonly lastEnds: Int32Array;
  private readonly lastCodes: Int32Array;

  constructor(layout: Layout, chunk: Chunk, columns: number[]) {
    super(chunk.text, layout.delimiter);
    this.row = chunk.firstRow - 1;
    this.layout = layout;
    this.columns = columns;
    this.lastStarts = new Int32Array(columns.length).fill(1);
    this.lastEnds = new Int32Array(columns.length);
    this.lastCodes = new Int32Array(columns.length);
    this.mark = layout.decimal === "unknown" ? -1 : layout.decimal.charCodeAt(0);
  }

  next(): boolean {
    while (this.scan()) {
      this.row++;
      if (!this.hasTextFrom(0)) continue;
      const width = this.layout.header.length;
      this.fault = undefined;
      if (this.unclosedQuote) this.fault = "A cell opens a quote and never closes it. Close or remove the quote.";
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
    if (this.repeats(slot)) return this.lastCodes[slot]!;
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
