/** What each historical line would have been, had same-day delivery been on offer. */

import type { Item } from "../item.ts";
import { gathered, widened } from "../numeric/arrays.ts";
import { fallingOrder } from "../numeric/order.ts";
import type { Columns } from "../orders/columns.ts";
import { type History, showsPremium } from "../orders/history.ts";
import { poisson } from "../simulation/counts.ts";
import type { Random } from "../simulation/random.ts";

/** A switcher takes same-day delivery if it can, and regular otherwise. A new order wants same-day or nothing. */
export const [REGULAR, SWITCHER, NEW] = [0, 1, 2];

/** In time order. */
export interface Arrivals {
  line: Int32Array;
  time: Float64Array;
  wish: Uint8Array;
}

export type Rates = Pick<Item, "regularDemand" | "regularDemandWithPremium" | "premiumDemand">;

/** The part of premium demand that would otherwise be regular. */
export function switchingRate({ regularDemand, regularDemandWithPremium, premiumDemand }: Rates): number {
  return Math.max(0, Math.min(premiumDemand, regularDemand - regularDemandWithPremium));
}

/**
 * With a ship mode, same-day lines are known and only their split into switchers and new demand is drawn. Without one,
 * switchers are drawn from the lines, and new demand, which left no trace, is added as copies at random times.
 */
export function arrivalsOf(
  history: History,
  columns: Columns,
  lines: Int32Array,
  ratesOf: (line: number) => Rates,
  random: Random,
): Arrivals {
  let found = { line: new Int32Array(0), time: new Float64Array(0), wish: new Uint8Array(0) };
  let count = 0;
  const add = (line: number, time: number, wish: number) => {
    const room = lines.length + count;
    if (count === found.line.length)
      found = { line: widened(found.line, room), time: widened(found.time, room), wish: widened(found.wish, room) };
    found.line[count] = line;
    found.time[count] = time;
    found.wish[count++] = wish;
  };
  for (const line of lines) {
    const rates = ratesOf(line);
    const switching = switchingRate(rates);
    let wish = REGULAR;
    if (showsPremium(history)) {
      if (columns.premium[line] === 1) wish = random.uniform() * rates.premiumDemand <= switching ? SWITCHER : NEW;
    } else if (rates.regularDemand > 0) {
      if (random.uniform() * rates.regularDemand < switching) wish = SWITCHER;
      const copies = poisson(random, Math.min(100, (rates.premiumDemand - switching) / rates.regularDemand));
      for (let copy = 0; copy < copies; copy++)
        add(line, history.start + random.uniform() * (history.end - history.start), NEW);
    }
    add(line, columns.time[line]!, wish);
  }
  const order = fallingOrder(found.time.subarray(0, count).map((time) => history.end - time));
  return { line: gathered(found.line, order), time: gathered(found.time, order), wish: gathered(found.wish, order) };
}
