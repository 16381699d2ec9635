/** A plan's figures from a model's, all set by hand. The shop is shut on 7 of the 28 days, which hold a fifth of the demand. */
import { describe, expect, it } from "vitest";
import { calibrate } from "../../../lib/planning/calibration.ts";
import { plannedRegion } from "../../../lib/planning/result.ts";
import { near } from "../../support/near.ts";

const every = (interval) => ({ interval, departures: null });
const figuresOf = (sales, holding, truckCost = 12) => ({
  sales,
  holding,
  truckCost,
  fees: 0.9 * sales,
  couriers: 0.2 * sales,
  servedUnits: 5,
  servedOrders: 2,
  extraLoad: 3,
  trucks: 0.6,
  overflows: 0.2,
});
const row = (sku, sales) => ({
  sku,
  stockTarget: 3,
  size: 1.5,
  price: 10,
  regularMargin: 4,
  sales,
  holding: 2,
  sameDayUnits: 4,
  servedUnits: 2.5,
  unitGains: [[3, 7]],
  unitSales: [10],
  role: { aloneSales: 5, orderSales: 45, boughtWith: [] },
});
const change = (sku, from, to) => ({ sku, from, to });
const BASKETS = {
  orders: 5,
  linesAnOrder: 2,
  payingShare: 0.9,
  blockers: [{ sku: "C", orders: 2.5, soleOrders: 1.25, soleSales: 10 }],
};
const OWN = {
  name: "shipfold",
  minBasket: 15,
  stock: [row("A", 20), row("B", 30)],
  figures: figuresOf(50, 4),
  byShare: [
    [0.1, 0.2],
    [0.2, 1],
  ],
  emptyShelves: 0.1,
  changes: [change("A", 2, 3), change("B", 0, 3), change("X", 9, 8), change("Y", 2, 0)],
  baskets: BASKETS,
};
const BARE = { ...OWN, name: "nothing", stock: [], figures: figuresOf(0, 0), changes: [] };
const SITE = {
  lockerCapacity: 10,
  lockerCost: 0.5,
  monthlyCost: 0,
  moveCost: 2,
  setupCost: 730,
  deliveryCost: 1,
  regularBy: "truck",
};
const PLAN = {
  site: SITE,
  calendar: every(2),
  share: { mean: 0.2, low: 0.2, high: 0.2 },
  closedDays: 7,
  openShare: 0.8,
  options: [OWN, BARE],
  day: { units: 100, sameDayUnits: 20, load: 150, margins: 400 },
  evidence: 19,
  plain: { calendar: every(5), truckCost: 8, trucks: 0.4, overflows: 0, extraLoad: 0 },
  alternatives: [
    { calendar: every(1), gainLost: -5, costAdded: 10, trucks: 1 },
    { calendar: every(3), gainLost: 10, costAdded: -3, trucks: 0.3 },
  ],
  sizes: [
    { lockerCapacity: 10, figures: OWN.figures },
    { lockerCapacity: 20, figures: figuresOf(70, 8, 16) },
  ],
  free: figuresOf(55, 5),
  current: figuresOf(40, 3),
  assumptions: [{ name: "newDemand", value: 0.25 }],
};

/** A period in which each method was expected to sell 50. */
const periodOf = (sales, rival = 0) => ({
  start: 20_000,
  end: 20_028,
  scores: Object.entries({ shipfold: sales, rival, hindsight: 100 }).map(([name, sold]) => ({
    name,
    sales: sold,
    steadySales: sold,
    holding: 4,
    expected: { sales: 50, holding: 4 },
  })),
});

