import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { parquetWriteBuffer } from "hyparquet-writer";
import { afterAll, describe, expect, it } from "vitest";
import { readOrders } from "../../../lib/index.ts";
import { readStock } from "../../../lib/settings/stock-files.ts";
import { memorySource } from "../../../lib/table/bytes.ts";
import { openTable } from "../../../lib/table/open.ts";
import { readRuns } from "../../../lib/table/parquet-runs.ts";
import { sampleOf } from "../../../lib/table/table.ts";

const folder = mkdtempSync(join(tmpdir(), "parquet-"));
const duck = await (await DuckDBInstance.create()).connect();
afterAll(() => rmSync(folder, { recursive: true }));

async function exported(query, options = "") {
  const path = join(folder, "file.parquet");
  await duck.run(`copy (${query}) to '${path}' (format parquet ${options})`);
  return readFileSync(path);
}
const written = (options) => new Uint8Array(parquetWriteBuffer(options));
const open = (source) => openTable(source instanceof Uint8Array ? memorySource(source) : source, new Set(), {});
const ordersIn = (content) => readOrders([{ name: "file", content }]);

async function cellsOf(table, columns) {
  const rows = [];
  for await (const { text } of table.chunks(undefined, columns))
    for (const line of text.trim().split("\n")) rows.push(JSON.parse(line).slice(1));
  return rows;
}

/** Counts requests, their bytes, and the most that wait at once. */
function metered(bytes) {
  const meter = { reads: 0, bytes: 0, waiting: 0, mostWaiting: 0 };
  async function read(start, end) {
    meter.reads++;
    meter.bytes += end - start;
    meter.mostWaiting = Math.max(meter.mostWaiting, ++meter.waiting);
    await new Promise(setImmediate);
    meter.waiting--;
    return bytes.subarray(start, end);
  }
  return { meter, source: { size: bytes.length, read } };
}

describe("values", () => {
  it.each(["", ", parquet_version v2, compression zstd", ", row_group_size 4096, compression uncompressed"])(
    "are those that DuckDB wrote with the options %j",
    async (options) => {
      const query = `select i::int a, nullif(i % 7, 3)::int b, case when i % 5 > 0 then 'é' || i end c, 'k' || i % 9 d,
        i / 8 e, i % 3 = 0 f, null::text g, (i / 4 - 9)::decimal(9, 2) h, range(i % 4)::int[] j,
        case when i % 6 > 0 then {sku: 's' || i, price: (i / 2)::decimal(20, 1)} end k from range(30000) r(i)`;
      const right = Array.from({ length: 30_000 }, (_, i) => [
        ...[i, i % 7 === 3 ? null : i % 7, i % 5 ? `é${i}` : null, `k${i % 9}`, i / 8, i % 3 === 0, null, i / 4 - 9],
        JSON.stringify([0, 1, 2].slice(0, i % 4)),
        i % 6 ? JSON.stringify({ sku: `s${i}`, price: i / 2 }) : null,
      ]);
      expect(await cellsOf(await open(await exported(query, options)))).toEqual(right);
    },
  );

  it("stay in their rows across small pages and groups", async () => {
    const rows = Array.from({ length: 500 }, (_, i) => [
      i % 3 ? `s${i}` : null,
      [i, i + 1, i + 2].slice(0, 1 + (i % 3)),
    ]);
    const file = written({
      columnData: ["a", "b"].map((name, at) => ({ name, data: rows.map((row) => row[at]) })),
      pageSize: 64,
      rowGroupSize: 170,
    });
    expect((await cellsOf(await open(file))).map(([a, b]) => [a, JSON.parse(b)])).toEqual(rows);
  });

  it("of a type that no field takes come blank", async () => {
    expect(await cellsOf(await open(await exported("select interval 2 day a, 1 b")))).toEqual([["", 1]]);
  });
});

it("reads packed and repeated runs, and ends a damaged run with its page", () => {
  const values = new Uint32Array(10);
  readRuns(Uint8Array.of(3, 0b10001000, 0b11000110, 0b11111010, 0xfe, 0xff, 0xff, 0xff, 0x0f, 5), 3, values);
  expect([...values]).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 5, 5]);
  expect(() => readRuns(Uint8Array.of(0xff, 0xff, 0x7f, 1), 3, values)).toThrow("cut short");
});

it.each([
  ["a header that has lost the length of its levels", 326, 0xc1],
  ["a Snappy literal of negative length", 440, 0xed],
])("refuses a page with %s, and does not hang", async (_, at, flip) => {
  const file = readFileSync(new URL("../../fixtures/exports/parquet.parquet", import.meta.url));
  await expect(ordersIn(Uint8Array.from(file).with(at, file[at] ^ flip))).rejects.toThrow("damaged");
});

