/** Many items on one truck. A truck leaves every T and refills item i to its target Si. See docs/catalogs.md. */

import type { Item, Truck } from "../item.ts";
import { FITS } from "../locker/load.ts";
import { poissonMass } from "../numeric/poisson.ts";
import { total } from "../numeric/total.ts";

export interface LaneSettings extends Truck {
  lockerCapacity: number;
  /** The share of the truck that the mean load may take, which leaves room for busy cycles. */
  maxFill: number;
}

export interface LaneItem extends Omit<Item, keyof Truck> {
  sku: string;
  size: number;
}

/** An item's units in turn. Unit S adds P(N ≥ S) / λP to the time in stock, where N ~ Poisson(λP T), and is held for all that time. */
export class UnitWalk {
  /** What the current unit adds to the time in stock, which is 0 once it is too small to matter; and that time. */
  more = 0;
  time = 0;
  private count = 0;
  private mass: number;
  private tail: number;
  private readonly first: number;
  private readonly mean: number;
  private readonly item: LaneItem;

  constructor(item: LaneItem, interval: number) {
    const mean = item.premiumDemand * interval;
    this.item = item;
    this.mean = mean;
    // e^(−mean) underflows for large means, so the recurrence starts where the mass begins.
    this.first = mean < 500 ? 0 : Math.floor(mean - 10 * Math.sqrt(mean));
    this.mass = this.first === 0 ? Math.exp(-mean) : poissonMass(mean, this.first);
    this.tail = mean < 0.01 ? -Math.expm1(-mean) : this.first === 0 ? 1 - this.mass : 1;
  }

  /** Moves to the next unit, and gives the time for which it is held. */
  step(): number {
    this.more = this.nextTail() / this.item.premiumDemand;
    this.time += this.more;
    return this.time;
  }

  /** The next unit's gain a cycle, if a unit of time in stock earns `worth`. */
  next(worth: number): number {
    const held = this.step();
    return worth * this.more - this.item.holdingCost * held;
  }

  private nextTail(): number {
    const count = this.count++;
    if (count === 0 || count < this.first) return this.tail;
    if (count > this.first) this.mass *= this.mean / count;
    this.tail -= this.mass;
    return this.tail < 1e-12 || (count > this.mean && this.mass < 1e-15) ? 0 : this.tail;
  }
}

export interface Plan {
  interval: number;
  stock: Int32Array;
  profitRate: number;
}

export class Lane {
  readonly settings: LaneSettings;
  readonly items: LaneItem[];
  /** rP λP + r0 λ1 − r0 λ0: what an item earns per unit of time in stock, over being out of stock. */
  readonly worth: Float64Array;
  /** size (λP + λ1 − λ0): the truck space that it takes per unit of time in stock, likewise. */
  readonly bulk: Float64Array;
  /** The most units of each item that fit in the locker. */
  readonly most: Int32Array;
  readonly lockerRoom: number;
  readonly truckRoom: number;
  readonly regularProfitRate: number;
  readonly regularLoadRate: number;
  private readonly regularDemand: number;
  private readonly premiumDemand: number;

  constructor(settings: LaneSettings, items: LaneItem[]) {
    this.settings = settings;
    this.items = items;
    this.worth = Float64Array.from(
      items,
      (i) => i.premiumMargin * i.premiumDemand + i.regularMargin * (i.regularDemandWithPremium - i.regularDemand),
    );
    this.bulk = Float64Array.from(
      items,
      (i) => i.size * (i.premiumDemand + i.regularDemandWithPremium - i.regularDemand),
    );
    const fitting = (size: number) => Math.min(2 ** 30, Math.floor((settings.lockerCapacity * FITS) / size));
    this.most = Int32Array.from(items, (item) => (item.premiumDemand > 0 ? fitting(item.size) : 0));
    const size = items[0]!.size;
    // Space that no unit can fill would only loosen the bound.
    if (items.every((item) => item.size === size)) this.lockerRoom = size * fitting(size);
    else if (items.every((item) => Number.isInteger(item.size))) this.lockerRoom = Math.floor(settings.lockerCapacity);
    else this.lockerRoom = settings.lockerCapacity;
    this.truckRoom = settings.maxFill * settings.truckCapacity;
    this.regularProfitRate = total(items, (item) => item.regularMargin * item.regularDemand);
    this.regularDemand = total(items, (item) => item.regularDemand);
    this.premiumDemand = total(items, (item) => item.premiumDemand);
    this.regularLoadRate = total(items, (item) => item.size * item.regularDemand);
  }

  /** One item's gain per cycle and its time in stock, u(S). */
  measure(index: number, target: number, interval: number): { gain: number; time: number } {
    const walk = new UnitWalk(this.items[index]!, interval);
    let held = 0;
    for (let unit = 0; unit < target; unit++) held += walk.step();
    return { gain: this.worth[index]! * walk.time - this.items[index]!.holdingCost * held, time: walk.time };
  }

  profitRate(gain: number, interval: number): number {
    return this.regularProfitRate + (gain - this.settings.shipmentCost) / interval;
  }

  /** A truck's mean load, and the rates of profit and of units. */
  valueOf(stock: Int32Array, interval: number) {
    let [gain, load, premiumServed, regularUnits] = [0, this.regularLoadRate * interval, 0, this.regularDemand];
    for (let index = 0; index < stock.length; index++) {
      if (stock[index] === 0) continue;
      const item = this.items[index]!;
      const own = this.measure(index, stock[index]!, interval);
      gain += own.gain;
      load += this.bulk[index]! * own.time;
      premiumServed += (item.premiumDemand * own.time) / interval;
      regularUnits += ((item.regularDemandWithPremium - item.regularDemand) * own.time) / interval;
    }
    return {
      profitRate: this.profitRate(gain, interval),
      load,
      premiumServed,
      regularUnits,
      premiumDemand: this.premiumDemand,
    };
  }

  /** The same lane with units on offer that just fail to fit, since those set the price of more space. */
  withOneMoreOfEach(): Lane {
    const lane = new Lane(this.settings, this.items);
    for (const [index, item] of this.items.entries()) if (item.premiumDemand > 0) lane.most[index]!++;
    return lane;
  }

  withoutLocker(): Plan {
    const interval = Math.min(this.settings.promisedTime, this.truckRoom / this.regularLoadRate);
    return { interval, stock: new Int32Array(this.items.length), profitRate: this.profitRate(0, interval) };
  }
}
