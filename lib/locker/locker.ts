/** A locker's stock as time passes. Every forecast, backtest and replay moves its stock through this. */
import { widened } from "../numeric/arrays.ts";
import { total } from "../numeric/total.ts";
import { INSTANT } from "./calendar.ts";
import { refillOf } from "./load.ts";
import { isInStock, type OrderLines, unitsServed } from "./serve.ts";

/** By item: the space of a unit, the units in a pack, and the cost of holding a unit for a day. */
export type ItemTerms = Record<"size" | "pack" | "holding", ArrayLike<number>>;

export interface Period {
  start: number;
  end: number;
  transitTime: number;
}

export class Locker {
  /** By stocked item, its units times their days in the locker over the whole period, if nothing more happens. */
  readonly unitDays: Float64Array;
  private targets: ArrayLike<number> = [];
  private readonly stocked: number[] = [];
  private readonly items: ItemTerms;
  private readonly period: Period;
  private readonly onHand: Float64Array;
  /** On hand and on its way. */
  private readonly position: Float64Array;
  /** The items that have sold since the last truck. */
  private readonly sold: Int32Array;
  private readonly hasSold: Uint8Array;
  private soldCount = 0;
  /** Arrival time, item and units, for each refill from `landed` up to `sent`. */
  private refills = new Float64Array(6);
  private landed = 0;
  private sent = 0;

  constructor({ size, pack, holding }: ItemTerms, { start, end, transitTime }: Period) {
    const count = size.length;
    // Callers pass objects of many shapes, which are slow to read in the loops below.
    [this.items, this.period] = [
      { size, pack, holding },
      { start, end, transitTime },
    ];
    [this.onHand, this.position] = [new Float64Array(count), new Float64Array(count)];
    this.unitDays = new Float64Array(count);
    [this.sold, this.hasSold] = [new Int32Array(count), new Uint8Array(count)];
  }

  /** Starts the period, full. */
  open(targets: ArrayLike<number>): void {
    for (const item of this.stocked) this.onHand[item] = this.position[item] = 0;
    this.targets = targets;
    this.stocked.length = 0;
    const count = Math.min(targets.length, this.onHand.length);
    for (let item = 0; item < count; item++) if (targets[item]! > 0) this.stocked.push(item);
    this.reopen();
  }

  /** Starts it again with the same targets. */
  reopen(): void {
    const { stocked, targets } = this;
    while (this.soldCount > 0) this.hasSold[this.sold[--this.soldCount]!] = 0;
    this.landed = this.sent = 0;
    for (let at = 0; at < stocked.length; at++) {
      const item = stocked[at]!;
      this.onHand[item] = this.position[item] = targets[item]!;
      this.unitDays[item] = targets[item]! * (this.period.end - this.period.start);
    }
  }

  get holdingCost(): number {
    return total(this.stocked, (item) => this.items.holding[item]! * this.unitDays[item]!);
  }

  /** By item. Times must be asked for in order. */
  stockAt(now: number): Float64Array {
    const { refills, onHand } = this;
    while (this.landed < this.sent && refills[this.landed]! <= now + INSTANT) {
      onHand[refills[this.landed + 1]!]! += refills[this.landed + 2]!;
      this.landed += 3;
      if (this.landed === this.sent) this.landed = this.sent = 0;
    }
    return onHand;
  }

  /** Gives the units served. */
  serve(item: number, asked: number, now: number): number {
    const units = unitsServed(asked, this.stockAt(now)[item]!);
    if (units === 0) return 0;
    this.onHand[item]! -= units;
    this.position[item]! -= units;
    this.unitDays[item]! -= units * (this.period.end - now);
    if (this.hasSold[item] === 0) this.sold[this.soldCount++] = item;
    this.hasSold[item] = 1;
    return units;
  }

  /** Serves all of an order's lines, or none. */
  serveWhole(lines: OrderLines, first: number, end: number, now: number): boolean {
    if (!isInStock(lines, first, end, this.stockAt(now))) return false;
    for (let line = first; line < end; line++) this.serve(lines.item[line]!, lines.quantity[line]!, now);
    return true;
  }

  private refillOf(item: number): number {
    return refillOf(this.targets[item]!, this.position[item]!, this.items.pack[item]!);
  }

  /** The space that a truck's refill would take now. */
  refillSpace(): number {
    let space = 0;
    for (let at = 0; at < this.soldCount; at++)
      space += this.items.size[this.sold[at]!]! * this.refillOf(this.sold[at]!);
    return space;
  }

  /** Sends the refill, and gives its units. */
  load(now: number): number {
    const needed = this.sent + 3 * this.soldCount;
    if (needed > this.refills.length) this.refills = widened(this.refills, 2 * needed);
    const { refills, period } = this;
    const arrival = now + period.transitTime;
    let all = 0;
    while (this.soldCount > 0) {
      const item = this.sold[--this.soldCount]!;
      const units = this.refillOf(item);
      this.hasSold[item] = 0;
      this.position[item]! += units;
      this.unitDays[item]! += units * Math.max(0, period.end - arrival);
      all += units;
      if (period.transitTime === 0) this.onHand[item]! += units;
      else {
        refills[this.sent++] = arrival;
        refills[this.sent++] = item;
        refills[this.sent++] = units;
      }
    }
    return all;
  }
}
