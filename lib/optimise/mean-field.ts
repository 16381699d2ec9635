/**
 * What whole orders earn, if their lines find stock independently. With a(l) the chance that line l does, an order is
 * served with chance Π a(l). An item then sees each of its orders at its rate times the product over the other lines,
 * and each is worth the whole order. So every item has a gain curve again, given the rest. See docs/method.md.
 */

import { Compound } from "../demand/compound.ts";
import { isOffered } from "../locker/serve.ts";
import { firstAtLeast } from "../numeric/arrays.ts";
import { remembered } from "../numeric/memory.ts";
import { groupsOf } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import type { Assortment } from "../settings/assortment.ts";
import type { Rhythm } from "./basket-trial.ts";
import type { Baskets } from "./baskets.ts";
import { spreadOver } from "./expected-sales.ts";
import type { Stock } from "./targets.ts";

/** The time between two trucks, in average days of demand, as one negative binomial. */
export interface TypicalGap {
  demand: number;
  spread: number;
  /** From a sale to the arrival of the next truck, in days. */
  meanWait: number;
}

/**
 * An order comes when the demand t has passed since the refill that it finds was loaded. One gap D with the spread s
 * has E t = D / 2 and E t² = (1 + s) D² / 3, and these are matched to the calendar's gaps and transit.
 */
export function typicalGap({ timetable, transitTime: lag, clock, spread }: Rhythm): TypicalGap {
  const gaps = timetable.gaps.slice(0, 200).map(({ start, end }) => clock.between(start + lag, end + lag));
  const mean = (of: (gap: (typeof gaps)[number]) => number) =>
    total(gaps, (gap) => gap.demand * of(gap)) / total(gaps, (gap) => gap.demand);
  const first = mean(({ demand }) => lag + demand / 2);
  const second = mean(({ demand }) => lag * lag + lag * demand + (demand * demand) / 3);
  const excess = ((1 + spreadOver(spread, 2 * first)) * 0.75 * second) / (first * first) - 1;
  return {
    demand: 2 * first,
    spread: spreadOver({ lasting: excess, daily: 0 }, 1),
    meanWait: mean(({ meanWait }) => meanWait),
  };
}

/** A need is considered if its own orders pay this share of the further holding, since the units serve smaller ones too. */
const PROMISING = 0.2;

/** A need is an item and a whole number of its units. They are numbered by item, and then rising. */
class Needs {
  readonly ofLine: Int32Array;
  readonly units: Float64Array;
  readonly starts: Int32Array;

  constructor({ item, quantity }: Baskets, items: number) {
    const linesOf = groupsOf(item, items);
    const units: number[] = [];
    [this.ofLine, this.starts] = [new Int32Array(item.length), new Int32Array(items + 1)];
    const wholeUnits = quantity.map((asked) => Math.ceil(asked - 1e-9));
    for (let one = 0; one < items; one++) {
      const first = units.length;
      const lines = linesOf(one);
      // An item has few needs, so each is put in its place as it is met.
      for (let at = 0; at < lines.length; at++) {
        const asked = wholeUnits[lines[at]!]!;
        const place = firstAtLeast(units, asked, first);
        if (place === units.length) units.push(asked);
        else if (units[place] !== asked) units.splice(place, 0, asked);
      }
      for (let at = 0; at < lines.length; at++)
        this.ofLine[lines[at]!] = firstAtLeast(units, wholeUnits[lines[at]!]!, first);
      this.starts[one + 1] = units.length;
    }
    this.units = Float64Array.from(units);
  }
}

/** By the lines of a list of baskets, which many fields share. */
const needsKept = new WeakMap<Int32Array, Needs>();

/** How an item's stock is drawn down: for each `step` of units, the share of a gap's demand that comes after it is gone. */
interface Shelf {
  after: number[];
  step: number;
  /** Refills in packs leave the locker this far below its target, on average. */
  short: number;
}

const NEVER_DRAWN: Shelf = { after: [0], step: Infinity, short: 0 };

/** The chance that an order finds the units that it asks for, which are no more than the target. */
const chanceOn = ({ after, step, short }: Shelf, target: number, asked: number) =>
  1 - after[Math.floor(Math.max(0, target - short - asked) / step)]!;

