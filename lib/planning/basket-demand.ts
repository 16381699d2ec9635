/** A region's same-day baskets: those that are expected, and those of a period as it was. */
import { appended, positionsWhere, tabulated } from "../numeric/arrays.ts";
import { remembered } from "../numeric/memory.ts";
import { groupStarts } from "../numeric/order.ts";
import { dot, plainSum, total } from "../numeric/total.ts";
import { type Baskets, basketsOf, distinctBaskets, fitWeights, tidied } from "../optimise/baskets.ts";
import { openIn } from "../orders/closures.ts";
import { countOrders, wholeOrdersIn } from "../replay/draws.ts";
import type { Assortment } from "../settings/assortment.ts";
import type { Window } from "./cases.ts";
import type { RegionProblem } from "./problem.ts";

/** A past order counts half after so many days or so many orders, whichever is later, since few baskets teach little. */
const HALF_LIFE = { days: 90, orders: 10_000 };

const orderWorthOf = ({ site }: RegionProblem) => site.orderFee - site.deliveryCost;

/** The minimum basket that is given, or else the one at which an order of the usual margin earns nothing. */
export function leastBasket(problem: RegionProblem): number {
  const { site, items, demand } = problem;
  const even = (-orderWorthOf(problem) * dot(demand.rate, items.price)) / dot(demand.rate, items.worth);
  return site.minBasket ?? (orderWorthOf(problem) < 0 && even < Infinity ? tidied(even, Math.ceil) : 0);
}

/** A region's past orders, with the weight of each for its age. No setting or rate bears on them. */
function pastOrders(problem: RegionProblem) {
  const { known } = problem;
  const items = known.forecast.skus.length;
  const { lines } = wholeOrdersIn(known.orders ?? known.past.lines);
  const count = countOrders(lines);
  const halfLife = Math.max(HALF_LIFE.days, (HALF_LIFE.orders * (known.past.end - lines.time[0]!)) / count);
  const starts = groupStarts(lines.order, count);
  const ages = tabulated(count, (order) => 0.5 ** ((known.past.end - lines.time[starts[order]!]!) / halfLife));

  // An item that is in none of these orders is taken to be bought alone as often as the others are.
  const singles = total(ages, (_, order) => Number(starts[order + 1]! - starts[order]! === 1));
  const alone = count > 0 ? singles / lines.item.length : 1;
  const itemStarts = groupStarts(lines.item, items);
  const unseen = positionsWhere(items, (item) => itemStarts[item] === itemStarts[item + 1]);
  const sizes = Array.from(unseen, (item) => Math.max(1, Math.round(problem.lineSize(item))));
  const places = unseen.map((_, at) => count + at);
  const orders = {
    count: count + unseen.length,
    item: appended(lines.item, unseen),
    quantity: appended(lines.quantity, sizes),
    order: appended(lines.order, places),
  };
  const distinct = distinctBaskets(orders, items);
  return { lines: { item: lines.item, order: lines.order }, ages, alone, unseen, distinct };
}

/** By the case's past, which a baseline shares with the plan. */
const ordersKept = new WeakMap<Window, ReturnType<typeof pastOrders>>();

export function expectedBaskets(problem: RegionProblem): Baskets {
  const { known, items, demand } = problem;
  const { lines, ages, alone, unseen, distinct } = remembered(ordersKept, known.past, () => pastOrders(problem));
  const knownShare = Math.min(1, plainSum(known.forecast.rate) / known.forecast.linesADay) || 0;
  const aloneRates = Array.from(unseen, (item) => alone * demand.rate[item]!);
  const rates = appended(fitWeights(lines, ages, demand.rate, knownShare), aloneRates);
  return basketsOf(distinct, rates, items, orderWorthOf(problem));
}

/** The period's lines must be whole orders. */
export function observedBaskets(problem: RegionProblem, items: Assortment, period: Window): Baskets {
  const { lines } = period;
  const count = countOrders(lines);
  const rates = new Float64Array(count).fill(problem.share.mean / Math.max(1, openIn(period)));
  return basketsOf(distinctBaskets({ ...lines, count }, items.skus.length), rates, items, orderWorthOf(problem));
}