describe("with no backtest", () => {
  const region = plannedRegion(PLAN, []);
  // Sales are 0.8 · 50, less 4 of holding. The rent is 5, and the trucks add 0.75 · 4.
  const [gain, net] = [36, 28];

  it("the forecast has closed days taken off sales and trucks, and not off holding or rent", () => {
    const reach = 40 * 1.885618 * Math.sqrt((0.2 ** 2 + 1 / 20) * (1 + 1 / 1.5));
    expect(region).toMatchObject({ worthwhile: true, lockerUsed: 9, minBasket: 15, calendar: every(2) });
    expect(region.forecast).toMatchObject({
      lockerGain: near({ mean: gain, low: gain - reach, high: gain + reach }),
      netGain: near({ mean: net, low: net - reach, high: net + reach }),
      ...near({ servedShare: 0.25, sameDayUnits: 16, servedUnits: 4, regularUnits: 80 - 3, load: 120 + 2.4 }),
      ...near({ trucks: 0.45, overflows: 0.15, truckCost: 9, rent: 5, scale: 1, emptyShelves: 4 }),
    });
    expect(region.noLocker).toEqual({ calendar: every(5), ...near({ truckCost: 6, profit: 314 }) });
  });

  it("the items come by gain, each scaled alike", () => {
    expect(region.stock).toMatchObject([
      { sku: "B", ...near({ gain: 22, sameDayUnits: 3.2, servedUnits: 2, aloneGain: 2, gainAtStake: 34 }) },
      { sku: "A", gain: 14, unitGains: [[3, expect.closeTo(5)]] },
    ]);
    expect(region.baskets).toMatchObject({
      askedOrders: 4,
      blockers: [{ orders: 2, soleOrders: 1, soleGain: 8 }],
      whyEmpty: null,
    });
  });

  it("other sizes, calendars, rules and the current plan are priced alike", () => {
    expect(region.capacityCurve[1]).toEqual(near({ lockerCapacity: 20, lockerGain: 48, netGain: 48 - 10 - 6 }));
    expect([region.bestCapacity, region.rulesCost]).toEqual([20, expect.closeTo(3)]);
    expect(region.alternatives).toEqual([
      { calendar: every(1), ...near({ costsMore: -4 + 7.5, trucks: 0.75 }) },
      { calendar: every(3), ...near({ costsMore: 8 - 2.25, trucks: 0.225 }) },
    ]);
    const [a, b, x, y] = OWN.changes;
    expect(region.changes).toEqual({ in: [b, a], out: [y, x], gain: expect.closeTo(7), moveCost: 6 });
  });

  it("the business case is that of a month", () => {
    const aDay = { fees: 36, newMargin: 12, couriers: 8, holding: 4, trucks: 3, rent: 5, net };
    expect(region.businessCase).toEqual({
      month: near(Object.fromEntries(Object.entries(aDay).map(([name, money]) => [name, (money * 365) / 12]))),
      // The costs are 0.3 of the sales, which is an eighth of the way from the first share to the second.
      ...near({ sameDayOrders: 1.6, cashInStock: 36, breakEvenShare: 0.1125, setupCost: 730, paybackMonths: 24 / net }),
    });
  });
});

it("moves the other sizes by as much as a leading baseline differs", () => {
  const rival = { ...OWN, name: "rival", figures: figuresOf(60, 2) };
  const periods = [0, 1, 2].map(() => periodOf(30, 50));
  const region = plannedRegion({ ...PLAN, options: [OWN, BARE, rival] }, periods);
  expect([region.method, region.backtest.folds[0].to]).toEqual(["rival", "2024-10-31"]);
  expect(region.capacityCurve.map(({ lockerGain }) => lockerGain)).toEqual([46, expect.closeTo(0.8 * 84 - 4)]);
});

describe("the locker is left bare", () => {
  const methodOf = (own, sales = []) =>
    plannedRegion(
      { ...PLAN, options: [{ ...OWN, ...own }, BARE] },
      sales.map((one) => periodOf(one)),
    ).method;

  it("if its stock does not pay for its holding and its moves", () => {
    // Three units leave, at 2 each, in 28 days.
    const methods = [-0.01, 0.01].map((by) => methodOf({ figures: figuresOf(4 + 6 / 28 + by, 4) }));
    expect(methods).toEqual(["nothing", "shipfold"]);
  });

  it("if it may lose money, and has lost over three periods", () => {
    const own = { figures: figuresOf(20, 4) };
    const methods = [
      [3, 3, 3],
      [5, 5, 5],
      [3, 3],
    ].map((sales) => methodOf(own, sales));
    expect(methods).toEqual(["nothing", "shipfold", "shipfold"]);
  });

  it.each([
    ["courier", 1, { payingShare: 0.3, linesAnOrder: 5 }],
    ["large baskets", 0, { payingShare: 0.3, linesAnOrder: 3 }],
    ["thin sales", 1, { payingShare: 0.4, linesAnOrder: 2.9 }],
  ])("for the cause %s, and then needs no truck of its own", (whyEmpty, deliveryCost, baskets) => {
    const options = [{ ...BARE, name: "shipfold", baskets: { ...BASKETS, ...baskets } }];
    expect(plannedRegion({ ...PLAN, site: { ...SITE, deliveryCost }, options }, [])).toMatchObject({
      worthwhile: false,
      calendar: every(5),
      forecast: { netGain: { mean: -5 }, truckCost: 6 },
      baskets: { whyEmpty },
      alternatives: [],
    });
  });
});

it("widens the range by the periods' errors and by the doubt in the share", () => {
  const periods = [
    { expected: 10, actual: 22 },
    { expected: 30, actual: 32 },
    { expected: 0, actual: 99 },
  ];
  // The scale is (54 / 20 + 1.5) / 3.5 = 1.2. The errors are 10 in 18 and 4 in 30.
  const variance = ((10 / 18) ** 2 + (4 / 30) ** 2 + 2 * (0.04 + 0.1)) / 4;
  const margin = Math.sqrt(0.3 ** 2 + 1.533206 ** 2 * variance * (1 + 1 / 3.5));
  expect(calibrate(periods, 9, 0.3)).toEqual(near({ scale: 1.2, margin }));
});

it("takes the doubt in a learned share as half of its range", () => {
  const reachOf = (share) => plannedRegion({ ...PLAN, share }, []).forecast.lockerGain.high - 36;
  expect(reachOf({ mean: 0.2, low: 0.15, high: 0.35 })).toBeNear(Math.hypot(reachOf(PLAN.share), 0.5 * 40));
});
