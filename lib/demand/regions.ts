/** How far regions share their tastes. Where they do, a sku's sales elsewhere say much about its sales here. */
import { firstAtLeast } from "../numeric/arrays.ts";
import { total } from "../numeric/total.ts";
import { LONG, type Sales } from "./sales.ts";

/** A sku's lines are split over the regions as if it had this many more, split as the whole shop's are. All judgements. */
const STRENGTHS = [0.01, 0.1, 0.5, 2, 8, 32, 128, 1024];
/** A strength starts with the log-likelihood −pull · |ln(strength / middle)|. */
const PRIOR = { middle: 8, pull: 0.3 };
const LINES_SCORED_A_WEEK = 20_000;

export class RegionShares {
  /** The log-likelihood of each strength on lines that it had not seen. */
  private readonly scores = STRENGTHS.map((strength) => -PRIOR.pull * Math.abs(Math.log(strength / PRIOR.middle)));
  private readonly sales: Sales;

  constructor(sales: Sales) {
    this.sales = sales;
  }

  private shares(): Float64Array {
    const { columns, itemLines } = this.sales;
    const lines = new Float64Array(columns.regions.length);
    for (const [item, region] of columns.regionOf.entries()) lines[region]! += itemLines[item]!;
    const all = total(lines, Number);
    return lines.map((some) => some / all);
  }

  /** Call before the sales move to `day`. P(region | sku) = (item's lines + strength · share) / (sku's lines + strength). */
  score(day: number): void {
    const { columns, itemLines, recent, next } = this.sales;
    if (columns.regions.length === 1) return;
    const [shares, end] = [this.shares(), firstAtLeast(columns.time, day)];
    for (let line = next; line < end; line += Math.ceil((end - next) / LINES_SCORED_A_WEEK)) {
      const item = columns.item[line]!;
      const [share, skuLines] = [shares[columns.regionOf[item]!]!, recent[LONG]![columns.skuOf[item]!]!];
      if (!(share > 0 && skuLines > 0)) continue;
      for (let at = 0; at < STRENGTHS.length; at++)
        this.scores[at]! += Math.log((itemLines[item]! + STRENGTHS[at]! * share) / (skuLines + STRENGTHS[at]!));
    }
  }

  /** How much more than the shop as a whole a region favours a sku, of which it has had `itemLines`: P(region | sku) / share. */
  favour(): (region: number, sku: number, itemLines: number) => number {
    const strength = STRENGTHS[this.scores.indexOf(Math.max(...this.scores))]!;
    const [shares, skuLines] = [this.shares(), this.sales.recent[LONG]!];
    return (region, sku, itemLines) => (itemLines / shares[region]! + strength) / (skuLines[sku]! + strength);
  }
}
