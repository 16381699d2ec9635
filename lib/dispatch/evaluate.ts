import type { Item } from "../item.ts";
import { shareOf } from "../numeric/compare.ts";
import { type AnyPolicy, type FixedPolicy, type PremiumArrivals, regularRate, type TopUpPolicy } from "../policy.ts";
import { brief } from "../text/figures.ts";
import { AdaptiveChain } from "./adaptive.ts";
import { FixedValues } from "./fixed.ts";
import { IntervalTable } from "./interval.ts";
import { hasSteadyState } from "./leftover.ts";
import { approximateProfitRate } from "./premium-search.ts";
import { regularService } from "./regular.ts";
import { TopUpCycle, topUpProfitRate } from "./top-up.ts";

export interface Evaluation {
  /** False when stock grows without end. `profitRate` and `averageStock` are then null, and `note` says why. */
  steadyState: boolean;
  profitRate: number | null;
  averageStock: number | null;
  /** The share of premium demand that finds the locker empty. 0 when the policy does not offer premium. */
  lostPremiumShare: number;
  expectedInterval: number;
  expectedLoad: number;
  /** Null when the item states no truck capacity. */
  truckFill: number | null;
  /** For a `fixed` policy: the thesis's approximation, and that less the true profit rate. */
  approximation?: { profitRate: number; averageStock: number; error: number | null } | null;
  note?: string;
}

type Values = Omit<Evaluation, "expectedLoad" | "truckFill"> & { lockerUnits: number };

/** The true long-run value of a policy. */
export function evaluatePolicy(item: Item, policy: AnyPolicy, arrivals: PremiumArrivals): Evaluation {
  const { lockerUnits, ...values } = valuesOf(item, policy, arrivals);
  const expectedLoad = regularRate(item, policy) * values.expectedInterval + lockerUnits;
  return { ...values, expectedLoad, truckFill: shareOf(expectedLoad, item.truckCapacity) };
}

function valuesOf(item: Item, policy: AnyPolicy, arrivals: PremiumArrivals): Values {
  if (policy.kind === "adaptive") {
    const { profitRate, averageStock, emptyShare, expectedInterval } = new AdaptiveChain(item, policy);
    const lockerUnits = item.premiumDemand * (1 - emptyShare) * expectedInterval;
    return {
      steadyState: true,
      profitRate,
      averageStock,
      lostPremiumShare: item.premiumDemand > 0 ? emptyShare : 0,
      expectedInterval,
      lockerUnits,
    };
  }
  if (policy.kind === "fixed") return fixedValues(item, policy, arrivals);
  if (policy.kind === "top-up") return topUpValues(item, policy, arrivals);
  const { profitRate, expectedInterval } = regularService({ ...item, truckCapacity: policy.regularLimit });
  return { steadyState: true, profitRate, averageStock: 0, lostPremiumShare: 0, expectedInterval, lockerUnits: 0 };
}

function fixedValues(item: Item, policy: FixedPolicy, arrivals: PremiumArrivals): Values {
  const { regularLimit, premiumQuantity: quantity } = policy;
  const intervals = new IntervalTable(item.regularDemandWithPremium, item.promisedTime, regularLimit);
  const expectedInterval = intervals.mean(regularLimit);
  const demand = item.premiumDemand * expectedInterval;
  const steadyState = hasSteadyState(quantity, demand);

  const values = new FixedValues(item, arrivals, intervals);
  const leftover = steadyState ? values.leftover(regularLimit, quantity) : null;
  const profitRate = leftover === null ? null : values.profitRate(regularLimit, quantity, leftover);
  const approximate = approximateProfitRate(item, quantity, expectedInterval);
  const approximation = {
    profitRate: approximate,
    averageStock: quantity === 0 ? 0 : (quantity * (quantity + 1)) / (2 * demand),
    error: profitRate === null ? null : approximate - profitRate,
  };
  const note =
    `This policy has no steady state: each truck brings ${brief(quantity)} for the locker, and premium demand ` +
    `between trucks averages ${brief(demand)}, so stock grows without end. Send less than that, or use a top-up policy.`;
  return {
    steadyState,
    profitRate,
    averageStock: leftover === null ? null : values.stockTime(quantity, leftover) / expectedInterval,
    lostPremiumShare: steadyState && demand > 0 ? 1 - quantity / demand : 0,
    expectedInterval,
    approximation: demand > 0 || quantity === 0 ? approximation : null,
    ...(steadyState ? {} : { note }),
    lockerUnits: quantity,
  };
}

function topUpValues(item: Item, policy: TopUpPolicy, arrivals: PremiumArrivals): Values {
  const cycle = new TopUpCycle(item, arrivals, policy.regularLimit, policy.stockTarget);
  const maxInterval = policy.maxInterval ?? Infinity;
  const stocked = cycle.stocked(maxInterval);
  const expectedInterval = policy.shipWhenEmpty ? stocked.time : cycle.interval(maxInterval);
  return {
    steadyState: true,
    profitRate: topUpProfitRate(item, stocked, expectedInterval),
    averageStock: stocked.stockTime / expectedInterval,
    lostPremiumShare: policy.shipWhenEmpty ? 0 : Math.min(1, cycle.emptyTime(maxInterval) / expectedInterval),
    expectedInterval,
    lockerUnits: item.premiumDemand * stocked.time,
  };
}
