import { describe, expect, it } from "vitest";
import { during, planOrders, readOrders, runJob } from "../../../lib/index.ts";
import { BASELINES } from "../../../lib/planning/planners.ts";
import { describePlan } from "../../../lib/report/describe-plan.ts";
import { csvOf, linesOf } from "../../support/plain-shop.ts";

const ITEMS = Array.from({ length: 30 }, (_, at) => ({
  sku: `S${at}`,
  rate: 8 / (at + 1),
  price: 5 + ((at * 7) % 30),
  sizes: at % 3 ? [1] : [1, 2, 6],
}));
const LINES = linesOf(ITEMS, 224);
const SETTINGS = { lockerCapacity: 40, interval: 2, promisedTime: 2 };
const planOf = (lines, settings) => planOrders(csvOf(lines), { ...SETTINGS, ...settings });
const regionOf = async (lines, settings) => (await planOf(lines, settings)).regions[0];
const targetsOf = ({ stock }) => Object.fromEntries(stock.map(({ sku, stockTarget }) => [sku, stockTarget]));
const gainOf = ({ forecast }) => forecast.lockerGain.mean;
const PLAN = await planOf(LINES);
const [BASE] = PLAN.regions;

describe("the backtest", () => {
  it("lets no later order change an earlier period, for any planner", async () => {
    const burst = linesOf([{ sku: "A-new", rate: 30, price: 90 }], 27, { seed: 5 }).map((line) => ({
      ...line,
      time: line.time + 196.5,
    }));
    const changed = [
      ...LINES.map((line) => (line.time < 196 ? line : { ...line, price: 3 * line.price, quantity: 5 })),
      ...burst,
    ].sort((a, b) => a.time - b.time);
    const settings = { interval: undefined, promisedTime: 4, transitTime: 0.5 };
    const [before, after] = [
      (await regionOf(LINES, settings)).backtest.folds,
      (await regionOf(changed, settings)).backtest.folds,
    ];
    expect(before).toHaveLength(6);
    expect(after.slice(0, 5)).toEqual(before.slice(0, 5));
    const planned = ({ calendar, forecast, stockedItems, stockedUnits }) => ({
      calendar,
      forecast,
      stockedItems,
      stockedUnits,
    });
    expect(planned(after[5])).toEqual(planned(before[5]));
    expect(after[5].lockerGain).not.toBe(before[5].lockerGain);
  });

  it("ranks every planner below hindsight, and this method above best sellers", () => {
    const shares = Object.fromEntries(
      BASE.backtest.planners.map(({ name, shareOfHindsight }) => [name, shareOfHindsight]),
    );
    expect(Object.keys(shares)).toEqual(["shipfold", ...Object.keys(BASELINES), "hindsight"]);
    for (const name of ["shipfold", ...Object.keys(BASELINES)])
      expect([shares[name] > 0.5, shares[name] < 1], name).toEqual([true, true]);
    expect(shares.shipfold).toBeGreaterThan(Math.max(0.9, shares["best sellers"]));
  });

  it("gives way to a wider range, with the reason, in a short history", async () => {
    const plan = await planOf(LINES.filter(({ time }) => time < 20));
    const width = ({ forecast: { lockerGain } }) => (lockerGain.high - lockerGain.low) / lockerGain.mean;
    expect(plan.regions[0].backtest).toEqual({ folds: [], planners: [] });
    expect(width(plan.regions[0])).toBeGreaterThan(2 * width(BASE));
    expect(plan.warnings[0]).toMatch("only 20 days, too short to test");
    expect(gainOf(plan.regions[0])).toBeNear(gainOf(BASE), 0.15);
  });
});

describe("the forecast is not skewed by", () => {
  it.each([
    ["a closure of three weeks", LINES.filter(({ time }) => time < 190 || time >= 211)],
    ["a part day at either end", LINES.filter(({ time }) => time > 0.8 && time < 223.15)],
    ["an item with no price", LINES.map((line) => (line.sku === "S20" ? { ...line, price: undefined } : line))],
    ["dates without times", LINES.map((line) => ({ ...line, time: Math.floor(line.time) }))],
  ])("%s", async (_, lines) => {
    expect(gainOf(await regionOf(lines))).toBeNear(gainOf(BASE), 0.04);
  });

  it("the scale of the prices, where one is missing", async () => {
    const cheap = LINES.map((line) => ({ ...line, price: line.sku === "S29" ? undefined : line.price / 100 }));
    const plan = await planOf(cheap, { premiumFee: 0.01, lockerCapacity: 10 });
    expect(targetsOf(plan.regions[0])).not.toHaveProperty("S29");
    expect(plan.warnings).toContainEqual(expect.stringContaining('1 item with no price, such as "S29"'));
  });
});

