/** A small xlsx writer for tests. A cell is text, a number, or `{ value, style }` with style 1 a date and 2 `format`. */
import { strToU8, zipSync } from "fflate";

const escaped = (text) => text.replace(/[&<>]/g, (c) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[c]);

export function workbook(sheets, { inline = false, format = "000" } = {}) {
  const strings = [];
  const cell = (row) => (content, column) => {
    const place = `r="${String.fromCharCode(65 + column)}${row}"`;
    if (content === null) return "";
    if (typeof content !== "string")
      return `<c ${place} s="${content.style ?? 0}"><v>${content.value ?? content}</v></c>`;
    if (inline) return `<c ${place} t="inlineStr"><is><t>${escaped(content)}</t></is></c>`;
    return `<c ${place} t="s"><v>${strings.push(content) - 1}</v></c>`;
  };
  const names = Object.keys(sheets);
  const each = (of) => names.map((name, at) => of(name, at + 1)).join("");
  const rowsOf = (rows) =>
    rows.map((cells, at) => `<row r="${at + 1}">${cells.map(cell(at + 1)).join("")}</row>`).join("");
  const parts = {
    "xl/workbook.xml": `<workbook><sheets>${each((name, at) => `<sheet name="${name}" sheetId="${at}" r:id="rId${at}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, at) => `<Relationship Id="rId${at}" Target="worksheets/sheet${at}.xml"/>`)}</Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="${format}"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/sheet${at + 1}.xml`,
        `<worksheet><sheetData>${rowsOf(sheets[name])}</sheetData></worksheet>`,
      ]),
    ),
    "xl/sharedStrings.xml": `<sst>${strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join("")}</sst>`,
  };
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))));
}
