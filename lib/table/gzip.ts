import { Gunzip } from "fflate";
import { InputError } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { grouped } from "../text/figures.ts";
import { type ByteSource, type ByteStream, blocksOf, joinBytes } from "./bytes.ts";
import { crc32 } from "./checksum.ts";

/** Small steps, since deflate can expand a thousandfold. */
const STEP = 1 << 16;

const damaged = () => new InputError("The gzip file is damaged or cut short. Download it again.");

/** fflate checks no checksum, and the platform's own decompressor refuses a file of several members, as `cat` and bgzip make. */
async function* unpacked(source: ByteSource): AsyncGenerator<Uint8Array> {
  let parts: Uint8Array[] = [];
  let [size, member] = [0, { checksum: 0, size: 0 }];
  const ended: (typeof member & { end: number })[] = [];
  const gunzip = new Gunzip((bytes) => {
    parts.push(bytes);
    size += bytes.length;
    member = { checksum: crc32(bytes, member.checksum), size: member.size + bytes.length };
  });
  const endMember = (end: number) => {
    ended.push({ ...member, end });
    member = { checksum: 0, size: 0 };
  };
  gunzip.onmember = endMember;
  let read = 0;
  for await (const block of blocksOf(source)) {
    for (let at = 0; at < block.length; at += STEP) {
      const step = block.subarray(at, at + STEP);
      read += step.length;
      try {
        gunzip.push(step, read === source.size);
      } catch {
        throw damaged();
      }
      if (read === source.size) endMember(read);
      for (const one of ended.splice(0)) {
        if (one.end < 18 || one.end > source.size) throw damaged();
        const trailer = new DataView(new Uint8Array(await source.read(one.end - 8, one.end)).buffer);
        if (trailer.getInt32(0, true) !== one.checksum || trailer.getInt32(4, true) !== (one.size | 0)) throw damaged();
      }
      if (size > LIMITS.unpackedBytes)
        throw new InputError(`The file unpacks to more than ${grouped(LIMITS.unpackedBytes)} bytes. Split it.`);
      yield joinBytes(parts);
      parts = [];
    }
  }
}

export async function gunzipped(source: ByteSource): Promise<ByteStream> {
  const tail = await source.read(Math.max(0, source.size - 4), source.size);
  const stated = tail.reduceRight((size, byte) => 256 * size + byte, 0);
  // The stated size is that of the last member alone, and is noise in a file that was cut short.
  const size = stated > source.size && stated < 1032 * source.size ? stated : 5 * source.size;
  return { size, blocks: () => unpacked(source) };
}
