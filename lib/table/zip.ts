/** Reads single entries of a zip file as streams, by way of its central directory. */

import { Inflate } from "fflate";
import { InputError, quote } from "../input/errors.ts";
import { grouped } from "../text/figures.ts";
import { type ByteSource, blocksOf, joinBytes, sliceOf, viewOf } from "./bytes.ts";
import { crc32 } from "./checksum.ts";
import { distinctNames, pathsOf, type StoredName } from "./zip-names.ts";

export interface ZipEntry {
  /** No other entry has it. */
  name: string;
  /** As the file states it, which another entry may too. */
  path: string;
  /** 0 is stored, and 8 deflated. */
  method: number;
  encrypted: boolean;
  checksum: number;
  packedSize: number;
  size: number;
  headerAt: number;
}

export const damaged = () =>
  new InputError("The workbook or zip file is damaged or cut short. Download or save it again.");

const MOST_ENTRIES = 5000;
const UTF8_FLAG = 1 << 11;
/** The ids of extra fields. */
const [ZIP64, UNICODE_PATH] = [1, 0x7075];

/** The directory has no checksum, so it is checked against its own count and against each entry's header. */
export async function zipEntries(source: ByteSource): Promise<Map<string, ZipEntry>> {
  const tail = viewOf(await source.read(Math.max(0, source.size - 66_000), source.size));
  let end = tail.byteLength - 22;
  while (end >= 0 && tail.getUint32(end, true) !== 0x06054b50) end--;
  if (end < 0) throw damaged();
  const zip64 = end >= 76 && tail.getUint32(end - 76, true) === 0x06064b50;
  const length = tail.getUint32(zip64 ? end - 36 : end + 12, true);
  const start = tail.getUint32(zip64 ? end - 28 : end + 16, true);
  if (start + length > source.size || length > 1 << 24 || length === 0) throw damaged();

  const bytes = await source.read(start, start + length);
  const directory = viewOf(bytes);
  const entries: Omit<ZipEntry, "name" | "path">[] = [];
  const storedNames: StoredName[] = [];
  let count = zip64 ? tail.getUint32(end - 44, true) : tail.getUint16(end + 10, true);
  if (count > MOST_ENTRIES)
    throw new InputError(`The zip file has more than ${grouped(MOST_ENTRIES)} entries, or is damaged.`);
  for (let at = 0; at + 46 <= length && directory.getUint32(at, true) === 0x02014b50; ) {
    const extraAt = at + 46 + directory.getUint16(at + 28, true);
    const extraEnd = extraAt + directory.getUint16(at + 30, true);
    if (extraEnd > length) throw damaged();
    const extra = bytes.subarray(extraAt, extraEnd);
    const wide = viewOf(extraField(extra, ZIP64) ?? new Uint8Array(0));
    let wideAt = 0;
    // A field that is all ones has its value in the zip64 extra field, in this order.
    const [size, packedSize, headerAt] = [24, 20, 42].map((offset) => {
      const value = directory.getUint32(at + offset, true);
      if (value !== 0xffffffff || wideAt + 8 > wide.byteLength) return value;
      wideAt += 8;
      return Number(wide.getBigUint64(wideAt - 8, true));
    }) as [number, number, number];
    const name = bytes.subarray(at + 46, extraAt);
    const nameEnd = headerAt + 30 + extraAt - at - 46;
    if (nameEnd > source.size || count-- === 0) throw damaged();
    const header = await source.read(headerAt, nameEnd);
    if (
      viewOf(header).getUint16(26, true) !== nameEnd - headerAt - 30 ||
      name.some((byte, place) => slashed(byte) !== slashed(header[30 + place]!))
    )
      throw damaged();
    const flags = directory.getUint16(at + 8, true);
    storedNames.push({ bytes: name, isUtf8: (flags & UTF8_FLAG) !== 0, unicodePath: extraField(extra, UNICODE_PATH) });
    entries.push({
      method: directory.getUint16(at + 10, true),
      encrypted: (flags & 1) === 1,
      checksum: directory.getInt32(at + 16, true),
      packedSize,
      size,
      headerAt,
    });
    at = extraEnd + directory.getUint16(at + 32, true);
  }
  if (count !== 0) throw damaged();
  const paths = await pathsOf(storedNames);
  return new Map(distinctNames(paths).map((name, at) => [name, { ...entries[at]!, name, path: paths[at]! }]));
}

const slashed = (byte: number) => (byte === 0x5c ? 0x2f : byte);

function extraField(extra: Uint8Array, id: number): Uint8Array | undefined {
  const view = viewOf(extra);
  for (let at = 0; at + 4 <= extra.length; at += 4 + view.getUint16(at + 2, true))
    if (view.getUint16(at, true) === id) return extra.subarray(at + 4, at + 4 + view.getUint16(at + 2, true));
  return undefined;
}

/** The entry's bytes. The limit is checked against the stated size at once, and the size and checksum as it unpacks. */
export async function* entryBytes(source: ByteSource, entry: ZipEntry, limit: number): AsyncGenerator<Uint8Array> {
  if (entry.size > limit)
    throw new InputError(
      `${quote(entry.name)} unpacks to ${grouped(entry.size)} bytes, and the limit is ${grouped(limit)}. Export it in parts, as CSV.`,
    );
  if (entry.encrypted) throw new InputError("The zip file has a password. Unpack it first.");
  if (entry.method !== 0 && entry.method !== 8)
    throw new InputError("The zip file is damaged, or packed by a method other than deflate. Unpack it first.");
  if (entry.headerAt + 30 > source.size) throw damaged();
  const header = viewOf(await source.read(entry.headerAt, entry.headerAt + 30));
  const start = entry.headerAt + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  if (start + entry.packedSize > source.size) throw damaged();

  let [unpacked, checksum, parts]: [number, number, Uint8Array[]] = [0, 0, []];
  const take = (bytes: Uint8Array) => {
    unpacked += bytes.length;
    checksum = crc32(bytes, checksum);
    parts.push(bytes);
  };
  const inflate = new Inflate(take);
  for await (const block of blocksOf(sliceOf(source, start, start + entry.packedSize))) {
    // Small steps: deflate can expand a thousandfold.
    for (let at = 0; at < block.length; at += 1 << 15) {
      try {
        if (entry.method === 8) inflate.push(block.subarray(at, at + (1 << 15)));
        else take(block.subarray(at, at + (1 << 15)));
      } catch {
        throw damaged();
      }
      if (unpacked > entry.size || (unpacked === entry.size && checksum !== entry.checksum)) throw damaged();
      yield joinBytes(parts);
      parts = [];
    }
  }
  if (unpacked !== entry.size || checksum !== entry.checksum) throw damaged();
}

export async function* entryText(source: ByteSource, entry: ZipEntry, limit: number): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  for await (const bytes of entryBytes(source, entry, limit)) yield decoder.decode(bytes, { stream: true });
}
