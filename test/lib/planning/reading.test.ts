import { describe, expect, it } from "vitest";
import { PlanningCases } from "../../../lib/planning/cases.ts";
import { readingOf } from "../../../lib/planning/reading.ts";
import { daily, historyOf, line, START } from "../demand/shops.ts";

const busy = (from, until, more) => daily("A", from, until, { count: 20, ...more });

async function readingFor(lines, settings = {}) {
  const history = await historyOf(lines);
  const cases = new PlanningCases(history, settings);
  return { cases, ...readingOf(history, cases, { lockerCapacity: 50, ...settings }) };
}
const saying = (...parts) => parts.map((part) => expect.stringContaining(part));

it("gives the period, the counts, the weeks and the closures of an ordinary history, and no warning", async () => {
  const reading = await readingFor([...busy(0, 60), ...busy(70, 143)]);
  expect(reading).toMatchObject({
    from: "2025-01-06",
    to: "2025-05-28",
    firstDay: "2025-05-29",
    counts: { lines: 2660, used: 2660, leftOut: 0, orders: 2660 },
    closures: [{ from: "2025-03-07", to: "2025-03-16" }],
  });
  expect(reading.weeks[0]).toEqual({ from: "2025-01-09", orders: 140 });
  expect(reading.weeks.map(({ orders }) => orders).slice(7, 11)).toEqual([140, 20, 60, 140]);
  expect([reading.weeks.length, (await readingFor(busy(0, 143))).warnings]).toEqual([20, []]);
});

it.each([
  [41, [], ["covers only 41 days"]],
  [42, [28], ["only 1 period"]],
  [69, [41, 55], ["only 2 periods"]],
  [139, [55, 69, 83, 97, 111, 125], []],
  [140, [56, 84, 112], []],
])("tests %i days on periods from days %j", async (days, folds, notes) => {
  const { cases, warnings } = await readingFor(busy(0, days));
  expect([cases.folds.map((day) => day - START), warnings]).toEqual([folds, saying(...notes)]);
});

it.each([
  ["first", busy(0.5, 100), 100, "The first day, 2025-01-06, is incomplete"],
  ["last", busy(0, 99.5), 99, "The last day, 2025-04-15, is incomplete"],
])("leaves out a %s day that is cut short", async (_, lines, wholeEnd, note) => {
  const { cases, warnings } = await readingFor(lines);
  expect([cases.wholeEnd - START, warnings]).toEqual([wholeEnd, saying(note)]);
});

describe("the settings", () => {
  const lines = [
    ...busy(0, 100, { region: "North", mode: "Standard" }),
    line(50.5, "A", 1, { region: "North", mode: "Same Day" }),
  ];
  const out = (sku, from, more) => ({ stockOuts: [{ sku, from, ...more }] });

  it.each([
    [
      {
        items: [
          { sku: "a", region: "north", packSize: 2, maxStock: 2 },
          { sku: "A", packSize: 2, maxStock: 0 },
        ],
      },
      [],
    ],
    [{ items: [{ sku: "Z" }] }, ['The item rules name "Z"']],
    [{ items: [{ sku: "Z", minStock: 1 }] }, ['No order has "Z". As a new item']],
    [{ items: [{ sku: "A", packSize: 3, maxStock: 2 }] }, ['A pack of "A" is larger']],
    [{ items: [{ sku: "A", region: "East" }], regions: [{ region: "West" }] }, ['No order is from "East" and "West"']],
    [{ premiumShare: 0.1 }, ["overrides the ship mode"]],
    [{ premiumShare: 0.1, learnShare: true }, []],
    [out("Z", "2025-02-01"), ['The stock-outs name "Z"']],
    [out("A", "2025-02-01", { region: "East" }), ['No order is from "East", so the stock-outs']],
    [out("A", "2025-04-15", { region: "north" }), ['Still out of stock, and planned as if back: "A"']],
    [out("A", "2025-04-15", { until: "2025-04-20" }), []],
  ])("%j get the notes %j", async (settings, notes) =>
    expect((await readingFor(lines, settings)).warnings).toEqual(saying(...notes)),
  );

  it("are refused with a minimum basket, where there are no prices", async () => {
    const settings = { wholeOrders: true, regions: [{ region: "North", minBasket: 5 }] };
    await expect(readingFor(busy(0, 9, { price: null }), settings)).rejects.toThrow("the orders have no prices");
  });
});

describe("a backtest's period", () => {
  const laterIn = async (lines, gaps) =>
    [...new PlanningCases(await historyOf(lines), gaps).inOrder(false)].flatMap(({ later }) => later ?? []);
  const summary = ({ start, end, lines }) => [start - START, end - START, lines.time.length];

  it("is passed over if the shop was shut for more than half of it", async () => {
    const periods = await laterIn([...busy(0, 60), ...busy(75, 90), ...busy(103, 140)]);
    expect(periods.map(summary)).toEqual([
      [84, 112, 300],
      [112, 140, 560],
    ]);
  });

  it("loses the days that a stock-out distorted", async () => {
    const lines = [...busy(0, 120), ...busy(125, 140), ...daily("B", 0, 140, { count: 20 })];
    const periods = await laterIn(lines, { stockOuts: [{ sku: "A", from: "2025-05-06", until: "2025-05-11" }] });
    expect(periods.map(summary).slice(1)).toEqual([
      [84, 112, 28 * 40],
      [112, 140, 23 * 40],
    ]);
    expect(periods[2].closures).toEqual([{ first: START + 120, days: 5 }]);
  });
});

it("drops an item that has been out for four weeks, unless the present knows of its return", async () => {
  const history = await historyOf([...busy(0, 30), ...daily("B", 0, 100)]);
  const droppedOn = (until) => {
    const cases = new PlanningCases(history, { stockOuts: [{ sku: "A", from: "2025-02-05", until }] });
    return [57, 58, 100].map((day) => cases.droppedAt(START + day).size);
  };
  expect([droppedOn(undefined), droppedOn("2025-05-01")]).toEqual([
    [0, 1, 1],
    [0, 1, 0],
  ]);
});

it("names the region whose calendar is late, where there are several", async () => {
  const faultOf = (...regions) =>
    readingFor(
      regions.flatMap((region) => daily("A", 0, 9, { region })),
      { interval: 9 },
    ).catch(({ message }) => message);
  expect([await faultOf("East"), await faultOf("East", "West")]).toEqual([
    expect.stringMatching(/^The gap of 9 days/),
    expect.stringContaining("East"),
  ]);
});
