import type { Item } from "../item.ts";
import { expectedInterval } from "./interval.ts";

export interface PolicyLimits {
  /** The most stock that the locker holds. */
  lockerCapacity?: number | undefined;
  /** The least share of premium demand that must be served. */
  minServedShare?: number | undefined;
}

/**
 * No policy that offers premium earns more than this. By Jensen's inequality on cycle means it is the maximum of
 *
 *     r0 λ1 + (rP q − h q² / (2 λP) − K) / T    over    q ≤ λP T,    q + λ1 T ≤ C,    T ≤ E[interval](λ1, τ, C)
 *
 * and the limits. The best q follows one of a few lines in T, so the best T is a crossing of two or a peak on one.
 */
export function premiumBound(item: Item, { lockerCapacity = Infinity, minServedShare = 0 }: PolicyLimits = {}): number {
  const { premiumMargin: rP, premiumDemand: λP, regularDemandWithPremium: λ1, holdingCost: h } = item;
  const { shipmentCost: K, truckCapacity: C } = item;
  const regular = item.regularMargin * λ1;
  const leastRate = minServedShare * λP;
  const longest = Math.min(
    expectedInterval(λ1, item.promisedTime, C),
    C / (λ1 + leastRate),
    leastRate > 0 ? lockerCapacity / leastRate : Infinity,
  );
  if (λP === 0) return regular - K / longest;
  if (K === 0) return regular + rP * (rP > 0 ? λP : leastRate);

  const most = Math.min(rP > 0 ? (rP * λP) / h : 0, lockerCapacity, C);
  const perTruck = (q: number) => rP * q - (h * q * q) / (2 * λP) - K;
  const profitAt = (T: number) => perTruck(Math.max(leastRate * T, Math.min(most, λP * T, C - λ1 * T))) / T;
  const lines = [
    { base: most, slope: 0 },
    { base: 0, slope: λP },
    { base: C, slope: -λ1 },
    { base: 0, slope: leastRate },
  ];
  const times = lines.flatMap(({ base, slope }) => [
    Math.sqrt((-perTruck(base) * 2 * λP) / (h * slope * slope)),
    ...lines.map((other) => (other.base - base) / (slope - other.slope)),
  ]);
  return regular + Math.max(profitAt(longest), ...times.filter((T) => T > 0 && T < longest).map(profitAt));
}
