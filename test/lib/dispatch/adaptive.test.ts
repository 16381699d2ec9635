import { describe, expect, it } from "vitest";
import {
  evaluatePolicy,
  rankCatalog,
  readOrders,
  recommendPolicy,
  replayPolicy,
  simulatePolicy,
} from "../../../lib/index.ts";
import { describeJob } from "../../../lib/report/describe.ts";
import { Random } from "../../../lib/simulation/random.ts";
import { between, ordersText, randomItem } from "../../../scripts/generate.ts";
import { rateOnGrid } from "../../support/decision-process.ts";
import { fixture, TABLE_4_1 } from "../../support/samples.ts";

const REFERENCES = fixture("adaptive");
const best = (item, options) => recommendPolicy(item, { adaptive: true, ...options });

describe("the value of an adaptive policy", () => {
  it.each(REFERENCES)("matches the reference, and the search reaches it (%#)", ({ item, policy, profitRate }) => {
    expect(evaluatePolicy(item, policy).profitRate).toBeNear(profitRate, 2e-4);
    expect(best(item).profitRate).toBeGreaterThan(0.9998 * profitRate);
  });

  it.each([true, false])(
    "is that of top-up, found by quadrature, where it is one (empty sends: %s)",
    (shipWhenEmpty) => {
      const item = { ...TABLE_4_1, promisedTime: 1.2 };
      const regularLimits = Array.from({ length: 19 }, (_, stock) => (stock === 0 && shipWhenEmpty ? 0 : 27));
      const adaptive = evaluatePolicy(item, { kind: "adaptive", stockTarget: 18, regularLimits });
      const topUp = evaluatePolicy(item, { kind: "top-up", stockTarget: 18, regularLimit: 27, shipWhenEmpty });
      for (const field of ["profitRate", "averageStock", "lostPremiumShare", "expectedInterval", "expectedLoad"])
        expect(adaptive[field]).toBeCloseTo(topUp[field], 7);
    },
  );

  it.each([
    REFERENCES[0],
    REFERENCES[2],
    {
      item: { ...TABLE_4_1, truckCapacity: 6, promisedTime: 0.2, shipmentCost: 3 },
      policy: { kind: "adaptive", stockTarget: 7, regularLimits: [6, 2, 0, 5, 6, 1, 6, 4] },
    },
    {
      item: { ...TABLE_4_1, truckCapacity: 1 },
      policy: { kind: "adaptive", stockTarget: 2, regularLimits: [1, 1, 1] },
    },
  ])("agrees with a simulation order by order (%#)", ({ item, policy }) => {
    const [exact, sampled] = [
      evaluatePolicy(item, policy),
      simulatePolicy(item, policy, { replications: 30, cycles: 3000 }),
    ];
    for (const [field, name = field] of [
      ["profitRate"],
      ["averageStock"],
      ["lostPremiumShare"],
      ["expectedInterval", "interval"],
    ])
      expect(Math.abs(sampled[name].mean - exact[field])).toBeAtMost(2 * sampled[name].halfWidth + 1e-9);
  });

  it("is what a replay of Poisson orders earns", async () => {
    const { item: given, policy } = REFERENCES[2];
    const item = { ...given, regularDemand: given.regularDemandWithPremium };
    const streams = [
      ["Standard", item.regularDemand],
      ["Same Day", item.premiumDemand],
    ].map(([shipMode, rate]) => ({ sku: "A", region: "", price: 1, shipMode, rate }));
    const { actual, forecast, lateOrders } = replayPolicy(
      await readOrders([{ name: "orders", content: Buffer.from(ordersText(streams, 2000)) }]),
      { item, policy },
    );
    expect([actual.overflows, lateOrders]).toEqual([0, 0]);
    for (const field of ["profit", "trucks", "premiumServed"]) expect(actual[field]).toBeNear(forecast[field], 0.025);
  });

  it.each([
    [{ regularLimits: [1] }, {}, "has 1 limits. Write 3"],
    [{ regularLimits: [1, 2, 151] }, {}, "has 151 at a stock of 2"],
    [{}, { premiumArrivals: "steady" }, "Poisson demand alone"],
  ])("is refused for %j and %j", (changes, options, message) => {
    expect(() =>
      evaluatePolicy(TABLE_4_1, { kind: "adaptive", stockTarget: 2, regularLimits: [0, 5, 5], ...changes }, options),
    ).toThrow(message);
  });
});

