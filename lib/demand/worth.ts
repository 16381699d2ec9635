/** What a unit of each item sells for and earns in the coming weeks. */
import { RecentPrices } from "./recent-prices.ts";
import type { Sales } from "./sales.ts";
import { isProfit, priceOr, UnitMeans } from "./totals.ts";

export class Worth {
  private readonly sales: Sales;
  private readonly prices: RecentPrices;
  private readonly costs: RecentPrices | undefined;

  constructor(sales: Sales) {
    const { price, profit } = sales.columns;
    const priceOf = (line: number) => priceOr(price[line]!, Number.NaN);
    const costOf = (line: number) => (isProfit(profit[line]!) ? priceOf(line) - profit[line]! : Number.NaN);
    this.sales = sales;
    this.prices = new RecentPrices(sales.columns, priceOf);
    this.costs = profit.some(isProfit) ? new RecentPrices(sales.columns, costOf) : undefined;
  }

  /** With the sales moved to `day`. Per unit, and NaN where no line says. `item` is −1 for a sku that the region has not sold. */
  at(day: number) {
    const { columns, profits, lines, units } = this.sales;
    const [prices, costs] = [this.prices.at(day), this.costs?.at(day)];
    const skuProfits = new UnitMeans(columns.skus.length);
    columns.skuOf.forEach(
      (sku, item) => void (profits.units[item]! > 0 && skuProfits.add(sku, profits.units[item]!, profits.of(item)!)),
    );
    const price = (sku: number, item: number) => prices.ofItem[item] ?? prices.ofSku[sku]!;
    return {
      price,
      /** Price less cost, since a cost outlasts a change of price. Without both, the mean profit, with a line's worth from anywhere. */
      profit(sku: number, item: number): number {
        const margin = price(sku, item) - (costs?.ofItem[item] ?? costs?.ofSku[sku] ?? Number.NaN);
        if (!Number.isNaN(margin)) return margin;
        const lent = units[sku]! / lines[sku]!;
        return (
          ((profits.sums[item] ?? 0) + lent * (skuProfits.of(sku) ?? Number.NaN)) / ((profits.units[item] ?? 0) + lent)
        );
      },
    };
  }
}
