/**
 * Stock targets from any gains. An item's gains are worked out only as far as they could beat the price of locker
 * space, which spares most items altogether.
 */

import { FITS } from "../locker/load.ts";
import { fallingOrder } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import type { Bounds } from "../settings/assortment.ts";
import { fillGreedily, pack } from "./packing.ts";
import { Units } from "./prices.ts";

export interface Stock {
  targets: Float64Array;
  /** The least value of an order that is offered same-day. Single units have none, and take 0. */
  minBasket: number;
}

/** With its gain a day. */
export interface Valued extends Stock {
  gain: number;
}

export interface Gains {
  /** No unit of an item gains more a day than this. */
  ceiling: Float64Array;
  /** The gain a day at each of rising targets. */
  at(item: number, targets: number[]): number[];
}

/** One item's possible targets and their gains. The first is its least. */
interface Offer {
  targets: number[];
  gains: number[];
  envelope: number[];
  /** What a unit of space could gain beyond the last target. */
  beyond: number;
}

const FIRST_DEPTH = 12;

/** Targets are tried in steps of at most this share of themselves: every whole number up to 512, and 0.4% apart above. */
export const FINE = 1 / 256;

export function targetsUpTo(first: number, depth: number, grain = FINE): number[] {
  const targets: number[] = [];
  for (let target = first; target < depth; target += Math.max(1, Math.floor(target * grain))) targets.push(target);
  targets.push(depth);
  return targets;
}

/** With a 0 in front. A spread, `concat` and `toSpliced` take several times as long. */
function fromZero(values: number[]): number[] {
  const longer = [0];
  for (let at = 0; at < values.length; at++) longer.push(values[at]!);
  return longer;
}

const slopeOf = (xs: number[], ys: number[], from: number, to: number) => (ys[to]! - ys[from]!) / (xs[to]! - xs[from]!);

/** The gain of each step along the least concave curve that lies on or above the points. */
export function envelopeOf(xs: number[], ys: number[]): number[] {
  const corners = [0];
  let last = 0;
  for (let at = 1; at < xs.length; at++) {
    while (last > 0 && slopeOf(xs, ys, corners[last - 1]!, corners[last]!) <= slopeOf(xs, ys, corners[last]!, at))
      last--;
    corners[++last] = at;
  }
  const envelope: number[] = [];
  for (let corner = 0; corner < last; corner++) {
    const slope = slopeOf(xs, ys, corners[corner]!, corners[corner + 1]!);
    for (let at = corners[corner]!; at < corners[corner + 1]!; at++) envelope.push(slope * (xs[at + 1]! - xs[at]!));
  }
  return envelope;
}

export class TargetOptimiser {
  private readonly bounds: Bounds;
  private readonly gains: Gains;
  private readonly copies: Float64Array | undefined;
  private readonly offers = new Map<number, Offer>();
  /** Items by the most that their space could gain, and how many of them have been looked at. */
  private queue: Int32Array | undefined;
  private opened = 0;

  /** `copies`: how many items each stands for, when they are a sample. */
  constructor(bounds: Bounds, gains: Gains, copies?: Float64Array) {
    [this.bounds, this.gains, this.copies] = [bounds, gains, copies];
  }

  private promiseOf(item: number): number {
    const { size, pack, least, most } = this.bounds;
    if (least[item]! > 0) return Number.MAX_VALUE;
    return most[item]! < pack[item]! ? 0 : this.gains.ceiling[item]! / size[item]!;
  }

  private open(item: number, depth: number, grain = FINE): void {
    const { size, pack, least, most } = this.bounds;
    const stocked = targetsUpTo(Math.max(least[item]!, pack[item]!), Math.min(depth, most[item]!), grain);
    const worth = this.gains.at(item, stocked);
    const targets = least[item] === 0 ? fromZero(stocked) : stocked;
    const gains = least[item] === 0 ? fromZero(worth) : worth;
    const envelope = envelopeOf(targets, gains);
    // With packs, a further unit can gain nothing and a further pack much.
    let back = targets.length - 1;
    while (back > 0 && targets[back]! > depth - pack[item]!) back--;
    const lately = (gains.at(-1)! - gains[back]!) / (depth - targets[back]!);
    this.offers.set(item, { targets, gains, envelope, beyond: depth >= most[item]! ? 0 : lately / size[item]! });
  }

