import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync, zstdCompressSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, it } from "vitest";
import { InputError, rankCatalog, readOrders } from "../../../lib/index.ts";
import { readStock } from "../../../lib/settings/stock-files.ts";
import { memorySource } from "../../../lib/table/bytes.ts";
import { ROOT, TABLE_3_1 } from "../../support/samples.ts";
import { workbook } from "../../support/workbook.ts";

const fixtureOf = (name) => readFileSync(join(ROOT, "test", "fixtures", "exports", name));
const linesOf = async (content, options) => (await readOrders([{ name: "file", content }], options)).lines;
const clearly = (error) => void expect(error).toBeInstanceOf(InputError);

const HEADER = ["sku", ...Object.keys(TABLE_3_1)];
const row = (sku) => [sku, ...Object.values(TABLE_3_1)];
const csv = (...skus) => Buffer.from([HEADER, ...skus.map(row)].join("\n"));
const parquet = (options) =>
  new Uint8Array(
    parquetWriteBuffer({
      columnData: HEADER.map((name, at) => ({ name, data: ["A", "B", "C"].map((sku) => row(sku)[at]) })),
      rowGroupSize: 2,
      ...options,
    }),
  );

it.each([
  ["gzip", gzipSync(csv("A", "B", "C"))],
  ["gzip in two members", Buffer.concat([gzipSync(csv("A", "B")), gzipSync(`\n${row("C")}`)])],
  [
    "a zip of two parts and a note",
    zipSync({
      "2.csv": csv("C"),
      "1.csv": csv("A", "B"),
      "__MACOSX/._1.csv": Buffer.from([0, 5]),
      "read me.txt": Buffer.from("Hello"),
    }),
  ],
  ["a workbook in a zip", zipSync({ "book.xlsx": workbook({ Items: [HEADER, ..."ABC".split("").map(row)] }) })],
  ["sheets that repeat the header", workbook({ One: [HEADER, row("A"), row("B")], Two: [HEADER, row("C")] })],
  ["a sheet that goes on with no header", workbook({ One: [HEADER, row("A")], Two: [row("B"), row("C")] })],
  ["Parquet", parquet()],
  ["Parquet with zstd", parquet({ codec: "ZSTD", compressors: { ZSTD: zstdCompressSync } })],
  [
    "aligned text",
    Buffer.from(
      [HEADER, ..."ABC".split("").map(row)]
        .map((cells) => cells.map((cell) => String(cell).padStart(26)).join(""))
        .join("\n"),
    ),
  ],
])("reads a catalog from %s", async (_, content) => {
  expect(await rankCatalog(content)).toEqual(await rankCatalog(csv("A", "B", "C")));
});

it.each(["_-* #,##0.00\\ _D_M_-", "#,##0.00 DM", "*d0", "[Red]0.00&quot; days&quot;"])(
  "does not take the number format %s for a date",
  async (format) => {
    const book = workbook(
      {
        Orders: [
          ["date", "sku", "qty"],
          [{ value: 46082, style: 1 }, "A", { value: 4, style: 2 }],
        ],
      },
      { format },
    );
    expect(await linesOf(book)).toMatchObject([{ quantity: 4 }]);
  },
);

