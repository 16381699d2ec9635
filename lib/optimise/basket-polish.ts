/** In a small locker one unit matters, and lines run out together, which the mean field misses. So moves are simulated. */
import { FITS } from "../locker/load.ts";
import { fallingOrder } from "../numeric/order.ts";
import { type Assortment, spaceOf } from "../settings/assortment.ts";
import { BasketSearch, WORTH_RAISING } from "./basket-search.ts";
import { tidied } from "./baskets.ts";
import type { Stock, Valued } from "./targets.ts";

/** The most items for which this is done, the baskets that are moved whole, and the starts that get a close look. */
export const POLISH = { items: 14, baskets: 12, finalists: 3 };
/** The orders in a rough and in a close simulation, and the most stocks that meet each. */
const LOOKS = { rough: { orders: 2500, stocks: 4000 }, close: { orders: 24_000, stocks: 400 } };

type Bundle = [item: number, units: number][];

function changed({ pack, least }: Assortment, from: Float64Array, bundle: Bundle, times: number): Float64Array {
  const targets = from.slice();
  for (const [item, units] of bundle) {
    const target = targets[item]! + times * units;
    targets[item] = Math.max(least[item]!, target >= pack[item]! ? target : times > 0 ? pack[item]! : 0);
  }
  return targets;
}

/** One unit of each item, and each of the `best` baskets. */
function bundlesOf({ items, field }: BasketSearch, best: Int32Array): Bundle[] {
  const { starts, item, quantity } = field.baskets;
  const linesOf = (basket: number): Bundle =>
    Array.from(item.subarray(starts[basket], starts[basket + 1]), (one, at) => [
      one,
      Math.ceil(quantity[starts[basket]! + at]!),
    ]);
  return [...items.skus.map((_, one): Bundle => [[one, 1]]), ...Array.from(best, linesOf)];
}

/** Each bundle out, alone or for as many of another as then fit; and each bundle in, for as few of another as make room. */
function* moves(items: Assortment, bundles: Bundle[], from: Float64Array, room: number) {
  const spaces = bundles.map((bundle) => bundle.reduce((space, [item, units]) => space + units * items.size[item]!, 0));
  for (const bundle of bundles) {
    const [fewer, more] = [changed(items, from, bundle, -1), changed(items, from, bundle, 1)];
    const [free, excess] = [room * FITS - spaceOf(items, fewer), spaceOf(items, more) - room * FITS];
    yield* [fewer, more];
    for (const [at, other] of bundles.entries()) {
      if (free >= spaces[at]!) yield changed(items, fewer, other, Math.floor(free / spaces[at]!));
      if (excess > 0) yield changed(items, more, other, -Math.ceil(excess / spaces[at]!));
    }
  }
}

/** Gives a search that takes each move that gains, until none does. */
function climber(items: Assortment, bundles: Bundle[], room: number, gainOf: (stock: Stock) => number, stocks: number) {
  const gains = new Map<string, number>();
  const valued = (targets: Float64Array, minBasket: number, isStart = false): Valued => {
    const key = `${minBasket} ${targets}`;
    const isAllowed =
      spaceOf(items, targets) <= room * FITS && targets.every((units, item) => units <= items.most[item]!);
    if (!gains.has(key) && (isStart || (isAllowed && gains.size < stocks)))
      gains.set(key, gainOf({ targets, minBasket }));
    return { targets, minBasket, gain: gains.get(key) ?? -Infinity };
  };
  return function climbed({ targets: from, minBasket }: Stock): Valued {
    const start = valued(from, minBasket, true);
    for (const targets of moves(items, bundles, from, room))
      if (valued(targets, minBasket).gain > start.gain) return climbed({ targets, minBasket });
    return start;
  };
}

/** Each minimum basket has its own best stock. `trialOf` gives a valuation that meets the same so many orders each time. */
export function polished(
  search: BasketSearch,
  from: Stock,
  room: number,
  trialOf: (orders: number) => (stock: Stock) => number,
): Valued {
  const { items, field, terms } = search;
  const { rate, worth, price } = field.baskets;
  const best = fallingOrder(rate.map((one, at) => one * worth[at]!)).subarray(0, POLISH.baskets);
  const bundles = bundlesOf(search, best);
  const climberFor = ({ orders, stocks }: typeof LOOKS.rough) => climber(items, bundles, room, trialOf(orders), stocks);
  const [roughly, closely] = [climberFor(LOOKS.rough), climberFor(LOOKS.close)];
  const higher = terms.isFixed ? [] : Array.from(best, (basket) => tidied(price[basket]!, Math.floor));
  const minima = new Set([from.minBasket, terms.minBasket, ...higher.filter((one) => one > terms.minBasket)]);
  const starts = [...minima].flatMap((minBasket) => {
    const own = new BasketSearch(field, items, { ...terms, minBasket, isFixed: true }).fromFull(room).at(-1)!;
    return [roughly({ ...from, minBasket }), roughly(own)];
  });
  const distinct = starts
    .sort((a, b) => b.gain - a.gain || a.minBasket - b.minBasket)
    .filter(({ gain }, at) => gain !== starts[at - 1]?.gain);
  const finalists = [...distinct.slice(0, POLISH.finalists), from]
    .map(closely)
    .sort((a, b) => a.minBasket - b.minBasket);
  return finalists.reduce((a, b) =>
    b.gain > a.gain + (b.minBasket > a.minBasket ? WORTH_RAISING * Math.abs(a.gain) : 0) ? b : a,
  );
}