  private unitsFor(room: number): { units: Units; items: Int32Array; base: number } {
    const items = Int32Array.from(this.offers.keys()).sort();
    const offsets = new Int32Array(items.length + 1);
    for (let at = 0; at < items.length; at++) {
      const { targets, envelope } = this.offers.get(items[at]!)!;
      const size = this.bounds.size[items[at]!]!;
      let steps = 0;
      while (steps < envelope.length && envelope[steps]! > 0 && targets[steps + 1]! * size <= room * FITS) steps++;
      offsets[at + 1] = offsets[at]! + steps;
    }
    const column = () => new Float64Array(offsets[items.length]!);
    const steps = { gains: column(), loads: column(), sizes: column(), envelope: column(), offsets };
    let left = room * FITS;
    let base = 0;
    for (let at = 0; at < items.length; at++) {
      const item = items[at]!;
      const { targets, gains, envelope } = this.offers.get(item)!;
      const copies = this.copies?.[item] ?? 1;
      const size = copies * this.bounds.size[item]!;
      left -= size * targets[0]!;
      base += copies * gains[0]!;
      for (let unit = offsets[at]!, step = 0; unit < offsets[at + 1]!; unit++, step++) {
        steps.gains[unit] = copies * (gains[step + 1]! - gains[step]!);
        steps.envelope[unit] = copies * envelope[step]!;
        steps.sizes[unit] = size * (targets[step + 1]! - targets[step]!);
      }
    }
    return { units: new Units(steps, Math.max(0, left), 0), items, base };
  }

  /** Opens and deepens items until none that is left could beat both `rent` and the price at which `room` fills. */
  private settle(room: number, rent = 0) {
    const { pack, least, size } = this.bounds;
    this.queue ??= fallingOrder(this.gains.ceiling.map((_, item) => this.promiseOf(item)));
    for (let price = rent, first = true; ; first = false) {
      let changed = first;
      for (const [item, { targets, beyond }] of this.offers) {
        if (first || !(beyond > price) || targets.at(-1)! * size[item]! >= room) continue;
        this.open(item, 3 * targets.at(-1)!);
        changed = true;
      }
      const end = first && this.opened > 0 ? 0 : 2 * this.opened + 64;
      for (; this.opened < this.queue.length; this.opened++) {
        const item = this.queue[this.opened]!;
        if (least[item] === 0 && (this.opened >= end || !(this.promiseOf(item) > price))) break;
        this.open(item, Math.max(least[item]!, pack[item]!) + pack[item]! + FIRST_DEPTH);
        changed = true;
      }
      const listed = this.unitsFor(room);
      const prices = listed.units.clear(0);
      if (!changed) return { ...listed, prices };
      price = Math.max(rent, prices.locker);
    }
  }

  /** The gain if the last step could be cut to fit. No targets gain more. */
  bound(room: number): number {
    const { prices, base } = this.settle(room);
    return base + prices.bound;
  }

  best(room: number): { targets: Float64Array; gain: number } {
    const { units, items, prices, base } = this.settle(room);
    return this.chosen(items, pack(units, prices, prices)!, base);
  }

  /** For a step of a longer search: every item is opened up to its most, and the last few units are placed greedily. */
  nearlyBest(room: number, grain = FINE): { targets: Float64Array; gain: number } {
    const { most } = this.bounds;
    for (let item = 0; item < most.length; item++) if (this.promiseOf(item) > 0) this.open(item, most[item]!, grain);
    const { units, items, base } = this.unitsFor(room);
    return this.chosen(items, fillGreedily(units, units.clear(0)), base);
  }

  private chosen(items: Int32Array, { stock, gain }: { stock: Int32Array; gain: number }, base: number) {
    const targets = new Float64Array(this.gains.ceiling.length);
    for (let at = 0; at < items.length; at++) targets[items[at]!] = this.offers.get(items[at]!)!.targets[stock[at]!]!;
    return { targets, gain: base + gain };
  }

  /** The space that gains more than its rent, up to `room`. */
  spaceWorth(rent: number, room: number): number {
    const { units } = this.settle(room, rent);
    const paying = total(units.sizes, (size, step) => (units.ratio(step, 0) > rent ? size : 0));
    return Math.min(room, paying + total(this.bounds.least, (least, item) => least * this.bounds.size[item]!));
  }
}
