import { expect, it } from "vitest";
import { readStockOuts, stockOutsCsv } from "../../../lib/settings/stock-outs.ts";
import { memorySource } from "../../../lib/table/bytes.ts";

const read = (text, options) => readStockOuts(memorySource(Buffer.from(text)), options);
const GAPS = [
  { sku: "A", from: "2026-03-13", until: "2026-03-15" },
  { sku: "B", from: "2026-03-15" },
];

it.each([
  ["a list", "sku,from,until\nA,2026-03-13,2026-03-15\nB,2026-03-15,\n"],
  ["a list that a spreadsheet saved", "SKU;Start date;Back in stock\nA;13.03.2026;15.03.2026\nB;15.03.2026;\n"],
  ["the list of suspects", stockOutsCsv(GAPS.map((gap) => ({ ...gap, name: "=a, name" })))],
  ["a column for each day", "sku,2026-03-12,2026-03-13,2026-03-14,2026-03-15\nA,4,0,-1,9\nB,2,2,1,0\n"],
  [
    "daily counts at two locations",
    "Day,Product variant SKU,Location,Ending inventory units\n" +
      "2026-03-12,A,x,0\n2026-03-12,A,y,4\n2026-03-13,A,x,0\n2026-03-14,A,y,0\n2026-03-15,A,x,9\n" +
      "2026-03-14,B,x,1\n2026-03-15,B,x,0\n",
  ],
  [
    "daily counts with no rows for zero",
    "date,sku,onHand\n2026-03-12,A,4\n2026-03-12,B,2\n2026-03-13,B,2\n2026-03-14,B,1\n2026-03-15,A,9\n",
  ],
])("reads %s", async (_, text) => expect(await read(text)).toEqual(GAPS));

it("asks for the order of dates that could be either", async () => {
  const text = "sku,from,until\nA,03/04/2026,05/04/2026\n";
  await expect(read(text)).rejects.toThrow("--date-order");
  expect(await read(text, { dateOrder: "mdy" })).toEqual([{ sku: "A", from: "2026-03-04", until: "2026-05-04" }]);
});

it.each([
  ["sku,from\nA,soon\n", '"soon" is no date'],
  ["sku,onHand\nA,0\n", "daily counts with date, sku and onHand"],
])("refuses %j", (text, cause) => expect(read(text)).rejects.toThrow(cause));
