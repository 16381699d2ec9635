/** Readable and distinct names for a zip file's entries. */

import { fromUtf8, joinBytes, viewOf } from "./bytes.ts";
import { crc32 } from "./checksum.ts";
import { detectEncoding, isDoubleByte } from "./code-page.ts";

export interface StoredName {
  bytes: Uint8Array;
  /** Whether the entry is flagged as UTF-8. */
  isUtf8: boolean;
  /** Info-ZIP's extra field: a version, the checksum of `bytes`, and the name in UTF-8. */
  unicodePath: Uint8Array | undefined;
}

/** Bytes 0x80 to 0xFF of the format's own code page, which `TextDecoder` lacks. */
const CP437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0";
const fromCp437 = (bytes: Uint8Array) =>
  Array.from(bytes, (byte) => CP437[byte - 0x80] ?? String.fromCharCode(byte)).join("");

/** A tool that renames an entry may leave the extra field stale, which its checksum shows. */
function statedName({ bytes, isUtf8, unicodePath: field }: StoredName): string | undefined {
  if (isUtf8) return fromUtf8(bytes);
  const isCurrent = field && field.length > 5 && field[0] === 1 && viewOf(field).getInt32(1, true) === crc32(bytes);
  return isCurrent ? fromUtf8(field.subarray(5)) : undefined;
}

/** One tool wrote all the names, so together they tell the code page. macOS writes UTF-8 without the flag. */
async function decoderFor(names: Uint8Array[]): Promise<(bytes: Uint8Array) => string> {
  const all = joinBytes(names.flatMap((name) => [name, Uint8Array.of(10)]));
  const fits = (label: string) => !new TextDecoder(label).decode(all).includes("\uFFFD");
  if (fits("utf-8")) return fromUtf8;
  const found = await detectEncoding(all, false);
  // Russian Windows names entries in its DOS code page, which has no letters from 0xB0 to 0xDF.
  const isDos = found === "windows-1251" && !all.some((byte) => byte >= 0xb0 && byte < 0xe0);
  if (!(isDoubleByte(found) || found === "windows-1251" || found === "windows-874") || !fits(found)) return fromCp437;
  const decoder = new TextDecoder(isDos ? "ibm866" : found);
  return (bytes) => decoder.decode(bytes);
}

/** Slashes are mended after decoding, since a backslash can be the second byte of a character. */
export async function pathsOf(names: StoredName[]): Promise<string[]> {
  const stated = names.map(statedName);
  const decode = await decoderFor(names.filter((_, at) => stated[at] === undefined).map(({ bytes }) => bytes));
  return names.map(({ bytes }, at) => (stated[at] ?? decode(bytes)).replaceAll("\\", "/"));
}

/** A second `orders.csv` becomes `orders (2).csv`. */
export function distinctNames(paths: string[]): string[] {
  const taken = new Set(paths);
  const copies = new Map<string, number>();
  return paths.map((path) => {
    let [name, copy] = [path, copies.get(path) ?? 0];
    if (copy === 0) copy = 1;
    else while (taken.has(name)) name = path.replace(/(\.\w+(\.gz)?|\/)?$/i, ` (${++copy})$&`);
    copies.set(path, copy);
    taken.add(name);
    return name;
  });
}