describe("demand", () => {
  it("follows what sells now, and not what sold long ago", async () => {
    const swapped = LINES.map((line) => (line.sku === "S0" && line.time > 180 ? { ...line, sku: "rising" } : line));
    const targets = targetsOf(await regionOf(swapped));
    expect(targets.rising).toBeGreaterThan(3 * (targets.S0 ?? 0.5));
  });

  it("borrows from other regions where tastes agree, and not where they differ", async () => {
    const north = LINES.map((line) => ({ ...line, region: "North" }));
    const south = (rename) =>
      linesOf(
        ITEMS.map((item) => ({ ...item, rate: item.rate / 60 })),
        224,
        { seed: 2 },
      ).map((line) => ({ ...line, sku: rename(line.sku), region: "South" }));
    const southOf = async (lines) =>
      (
        await planOf(
          [...north, ...lines].sort((a, b) => a.time - b.time),
          { holdingRate: 0.00001 },
        )
      ).regions[1];
    const alike = await southOf(south(String).filter(({ sku }) => sku !== "S4"));
    expect(alike.stock.find(({ sku }) => sku === "S4")).toMatchObject({
      recentLines: 0,
      sameDayUnits: expect.toSatisfy((units) => units > 0.001),
    });
    const apart = await southOf(south((sku) => `own ${sku}`));
    expect(apart.stock.slice(0, 10).filter(({ sku }) => !sku.startsWith("own"))).toEqual([]);
  });

  it("expects last year's season again", async () => {
    const years = linesOf(ITEMS.slice(0, 6), 3 * 364 + 300).filter(({ time }, at) => time % 364 >= 300 || at % 3 === 0);
    const { forecast } = await regionOf(years, { lockerCapacity: 500 });
    const peak = 0.2 * ITEMS.slice(0, 6).reduce((sum, { rate, sizes }) => sum + rate * (sizes.length > 1 ? 3 : 1), 0);
    expect(forecast.sameDayUnits).toBeNear(peak, 0.15);
  });
});

describe("rules", () => {
  it("are kept, cost what the free plan gains more, and can put in a new item", async () => {
    const [first, second, third] = BASE.stock.map(({ sku }) => sku);
    const items = [
      { sku: first, maxStock: 0 },
      { sku: second, maxStock: 1 },
      { sku: third.toLowerCase(), size: 2.5, name: "Big" },
      { sku: "new", minStock: 3, packSize: 4 },
      { sku: "typo", size: 2 },
    ];
    const plan = await planOf(LINES, { items });
    const [region] = plan.regions;
    expect(targetsOf(region)).toMatchObject({ [second]: 1, new: 4 });
    expect(targetsOf(region)).not.toHaveProperty(first);
    expect(region.lockerUsed).toBeAtMost(40);
    expect(plan.warnings.join()).toMatch(/"typo", which no order has.*No order has "new"/);
    const free = await regionOf(LINES, { items: [items[2]] });
    const unscaled = ({ stock, forecast }) => stock.reduce((sum, row) => sum + row.gain / forecast.scale, 0);
    expect(region.rulesCost).toBeNear(unscaled(free) - unscaled(region), 0.06);
  });

  it.each([
    [
      {
        items: [
          { sku: "S1", minStock: 30 },
          { sku: "S2", minStock: 6, size: 2 },
        ],
      },
      'space of 42, and the locker has 40: "S1" takes 30 and "S2" takes 12',
    ],
    [{ items: [{ sku: "S1", minStock: 2, packSize: 6, maxStock: 4 }] }, '"S1" has minStock 2 in packs of 6'],
    [{ items: [{ sku: "S1" }, { sku: "S1" }] }, 'lists "S1" twice'],
    [
      { interval: undefined, departures: "mon,thu", promisedTime: 4, transitTime: 0.5 },
      "4 days from Thursday to Monday, with 0.5 days in transit, breaks",
    ],
    [{ interval: undefined, departureDays: "mon-fri" }, "3 days from Friday to Monday"],
    [{ interval: 1.5 }, "whole number"],
    [{ departures: ["mon"] }, "each sets the calendar"],
    [{ interval: undefined, departures: "mon,thr" }, '"thr" is no weekday'],
    [{ lockerCapacity: undefined }, "lockerCapacity is missing"],
  ])("%j is refused by name", (settings, message) =>
    expect(planOf(LINES.slice(0, 300), settings)).rejects.toThrow(message),
  );

  it("give each region its own lane", async () => {
    const lines = LINES.map((line, at) => ({ ...line, region: at % 2 ? "North" : "South" }));
    const regions = [
      { region: "south", lockerCapacity: 7, departures: "tue,fri", transitTime: 1, promisedTime: 5, shipmentCost: 14 },
    ];
    const [north, south] = (await planOf(lines, { regions, items: [{ sku: "S0", region: "North", maxStock: 0 }] }))
      .regions;
    expect(north).toMatchObject({
      lockerUsed: 40,
      calendar: { interval: 2, departures: null },
      forecast: { truckCost: 50 },
    });
    expect(south).toMatchObject({
      lockerUsed: 7,
      calendar: { interval: null, departures: ["tue", "fri"] },
      forecast: { truckCost: 4 },
      rulesCost: null,
    });
  });
});

