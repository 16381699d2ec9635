import { LIMITS } from "../limits.ts";
import type { ByteSource } from "./bytes.ts";
import { damaged, entryText, type ZipEntry } from "./zip.ts";

export interface Sheet {
  name: string;
  hidden: boolean;
  unpackedSize: number;
  /** Lines of the `cells` format. */
  lines(): AsyncGenerator<string>;
}

/** How a cell's style shows its number: as a date, as a time of day, or padded with zeros to this many digits. */
type Display = "date" | "time" | number;

interface Workbook {
  strings: string[];
  displays: Display[];
  /** The serial number of 1970-01-01. */
  epoch: number;
}

const tags = (name: string) =>
  new RegExp(`<(?:\\w+:)?${name}(?=[\\s/>])([^<>]*?)(?:/>|>([^]*?)</(?:\\w+:)?${name}>)`, "g");
const [ROW, CELL, TEXT, STRING, PHONETIC] = [tags("row"), tags("c"), tags("t"), tags("si"), tags("rPh")];
const attribute = (text: string | undefined, name: string) =>
  new RegExp(`\\s${name}=(?:"([^"]*)"|'([^']*)')`)
    .exec(text ?? "")
    ?.slice(1)
    .join("");
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function unescaped(xml: string): string {
  if (!xml.includes("&") && !xml.includes("_x")) return xml;
  return xml.replace(
    /&(amp|lt|gt|quot|apos);|&#(x[\da-f]{1,5}|\d{1,6});|_(x[\da-f]{4})_/gi,
    (whole, name, code, wide) => (name ? (ENTITIES[name] ?? whole) : String.fromCodePoint(Number(`0${code ?? wide}`))),
  );
}

function textIn(xml: string): string {
  const visible = xml.includes("rPh") ? xml.replace(PHONETIC, "") : xml;
  return unescaped(Array.from(visible.matchAll(TEXT), (match) => match[2] ?? "").join(""));
}

/** The text in pieces that each end with the closing tag `name`. */
async function* wholeElements(pieces: AsyncIterable<string>, name: string): AsyncGenerator<string> {
  let held = "";
  for await (const piece of pieces) {
    held += piece;
    const cut = Math.max(held.lastIndexOf(`</${name}>`) + 1, held.lastIndexOf(`:${name}>`)) + name.length + 2;
    if (cut > name.length + 2) {
      yield held.slice(0, cut);
      held = held.slice(cut);
    } else if (held.length > 16 * LIMITS.rowCharacters) throw damaged();
  }
  yield held;
}

export const isWorkbook = (entries: Map<string, ZipEntry>) => entries.has("xl/workbook.xml");

