/** Bytes to text, however they were saved. */

import { InputError, messageOf, quote } from "../input/errors.ts";
import { capitalised } from "../text/figures.ts";
import { type ByteStream, joinBytes, startOf } from "./bytes.ts";
import { bytesOf, byteText, detectEncoding, isDoubleByte, UTF8_SEQUENCE } from "./code-page.ts";

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Bytes 0x80 to 0x9F. Some releases of Node decode this code page as Latin-1, which has no euro sign. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function fromWindows1252(bytes: Uint8Array): string {
  return new TextDecoder("windows-1252")
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]!);
}

const unmarked = (text: string) => text.replace(/^(\uFEFF|ï»¿)+/, "");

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

/** UTF-8, except for bytes that are not, which are in a code page. Files pasted together from both are common. */
function fromMixed(bytes: Uint8Array, fromCodePage: (bytes: Uint8Array) => string, byByte: boolean): string {
  const whole = strictly(bytes);
  if (whole !== undefined) return whole;
  const middle = bytes.length >> 1;
  const cut = bytes.subarray(0, -1).indexOf(10, middle) + 1 || bytes.subarray(0, middle).lastIndexOf(10) + 1;
  if (cut > 0)
    return (
      fromMixed(bytes.subarray(0, cut), fromCodePage, byByte) + fromMixed(bytes.subarray(cut), fromCodePage, byByte)
    );
  if (!byByte) return fromCodePage(bytes);
  return byteText(bytes).replace(new RegExp(`${UTF8_SEQUENCE.source}|[\\x80-\\xff]`, "g"), (some) =>
    some.length > 1 ? strictUtf8.decode(bytesOf(some)) : fromCodePage(bytesOf(some)),
  );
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

/** Each piece with the rest of its block. */
async function* piecesOf(source: ByteStream): AsyncGenerator<[piece: Uint8Array, rest: Uint8Array]> {
  for await (const block of source.blocks()) {
    for (let at = 0; at < block.length; at += PIECE_BYTES)
      yield [block.subarray(at, at + PIECE_BYTES), block.subarray(at + PIECE_BYTES)];
  }
}

/** Pieces that split no character, in any encoding that keeps ASCII. */
async function* wholePieces(source: ByteStream): AsyncGenerator<[piece: Uint8Array, rest: Uint8Array[]]> {
  let held: Uint8Array = new Uint8Array(0);
  for await (const [block, rest] of piecesOf(source)) {
    // Only the line that spans two blocks is copied.
    const lineEnd = held.length > 0 ? block.indexOf(10) + 1 : 0;
    if (lineEnd > 0) yield [joinBytes([held, block.subarray(0, lineEnd)]), [block.subarray(lineEnd), rest]];
    const bytes = lineEnd > 0 || held.length === 0 ? block.subarray(lineEnd) : joinBytes([held, block]);
    const cut =
      bytes.lastIndexOf(10) + 1 ||
      bytes.findLastIndex((byte) => byte < 0x30) + 1 ||
      (bytes.length > 16 * PIECE_BYTES ? bytes.length : 0);
    held = bytes.subarray(cut);
    yield [bytes.subarray(0, cut), [held, rest]];
  }
  yield [held, []];
}

/** A file's text, which can be read more than once. Its encoding is settled the first time that it matters. */
export class Text {
  private readonly source: ByteStream;
  private readonly given: string | undefined;
  private readonly warn: ((message: string) => void) | undefined;
  private detected: string | undefined;

  constructor(source: ByteStream, encoding?: string, warn?: (message: string) => void) {
    [this.source, this.given, this.warn] = [source, encoding, warn];
  }

  /** With no byte-order mark or NUL padding, and with every line ending as "\n". */
  async *pieces(): AsyncGenerator<string> {
    let afterReturn = false;
    let first = true;
    for await (let text of this.decoded()) {
      if (first) text = unmarked(text);
      if (text.includes("\0")) text = text.replaceAll("\0", "");
      if (text === "") continue;
      first = false;
      if (afterReturn && text[0] === "\n") text = text.slice(1);
      afterReturn = text.endsWith("\r");
      yield text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
    }
  }

  private async *decoded(): AsyncGenerator<string> {
    const label = this.given ?? wideEncoding(await startOf(this.source, 512));
    if (label) {
      const decode = decoderFor(label);
      for await (const [piece] of piecesOf(this.source)) yield decode(piece);
      return;
    }
    let sawUtf8 = false;
    for await (const [piece, rest] of wholePieces(this.source)) {
      if (!this.detected) {
        const text = strictly(piece);
        if (text !== undefined) {
          sawUtf8 ||= piece.length - text.length > 1;
          yield text;
          continue;
        }
        this.detected = await detectEncoding(joinBytes([piece, ...rest]), sawUtf8);
        const how =
          this.detected === "utf-8"
            ? "Some bytes of the file are not UTF-8, so those are read as Windows-1252"
            : `The file is not UTF-8, so it is read as ${NAMES[this.detected] ?? capitalised(this.detected)}`;
        this.warn?.(`${how}. Pass --encoding if that is wrong.`);
      }
      const isUtf8 = this.detected === "utf-8";
      const decode = decoderFor(isUtf8 ? "windows-1252" : this.detected);
      yield isDoubleByte(this.detected) ? decode(piece) : fromMixed(piece, decode, isUtf8);
    }
  }
}

const NAMES: Record<string, string> = {
  "windows-874": "Windows-874 (Thai)",
  shift_jis: "Shift_JIS",
  gbk: "GBK",
  "euc-kr": "EUC-KR",
};

function strictly(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** A JSON document in UTF-8, UTF-16 or Windows-1252. */
export function parseJson(bytes: Uint8Array, name: string): unknown {
  const wide = wideEncoding(bytes);
  const text = unmarked(wide ? new TextDecoder(wide).decode(bytes) : fromMixed(bytes, fromWindows1252, true));
  if (text.trim() === "") throw new InputError(`${name} is empty. Write a JSON object.`);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${name} is not valid JSON: ${messageOf(error).replace(/\s+/g, " ")}`);
  }
}

/** A plan file. An export or a stock list given in its place is named for what it is. */
export function parsePlan(bytes: Uint8Array, name: string): unknown {
  const first = bytes.subarray(0, 1000).find((byte) => byte > 32 && byte < 128);
  if (first === undefined || first === "{".charCodeAt(0)) return parseJson(bytes, name);
  throw new InputError(
    `${name} is not a plan. A plan is the JSON file that \`shipfold plan --out plan.json\` writes, or that the page saves.`,
  );
}
