/** Delimited text, read in place: a cell becomes a string only when it is asked for as one. */
import { LIMITS } from "../limits.ts";
import { numberUnder } from "./numbers.ts";
import type { Chunk, Layout, Rows } from "./rows.ts";

const [NEWLINE, SPACE, QUOTE] = [10, 32, 34];
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, n) => Number(`1e${n}`));

/** Splits text into records. A quote counts only at the start of a cell, so `12" pizza` is ordinary text. */
export class CsvScanner {
  /** Where the next record starts. */
  end = 0;
  cells = 0;
  unclosedQuote = false;
  protected readonly source: string;
  protected readonly starts: number[] = [];
  protected readonly ends: number[] = [];
  private readonly quoted: boolean[] = [];
  private readonly delimiter: number;

  constructor(text: string, delimiter: string) {
    this.source = text;
    this.delimiter = delimiter.charCodeAt(0);
  }

  scan(): boolean {
    const { source, delimiter, starts, ends, quoted } = this;
    let at = this.end;
    if (at >= source.length) return false;
    this.unclosedQuote = false;
    let cells = 0;
    for (let code = delimiter; code === delimiter; at++, cells++) {
      while (at < source.length && source.charCodeAt(at) === SPACE) at++;
      const close = at < source.length && source.charCodeAt(at) === QUOTE ? this.closingQuote(at) : -1;
      quoted[cells] = close >= 0;
      starts[cells] = close >= 0 ? at + 1 : at;
      if (close >= 0) at = close;
      for (; ; at++) {
        code = at < source.length ? source.charCodeAt(at) : NEWLINE;
        if (code === delimiter || code === NEWLINE) break;
      }
      ends[cells] = close >= 0 ? close : at;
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

  /** −1 when the quote does not end its cell properly. It is then text, and cannot swallow the rows below it. */
  private closingQuote(open: number): number {
    const { source } = this;
    let close = source.indexOf('"', open + 1);
    while (close >= 0 && source[close + 1] === '"') close = source.indexOf('"', close + 2);
    if (close >= 0 && close - open <= LIMITS.rowCharacters) {
      let after = close + 1;
      while (source[after] === " ") after++;
      const code = after < source.length ? source.charCodeAt(after) : NEWLINE;
      if (code === NEWLINE || code === this.delimiter) return close;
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

  constructor(layout: Layout, chunk: Chunk, columns: number[]) {
    super(chunk.text, layout.delimiter);
    this.row = chunk.firstRow - 1;
    this.layout = layout;
    this.columns = columns;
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
    return unguarded(this.cell(this.columns[slot]!));
  }

  /** Up to 15 digits and their power of ten are both exact doubles, so their quotient is correctly rounded. */
  number(slot: number): number {
    const column = this.columns[slot]!;
    if (column < 0 || column >= this.cells) return Number.NaN;
    const [start, end] = [this.starts[column]!, this.ends[column]!];
    let value = 0;
    let mark = -1;
    let at = start;
    for (; at < end; at++) {
      const code = this.source.charCodeAt(at);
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

  /** A stray delimiter pushes the last figure into an unread column at the end, and only that column's blank overflows. */
  private mayBeShifted(width: number): boolean {
    return !this.layout.padded && !this.columns.includes(width - 1) && this.cell(width - 1) !== "";
  }

  private hasTextFrom(first: number): boolean {
    for (let index = first; index < this.cells; index++) {
      if (this.ends[index]! === this.starts[index]!) continue;
      const code = this.source.charCodeAt(this.starts[index]!);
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
