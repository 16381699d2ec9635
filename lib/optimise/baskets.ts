/** The baskets that a region is expected to order same-day: its past orders, reweighted to the forecast. */
import { isInStock, isOffered } from "../locker/serve.ts";
import { groupsOf } from "../numeric/order.ts";
import { Pairs } from "../numeric/pairs.ts";
import type { Assortment } from "../settings/assortment.ts";
import type { Stock } from "./targets.ts";

/** Distinct baskets. Basket b has the lines from `starts[b]` up to `starts[b + 1]`, one for each of its items. */
export interface Baskets {
  count: number;
  starts: Int32Array;
  item: Int32Array;
  quantity: Float64Array;
  /** Same-day orders a day, and the sum of the squares of the past orders' parts in that. */
  rate: Float64Array;
  squares: Float64Array;
  /** What the customer pays for the goods, and what serving it same-day adds. */
  price: Float64Array;
  worth: Float64Array;
}

/** Whether a full locker would serve the basket. */
export function canServe(baskets: Baskets, basket: number, { targets, minBasket }: Stock): boolean {
  const { starts, price } = baskets;
  return isOffered(price[basket]!, minBasket) && isInStock(baskets, starts[basket]!, starts[basket + 1]!, targets);
}

/** The sum of a figure over a basket's units. */
export function sumOver({ starts, item, quantity }: Baskets, basket: number, figure: ArrayLike<number>): number {
  let sum = 0;
  for (let line = starts[basket]!; line < starts[basket + 1]!; line++) sum += quantity[line]! * figure[item[line]!]!;
  return sum;
}

/** To two digits, as a checkout would show it. */
export function tidied(price: number, round: (value: number) => number): number {
  const step = 10 ** (Math.floor(Math.log10(price)) - 1);
  return price > 0 ? Number((step * round(Number((price / step).toFixed(6)))).toPrecision(2)) : 0;
}

/** `order` numbers the orders from 0. */
export interface PastOrders {
  item: Int32Array;
  quantity: Float64Array;
  order: Int32Array;
}

/** Rounds of proportional fitting. More would fit rare items' rates at the cost of a few baskets' taking all the weight. */
const FITTING_ROUNDS = 4;

/**
 * Carries each item's forecast `rate` of lines over to the orders. Each round multiplies an order's weight by the
 * geometric mean, over its lines, of forecast rate over weighted rate. `known` is the share of lines that will be for
 * items that have sold before: an order stays as it was only if its further lines all are.
 */
export function fitWeights(
  { item, order }: PastOrders,
  weights: Float64Array,
  rate: Float64Array,
  known: number,
): Float64Array {
  const lines = new Float64Array(weights.length);
  for (const one of order) lines[one]!++;
  let fitted = weights;
  for (let round = 0; round < FITTING_ROUNDS; round++) {
    const [weighted, logs] = [new Float64Array(rate.length), new Float64Array(weights.length)];
    for (let line = 0; line < item.length; line++) weighted[item[line]!]! += fitted[order[line]!]!;
    const ratios = weighted.map((sum, one) => (sum > 0 ? Math.log(Math.max(1e-12, rate[one]!) / sum) : 0));
    for (let line = 0; line < item.length; line++) logs[order[line]!]! += ratios[item[line]!]!;
    fitted = fitted.map((weight, one) => weight * Math.exp(logs[one]! / lines[one]!));
  }
  return fitted.map((weight, one) => weight * known ** (lines[one]! - 1));
}

/** `rates` are by order. `orderWorth` is what an order adds beside its units: the fee less the courier. */
export function basketsOf(orders: PastOrders, rates: Float64Array, items: Assortment, orderWorth: number): Baskets {
  const linesOf = groupsOf(orders.order, rates.length);
  const [quantities, kinds, chains] = [new Map<number, number>(), new Pairs(), new Pairs()];
  const places: number[] = [];
  const list = (): number[] => [];
  const [starts, item, quantity, rate, squares, price, worth] = [[0], list(), list(), list(), list(), list(), list()];
  rates.forEach((weight, order) => {
    if (!(weight > 0)) return;
    const first = item.length;
    for (const line of linesOf(order).sort((a, b) => orders.item[a]! - orders.item[b]!)) {
      if (item.length > first && item.at(-1) === orders.item[line])
        quantity[item.length - 1]! += orders.quantity[line]!;
      else quantity[item.push(orders.item[line]!) - 1] = orders.quantity[line]!;
    }
    let [key, paid, adds] = [-1, 0, orderWorth];
    for (let line = first; line < item.length; line++) {
      const [one, units] = [item[line]!, quantity[line]!];
      if (!quantities.has(units)) quantities.set(units, quantities.size);
      key = chains.add(key, kinds.add(one, quantities.get(units)!));
      paid += units * items.price[one]!;
      adds += units * items.worth[one]!;
    }
    if (places[key] === undefined) {
      places[key] = rate.push(0) - 1;
      starts.push(item.length);
      squares.push(0);
      price.push(paid);
      worth.push(adds);
    } else item.length = quantity.length = first;
    rate[places[key]!]! += weight;
    squares[places[key]!]! += weight * weight;
  });
  return {
    count: rate.length,
    starts: Int32Array.from(starts),
    item: Int32Array.from(item),
    quantity: Float64Array.from(quantity),
    rate: Float64Array.from(rate),
    squares: Float64Array.from(squares),
    price: Float64Array.from(price),
    worth: Float64Array.from(worth),
  };
}
