/**
 * Targets and a minimum basket for whole orders. Adding to an empty locker finds nothing, since one item completes few
 * baskets. So the search starts from a locker with everything, and squeezes it a few per cent at a time where least is
 * lost. It then swells the result where most is gained, squeezes again, and keeps the best.
 */

import { FITS } from "../locker/load.ts";
import { tabulated } from "../numeric/arrays.ts";
import { fallingOrder } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import { type Assortment, spaceOf } from "../settings/assortment.ts";
import { canServe, tidied } from "./baskets.ts";
import type { MeanField } from "./mean-field.ts";
import { FINE, type Stock, TargetOptimiser, type Valued } from "./targets.ts";

export interface SearchTerms {
  /** The least basket worth offering, or the only one allowed if `isFixed`. */
  minBasket: number;
  isFixed: boolean;
  /** What an item's units gain a day beside their sales and holding. */
  bonus(item: number, target: number): number;
  /** Units that may be worth keeping whatever they sell. */
  kept?: Float64Array | undefined;
  /** From 1, the finest steps, down. */
  care: number;
}

const ROUGH = 1 / 6;
/** The share of its space that a step frees, by how many times too large the stock is, and how far apart it tries targets. These figures are judgements. */
const SQUEEZES = [
  { above: 3, frees: 0.3, grain: ROUGH },
  { above: 1.4, frees: 0.12, grain: 1 / 16 },
  { above: 0, frees: 0.05, grain: FINE },
];
const SWELLS = [0.1, 0.03, 0.25, 0.06];
/** Higher minimum baskets are tried that turn away these shares of the orders. */
const TURNED_AWAY = [0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.75, 0.9];
/** A higher minimum costs goodwill, so it must gain this share more. */
export const WORTH_RAISING = 0.003;

export class BasketSearch {
  readonly field: MeanField;
  readonly items: Assortment;
  readonly terms: SearchTerms;

  constructor(field: MeanField, items: Assortment, terms: SearchTerms) {
    [this.field, this.items, this.terms] = [field, items, terms];
  }

  bonusOf(targets: Float64Array): number {
    let sum = 0;
    for (let item = 0; item < targets.length; item++)
      if (targets[item]! > 0) sum += this.terms.bonus(item, targets[item]!);
    return sum;
  }

  valued({ targets, minBasket }: Stock, rounds = 2): Valued {
    return { targets, minBasket, gain: this.field.settle({ targets, minBasket }, rounds) + this.bonusOf(targets) };
  }

  /** The best targets from `least` to `most` by the items' present gain curves. */
  private step(now: Stock, least: Float64Array, most: Float64Array, room: number, grain = FINE): Valued {
    const { field, items, terms } = this;
    const ceiling = tabulated(most.length, (item) => most[item]! && field.ceiling(item) + (terms.kept?.[item] ?? 0));
    const at = (item: number, targets: number[]) => {
      const gains = field.salesAt(item, now.targets[item]!, targets);
      for (let at = 0; at < targets.length; at++)
        gains[at] = gains[at]! - items.holding[item]! * targets[at]! + terms.bonus(item, targets[at]!);
      return gains;
    };
    const { targets } = new TargetOptimiser({ ...items, least, most }, { ceiling, at }).nearlyBest(room, grain);
    return this.valued({ ...now, targets }, 1);
  }

  /** As far as each item could be worth stocking, in a locker of `room`. */
  private reach({ targets }: Stock, room: number, isFirst = false): Float64Array {
    const { items, field, terms } = this;
    return targets.map((target, item) => {
      const { largest, units } = field.demandFor(item);
      const wanted = isFirst ? 3 * units + largest + 2 : Math.max(1.3 * target + 3, largest + 1);
      const deepest = Math.max(Math.ceil(wanted) + 2 * (items.pack[item]! - 1), terms.kept?.[item] ?? 0);
      const fitting = Math.floor((room * FITS) / items.size[item]!);
      return Math.max(items.least[item]!, target, Math.min(deepest, items.most[item]!, fitting));
    });
  }