describe("encodings", () => {
  /** Finds each character's bytes by asking the decoder. */
  function encoded(text, label) {
    const decoder = new TextDecoder(label);
    const bytes = new Map();
    for (let code = 0xfefe; code >= 0; code = code === 0x8100 ? 0xff : code - 1) {
      const some = code > 0xff ? [code >> 8, code & 0xff] : [code];
      bytes.set(decoder.decode(Uint8Array.from(some)), some);
    }
    return Buffer.from(
      [...text].flatMap((character) => (character < "\x80" ? character.charCodeAt(0) : bytes.get(character))),
    );
  }
  const fileOf = (names) => `date,sku\n${names.map((name) => `2026-03-01,${name}`).join("\n")}`;

  it.each([
    ["shift_jis", ["弁当箱", "ソファ", "風呂敷"]],
    ["gbk", ["保温杯", "毛巾", "电饭锅", "雨伞"]],
    ["euc-kr", ["수건", "우산", "전기밥솥"]],
    ["windows-1251", ["Полотенце", "Зонт", "ТЕРМОС-1"]],
    ["windows-1254", ["Şemsiye", "Kaşık", "Yağlık"]],
    ["big5", ["保溫杯", "毛巾", "電鍋", "雨傘"]],
    ["windows-874", ["ผ้าเช็ดตัว", "ร่ม", "แก้วน้ำ"]],
    ["windows-1250", ["Ręcznik kąpielowy", "Łyżka stołowa", "Świeca", "Kubek żółty"]],
    ["windows-1258", ["Áo thun nư\u0303", "Quâ\u0300n dài", "Khăn tă\u0301m", "Đa\u0303 hu\u0309y"]],
    ["windows-1252", ["Caffè", "Città", "Più", "Forlì", "Però"]],
    ["windows-1252", ["Größe", "Açúcar", "Crème"]],
  ])("detects %s", async (label, names) => {
    expect((await linesOf(encoded(fileOf(names), label))).map(({ sku }) => sku)).toEqual(names);
  });

  it("keeps UTF-8 around one stray byte, even on its own line", async () => {
    const content = Buffer.concat([Buffer.from(fileOf(["Çay", "茶筒 caf"])), Buffer.from([0xe9])]);
    expect((await linesOf(content)).map(({ sku }) => sku)).toEqual(["Çay", "茶筒 café"]);
  });
});

describe("damage", () => {
  const harm = (size) =>
    fc.oneof(fc.record({ cut: fc.nat(size - 1) }), {
      weight: 4,
      arbitrary: fc.record({ at: fc.noBias(fc.nat(size - 1)), flip: fc.integer({ min: 1, max: 255 }) }),
    });
  const harmed = (file, { cut, at, flip }) =>
    cut === undefined ? Uint8Array.from(file).with(at, file[at] ^ flip) : file.subarray(0, cut);

  it.each(["amazon-gz.txt.gz", "shopify-zip.zip", "xlsx-sheets.xlsx", "xlsx-zip64.xlsx", "trendyol.xlsx"])(
    "to %s gives the right rows or a clear error",
    async (name) => {
      const file = fixtureOf(name);
      const right = await linesOf(file);
      let refused = 0;
      const property = fc.asyncProperty(harm(file.length), async (damage) => {
        const lines = await linesOf(harmed(file, damage)).catch(clearly);
        if (lines) expect(lines).toEqual(right);
        else refused++;
      });
      await fc.assert(property, { numRuns: 150 });
      expect(refused).toBeGreaterThan(75);
    },
  );

  it("to Parquet, which need carry no checksum, gives rows or a clear error", async () => {
    const file = fixtureOf("parquet.parquet");
    await fc.assert(
      fc.asyncProperty(harm(file.length), async (damage) => void (await linesOf(harmed(file, damage)).catch(clearly))),
      { numRuns: 150 },
    );
  });

  it("in arbitrary bytes neither crashes nor hangs a reader", async () => {
    const starts = [
      "",
      "PK\x03\x04",
      "\x1f\x8b\x08",
      "PAR1\x15",
      "\xff\xfe",
      '[{"',
      '{"id":1,"__parentId":',
      "date,sku,qty\n",
      "date\tsku\n",
      "|date|sku|\n|----|\n",
      "date  sku  qty\n",
      "date,items\n2026-03-01,sku:A|qty:1\n",
    ];
    const token = fc.oneof(
      fc.constantFrom(...',;|\t\n"{}[]:- '.split(""), "2026-03-01", "sku:", "1,5", "---"),
      fc.nat(255).map(String.fromCharCode),
    );
    const property = fc.asyncProperty(
      fc.constantFrom(...starts),
      fc.array(token, { maxLength: 200, size: "max" }),
      async (start, tokens) => {
        const content = Buffer.from(start + tokens.join(""), "latin1");
        await Promise.all(
          [linesOf(content, { allowUnreadable: true }), rankCatalog(content), readStock(memorySource(content))].map(
            (reading) => reading.catch(clearly),
          ),
        );
      },
    );
    await fc.assert(property, { numRuns: 400 });
  });
});

it("refuses a zip that unpacks past the limit, by what it claims", async () => {
  const file = Buffer.from(zipSync({ "a.csv": csv("A"), "b.csv": csv("B") }));
  for (const name of ["a.csv", "b.csv"]) file.writeUInt32LE(2 ** 32 - 2, file.lastIndexOf(name) - 46 + 24);
  await expect(rankCatalog(file)).rejects.toThrow("unpacks to more than");
});
