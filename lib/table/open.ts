/** The one reader of tabular files. It opens archives and workbooks, and finds the tables in them. */

import { InputError, inFile, quote } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { bestBy } from "../numeric/compare.ts";
import { total } from "../numeric/total.ts";
import { grouped, someOf } from "../text/figures.ts";
import { type ByteSource, type ByteStream, memorySource, startOf, streamOf } from "./bytes.ts";
import { gunzipped } from "./gzip.ts";
import { findHeader, HEADER_DEPTH } from "./header.ts";
import { markupSheets } from "./markup.ts";
import { openParquet } from "./parquet.ts";
import { type FileOptions, headOf, type Table, table, type Warn } from "./table.ts";
import { type Found, type Known, textTable } from "./text-table.ts";
import { openWorkbook, type Sheet } from "./xlsx.ts";
import { entryBytes, type ZipEntry, zipEntries } from "./zip.ts";

/** `part` names the sheet or the archive's entry, where a file has several. */
export interface Part extends Found {
  part: string;
  /** It is not like the file's main table. `notes` have hardly any of the known columns. */
  spare?: "spare" | "notes";
}

interface Opening extends FileOptions {
  known: Known;
  warn: Warn | undefined;
  /** Whether tables unlike the main one are given too, in place of a warning. */
  withSpares: boolean;
  /** The archives around it. */
  depth: number;
}

const FOREIGN: [signature: string, what: string, at?: number][] = [
  ["ustar\0", "a tar archive. Unpack it, or use zip", 257],
  ["ustar  ", "a tar archive. Unpack it, or use zip", 257],
  ["\xd0\xcf\x11\xe0", "an old .xls or a password-protected workbook. Save it as xlsx or CSV, with no password"],
  ["%PDF-", "a PDF. Export the table as CSV"],
  ["7z\xbc\xaf", "a 7-Zip archive. Unpack it, or use zip or gzip"],
  ["Rar!\x1a", "a RAR archive. Unpack it, or use zip or gzip"],
];
export const TABLE_NAME = /^[^.~].*\.(csv|tsv|txt|xlsx|json|jsonl|ndjson|parquet|zip)(\.gz)?$/i;

async function partsIn(stream: ByteStream, whole: ByteSource | undefined, opening: Opening): Promise<Part[]> {
  const start = String.fromCharCode(...(await (whole?.read(0, Math.min(whole.size, 264)) ?? startOf(stream, 264))));
  const foreign = FOREIGN.find(([signature, , at]) => start.startsWith(signature, at));
  if (foreign) throw new InputError(`The file is ${foreign[1]}.`);
  const kind = ["PK\x03\x04", "\x1f\x8b", "PAR1\x15"].find((signature) => start.startsWith(signature));
  const sheets = kind ? undefined : await markupSheets(stream, opening.encoding, opening.warn);
  if (sheets) return sheetParts(sheets, opening);
  if (!kind) return [{ part: "", ...(await textTable(stream, opening.known, opening.encoding, opening.warn)) }];
  if (opening.depth > 2) throw new InputError("The file is an archive within archives. Unpack it.");

  // These are read out of order, which an archive's content can be only from memory.
  const source = whole ?? memorySource(await startOf(stream, LIMITS.nestedBytes + 1));
  if (!whole && source.size > LIMITS.nestedBytes)
    throw new InputError(
      `The archive holds a file of more than ${grouped(LIMITS.nestedBytes)} bytes that is not text. Unpack it.`,
    );
  const inner = { ...opening, depth: opening.depth + 1 };
  if (kind === "\x1f\x8b") return partsIn(await gunzipped(source), undefined, inner);
  if (kind === "PAR1\x15") {
    const parquet = await openParquet(source);
    return [{ part: "", table: parquet, score: findHeader([parquet.layout.header], opening.known).score }];
  }
  const entries = await zipEntries(source);
  const workbook = await openWorkbook(source, entries);
  if (!workbook) return entryParts(source, [...entries.values()], inner);
  const parts = await sheetParts(workbook.sheets, opening);
  if (workbook.date1904) for (const part of parts) part.table.layout.date1904 = true;
  return parts;
}

/** The part whose header has the most known names, and those like it. */
function bestOf<Some extends { part: string; score: number }>(
  parts: Some[],
  isAlike: (one: Some, best: Some) => boolean,
) {
  const best = bestBy(parts, (one) => one.score);
  const isKept = (one: Some) => one === best || isAlike(one, best);
  return { best, kept: parts.filter(isKept), others: parts.filter((one) => !isKept(one)) };
}
const namesOf = (parts: { part: string }[]) => someOf(parts.map(({ part }) => quote(part)));
const sameHeader = (a: string[], b: string[]) => a.join("\n").toLowerCase() === b.join("\n").toLowerCase();

