/** The baskets that a region is expected to order same-day: its past orders, reweighted to the forecast. */
import { isInStock, isOffered } from "../locker/serve.ts";
import { groupStarts, groupsOf } from "../numeric/order.ts";
import { Pairs } from "../numeric/pairs.ts";
import type { Assortment } from "../settings/assortment.ts";
import { mix } from "../simulation/random.ts";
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
  count: number;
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
  { item, order }: Pick<PastOrders, "item" | "order">,
  weights: Float64Array,
  rate: Float64Array,
  known: number,
): Float64Array {
  const lines = new Float64Array(weights.length);
  for (let line = 0; line < order.length; line++) lines[order[line]!]!++;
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

/** Orders as distinct baskets, numbered as they first come. */
export interface Distinct extends Pick<Baskets, "count" | "starts" | "item" | "quantity"> {
  ofOrder: Int32Array;
}

/** Each order's lines by rising item, with those for one item added up. Its lines lie from `starts[order]` up to `ends[order]`. */
function tidyOrders(given: PastOrders, items: number) {
  const starts = groupStarts(given.order, given.count);
  const [ends, linesOf] = [starts.slice(0, -1), groupsOf(given.item, items)];
  const [item, quantity] = [new Int32Array(given.item.length), new Float64Array(given.item.length)];
  for (let one = 0; one < items; one++) {
    const lines = linesOf(one);
    for (let at = 0; at < lines.length; at++) {
      const order = given.order[lines[at]!]!;
      if (ends[order] === starts[order] || item[ends[order]! - 1] !== one) item[ends[order]!++] = one;
      quantity[ends[order]! - 1]! += given.quantity[lines[at]!]!;
    }
  }
  return { starts, ends, item, quantity };
}

export function distinctBaskets(orders: PastOrders, items: number): Distinct {
  const { starts: firsts, ends, item, quantity } = tidyOrders(orders, items);
  const [starts, ofOrder, hashes] = [new Int32Array(ends.length + 1), new Int32Array(ends.length), new Pairs()];
  const isSame = (basket: number, order: number) => {
    const shift = firsts[order]! - starts[basket]!;
    if (starts[basket + 1]! + shift !== ends[order]) return false;
    for (let line = starts[basket]!; line < starts[basket + 1]!; line++)
      if (item[line] !== item[line + shift] || quantity[line] !== quantity[line + shift]) return false;
    return true;
  };
  for (let order = 0; order < ends.length; order++) {
    let hash = 0;
    for (let line = firsts[order]!; line < ends[order]!; line++)
      hash = mix(mix(hash + item[line]!) + 1000 * quantity[line]!);
    // Baskets that share a hash are told apart by the second of the pair.
    const count = hashes.count;
    let basket = hashes.add(hash, 0);
    for (let clash = 1; basket < count && !isSame(basket, order); clash++) basket = hashes.add(hash, clash);
    ofOrder[order] = basket;
    if (basket < count) continue;
    let end = starts[basket]!;
    for (let line = firsts[order]!; line < ends[order]!; line++, end++) {
      item[end] = item[line]!;
      quantity[end] = quantity[line]!;
    }
    starts[basket + 1] = end;
  }
  const { count } = hashes;
  const [lines, kept] = [starts[count], starts.subarray(0, count + 1)];
  return { count, ofOrder, starts: kept, item: item.subarray(0, lines), quantity: quantity.subarray(0, lines) };
}

/** `rates` are by order. `orderWorth` is what an order adds beside its units: the fee less the courier. */
export function basketsOf(
  { ofOrder, ...lines }: Distinct,
  rates: Float64Array,
  items: Assortment,
  orderWorth: number,
): Baskets {
  const column = () => new Float64Array(lines.count);
  const baskets = { ...lines, rate: column(), squares: column(), price: column(), worth: column() };
  for (let order = 0; order < rates.length; order++) {
    baskets.rate[ofOrder[order]!]! += rates[order]!;
    baskets.squares[ofOrder[order]!]! += rates[order]! ** 2;
  }
  for (let basket = 0; basket < lines.count; basket++) {
    baskets.price[basket] = sumOver(baskets, basket, items.price);
    baskets.worth[basket] = orderWorth + sumOver(baskets, basket, items.worth);
  }
  return baskets;
}