  /** Each step on the way down to `room`, from `from` itself. The field must be settled at that. */
  squeeze(from: Valued, room: number, least = this.items.least): Valued[] {
    const path = [from];
    for (let used = spaceOf(this.items, from.targets); used > room * FITS; ) {
      const { frees, grain } = SQUEEZES.find(({ above }) => used > above * room)!;
      const kept = Math.max(0.4, 1 - frees / Math.sqrt(this.terms.care));
      // With no room at all, the steps themselves are wanted.
      const last = path.at(-1)!;
      path.push(this.step(last, least, last.targets, Math.max(room, kept * used), room > 0 ? grain : FINE));
      const left = spaceOf(this.items, path.at(-1)!.targets);
      if (left >= used) break;
      used = left;
    }
    return path;
  }

  /** Each step from a locker with all that could pay in one of size `largest`, down to `room`. */
  fromFull(room: number, largest = room): Valued[] {
    const { field, items, terms } = this;
    const empty = { targets: new Float64Array(items.size.length), minBasket: terms.minBasket };
    field.reset(terms.minBasket);
    const most = this.reach(empty, largest, true);
    const grain = spaceOf(items, most) > 10 * room ? ROUGH : FINE;
    const path = this.squeeze(this.step({ ...empty, targets: most }, items.least, most, Infinity, grain), room);
    // Without what did not pay, other items' orders are gone too.
    for (let used = Infinity, round = 0; round < 8 && spaceOf(items, path.at(-1)!.targets) < 0.99 * used; round++) {
      used = spaceOf(items, path.at(-1)!.targets);
      path.push(this.step(path.at(-1)!, items.least, path.at(-1)!.targets, room));
    }
    return path;
  }

  /** From any stock, and for any room. */
  improve(from: Stock, room: number, rounds: number): Valued {
    const { items } = this;
    let best = this.valued(this.squeeze(this.valued(from), room).at(-1)!, 1);
    for (let round = 0, now = best; round < rounds; round++) {
      if (round % 4 === 1) now = this.withBestMinimum(now);
      const unit = spaceOf(items, now.targets) / total(now.targets, Number) || 1;
      const wider = Math.max(room + 2 * unit, room * (1 + SWELLS[round % SWELLS.length]!));
      now = this.step(now, now.targets, this.reach(now, room), wider);
      now = this.valued(this.squeeze(this.step(now, items.least, now.targets, wider), room).at(-1)!, 1);
      if (now.gain > best.gain) best = now;
    }
    return best;
  }

  /** Where stock is short, small orders take units that larger ones would have paid more for. */
  private minimaToTry({ targets }: Stock): number[] {
    const { baskets } = this.field;
    const { minBasket, isFixed } = this.terms;
    const [minima, stock] = [[minBasket], { targets, minBasket }];
    if (isFixed) return minima;
    const served = [...baskets.rate.keys()].filter((basket) => canServe(baskets, basket, stock));
    const all = total(served, (basket) => baskets.rate[basket]!);
    let [below, share] = [0, 0];
    for (const at of fallingOrder(Float64Array.from(served, (basket) => baskets.price[basket]!)).reverse()) {
      for (; below >= TURNED_AWAY[share]! * all; share++) minima.push(tidied(baskets.price[served[at]!]!, Math.floor));
      below += baskets.rate[served[at]!]!;
    }
    return [...new Set(minima.map((one) => Math.max(one, minBasket)))];
  }

  private withBestMinimum(from: Valued): Valued {
    let best: Valued | undefined;
    for (const minBasket of this.minimaToTry(from)) {
      const tried = this.valued({ ...from, minBasket });
      if (!best || tried.gain > best.gain + WORTH_RAISING * Math.abs(best.gain)) best = tried;
      else if (tried.gain < 0.97 * best.gain) break;
    }
    return this.valued(best!);
  }
}
