import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { readOrders } from "../../../lib/index.ts";

const linesOf = async (content, options) =>
  (await readOrders([{ name: "file.xls", content: Buffer.from(content) }], options)).lines;

const CSV = `order,date,sku,quantity
A1,2026-03-01 09:30,007,2
A1,2026-03-01 09:30,Thé & <b>,1
A2,2026-03-02 10:00,4006381333931,3`;

const HTML = `<html><head><meta charset="iso-8859-1"><style>td { color: red }</style></head><body>
<TABLE><tr><td colspan=4>March</td></tr><!-- <tr><td>no row</td></tr> -->
<tr><th>order<th>date<th>sku<th>quantity
<tr><td rowspan="2">A1</td><td rowspan=2>2026-03-01<br>09:30</td><td>="007"</td><td>2&nbsp;</td></tr>
<tr><td><a href="x">Th&eacute;</a>
  &amp; &lt;b&#62;</td><td>1</td></tr>
<tr><td>A2</td><td>2026-03-02 10:00</td><td x:num="4006381333931">4.01E+12</td><td>3</td></tr></TABLE></body></html>`;

const cell = (type, value, attributes = "") => `<Cell${attributes}><Data ss:Type="${type}">${value}</Data></Cell>`;
const row = (order, date, sku, quantity) =>
  `<Row>${cell("String", order, ' ss:MergeAcross="1"')}${cell(order === "order" ? "String" : "DateTime", date)}${sku}${cell("Number", quantity, ' ss:Index="7"')}</Row>`;
const HEADER = row("order", "date", cell("String", "sku"), "quantity");
const XML = `<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Worksheet ss:Name="Old"><Table>${HEADER}${row("Z", "2025-01-01T08:00:00.000", cell("String", "Z"), 9)}</Table>
<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
<Worksheet ss:Name="Orders"><Table><Row/>${HEADER}
${row("A1", "2026-03-01T09:30:00.000", cell("Number", "007"), 2)}
${row("A1", "2026-03-01T09:30:00.000", cell("String", "Th&#233; <![CDATA[& <b>]]>"), 1)}
${row("A2", "2026-03-02T10:00:00.000", cell("Number", 4006381333931), 3)}</Table></Worksheet></Workbook>`;

it.each([
  ["HTML", HTML],
  ["HTML in its declared code page", Buffer.from(HTML.replace("&eacute;", "é"), "latin1")],
  ["HTML in UTF-8 that declares another", HTML.replace("&eacute;", "é")],
  ["HTML in UTF-16", Buffer.from(`\uFEFF${HTML}`, "utf16le")],
  ["HTML in gzip", gzipSync(HTML)],
  ["SpreadsheetML", XML],
])("reads %s as the same rows in CSV", async (_, content) => {
  expect(await linesOf(content)).toEqual(await linesOf(CSV));
});

it("loses no row between the pieces of a long file", async () => {
  const skus = Array.from({ length: 3000 }, (_, at) => `S${at}`);
  const html = `<table><tr><td>date<td>sku${skus.map((sku) => `<tr><td>2026-03-01</td><td>${sku}</td></tr>`).join("")}</table>`;
  const rows = skus.map((sku) => row("A", "2026-03-01T09:00:00", cell("String", sku), 1)).join("");
  const xml = XML.replace(/(<Row\/>.*)[\s\S]*(?=<\/Table)/, `$1${rows}`);
  for (const file of [html, xml]) expect((await linesOf(file)).map(({ sku }) => sku)).toEqual(skus);
});

it("takes a sheet of SpreadsheetML by name", async () => {
  expect(await linesOf(XML, { sheet: "old" })).toMatchObject([{ sku: "Z", quantity: 9 }]);
});

it.each([
  ["<!DOCTYPE html><html><body>Please sign in</body></html>", "no table in it"],
  [HTML.slice(0, -60), "ends before its table"],
  [XML.slice(0, -60), "ends before its table"],
])("refuses markup with its cause (%#)", async (content, cause) => {
  await expect(linesOf(content)).rejects.toThrow(cause);
});
