/** Parquet files as tables, of which only the columns in use are read. The libraries load only when such a file comes. */

import type { Compressors, FileMetaData, RowGroup } from "hyparquet";
import { InputError, messageOf } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { total } from "../numeric/total.ts";
import { grouped } from "../text/figures.ts";
import type { ByteSource } from "./bytes.ts";
import type { Column } from "./parquet-column.ts";
import { readAhead } from "./ranges.ts";
import { checkSnappy } from "./snappy.ts";
import { type Table, table } from "./table.ts";

const ROWS_AT_ONCE = 1024;
/** The head is kept, since a table's start is read several times. Either figure is more than a sample takes. */
const HEAD = { rows: 2048, cells: 1 << 17 };

export async function openParquet(source: ByteSource): Promise<Table> {
  const { file, explained } = watched(source);
  const { groups, columns, rows, bytes } = await footerOf(file).catch(explained);
  if (bytes > LIMITS.unpackedBytes || rows > LIMITS.orderLines)
    throw new InputError(
      `The Parquet file has more than ${grouped(LIMITS.orderLines)} rows, or unpacks to more than ${grouped(LIMITS.unpackedBytes)} bytes. Split it.`,
    );
  const headRows = Math.min(rowsIn(groups[0]), Math.max(HEAD.rows, Math.ceil(HEAD.cells / columns.length)));
  const head = headRows > 0 ? await firstCells(file, groups[0]!, columns, headRows).catch(explained) : [];

  async function* lines(wanted?: readonly number[]): AsyncGenerator<string> {
    const places = [...columns.keys()].filter((place) => wanted?.includes(place) ?? true);
    const used = places.map((place) => columns[place]!);
    const first = places.map((place) => head[place]!);
    yield linesOf(first, places, 1, headRows);
    const rest = groups.slice(headRows === rowsIn(groups[0]) ? 1 : 0);
    let row = headRows + 1;
    try {
      for await (const [group, loaded] of readAhead(file, rest, (one) => shortRanges(one, used))) {
        const cursors = used.map((column) => column.cells(loaded, group));
        const take = (count: number) => Promise.all(cursors.map((cursor) => cursor(count)));
        const given = group === groups[0] ? headRows : 0;
        if (given > 0) await take(given);
        for (let left = rowsIn(group) - given; left > 0; left -= ROWS_AT_ONCE) {
          const count = Math.min(left, ROWS_AT_ONCE);
          yield linesOf(await take(count), places, row, count);
          row += count;
        }
      }
    } catch (error) {
      explained(error);
    }
  }
  const size = (linesOf(head, [...head.keys()], 1, headRows).length / Math.max(1, headRows)) * rows;
  const header = columns.map(({ name }) => name);
  return { ...table({ format: "cells", delimiter: ",", header }, lines, 0, size), rows };
}

const rowsIn = (group: RowGroup | undefined) => Number(group?.num_rows ?? 0);
const shortRanges = (group: RowGroup, columns: Column[]) => columns.flatMap((column) => column.shortRanges(group));

/** Tells a failure to fetch the bytes, which is passed on, from a fault in them. */
function watched(source: ByteSource) {
  let readFailure: unknown;
  const file: ByteSource = {
    size: source.size,
    async read(start, end) {
      if (!(start >= 0 && start <= end && end <= source.size)) throw new Error("a part lies outside the file");
      return source.read(start, end).catch((error) => {
        readFailure = error;
        throw error;
      });
    },
  };
  const explained = (error: unknown): never => {
    throw (
      readFailure ??
      new InputError(`The Parquet file is damaged or cut short (${messageOf(error).slice(0, 100)}). Export it again.`)
    );
  };
  return { file, explained };
}

async function footerOf(file: ByteSource) {
  const { parquetMetadataAsync, parquetSchema } = await import("hyparquet");
  const { columnsOf } = await import("./parquet-column.ts");
  const metadata = await parquetMetadataAsync({
    byteLength: file.size,
    slice: async (start, end = file.size) => new Uint8Array(await file.read(start, end)).buffer,
  });
  const groups = metadata.row_groups.filter((group) => rowsIn(group) > 0);
  const rows = total(groups, rowsIn);
  if (rows !== Number(metadata.num_rows)) throw new Error("its counts of rows differ");
  return {
    groups,
    rows,
    bytes: total(groups, (group) => Number(group.total_byte_size)),
    columns: columnsOf(parquetSchema(metadata), await compressorsFor(metadata)),
  };
}

async function compressorsFor({ row_groups }: FileMetaData): Promise<Compressors> {
  const codecs = row_groups.flatMap(({ columns }) => columns.map((column) => column.meta_data?.codec));
  const { snappyUncompress } = await import("hyparquet");
  function SNAPPY(packed: Uint8Array, size: number) {
    checkSnappy(packed);
    const bytes = new Uint8Array(size);
    snappyUncompress(packed, bytes);
    return bytes;
  }
  if (codecs.every((codec) => codec === "SNAPPY" || codec === "UNCOMPRESSED")) return { SNAPPY };
  return (await import("hyparquet-compressors")).compressors;
}

/** One column after another, so that only one page is unpacked at a time. */
async function firstCells(file: ByteSource, group: RowGroup, columns: Column[], rows: number): Promise<unknown[][]> {
  const cells: unknown[][] = [];
  for await (const [column, loaded] of readAhead(file, columns, (one) => one.shortRanges(group)))
    cells.push(await column.cells(loaded, group)(rows));
  return cells;
}

/** Lines of the `cells` format, blank but for the columns at `places`. */
function linesOf(cells: unknown[][], places: number[], firstRow: number, count: number): string {
  const line: unknown[] = new Array((places.at(-1) ?? -1) + 2).fill("");
  let text = "";
  for (let row = 0; row < count; row++) {
    line[0] = firstRow + row;
    for (let at = 0; at < places.length; at++) line[places[at]! + 1] = cells[at]![row];
    text += `${JSON.stringify(line)}\n`;
  }
  return text;
}
