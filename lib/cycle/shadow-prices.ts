import type { Item } from "../item.ts";
import { BINDING, type Offer, phaseValues, type Schedule } from "./model.ts";

/** The rise in the profit rate per extra unit of each limit. */
export interface ShadowPrices {
  promisedTime: number;
  truckCapacity: number;
}

/**
 * The KKT multipliers μ (promise) and ν (capacity) of a point, per cycle. With g the phase values, stationarity reads
 *
 *     gP ≤ ν λP,    gJ ≤ μ + ν (λP + λ1),    g0 ≤ μ + ν λ0,    with equality where the time is positive.
 *
 * Where both constraints bind and the equalities leave ν free, this returns the least ν that fits.
 */
export function multipliers(
  item: Item,
  offer: Offer,
  schedule: Schedule,
  profitRate: number,
  promiseBinds: boolean,
  capacityBinds: boolean,
): ShadowPrices {
  const { premiumOnly: TP, both: TJ, regularOnly: T0 } = schedule;
  const { premiumDemand: λP, regularDemand: λ0 } = item;
  const λJ = λP + item.regularDemandWithPremium;
  const g = phaseValues(item, schedule, profitRate);

  let ν = 0;
  if (capacityBinds && TP > 0) ν = g.premiumOnly / λP;
  else if (capacityBinds && !promiseBinds) ν = (g.both * TJ + g.regularOnly * T0) / item.truckCapacity;
  else if (capacityBinds) {
    const distinct = Math.abs(λJ - λ0) > BINDING * λ0;
    const swap = (g.both - g.regularOnly) / (λJ - λ0);
    if (distinct && TJ > 0 && T0 > 0) ν = swap;
    else {
      if (offer === "any" && λP > 0) ν = Math.max(ν, g.premiumOnly / λP);
      if (distinct && offer !== "regular-only" && (TJ > 0 ? λ0 > λJ : λJ > λ0)) ν = Math.max(ν, swap);
    }
  }
  const μ = !promiseBinds ? 0 : T0 > 0 ? g.regularOnly - ν * λ0 : g.both - ν * λJ;
  return { promisedTime: μ, truckCapacity: ν };
}

/** What the multipliers charge for a unit of time in each phase: the right-hand sides above, in the order of PHASES. */
export function phaseCharges(item: Item, μ: number, ν: number): number[] {
  const λJ = item.premiumDemand + item.regularDemandWithPremium;
  return [ν * item.premiumDemand, μ + ν * λJ, μ + ν * item.regularDemand];
}
