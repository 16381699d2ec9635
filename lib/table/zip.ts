/** Reads single entries of a zip file as streams, by way of its central directory. */
import { Inflate } from "fflate";
import { InputError } from "../input/errors.ts";
import { grouped } from "../text/figures.ts";
import { type ByteSource, blocksOf, fromUtf8, sliceOf } from "./bytes.ts";

export interface ZipEntry {
  name: string;
  deflated: boolean;
  packedSize: number;
  size: number;
  headerAt: number;
}

export const damaged = () => new InputError("The workbook is damaged or cut short. Save it again, or save it as CSV.");
const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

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
  const entries = new Map<string, ZipEntry>();
  for (let at = 0; at + 46 <= length && directory.getUint32(at, true) === 0x02014b50; ) {
    const extraAt = at + 46 + directory.getUint16(at + 28, true);
    const extraEnd = extraAt + directory.getUint16(at + 30, true);
    if (extraEnd > length) throw damaged();
    let wideAt = extraAt;
    while (wideAt + 4 <= extraEnd && directory.getUint16(wideAt, true) !== 1) {
      wideAt += 4 + directory.getUint16(wideAt + 2, true);
    }
    // A field that is all ones has its value in the zip64 extra field, in this order.
    const [size, packedSize, headerAt] = [24, 20, 42].map((offset) => {
      const value = directory.getUint32(at + offset, true);
      if (value !== 0xffffffff || wideAt + 12 > extraEnd) return value;
      wideAt += 8;
      return Number(directory.getBigUint64(wideAt - 4, true));
    }) as [number, number, number];
    const name = fromUtf8(bytes.subarray(at + 46, extraAt)).replaceAll("\\", "/");
    entries.set(name.toLowerCase(), {
      name,
      deflated: directory.getUint16(at + 10, true) !== 0,
      packedSize,
      size,
      headerAt,
    });
    at = extraEnd + directory.getUint16(at + 32, true);
  }
  return entries;
}

/** The entry's text. The limit is checked against the stated size at once, and against the real one as it unpacks. */
export async function* entryText(source: ByteSource, entry: ZipEntry, limit: number): AsyncGenerator<string> {
  if (entry.size > limit) {
    throw new InputError(
      `The workbook's ${entry.name} unpacks to ${grouped(entry.size)} bytes, and the limit is ${grouped(limit)}. ` +
        "Save it as CSV.",
    );
  }
  if (entry.headerAt + 30 > source.size) throw damaged();
  const header = viewOf(await source.read(entry.headerAt, entry.headerAt + 30));
  const start = entry.headerAt + 30 + header.getUint16(26, true) + header.getUint16(28, true);
  if (start + entry.packedSize > source.size) throw damaged();

  const decoder = new TextDecoder();
  let unpacked = 0;
  let text = "";
  const take = (bytes: Uint8Array) => {
    unpacked += bytes.length;
    text += decoder.decode(bytes, { stream: true });
  };
  const inflate = new Inflate(take);
  for await (const block of blocksOf(sliceOf(source, start, start + entry.packedSize))) {
    // Small steps: deflate can expand a thousandfold.
    for (let at = 0; at < block.length; at += 1 << 15) {
      try {
        if (entry.deflated) inflate.push(block.subarray(at, at + (1 << 15)));
        else take(block.subarray(at, at + (1 << 15)));
      } catch {
        throw damaged();
      }
      if (unpacked > entry.size) throw damaged();
      yield text;
      text = "";
    }
  }
  if (unpacked !== entry.size) throw damaged();
}
