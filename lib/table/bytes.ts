import { InputError, quote } from "../input/errors.ts";

/** A file, wherever it lives: in memory, on disk or in S3. It can be read more than once. */
export interface ByteSource {
  size: number;
  read(start: number, end: number): Promise<Uint8Array>;
}

/** Takes a file that a job produces. It must read `content` to its end. */
export type SaveFile = (name: string, content: AsyncIterable<Uint8Array>) => Promise<void>;

export function memorySource(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: async (start, end) => bytes.subarray(start, end) };
}

/** What a caller gave as a file. Text is refused, since it could be either the content or a path. */
export function sourceOf(file: Uint8Array | ArrayBuffer | ByteSource, field: string): ByteSource {
  if (file instanceof Uint8Array) return memorySource(file);
  if (file instanceof ArrayBuffer) return memorySource(new Uint8Array(file));
  if (typeof file?.read === "function" && file.size >= 0) return file;
  const mend = "Give the file's bytes, as readFileSync(path) or Buffer.from(text) does.";
  throw new InputError(`${field} is ${file === undefined ? "missing" : quote(file)}. ${mend}`, field);
}

export function sliceOf(source: ByteSource, from: number, to: number): ByteSource {
  return { size: to - from, read: (start, end) => source.read(from + start, from + end) };
}

/** The source in blocks. Each is requested while its predecessor is in use, which hides the latency of S3. */
export async function* blocksOf(source: ByteSource, blockSize = 4 << 20): AsyncGenerator<Uint8Array> {
  const request = (start: number) => {
    if (start >= source.size) return undefined;
    const block = source.read(start, Math.min(source.size, start + blockSize));
    // The failure surfaces where the block is awaited. A reader that stops early never awaits it.
    block.catch(() => {});
    return block;
  };
  for (let start = 0, next = request(0); next; ) {
    const block = await next;
    start += blockSize;
    next = request(start);
    yield block;
  }
}

/** Bytes that can be read only from their start, as an archive's content can, though as often as needed. */
export interface ByteStream {
  /** An estimate, where the archive does not say. */
  size: number;
  blocks(): AsyncIterable<Uint8Array>;
}

export const streamOf = (source: ByteSource): ByteStream => ({
  size: source.size,
  blocks: () => blocksOf(source),
});

export async function startOf(stream: ByteStream, length: number): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  let lacking = length;
  for await (const block of stream.blocks()) {
    parts.push(block.subarray(0, lacking));
    lacking -= block.length;
    if (lacking <= 0) break;
  }
  return joinBytes(parts);
}

export function joinBytes(parts: Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
export const toUtf8 = (text: string): Uint8Array => encoder.encode(text);
export const fromUtf8 = (bytes: Uint8Array): string => decoder.decode(bytes);

/** Text as the content that `SaveFile` takes. */
export async function* fileOf(text: string): AsyncGenerator<Uint8Array> {
  yield toUtf8(text);
}
