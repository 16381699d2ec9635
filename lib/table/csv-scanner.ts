/** Finds the cells of delimited text, without making strings of them. */
import { LIMITS } from "../limits.ts";
import { widened } from "../numeric/arrays.ts";
import { WIDE } from "./dictionary.ts";

const TAB = 9;
const NEWLINE = 10;
export const SPACE = 32;
const QUOTE = 34;

const encoder = new TextEncoder();

/**
 * A byte for each character and a line end after the last, which is several times quicker to walk than a string.
 * A character that needs more is WIDE, unless it is the delimiter.
 */
function narrowed(text: string, delimiter: number): [bytes: Uint8Array, isAscii: boolean] {
  const bytes = new Uint8Array(text.length + 1);
  const { read, written } = encoder.encodeInto(text, bytes);
  const isAscii = read === text.length && written === read;
  if (!isAscii) {
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      bytes[at] = code < WIDE ? code : code === delimiter ? 0 : WIDE;
    }
  }
  bytes[text.length] = NEWLINE;
  return [bytes, isAscii];
}

/** Splits text into records. A quote counts only at the start of a cell, so `12" pizza` is ordinary text. */
export class CsvScanner {
  /** Where the next record starts. */
  end = 0;
  cells = 0;
  /** The record has a quote that is taken for text, because it does not close where it should. */
  unclosedQuote = false;
  protected readonly source: string;
  protected readonly bytes: Uint8Array;
  protected readonly isNarrow: boolean;
  protected starts = new Int32Array(64);
  protected ends = new Int32Array(64);
  protected quoted = new Uint8Array(64);
  private readonly delimiter: number;
  private readonly width: number;

  /** `width`: the cells of the header, if that is known yet. */
  constructor(text: string, delimiter: string, width = Infinity) {
    this.width = width;
    const code = delimiter.charCodeAt(0);
    this.source = text;
    [this.bytes, this.isNarrow] = narrowed(text, code);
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
      if (bytes[after] === NEWLINE || bytes[after] === this.delimiter) {
        if (!this.swallows(open, close)) return close;
        this.unclosedQuote = true;
      }
    }
    if (close < 0 || source.lastIndexOf("\n", close) > open) this.unclosedQuote = true;
    return -1;
  }

  /** Whether two quotes are strays, such as one before a name and an inch mark, with other cells or rows between them. */
  private swallows(open: number, close: number): boolean {
    const { bytes, delimiter, width } = this;
    let [cuts, breaks] = [0, 0];
    for (let at = open; at < close; at++) {
      if (bytes[at] === delimiter) cuts++;
      else if (bytes[at] === NEWLINE) breaks++;
    }
    if (cuts === 0 || (breaks === 0 && delimiter !== TAB)) return false;
    const cutsFrom = (start: number) =>
      bytes.subarray(start, bytes.indexOf(NEWLINE, start)).filter((code) => code === delimiter).length;
    const lineOf = (at: number) => bytes.lastIndexOf(NEWLINE, at) + 1;
    if (breaks === 0) return cutsFrom(lineOf(open)) === width - 1;
    // Both ends lie on lines that are whole rows as they stand. An address may have a few commas, and a tab is rare in any text.
    const areRows = cutsFrom(lineOf(open)) >= width - 1 && cutsFrom(lineOf(close)) >= width - 1;
    return delimiter === TAB
      ? areRows || cuts >= Math.max(2, width - 1)
      : areRows &&
          width > 3 &&
          cuts >= breaks * (width - 1) - width / 2 &&
          /\d/.test(this.source.slice(lineOf(close), close));
  }
}
