import type { Item } from "../item.ts";
import { poissonAtLeast } from "../numeric/poisson.ts";
import { expectedInterval } from "./interval.ts";

export const REGULAR_FIELDS = [
  "regularMargin",
  "regularDemand",
  "shipmentCost",
  "promisedTime",
  "truckCapacity",
] as const;

export interface RegularResult {
  operate: boolean;
  profitRate: number;
  expectedInterval: number;
  expectedLoad: number;
  /** The share of trucks that leave full rather than at the promised time. */
  fullTruckShare: number;
  /** The thesis's Propositions 2 and 3. */
  upperBounds: { unlimitedCapacity: number; unlimitedPromise: number };
}

/** Poisson regular orders and no locker (section 4.1). */
export function regularService(item: Pick<Item, (typeof REGULAR_FIELDS)[number]>): RegularResult {
  const { regularDemand: λ0, promisedTime: τ, truckCapacity: C } = item;
  const profitAt = (interval: number) => item.regularMargin * λ0 - item.shipmentCost / interval;
  const [byPromise, byCapacity] = [(1 + λ0 * τ) / λ0, C / λ0];
  const interval = Math.min(expectedInterval(λ0, τ, C), byPromise, byCapacity);
  return {
    operate: profitAt(interval) > 0,
    profitRate: profitAt(interval),
    expectedInterval: interval,
    expectedLoad: λ0 * interval,
    fullTruckShare: poissonAtLeast(λ0 * τ, C - 1),
    upperBounds: { unlimitedCapacity: profitAt(byPromise), unlimitedPromise: profitAt(byCapacity) },
  };
}
