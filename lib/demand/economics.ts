/** What a unit earns and costs, from its price and profit where they are known and from assumptions where not. */

import type { Assumed } from "./assumptions.ts";
import { isPrice, isProfit, priceOr } from "./totals.ts";

/** A flag wins over the file's profit, which wins over the default share of the price. */
export function marginOf(assumed: Assumed, price: number | undefined, profit: number | undefined): number {
  if (assumed.has("regularMargin")) return assumed.get("regularMargin");
  if (price === undefined) return profit ?? assumed.get("regularMargin");
  return profit === undefined || assumed.has("marginRate") ? price * assumed.get("marginRate") : profit;
}

export function holdingOf(assumed: Assumed, price: number | undefined): number {
  return price === undefined || assumed.has("holdingCost")
    ? assumed.get("holdingCost")
    : price * assumed.get("holdingRate");
}

export const known = (value: number | undefined) => (Number.isNaN(value) ? undefined : value);

/** By a line's own figures, if it has any. */
export function lineMarginOf(assumed: Assumed, price: number, profit: number): number | undefined {
  if (!isPrice(price) && !isProfit(profit)) return undefined;
  return marginOf(assumed, priceOr(price, undefined), isProfit(profit) ? profit : undefined);
}
