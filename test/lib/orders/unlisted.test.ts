/** Exports from platforms that have no declaration. */
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { fitCatalog, readOrders } from "../../../lib/index.ts";

const bytesOf = (lines) => Buffer.from(lines.join("\n"));
const fit = async (lines, options) =>
  fitCatalog(await readOrders([{ name: "", content: Array.isArray(lines) ? bytesOf(lines) : lines }], options));
const unitsOf = ({ items }) => Object.fromEntries(items.map(({ sku, units }) => [sku, units]));

describe("a line is no sale by", () => {
  const file = (header, sold, unsold) => [
    `date,sku,qty,${header}`,
    `2026-03-01,A,3,${sold}`,
    `2026-03-02,A,7,${unsold}`,
  ];

  it.each([
    ["Payment Status,Fulfillment Status", "Paid,Fulfilled", "Paid,Cancelled"],
    ["Invoice Status", "Paid", "Void"],
    ["stateMachineState", "completed", "cancelled"],
    ["Paket Durumu", "Teslim edildi", "İptal edildi"],
    ["Estado", "Entregado", "Cancelada por el comprador"],
    ["is_cancelled", "FALSE", "TRUE"],
    ["Storniert", "Nein", "Ja"],
    ["Cancelled,Returned", "no,", "no,Yes"],
    ["Sku Quantity of return", "0", "7"],
  ])("%s", async (...columns) => expect(unitsOf(await fit(file(...columns)))).toEqual({ A: 3 }));

  it.each([
    ["Return Status", "", "Rejected", {}],
    ["Product State", "Active", "Draft", {}],
    ["Status,Invoice Status", "Paid,Paid", "Paid,Void", { columns: { status: "Status" } }],
  ])("but not by %s", async (header, sold, other, options) =>
    expect(unitsOf(await fit(file(header, sold, other), options))).toEqual({ A: 10 }),
  );

  it("a second status on its order's first row", async () => {
    const rows = ["1,2026-03-01,A,3,sent", "2,2026-03-02,A,7,cancelled", "2,,A,5,"];
    expect(unitsOf(await fit(["order,date,sku,qty,Delivery State", ...rows]))).toEqual({ A: 3 });
  });

  it("the name of its part of the file", async () => {
    const part = (row) => bytesOf(["order,date,sku,qty", row]);
    const zip = zipSync({ "Orders.csv": part("1,2026-03-01,A,5"), "Returns.csv": part("1,2026-03-04,A,2") });
    expect(unitsOf(await fit(zip))).toEqual({ A: 3 });
  });
});

it("does not take an order's reference for the sku", async () => {
  const rows = [1, 2, 3, 4].flatMap((order) => ["A", "B"].map((item) => `${order},PO${order},2026-03-01,${item},1`));
  expect(unitsOf(await fit(["Invoice,Reference,Date,Item,Qty", ...rows]))).toEqual({ A: 4, B: 4 });
});

describe("prices", () => {
  const marginOf = async (header, ...cells) =>
    (await fit([`date,sku,qty,${header}`, ...cells.map((one) => `2026-03-01,A,2,${one}`)])).items[0].regularMargin;

  it.each([
    ["Unit Price,Discount %,Line Total", "20,50,20"],
    ["Item Cost,Sales", "4,20"],
    ["Unit Price Excl. VAT", "10"],
    ["Unit Price,Line Total", "10,24"],
  ])("are 10 under %s", async (header, cells) => expect(await marginOf(header, cells)).toBeCloseTo(3));

  it.each([
    ["Unit Price,Currency", ["10,USD", "1500,JPY"], "--exchange-rate JPY=N"],
    ["Unit Price,Discount", ["10,2"], '"Discount" is not taken off'],
    ["Listeleme Fiyatı", ["10"], "No price is recognised"],
  ])("draw a warning under %s", async (header, cells, text) => {
    const { warnings } = await fit([`date,sku,qty,${header}`, ...cells.map((one) => `2026-03-01,A,2,${one}`)]);
    expect(warnings.join()).toContain(text);
  });
});

describe("dates", () => {
  it("are found by their cells, and the order's is told from the shipment's", async () => {
    const { from, warnings } = await fit(["shipped_on,erfasst,sku,qty", "2026-03-09,1 de marzo de 2026 09:15 hs.,A,1"]);
    expect([from, warnings[0]]).toEqual(["2026-03-01", expect.stringContaining('"erfasst" is read as')]);
    await expect(fit(["first,second,sku,qty", "2026-03-09,2026-03-01,A,1"])).rejects.toThrow(
      "not clear which column is the date",
    );
  });

  it("with a two-digit year first are refused until that is said", async () => {
    const file = (dateOf) => ["date,sku,qty", ...[13, 14, 15, 20, 28].map((day) => `${dateOf(day)},A,1`)];
    const yearFirst = file((day) => `24-03-${day} 10:30`);
    await expect(fit(yearFirst)).rejects.toThrow("--date-order ymd");
    const march = { from: "2024-03-13", to: "2024-03-28" };
    expect(await fit(yearFirst, { dateOrder: "ymd" })).toMatchObject(march);
    expect(await fit(file((day) => `${day}-03-24`))).toMatchObject(march);
  });
});

it("refuses a stock ledger, whose sales are negative", () =>
  expect(fit(["date,sku,qty", ...Array(12).fill("2026-03-01,A,-2"), "2026-03-02,A,1"])).rejects.toThrow(
    "stock ledger",
  ));
