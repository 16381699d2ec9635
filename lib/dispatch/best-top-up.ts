/**
 * The best `top-up` policy with a given stock target.
 *
 * docs/policies.md proves that nothing is lost by giving regular orders the whole rest of the truck, and by using
 * `maxInterval` only to reach a required served share. That leaves two candidates for each target.
 */
import type { Item } from "../item.ts";
import { lastTrue } from "../numeric/search.ts";
import type { PremiumArrivals, TopUpPolicy } from "../policy.ts";
import { expectedInterval } from "./interval.ts";
import { TopUpCycle, topUpProfitRate } from "./top-up.ts";

export interface Scored<P> {
  policy: P;
  profitRate: number;
}

/** Undefined when the target cannot reach the served share, or cannot earn more than `floor`. */
export function bestTopUpAt(
  item: Item,
  arrivals: PremiumArrivals,
  stockTarget: number,
  minServedShare: number,
  floor: number,
): Scored<TopUpPolicy> | undefined {
  const regularLimit = item.truckCapacity - stockTarget;
  if ((stockTarget === 0 && minServedShare > 0) || ceiling(item, stockTarget) <= floor) return undefined;
  const cycle = new TopUpCycle(item, arrivals, regularLimit, stockTarget);
  const stocked = cycle.stocked(Infinity);
  const interval = cycle.interval(Infinity);
  const scored = (profitRate: number, shipWhenEmpty: boolean, maxInterval: number | null = null) => ({
    policy: { kind: "top-up" as const, regularLimit, stockTarget, shipWhenEmpty, maxInterval },
    profitRate,
  });

  const patient = scored(topUpProfitRate(item, stocked, interval), false);
  if (stockTarget === 0) return patient;
  const prompt = scored(topUpProfitRate(item, stocked, stocked.time), true);
  if (prompt.profitRate >= patient.profitRate || minServedShare === 1) return prompt;
  if (stocked.time >= minServedShare * interval) return patient;
  if (patient.profitRate <= floor) return undefined;

  const serves = (cut: number) => cycle.stocked(cut).time >= minServedShare * (1 + 1e-9) * cycle.interval(cut);
  let tooLong = interval;
  for (let step = 0; step < 10 && serves(tooLong); step++) tooLong *= 2;
  const cut = lastTrue(0, tooLong, serves, 1e-9);
  if (cut === 0) return prompt;
  const capped = scored(topUpProfitRate(item, cycle.stocked(cut), cycle.interval(cut)), false, cut);
  return capped.profitRate > prompt.profitRate ? capped : prompt;
}

/**
 * A quick upper bound. The q ≤ S units sold in a cycle come off a stock that starts at S, so each is charged at least
 * h S / (2 λP); the interval is at least q / λP and at most the one that regular orders alone allow.
 */
function ceiling(item: Item, S: number): number {
  const { premiumDemand: λP, regularDemandWithPremium: λ1, shipmentCost: K } = item;
  const longest = expectedInterval(λ1, item.promisedTime, item.truckCapacity - S);
  const perTime = Math.max(0, item.premiumMargin * λP - (item.holdingCost * S) / 2);
  const stocked = S === 0 ? 0 : Math.min(longest, S / λP);
  const perTruck = perTime * stocked - K;
  const bound = item.regularMargin * λ1 + perTruck / (perTruck > 0 ? stocked : longest);
  return bound + 1e-12 * Math.abs(bound);
}
