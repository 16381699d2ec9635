/** What each item sold over a whole history. */
import { groupStarts } from "../numeric/order.ts";
import type { Columns } from "../orders/columns.ts";

/** Anything larger is a placeholder or a slip. */
export const isProfit = (value: number) => Math.abs(value) < 1e11;
export const isPrice = (value: number) => value >= 0 && value < 1e11;
export const priceOr = <Other>(value: number, other: Other) => (isPrice(value) ? value : other);

/** For each item, the mean of a figure over its units. */
export class UnitMeans {
  readonly sums: Float64Array;
  readonly units: Float64Array;

  constructor(items: number) {
    this.sums = new Float64Array(items);
    this.units = new Float64Array(items);
  }

  /** A line that was cancelled in full counts only where there is no other. */
  add(item: number, quantity: number, value: number): void {
    const weight = quantity || 1e-300;
    this.sums[item]! += weight * value;
    this.units[item]! += weight;
  }

  of(item: number): number | undefined {
    return this.units[item]! > 0 ? this.sums[item]! / this.units[item]! : undefined;
  }
}

export function totalsOf(columns: Columns) {
  const { time, item, quantity, price, profit, premium } = columns;
  const count = columns.skuOf.length;
  const blank = () => new Float64Array(count);
  const [units, premiumUnits, dailySquares, today] = [blank(), blank(), blank(), blank()];
  const [lines, lastDay] = [new Int32Array(count), new Int32Array(count)];
  const [prices, profits] = [new UnitMeans(count), new UnitMeans(count)];
  let tradingDays = 0;
  let latest = Number.NaN;
  for (let at = 0; at < item.length; at++) {
    const index = item[at]!;
    const size = quantity[at]!;
    lines[index]!++;
    if (isPrice(price[at]!)) prices.add(index, size, price[at]!);
    if (isProfit(profit[at]!)) profits.add(index, size, profit[at]!);
    if (!(size > 0)) continue;
    const day = Math.floor(time[at]!);
    if (day !== latest) tradingDays++;
    latest = day;
    units[index]! += size;
    if (premium[at] === 1) premiumUnits[index]! += size;
    if (day !== lastDay[index]) {
      dailySquares[index]! += today[index]! * today[index]!;
      today[index] = 0;
      lastDay[index] = day;
    }
    today[index]! += size;
  }
  for (let index = 0; index < count; index++) dailySquares[index]! += today[index]! * today[index]!;
  return { tradingDays, lines, units, premiumUnits, dailySquares, prices, profits, orders: ordersOf(columns) };
}
export type Totals = ReturnType<typeof totalsOf>;

/** Each item's distinct orders. A line with no order id is an order. */
function ordersOf({ item, order, quantity, skuOf, orders: { count } }: Columns) {
  const starts = groupStarts(item, skuOf.length);
  const [next, byItem] = [starts.slice(), new Int32Array(item.length)];
  for (let at = 0; at < item.length; at++) if (quantity[at]! > 0) byItem[next[item[at]!]!++] = order[at]!;
  const [orders, lastItem] = [new Int32Array(skuOf.length), new Int32Array(count).fill(-1)];
  for (let index = 0; index < orders.length; index++) {
    for (let at = starts[index]!; at < next[index]!; at++) {
      const code = byItem[at]!;
      if (code === 0 || lastItem[code] !== index) orders[index]!++;
      lastItem[code] = index;
    }
  }
  return orders;
}
