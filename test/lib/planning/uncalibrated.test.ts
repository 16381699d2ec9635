/** One region's model before any backtest, against the closed form for one truck a day and negative binomial demand. */
import { describe, expect, it } from "vitest";
import { EVEN_WEEK } from "../../../lib/demand/week.ts";
import { PlanningCases } from "../../../lib/planning/cases.ts";
import { BASELINES } from "../../../lib/planning/planners.ts";
import { RegionProblem } from "../../../lib/planning/problem.ts";
import { planRegion } from "../../../lib/planning/uncalibrated.ts";
import { near } from "../../support/near.ts";
import { daily, historyOf, range, sum } from "../demand/shops.ts";

const lines = [...daily("A", 0, 84, { count: 8 }), ...daily("B", 0, 84, { count: 2, quantity: 2, price: 20 })];
const present = [...new PlanningCases(await historyOf(lines)).inOrder(true)].at(-1);
const demand = { rate: Float64Array.of(8, 2), linesADay: 10, week: EVEN_WEEK, spread: { lasting: 1, daily: 0 } };
const known = { ...present.known, forecast: { ...present.known.forecast, ...demand } };
const SETTINGS = { lockerCapacity: 6, interval: 1, premiumShare: 0.5, premiumFee: 2, newDemand: 0, holdingRate: 0 };
const planOf = (settings) => planRegion({ known }, { ...SETTINGS, ...settings });

/** With a spread of 1 a day's count of lines is geometric, so the nth line comes with the chance (mean / (1 + mean))^n. */
const linesServed = (mean, most) => sum(range(most), (at) => (mean / (1 + mean)) ** (at + 1));
/** A's units gain 1.6, 1.28, 1.02 and 0.82, and B's first two gain 1 each. */
const salesAt = (multiple) => 2 * (linesServed(4 * multiple, 4) + 2 * linesServed(multiple, 1));

describe("a plan for single units", () => {
  const plan = planOf({ closed: ["2025-04-01..2025-04-08"] });
  const [own] = plan.options;

  it("lists each item with its units' gains", () => {
    expect(own.stock).toMatchObject([
      {
        sku: "A",
        stockTarget: 4,
        recentLines: 224,
        rule: null,
        ...near({ sameDayUnits: 4, servedUnits: linesServed(4, 4) }),
      },
      { sku: "B", stockTarget: 2, recentLines: 56, ...near({ lineUnits: 2, sameDayUnits: 2, sales: 2 }) },
    ]);
    expect(own.stock[0].unitGains).toEqual(range(4, (at) => [at + 1, expect.closeTo(2 * 0.8 ** (at + 1), 5)]));
    const servedUnits = salesAt(1) / 2;
    expect(own.figures).toMatchObject(
      near({ sales: salesAt(1), fees: salesAt(1), servedOrders: (servedUnits * 10) / 12 }),
    );
  });

  it("has its sales at other shares, and what empty shelves cost", () => {
    const multiples = [1 / 16, 1 / 4, 1 / 2, 3 / 4, 1, 1.5, 2];
    expect(own.byShare).toEqual(multiples.map((by) => [by / 2, expect.closeTo(salesAt(by) / salesAt(1), 5)]));
    expect(own.emptyShelves).toBeNear(12 / salesAt(1) - 1, 0.002);
  });

  it("counts the closed days, the evidence and the other sizes", () => {
    expect(plan).toMatchObject({
      closedDays: 7,
      openShare: 0.75,
      evidence: 420,
      firstDeparture: "2025-03-31",
      free: null,
    });
    expect(plan.sizes.map(({ lockerCapacity }) => lockerCapacity)).toEqual([2, 3, 5, 6, 9, 12, 24]);
  });
});

it("tries the sizes at which a unit of space pays a rent near the one given, and none below what the rules need", () => {
  // At least 0.56, 0.63, 0.7, 0.77 and 0.875 are gained by 7, 7, 6, 6 and 5 units.
  const { sizes, options } = planOf({ lockerCapacity: 40, lockerCost: 0.7, items: [{ sku: "A", maxStock: 9 }] });
  expect(sizes.map(({ lockerCapacity }) => lockerCapacity)).toEqual([5, 6, 7, 10, 20, 30, 40, 60, 80, 160]);
  const bound = planOf({ items: [{ sku: "B", minStock: 4 }] });
  expect([options[0].stock[0].rule, bound.options[0].stock[1].rule]).toEqual(["maxStock", "minStock"]);
  expect([bound.sizes[0].lockerCapacity, bound.free.sales]).toEqual([5, expect.closeTo(salesAt(1), 5)]);
});

it("gives the gain that each other calendar would lose, also where that is only estimated", () => {
  const departureDays = ["mon", "wed", "fri"];
  const plan = planOf({ interval: undefined, departureDays, promisedTime: 7, shipmentCost: 3 });
  // All 6 units are A's or B's, and each gap sells them as one geometric count does.
  const gainOn = ({ departures }) => {
    const days = departures.map((day) => 2 * departureDays.indexOf(day));
    const gaps = days.map((day, at) => (days[at + 1] ?? days[0] + 7) - day);
    const gainWith = (b) => sum(gaps, (gap) => linesServed(4 * gap, 6 - 2 * b) + 2 * linesServed(gap, b));
    return (2 / 7) * Math.max(...range(4, gainWith));
  };
  expect(plan.alternatives).toHaveLength(4);
  for (const { calendar, gainLost } of plan.alternatives)
    expect(gainLost).toBeNear(gainOn(plan.calendar) - gainOn(calendar), 0.02);
});

it("values the current plan, and lists the changes from it", () => {
  const stock = Object.entries({ a: 1, B: 2, gone: 3, never: 0 }).map(([sku, stockTarget]) => ({ sku, stockTarget }));
  const { current, options } = planOf({ current: { regions: [{ region: "", stock }] } });
  expect(current.sales).toBeNear(1.6 + 2, 1e-5);
  expect(options[0].changes).toMatchObject([
    { sku: "A", from: 1, to: 4 },
    { sku: "gone", from: 3, to: 0 },
  ]);
});

it("has the same sales at other shares for whole orders of one line", () => {
  const single = { ...known, orders: known.past.lines };
  const settings = { ...SETTINGS, wholeOrders: true, items: [{ sku: "B", maxStock: 0 }] };
  const [own] = planRegion({ known: single }, settings).options;
  for (const [share, sales] of own.byShare) expect(sales).toBeNear(linesServed(8 * share, 6) / linesServed(4, 6), 1e-3);
  expect(own.figures.sales).toBeNear(2 * linesServed(4, 6), 0.02);
});

it.each([
  // Twice the same-day units of two days and one in transit are 24 of A and 12 of B, and A sells more.
  ["best sellers", { lockerCapacity: 50, interval: 2, transitTime: 1, items: [{ sku: "A", size: 1.5 }] }, [24, 12]],
  ["best sellers", { lockerCapacity: 8, items: [{ sku: "A", size: 2 }] }, [4, 0]],
  ["moving average", {}, [4, 2]],
])("%s under %j stocks %j, whatever the forecast", (name, settings, targets) => {
  const misled = { ...known, forecast: { ...known.forecast, rate: Float64Array.of(1, 9) } };
  const problem = new RegionProblem(misled, { ...SETTINGS, ...settings });
  const calendar = { interval: problem.site.interval, departures: null };
  expect([...BASELINES[name](problem, problem.truckingOn(calendar)).targets]).toEqual(targets);
  expect([...problem.demand.rate]).toEqual([0.5, 4.5]);
});
