/**
 * Stock targets from any gains. An item's gains are worked out only as far as they could beat the price of locker
 * space, which spares most items altogether.
 */

import { FITS } from "../locker/load.ts";
import { fallingOrder } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import type { Bounds } from "../settings/assortment.ts";
import { fillGreedily, pack } from "./packing.ts";
import { type Steps, Units } from "./prices.ts";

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

/** Every whole number up to 512, and steps of 0.4% above. */
export function targetsUpTo(first: number, depth: number): number[] {
  const targets: number[] = [];
  for (let target = first; target < depth; target += Math.max(1, Math.floor(target / 256))) targets.push(target);
  return [...targets, depth];
}

/** The gain of each step along the least concave curve that lies on or above the points. */
export function envelopeOf(xs: number[], ys: number[]): number[] {
  const slope = (from: number, to: number) => (ys[to]! - ys[from]!) / (xs[to]! - xs[from]!);
  const corners = [0];
  for (let at = 1; at < xs.length; at++) {
    while (corners.length > 1 && slope(corners.at(-2)!, corners.at(-1)!) <= slope(corners.at(-1)!, at)) corners.pop();
    corners.push(at);
  }
  let corner = 1;
  return xs.slice(1).map((x, step) => {
    if (corners[corner]! <= step) corner++;
    return slope(corners[corner - 1]!, corners[corner]!) * (x - xs[step]!);
  });
}

export class TargetOptimiser {
  private readonly bounds: Bounds;
  private readonly gains: Gains;
  private readonly copies: Float64Array | undefined;
  private readonly offers = new Map<number, Offer>();
  /** Items by the most that their space could gain, and how many of them have been looked at. */
  private readonly queue: Int32Array;
  private opened = 0;

  /** `copies`: how many items each stands for, when they are a sample. */
  constructor(bounds: Bounds, gains: Gains, copies?: Float64Array) {
    [this.bounds, this.gains, this.copies] = [bounds, gains, copies];
    this.queue = fallingOrder(gains.ceiling.map((_, item) => this.promiseOf(item)));
  }

  private promiseOf(item: number): number {
    const { size, pack, least, most } = this.bounds;
    return least[item]! > 0
      ? Number.MAX_VALUE
      : most[item]! < pack[item]!
        ? 0
        : this.gains.ceiling[item]! / size[item]!;
  }

  private open(item: number, depth: number): void {
    const { size, pack, least, most } = this.bounds;
    const stocked = targetsUpTo(Math.max(least[item]!, pack[item]!), Math.min(depth, most[item]!));
    const none = least[item] === 0 ? [0] : [];
    const [targets, gains] = [none.concat(stocked), none.concat(this.gains.at(item, stocked))];
    const envelope = envelopeOf(targets, gains);
    // With packs, a further unit can gain nothing and a further pack much.
    const back = Math.max(
      0,
      targets.findLastIndex((target) => target <= depth - pack[item]!),
    );
    const lately = (gains.at(-1)! - gains[back]!) / (depth - targets[back]!);
    this.offers.set(item, { targets, gains, envelope, beyond: depth >= most[item]! ? 0 : lately / size[item]! });
  }

  private unitsFor(room: number): { units: Units; items: number[]; base: number } {
    const items = [...this.offers.keys()].sort((a, b) => a - b);
    const steps: Required<Steps> = {
      gains: [],
      loads: [],
      sizes: [],
      envelope: [],
      offsets: new Int32Array(items.length + 1),
    };
    let [left, base] = [room * FITS, 0];
    items.forEach((item, at) => {
      const { targets, gains, envelope } = this.offers.get(item)!;
      const copies = this.copies?.[item] ?? 1;
      const size = copies * this.bounds.size[item]!;
      left -= size * targets[0]!;
      base += copies * gains[0]!;
      for (let step = 0; envelope[step]! > 0 && targets[step + 1]! * this.bounds.size[item]! <= room * FITS; step++) {
        steps.gains.push(copies * (gains[step + 1]! - gains[step]!));
        steps.envelope.push(copies * envelope[step]!);
        steps.sizes.push(size * (targets[step + 1]! - targets[step]!));
        steps.loads.push(0);
      }
      steps.offsets[at + 1] = steps.gains.length;
    });
    return { units: new Units(steps, Math.max(0, left), 0), items, base };
  }

  /** Opens and deepens items until none that is left could beat both `rent` and the price at which `room` fills. */
  private settle(room: number, rent = 0) {
    const { pack, least, size } = this.bounds;
    for (let price = rent, first = true; ; first = false) {
      let changed = first;
      for (const [item, { targets, beyond }] of this.offers) {
        if (first || !(beyond > price) || targets.at(-1)! * size[item]! >= room) continue;
        this.open(item, 3 * targets.at(-1)!);
        changed = true;
      }
      for (
        const end = first && this.opened > 0 ? 0 : 2 * this.opened + 64;
        this.opened < this.queue.length;
        this.opened++
      ) {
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
  nearlyBest(room: number): { targets: Float64Array; gain: number } {
    for (const item of this.queue) if (this.promiseOf(item) > 0) this.open(item, this.bounds.most[item]!);
    const { units, items, base } = this.unitsFor(room);
    return this.chosen(items, fillGreedily(units, units.clear(0)), base);
  }

  private chosen(items: number[], { stock, gain }: { stock: Int32Array; gain: number }, base: number) {
    const targets = new Float64Array(this.queue.length);
    items.forEach((item, at) => {
      targets[item] = this.offers.get(item)!.targets[stock[at]!]!;
    });
    return { targets, gain: base + gain };
  }

  /** The space that gains more than its rent, up to `room`. */
  spaceWorth(rent: number, room: number): number {
    const { units } = this.settle(room, rent);
    const paying = total(units.sizes, (size, step) => (units.ratio(step, 0) > rent ? size : 0));
    return Math.min(room, paying + total(this.bounds.least, (least, item) => least * this.bounds.size[item]!));
  }
}