describe("re-planning", () => {
  const current = {
    regions: [
      {
        region: "",
        stock: [
          { sku: "S29", stockTarget: 10 },
          { sku: "S0", stockTarget: 30 },
        ],
      },
    ],
  };

  it("changes all that helps when moves are free, and nothing when they are dear", async () => {
    const free = await regionOf(LINES, { current });
    expect(targetsOf(free)).toEqual(targetsOf(BASE));
    const units = (rows) => rows.reduce((sum, { from, to }) => sum + to - from, 0);
    expect(units(free.changes.in)).toBe(-units(free.changes.out));
    const dear = await regionOf(LINES, { current, moveCost: 1000 });
    expect([targetsOf(dear), dear.changes]).toEqual([
      { S29: 10, S0: 30 },
      { in: [], out: [], gain: 0, moveCost: 0 },
    ]);
  });

  it("makes only moves that pay within the forecast's days", async () => {
    const { changes } = await regionOf(LINES, { current, moveCost: 12 });
    expect(changes.moveCost).toBeGreaterThan(0);
    expect(changes.moveCost).toBeAtMost(28 * changes.gain);
    expect(changes.in.length).toBeLessThan(BASE.stock.length - 2);
  });
});

describe("the result", () => {
  it("has the same bytes from a history, from a file and in any number of shards", async () => {
    const file = csvOf(LINES);
    const history = await readOrders([{ name: "", content: file }]);
    expect(JSON.stringify(await planOrders(history, SETTINGS))).toBe(JSON.stringify(PLAN));
    expect(JSON.stringify(await runJob({ kind: "plan", ...SETTINGS, shards: 7 }, { file }))).toBe(JSON.stringify(PLAN));
    expect(await planOrders(during(history, { until: 0.5 }), SETTINGS)).toEqual(
      await planOrders(file, { ...SETTINGS, until: 0.5 }),
    );
  });

  it.each([
    [{ lockerCost: 5 }, "lose about"],
    [{ holdingRate: 1, premiumFee: 0 }, "No item would earn"],
    [{ lockerCapacity: 0 }, "no room"],
  ])("says first that the locker does not pay with %j", async (settings, why) => {
    const plan = await planOf(LINES, settings);
    expect(plan.regions[0].worthwhile).toBe(false);
    expect(describePlan(plan).headline).toMatch(new RegExp(`^The locker does not pay\\..*${why}`));
  });

  it("marks the figures that rest on a default, and no others", async () => {
    const given = { premiumShare: 0.2, newDemand: 0.3, marginRate: 0.3, premiumFee: 1, holdingRate: 0.001 };
    const marked = async (settings) => {
      const { headline, tables } = describePlan(await planOf(LINES.slice(0, 900), settings));
      const stock = tables.find(({ caption }) => caption.startsWith("What to stock"));
      return [stock.columns.join(), headline].map((text) => text.includes("*"));
    };
    expect([
      await marked({}),
      await marked(given),
      await marked({ ...given, shipmentCost: 9, truckCapacity: 500, monthlyCost: 0 }),
    ]).toEqual([
      [true, true],
      [false, true],
      [false, false],
    ]);
  });

  it.each([1, 2, 5])("is made from as few as %i lines", async (count) => {
    expect((await regionOf(LINES.slice(0, count))).forecast.lockerGain.mean).toBeGreaterThan(0);
  });
});