export class MeanField {
  readonly baskets: Baskets;
  private readonly needs: Needs;
  /** By need: the chance that it is met, and that its past orders are not a one-off. */
  private readonly met: Float64Array;
  private readonly trust: Float64Array;
  /** Their product. */
  private readonly chances: Float64Array;
  /** By need, of the orders that their other lines would let through: how many come a day, and their worth. */
  private readonly rate: Float64Array;
  private readonly worth: Float64Array;
  private readonly squares: Float64Array;
  private readonly items: Assortment;
  private readonly gap: TypicalGap;
  private readonly doubt: number;

  /** `doubt` is the number of further orders at which a need is trusted by two thirds. With 0 all are trusted. */
  constructor(baskets: Baskets, items: Assortment, gap: TypicalGap, doubt: number) {
    const needs = remembered(needsKept, baskets.item, () => new Needs(baskets, items.size.length));
    [this.baskets, this.needs, this.items, this.gap, this.doubt] = [baskets, needs, items, gap, doubt];
    const blank = () => new Float64Array(needs.units.length);
    [this.met, this.trust, this.chances] = [blank().fill(1), blank().fill(1), blank()];
    [this.rate, this.worth, this.squares] = [blank(), blank(), blank()];
  }

  /** As if the locker had everything. */
  reset(minBasket: number): void {
    this.met.fill(1);
    this.trust.fill(1);
    this.spread(minBasket);
    this.weighEvidence();
  }

  /** Brings the chances and the rates into line with the stock, and gives its gain a day. */
  settle({ targets, minBasket }: Stock, rounds = 1): number {
    let gain = 0;
    for (let round = 0; round < rounds; round++) {
      this.met.fill(0);
      for (let item = 0; item < targets.length; item++) if (targets[item]! > 0) this.findChances(item, targets[item]!);
      gain = this.spread(minBasket);
      this.weighEvidence();
    }
    for (let item = 0; item < targets.length; item++) {
      if (targets[item] === 0) continue;
      let sold = 0;
      for (let need = this.needs.starts[item]!; need < this.needs.starts[item + 1]!; need++)
        sold += this.rate[need]! * this.met[need]! * this.needs.units[need]!;
      gain -= this.items.holding[item]! * Math.max(0, targets[item]! - sold * this.gap.meanWait);
    }
    return gain;
  }

  /** Each basket's rate, less what is doubted of its lines. */
  trustedRates(): Float64Array {
    const { rate, starts } = this.baskets;
    return rate.map((orders, basket) => {
      let trusted = orders;
      for (let line = starts[basket]!; line < starts[basket + 1]!; line++)
        trusted *= this.trust[this.needs.ofLine[line]!]!;
      return trusted;
    });
  }

  /** Hands each order to its lines, thinned by the others. Gives the worth of the orders served. */
  private spread(minBasket: number): number {
    const { baskets, met, trust, chances, rate, worth, squares } = this;
    const { starts } = baskets;
    const { ofLine } = this.needs;
    for (let need = 0; need < chances.length; need++) chances[need] = met[need]! * trust[need]!;
    for (const sums of [rate, worth, squares]) sums.fill(0);
    let served = 0;
    for (let basket = 0; basket < baskets.count; basket++) {
      if (!isOffered(baskets.price[basket]!, minBasket)) continue;
      const first = starts[basket]!;
      const end = starts[basket + 1]!;
      let product = 1;
      let missing = 0;
      for (let line = first; line < end && missing < 2; line++) {
        const chance = chances[ofLine[line]!]!;
        if (chance > 0) product *= chance;
        else missing++;
      }
      if (missing > 1) continue;
      const adds = baskets.rate[basket]! * baskets.worth[basket]!;
      if (missing === 0) served += adds * product;
      for (let line = first; line < end; line++) {
        const need = ofLine[line]!;
        if (missing === 1 && chances[need]! > 0) continue;
        const others = missing === 0 ? product / chances[need]! : product;
        rate[need]! += baskets.rate[basket]! * others;
        worth[need]! += adds * others;
        // The forecast has already weighed the evidence for one unit of an item alone.
        if (end - first > 1 || this.needs.units[need]! > 1)
          squares[need]! += baskets.squares[basket]! * others * others;
      }
    }
    return served;
  }

