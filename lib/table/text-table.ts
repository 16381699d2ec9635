/** The table in a text file: JSON, delimited text or a printed list. */
import { InputError } from "../input/errors.ts";
import type { ByteStream } from "./bytes.ts";
import { CsvScanner } from "./csv-scanner.ts";
import { Text } from "./decode.ts";
import { findHeader, HEADER_DEPTH } from "./header.ts";
import { elementLines } from "./json.ts";
import { printedLines, printedTable } from "./printed.ts";
import { outerDelimiter, unwrappedLines } from "./rewrapped.ts";
import { headOf, keysOf, type Pieces, type Table, table, type Warn } from "./table.ts";

/** The column names that mark a header row. */
export type Known = ReadonlySet<string>;

/** A table, and how many of the known names its header has. */
export interface Found {
  table: Table;
  score: number;
}

export async function textTable(stream: ByteStream, known: Known, encoding?: string, warn?: Warn): Promise<Found> {
  const text = new Text(stream, encoding, warn);
  const pieces = () => text.pieces();
  const head = await headOf(pieces());
  if (head.trim() === "") throw new InputError("The file is empty.");
  const controls = head.slice(0, 1000).match(/[^\P{Cc}\t\n\f\x80-\x9f]/gu) ?? [];
  if (controls.length > Math.min(1000, head.length) / 50)
    throw new InputError("The file is not text, an xlsx workbook, Parquet or an archive of those.");
  if (/^\s*(\[\s*[{\]]|\{\s*")/.test(head)) return jsonTable(head, pieces, known, stream.size);

  const outer = outerDelimiter(head);
  if (outer) {
    const lines = () => unwrappedLines(pieces(), outer);
    return csvTable(await headOf(lines()), lines, known, stream.size);
  }
  const delimited = csvTable(head, pieces, known, stream.size);
  const printed =
    delimited.score < 2 || delimited.table.layout.delimiter === "|" ? printedTable(head, known) : undefined;
  if (!printed || printed.score < Math.max(2, delimited.score)) return delimited;
  const lines = () => printedLines(pieces(), printed);
  return {
    table: table({ format: "cells", delimiter: ";", header: printed.header, strict: true }, lines, 0, stream.size),
    score: printed.score,
  };
}

async function jsonTable(
  head: string,
  pieces: () => AsyncIterable<string>,
  known: Known,
  size: number,
): Promise<Found> {
  const text = head.trimStart();
  const wrapper = /"(items|rows|data|orders|records|catalog)"\s*:\s*\[/i.exec(head);
  const isLines = /\}\s*\n\s*\{/.test(text) || !wrapper;
  const listAt = text[0] === "[" ? head.indexOf("[") : isLines ? -1 : wrapper.index + wrapper[0].length - 1;
  const lines = listAt < 0 ? pieces : () => elementLines(pieces(), listAt);
  const header = keysOf((await headOf(lines())).split("\n"));
  if (header.length === 0)
    throw new InputError("The file holds no rows. Write a JSON list of objects, or one object a line.");
  return {
    table: table({ format: "objects", delimiter: ",", header }, lines, 0, size),
    score: findHeader([header], known).score,
  };
}

function csvTable(head: string, pieces: Pieces, known: Known, size: number): Found {
  const declared = /^"?sep=(.)"?[,;\t ]*\n/i.exec(head)?.[1];
  const readings = (declared ? [declared] : [",", ";", "\t", "|"]).map((delimiter) => {
    const scanner = new CsvScanner(head, delimiter);
    const records: string[][] = [];
    while (records.length < HEADER_DEPTH && scanner.scan()) records.push(scanner.record());
    if (declared) records[0] = [];
    const { at, score } = findHeader(records, known);
    return { delimiter, at, score, header: records[at] ?? [], rows: records.slice(at + 1) };
  });
  const { delimiter, at, header, rows, score } = readings.sort(
    (a, b) => b.score - a.score || b.header.length - a.header.length,
  )[0]!;
  const long = rows.filter((cells) => cells.length > header.length).length;
  const padded = long > 1 && 2 * long > rows.length;
  return { table: table({ format: "csv", delimiter, header, padded }, pieces, at + 1, size), score };
}
