/** Parquet files as rows of cells, a row group at a time. The libraries load only when such a file comes. */

import type { Compressors, FileMetaData, RowGroup } from "hyparquet";
import { InputError, messageOf } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { total } from "../numeric/total.ts";
import { grouped } from "../text/figures.ts";
import type { ByteSource } from "./bytes.ts";
import { crc32 } from "./checksum.ts";

const ROWS_AT_ONCE = 1 << 18;

function cellOf(value: unknown, isUtc: boolean): unknown {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "" : value.toISOString().slice(0, isUtc ? 24 : 23);
  if (typeof value !== "object" || value === null) return value;
  return value instanceof Uint8Array
    ? ""
    : JSON.stringify(value, (_, part) => (typeof part === "bigint" ? String(part) : part));
}

async function compressorsFor({ row_groups }: FileMetaData): Promise<Compressors> {
  const codecs = row_groups.flatMap(({ columns }) => columns.map((column) => column.meta_data?.codec));
  if (codecs.every((codec) => codec === "SNAPPY" || codec === "UNCOMPRESSED")) return {};
  return (await import("hyparquet-compressors")).compressors;
}

/** The library trusts each page's header, and on a damaged one can loop for ever. Nor does it check a page's checksum. */
async function checkPages(group: RowGroup, slice: (start: number, end: number) => Promise<ArrayBuffer>): Promise<void> {
  const { deserializeTCompactProtocol } = await import("hyparquet/src/thrift.js");
  for (const { meta_data: column } of group.columns) {
    const start = Number(column!.dictionary_page_offset || column!.data_page_offset);
    const bytes = new Uint8Array(await slice(start, start + Number(column!.total_compressed_size)));
    let values = 0;
    for (const reader = { view: new DataView(bytes.buffer), offset: 0 }; reader.offset < bytes.length; ) {
      const {
        field_2: unpacked,
        field_3: packed,
        field_4: checksum,
        field_5: data,
        field_7: words,
        field_8: newer,
      } = deserializeTCompactProtocol(reader);
      const count = (data ?? newer ?? words)?.field_1;
      const fits = (size: unknown, most: number) =>
        Number.isInteger(size) && (size as number) >= 0 && (size as number) <= most;
      if (
        !fits(packed, bytes.length - reader.offset) ||
        !fits(unpacked, LIMITS.xlsxUnpackedBytes) ||
        !fits(count, LIMITS.orderLines)
      )
        throw new Error("a page's header is wrong");
      if (checksum !== undefined && checksum !== crc32(bytes.subarray(reader.offset, reader.offset + packed)))
        throw new Error("a page's checksum is wrong");
      if (!words) values += count;
      reader.offset += packed;
    }
    if (values !== Number(column!.num_values)) throw new Error("values are missing");
  }
}

export async function openParquet(source: ByteSource) {
  const { parquetMetadataAsync, parquetRead, parquetSchema } = await import("hyparquet");
  let readFailure: unknown;
  const file = {
    byteLength: source.size,
    async slice(start: number, end = source.size) {
      if (!(start >= 0 && start <= end && end <= source.size)) throw new Error("a part lies outside the file");
      const bytes = await source.read(start, end).catch((error) => {
        readFailure = error;
        throw error;
      });
      return new Uint8Array(bytes).buffer;
    },
  };
  const guarded = <Value>(work: () => Promise<Value>) =>
    work().catch((error) =>
      Promise.reject(
        readFailure ??
          new InputError(
            `The Parquet file is damaged or cut short (${messageOf(error).slice(0, 100)}). Export it again.`,
          ),
      ),
    );

  const { metadata, fields, counts, size, compressors } = await guarded(async () => {
    const metadata = await parquetMetadataAsync(file);
    const counts = metadata.row_groups.map((group) => Number(group.num_rows));
    if (total(counts, Number) !== Number(metadata.num_rows)) throw new Error("its counts of rows differ");
    const size = total(metadata.row_groups, (group) => Number(group.total_byte_size));
    return {
      metadata,
      counts,
      size,
      fields: parquetSchema(metadata).children.map(({ element }) => element),
      compressors: await compressorsFor(metadata),
    };
  });
  if (size > LIMITS.unpackedBytes || total(counts, Number) > LIMITS.orderLines)
    throw new InputError(
      `The Parquet file has more than ${grouped(LIMITS.orderLines)} rows, or unpacks to more than ${grouped(LIMITS.unpackedBytes)} bytes. Split it.`,
    );
  const isUtc = fields.map(({ logical_type: type }) => type?.type === "TIMESTAMP" && type.isAdjustedToUTC);

  const textOf = (rowStart: number, rowEnd: number) =>
    guarded(async () => {
      let rows: unknown[][] = [];
      await parquetRead({
        file,
        metadata,
        compressors,
        rowStart,
        rowEnd,
        geoparquet: false,
        onComplete: (some) => {
          rows = some;
        },
      });
      if (rows.length !== rowEnd - rowStart) throw new Error("rows are missing");
      const lines = rows.map(
        (cells, at) =>
          `${JSON.stringify([rowStart + at + 1, ...cells.map((cell, column) => cellOf(cell, isUtc[column]!))])}\n`,
      );
      return Array.from({ length: Math.ceil(lines.length / 1024) }, (_, part) =>
        lines.slice(1024 * part, 1024 * (part + 1)).join(""),
      );
    });
  // The start of a table is read several times.
  let checked = 0;
  let first: Promise<string[]> | undefined;
  async function* lines(): AsyncGenerator<string> {
    for (let group = 0, start = 0; group < counts.length; start += counts[group++]!) {
      if (group === checked) await guarded(() => checkPages(metadata.row_groups[checked++]!, file.slice));
      for (let at = start; at < start + counts[group]!; at += ROWS_AT_ONCE) {
        const read = () => textOf(at, Math.min(at + ROWS_AT_ONCE, start + counts[group]!));
        if (at === 0) first ??= read();
        yield* await (at === 0 ? first! : read());
      }
    }
  }
  const start = (await lines().next()).value ?? "";
  return {
    header: fields.map(({ name }) => String(name)),
    lines,
    size: (start.length / Math.min(1024, counts[0] || 1)) * total(counts, Number),
  };
}
