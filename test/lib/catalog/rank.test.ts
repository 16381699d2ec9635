import { text } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { planLane, rankCatalog, recommendPolicy, runJob, solveCycle } from "../../../lib/index.ts";
import { catalogText } from "../../../scripts/generate.ts";
import { sampleRequest, TABLE_3_1, TABLE_4_1 } from "../../support/samples.ts";

const HEADER = `sku,region,${Object.keys(TABLE_3_1)}`;
const row = (key, changes) => `${key},${Object.values({ ...TABLE_3_1, ...changes })}`;

async function ranked(content, request = {}) {
  const files = {};
  const save = async (name, blocks) => Object.assign(files, { [name]: await text(blocks) });
  return { ...(await runJob({ kind: "catalog", ...request }, { file: Buffer.from(content), save })), files };
}

function recordsOf(csv) {
  const [header, ...lines] = csv
    .replace(/^\uFEFF/, "")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return lines.map((cells) =>
    Object.fromEntries(header.map((name, at) => [name, /^[-\d]/.test(cells[at]) ? Number(cells[at]) : cells[at]])),
  );
}

describe("a generated catalog", () => {
  const catalog = [...catalogText(3000)].join("");

  it.each(["gain", "index"])("is in the order of a plain sort by %s", async (by) => {
    const plain = recordsOf(catalog).map((item) => ({ sku: item.sku, ...solveCycle(item) }));
    plain.sort((a, b) => (b[by] ?? -1e99) - (a[by] ?? -1e99));
    const { files, ranking, totalGain } = await ranked(catalog, { by, shards: 7, top: 40 });
    const rows = recordsOf(files["ranking.csv"]);
    expect(rows.map(({ rank, sku }) => [rank, sku])).toEqual(plain.map(({ sku }, at) => [at + 1, sku]));
    expect(ranking.map(({ sku, gain }) => [sku, gain])).toEqual(plain.slice(0, 40).map(({ sku, gain }) => [sku, gain]));
    for (const [at, { profitRate, schedule, subset }] of plain.entries()) {
      expect([rows[at].profitRate, rows[at].both, rows[at].subset]).toEqual([
        expect.closeTo(profitRate, 7),
        expect.closeTo(schedule.both, 9),
        subset,
      ]);
    }
    expect(totalGain).toBeNear(plain.reduce((sum, { gain }) => sum + gain, 0));
  });

  it("gives the same result and files for any shard count", async () => {
    const messy = `${catalog}${row("SKU-0000002,South")}\n"two\nlines",x\n`;
    const [one, ...others] = await Promise.all([1, 2, 33].map((shards) => ranked(messy, { shards })));
    expect(others).toEqual([one, one]);
    expect(one.counts).toMatchObject({ rows: 3002, ranked: 3001, invalid: 1, duplicates: 1 });
  });
});

it("reports each bad row with its number, column and cause, and ranks the rest", async () => {
  const lines = [
    "Spring catalog",
    HEADER,
    row("A,North"),
    "",
    row("B,North", { promisedTime: "2 days", holdingCost: -1 }),
    row(",North"),
    row("C,North,extra"),
    row('"D,North'),
    row("A,North"),
    row("A,South"),
    row("TOTALS:,"),
  ];
  const { counts, problems, duplicates, files } = await ranked(lines.join("\n"));
  expect(counts).toMatchObject({ rows: 8, ranked: 3, invalid: 5, duplicates: 1 });
  expect(problems.map(({ row, column, message }) => `${row} ${column}: ${message}`)).toEqual(
    [
      "5 holdingCost: holdingCost is -1",
      '5 promisedTime: promisedTime is "2 days", which is not a number',
      "6 sku: sku is blank",
      "7 : The row has 12 cells and the header has 11",
      "8 : A cell opens a quote",
      '11 sku: sku is "TOTALS:", so the row looks like a sum',
    ].map((start) => expect.stringContaining(start)),
  );
  expect(JSON.stringify(duplicates)).toMatch(/"row":9.*row 3/);
  expect(files["problems.csv"].trim().split("\n")).toHaveLength(8);
});

