/** Histories simple enough to work out by hand. Every order is same-day, a unit earns 1, and nothing costs anything to hold. */
import { describe, expect, it } from "vitest";
import { planOrders } from "../../../lib/index.ts";
import { calibrate } from "../../../lib/planning/calibration.ts";
import { csvOf, linesOf } from "../../support/plain-shop.ts";

const FREE = { interval: 1, promisedTime: 1, premiumShare: 1, newDemand: 0, premiumFee: 1, holdingRate: 0 };
const daily = (sku, quantity, from, until) =>
  Array.from({ length: until - from }, (_, day) => ({ time: from + day + 0.5, sku, quantity, price: 10 }));
const inOrder = (...parts) => parts.flat().sort((a, b) => a.time - b.time);
const sum = (rows, of) => rows.reduce((all, row) => all + of(row), 0);

describe("in the last period, days 280 to 307", async () => {
  // "old" has the best average, "steady" was best over twelve weeks, "fad" over four, and "new" is best in the period.
  const lines = inOrder(
    daily("old", 60, 0, 150),
    daily("old", 1, 150, 308),
    daily("steady", 4, 196, 280),
    daily("steady", 2, 280, 308),
    daily("fad", 9, 252, 280),
    daily("fad", 3, 280, 308),
    daily("new", 1, 0, 1),
    daily("new", 4, 280, 308),
  );
  const [{ backtest }] = (await planOrders(csvOf(lines), { ...FREE, lockerCapacity: 4, lockerCost: 0.25 })).regions;
  const scores = Object.fromEntries(backtest.folds.at(-1).planners.map((score) => [score.name, score]));

  it.each([
    ["plain average", 1],
    ["best sellers", 3],
    ["hindsight", 4],
  ])("%s sells %d of a day's 10 units", (name, units) =>
    expect(scores[name]).toMatchObject({
      lockerGain: expect.closeTo(units),
      netGain: expect.closeTo(units - 1),
      servedShare: expect.closeTo(units / 10),
      shareOfHindsight: expect.closeTo(units / 4),
    }),
  );

  it("recent best stocks the four units that sold on every one of the 84 days", async () => {
    const without = lines.filter(({ sku, time }) => sku !== "old" || time < 150);
    const [region] = (await planOrders(csvOf(without), { ...FREE, lockerCapacity: 4 })).regions;
    const score = region.backtest.folds.at(-1).planners.find(({ name }) => name === "recent best");
    expect(score).toMatchObject({ lockerGain: expect.closeTo(2), wholeOrderShare: expect.closeTo(1 / 3) });
  });
});

it("charges a period the trucks that its calendar adds, though it holds no whole number of gaps", async () => {
  const settings = { ...FREE, lockerCapacity: 9, interval: 3, promisedTime: 5, shipmentCost: 30 };
  const [{ backtest }] = (await planOrders(csvOf(daily("A", 2, 0, 140)), settings)).regions;
  const added = backtest.folds.map(({ planners: [own] }) => own.lockerGain - own.netGain);
  expect(added).toEqual([0, 1, 2].map(() => expect.closeTo(30 / 3 - 30 / 5, 9)));
});

it.each([
  [0.25, true],
  [2, false],
])("two units that each earn 1 a day, at a rent of %d each, are worthwhile: %s", async (lockerCost, worthwhile) => {
  const plan = await planOrders(csvOf(daily("A", 5, 0, 84)), { ...FREE, lockerCapacity: 2, lockerCost });
  expect(plan.regions[0].worthwhile).toBe(worthwhile);
});

describe("the calibration", () => {
  it("pulls the scale towards 1 by a period and a half", () => {
    const periods = [8, 6, 7].map((actual) => ({ expected: 10, actual }));
    const { scale, margin } = calibrate(periods, 99);
    expect(scale).toBeCloseTo(3.6 / 4.5, 12);
    // Errors of 0, 1/4 and 1/8; a prior of 0.04 + 0.01 for two periods; Student's t with five degrees of freedom.
    expect(margin).toBeCloseTo(1.475884 * Math.sqrt(((1 / 16 + 1 / 64 + 0.1) / 5) * (1 + 1 / 4.5)), 9);
  });

  it("weighs a period by its forecast", () =>
    expect(
      calibrate(
        [
          { expected: 30, actual: 15 },
          { expected: 10, actual: 10 },
          { expected: 0, actual: 9 },
        ],
        9,
      ).scale,
    ).toBeCloseTo(2.75 / 3.5, 12));
});

describe("a plan whose backtest has scaled it", async () => {
  const items = Array.from({ length: 5 }, (_, at) => ({ sku: `S${at}`, rate: 30, price: 10 + at, sizes: [1, 2] }));
  // Trade falls month by month, so the model has forecast too much.
  const lines = linesOf(items, 196).filter(({ time }, at) => (at * 0.618) % 1 < 0.5 ** (time / 50));
  const settings = { lockerCapacity: 14, lockerCost: 0.01, departureDays: "mon,tue,thu,fri", shipmentCost: 3 };
  const [region] = (await planOrders(csvOf(lines), settings)).regions;
  const { forecast, stock, noLocker, capacityCurve } = region;

  it("has totals that are the sums of their parts", () => {
    expect(forecast.scale).toBeLessThan(0.93);
    expect(stock).toHaveLength(5);
    expect(sum(stock, (row) => row.gain)).toBeCloseTo(forecast.lockerGain.mean, 9);
    expect(sum(stock, (row) => row.servedUnits)).toBeCloseTo(forecast.servedUnits, 9);
    expect(sum(stock, (row) => row.sameDayUnits)).toBeNear(forecast.sameDayUnits, 0.02);
    expect(forecast.servedShare).toBeCloseTo(forecast.servedUnits / forecast.sameDayUnits, 9);
    expect(forecast.load).toBeCloseTo(forecast.regularUnits + forecast.servedUnits, 9);
    expect(forecast.netGain.mean).toBeCloseTo(
      forecast.lockerGain.mean - 0.14 - forecast.truckCost + noLocker.truckCost,
      9,
    );
    expect(forecast.truckCost).toBeCloseTo(3 * forecast.trucks, 9);
    for (const { unitGains, gain } of stock)
      expect(
        sum(
          unitGains.map(([upTo, each], at) => each * (upTo - (unitGains[at - 1]?.[0] ?? 0))),
          Number,
        ),
      ).toBeCloseTo(gain, 9);
  });

  it("prices each size of locker, and each other calendar, as a plan made for it would", async () => {
    const unscaled = ({ forecast }) => forecast.lockerGain.mean / forecast.scale;
    const fixed = { ...settings, departureDays: undefined, departures: region.calendar.departures };
    const [smaller] = (await planOrders(csvOf(lines), { ...fixed, lockerCapacity: 7 })).regions;
    const size = capacityCurve.find(({ lockerCapacity }) => lockerCapacity === 7);
    expect(size.lockerGain / forecast.scale).toBeNear(unscaled(smaller), 0.02);
    expect(size.lockerGain - size.netGain).toBeCloseTo(0.07 + forecast.truckCost - noLocker.truckCost, 9);
    const { calendar, costsMore, trucks } = region.alternatives.at(-1);
    const [other] = (await planOrders(csvOf(lines), { ...fixed, departures: calendar.departures })).regions;
    expect(trucks).toBeCloseTo(calendar.departures.length / 7, 9);
    expect(costsMore).toBeCloseTo(
      forecast.scale * (unscaled(region) - unscaled(other)) + 3 * trucks - forecast.truckCost,
      1,
    );
  });
});
