import type { Item } from "../item.ts";
import { profitRateOf } from "./model.ts";

/** CN: the best profit rate with regular delivery alone. */
export function regularOnlyProfitRate(item: Item): number {
  return profitRateOf(item, 0, 0, Math.min(item.promisedTime, item.truckCapacity / item.regularDemand));
}

/** C* of section 3.2.1: both services, with free trucks and free storage. */
export function idealProfitRate(item: Pick<Item, IdealField>): number {
  return item.premiumMargin * item.premiumDemand + item.regularMargin * item.regularDemandWithPremium;
}
type IdealField = "premiumMargin" | "premiumDemand" | "regularMargin" | "regularDemandWithPremium";

/** What same-day delivery adds. A retailer can always decline to operate, so each profit rate is floored at 0. */
export function gainOver(profitRate: number, regularOnly: number): number {
  return Math.max(0, Math.max(0, profitRate) - Math.max(0, regularOnly));
}

/** part / whole, or null where the whole is not positive and the share has no meaning. */
export function shareOf(part: number, whole: number): number | null {
  return whole > 0 && Number.isFinite(part / whole) ? part / whole : null;
}

/** The thesis's ranking index, (C* − CN) / CN. */
export function thesisIndex(item: Item, nominal = regularOnlyProfitRate(item)): number | null {
  return shareOf(idealProfitRate(item) - nominal, nominal);
}
