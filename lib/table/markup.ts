/** The ".xls" files of marketplaces and ERPs that are really an HTML table, or Excel 2003's XML. */

import { InputError } from "../input/errors.ts";
import { type ByteStream, startOf } from "./bytes.ts";
import { recut } from "./chunks.ts";
import { byteText } from "./code-page.ts";
import { Text } from "./decode.ts";
import { htmlRows } from "./html-table.ts";
import type { Warn } from "./table.ts";
import type { Sheet } from "./xlsx.ts";
import { attribute, tags, unescaped } from "./xml.ts";

const HTML_START = /^<(!doctype html|!--|\?xml|(html|head|meta|body|style|title|table|div)[\s>])/i;
const [ROW, CELL, DATA, COMMENT] = [tags("Row"), tags("Cell"), tags("Data"), tags("Comment")];
const SHEET_START = /<(?:\w+:)?Worksheet(\s[^<>]*)>/g;
/** Excel's own limit. */
const MOST_COLUMNS = 16_384;

/** Nothing if the file is neither. */
export async function markupSheets(stream: ByteStream, encoding?: string, warn?: Warn): Promise<Sheet[] | undefined> {
  // Without its zero bytes, the markup of UTF-16 reads as ASCII too.
  const head = byteText(await startOf(stream, 1 << 14))
    .replaceAll("\0", "")
    .replace(/^(\xef\xbb\xbf|\xff\xfe|\xfe\xff|\s)+/, "");
  const isXml = head[0] === "<" && /<(\w+:)?Workbook\s[^<>]*urn:schemas-microsoft-com:office:spreadsheet/.test(head);
  if (!isXml && !HTML_START.test(head)) return undefined;
  const text = new Text(stream, encoding ?? (await declaredEncoding(stream, head)), warn);
  if (isXml) return xmlSheets(text);

  async function* lines() {
    const rowsIn = htmlRows();
    let [row, rest] = [0, ""];
    for await (rest of wholeRows(text, /^[\s\S]*<(?:tr[\s>]|\/table)/i))
      yield rowsIn(rest)
        .map((cells) => lineOf(++row, cells))
        .join("");
    if (row === 0) throw new InputError("The file is a web page or XML with no table in it. Export it as xlsx or CSV.");
    if (!/<\/table/i.test(rest)) throw cutShort();
  }
  return [{ name: "table", hidden: false, unpackedSize: stream.size, lines }];
}

const rowless = () => new InputError("The file is a web page or XML, but not of rows. Export it as xlsx or CSV.");
const cutShort = () => new InputError("The file ends before its table does. Download it again.");

const lineOf = (row: number, cells: unknown[]) =>
  cells.some((cell) => cell !== "") ? `${JSON.stringify([row, ...cells])}\n` : "";

/** A file saved again as Unicode keeps its old declaration, so that counts only for bytes that are not UTF-8. */
async function declaredEncoding(stream: ByteStream, head: string): Promise<string | undefined> {
  const label = /<(?:meta|\?xml)[^<>]*(?:charset|encoding)=["']?([\w-]+)/i.exec(head)?.[1];
  const start = await startOf(stream, 1 << 20);
  const isUtf8 = !new TextDecoder().decode(start, { stream: true }).includes("\uFFFD");
  if (!label || isUtf8 || start.subarray(0, 100).includes(0)) return undefined;
  try {
    return new TextDecoder(label).encoding.startsWith("utf") ? undefined : label;
  } catch {
    return undefined;
  }
}

/** The text in pieces that split no row. `upToRow` matches as far as the last tag that lies between rows. */
const wholeRows = (text: Text, upToRow: RegExp) =>
  recut(text.pieces(), (held) => upToRow.exec(held)?.[0].lastIndexOf("<") ?? 0, rowless);

/** Each piece with the number of its sheet, from 0. The first piece of a sheet has its attributes. */
async function* sheetPieces(text: Text): AsyncGenerator<{ sheet: number; xml: string; attributes?: string }> {
  let [sheet, rest] = [-1, ""];
  for await (rest of wholeRows(text, /^[\s\S]*<(?:\w+:)?Row[\s/>]/)) {
    const [xml, ...starts] = rest.split(SHEET_START);
    yield { sheet, xml: xml! };
    for (let at = 0; at < starts.length; at += 2)
      yield { sheet: ++sheet, attributes: starts[at], xml: starts[at + 1]! };
  }
  if (!/<\/(\w+:)?Workbook>/.test(rest)) throw cutShort();
}

async function xmlSheets(text: Text): Promise<Sheet[]> {
  const sheets: Sheet[] = [];
  for await (const { sheet, xml, attributes } of sheetPieces(text)) {
    if (attributes) {
      const name = unescaped(attribute(attributes, "(?:\\w+:)?Name") ?? "");
      sheets.push({ name, hidden: false, unpackedSize: 0, lines: () => xmlLines(text, sheet) });
    }
    if (sheet < 0) continue;
    sheets[sheet]!.unpackedSize += xml.length;
    sheets[sheet]!.hidden ||= /Visible>Sheet(Very)?Hidden</.test(xml);
  }
  return sheets;
}

const figureIn = (attributes: string, name: RegExp) => Number(name.exec(attributes)?.[1] ?? 0);
const [INDEX, ACROSS] = [/[\s:]Index=["'](\d{1,9})/, /[\s:]MergeAcross=["'](\d{1,9})/];

async function* xmlLines(text: Text, wanted: number): AsyncGenerator<string> {
  let row = 0;
  for await (const { sheet, xml } of sheetPieces(text)) {
    if (sheet > wanted) return;
    if (sheet < wanted) continue;
    let lines = "";
    for (const [, rowAttributes, body = ""] of xml.matchAll(ROW)) {
      row = figureIn(rowAttributes!, INDEX) || row + 1;
      const cells: unknown[] = [];
      let column = 0;
      for (const [, attributes, content = ""] of body.matchAll(CELL)) {
        column = figureIn(attributes!, INDEX) || column + 1;
        if (column <= MOST_COLUMNS) cells[column - 1] = xmlValue(content);
        column += figureIn(attributes!, ACROSS);
      }
      lines += lineOf(row, cells);
    }
    yield lines;
  }
}

function xmlValue(cell: string): string | number {
  const [, attributes = "", content = ""] = cell.replace(COMMENT, "").matchAll(DATA).next().value ?? [];
  const text = content
    .replace(/<!\[CDATA\[([\s\S]*?)\]\]>|<[^<>]*>|([^<]+)/g, (_, raw, plain) => raw ?? unescaped(plain ?? ""))
    .trim();
  const type = /Type=["'](\w+)/.exec(attributes)?.[1];
  if (type === "Boolean") return text === "1" ? "TRUE" : "FALSE";
  // A time of day is written on the day before Excel's first.
  if (type === "DateTime") return text.slice(0, 19).replace(/^1899-12-31T|T00:00:00$/, "");
  // Exporters call any run of digits a number, even a code.
  const isFigure = type === "Number" && text !== "" && Number.isFinite(Number(text)) && !/^(0\d|\d{16})/.test(text);
  return isFigure ? Number(text) : text;
}
