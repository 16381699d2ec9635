import type { Dictionary } from "./dictionary.ts";
import type { DecimalRule } from "./numbers.ts";

/** How to read a table's chunks. It is plain JSON, so that it can travel to a worker with each of them. */
export interface Layout {
  /** `csv`: delimited text. `objects`: one JSON object a line. `cells`: one JSON array a line, led by its row number. */
  format: "csv" | "objects" | "cells";
  delimiter: string;
  header: string[];
  decimal: DecimalRule;
  /** Rows end in more delimiters than the header does, as some exports write them. */
  padded?: boolean;
  /** Of `cells`: a row with more cells than the header was cut wrongly. */
  strict?: boolean;
  /** A date that is a bare serial number counts from 1904, as in workbooks from older Macs. */
  date1904?: boolean;
}

/** Whole rows of a table. */
export interface Chunk {
  text: string;
  /** The number that a spreadsheet would show for the first of them. */
  firstRow: number;
}

/** A cursor over a chunk's rows that skips blank ones. A slot is a position in the list of columns asked for. */
export interface Rows {
  next(): boolean;
  readonly row: number;
  /** Where the current row ends in the chunk's text. */
  readonly end: number;
  /** Why the row cannot be read at all. */
  readonly fault: string | undefined;
  /** Trimmed; empty for a blank cell or a column that the table lacks. */
  text(slot: number): string;
  /** The number that `dictionary` has for that text. */
  code(slot: number, dictionary: Dictionary): number;
  /** True only if the cell is as it was when last asked. For a slot that is not read by `code`. */
  repeats(slot: number): boolean;
  /** NaN for a cell that is blank or no number. */
  number(slot: number): number;
  /** Whether the file stores the cell as a number, so that its decimal mark is beyond doubt. */
  isTyped(slot: number): boolean;
}
