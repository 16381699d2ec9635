/** The pages of one Parquet column in one row group, read as they are needed. */

import type { ColumnMetaData, PageHeader } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { LIMITS } from "../limits.ts";
import { type ByteSource, blocksOf, joinBytes, sliceOf, viewOf } from "./bytes.ts";
import { crc32 } from "./checksum.ts";
import type { Range } from "./ranges.ts";

export interface Page {
  header: PageHeader;
  /** Of values, with nulls, or of a dictionary's entries. */
  count: number;
  packed: Uint8Array;
}

/** A longer column is read in blocks of this size. */
export const BLOCK_BYTES = 1 << 20;
/** A header does not state its length. Writers cut the statistics in it to a few thousand bytes. */
const HEADER_BYTES = 1 << 18;

const fits = (size: number | undefined, most: number): size is number =>
  Number.isInteger(size) && size! >= 0 && size! <= most;

export function rangeOf(column: ColumnMetaData): Range {
  const start = Number(column.dictionary_page_offset || column.data_page_offset);
  return [start, start + Number(column.total_compressed_size)];
}

/** The library trusts each page's header, and on a damaged one can loop for ever. Nor does it check a page's checksum. */
export async function* pagesOf(source: ByteSource, column: ColumnMetaData): AsyncGenerator<Page> {
  const [start, end] = rangeOf(column);
  if (!fits(start, end) || !fits(end, source.size)) throw new Error("a part lies outside the file");
  const blocks = blocksOf(sliceOf(source, start, end), BLOCK_BYTES);
  let held: Uint8Array = new Uint8Array(0);
  async function hold(length: number) {
    const parts = held.length > 0 ? [held] : [];
    for (let size = held.length; size < length; size += parts.at(-1)!.length) parts.push((await blocks.next()).value);
    held = parts.length === 1 ? parts[0]! : joinBytes(parts);
  }

  let [values, left] = [Number(column.num_values), end - start];
  async function nextHeader() {
    if (left === 0 && values !== 0) throw new Error("values are missing");
    if (left === 0) return undefined;
    await hold(Math.min(left, HEADER_BYTES));
    const reader = { view: viewOf(held), offset: 0 };
    const header = parquetHeader(reader);
    const newer = header.data_page_header_v2;
    const count = (header.data_page_header ?? newer ?? header.dictionary_page_header)?.num_values;
    const isDictionary = header.type === "DICTIONARY_PAGE";
    const levels = newer ? [newer.repetition_levels_byte_length, newer.definition_levels_byte_length] : [];
    if (
      !fits(header.compressed_page_size, left - reader.offset) ||
      !fits(header.uncompressed_page_size, LIMITS.xlsxUnpackedBytes) ||
      !fits(count, isDictionary ? LIMITS.orderLines : Math.min(values, LIMITS.orderLines)) ||
      !levels.every((length) => fits(length, header.compressed_page_size))
    )
      throw new Error("a page's header is wrong");
    held = held.subarray(reader.offset);
    left -= reader.offset + header.compressed_page_size;
    if (!isDictionary) values -= count;
    return { header, count };
  }

  for (let next = await nextHeader(); next; ) {
    const { header, count } = next;
    await hold(header.compressed_page_size);
    const packed = held.subarray(0, header.compressed_page_size);
    if (header.crc !== undefined && header.crc !== crc32(packed)) throw new Error("a page's checksum is wrong");
    held = held.subarray(packed.length);
    // A damaged header often shows only in the place that it gives to the next.
    next = await nextHeader();
    yield { header, count, packed };
  }
}