it("reports a row that an unquoted comma has shifted into a spare column, unless all rows end in a comma", async () => {
  const shifted = [`${HEADER},notes`, `${row("A,")},`, `${row("B,", { shipmentCost: "1,200" })},`];
  expect((await ranked(shifted.join("\n"))).problems).toMatchObject([{ sku: "B" }]);
  const padded = [`${HEADER},notes`, `${row("A,")},new,`, `${row("B,")},old,`];
  expect((await ranked(padded.join("\n"))).counts.ranked).toBe(2);
});

it("warns of clashing time units in the header", async () => {
  const header = HEADER.replace("regularDemand,", "regularDemand (per week),").replace("promisedTime", "$& [hours]");
  const warnings = [];
  await rankCatalog(Buffer.from(`${header}\n${row("A,")}`), { warn: (one) => warnings.push(one) });
  expect(warnings).toEqual([expect.stringContaining("week and hour")]);
});

it("takes a file as bytes, and says so when given text", async () => {
  const content = `${HEADER}\n${row("A,")}`;
  expect((await rankCatalog(new TextEncoder().encode(content).buffer)).counts.ranked).toBe(1);
  await expect(rankCatalog(content)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining("bytes"),
  });
});

it("fills absent columns and blank cells from the defaults, and leaves given cells alone", async () => {
  const { shipmentCost, holdingCost, ...rest } = TABLE_3_1;
  const items = [
    { sku: "blank", ...rest, holdingCost: "" },
    { sku: "given", ...rest, holdingCost: 1 },
  ];
  const { ranking } = await rankCatalog(items, { defaults: { shipmentCost, holdingCost } });
  expect(ranking.map(({ profitRate }) => profitRate)).toEqual([
    solveCycle({ ...TABLE_3_1, holdingCost: 1 }).profitRate,
    expect.closeTo(88.19, 2),
  ]);
});

it("counts the gain from 0 where regular-only loses money", async () => {
  const items = [
    { sku: "rescued", ...TABLE_3_1, regularMargin: 0.1, premiumMargin: 20 },
    { sku: "hopeless", ...TABLE_3_1, shipmentCost: 5000 },
  ];
  const { ranking, counts } = await rankCatalog(items);
  expect(ranking[0].regularOnlyProfitRate).toBeLessThan(0);
  expect(ranking.map(({ gain }) => gain)).toEqual([ranking[0].profitRate, 0]);
  expect(counts).toMatchObject({ gaining: 1, unprofitable: 1 });
});

it("can recommend a policy for each row", async () => {
  const { ranking } = await rankCatalog([{ sku: "A", ...TABLE_4_1 }], { solver: "recommend" });
  expect(ranking[0].profitRate).toBe(recommendPolicy(TABLE_4_1).profitRate);
});

it("writes text that a spreadsheet would run as text, and reads it back", async () => {
  const skus = ["=1+1", "+SUM(A1)", "-2", "@cmd", "'=x"];
  const { files } = await ranked(
    [HEADER, ...skus.map((sku) => row(`'${sku},=A1`)), row("=B1,", { holdingCost: "=C1" })].join("\n"),
  );
  const cells = files["ranking.csv"]
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").slice(1, 3));
  expect(cells).toEqual(skus.map((sku) => [`'${sku}`, "'=A1"]));
  expect(files["problems.csv"]).toMatch("7,holdingCost,'=B1,");
  expect((await ranked([HEADER, row("'=1+1,")].join("\n"))).ranking[0].sku).toBe("=1+1");
});

it("warns when a lane's regions differ only by spelling", async () => {
  const { lane, items } = sampleRequest("lane");
  const warnings = [];
  await planLane(
    lane,
    [
      { ...items[0], region: "North" },
      { ...items[1], region: "NORTH." },
    ],
    { warn: (one) => warnings.push(one) },
  );
  expect(warnings).toEqual([expect.stringContaining('"North" and "NORTH." each get a truck')]);
});
