import { describe, expect, it } from "vitest";
import { MissedSales } from "../../../lib/demand/stock-outs.ts";
import { columnsFor, daily, range, START } from "./shops.ts";

const busy = (sku, from, until, more) => daily(sku, from, until, { count: 10, ...more });

/** Each outage is [sku, first day, first day back]. */
async function missedIn(lines, ...outages) {
  const columns = await columnsFor(lines.flat());
  const itemOf = (sku) => columns.skuOf.indexOf(columns.skus.indexOf(sku));
  const sales = new MissedSales(
    columns,
    outages.map(([sku, first, end]) => ({ item: itemOf(sku), first: START + first, end: START + end })),
  );
  const daysOf = (sku) =>
    sales.missed.flatMap(({ after, item }) => (item === itemOf(sku) ? Math.floor(columns.time[after]) - START : []));
  return { sales, columns, itemOf, daysOf };
}

describe("an item with half of the lines, out on days 30 to 34", async () => {
  const lines = [busy("A", 0, 20, { quantity: 7 }), busy("A", 20, 30, { quantity: 3 }), busy("A", 35, 50)];
  const { sales, columns, itemOf, daysOf } = await missedIn([...lines, busy("B", 0, 50)], ["A", 30, 35]);

  it("gets as many lines back as the rest sold, at their times, in its latest sizes and with no price", () => {
    expect(daysOf("A")).toEqual(range(50, (at) => 30 + Math.floor(at / 10)));
    const { time, item, quantity, price } = sales.columns;
    const [put, real] = [true, false].map((is) => range(time.length).filter((at) => Number.isNaN(price[at]) === is));
    expect(real.map((at) => [time[at], item[at]])).toEqual(
      Array.from(columns.time, (one, at) => [one, columns.item[at]]),
    );
    expect(put.map((at) => [time[at], item[at], quantity[at]])).toEqual(
      range(50, (at) => [expect.closeTo(START + 30.05 + at / 10, 4), itemOf("A"), 3]),
    );
  });

  it("distorts those days, as far as they have passed", () => {
    expect(sales.distortedBefore(START + 50)).toEqual([{ first: START + 30, days: 5 }]);
    expect(sales.distortedBefore(START + 32)).toEqual([{ first: START + 30, days: 2 }]);
  });

  it("is known to be out from the day after its first", () =>
    expect([30, 31, 34, 35].map((day) => sales.outOn(START + day).length)).toEqual([0, 1, 1, 0]));
});

it.each([
  [18, true],
  [20, false],
])("one line missed beside %i that sold distorts the day: %s", async (count, isDistorted) => {
  const { sales } = await missedIn([daily("A", 0, 30), daily("B", 0, 40, { count })], ["A", 30, 32]);
  expect(sales.distortedBefore(START + 40).length > 0).toBe(isDistorted);
});

it("takes what did sell off what was missed", async () => {
  const lines = [busy("A", 0, 30), daily("A", 30, 32, { count: 4 }), busy("B", 0, 40)];
  expect((await missedIn(lines, ["A", 30, 32])).daysOf("A")).toEqual(range(12, (at) => (at < 6 ? 30 : 31)));
});

it("shares the missed lines between two items that are out together", async () => {
  const lines = [busy("A", 0, 30), busy("B", 0, 30, { count: 20 }), busy("C", 0, 40)];
  const { daysOf } = await missedIn(lines, ["A", 30, 33], ["B", 30, 33]);
  expect([daysOf("A").length, daysOf("B").length]).toEqual([30, 60]);
});

it("ends an open outage at the next sale, and fills each of two", async () => {
  const lines = [busy("A", 0, 30), busy("A", 32, 40), busy("A", 41, 50), busy("B", 0, 50)];
  const { daysOf, sales } = await missedIn(lines, ["A", 40, 41], ["A", 30, Infinity]);
  expect([[...new Set(daysOf("A"))], daysOf("A").length, sales.outOn(START + 33)]).toEqual([[30, 31, 40], 30, []]);
});

it("puts nothing back after 91 days, and takes a long outage as the usual state", async () => {
  const { daysOf, sales } = await missedIn([busy("A", 0, 30), busy("B", 0, 130)], ["A", 30, Infinity]);
  expect([daysOf("A").length, daysOf("A").at(-1), sales.distortedBefore(START + 130)]).toEqual([910, 120, []]);
});

it("rests a new item's share on two weeks of trade", async () => {
  // Its one day's 10 lines are set against 14 days of 20.
  const { daysOf } = await missedIn([busy("A", 0, 1), busy("B", 0, 1), busy("B", 1, 2, { count: 280 })], ["A", 1, 2]);
  expect(daysOf("A")).toHaveLength(Math.floor((280 * (1 / 28)) / (1 - 1 / 28)));
});

it("halves the weight of an item's earlier share in 30 days", async () => {
  // It had 18 of 20 lines for a long time, and then 2 of 20 for 30 days.
  const early = [busy("A", 0, 300, { count: 18 }), busy("B", 0, 300, { count: 2 })];
  const late = [busy("A", 300, 330, { count: 2 }), busy("B", 300, 340, { count: 18 })];
  expect((await missedIn([...early, ...late], ["A", 330, 340])).daysOf("A").length).toBeNear(180, 0.01);
});