describe("the recommendation with adaptive", () => {
  const random = new Random(4);
  /** The promise binds on some of these, and the truck on others. */
  const SMALL = Array.from({ length: 8 }, (_, at) => {
    const [λ1, truckCapacity] = [between(random, 1, 4), 4 + (at % 4)];
    const margins = {
      regularMargin: 3,
      premiumMargin: between(random, 2, 8),
      shipmentCost: between(random, 1, 8),
      holdingCost: between(random, 0.2, 1),
    };
    return {
      ...margins,
      regularDemand: λ1,
      regularDemandWithPremium: λ1,
      premiumDemand: λ1 * between(random, 0.5, 2),
      truckCapacity,
      promisedTime: (truckCapacity / λ1) * (0.25 + 0.15 * at),
    };
  });

  it.each(SMALL)("is as good as any policy that may also watch the oldest order's wait (%#)", (item) => {
    const most = 2 * item.truckCapacity;
    const { policy } = best(item, { lockerCapacity: most }).families.adaptive;
    expect(rateOnGrid(item, policy.stockTarget, policy)).toBeNear(rateOnGrid(item, most), 1e-4);
  });

  it("is as good as any policy where a slack truck and a short promise leave the bound far off", () => {
    const rates = { regularDemand: 4.16, regularDemandWithPremium: 3.58, premiumDemand: 1.78, promisedTime: 1.37 };
    const money = { regularMargin: 3.84, premiumMargin: 5.31, shipmentCost: 26.1, holdingCost: 0.923 };
    const item = { ...rates, ...money, truckCapacity: 24 };
    const { families, profitRate, upperBound } = best(item);
    const { policy } = families.adaptive;
    expect(profitRate / upperBound).toBeLessThan(0.7);
    expect(rateOnGrid(item, policy.stockTarget, policy)).toBeNear(rateOnGrid(item, 10), 1e-4);
  });

  it("is never below the one without it nor above the bound, and keeps to the locker", () => {
    for (let at = 0; at < 12; at++) {
      const [item, limits] = [
        { ...randomItem(random), truckCapacity: 1 + 5 * at },
        at % 2 ? { lockerCapacity: at } : {},
      ];
      const [plain, adaptive] = [recommendPolicy(item, limits), best(item, limits)];
      expect(plain.policy.kind).not.toBe("adaptive");
      expect(plain.profitRate).toBeAtMost(adaptive.profitRate);
      expect(adaptive.profitRate).toBeAtMost(plain.upperBound);
      expect(adaptive.families.adaptive.policy.stockTarget).toBeAtMost(limits.lockerCapacity ?? Infinity);
    }
  });

  it.each([
    [{ premiumArrivals: "steady" }, 150, "premiumArrivals is steady"],
    [{ minServedShare: 0.9 }, 150, "minServedShare"],
    [{}, 1001, "up to 1,000"],
  ])("falls back with %j and a truck of %i, and says so", (options, truckCapacity, note) => {
    const item = { ...TABLE_4_1, truckCapacity };
    expect(best(item, options)).toMatchObject({
      policy: recommendPolicy(item, options).policy,
      notes: [expect.stringContaining(note)],
    });
  });

  it("is pointed to where the gap is over 1%, and reaches a catalog's rows", async () => {
    const { item } = REFERENCES[1];
    const leadOf = (one) =>
      describeJob({ kind: "recommend", item: one, premiumArrivals: "poisson" }, recommendPolicy(one)).lead.join();
    expect([leadOf(item), leadOf(TABLE_4_1)].map((lead) => lead.includes('"adaptive": true'))).toEqual([true, false]);
    expect(
      (await rankCatalog([{ sku: "A", ...item }], { solver: "recommend", adaptive: true })).ranking[0].policy,
    ).toEqual(best(item).policy);
  });
});
