import type { Item } from "../item.ts";
import { shareOf } from "../numeric/compare.ts";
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

/** The thesis's ranking index, (C* − CN) / CN. */
export function thesisIndex(item: Item, nominal = regularOnlyProfitRate(item)): number | null {
  return shareOf(idealProfitRate(item) - nominal, nominal);
}
