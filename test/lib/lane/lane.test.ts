import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { planLane } from "../../../lib/index.ts";
import { Random } from "../../../lib/simulation/random.ts";
import { randomLaneItem } from "../../../scripts/generate.ts";
import { between, whole } from "../../support/arbitraries.ts";
import { laneValue, range, sum } from "../../support/plain-model.ts";
import { fixture } from "../../support/samples.ts";

function itemsOf(count, seed, sized = false) {
  const random = new Random(seed);
  return range(count).map((at) => ({ ...randomLaneItem(random, `S${at}`), size: sized ? 1 + (at % 3) : 1 }));
}

const targetsOf = (items, { stock }) =>
  items.map((item) => stock.find(({ sku }) => sku === item.sku)?.stockTarget ?? 0);

function* allTargets(items, room) {
  if (items.length === 0) return yield [];
  for (let units = 0; units * items[0].size <= room; units++) {
    for (const rest of allTargets(items.slice(1), room - units * items[0].size)) yield [units, ...rest];
  }
}

/** Every set of targets, each on a grid of intervals that then closes in on its best point. */
function bruteForce(lane, items) {
  let best = -Infinity;
  for (const targets of allTargets(items, lane.lockerCapacity)) {
    let [low, high] = [0, lane.promisedTime];
    for (let round = 0; round < 7; round++) {
      const step = (high - low) / 16;
      const tried = range(16, 1).map((at) => Math.min(high, low + at * step));
      const values = tried
        .map((T) => laneValue(lane, items, targets, T))
        .map((one) => (one.feasible ? one.profitRate : -Infinity));
      const at = values.indexOf(Math.max(...values));
      best = Math.max(best, values[at]);
      [low, high] = [tried[at] - step, Math.min(lane.promisedTime, tried[at] + step)];
    }
  }
  return best;
}

describe("a lane plan", () => {
  it("matches or beats the reference", async () => {
    const [{ lane, items, profitRate, interval, stockTargets }] = fixture("lane");
    expect(laneValue(lane, items, stockTargets, interval).profitRate).toBeNear(profitRate);
    const result = await planLane(lane, items);
    expect(profitRate).toBeAtMost(result.profitRate, 0);
    expect(result.profitRate).toBeNear(laneValue(lane, items, targetsOf(items, result), result.interval).profitRate);
  });

  it("equals brute force on small lanes, whichever limit binds", async () => {
    const lanes = fc.record({
      shipmentCost: between(1, 60),
      promisedTime: between(1, 8),
      truckCapacity: between(4, 60),
      lockerCapacity: whole(0, 6),
    });
    const property = fc.asyncProperty(
      lanes,
      whole(1, 4),
      whole(1, 1e6),
      fc.boolean(),
      async (lane, count, seed, sized) => {
        const items = itemsOf(count, seed, sized);
        const [result, best] = [await planLane(lane, items), bruteForce(lane, items)];
        expect(laneValue(lane, items, targetsOf(items, result), result.interval).feasible).toBe(true);
        expect(result.profitRate).toBeNear(best, 1e-4);
        expect(best).toBeAtMost(result.upperBound, 1e-7);
      },
    );
    await fc.assert(property, { numRuns: 60 });
  });

  it.each([
    ["the locker", { truckCapacity: 1e5, lockerCapacity: 60 }],
    ["the truck", { truckCapacity: 250, lockerCapacity: 1e4 }],
    ["both", { truckCapacity: 300, lockerCapacity: 90 }],
  ])("is within 0.5%% of its bound on 100 items when %s is tight", async (_, limits) => {
    const lane = { shipmentCost: 300, promisedTime: 5, ...limits };
    for (const items of [itemsOf(100, 1), itemsOf(100, 2, true)]) {
      const result = await planLane(lane, items);
      const value = laneValue(lane, items, targetsOf(items, result), result.interval);
      expect(value.feasible).toBe(true);
      expect(result.profitRate).toBeNear(value.profitRate);
      expect(result.profitRate).toBeGreaterThan(0.995 * result.upperBound);
      expect(Math.max(result.noLockerProfitRate, result.indexOrderProfitRate)).toBeAtMost(result.profitRate);
    }
  });

  it("prices locker space at what more of it earns, and values having none", async () => {
    const [lane, items] = [
      { shipmentCost: 300, promisedTime: 2, truckCapacity: 1e5, lockerCapacity: 100 },
      itemsOf(400, 3),
    ];
    const [plan, larger] = [await planLane(lane, items), await planLane({ ...lane, lockerCapacity: 101 }, items)];
    expect(plan.lockerShadowPrice / (larger.profitRate - plan.profitRate)).toBeNear(1, 0.05);
    expect(plan.noLockerProfitRate).toBeNear(sum(items.map((item) => item.regularMargin * item.regularDemand)) - 150);
  });

  it("plans each region as if it were alone, and reports a repeated item", async () => {
    const lane = { shipmentCost: 30, promisedTime: 4, truckCapacity: 200, lockerCapacity: 15 };
    const [north, south] = ["North", "South"].map((region, seed) =>
      itemsOf(12, seed).map((item) => ({ ...item, region })),
    );
    const both = await planLane(lane, [...north, ...south, north[0]]);
    const alone = [await planLane(lane, north), await planLane(lane, south)];
    expect(both.regions).toEqual(alone.map((one) => one.regions[0]));
    expect(both.counts).toEqual({ rows: 25, planned: 24, invalid: 1 });
    expect(both.problems).toMatchObject([{ row: 25, message: expect.stringContaining("also in row 1") }]);
  });
});
