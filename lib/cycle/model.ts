/** The steady-demand model of the thesis's chapter 2. See docs/model.md. */
import type { Item } from "../item.ts";

/** What the shop offers after each truck, in this order. */
export interface Schedule {
  /** TP */
  premiumOnly: number;
  /** TJ */
  both: number;
  /** T0 */
  regularOnly: number;
}

export const PHASES = ["premiumOnly", "both", "regularOnly"] as const;
export const OFFERS = ["any", "regular-only", "premium-only", "no-lost-regular"] as const;
export type Offer = (typeof OFFERS)[number];

/** A constraint this close to its limit, relatively, counts as binding. */
export const BINDING = 1e-12;

export function profitRateOf(item: Item, TP: number, TJ: number, T0: number): number {
  const stocked = TP + TJ;
  const premium = item.premiumDemand * stocked * (item.premiumMargin - (item.holdingCost / 2) * stocked);
  const regular = item.regularMargin * (item.regularDemandWithPremium * TJ + item.regularDemand * T0);
  return (premium + regular - item.shipmentCost) / (stocked + T0);
}

export function loadOf(item: Item, { premiumOnly, both, regularOnly }: Schedule): number {
  return (
    item.premiumDemand * (premiumOnly + both) + item.regularDemandWithPremium * both + item.regularDemand * regularOnly
  );
}

/** The digit j of a case, indexed by the positive times: bit 0 for T0, bit 1 for TJ, bit 2 for TP. */
const TIME_DIGITS = [8, 1, 2, 4, 3, 5, 6, 7];
const LABELS = [4, 2, 3, 1].map((i) => TIME_DIGITS.map((j) => `${i}.${j}`));

export function caseLabel(promiseBinds: boolean, capacityBinds: boolean, schedule: Schedule): string {
  const times = (schedule.regularOnly > 0 ? 1 : 0) + (schedule.both > 0 ? 2 : 0) + (schedule.premiumOnly > 0 ? 4 : 0);
  return LABELS[(promiseBinds ? 1 : 0) + (capacityBinds ? 2 : 0)]![times]!;
}

export function promiseBinds(item: Item, schedule: Schedule): boolean {
  return schedule.both + schedule.regularOnly >= item.promisedTime * (1 - BINDING);
}

export function capacityBinds(item: Item, schedule: Schedule): boolean {
  return loadOf(item, schedule) >= item.truckCapacity * (1 - BINDING);
}

export function caseOf(item: Item, schedule: Schedule): string {
  return caseLabel(promiseBinds(item, schedule), capacityBinds(item, schedule), schedule);
}

const SUBSETS = ["AX", "AY", "AZ", "BX", "BY", "BZ", "CX", "CY", "CZ"];

/** a ≥ b, forgiving the rounding that would push 0.1 + 0.7 off the boundary at 0.8. */
function reaches(a: number, b: number): boolean {
  return a >= b - 1e-14 * Math.abs(b);
}

/** The subset of section 2.5.1. On a boundary it takes the first letter. */
export function subsetOf(item: Item): string {
  const { premiumDemand: λP, regularDemand: λ0, regularDemandWithPremium: λ1, regularMargin: r0 } = item;
  const premium = item.premiumMargin * λP;
  const revenue = reaches(premium, r0 * λ0) ? 0 : reaches(premium + r0 * λ1, r0 * λ0) ? 1 : 2;
  const demand = reaches(λP, λ0) ? 0 : reaches(λP + λ1, λ0) ? 1 : 2;
  return SUBSETS[3 * revenue + demand]!;
}

/**
 * Where (n0 + n1 t − q t²) / (d0 + d1 t) peaks, given `rise` = n1 d0 − d1 n0: the root of q d1 t² + 2 q d0 t = rise
 * at which the denominator is positive. NaN or infinite when the ratio has no peak.
 */
export function stationaryStep(q: number, d0: number, d1: number, rise: number): number {
  return rise / (q * d0 + Math.sqrt(q) * Math.sqrt(q * d0 * d0 + d1 * rise));
}

/** What one more unit of time in each phase adds to the cycle's profit, net of the profit rate that it displaces. */
export function phaseValues(item: Item, schedule: Schedule, profitRate: number): Schedule {
  const stocked = schedule.premiumOnly + schedule.both;
  const premiumOnly = item.premiumDemand * (item.premiumMargin - item.holdingCost * stocked) - profitRate;
  return {
    premiumOnly,
    both: premiumOnly + item.regularMargin * item.regularDemandWithPremium,
    regularOnly: item.regularMargin * item.regularDemand - profitRate,
  };
}