async function entryParts(source: ByteSource, entries: ZipEntry[], opening: Opening): Promise<Part[]> {
  const files = entries
    .filter(({ name }) => !/^__MACOSX|\/$|(^|\/)[.~]/.test(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const tables = files.length === 1 ? files : files.filter(({ name }) => TABLE_NAME.test(name));
  if (tables.length === 0)
    throw new InputError("The zip file holds no table that can be read. Save it as xlsx or CSV.");
  if (total(tables, ({ size }) => size) > LIMITS.unpackedBytes)
    throw new InputError(`The zip file unpacks to more than ${grouped(LIMITS.unpackedBytes)} bytes. Split it.`);
  const parts: Part[] = [];
  const streamFor = (entry: ZipEntry) => ({
    size: entry.size,
    blocks: () => entryBytes(source, entry, LIMITS.unpackedBytes),
  });
  for (const entry of tables.filter(({ size }) => size > 0)) {
    const found = await inFile(entry.name, partsIn(streamFor(entry), undefined, opening));
    parts.push(...found.map((one) => ({ ...one, part: [entry.name, one.part].filter(Boolean).join(", ") })));
  }
  if (parts.length === 0) throw new InputError("The files in the zip file are empty, or it is damaged.");
  const { kept, others } = bestOf(
    parts.filter(({ spare }) => !spare),
    (one, best) =>
      sameHeader(one.table.layout.header, best.table.layout.header) || one.score >= Math.max(2, best.score),
  );
  const skipped = [
    ...(opening.withSpares ? [] : others),
    ...files.filter((entry) => !tables.includes(entry) || entry.size === 0).map(({ name }) => ({ part: name })),
  ];
  if (skipped.length > 0)
    opening.warn?.(
      `In the zip file, ${namesOf(skipped)} is not read, since it is not a table like ${namesOf(kept.slice(0, 1))}.`,
    );
  if (!opening.withSpares) return kept;
  return parts.map((one) => (others.includes(one) ? { ...one, spare: "spare" } : one));
}

async function sheetParts(sheets: Sheet[], { sheet: wanted, known, warn, withSpares }: Opening): Promise<Part[]> {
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
  for (const sheet of candidates) {
    const rows = (await headOf(sheet.lines()))
      .split("\n")
      .slice(0, -1)
      .slice(0, HEADER_DEPTH)
      .map((line) => (JSON.parse(line) as unknown[]).slice(1));
    const records = rows.map((cells) => cells.map((cell) => String(cell ?? "").trim()));
    const { at, score } = findHeader(records, known);
    const shapeOf = (row: number) =>
      rows[row]?.map((cell) => (/^\d{4}-\d\d-\d\d/.test(String(cell)) ? "date" : typeof cell)).join();
    const [header, top, below] = [records[at] ?? [], shapeOf(0), shapeOf(at + 1)];
    readings.push({ sheet, part: sheet.name, at, score, header, top, below });
  }
  // A sheet continues another if it repeats its header, or has none and starts with a row of the same kinds of cell.
  const { best, kept, others } = bestOf(readings, (one, first) =>
    one.score > 1
      ? sameHeader(one.header, first.header)
      : first.score > 1 && one.top === first.below && /date|number/.test(one.top ?? ""),
  );
  // Damage to a sheet's header would otherwise pass for another table.
  for (const { sheet } of others) for await (const _ of sheet.lines());
  const rivals = others.filter(({ score }) => score > 1 && 2 * score >= best.score);
  if (rivals.length > 0 && !withSpares)
    warn?.(`Sheet ${namesOf(kept)} is read, and not ${namesOf(rivals)}. Pass --sheet to choose.`);
  if (kept.length > 1) warn?.(`Sheets ${namesOf(kept)} are read as one table. Pass --sheet to read one alone.`);
  return (withSpares ? readings.filter((one) => kept.includes(one) || one.score > 0) : kept).map((one): Part => {
    const like = kept.includes(one) ? best : one;
    const skipped = one === like || one.score > 1 ? one.at + 1 : 0;
    return {
      part: one.part,
      score: like.score,
      ...(like !== best && { spare: rivals.includes(one) ? "spare" : "notes" }),
      table: table(
        { format: "cells", delimiter: ",", header: like.header },
        one.sheet.lines,
        skipped,
        one.sheet.unpackedSize / 3,
      ),
    };
  });
}

/** The file's tables. `known` holds the column names that mark a header row. The decimal mark is left for `settleDecimal`. */
export async function openParts(
  source: ByteSource,
  known: Known,
  { encoding, sheet }: FileOptions,
  warn?: Warn,
  withSpares = false,
): Promise<Part[]> {
  if (source.size > LIMITS.fileBytes)
    throw new InputError(
      `The file has ${grouped(source.size)} bytes, and the limit is ${grouped(LIMITS.fileBytes)}. Split it.`,
    );
  if (source.size === 0) throw new InputError("The file is empty.");
  const parts = await partsIn(streamOf(source), source, { encoding, sheet, known, warn, withSpares, depth: 0 });
  return parts.length === 1 ? [{ ...parts[0]!, part: "" }] : parts;
}

/** The file's tables as one, with the rows numbered on from one to the next. */
export async function openTable(source: ByteSource, known: Known, options: FileOptions, warn?: Warn): Promise<Table> {
  const parts = await openParts(source, known, options, warn);
  const { layout } = parts[0]!.table;
  if (parts.length === 1) return parts[0]!.table;
  const odd = parts.find(
    ({ table: { layout: other } }) =>
      !sameHeader(other.header, layout.header) ||
      other.format !== layout.format ||
      other.delimiter !== layout.delimiter,
  );
  if (odd)
    throw new InputError(
      `${namesOf([parts[0]!, odd])} have different columns or formats. Unpack the file, and give one of them.`,
    );
  async function* pieces() {
    let [before, last] = [0, 0];
    for (const part of parts) {
      for await (const { text } of part.table.chunks()) {
        const numbered =
          layout.format !== "cells"
            ? text
            : text.replace(/(?<=^\[|\n\[)\d+/g, (row) => {
                last = before + Number(row);
                return String(last);
              });
        yield numbered.endsWith("\n") ? numbered : `${numbered}\n`;
      }
      before = last;
    }
  }
  const size = total(parts, (part) => part.table.size);
  return table(layout, pieces, 0, size);
}
