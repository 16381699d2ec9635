/** Rows that arrive as JSON: objects from JSON and JSON Lines files, and arrays of cells from workbooks. */

import { InputError } from "../input/errors.ts";
import { remembered } from "../numeric/memory.ts";
import type { Dictionary } from "./dictionary.ts";
import { isColumn } from "./header.ts";
import { numberUnder } from "./numbers.ts";
import type { Chunk, Layout, Rows } from "./rows.ts";

export class JsonRows implements Rows {
  row: number;
  end = 0;
  fault: string | undefined;
  private values: unknown[] = [];
  private readonly source: string;
  private readonly layout: Layout;
  private readonly names: string[];
  private readonly columns: number[];
  private readonly slots = new Map<string, number[]>();

  /** An object's keys are matched against `names` row by row, since any row may bring a key that no other has. */
  constructor(layout: Layout, chunk: Chunk, columns: number[], names: string[]) {
    this.source = chunk.text;
    this.row = chunk.firstRow - 1;
    this.layout = layout;
    this.columns = columns;
    this.names = names;
  }

  next(): boolean {
    while (this.end < this.source.length) {
      const start = this.end;
      this.end = this.source.indexOf("\n", start) + 1 || this.source.length;
      this.row++;
      const line = this.source.slice(start, this.end).trim();
      if (line === "") continue;
      this.values = [];
      this.fault = this.layout.format === "cells" ? this.readCells(line) : this.readObject(line);
      return true;
    }
    return false;
  }

  text(slot: number): string {
    const value = this.values[slot] ?? "";
    return typeof value === "object" ? JSON.stringify(value) : String(value).trim();
  }

  code(slot: number, dictionary: Dictionary): number {
    return dictionary.codeOf(this.text(slot));
  }

  repeats(): boolean {
    return false;
  }

  number(slot: number): number {
    const value = this.values[slot];
    if (typeof value === "string") return numberUnder(value, this.layout.decimal, this.layout.delimiter === ",");
    return typeof value === "number" ? value : Number.NaN;
  }

  isTyped(slot: number): boolean {
    return typeof this.values[slot] === "number";
  }

  private readCells(line: string): string | undefined {
    const cells: unknown[] = JSON.parse(line);
    this.row = cells[0] as number;
    this.values = this.columns.map((column) => (column < 0 ? undefined : cells[column + 1]));
    if (!this.layout.strict || cells.length <= this.layout.header.length + 1) return undefined;
    return "The row does not line up with the header. Export the table as CSV.";
  }

  private readObject(line: string): string | undefined {
    const record = recordOf(line);
    if (!record) return "The row is not a JSON object. Write one object with a key for each column.";
    for (const key of Object.keys(record)) {
      const matching = () => [...this.names.keys()].filter((slot) => isColumn(key, this.names[slot]!));
      for (const slot of remembered(this.slots, key, matching)) this.values[slot] = record[key];
    }
    return undefined;
  }
}

/** One row's object. Whole numbers too long for a double, such as barcodes, are kept as text. */
export function recordOf(line: string): Record<string, unknown> | undefined {
  try {
    const safe = /\d{16}/.test(line)
      ? line.replace(/"(?:[^"\\]|\\.)*"|(?<![\d.eE+-])\d{16,}(?![\d.eE])/g, (x) => (x[0] === '"' ? x : `"${x}"`))
      : line;
    const value = JSON.parse(safe);
    if (typeof value !== "object" || value === null || Array.isArray(value)) return undefined;
    return typeof value.item === "object" && value.item !== null ? { ...value, item: undefined, ...value.item } : value;
  } catch {
    return undefined;
  }
}

/** The elements of the array that starts `skip` characters into the text, one a line, without holding the array. */
export async function* elementLines(pieces: AsyncIterable<string>, skip: number): AsyncGenerator<string> {
  let depth = 0;
  let inString = false;
  let escaped = false;
  let offset = skip + 1;
  for await (const piece of pieces) {
    const lines: string[] = [];
    let start = Math.min(offset, piece.length);
    offset -= start;
    const take = (end: number) => piece.slice(start, end).replaceAll("\n", " ");
    for (let at = start; at < piece.length; at++) {
      const code = piece.charCodeAt(at);
      if (escaped) escaped = false;
      else if (inString) [escaped, inString] = [code === 92, code !== 34];
      else if (code === 34) inString = true;
      else if (code === 123 || code === 91) depth++;
      else if (code === 44 && depth === 0) {
        lines.push(take(at));
        start = at + 1;
      } else if ((code === 125 || code === 93) && depth-- === 0) {
        if (skip === 0 && /[[{]/.test(piece.slice(at)))
          throw new InputError("The file goes on after its JSON list ends.");
        yield `${[...lines, take(at)].join("\n")}\n`;
        return;
      }
    }
    yield [...lines, take(piece.length)].join("\n");
  }
  throw new InputError("The file ends before its JSON list does. It may be cut short, or lack a quote or a bracket.");
}
