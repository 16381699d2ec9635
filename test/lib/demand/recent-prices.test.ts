import { describe, expect, it } from "vitest";
import { RecentPrices } from "../../../lib/demand/recent-prices.ts";
import { Sales } from "../../../lib/demand/sales.ts";
import { Worth } from "../../../lib/demand/worth.ts";
import { readOrders } from "../../../lib/index.ts";
import { columnsOf } from "../../../lib/orders/history.ts";
import { columnsFor, daily, line, range, START } from "./shops.ts";

/** By sku, and by "sku region", on the last of the days. */
async function pricesOf(lines, ...days) {
  const columns = await columnsFor(lines.flat());
  const prices = new RecentPrices(columns, (at) => columns.price[at]);
  const { ofSku, ofItem } = days.map((day) => prices.at(START + day)).at(-1);
  const itemName = (item) => `${columns.skus[columns.skuOf[item]]} ${columns.regions[columns.regionOf[item]]}`;
  return Object.fromEntries([
    ...columns.skus.map((sku, at) => [sku, ofSku[at]]),
    ...Array.from(ofItem, (price, item) => [itemName(item), price]),
  ]);
}
const at = (time, sku, price, quantity = 1) => line(time + 0.5, sku, quantity, { price });

it("lets one line set a price, where prices are fixed", async () =>
  expect((await pricesOf([daily("A", 0, 20), daily("B", 0, 60), at(59, "A", 12)], 60)).A).toBeNear(12));

it.each([[[200]], [[60, 150, 200]]])("halves an old line's weight in 120 days, when asked on days %j", async (days) => {
  const prices = await pricesOf([at(3, "A", 10, 4), at(123, "A", 20), daily("B", 0, 200)], ...days);
  expect(prices.A).toBeNear((2 * 10 + 20) / 3);
});

it("halves a recent line's weight in 14 days, and sees nothing from the day itself", async () => {
  const lines = [daily("B", 0, 61), at(45, "new", 10, 4), at(59, "new", 25), at(60, "new", 900)];
  expect((await pricesOf(lines, 60)).new).toBeNear((2 * 10 + 25) / 3);
});

it("moves a silent item with the shop, and not with a few items on offer", async () => {
  const shop = [..."ABCD"].flatMap((sku) => [daily(sku, 0, 32), daily(sku, 32, 60, { price: 10.5 })]);
  const offer = [daily("offer", 0, 32), daily("offer", 32, 60, { price: 5 })];
  expect((await pricesOf([...shop, ...offer, at(1, "silent", 40)], 60)).silent).toBeNear(42);
});

describe("a step in the shop's prices", () => {
  const after = (days, price) => [daily("A", 0, 60 - days), daily("A", 60 - days, 60, { price }), at(1, "silent", 40)];

  it.each([
    ["is followed after four days", 4, 15, 60],
    ["is followed down", 4, 5, 20],
    ["is not seen after two", 2, 15, 40],
    ["is not one of under a tenth", 5, 10.9, 40],
  ])("%s", async (_, days, price, silent) => expect((await pricesOf(after(days, price), 60)).silent).toBeNear(silent));

  it("moves an item that first sold just before it", async () =>
    expect((await pricesOf([...after(6, 15), at(40, "brief", 8)], 60)).brief).toBeNear(12));

  // Two fortnights differ by d, and their days lie ε above and below in turn. Student's t is then d / (ε · √(2 / 13)).
  it.each([
    [6.1, true],
    [5.9, false],
  ])("at %d standard errors is taken as real: %s", async (t, isReal) => {
    const ε = Math.log(1.2) / t / Math.sqrt(2 / 13);
    const noisy = range(28, (day) => at(32 + day, "A", (day < 14 ? 10 : 12) * Math.exp(day % 2 ? -ε : ε)));
    const { silent } = await pricesOf([daily("A", 0, 32), noisy, at(1, "silent", 40)], 60);
    expect(silent / 40).toBeNear(isReal ? 1.2 * Math.cosh(ε) : (Math.exp(ε) + 1.2 * Math.exp(-ε)) / 2);
  });
});

it("weighs a noisy change of price by its credibility", async () => {
  // A has risen by 0.3 in the logarithm and B has fallen by as much. Each has two lines, 0.1 to either side.
  const recent = [0.1, -0.1].flatMap((by) => [
    at(59, "A", 10 * Math.exp(by + 0.3)),
    at(59, "B", 10 * Math.exp(by - 0.3)),
  ]);
  const prices = await pricesOf([at(1, "A", 10), at(1, "B", 10), recent], 60);
  const [index, noise] = [Math.cosh(0.2), 0.02 / 2];
  const between = 0.3 ** 2 + Math.log(index) ** 2 - noise;
  const z = between / (between + noise);
  expect(prices.A).toBeNear((1 - z) * 10 * index + z * 10 * Math.exp(0.3) * Math.cosh(0.1));
  expect(prices.B).toBeNear((1 - z) * 10 * index + z * 10 * Math.exp(-0.3) * Math.cosh(0.1));
});

it("keeps a region's distance from the sku's price, until it has lines of its own", async () => {
  const sold = (day, region, price) => line(day + 0.5, "A", 1, { region, price });
  const prices = await pricesOf([sold(1, "North", 8), sold(1, "South", 12), sold(59, "North", 15)], 60);
  expect([prices.A, prices["A North"], prices["A South"]]).toEqual([15, 15, 18].map((one) => expect.closeTo(one, 9)));
});

describe("a unit's profit", () => {
  async function worthOf(rows) {
    const content = Buffer.from(`date,sku,region,quantity,price,profit\n${rows.join("\n")}`);
    const sales = new Sales(columnsOf(await readOrders([{ name: "", content }])));
    sales.moveTo(START + 80, []);
    return new Worth(sales).at(START + 80);
  }

  it("keeps its cost through a change of price", async () => {
    const worth = await worthOf(["2025-01-06,A,North,1,10,4", "2025-03-20,A,North,1,15,"]);
    expect(worth.profit(0, 0)).toBeNear(15 - 6);
  });

  it("with no prices is the region's mean, with one line's worth of the sku's", async () => {
    const worth = await worthOf(["2025-01-06,A,North,1,,1", "2025-01-06,A,South,3,,15"]);
    // A line has 2 units on average, and a unit earns 4.
    expect([worth.profit(0, 0), worth.profit(0, -1)]).toEqual([expect.closeTo((1 + 2 * 4) / 3, 9), 4]);
  });
});
