/** The one reader of tabular files: it works out the format and the header, and hands out chunks of whole rows. */

import * as z from "zod";
import { InputError, quote } from "../input/errors.ts";
import { choice } from "../input/fields.ts";
import { LIMITS } from "../limits.ts";
import { grouped } from "../text/figures.ts";
import type { ByteSource } from "./bytes.ts";
import { streamOf } from "./bytes.ts";
import { chunksOf } from "./chunks.ts";
import { CsvRows, CsvScanner } from "./csv.ts";
import { textOf } from "./decode.ts";
import { gunzipped } from "./gzip.ts";
import { columnIndex, findHeader, HEADER_DEPTH } from "./header.ts";
import { elementLines, JsonRows, recordOf } from "./json.ts";
import type { Chunk, Layout, Rows } from "./rows.ts";
import { openWorkbook } from "./xlsx.ts";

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
  chunks(size?: () => number): AsyncGenerator<Chunk>;
}

/** Makes cursors whose slots are the columns `names`, each as `columnName` gives it. */
export function cursorFor(layout: Layout, names: string[]): (chunk: Chunk) => Rows {
  const columns = names.map((one) => (layout.format === "objects" ? -1 : columnIndex(layout.header, one)));
  return (chunk) =>
    layout.format === "csv" ? new CsvRows(layout, chunk, columns) : new JsonRows(layout, chunk, columns, names);
}

export const rowsOf = (layout: Layout, chunk: Chunk, names: string[]): Rows => cursorFor(layout, names)(chunk);

type Pieces = () => AsyncIterable<string> | Iterable<string>;

function table(shape: Omit<Layout, "decimal">, pieces: Pieces, skipRows: number, size: number): Table {
  const layout: Layout = { ...shape, decimal: "unknown" };
  return { layout, size, chunks: (chunkSize = () => 1 << 20) => chunksOf(pieces(), layout, skipRows, chunkSize) };
}

/** Rows given as objects, as in a request's `items`. */
export function tableOfRecords(records: unknown[]): Table {
  const replacer = (_: string, value: unknown) =>
    typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
  const lines = records.map((record) => JSON.stringify(record ?? null, replacer));
  const text = `${lines.join("\n")}\n`;
  return table({ format: "objects", delimiter: ",", header: keysOf(lines) }, () => [text], 0, text.length);
}

function keysOf(lines: string[]): string[] {
  const keys = new Set<string>();
  for (const line of lines) for (const key of Object.keys(recordOf(line) ?? {})) if (keys.size < 500) keys.add(key);
  return [...keys];
}

async function headOf(pieces: AsyncIterable<string>): Promise<string> {
  let head = "";
  for await (const piece of pieces) {
    head += piece;
    if (head.length >= LIMITS.rowCharacters) break;
  }
  return head.slice(0, LIMITS.rowCharacters);
}

const FOREIGN: [signature: number[], what: string][] = [
  [[0xd0, 0xcf, 0x11, 0xe0], "an old .xls or a password-protected workbook. Save it as xlsx or CSV, with no password"],
  [[0x25, 0x50, 0x44, 0x46, 0x2d], "a PDF. Export the table as CSV"],
];