  /** The orders for so many units or more count as m = (Σ w)² / Σ w² equal ones, and are trusted by 1 − exp(−(m − 1) / doubt). */
  private weighEvidence(): void {
    const { starts } = this.needs;
    for (let item = 0; this.doubt > 0 && item + 1 < starts.length; item++) {
      let sum = 0;
      let squares = 0;
      for (let need = starts[item + 1]! - 1; need >= starts[item]!; need--) {
        sum += this.rate[need]!;
        squares += this.squares[need]!;
        const further = (sum * sum) / squares - 1;
        // A lone order must get exactly 0. With a rounding error for trust, it would still count as evidence for its other lines.
        this.trust[need] = squares > 0 ? (further > 1e-9 ? -Math.expm1(-further / this.doubt) : 0) : 1;
      }
    }
  }

  /** For any target up to `depth`. Orders above `reach` take nothing. */
  private shelfOf(item: number, reach: number, depth: number): Shelf {
    const { starts, units } = this.needs;
    const sizes = { units: [] as number[], chances: [] as number[] };
    let orders = 0;
    for (let need = starts[item]!; need < starts[item + 1]! && units[need]! <= reach; need++) {
      if (this.rate[need] === 0) continue;
      sizes.units.push(units[need]!);
      sizes.chances.push(this.rate[need]!);
      orders += this.rate[need]!;
    }
    if (orders < 1e-9) return NEVER_DRAWN;
    for (let at = 0; at < sizes.chances.length; at++) sizes.chances[at]! /= orders;
    const compound = new Compound(sizes, depth);
    const { after } = compound.sales(orders * this.gap.demand, this.gap.spread);
    return { after, step: compound.step, short: (this.items.pack[item]! - 1) / 2 };
  }

  private findChances(item: number, target: number): void {
    const { starts, units } = this.needs;
    const shelf = this.shelfOf(item, target, target);
    for (let need = starts[item]!; need < starts[item + 1]! && units[need]! <= target; need++)
      this.met[need] = chanceOn(shelf, target, units[need]!);
  }

  /** No unit of the item gains more a day. */
  ceiling(item: number): number {
    let sum = 0;
    for (let need = this.needs.starts[item]!; need < this.needs.starts[item + 1]!; need++)
      sum += Math.max(0, this.worth[need]!) * this.trust[need]!;
    return sum;
  }

  /** The largest of its needs that could pay, and the units that a gap asks for. */
  demandFor(item: number): { largest: number; units: number } {
    let largest = 0;
    let units = 0;
    for (let need = this.needs.starts[item]!; need < this.needs.starts[item + 1]!; need++) {
      const holding = this.items.holding[item]! * (this.needs.units[need]! - largest);
      if (this.worth[need]! * this.trust[need]! > PROMISING * holding) largest = this.needs.units[need]!;
      units += this.rate[need]! * this.needs.units[need]! * this.gap.demand;
    }
    return { largest, units };
  }

  /** What the item's orders earn a day at each of the `targets`, given the rest, with the holding that their sales save. */
  salesAt(item: number, now: number, targets: number[]): number[] {
    const { starts, units } = this.needs;
    const shelf = this.shelfOf(item, Math.max(now, units[starts[item]!] ?? 0), targets[targets.length - 1]!);
    const saved = this.items.holding[item]! * this.gap.meanWait;
    const sales: number[] = [];
    for (let at = 0; at < targets.length; at++) {
      const target = targets[at]!;
      let sum = 0;
      for (let need = starts[item]!; need < starts[item + 1]! && units[need]! <= target; need++) {
        const worth = this.worth[need]! + saved * this.rate[need]! * units[need]!;
        if (worth !== 0) sum += worth * this.trust[need]! * chanceOn(shelf, target, units[need]!);
      }
      sales.push(sum);
    }
    return sales;
  }
}