describe("a whole decimal past 2^53 stays exact", () => {
  it.each([
    ["decimal(38, 0)", 10n ** 30n],
    ["decimal(38, 9)", 10n ** 19n],
    ["decimal(38, 0)", -(10n ** 20n)],
    ["decimal(18, 0)", 10n ** 17n],
  ])("as %s from %s", async (type, first) => {
    const file = await exported(`select '2026-03-01' date, (${first}::hugeint + i)::${type} sku from range(80) r(i)`);
    expect((await ordersIn(file)).lines.map(({ sku }) => sku)).toEqual(
      Array.from({ length: 80 }, (_, at) => String(first + BigInt(at))),
    );
  });

  it("as bytes of any length", async () => {
    const file = written({
      columnData: [{ name: "sku", data: [2n ** 70n + 1n, 5n] }],
      schema: [
        { name: "root", num_children: 1 },
        { name: "sku", type: "BYTE_ARRAY", converted_type: "DECIMAL", precision: 30, repetition_type: "REQUIRED" },
      ],
    });
    expect(await cellsOf(await open(file))).toEqual([["1180591620717411303425"], [5]]);
  });

  it("and a fraction is the nearest double", async () => {
    const file = await exported("select 19.99::decimal(38, 30) a, -0.3::decimal(4, 1) b, 3::decimal(38, 18) c");
    expect(await cellsOf(await open(file))).toEqual([[19.99, -0.3, 3]]);
  });
});

describe("times", () => {
  const withDate = (element, value) =>
    written({
      columnData: [
        { name: "date", data: [value] },
        { name: "sku", data: ["A"] },
      ],
      schema: [
        { name: "root", num_children: 2 },
        { name: "date", repetition_type: "REQUIRED", ...element },
        { name: "sku", type: "BYTE_ARRAY", converted_type: "UTF8", repetition_type: "REQUIRED" },
      ],
      statistics: false,
    });

  /** No writer at hand makes INT96, so twelve plain bytes are given that type, which is 3 and not 7, in the footer. */
  function int96() {
    const value = Buffer.alloc(12);
    value.writeBigInt64LE(23n * 3600n * 10n ** 9n);
    value.writeInt32LE(2461101, 8);
    const file = Buffer.from(withDate({ type: "FIXED_LEN_BYTE_ARRAY", type_length: 12 }, new Uint8Array(value)));
    const footer = file.subarray(file.length - 8 - file.readInt32LE(file.length - 8));
    footer.write(footer.toString("latin1").replaceAll("\x15\x0e", "\x15\x06"), "latin1");
    return file;
  }

  it.each([
    ["INT96", int96()],
    ["no logical type", withDate({ type: "INT64", converted_type: "TIMESTAMP_MILLIS" }, new Date("2026-03-01T23:00Z"))],
  ])("of %s are in UTC", async (_, file) => {
    expect(await cellsOf(await open(file))).toEqual([["2026-03-01T23:00:00.000Z", "A"]]);
    expect((await ordersIn(file)).warnings).toContainEqual(expect.stringContaining("in UTC"));
  });

  it("that are local stay so", async () => {
    const file = await exported("select timestamp '2026-03-01 23:00' a");
    expect(await cellsOf(await open(file))).toEqual([["2026-03-01T23:00:00.000"]]);
  });
});

describe("a wide file", () => {
  const wide = (rows, options) => {
    const notes = Array.from({ length: 8 }, (_, at) => `md5((i + ${at})::text) note${at}`);
    const query = `select '2026-03-01' date, 'S' || i sku, ${notes}, 2 quantity, 2 on_hand from range(${rows}) r(i)`;
    return exported(query, `, compression uncompressed ${options}`);
  };

  it("of many small groups is read in few requests", async () => {
    const { meter, source } = metered(await wide(40_000, ", row_group_size 2048"));
    expect((await ordersIn(source)).lines).toHaveLength(40_000);
    // There are 20 groups of 12 columns.
    expect(meter.reads).toBeLessThan(60);
    expect(meter.mostWaiting).toBeGreaterThan(1);
  });

  it("gives the columns asked for, in their places, and fetches no others", async () => {
    const { meter, source } = metered(await wide(40_000, ""));
    const table = await open(source);
    meter.bytes = 0;
    const rows = await cellsOf(table, [10, 1]);
    expect(rows.map((cells) => [cells[1], cells[10]])).toEqual(Array.from({ length: 40_000 }, (_, i) => [`S${i}`, 2]));
    expect(meter.bytes).toBeLessThan(source.size / 20);
  });

  it("is sampled and counted with no further request", async () => {
    const { meter, source } = metered(await wide(40_000, ""));
    const table = await open(source);
    meter.reads = 0;
    expect((await sampleOf(table, 1000))[999]).toHaveLength(12);
    expect([table.rows, meter.reads]).toEqual([40_000, 0]);
  });

  it("of stock has its other columns fetched for the first group alone", async () => {
    const { meter, source } = metered(await wide(80_000, ", row_group_size 10240"));
    await readStock(source);
    expect(meter.bytes).toBeLessThan(source.size / 3);
  });

  it("passes on a failure to fetch, and does not call it damage", async () => {
    const { source } = metered(await wide(10_000, ", row_group_size 2048"));
    const table = await open(source);
    source.read = () => Promise.reject(new Error("timed out"));
    await expect(cellsOf(table)).rejects.toThrow(/^timed out$/);
  });
});
