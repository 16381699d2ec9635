import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { premiumBound } from "../../../lib/dispatch/bound.ts";
import { evaluatePolicy, simulatePolicy } from "../../../lib/index.ts";
import { arrivals, between, poissonItem, whole } from "../../support/arbitraries.ts";
import { fixedProfit, meanInterval, topUpProfit } from "../../support/plain-model.ts";
import { fixture, TABLE_4_1 } from "../../support/samples.ts";

const fixed = (regularLimit, premiumQuantity) => ({ kind: "fixed", regularLimit, premiumQuantity });
const roomy = poissonItem(2).map((item) => ({ ...item, truckCapacity: 5000 }));
const topUp = fc.record({
  kind: fc.constant("top-up"),
  regularLimit: whole(1, 30),
  stockTarget: whole(1, 30),
  shipWhenEmpty: fc.boolean(),
  maxInterval: fc.option(between(0.2, 8), { freq: 2 }),
});
const stableFixed = (item, limit, share) =>
  fixed(
    limit,
    Math.floor(share * item.premiumDemand * meanInterval(item.regularDemandWithPremium, item.promisedTime, limit)),
  );

describe("the value of a top-up policy", () => {
  it.each(fixture("top-up"))("matches reference %#", ({ item, policy, premiumArrivals, ...reference }) => {
    expect(evaluatePolicy(item, policy, { premiumArrivals }).profitRate).toBeNear(reference.profitRate, 1e-8);
    expect(premiumBound(item)).toBeNear(reference.premiumBound, 1e-6);
  });

  it("matches Simpson's rule, with every trigger", () => {
    const property = fc.property(roomy, topUp, arrivals, (item, policy, premiumArrivals) => {
      const { profitRate } = evaluatePolicy(item, policy, { premiumArrivals });
      expect(profitRate).toBeNear(topUpProfit(item, policy, premiumArrivals), 1e-6);
    });
    fc.assert(property, { numRuns: 30 });
  });
});

describe("the value of a fixed policy", () => {
  it("is 128.043376 for the thesis's pair, beside its approximation", () => {
    const result = evaluatePolicy(TABLE_4_1, fixed(92, 55), { premiumArrivals: "steady" });
    expect(result.profitRate).toBeCloseTo(128.043376, 5);
    expect(result.approximation.error).toBeCloseTo(127.681159 - 128.043376, 5);
    expect(result.lostPremiumShare).toBeNear(1 - 55 / 69, 1e-8);
    expect(result.truckFill).toBeNear(147 / 150, 1e-8);
  });

  it.each([
    [37, 9.3733],
    [59, 23.6],
    [71, 34.08],
  ])("has Table 4.3's analytic stock at CP = %i", (quantity, stock) => {
    const { approximation } = evaluatePolicy({ ...TABLE_4_1, truckCapacity: 200 }, fixed(100, quantity));
    expect(approximation.averageStock).toBeCloseTo(stock, 4);
  });

  it("matches the Markov chain of the leftover under Poisson demand", () => {
    const item = { ...TABLE_4_1, regularDemandWithPremium: 3, premiumDemand: 4, promisedTime: 2.5 };
    for (const policy of [fixed(1, 1), fixed(4, 3), fixed(8, 7), fixed(30, 9)]) {
      expect(evaluatePolicy(item, policy).profitRate).toBeNear(fixedProfit(item, policy, 120), 1e-6);
    }
  });

  it.each([0.3, 0.9, 0.999])("matches the M/D/1 queue under steady demand at utilisation %d", (share) => {
    // With a limit of 1, demand per cycle is exponential, and the leftover is that queue's waiting time.
    const item = { ...TABLE_4_1, regularDemandWithPremium: 2, premiumDemand: (2 * 6) / share };
    const leftover = (6 * share) / (2 * (1 - share));
    const { averageStock } = evaluatePolicy(item, fixed(1, 6), { premiumArrivals: "steady" });
    expect(averageStock).toBeNear(share * (3 + leftover), 1e-6);
  });

  it.each([69, 70])("says that stock grows without end at a quantity of %i", (quantity) => {
    const result = evaluatePolicy({ ...TABLE_4_1, truckCapacity: 200 }, fixed(92, quantity));
    expect(result).toMatchObject({ steadyState: false, profitRate: null, averageStock: null });
    expect(result.note).toMatch(/no steady state/);
  });
});

describe("any policy's value", () => {
  const policies = fc.tuple(roomy, fc.option(topUp, { freq: 2 }), whole(1, 30), between(0.2, 0.85));

  it("lies inside the simulator's 95% interval about that often, and never far outside", () => {
    const cases = fc.sample(fc.tuple(policies, arrivals), 120);
    const misses = cases.filter(([[item, given, limit, share], premiumArrivals], seed) => {
      const policy = given ?? stableFixed(item, limit, share);
      const exact = evaluatePolicy(item, policy, { premiumArrivals });
      const sampled = simulatePolicy(item, policy, { premiumArrivals, replications: 30, cycles: 3000, seed });
      const distance = (figure) => Math.abs(exact[figure] - sampled[figure].mean) / (sampled[figure].halfWidth + 1e-4);
      for (const figure of ["profitRate", "averageStock", "lostPremiumShare"])
        expect(distance(figure)).toBeLessThan(2.3);
      return distance("profitRate") > 1;
    });
    expect(misses.length).toBeLessThan(14);
  });

  it("is never above the bound", () => {
    const property = fc.property(policies, arrivals, ([item, given, limit, share], premiumArrivals) => {
      const policy = given ?? stableFixed(item, limit, share);
      const tight = { ...item, truckCapacity: policy.regularLimit + (policy.stockTarget ?? policy.premiumQuantity) };
      expect(evaluatePolicy(tight, policy, { premiumArrivals }).profitRate).toBeAtMost(premiumBound(tight));
    });
    fc.assert(property, { numRuns: 400 });
  });
});
