import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError, rankCatalog, solveCycle } from "../../../lib/index.ts";
import { ByteWriter } from "../../../lib/table/byte-writer.ts";
import { readNumber } from "../../../lib/table/numbers.ts";
import { TABLE_3_1 } from "../../support/samples.ts";
import { workbook } from "../../support/workbook.ts";

const ITEMS = [
  { sku: "007", region: "Zürich", ...TABLE_3_1, holdingCost: 0.25, truckCapacity: 1234.5 },
  { sku: 'Mug "€5", tall\nblue', region: "A&B; <North>", ...TABLE_3_1, premiumMargin: 6.5 },
];
const HEADER = Object.keys(ITEMS[0]);
const ROWS = ITEMS.map(Object.values);

const quoted = (cell) => (/[",;\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
function text({ delimiter = ",", number = String, header = HEADER, rows = ROWS } = {}) {
  const line = (cells) => cells.map((cell) => quoted(typeof cell === "number" ? number(cell) : cell)).join(delimiter);
  return `${[header, ...rows].map(line).join("\n")}\n`;
}
const inLocale = (locale, options) => (value) => value.toLocaleString(locale, options);
const spaced = (name, gap) => name.replace(/[A-Z]/g, (letter) => gap + letter);
const rank = (content, options) => rankCatalog(Buffer.from(content), options);

describe("a file, however it was saved, gives the plain rows' result", () => {
  it.each([
    ["CSV", text()],
    ["a byte-order mark", `\uFEFF${text()}`],
    ["Windows line ends", text().replaceAll("\n", "\r\n")],
    ["old Mac line ends and none at the end", text().trim().replaceAll("\n", "\r")],
    ["UTF-16LE with tabs", Buffer.from(`\uFEFF${text({ delimiter: "\t" })}`, "utf16le")],
    ["UTF-16BE with no mark", Buffer.from(text(), "utf16le").swap16()],
    ["Windows-1252", Buffer.from(text().replace("€", "\x80"), "latin1")],
    ["NUL padding", text().replace("007", "007\0\0")],
    ["a sep= line", `sep=|\n${text({ delimiter: "|" })}`],
    ["semicolons, decimal commas and points for thousands", text({ delimiter: ";", number: inLocale("de") })],
    [
      "narrow spaces for thousands and a euro sign",
      text({ delimiter: ";", number: inLocale("fr", { style: "currency", currency: "EUR" }) }),
    ],
    ["dollar signs and commas for thousands", text({ number: inLocale("en", { style: "currency", currency: "USD" }) })],
    [
      "headers in words, with units",
      text({ header: HEADER.map((name) => ` ${spaced(name, " ").toUpperCase()} (per day)`) }),
    ],
    ["headers with underscores", text({ header: HEADER.map((name) => spaced(name, "_").toLowerCase()) })],
    [
      "reversed and extra columns",
      text({ header: ["note", ...HEADER.toReversed()], rows: ROWS.map((row) => ["x", ...row.toReversed()]) }),
    ],
    ["titles and blank rows", `Catalog, spring\n,,,\n\n${text({ rows: [ROWS[0], [], ["", ""], ROWS[1]] })}\n`],
    ["JSON", JSON.stringify(ITEMS, null, 2)],
    ["JSON under a key, in UTF-16", Buffer.from(`\uFEFF${JSON.stringify({ count: 2, items: ITEMS })}`, "utf16le")],
    ["JSON Lines", ITEMS.map((item) => JSON.stringify(item)).join("\r\n")],
    ["xlsx", workbook({ Notes: [["Read me"]], Items: [["Spring"], [], HEADER, ...ROWS] })],
    [
      "xlsx with inline text and a code shown as 000",
      workbook({ Items: [HEADER, ROWS[0].with(0, { value: 7, style: 2 }), ROWS[1]] }, { inline: true }),
    ],
  ])("%s", async (_, content) => {
    const { ranking, counts } = await rank(content);
    expect(counts).toMatchObject({ rows: 2, invalid: 0 });
    expect(ranking.map(({ sku, region, profitRate }) => [sku, region, profitRate])).toEqual(
      ITEMS.map((item) => [item.sku, item.region, solveCycle(item).profitRate]),
    );
  });
});

describe("where a file is ambiguous", () => {
  const doubtful = text({
    delimiter: ";",
    rows: [["A", "", ...Object.values({ ...TABLE_3_1, shipmentCost: "1,234" })]],
  });

  it("names the cell and the flag, which then settles it", async () => {
    await expect(rank(doubtful)).rejects.toThrow(/Row 2 has "1,234", which is 1234 or 1.234. Pass --decimal/);
    for (const [decimal, shipmentCost] of [
      ["point", 1234],
      ["comma", 1.234],
    ]) {
      expect((await rank(doubtful, { decimal })).ranking[0].profitRate).toBe(
        solveCycle({ ...TABLE_3_1, shipmentCost }).profitRate,
      );
    }
  });

  it("warns that it guessed the code page, and takes another", async () => {
    const turkish = Buffer.from(text({ rows: [ROWS[0].with(1, "\xddzmir")] }), "latin1");
    const warnings = [];
    await rank(turkish, { warn: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringContaining("--encoding")]);
    expect((await rank(turkish, { encoding: "windows-1254" })).ranking[0].region).toBe("İzmir");
  });

  it("says which of two sheets it read, and takes the other", async () => {
    const book = workbook({ May: [HEADER, ROWS[0]], June: [HEADER, ...ROWS].map((cells) => cells.toReversed()) });
    const warnings = [];
    expect((await rank(book, { warn: (message) => warnings.push(message) })).counts.rows).toBe(1);
    expect(warnings).toEqual(['Sheet "May" is read, and not "June". Pass --sheet to choose.']);
    expect((await rank(book, { sheet: "june" })).counts.rows).toBe(2);
  });
});

function claimingSize(size) {
  const book = workbook({ Items: [HEADER, ...ROWS] });
  book.writeUInt32LE(size, book.lastIndexOf("xl/worksheets/sheet1.xml") - 46 + 24);
  return book;
}

it.each([
  ["", "The file is empty"],
  [text({ rows: [] }), "a header but no rows"],
  [Buffer.from([0xd0, 0xcf, 0x11, 0xe0, 1]), "old .xls"],
  [Buffer.from(Array.from({ length: 999 }, (_, at) => (at * 37) % 256)), "not text"],
  [text().replace("region", "holding cost"), "names one field twice"],
  [text().replace("holdingCost", "holdngCost"), 'Did you mean holdingCost by "holdngCost"?'],
  [text().replace("holdingCost", "$& (%)"), "There is no holdingCost column"],
  [JSON.stringify(ITEMS).slice(0, -1), "cut short"],
  [workbook({ Items: [HEADER, ...ROWS] }).subarray(0, 700), "damaged"],
  [claimingSize(2 ** 31), "the limit is 1,073,741,824"],
  [claimingSize(100), "damaged"],
])("refuses an unusable file with its cause (%#)", async (content, cause) => {
  const error = await rank(content).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(cause);
});

it("refuses a file past the limit without reading it", async () => {
  await expect(rankCatalog({ size: 2 ** 31 + 1, read: () => expect.unreachable() })).rejects.toThrow("Split it");
});

it("keeps a barcode that is too long for a double", async () => {
  const line = JSON.stringify({ sku: 0, ...TABLE_3_1 }).replace(":0", ":12345678901234567891");
  expect((await rank(line)).ranking[0].sku).toBe("12345678901234567891");
});

it.each([
  ["(1,234.50)", ".", -1234.5],
  ["1'234.5", ".", 1234.5],
  ["12,34,567", ".", 1234567],
  ["−2,5 TL", ",", -2.5],
  ["5-", ".", -5],
  ["1,5E-3", ",", 0.0015],
  ["0x10", ".", Number.NaN],
  ["1,23", ".", Number.NaN],
  ["40¢", ".", Number.NaN],
  ["20%", ".", Number.NaN],
])("reads %s with the mark %s as %d", (cell, mark, value) => {
  expect(readNumber(cell, mark)).toBe(value);
});

it("writes figures to twelve significant digits", () => {
  const property = fc.property(
    fc.double({ min: -1e15, max: 1e15, noNaN: true }),
    fc.integer({ min: -9, max: 9 }),
    (raw, power) => {
      const value = (raw % 10) * 10 ** power;
      const writer = new ByteWriter(64);
      writer.number(value);
      const written = Number.parseFloat(Buffer.from(writer.bytes.subarray(0, writer.size)).toString());
      expect(Math.abs(written - value)).toBeLessThanOrEqual(5.01e-12 * Math.abs(value));
    },
  );
  fc.assert(property, { numRuns: 2000 });
});
