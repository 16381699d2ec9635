/** Parcels, trucks that run anyway, rent by the month, and the business case. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { makeManifest, planOrders, readOrders, replayLane } from "../../../lib/index.ts";
import { describePlan } from "../../../lib/report/describe-plan.ts";
import { asText } from "../../../lib/report/description.ts";
import { planReport } from "../../../lib/report/index.ts";
import { gainOf, linesIn, ordersOf, targetsOf } from "../../support/basket-shop.ts";
import { csvOf } from "../../support/plain-shop.ts";
import { ROOT, readJson } from "../../support/samples.ts";

const PRICES = { lamp: 60, bulb: 5, mug: 20 };
const BASKETS = [
  [10, { lamp: 1, bulb: 2 }],
  [15, { mug: 1 }],
];
const LINES = linesIn(ordersOf(BASKETS, 140), PRICES);
const HISTORY = await readOrders([{ name: "", content: csvOf(LINES) }]);
const COMMON = { lockerCapacity: 60, orderFee: 5, deliveryCost: 4, shipmentCost: 21 };
const planOf = (settings) => planOrders(HISTORY, { ...COMMON, ...settings });
const costsOf = ({ regions: [{ forecast }] }) => forecast.lockerGain.mean - forecast.netGain.mean;
const addedTrucks = (plan) => {
  const { reconciliation, noLocker } = replayLane(HISTORY, plan);
  return (reconciliation.trucks - (reconciliation.ordered - noLocker.actual)) / 140;
};

describe("regular orders by parcel", async () => {
  const plan = await planOf({ regularBy: "parcel", interval: 7, truckCapacity: 100 });

  it("allow a weekly refill, whose whole cost the locker bears", async () => {
    await expect(planOf({ interval: 7 })).rejects.toThrow(/breaks the promise.*--regular-by parcel/);
    expect([costsOf(plan), addedTrucks(plan), plan.regions[0].noLocker.truckCost]).toEqual([
      expect.closeTo(3, 2),
      expect.closeTo(3, 6),
      0,
    ]);
    expect(plan.regions[0].forecast.load).toBeNear(plan.regions[0].forecast.servedUnits, 1e-9);
    expect(plan.assumptions.map(({ name }) => name)).not.toContain("promisedTime");
  });

  it("never ride the truck or hurry it", () => {
    const openOrders = [{ sku: "mug", quantity: 500, date: "2025-05-01 10:00" }];
    const [truck] = makeManifest({ plan, stock: [], openOrders, on: "2025-05-28" }).regions;
    expect([truck.ship, truck.waiting.units, truck.truckSpace]).toEqual([false, 0, 60]);
    expect(replayLane(HISTORY, plan).lateOrders).toBe(0);
  });

  it("send no truck to an empty locker", async () => {
    const empty = await planOf({ regularBy: "parcel", interval: 1, deliveryCost: 90 });
    expect([empty.regions[0].forecast.netGain.mean, replayLane(HISTORY, empty).actual.trucks]).toEqual([0, 0]);
    expect(makeManifest({ plan: empty, stock: [] }).regions[0].ship).toBe(false);
  });

  it("are suggested where the orders would fill a fleet of default trucks", async () => {
    const bulky = await planOf({ interval: 2, items: [{ sku: "lamp", size: 400 }] });
    expect(bulky.warnings.join()).toContain("--regular-by parcel");
    expect((await planOf({ interval: 2 })).warnings.join()).not.toContain("parcel");
  });
});

describe("trucks that run anyway", () => {
  it.each([
    [{ departures: "mon-fri" }, 0],
    [{ departures: "mon,thu" }, 0],
    [{ departures: "sat" }, 21 / 7],
    [{ interval: 1 }, (2 * 21) / 7],
    [{ interval: 2 }, 21 / 7],
    [{ departures: "mon,sun", regularBy: "parcel" }, 21 / 7],
  ])("are not charged to the locker under %j", async (calendar, cost) => {
    const plan = await planOf({ existingDepartures: "mon-fri", ...calendar });
    expect(costsOf(plan)).toBeCloseTo(cost, 6);
    expect(Math.abs(addedTrucks(plan) - cost)).toBeAtMost((2 * 21) / 140 + 1e-9);
    expect(describePlan(plan).lead.join(" ")).toContain("against the trucks Monday to Friday, which run anyway");
  });

  it("are added to only where that pays", async () => {
    const daysAt = async (shipmentCost) =>
      (await planOf({ existingDepartures: "mon,thu", lockerCapacity: 20, shipmentCost })).regions[0].calendar
        .departures;
    expect(await daysAt(500)).toEqual(["mon", "thu"]);
    expect(await daysAt(0.1)).toHaveLength(7);
  });
});

it("charges an empty locker no trucks, and names the schedule that it is counted against", async () => {
  const plan = await planOrders(HISTORY, { lockerCapacity: 0, departures: "mon-fri" });
  expect(plan.regions[0].forecast.netGain.mean).toBe(0);
  expect(describePlan(plan).lead.join(" ")).toMatch(/counted against trucks on \w+ and \w+/);
});

describe("the business case", async () => {
  const terms = { regularBy: "parcel", interval: 3, monthlyCost: 120, lockerCost: 0.01, setupCost: 900 };
  const plan = await planOf(terms);
  const [region] = plan.regions;
  const { month, sameDayOrders, cashInStock, breakEvenShare, paybackMonths } = region.businessCase;

  it("has a month's parts, which add up to the net", () => {
    expect(month.rent).toBeNear(120 + (0.6 * 365) / 12, 1e-9);
    expect(month.trucks).toBeNear((7 * 365) / 12, 1e-6);
    expect([month.fees, month.couriers]).toEqual(
      [5, 4].map((each) => expect.closeTo((each * sameDayOrders * 365) / 12, 6)),
    );
    expect(month.fees + month.newMargin - month.couriers - month.holding - month.trucks - month.rent).toBeNear(
      month.net,
      1e-9,
    );
    expect(month.net).toBeNear((region.forecast.netGain.mean * 365) / 12, 1e-9);
    expect(paybackMonths).toBeNear(900 / month.net, 1e-9);
    expect(cashInStock).toBeNear(
      region.stock.reduce((sum, row) => sum + 0.7 * PRICES[row.sku] * row.stockTarget, 0),
      1e-9,
    );
    expect(replayLane(HISTORY, plan).reconciliation.rent).toBeNear((140 * month.rent * 12) / 365, 1e-9);
  });

  it("breaks even at a share at which a plain simulation does", () => {
    const thinned = BASKETS.map(([rate, units]) => [rate * breakEvenShare, units]);
    const gain = gainOf(ordersOf(thinned, 9000, 2), 9000, PRICES, targetsOf(region), { ...COMMON, interval: 3 });
    expect((gain * 365) / 12).toBeNear(month.trucks + month.rent, 0.06);
  });

  it("has no break-even and no payback where no share would do", async () => {
    const { businessCase } = (await planOf({ ...terms, monthlyCost: 1e5 })).regions[0];
    expect([businessCase.breakEvenShare, businessCase.paybackMonths]).toEqual([null, null]);
  });

  it("is in the terminal and the report, and marks a rent of 0 as a default", async () => {
    for (const text of [asText(describePlan(plan)), planReport(plan)])
      for (const label of ["Couriers", "Rent and staff", "Cash tied up in stock", "Breaks even at", "Pays back in"])
        expect(text).toContain(label);
    expect(describePlan(plan).lead.at(-1)).not.toContain("monthly cost");
    expect(describePlan(await planOf({ interval: 3 })).lead.at(-1)).toContain("monthly cost (0 a month)");
  });

  it("is left out of the report of a plan that has none", () => {
    const report = planReport(readJson("test", "fixtures", "plan-2.json"));
    expect([report.includes("What to stock"), report.includes("The business case")]).toEqual([true, false]);
  });
});

describe("where same-day reaches", () => {
  const file = readFileSync(join(ROOT, "samples", "baskets.csv"));
  const settings = { lockerCapacity: 50, interval: 2, until: "2026-06-01" };

  it("is asked for, with the commonest places, where the orders are far apart", async () => {
    const { warnings, places } = await planOrders(file, settings);
    expect([warnings.some((warning) => warning.includes("--area")), places[0].place]).toEqual([true, "Leeds"]);
  });

  it("is kept by the plan for its replay", async () => {
    const plan = await planOrders(file, { ...settings, area: ["Leeds"] });
    expect(plan.warnings.join()).not.toContain("--area");
    const replay = replayLane(await readOrders([{ name: "", content: file }]), plan);
    expect([replay.regions[0].region, replay.leftOut.at(-1).reason]).toEqual(["Leeds", "outside the same-day area"]);
  });
});
