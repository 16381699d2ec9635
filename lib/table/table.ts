/** A table, whatever file it came from: a header, and chunks of whole rows. */

import * as z from "zod";
import { choice } from "../input/fields.ts";
import { LIMITS } from "../limits.ts";
import { chunksOf } from "./chunks.ts";
import { CsvRows } from "./csv.ts";
import { columnIndex } from "./header.ts";
import { JsonRows, recordOf } from "./json.ts";
import type { Chunk, Layout, Rows } from "./rows.ts";

const name = (error: string) => z.string({ error }).min(1, { error }).max(100, { error }).optional();

/** What a caller can say about a file that does not say it itself. */
export const fileFields = {
  decimal: choice(["point", "comma"]).optional(),
  encoding: name("Write the name of a text encoding, such as windows-1254."),
  sheet: name("Write the name of one of the workbook's sheets."),
};
export type FileOptions = z.output<z.ZodObject<typeof fileFields>>;

export type Warn = (message: string) => void;

export interface Table {
  layout: Layout;
  /** Roughly how many characters the rows hold. */
  size: number;
  /** How many rows there are, where the file says. */
  rows?: number;
  /** `columns` are those that the caller will read, from 0. The others may come blank. */
  chunks(size?: () => number, columns?: readonly number[]): AsyncGenerator<Chunk>;
}

/** Makes cursors whose slots are the columns `names`, each as `columnIndex` takes it. */
export function cursorFor(layout: Layout, names: string[]): (chunk: Chunk) => Rows {
  const columns = names.map((one) => (layout.format === "objects" ? -1 : columnIndex(layout.header, one)));
  const keys = names.map((one) => (one[0] === "#" ? `=${layout.header[Number(one.slice(1)) - 1]}` : one));
  return (chunk) =>
    layout.format === "csv" ? new CsvRows(layout, chunk, columns) : new JsonRows(layout, chunk, columns, keys);
}

/** The name by which a cursor takes the column at this place. */
export const numbered = (column: number) => `#${column + 1}`;

export const rowsOf = (layout: Layout, chunk: Chunk, names: string[]): Rows => cursorFor(layout, names)(chunk);

/** The `columns` for `Table.chunks`, when its rows are read by a cursor over `names`. */
export function columnsNamed({ format, header }: Layout, names: string[]): number[] | undefined {
  return format === "objects" ? undefined : names.map((one) => columnIndex(header, one)).filter((at) => at >= 0);
}

export type Pieces = (columns?: readonly number[]) => AsyncIterable<string> | Iterable<string>;

export function table(shape: Omit<Layout, "decimal">, pieces: Pieces, skipRows: number, size: number): Table {
  const layout: Layout = { ...shape, decimal: "unknown" };
  return {
    layout,
    size,
    chunks: (chunkSize = () => 1 << 20, columns) => chunksOf(pieces(columns), layout, skipRows, chunkSize),
  };
}

/** Rows given as objects, as in a request's `items`. */
export function tableOfRecords(records: unknown[]): Table {
  const replacer = (_: string, value: unknown) =>
    typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
  const lines = records.map((record) => JSON.stringify(record ?? null, replacer));
  const text = `${lines.join("\n")}\n`;
  return table({ format: "objects", delimiter: ",", header: keysOf(lines) }, () => [text], 0, text.length);
}

export function keysOf(lines: string[]): string[] {
  const keys = new Set<string>();
  for (const line of lines) for (const key of Object.keys(recordOf(line) ?? {})) if (keys.size < 500) keys.add(key);
  return [...keys];
}

export async function headOf(pieces: AsyncIterable<string>): Promise<string> {
  let head = "";
  for await (const piece of pieces) {
    head += piece;
    if (head.length >= LIMITS.rowCharacters) break;
  }
  return head.slice(0, LIMITS.rowCharacters);
}

/** Every cell of a row by its column, for readers that look at whole rows. */
export const wholeRowCursor = (layout: Layout) => cursorFor(layout, [...layout.header.keys()].map(numbered));
export const cellsAt = ({ header }: Layout, rows: Rows) => header.map((_, slot) => rows.text(slot));

/** The first rows, as texts. */
export async function sampleOf(table: Table, most: number): Promise<string[][]> {
  const [sample, rowsIn] = [[] as string[][], wholeRowCursor(table.layout)];
  for await (const chunk of table.chunks(() => 1 << 18)) {
    for (const rows = rowsIn(chunk); sample.length < most && rows.next(); )
      if (!rows.fault) sample.push(cellsAt(table.layout, rows));
    if (sample.length >= most || chunk.firstRow > 10 * most) break;
  }
  return sample;
}
