import { crc32 } from "node:zlib";
import { strFromU8, strToU8, unzipSync, Zip, ZipPassThrough, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { readOrders } from "../../../lib/index.ts";
import { memorySource } from "../../../lib/table/bytes.ts";
import { zipEntries } from "../../../lib/table/zip.ts";
import { workbook } from "../../support/workbook.ts";

const linesOf = async (content) => (await readOrders([{ name: "file", content }])).lines;
const raw = (hex) => Buffer.concat([Buffer.from(hex, "hex"), Buffer.from(".csv")]);

/** A zip with an order in each entry. Each name's bytes are written over a stand-in, so none is flagged as UTF-8. */
function zipOf(names, extra) {
  const parts = [];
  const zip = new Zip((_, bytes) => parts.push(bytes));
  const standIns = names.map((name, at) => `@${at}`.padEnd(name.length, "@"));
  standIns.forEach((standIn, at) => {
    const entry = Object.assign(new ZipPassThrough(standIn), { extra });
    zip.add(entry);
    entry.push(strToU8(`date,sku\n2026-03-0${at + 1},S${at}\n`), true);
  });
  zip.end();
  const file = Buffer.concat(parts);
  standIns.forEach((standIn, at) => {
    for (const place of [file.indexOf(standIn), file.lastIndexOf(standIn)]) file.set(Buffer.from(names[at]), place);
  });
  return file;
}
const namesIn = async (file) => [...(await zipEntries(memorySource(file))).values()].map(({ name }) => name);

it.each([
  ["CP437", ["4d84727a", "4d81727a"].map(raw), ["März.csv", "Mürz.csv"]],
  [
    "GBK",
    ["b6a9b5a5d2bbd4c2", "b6a9b5a5b6fed4c2", "b6a9b5a5c8fdd4c2"].map(raw),
    ["订单一月.csv", "订单二月.csv", "订单三月.csv"],
  ],
  ["Shift_JIS", ["94848fe3955c88ea8c8e", "94848fe3955c93f18c8e"].map(raw), ["売上表一月.csv", "売上表二月.csv"]],
  [
    "CP866",
    ["a7a0aaa0a7eb20efada2a0e0ec", "a7a0aaa0a7eb20a0afe0a5abec"].map(raw),
    ["заказы январь.csv", "заказы апрель.csv"],
  ],
  ["UTF-8 with no flag", [Buffer.from("März.csv"), Buffer.from("Mürz.csv")], ["März.csv", "Mürz.csv"]],
  ["another case", ["orders.csv", "ORDERS.csv"], ["orders.csv", "ORDERS.csv"]],
  ["one name", ["a.csv", "a.csv", "a (2).csv", "a.csv"], ["a.csv", "a (3).csv", "a (2).csv", "a (4).csv"]],
])("reads every entry of a zip with names in %s", async (_, stored, names) => {
  const file = zipOf(stored);
  expect((await linesOf(file)).map(({ sku }) => sku)).toEqual(names.map((_, at) => `S${at}`));
  expect(await namesIn(file)).toEqual(names);
});

it("takes the Unicode path of an entry, unless it was renamed since", async () => {
  const field = Buffer.concat([Buffer.from([1, 0, 0, 0, 0]), Buffer.from("訂單.csv")]);
  field.writeUInt32LE(crc32("__.csv"), 1);
  expect(await namesIn(zipOf(["__.csv", "new.csv"], { 28789: field }))).toEqual(["訂單.csv", "new.csv"]);
});

describe("a workbook", () => {
  const book = (date) =>
    unzipSync(
      workbook({
        Orders: [
          ["date", "sku"],
          [date, "A"],
        ],
      }),
    );
  const relations = (targets) =>
    strToU8(
      `<Relationships>${Object.entries(targets)
        .map(([kind, target], at) => `<Relationship Id="rId${at + 1}" Type="http://x/${kind}" Target="${target}"/>`)
        .join("")}</Relationships>`,
    );
  const plain = () => linesOf(Buffer.from("date,sku\n2026-03-01,A"));

  it("is followed by its relations, whatever its parts are called", async () => {
    const parts = book({ value: 46082, style: 1 });
    const file = zipSync({
      "_rels/.rels": relations({ officeDocument: "/book/main.xml" }),
      "book/main.xml": parts["xl/workbook.xml"],
      "book/_rels/main.xml.rels": relations({
        worksheet: "../data/Sheet%20A.xml",
        styles: "./looks.xml",
        sharedStrings: "/words.xml",
      }),
      "data/sheet a.xml": parts["xl/worksheets/sheet1.xml"],
      "book/looks.xml": parts["xl/styles.xml"],
      "words.xml": parts["xl/sharedStrings.xml"],
    });
    expect(await linesOf(file)).toEqual(await plain());
  });

  it.each([
    ["xl/workbook.bin", "binary workbook"],
    ["word/document.xml", "no table"],
  ])("is not what an Office file of %s is", async (main, cause) => {
    const file = zipSync({
      "_rels/.rels": relations({ officeDocument: main }),
      [main]: strToU8("<document/>"),
      "app.xml": strToU8("<a/>"),
    });
    await expect(linesOf(file)).rejects.toThrow(cause);
  });

  // Excel's 1904 system is 1,462 days behind: 1 March 2026 is 46082 in one, and 44620 in the other.
  it.each([44620, { value: 44620, style: 1 }, "44620"])("that counts from 1904 has %j in 2026", async (date) => {
    const parts = book(date);
    parts["xl/workbook.xml"] = strToU8(
      strFromU8(parts["xl/workbook.xml"]).replace("<sheets>", '<workbookPr date1904="1"/>$&'),
    );
    expect(await linesOf(zipSync(parts))).toEqual(await plain());
  });
});