export async function openWorkbook(source: ByteSource, entries: Map<string, ZipEntry>): Promise<Sheet[]> {
  const part = async (name: string) => {
    let text = "";
    const entry = entries.get(name);
    if (entry) for await (const piece of entryText(source, entry, LIMITS.xlsxStringBytes / 4)) text += piece;
    return text;
  };
  const index = await part("xl/workbook.xml");
  const workbook: Workbook = {
    strings: [],
    displays: displaysOf(await part("xl/styles.xml")),
    epoch: /date1904=["'](1|true)/.test(index) ? 24107 : 25569,
  };
  const shared = entries.get("xl/sharedstrings.xml");
  for await (const xml of shared ? wholeElements(entryText(source, shared, LIMITS.xlsxStringBytes), "si") : []) {
    for (const match of xml.matchAll(STRING)) workbook.strings.push(textIn(match[2] ?? ""));
  }

  const relations = [...(await part("xl/_rels/workbook.xml.rels")).matchAll(tags("Relationship"))];
  const targets = new Map(relations.map(([, text]) => [attribute(text, "Id"), attribute(text, "Target") ?? ""]));
  return [...index.matchAll(tags("sheet"))].flatMap(([, text]) => {
    const target = targets.get(attribute(text, "\\w+:id")) ?? "";
    const entry = entries.get((target.startsWith("/") ? target.slice(1) : `xl/${target}`).toLowerCase());
    if (!entry && /worksheets/.test(target)) throw damaged();
    if (!entry) return [];
    const [name, hidden] = [unescaped(attribute(text, "name") ?? ""), /hidden/i.test(attribute(text, "state") ?? "")];
    return [{ name, hidden, unpackedSize: entry.size, lines: () => sheetLines(source, entry, workbook) }];
  });
}

function displaysOf(styles: string): Display[] {
  const formats = [...styles.matchAll(tags("numFmt"))];
  const codes = new Map(formats.map(([, text]) => [attribute(text, "numFmtId"), attribute(text, "formatCode")]));
  const cellStyles = tags("cellXfs").exec(styles)?.[2] ?? "";
  return Array.from(cellStyles.matchAll(tags("xf")), ([, text]) => {
    const id = attribute(text, "numFmtId");
    // Quoted, bracketed and escaped text says nothing, nor does the character after _ (a space) or * (a fill).
    const code = unescaped(codes.get(id) ?? "").replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
    const hasDigits = /[#?0]/.test(code.replace(/s[.,]0+/i, "s"));
    if (codes.has(id) ? /[dy]/i.test(code) && !hasDigits : /^(1[4-7]|22|2[7-9]|3[016]|5[0-8])$/.test(id ?? ""))
      return "date";
    if (codes.has(id) ? /h.*m/i.test(code) && !hasDigits : /^(1[89]|2[01])$/.test(id ?? "")) return "time";
    return /^0{2,40}$/.test(code) ? code.length : 0;
  });
}

async function* sheetLines(source: ByteSource, entry: ZipEntry, workbook: Workbook): AsyncGenerator<string> {
  let row = 0;
  for await (const xml of wholeElements(entryText(source, entry, LIMITS.xlsxUnpackedBytes), "row")) {
    let lines = "";
    for (const [, rowAttributes, body = ""] of xml.matchAll(ROW)) {
      row = Number(/\sr=["'](\d+)/.exec(rowAttributes!)?.[1] ?? row + 1);
      const cells: unknown[] = [row];
      let column = 0;
      for (const [, attributes, content] of body.matchAll(CELL)) {
        const letters = /\sr=["']([A-Z]{1,3})/.exec(attributes!)?.[1];
        column = letters ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) : column + 1;
        const value = content ? cellValue(attributes!, content, workbook) : "";
        if (typeof value === "number" || value.trim() !== "") cells[column] = value;
      }
      if (cells.length > 1) lines += `${JSON.stringify(cells)}\n`;
      if (lines.length < LIMITS.rowCharacters) continue;
      yield lines;
      lines = "";
    }
    yield lines;
  }
}

function cellValue(attributes: string, content: string, { strings, displays, epoch }: Workbook): string | number {
  const type = /\st=["'](\w+)/.exec(attributes)?.[1] ?? "n";
  if (type === "inlineStr") return textIn(content);
  const stored = /<(?:\w+:)?v(?:\s[^<>]*)?>([^<]*)</.exec(content)?.[1] ?? "";
  if (stored === "") return type === "n" && /<(\w+:)?f[\s>]/.test(content) ? "a formula with no saved value" : "";
  if (type === "s") return strings[Number(stored)] ?? "";
  if (type === "b") return stored === "1" ? "TRUE" : "FALSE";
  const value = Number(stored);
  if (type !== "n" || !Number.isFinite(value) || /^\d{16,}$/.test(stored)) return unescaped(stored);
  const display = displays[Number(/\ss=["'](\d+)/.exec(attributes)?.[1] ?? 0)];
  if (display === "time" && value >= 0 && value < 1)
    return new Date(Math.round(value * 86400) * 1000).toISOString().slice(11, 19);
  if (display === "date" && value > 0 && value < 3e6) {
    const moment = new Date(Math.round((value - epoch) * 86400) * 1000).toISOString();
    return moment.slice(0, Number.isInteger(value) ? 10 : 19);
  }
  return typeof display === "number" && display > 0 && /^\d+$/.test(stored) ? stored.padStart(display, "0") : value;
}
