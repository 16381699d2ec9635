import fc from "fast-check";
import { expect, it } from "vitest";
import { makeManifest, planOrders, readOrders, replayLane } from "../../../lib/index.ts";
import { PlanningCases } from "../../../lib/planning/cases.ts";
import { RegionProblem } from "../../../lib/planning/problem.ts";
import { planSettingsSchema } from "../../../lib/planning/settings.ts";
import { csvOf, DAYS, linesOf, randomOf } from "../../support/plain-shop.ts";
import { runByManifest } from "../../support/warehouse.ts";

const ITEMS = Array.from({ length: 6 }, (_, at) => ({
  sku: `S${at}`,
  rate: 45 / (at + 1),
  price: 10 + 3 * at,
  sizes: [1, 1, 2, 5],
}));
const random = randomOf(4);
const SPAN = 140;
const LINES = linesOf(ITEMS, SPAN).map((line) => ({ ...line, mode: random() < 0.3 ? "Same Day" : "Standard" }));
// S5, which no plan stocks, is as large as six of the others.
const PRODUCTS = ITEMS.map(({ sku }) => `${sku},Item ${sku},${sku === "S5" ? 600 : 100}`);
const HISTORY = await readOrders([
  { name: "orders.csv", content: csvOf(LINES) },
  { name: "products.csv", content: Buffer.from(["sku,name,volume", ...PRODUCTS].join("\n")) },
]);

const { known } = [...new PlanningCases(HISTORY).inOrder(false)].at(-1);

/** The same-day units that next month's review finds served, and those that the manifests served over the same days. */
function servedSinceStart(plan, settings) {
  const current = { ...plan, firstDay: "2025-03-03" };
  const { run } = new RegionProblem(known, planSettingsSchema.parse({ ...settings, current }));
  const start = run.start - known.past.end + SPAN;
  const since = LINES.filter(({ time }) => time >= start);
  return [
    run.asItWent().units.reduce((sum, units, line) => sum + units * run.modes[line], 0),
    runByManifest(plan, since, Math.floor(start), SPAN).moved.premiumServed,
  ];
}

// A day's orders take a space of about 380.
const sites = fc.record({
  calendar: fc.constantFrom({ departures: "mon,thu" }, { interval: 3 }, { interval: 4 }, { departureDays: "mon-fri" }),
  truckCapacity: fc.integer({ min: 250, max: 1200 }),
  transitTime: fc.constantFrom(0, 0.5, 1),
  departureTime: fc.constantFrom("00:00", "15:00"),
  pack: fc.integer({ min: 1, max: 4 }),
});

it("sends the same trucks and units by the day's manifests, in the replay, the review and the forecast", async () => {
  const triggers = new Set();
  const agree = async ({ calendar, pack, ...site }) => {
    const items = [
      { sku: "S0", packSize: pack },
      { sku: "S1", size: 2 },
      { sku: "S2", packSize: 3 },
      { sku: "S5", maxStock: 0 },
    ];
    const settings = { lockerCapacity: 150, newDemand: 0, items, ...calendar, ...site };
    const plan = await planOrders(HISTORY, settings);
    const [reviewed, served] = servedSinceStart(plan, settings);
    expect(reviewed).toBe(served);
    const { moved, departures } = runByManifest(plan, LINES, 0, SPAN);
    const { actual, forecast, lateOrders } = replayLane(HISTORY, plan);
    expect(actual).toMatchObject({ ...moved, longestWait: expect.closeTo(moved.longestWait, 3) });
    expect([lateOrders, moved.longestWait <= 5]).toEqual([0, true]);
    // Twenty weeks' trucks are themselves a draw.
    expect(Math.abs(forecast.trucks - moved.trucks)).toBeAtMost(0.03 * moved.trucks + Math.sqrt(moved.trucks));
    expect(forecast.regularUnits).toBeNear(moved.regularUnits, 0.08);
    expect(forecast.premiumServed).toBeNear(moved.premiumServed, 0.1);
    const [truck] = makeManifest({
      plan,
      stock: [],
      openOrders: [{ sku: "S5", quantity: 2 }],
      on: plan.firstDay,
    }).regions;
    expect(truck.waiting.space).toBe(12);
    for (const { trigger, time, lockerSpace, takeBack } of departures) {
      triggers.add(trigger);
      expect([lockerSpace <= 150, takeBack]).toEqual([true, []]);
      if (calendar.departureDays) expect(DAYS.slice(0, 5)).toContain(DAYS[Math.floor(time) % 7]);
    }
  };
  await fc.assert(fc.asyncProperty(sites, agree), { seed: 3, numRuns: 10, endOnFailure: true });
  expect(triggers).toEqual(new Set(["calendar", "full"]));
});
