import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { IntervalTable } from "../../../lib/dispatch/interval.ts";
import { solveRegular } from "../../../lib/index.ts";
import { poissonItem } from "../../support/arbitraries.ts";
import { meanInterval, simpson, stillWaiting } from "../../support/plain-model.ts";
import { fixture, TABLE_3_1 } from "../../support/samples.ts";

describe("Poisson regular orders", () => {
  it.each(fixture("interval"))("match 40-digit arithmetic at rate $rate and limit $limit", (reference) => {
    const { rate, promisedTime, limit, expectedInterval } = reference;
    const result = solveRegular({ ...TABLE_3_1, regularDemand: rate, promisedTime, truckCapacity: limit });
    expect(result.expectedInterval / expectedInterval).toBeNear(1, 1e-12);
    expect(new IntervalTable(rate, promisedTime, limit).mean(limit) / expectedInterval).toBeNear(1, 1e-12);
  });

  it("stay accurate at a mean of a million", () => {
    // E[(N − m)⁺] = m P(N = m) when m is the mean, and Stirling's series gives that mass.
    const m = 1e6;
    const excess = Math.sqrt(m / (2 * Math.PI)) * (1 - 1 / (12 * m));
    const { expectedLoad } = solveRegular({ ...TABLE_3_1, regularDemand: m / 8, truckCapacity: m + 1 });
    expect(expectedLoad).toBeNear(1 + m - excess, 1e-12);
  });

  it("earn the margin less a truck each interval, and no more than either bound", () => {
    const property = fc.property(poissonItem(200), (item) => {
      const { regularMargin: r0, regularDemand: λ0, shipmentCost: K, promisedTime: τ, truckCapacity: C } = item;
      const { profitRate, upperBounds } = solveRegular(item);
      expect(profitRate).toBeNear(r0 * λ0 - K / meanInterval(λ0, τ, C));
      expect(upperBounds.unlimitedCapacity).toBeNear(r0 * λ0 - K / (τ + 1 / λ0));
      expect(upperBounds.unlimitedPromise).toBeNear(r0 * λ0 - (K * λ0) / C);
      expect(profitRate).toBeLessThanOrEqual(Math.min(...Object.values(upperBounds)));
    });
    fc.assert(property);
  });

  it.each([1, 5, 12, 40])("have the interval variance that integration gives at limit %i", (limit) => {
    const moment = (t) => 2 * t * stillWaiting(4, 3, limit, t);
    const variance = simpson(moment, 0, 3) + simpson(moment, 3, 12) - meanInterval(4, 3, limit) ** 2;
    expect(new IntervalTable(4, 3, limit).variance(limit)).toBeNear(variance, 1e-7);
  });
});
