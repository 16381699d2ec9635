import { describe, expect, it } from "vitest";
import { catalogCsv, during, fitCatalog, rankCatalog, readOrders } from "../../../lib/index.ts";
import { readDate } from "../../../lib/orders/dates.ts";
import { workbook } from "../../support/workbook.ts";

const fileOf = (lines, at) => ({
  name: `file${at + 1}`,
  content: Array.isArray(lines) ? Buffer.from(lines.join("\n")) : lines,
});
const fit = async (files, options, assumptions) =>
  fitCatalog(await readOrders(files.map(fileOf), options), assumptions);
const unitsOf = ({ items }) =>
  Object.fromEntries(items.map(({ sku, region, units }) => [`${sku} ${region}`.trim(), units]));
const reasonsOf = ({ leftOut }) => Object.fromEntries(leftOut.map(({ reason, lines }) => [reason, lines]));

const TEN_DAYS = [
  "Order ID,Order Date,SKU,Quantity,Unit Price,Region,Ship Mode,Category",
  "1,2026-03-01 09:00,A,4,10,North,Standard,Tea",
  "2,2026-03-04 09:00,A,2,10,North,Same Day,Tea",
  "2,2026-03-04 09:00,B,1,50,North,Same Day,Tea",
  "3,2026-03-10 09:00,A,10,10,North,Standard,Tea",
  "4,2026-03-10 11:00,A,5,10,South,Standard,Tea",
];

describe("rates", () => {
  it("come from the ship mode where there is one", async () => {
    const { items, assumptions } = await fit([TEN_DAYS], {}, { newDemand: 0.5 });
    expect(items[0]).toMatchObject({
      sku: "A",
      region: "North",
      units: 16,
      orders: 3,
      premiumUnits: 2,
      regularMargin: 3,
      premiumMargin: 4,
      holdingCost: 0.01,
    });
    expect(items[0]).toMatchObject({
      premiumDemand: 0.2,
      regularDemandWithPremium: 1.4,
      regularDemand: 1.5,
      warning: "thin and lumpy",
    });
    // Daily units of 4, 2, 10 and seven zeros have mean 1.6 and variance 94.4 / 9.
    expect(items[0].dispersion).toBeNear(94.4 / 9 / 1.6);
    expect(assumptions.map(({ name }) => name)).not.toContain("premiumShare");
    expect(assumptions.slice(0, 2)).toMatchObject([
      { name: "newDemand", source: "given" },
      { name: "marginRate", source: "default" },
    ]);
  });

  it("come from a stated assumption where there is none", async () => {
    const { items, assumptions } = await fit([TEN_DAYS], { columns: { shipMode: null } });
    expect(items[0]).toMatchObject({
      premiumUnits: null,
      regularDemand: 1.6,
      premiumDemand: 0.32,
      regularDemandWithPremium: 1.376,
    });
    expect(assumptions[0]).toMatchObject({ name: "premiumShare", value: 0.2, source: "default" });
  });

  it("can be pooled, or taken from part of the history", async () => {
    expect(unitsOf(await fit([TEN_DAYS], { pool: "region" }))).toEqual({ "all North": 17, "all South": 5 });
    expect(unitsOf(await fit([TEN_DAYS], { pool: "category", ignoreRegion: true }))).toEqual({ Tea: 22 });
    const early = fitCatalog(during(await readOrders([fileOf(TEN_DAYS, 0)]), { until: "2026-03-05" }));
    expect([early.days, unitsOf(early), reasonsOf(early)]).toEqual([
      4,
      { "A North": 6, "B North": 1 },
      { "outside the period asked for": 2 },
    ]);
  });

  it("make a catalog that rank accepts", async () => {
    const { counts } = await rankCatalog(Buffer.from(catalogCsv((await fit([TEN_DAYS])).items)));
    expect(counts).toMatchObject({ ranked: 3, invalid: 0 });
  });
});

describe("exports", () => {
  it("from Shopify, with an order's fields on its first line alone", async () => {
    const result = await fit([
      [
        "Name,Email,Financial Status,Shipping Method,Created at,Lineitem quantity,Lineitem name,Lineitem price,Lineitem sku,Shipping Country,Cancelled at",
        "#1001,a@example.com,paid,Same-day courier,2026-03-01 10:00:00 -0500,1,Mug,9.50,MUG,US,",
        "#1001,a@example.com,,,2026-03-01 10:00:00 -0500,2,Tea,4.00,TEA,,",
        "#1002,b@example.com,voided,Standard,2026-03-02 10:00:00 -0500,1,Mug,9.50,MUG,US,2026-03-02 11:00:00 -0500",
        "#1002,b@example.com,,,2026-03-02 10:00:00 -0500,7,Tea,4.00,TEA,,",
      ],
    ]);
    expect(result.files[0].columns).toMatchObject({ order: "Name", sku: "Lineitem sku", region: "Shipping Country" });
    expect([unitsOf(result), result.counts.premiumUnits, result.counts.leftOut]).toEqual([
      { "MUG US": 1, "TEA US": 2 },
      3,
      2,
    ]);
  });

  it("from WooCommerce", async () => {
    const result = await fit([
      [
        "Order Number,Order Status,Order Date,Country Code (Billing),Country Code (Shipping),Shipping Method Title,SKU,Item Name,Quantity (- Refund),Item Cost",
        "51,Completed,2026-03-01 10:00,DE,AT,Flat rate,MUG,Mug,3,9.5",
        "52,Failed,2026-03-02 10:00,DE,DE,Flat rate,MUG,Mug,1,9.5",
      ],
    ]);
    expect(unitsOf(result)).toEqual({ "MUG AT": 3 });
  });

  it("as a workbook with date cells, taking the margin from the profit", async () => {
    const rows = [
      ["Order Date", "Product ID", "Quantity", "Sales", "Profit"],
      [{ value: 46082.5, style: 1 }, "A", 4, 100, -10],
    ];
    expect(await fit([workbook({ Orders: rows })])).toMatchObject({
      from: "2026-03-01",
      items: [{ regularMargin: -2.5, holdingCost: 0.025 }],
    });
  });

  it("with other names, once flags give them", async () => {
    const file = ["Wann;Was;Wieviel", "13.03.2026;A;2"];
    await expect(fit([file])).rejects.toThrow("Pass --sku-column NAME");
    expect(unitsOf(await fit([file], { columns: { date: "Wann", sku: "was", quantity: "Wieviel" } }))).toEqual({
      A: 2,
    });
  });
});

