import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { searchPremium } from "../../../lib/index.ts";
import { between, poissonItem } from "../../support/arbitraries.ts";
import { meanInterval } from "../../support/plain-model.ts";
import { fixture, TABLE_4_1 } from "../../support/samples.ts";

function enumerate(item, alpha) {
  const { premiumMargin: rP, premiumDemand: λP, regularDemandWithPremium: λ1, holdingCost: h, truckCapacity: C } = item;
  let best = -Infinity;
  for (let C0 = 1; C0 <= C; C0++) {
    const T = meanInterval(λ1, item.promisedTime, C0);
    for (let CP = 0; CP <= Math.min((rP * λP) / h, alpha * λP * T * (C0 > 1 ? 1 - 1e-9 : 1), C - C0); CP++) {
      best = Math.max(
        best,
        item.regularMargin * λ1 + (rP * CP - (h * CP * (CP + 1)) / (2 * λP) - item.shipmentCost) / T,
      );
    }
  }
  return best;
}

describe("the thesis's (C0, CP) search", () => {
  it("gives (92, 55) for Table 4.1, not the (90, 54) of a forgiving floor", () => {
    const result = searchPremium(TABLE_4_1, 0.8);
    expect(result.policy).toEqual({ kind: "fixed", regularLimit: 92, premiumQuantity: 55 });
    expect(result.profitRate).toBeCloseTo(127.681159, 6);
    expect(result.bindingBounds).toEqual(["demand"]);
    expect(result.curve.find((point) => point.regularLimit === 90).premiumQuantity).toBe(53);
    expect(result.trueProfitRate.steady).toBeCloseTo(128.043376, 5);
    expect(Math.abs(result.trueProfitRate.poisson - 127.25)).toBeLessThan(0.003);
  });

  it("matches the reference", () => {
    for (const { item, alpha, profitRate } of fixture("premium-search")) {
      expect(searchPremium(item, alpha).profitRate).toBeNear(profitRate);
    }
  });

  it("equals full enumeration", () => {
    const property = fc.property(poissonItem(120), between(0.1, 1), (item, alpha) => {
      expect(searchPremium(item, alpha).profitRate).toBeNear(enumerate(item, alpha));
    });
    fc.assert(property, { numRuns: 150 });
  });

  it("names the bound that binds", () => {
    expect(searchPremium({ ...TABLE_4_1, holdingCost: 16 }, 0.8).bindingBounds).toContain("economic");
    expect(
      searchPremium({ ...TABLE_4_1, regularDemandWithPremium: 1, premiumDemand: 150, truckCapacity: 34 }, 1)
        .bindingBounds,
    ).toContain("capacity");
  });

  it("thins a long curve but keeps its ends and its peak", () => {
    const { curve, policy } = searchPremium({ ...TABLE_4_1, truckCapacity: 100_000 }, 0.8);
    expect(curve.length).toBeLessThan(510);
    expect(curve.map((point) => point.regularLimit)).toEqual(expect.arrayContaining([1, policy.regularLimit, 100_000]));
  });
});
