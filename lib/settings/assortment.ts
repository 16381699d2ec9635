/** A region's items as the optimiser needs them: their rules, and what a unit of each earns and costs. */
import type { Assumed } from "../demand/assumptions.ts";
import { holdingOf, known, marginOf } from "../demand/economics.ts";
import { InputError, quote } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { FITS } from "../locker/load.ts";
import { gathered, positionsWhere, tabulated } from "../numeric/arrays.ts";
import { dot, total } from "../numeric/total.ts";
import { brief, counted, listed } from "../text/figures.ts";
import { type ItemRule, indexByKey, inRegion } from "./rules.ts";

/** What each item may be stocked with. A target is 0 or at least a pack, and lies from `least` to `most`. */
export interface Bounds {
  size: Float64Array;
  pack: Float64Array;
  least: Float64Array;
  most: Float64Array;
}

export interface Priced {
  skus: string[];
  /** NaN where no line says. */
  price: Float64Array;
  profit: Float64Array;
  size: Float64Array;
}

export interface Assortment extends Bounds {
  /** Those that were given, then those that only a rule puts in. */
  skus: string[];
  rules: (ItemRule | undefined)[];
  /** The median stands in for one that is missing, and 0 if all are. */
  price: Float64Array;
  margin: Float64Array;
  holding: Float64Array;
  /** What a unit sold same-day adds: the fee, and the margin of the demand that is new. */
  worth: Float64Array;
}

/** It stands in for a missing price, where a flat default could be far from anything that the shop sells. */
export function medianPrice(prices: Float64Array): number | undefined {
  const priced = positionsWhere(prices.length, (at) => prices[at]! > 0);
  const sorted = gathered(prices, priced).sort();
  return sorted[sorted.length >> 1];
}

/** A truck carries whole packs, so a smaller target would never be refilled. */
const leastOf = ({ minStock = 0, packSize = 1 }: Partial<ItemRule>) =>
  minStock > 0 ? Math.max(minStock, packSize) : 0;

export function assortmentOf(priced: Priced, given: ItemRule[], assumed: Assumed): Assortment {
  const skus = [...priced.skus];
  const rules: (ItemRule | undefined)[] = [];
  const find = indexByKey(given.length > 0 ? priced.skus : []);
  for (const rule of given) {
    const at = find(rule.sku);
    if (at >= 0) rules[at] = { ...rules[at], ...rule };
    else if (rule.minStock) rules[skus.push(rule.sku) - 1] = rule;
  }
  const usual = medianPrice(priced.price);
  const each = (of: (rule: Partial<ItemRule>, item: number) => number) =>
    tabulated(skus.length, (item) => of(rules[item] ?? NO_RULE, item));
  const margin = each(
    (rule, item) =>
      rule.regularMargin ?? marginOf(assumed, known(priced.price[item]) ?? usual, known(priced.profit[item])),
  );
  const [fee, newDemand] = [assumed.unitFee, assumed.get("newDemand")];
  return {
    skus,
    rules,
    size: each((rule, item) => rule.size ?? known(priced.size[item]) ?? 1),
    pack: each((rule) => rule.packSize ?? 1),
    least: each(leastOf),
    most: each((rule) => rule.maxStock ?? LIMITS.stockTarget),
    price: each((_, item) => known(priced.price[item]) ?? usual ?? 0),
    margin,
    // What is given away still takes money to hold.
    holding: each((rule, item) => rule.holdingCost ?? holdingOf(assumed, priced.price[item] || usual)),
    worth: margin.map((one) => fee + newDemand * one),
  };
}

const NO_RULE = {};

/** The same items, free of packs and of least and most stock. */
export const unbound = (items: Assortment): Assortment => ({
  ...items,
  pack: items.pack.map(() => 1),
  least: items.least.map(() => 0),
  most: items.most.map(() => LIMITS.stockTarget),
});

export const spaceOf = ({ size }: Bounds, targets: Float64Array) => dot(targets, size);

/** Throws, naming them, at rules that no plan can keep. */
export function checkRules(region: string, rules: ItemRule[], lockerCapacity: number): void {
  const problems = rules
    .filter((rule) => leastOf(rule) > (rule.maxStock ?? Infinity))
    .slice(0, 20)
    .map((rule) => {
      const floor = rule.minStock! > rule.maxStock! ? "" : ` in packs of ${rule.packSize}`;
      const message = `${inRegion(region)}${quote(rule.sku)} has minStock ${rule.minStock}${floor}, which is more than its maxStock of ${rule.maxStock}. Change one of them.`;
      return { field: "items", message };
    });
  if (problems.length > 0) throw new InputError(problems);
  const space = (rule: ItemRule) => leastOf(rule) * (rule.size ?? 1);
  const forced = rules.filter((rule) => rule.minStock).sort((a, b) => space(b) - space(a));
  if (total(forced, space) <= lockerCapacity * FITS) return;
  const named = forced.slice(0, 10).map((rule) => `${quote(rule.sku)} takes ${brief(space(rule))}`);
  if (forced.length > 10) named.push(`${counted(forced.length - 10, "more item")} the rest`);
  throw new InputError(
    `${inRegion(region)}The minStock rules need a space of ${brief(total(forced, space))}, and the locker has ${brief(lockerCapacity)}: ${listed(named, "and")}. Lower them, or raise --locker-capacity.`,
    "items",
  );
}
