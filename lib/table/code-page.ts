/** Which encoding text is in, once it has turned out not to be plain UTF-8. */
import { joinBytes } from "./bytes.ts";

/** One well-formed UTF-8 character of several bytes, in text with a character for each byte. */
export const UTF8_SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|\xe0[\xa0-\xbf][\x80-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]{2}|\xed[\x80-\x9f][\x80-\xbf]|\xf0[\x90-\xbf][\x80-\xbf]{2}|[\xf1-\xf3][\x80-\xbf]{3}/g;

export function byteText(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return text;
}
export const bytesOf = (text: string) => Uint8Array.from(text, (character) => character.charCodeAt(0));

const LABELS: Record<string, string> = {
  cp932: "shift_jis",
  gb18030: "gbk",
  cp949: "euc-kr",
  "windows-1251": "windows-1251",
  big5hkscs: "big5",
  cp874: "windows-874",
};
const LATIN = ["windows-1252", "windows-1254", "windows-1250", "windows-1258"];
/** On a few Western words, jschardet's guesses among those score below this, and the commoner code page is kept. */
const SURE = 0.1;
export const isDoubleByte = (label: string) => !label.startsWith("windows") && label !== "utf-8";

const highIn = (text: string) => text.replace(/[^\x80-\xff]/g, "").length;

/** "utf-8" means UTF-8 with some stray bytes. `sawUtf8`: the text before these bytes had well-formed characters of several bytes. */
export async function detectEncoding(bytes: Uint8Array, sawUtf8: boolean): Promise<string> {
  // Headers and figures are ASCII in every encoding, and would drown the few words that tell.
  const words = [...new Set(byteText(bytes.subarray(0, 1 << 20)).match(/[\x40-\xff]+/g))].filter(highIn).slice(0, 3000);
  const strays = words.map((word) => word.replace(UTF8_SEQUENCE, "")).filter(highIn);
  const [all, stray] = [highIn(words.join("")), highIn(strays.join(""))];
  if (stray <= 1 || 3 * stray <= all || sawUtf8) return "utf-8";

  // Latin alphabets set their accented letters among plain ones.
  const foreign = words.filter((word) => highIn(word) >= Math.max(2, word.length / 2));
  const sample = joinBytes(words.map((word) => bytesOf(`${word} `)));
  const { detect } = await import("jschardet");
  if (2 * highIn(foreign.join("")) <= all) {
    const { encoding, confidence } = detect(sample, { detectEncodings: LATIN });
    if (confidence >= SURE && /125[08]$/.test(encoding ?? "")) return `windows-${encoding!.slice(-4)}`;
    const turkish = /[\xd0\xdd\xde\xf0\xfd\xfe]/.test(words.join("")) && !/[\xe1\xed\xf3\xfa\xe6]/.test(words.join(""));
    return turkish ? "windows-1254" : "windows-1252";
  }
  const found = detect(sample, { detectEncodings: [...Object.keys(LABELS), "windows-1252"] }).encoding?.toLowerCase();
  const label = LABELS[found ?? ""] ?? (Object.values(LABELS).includes(found!) ? found! : "windows-1252");
  // Chinese read as Korean gives Chinese characters among the Hangul, which Korean trade hardly uses.
  return label === "euc-kr" && /[^\p{ASCII}\p{sc=Hangul}\p{P}\p{S}]/u.test(new TextDecoder(label).decode(sample))
    ? "gbk"
    : label;
}
