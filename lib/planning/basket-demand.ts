/** A region's same-day baskets: those that are expected, and those of a period as it was. */
import { widened } from "../numeric/arrays.ts";
import { total } from "../numeric/total.ts";
import { type Baskets, basketsOf, fitWeights, tidied } from "../optimise/baskets.ts";
import { closedIn } from "../orders/closures.ts";
import { countOrders, type Lines, wholeOrdersIn } from "../replay/draws.ts";
import type { Assortment } from "../settings/assortment.ts";
import type { Window } from "./cases.ts";
import type { RegionProblem } from "./problem.ts";

/** A past order counts half after so many days or so many orders, whichever is later, since few baskets teach little. */
const HALF_LIFE = { days: 90, orders: 10_000 };

const orderWorthOf = ({ site }: RegionProblem) => site.orderFee - site.deliveryCost;

function byOrder(lines: Lines, of: (line: number) => number): Float64Array {
  const values = new Float64Array(countOrders(lines));
  lines.order.forEach((order, line) => {
    values[order] = of(line);
  });
  return values;
}

/** The minimum basket that is given, or else the one at which an order of the usual margin earns nothing. */
export function leastBasket(problem: RegionProblem): number {
  const { site, items, demand } = problem;
  const weighted = (figures: Float64Array) => total(demand.rate, (rate, item) => rate * figures[item]!);
  const even = (-orderWorthOf(problem) * weighted(items.price)) / weighted(items.worth);
  return site.minBasket ?? (orderWorthOf(problem) < 0 && even < Infinity ? tidied(even, Math.ceil) : 0);
}

export function expectedBaskets(problem: RegionProblem): Baskets {
  const { known, items, demand } = problem;
  const { lines } = wholeOrdersIn(known.orders ?? known.past.lines);
  const halfLife = Math.max(
    HALF_LIFE.days,
    (HALF_LIFE.orders * (known.past.end - lines.time[0]!)) / countOrders(lines),
  );
  const ages = byOrder(lines, (line) => 0.5 ** ((known.past.end - lines.time[line]!) / halfLife));
  const knownShare = Math.min(1, total(known.forecast.rate, Number) / known.forecast.linesADay) || 0;
  const rates = fitWeights(lines, ages, demand.rate, knownShare);

  // An item that is in none of these orders is taken to be bought alone as often as the others are.
  const isAlone = (line: number) =>
    lines.order[line] !== lines.order[line - 1] && lines.order[line] !== lines.order[line + 1];
  const alone = lines.item.length > 0 ? total(lines.item, (_, line) => Number(isAlone(line))) / lines.item.length : 1;
  const seen = new Set(lines.item);
  const unseen = [...items.skus.keys()].filter((item) => !seen.has(item) && demand.rate[item]! > 0);
  const followed = <Values extends Int32Array | Float64Array>(
    values: Values,
    of: (item: number, at: number) => number,
  ) => {
    const longer = widened(values, values.length + unseen.length);
    longer.set(unseen.map(of), values.length);
    return longer;
  };
  const orders = {
    item: followed(lines.item, Number),
    quantity: followed(lines.quantity, (item) => Math.max(1, Math.round(problem.lineSize(item)))),
    order: followed(lines.order, (_, at) => rates.length + at),
  };
  return basketsOf(
    orders,
    followed(rates, (item) => alone * demand.rate[item]!),
    items,
    orderWorthOf(problem),
  );
}

/** The period's lines must be whole orders. */
export function observedBaskets(problem: RegionProblem, items: Assortment, period: Window): Baskets {
  const { lines, start, end } = period;
  return basketsOf(
    lines,
    byOrder(lines, () => problem.share.mean / Math.max(1, end - start - closedIn(period))),
    items,
    orderWorthOf(problem),
  );
}
