/** Bytes to text, however they were saved. */

import { InputError, messageOf, quote } from "../input/errors.ts";
import { type ByteStream, joinBytes, startOf } from "./bytes.ts";

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Bytes 0x80 to 0x9F. Some releases of Node decode this code page as Latin-1, which has no euro sign. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function fromWindows1252(bytes: Uint8Array): string {
  return new TextDecoder("windows-1252")
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]!);
}

/** UTF-16 shows by its byte-order mark, or by the zero bytes in every ASCII character. */
function wideEncoding(head: Uint8Array): string | undefined {
  const [a, b, c, d] = head;
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff)) {
    throw new InputError("The text is in UTF-32. Save it as UTF-8.");
  }
  if (a === 0xff && b === 0xfe) return "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  const zeros = [0, 0];
  const sample = head.subarray(0, 512);
  sample.forEach((byte, at) => {
    if (byte === 0) zeros[at % 2]!++;
  });
  if (Math.max(...zeros) <= sample.length / 4) return undefined;
  return zeros[1]! > zeros[0]! ? "utf-16le" : "utf-16be";
}

/** UTF-8, except that a line which is not valid UTF-8 is Windows-1252. Files pasted together from both are common. */
function fromNarrow(bytes: Uint8Array, onFallback?: () => void): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    const middle = bytes.length >> 1;
    const cut = bytes.subarray(0, -1).indexOf(10, middle) + 1 || bytes.subarray(0, middle).lastIndexOf(10) + 1;
    if (cut > 0) return fromNarrow(bytes.subarray(0, cut), onFallback) + fromNarrow(bytes.subarray(cut), onFallback);
    onFallback?.();
    return fromWindows1252(bytes);
  }
}

function decoderFor(encoding: string): (bytes: Uint8Array) => string {
  try {
    const decoder = new TextDecoder(encoding);
    return decoder.encoding === "windows-1252" ? fromWindows1252 : (bytes) => decoder.decode(bytes, { stream: true });
  } catch {
    const message = `encoding is ${quote(encoding)}, which is not known. Write a name such as utf-8 or windows-1254.`;
    throw new InputError(message, "encoding");
  }
}

/** Text in pieces this small is collected young, and so reuses its memory. */
const PIECE_BYTES = 1 << 16;

async function* piecesOf(source: ByteStream): AsyncGenerator<Uint8Array> {
  for await (const block of source.blocks()) {
    for (let at = 0; at < block.length; at += PIECE_BYTES) yield block.subarray(at, at + PIECE_BYTES);
  }
}

async function* decodeBlocks(source: ByteStream, encoding: string | undefined, onFallback?: () => void) {
  const label = encoding ?? wideEncoding(await startOf(source, 512));
  if (label) {
    const decode = decoderFor(label);
    for await (const block of piecesOf(source)) yield decode(block);
    return;
  }
  let held: Uint8Array = new Uint8Array(0);
  for await (const block of piecesOf(source)) {
    // Only the line that spans two blocks is copied.
    const lineEnd = held.length > 0 ? block.indexOf(10) + 1 : 0;
    if (lineEnd > 0) yield fromNarrow(joinBytes([held, block.subarray(0, lineEnd)]), onFallback);
    const bytes = lineEnd > 0 || held.length === 0 ? block.subarray(lineEnd) : joinBytes([held, block]);
    // Without a line end, cut after an ASCII byte, where no character can be split.
    const cut = bytes.lastIndexOf(10) + 1 || bytes.findLastIndex((byte) => byte < 0x80) + 1 || bytes.length;
    held = bytes.subarray(cut);
    yield fromNarrow(bytes.subarray(0, cut), onFallback);
  }
  yield fromNarrow(held, onFallback);
}

/** The file's text in pieces, with no byte-order mark or NUL padding, and with every line ending as "\n". */
export async function* textOf(source: ByteStream, encoding?: string, onFallback?: () => void): AsyncGenerator<string> {
  let afterReturn = false;
  let first = true;
  for await (let text of decodeBlocks(source, encoding, onFallback)) {
    if (first) text = text.replace(/^(\uFEFF|ï»¿)+/, "");
    if (text.includes("\0")) text = text.replaceAll("\0", "");
    if (text === "") continue;
    first = false;
    if (afterReturn && text[0] === "\n") text = text.slice(1);
    afterReturn = text.endsWith("\r");
    yield text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
  }
}

/** A JSON document in any encoding that `textOf` reads. */
export function parseJson(bytes: Uint8Array, name: string): unknown {
  const wide = wideEncoding(bytes);
  const text = (wide ? new TextDecoder(wide).decode(bytes) : fromNarrow(bytes)).replace(/^(\uFEFF|ï»¿)+/, "");
  if (text.trim() === "") throw new InputError(`${name} is empty. Write a JSON object.`);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${name} is not valid JSON: ${messageOf(error).replace(/\s+/g, " ")}`);
  }
}
