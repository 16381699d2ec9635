/** Many items on one truck. A truck leaves every T and refills item i to its target Si. See docs/catalogs.md. */

import { FITS } from "../locker/load.ts";
import { poissonMass } from "../numeric/poisson.ts";
import { total } from "../numeric/total.ts";

export interface LaneSettings {
  shipmentCost: number;
  promisedTime: number;
  truckCapacity: number;
  lockerCapacity: number;
  /** The share of the truck that the mean load may take, which leaves room for busy cycles. */
  maxFill: number;
}

export interface LaneItem {
  sku: string;
  regularMargin: number;
  premiumMargin: number;
  regularDemand: number;
  regularDemandWithPremium: number;
  premiumDemand: number;
  holdingCost: number;
  size: number;
}

/** Walks P(N ≥ 1), P(N ≥ 2), … for a Poisson count N, and gives 0 once they are too small to matter. */
export class PoissonTail {
  private mean = 0;
  private count = 0;
  private first = 0;
  private mass = 0;
  private tail = 0;

  start(mean: number): void {
    this.mean = mean;
    this.count = 0;
    // e^(−mean) underflows for large means, so the recurrence starts where the mass begins.
    this.first = mean < 500 ? 0 : Math.floor(mean - 10 * Math.sqrt(mean));
    this.mass = this.first === 0 ? Math.exp(-mean) : poissonMass(mean, this.first);
    this.tail = mean < 0.01 ? -Math.expm1(-mean) : this.first === 0 ? 1 - this.mass : 1;
  }

  next(): number {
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
  readonly tail = new PoissonTail();
  /** Set by `measure`. */
  gain = 0;
  stockedTime = 0;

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
  measure(index: number, target: number, interval: number): void {
    const { premiumDemand: λP, holdingCost } = this.items[index]!;
    let [time, held] = [0, 0];
    this.tail.start(λP * interval);
    for (let unit = 0; unit < target; unit++) {
      time += this.tail.next() / λP;
      held += time;
    }
    this.stockedTime = time;
    this.gain = this.worth[index]! * time - holdingCost * held;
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
      this.measure(index, stock[index]!, interval);
      gain += this.gain;
      load += this.bulk[index]! * this.stockedTime;
      premiumServed += (item.premiumDemand * this.stockedTime) / interval;
      regularUnits += ((item.regularDemandWithPremium - item.regularDemand) * this.stockedTime) / interval;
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
    this.items.forEach((item, index) => {
      if (item.premiumDemand > 0) lane.most[index]!++;
    });
    return lane;
  }

  withoutLocker(): Plan {
    const interval = Math.min(this.settings.promisedTime, this.truckRoom / this.regularLoadRate);
    return { interval, stock: new Int32Array(this.items.length), profitRate: this.profitRate(0, interval) };
  }
}
