import { InputError } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { grouped } from "../text/figures.ts";
import { type ByteSource, type ByteStream, blocksOf, joinBytes } from "./bytes.ts";

/** Small steps in, since deflate can expand a thousandfold, and larger ones out, since each costs the reader a copy. */
const STEP_IN = 1 << 16;
const STEP_OUT = 1 << 19;

/** The platform's own decompressor checks gzip's checksum, which fflate does not. */
async function* unpacked(source: ByteSource): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const damaged = () => new InputError("The gzip file is damaged or cut short. Download it again.");
  let readFailure: unknown;
  const feed = async () => {
    const blocks = blocksOf(source);
    const next = () =>
      blocks.next().catch((error) => {
        readFailure = error;
        throw error;
      });
    for (let step = await next(); !step.done; step = await next()) {
      for (let at = 0; at < step.value.length; at += STEP_IN) await writer.write(step.value.slice(at, at + STEP_IN));
    }
    await writer.close();
  };
  feed().catch((error) => writer.abort(error).catch(() => {}));
  let [held, heldSize, size]: [Uint8Array[], number, number] = [[], 0, 0];
  try {
    for (;;) {
      const { value } = await reader.read().catch(() => Promise.reject(readFailure ?? damaged()));
      if (!value) break;
      size += value.length;
      if (size > LIMITS.unpackedBytes)
        throw new InputError(`The file unpacks to more than ${grouped(LIMITS.unpackedBytes)} bytes. Split it.`);
      held.push(value);
      heldSize += value.length;
      if (heldSize < STEP_OUT) continue;
      yield joinBytes(held);
      [held, heldSize] = [[], 0];
    }
    yield joinBytes(held);
  } finally {
    await reader.cancel().catch(() => {});
  }
}

export async function gunzipped(source: ByteSource): Promise<ByteStream> {
  const tail = await source.read(Math.max(0, source.size - 4), source.size);
  const stated = tail.reduceRight((size, byte) => 256 * size + byte, 0);
  // The stated size is that of the last member alone, and is noise in a file that was cut short.
  const size = stated > source.size && stated < 1032 * source.size ? stated : 5 * source.size;
  return { size, blocks: () => unpacked(source) };
}
