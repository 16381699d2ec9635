import { describe, expect, it } from "vitest";
import { simulatePolicy } from "../../../lib/index.ts";
import { estimate } from "../../../lib/numeric/estimate.ts";
import { orderByOrder } from "../../support/order-by-order.ts";
import { TABLE_4_1 } from "../../support/samples.ts";

const SMALL = {
  ...TABLE_4_1,
  regularDemand: 4,
  regularDemandWithPremium: 3,
  premiumDemand: 4,
  promisedTime: 2.5,
  shipmentCost: 20,
};
const topUp = (shipWhenEmpty, maxInterval) => ({
  kind: "top-up",
  regularLimit: 8,
  stockTarget: 9,
  shipWhenEmpty,
  maxInterval,
});
const POLICIES = [
  { kind: "regular-only", regularLimit: 10 },
  { kind: "fixed", regularLimit: 8, premiumQuantity: 6 },
  topUp(false, null),
  topUp(true, null),
  topUp(false, 2),
  topUp(true, 2.7),
];

describe.each(["steady", "poisson"])("with %s premium demand, the simulator", (premiumArrivals) => {
  it.each(POLICIES)("agrees with drawing every order for %j", (policy) => {
    const fast = simulatePolicy(SMALL, policy, { premiumArrivals, replications: 40, cycles: 5000 });
    for (const [figure, plain] of Object.entries(orderByOrder(SMALL, policy, premiumArrivals))) {
      const error = Math.hypot(plain.halfWidth, fast[figure].halfWidth);
      expect(Math.abs(fast[figure].mean - plain.mean)).toBeLessThanOrEqual(1.8 * error + 1e-9);
    }
  });
});

describe("with the thesis's gamma intervals", () => {
  const run = (premiumQuantity, intervalCv) =>
    simulatePolicy(
      { ...TABLE_4_1, truckCapacity: 200 },
      { kind: "fixed", regularLimit: 100, premiumQuantity },
      { premiumArrivals: "steady", intervalCv, replications: 10_000, cycles: 100, warmup: 0 },
    );

  it.each([
    [0.5, [9.22, 27.6, 76.1], [50.6, 21.3, 5.9]],
    [1, [9.67, 35.0, 111.4], [50.6, 21.4, 6.5]],
    [2, [11.28, 51.3, 163.6], [50.5, 21.5, 7.6]],
  ])("reproduces the reference table at scale %d", (scale, stocks, lostShares) => {
    for (const [at, quantity] of [37, 59, 71].entries()) {
      const { averageStock, lostPremiumShare } = run(quantity, Math.sqrt(scale / 5));
      expect(averageStock.mean).toBeNear(stocks[at], 0.02);
      expect(Math.abs(100 * lostPremiumShare.mean - lostShares[at])).toBeLessThan(0.25);
    }
  });

  it.each([
    [0.5, 38.9],
    [1, 100.7],
    [2, 279],
  ])("takes a CV of %d as the true CV", (cv, stock) => {
    expect(run(59, cv).averageStock.mean).toBeNear(stock, 0.025);
  });
});

it("repeats itself for a seed, and differs between seeds", () => {
  const run = (seed) => simulatePolicy(SMALL, POLICIES[3], { replications: 5, cycles: 100, seed }).profitRate;
  expect(run(1)).toEqual(run(1));
  expect(new Set([1, 2, 2 ** 32 + 1].map((seed) => run(seed).mean)).size).toBe(3);
});

it.each([
  [2, 12.7062],
  [5, 2.7764],
  [30, 2.0452],
  [200, 1.972],
])("uses Student's t for %i replications", (count, t) => {
  const samples = Array.from({ length: count }, (_, at) => at);
  expect(estimate(samples).halfWidth).toBeNear(t * Math.sqrt((count + 1) / 12), 1e-3);
});