it("nets cancellations, and counts every line that it leaves out", async () => {
  const result = await fit(
    [
      [
        "InvoiceNo,StockCode,Quantity,InvoiceDate,UnitPrice,CustomerID,Country",
        "1,BIG,80000,2026-03-01 09:00,2,c1,UK",
        "C2,BIG,-80000,2026-03-01 09:12,2,c1,UK",
        "3,PART,10,2026-03-01 10:00,2,c1,UK",
        "4,PART,5,2026-03-02 10:00,2,c2,UK",
        "C5,PART,-4,2026-03-03 10:00,2,c1,UK",
        "C6,PART,-1,2026-03-03 10:00,2,c9,UK",
        "7,PART,-3,2026-03-03 10:00,0,,UK",
        "8,POST,1,2026-03-03 10:00,18,c1,UK",
        "9,PART,some,2026-03-03 10:00,2,c1,UK",
        "10,PART,1,soon,2,c1,UK",
      ],
    ],
    { allowUnreadable: true },
  );
  expect(unitsOf(result)).toEqual({ "BIG UK": 0, "PART UK": 11 });
  expect(reasonsOf(result)).toEqual({
    "cancellation, netted against its order": 2,
    "order cancelled in full": 1,
    "cancellation with no order in these files": 1,
    "stock adjustment, not a cancellation": 1,
    "fee code, not a product": 1,
    "no readable quantity": 1,
    "no readable date": 1,
  });
  expect(result.counts).toMatchObject({ lines: 10, used: 2, leftOut: 8 });
});

it("warns of a stray date, until the period leaves it out", async () => {
  const history = await readOrders([fileOf([...TEN_DAYS, "5,2062-03-01 09:00,A,1,10,North,Standard,Tea"], 0)]);
  expect(fitCatalog(history).warnings.join()).toMatch("between 2026-03-10 and 2062-03-01");
  expect(fitCatalog(during(history, { until: "2026-03-11" })).warnings.join()).not.toMatch("between");
});

it("is not misled by a percentage, a draft, a negated ship mode or a blank price", async () => {
  const result = await fit([
    [
      "Date,SKU,Qty Ordered,Price,Profit (%),Status,Ship Mode",
      "2026-03-01,A,10,100,25,Completed,Not same day",
      "2026-03-02,A,100,100,25,Draft,Same day",
      "2026-03-03,B,2,,25,Completed,Same day",
    ],
  ]);
  expect(result).toMatchObject({
    premiumModes: ["Same day"],
    items: [{ units: 10, premiumUnits: 0, regularMargin: 30 }, { regularMargin: 5 }],
  });
  expect(result.warnings).toContainEqual(expect.stringContaining('1 row with no price, such as "B"'));
});

it("names what is wrong with a path given in place of a file", async () => {
  await expect(readOrders(["orders.csv"])).rejects.toThrow("files[0].content is missing");
});

it("merges spellings of a code or a region under the commonest, unless told not to", async () => {
  const file = [
    "date,sku,region",
    ...["a1,ZÜRICH", "a1,Zürich", "A1,Zürich", "a1,Zu\u0308rich."].map((key) => `2026-03-01,${key}`),
  ];
  expect(unitsOf(await fit([file]))).toEqual({ "a1 Zürich": 4 });
  expect((await fit([file], { keepCase: true })).counts.items).toBe(4);
});

describe("day and month order", () => {
  const file = (...dates) => ["date,sku", ...dates.map((date) => `${date},A`)];

  it("is decided by the whole column, or by the other files", async () => {
    expect((await fit([file("01/02/2026", "13/02/2026")])).from).toBe("2026-02-01");
    expect((await fit([file("01/02/2026"), file("02/13/2026")])).from).toBe("2026-01-02");
  });

  it("is asked for where the dates do not show it, or disagree", async () => {
    await expect(fit([file("01/02/2026")])).rejects.toThrow(/row 2 has "01\/02\/2026".*--date-order/);
    await expect(fit([file("13/02/2026", "02/13/2026")])).rejects.toThrow(
      /with the day first, but .* with the month first/,
    );
    expect((await fit([file("01/02/2026")], { dateOrder: "dmy" })).from).toBe("2026-02-01");
  });
});

it.each([
  ["2026-03-05T14:30:00.000Z", "2026-03-05T14:30Z"],
  ["Thursday, March 5th, 2026 2:30 PM", "2026-03-05T14:30Z"],
  ["5-Mar-26 12:15 am", "2026-03-05T00:15Z"],
  ["20260305", "2026-03-05T00:00Z"],
  ["46086.5", "2026-03-05T12:00Z"],
  ["1772712000", "2026-03-05T12:00Z"],
])("reads the date %s", (cell, iso) => {
  expect(readDate(cell).dayFirst).toBeCloseTo(Date.parse(iso) / 86_400_000, 8);
});

it("reads no date from 30 February", () => {
  expect(readDate("2026-02-30").dayFirst).toBeNaN();
});