/** `known` holds the column names that mark the header row. The decimal mark is left for `settleDecimal`. */
export async function openTable(source: ByteSource, known: ReadonlySet<string>, options: FileOptions, warn?: Warn) {
  if (source.size > LIMITS.fileBytes) {
    throw new InputError(
      `The file has ${grouped(source.size)} bytes, and the limit is ${grouped(LIMITS.fileBytes)}. Split it.`,
    );
  }
  if (source.size === 0) throw new InputError("The file is empty.");
  const start = await source.read(0, Math.min(source.size, 8));
  const startsWith = (signature: number[]) => signature.every((byte, at) => start[at] === byte);
  const foreign = FOREIGN.find(([signature]) => startsWith(signature));
  if (foreign) throw new InputError(`The file is ${foreign[1]}.`);
  if (startsWith([0x50, 0x4b, 3, 4])) return workbookTable(source, known, options.sheet, warn);

  const stream = startsWith([0x1f, 0x8b]) ? await gunzipped(source) : streamOf(source);
  let warned = false;
  const pieces = () =>
    textOf(stream, options.encoding, () => {
      if (!warned) warn?.("The file is not UTF-8, so it is read as Windows-1252. Pass --encoding if that is wrong.");
      warned = true;
    });
  const head = await headOf(pieces());
  if (head.trim() === "") throw new InputError("The file is empty.");
  const controls = head.slice(0, 1000).match(/[^\P{Cc}\t\n\x80-\x9f]/gu) ?? [];
  if (controls.length > Math.min(1000, head.length) / 50)
    throw new InputError("The file is not text or an xlsx workbook.");
  return /^\s*(\[\s*[{\]]|\{\s*")/.test(head)
    ? jsonTable(head, pieces, stream.size)
    : csvTable(head, pieces, known, stream.size);
}

async function jsonTable(head: string, pieces: () => AsyncIterable<string>, size: number): Promise<Table> {
  const text = head.trimStart();
  const wrapper = /"(items|rows|data|orders|records|catalog)"\s*:\s*\[/i.exec(head);
  const isLines = /\}\s*\n\s*\{/.test(text) || !wrapper;
  const listAt = text[0] === "[" ? head.indexOf("[") : isLines ? -1 : wrapper.index + wrapper[0].length - 1;
  const lines = listAt < 0 ? pieces : () => elementLines(pieces(), listAt);
  const header = keysOf((await headOf(lines())).split("\n"));
  if (header.length === 0)
    throw new InputError("The file holds no rows. Write a JSON list of objects, or one object a line.");
  return table({ format: "objects", delimiter: ",", header }, lines, 0, size);
}

function csvTable(head: string, pieces: Pieces, known: ReadonlySet<string>, size: number): Table {
  const declared = /^"?sep=(.)"?[,;\t ]*\n/i.exec(head)?.[1];
  const readings = (declared ? [declared] : [",", ";", "\t", "|"]).map((delimiter) => {
    const scanner = new CsvScanner(head, delimiter);
    const records: string[][] = [];
    while (records.length < HEADER_DEPTH && scanner.scan()) records.push(scanner.record());
    if (declared) records[0] = [];
    const { at, score } = findHeader(records, known);
    return { delimiter, at, score, header: records[at] ?? [], rows: records.slice(at + 1) };
  });
  const { delimiter, at, header, rows } = readings.sort(
    (a, b) => b.score - a.score || b.header.length - a.header.length,
  )[0]!;
  const long = rows.filter((cells) => cells.length > header.length).length;
  return table({ format: "csv", delimiter, header, padded: long > 1 && 2 * long > rows.length }, pieces, at + 1, size);
}

async function workbookTable(source: ByteSource, known: ReadonlySet<string>, wanted: string | undefined, warn?: Warn) {
  const sheets = await openWorkbook(source);
  const candidates = sheets.filter((sheet) =>
    wanted ? sheet.name.toLowerCase() === wanted.toLowerCase() : !sheet.hidden,
  );
  if (candidates.length === 0) {
    const names = sheets.map((sheet) => quote(sheet.name)).join(", ");
    throw new InputError(
      `The workbook has no ${wanted ? `sheet ${quote(wanted)}` : "visible sheet"}. It has: ${names}.`,
      "sheet",
    );
  }
  const readings = [];
  for (const sheet of candidates.slice(0, 50)) {
    const lines = (await headOf(sheet.lines())).split("\n").slice(0, -1).slice(0, HEADER_DEPTH);
    const records = lines.map((line) =>
      (JSON.parse(line) as unknown[]).slice(1).map((cell) => String(cell ?? "").trim()),
    );
    const { at, score } = findHeader(records, known);
    readings.push({ sheet, at, score, header: records[at] ?? [] });
  }
  const [best, ...others] = readings.sort((a, b) => b.score - a.score);
  const { sheet, at, score, header } = best!;
  const rivals = others.filter((other) => score > 0 && other.score === score).map((other) => quote(other.sheet.name));
  if (rivals.length > 0)
    warn?.(`Sheet ${quote(sheet.name)} is read, and not ${rivals.join(", ")}. Pass --sheet to choose.`);
  return table({ format: "cells", delimiter: ",", header }, sheet.lines, at + 1, sheet.unpackedSize / 3);
}
