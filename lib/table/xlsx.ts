import { InputError } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import type { ByteSource } from "./bytes.ts";
import { recut } from "./chunks.ts";
import { partsOf, type Relation, resolved } from "./xlsx-parts.ts";
import { attribute, tags, unescaped } from "./xml.ts";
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

const [ROW, CELL, TEXT, STRING, PHONETIC] = [tags("row"), tags("c"), tags("t"), tags("si"), tags("rPh")];

function textIn(xml: string): string {
  const visible = xml.includes("rPh") ? xml.replace(PHONETIC, "") : xml;
  return unescaped(Array.from(visible.matchAll(TEXT), (match) => match[2] ?? "").join(""));
}

/** The text in pieces that each end with the closing tag `name`. */
function wholeElements(pieces: AsyncIterable<string>, name: string): AsyncGenerator<string> {
  const lastEnd = (text: string) => Math.max(text.lastIndexOf(`</${name}>`) + 1, text.lastIndexOf(`:${name}>`));
  return recut(pieces, (text) => lastEnd(text) && lastEnd(text) + name.length + 2, damaged);
}

/** Nothing if the zip file is not a workbook. */
export async function openWorkbook(
  source: ByteSource,
  entries: Map<string, ZipEntry>,
): Promise<{ sheets: Sheet[]; date1904: boolean } | undefined> {
  const { entryAt, textAt, relationsOf } = partsOf(source, entries);
  // Some writers leave a relation out, and count on the usual name.
  const pathOf = (relations: Relation[], kind: string, usual: string) =>
    relations.find((one) => one.kind === kind && entryAt(one.path))?.path ?? usual;
  const main = pathOf(await relationsOf(""), "officeDocument", "xl/workbook.xml");
  if (/\.bin$/i.test(main)) throw new InputError("The file is a binary workbook (.xlsb). Save it as xlsx or CSV.");
  const index = await textAt(main);
  if (!/<(\w+:)?workbook[\s>]/.test(index)) return undefined;

  const relations = await relationsOf(main);
  const date1904 = /date1904=["'](1|true)/.test(index);
  const workbook: Workbook = {
    strings: [],
    displays: displaysOf(await textAt(pathOf(relations, "styles", resolved("styles.xml", main)))),
    epoch: date1904 ? 24107 : 25569,
  };
  const shared = entryAt(pathOf(relations, "sharedStrings", resolved("sharedStrings.xml", main)));
  for await (const xml of shared ? wholeElements(entryText(source, shared, LIMITS.xlsxStringBytes), "si") : []) {
    for (const match of xml.matchAll(STRING)) workbook.strings.push(textIn(match[2] ?? ""));
  }

  const byId = new Map(relations.map((one) => [one.id, one]));
  const sheets = [...index.matchAll(tags("sheet"))].flatMap(([, text]) => {
    const { kind = "", path = "" } = byId.get(attribute(text, "\\w+:id")) ?? {};
    const entry = entryAt(path);
    if (!entry && (kind === "worksheet" || /worksheets/.test(path))) throw damaged();
    if (!entry) return [];
    const [name, hidden] = [unescaped(attribute(text, "name") ?? ""), /hidden/i.test(attribute(text, "state") ?? "")];
    return [{ name, hidden, unpackedSize: entry.size, lines: () => sheetLines(source, entry, workbook) }];
  });
  return { sheets, date1904 };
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
  // Some writers open the same row again for each of its cells.
  let cells: unknown[] = [0];
  const line = () => (cells.length > 1 ? `${JSON.stringify(cells)}\n` : "");
  for await (const xml of wholeElements(entryText(source, entry, LIMITS.xlsxUnpackedBytes), "row")) {
    let lines = "";
    for (const [, rowAttributes, body = ""] of xml.matchAll(ROW)) {
      const row = Number(/\sr=["'](\d+)/.exec(rowAttributes!)?.[1] ?? Number(cells[0]) + 1);
      if (row !== cells[0]) [lines, cells] = [lines + line(), [row]];
      let column = 0;
      for (const [, attributes, content] of body.matchAll(CELL)) {
        const letters = /\sr=["']([A-Z]{1,3})/.exec(attributes!)?.[1];
        column = letters ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) : column + 1;
        const value = content ? cellValue(attributes!, content, workbook) : "";
        if (typeof value === "number" || value.trim() !== "") cells[column] = value;
      }
      if (lines.length < LIMITS.rowCharacters) continue;
      yield lines;
      lines = "";
    }
    yield lines;
  }
  yield line();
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
