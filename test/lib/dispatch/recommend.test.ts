import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { evaluatePolicy as trueValue } from "../../../lib/dispatch/evaluate.ts";
import { evaluatePolicy, recommendPolicy } from "../../../lib/index.ts";
import { arrivals, between, poissonItem } from "../../support/arbitraries.ts";
import { range } from "../../support/plain-model.ts";
import { fixture, TABLE_4_1 } from "../../support/samples.ts";

const pairs = (C) => range(C, 1).flatMap((limit) => range(C - limit + 1).map((units) => [limit, units]));
const fixedPolicies = (item) =>
  pairs(item.truckCapacity).map(([regularLimit, premiumQuantity]) => ({
    kind: "fixed",
    regularLimit,
    premiumQuantity,
  }));
const topUpPolicies = (item) =>
  pairs(item.truckCapacity).flatMap(([regularLimit, stockTarget]) =>
    [null, ...[0.1, 0.3, 0.7, 1.5].map((share) => share * item.promisedTime)].flatMap((maxInterval) =>
      (stockTarget > 0 ? [false, true] : [false]).map((shipWhenEmpty) => ({
        kind: "top-up",
        regularLimit,
        stockTarget,
        shipWhenEmpty,
        maxInterval,
      })),
    ),
  );

function bestOf(item, policies, premiumArrivals, minServedShare = 0) {
  const values = policies.map((policy) => trueValue(item, policy, premiumArrivals));
  const allowed = values.filter((value) => value.steadyState && 1 - value.lostPremiumShare >= minServedShare);
  return allowed.reduce((best, value) => Math.max(best, value.profitRate), -Infinity);
}

describe("a recommendation", () => {
  it("beats the thesis on its own example, and says what to do", () => {
    const result = recommendPolicy(TABLE_4_1);
    expect(result.instruction).toBe(
      "Refill the locker to 53. Send the truck when it is empty, when 97 orders wait, or when the oldest has waited 8.",
    );
    expect(result.profitRate).toBeCloseTo(134.580127, 6);
    expect(result.upperBound).toBeCloseTo(135.227744, 6);
    expect(result.gap).toBeCloseTo(135.227744 - 134.580127, 5);
    expect(result.thesis.policy).toMatchObject({ regularLimit: 92, premiumQuantity: 55 });
    expect(result.thesis.profitRate).toBeCloseTo(127.25, 2);
  });

  it.each(fixture("top-up"))("matches or beats reference %#", ({ item, premiumArrivals, profitRate }) => {
    const result = recommendPolicy(item, { premiumArrivals });
    expect(profitRate).toBeAtMost(result.families.topUp.profitRate);
    expect(result.profitRate).toBeAtMost(result.upperBound, 0);
    expect(evaluatePolicy(item, result.policy, { premiumArrivals }).profitRate).toBeNear(result.profitRate);
  });

  it("finds the best of each family that enumeration finds", () => {
    const property = fc.property(poissonItem(16), arrivals, (item, premiumArrivals) => {
      const { families, profitRate, upperBound } = recommendPolicy(item, { premiumArrivals });
      expect(families.fixed.profitRate).toBeNear(bestOf(item, fixedPolicies(item), premiumArrivals), 1e-7);
      expect(families.topUp.profitRate).toBeNear(bestOf(item, topUpPolicies(item), premiumArrivals), 1e-7);
      expect(profitRate).toBeNear(Math.max(...Object.values(families).map((one) => one.profitRate)));
      expect(profitRate).toBeAtMost(upperBound, 0);
    });
    fc.assert(property, { numRuns: 30 });
  });

  it("loses no fixed policy to pruning on a larger truck", () => {
    const item = { ...TABLE_4_1, regularDemandWithPremium: 6, premiumDemand: 5, shipmentCost: 30, truckCapacity: 70 };
    expect(recommendPolicy(item).families.fixed.profitRate).toBeNear(
      bestOf(item, fixedPolicies(item), "poisson"),
      1e-7,
    );
  });

  it("serves the share asked for, and earns at least what enumeration does under that limit", () => {
    const property = fc.property(
      poissonItem(12),
      arrivals,
      between(0.3, 0.99),
      (item, premiumArrivals, minServedShare) => {
        const result = recommendPolicy(item, { premiumArrivals, minServedShare });
        expect(minServedShare).toBeAtMost(1 - result.lostPremiumShare);
        const all = [...fixedPolicies(item), ...topUpPolicies(item)];
        expect(bestOf(item, all, premiumArrivals, minServedShare)).toBeAtMost(result.profitRate, 1e-7);
        expect(result.profitRate).toBeAtMost(result.upperBound, 0);
      },
    );
    fc.assert(property, { numRuns: 30 });
  });

  it("keeps within the locker", () => {
    const item = { ...TABLE_4_1, truckCapacity: 30, shipmentCost: 15 };
    const result = recommendPolicy(item, { lockerCapacity: 6 });
    const fitting = topUpPolicies(item).filter((policy) => policy.stockTarget <= 6 && policy.maxInterval === null);
    expect(result.policy.stockTarget).toBeLessThanOrEqual(6);
    expect(result.profitRate).toBeNear(bestOf(item, fitting, "poisson"));
  });

  it("keeps to regular delivery when same-day only takes demand away", () => {
    const result = recommendPolicy({ ...TABLE_4_1, regularDemandWithPremium: 2, premiumDemand: 1 });
    expect(result).toMatchObject({ policy: { kind: "regular-only", regularLimit: 150 }, gap: 0, gain: 0 });
  });

  it("says so when nothing is profitable", () => {
    const result = recommendPolicy({ ...TABLE_4_1, shipmentCost: 5000 });
    expect(result.operate).toBe(false);
    expect(result.instruction).toMatch(/^Do not operate/);
  });
});
