/** Each item's price, profit and same-day share as its lines show them, with its sku's or the shop's where it has few. */
import { total } from "../numeric/total.ts";
import type { Sales } from "./sales.ts";
import { UnitMeans } from "./totals.ts";

/** Per unit, and NaN where no line says. `item` is −1 for a sku that the region has not sold. */
export function worthOf({ columns: { skuOf, skus }, prices, profits, lines, units }: Sales) {
  const bySku = (means: UnitMeans) => {
    const all = new UnitMeans(skus.length);
    skuOf.forEach((sku, item) => void (means.units[item]! > 0 && all.add(sku, means.units[item]!, means.of(item)!)));
    return all;
  };
  const [skuPrices, skuProfits] = [bySku(prices), bySku(profits)];
  return {
    price: (sku: number, item: number) => prices.of(item) ?? skuPrices.of(sku) ?? Number.NaN,
    /** One discounted line says little, so an average line from anywhere is counted with the region's own. */
    profit(sku: number, item: number): number {
      const lent = units[sku]! / lines[sku]!;
      return (
        ((profits.sums[item] ?? 0) + lent * (skuProfits.of(sku) ?? Number.NaN)) / ((profits.units[item] ?? 0) + lent)
      );
    },
  };
}

/** The share of an item's lines that are same-day, drawn towards its region's as far as items look alike in that. */
export function sameDayShares({ columns: { regionOf, regions }, itemLines, itemSameDay }: Sales) {
  const overall = total(itemSameDay, Number) / total(itemLines, Number);
  const [lines, sameDay] = [new Float64Array(regions.length), new Float64Array(regions.length)];
  regionOf.forEach((region, item) => {
    lines[region]! += itemLines[item]!;
    sameDay[region]! += itemSameDay[item]!;
  });
  const shares = sameDay.map((some, region) => (some + 3) / (lines[region]! + 3 / overall));
  const excess = total(itemLines, (n, item) => {
    const p = shares[regionOf[item]!]!;
    return (itemSameDay[item]! - n * p) ** 2 - n * p * (1 - p);
  });
  const between = excess / total(itemLines, (n) => n * n);
  const strength = between > 0 ? Math.max(1, (overall * (1 - overall)) / between) : 1e6;
  return (region: number, item: number) =>
    ((itemSameDay[item] ?? 0) + strength * shares[region]!) / ((itemLines[item] ?? 0) + strength);
}
