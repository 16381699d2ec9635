/** Stock targets against real order lines. Every replay of a plan, every backtest and hindsight run through this. */
import { type Haulage, type Loading, leavesAnyway } from "../locker/calendar.ts";
import { triggerAt } from "../locker/leave.ts";
import { type ItemTerms, Locker, type Period } from "../locker/locker.ts";
import { isOffered } from "../locker/serve.ts";
import type { Fleet } from "../locker/trucks.ts";
import { total } from "../numeric/total.ts";
import { type Draws, type Lines, linesByDraw } from "./draws.ts";
import { Tally } from "./tally.ts";

export interface Schedule extends Period {
  promisedTime: number;
  /** In time order. The last is planned, and is at or after the last line. */
  loadings: Loading[];
  /** How long after its loading time an order still catches a truck. */
  grace: number;
}

export interface Terms extends ItemTerms {
  feeOf(item: number): number;
  /** Of one unit of a line. */
  marginOf(line: number): number;
  /** The share of a line that is sold even if the locker has nothing. */
  keptOf(line: number): number;
  /** The further demand that a unit sold same-day stands for, and that left no line. */
  unseen: number;
  /** For whole orders, whose lines must be side by side. `priceOf` is for one unit of a line. */
  whole?: { orderFee: number; deliveryCost: number; priceOf(line: number): number } | undefined;
}

/** For each line, the first of the `loadings` that it can catch. */
export function loadingOf(time: Float64Array, loadings: Loading[], grace: number): Int32Array {
  let next = 0;
  return new Int32Array(time.length).map((_, line) => {
    while (next + 1 < loadings.length && time[line]! > loadings[next]!.time + grace) next++;
    return next;
  });
}

export class LockerReplay {
  /** The same-day lines of each draw. */
  readonly draws: Int32Array[];
  private readonly lines: Lines;
  private readonly terms: Terms;
  private readonly schedule: Schedule;
  private readonly fleet: Fleet & Partial<Haulage>;
  private readonly loadingOf: Int32Array;
  /** With nothing in the locker: the space of the orders before each loading, and their units and margins. */
  private readonly plain: { loads: Float64Array; units: number; margins: number };

  constructor(lines: Lines, picks: Draws, terms: Terms, schedule: Schedule, fleet: Fleet & Partial<Haulage>) {
    [this.lines, this.terms, this.schedule, this.fleet] = [lines, terms, schedule, fleet];
    this.draws = linesByDraw(lines, picks);
    this.loadingOf = loadingOf(lines.time, schedule.loadings, schedule.grace);
    this.plain = { loads: new Float64Array(schedule.loadings.length), units: 0, margins: 0 };
    for (let line = 0; line < lines.time.length; line++) {
      const units = lines.quantity[line]! * terms.keptOf(line);
      if (fleet.regularBy !== "parcel")
        this.plain.loads[this.loadingOf[line]!]! += units * terms.size[lines.item[line]!]!;
      this.plain.units += units;
      this.plain.margins += units * terms.marginOf(line);
    }
  }

  /** The mean over the draws. Waits are counted only if there is one. */
  run(targets: ArrayLike<number>, minBasket = 0): Tally {
    const { lines, terms, schedule, fleet, plain, draws } = this;
    const [tally, locker] = [new Tally(), new Locker(terms, schedule)];
    // By order, the last draw (from 1) in which it was same-day, and the last in which it lacked a unit.
    const [asked, lacked] = [new Int32Array(lines.time.length), new Int32Array(lines.time.length)];
    const isServed = new Uint8Array(lines.time.length);
    const leaves = schedule.loadings.map(() => false);
    const byParcel = fleet.regularBy === "parcel";
    const hasCargo = !byParcel || total(targets, Number) > 0;

    const { whole } = terms;
    let isOrderServed = false;
    /** An order's first line decides for all its lines. */
    const servedWhole = (first: number, { orderFee, deliveryCost, priceOf }: NonNullable<typeof whole>) => {
      if (lines.order[first] !== lines.order[first - 1]) {
        let [end, basket] = [first, 0];
        for (; lines.order[end] === lines.order[first]; end++) basket += lines.quantity[end]! * priceOf(end);
        isOrderServed = isOffered(basket, minBasket) && locker.serveWhole(lines, first, end, lines.time[first]!);
        if (isOrderServed) tally.fees += orderFee;
        if (isOrderServed) tally.couriers += deliveryCost;
      }
      return isOrderServed ? lines.quantity[first]! : 0;
    };

    /** Gives the space that the line takes off the truck. */
    const serve = (line: number, draw: number) => {
      const [item, units, order] = [lines.item[line]!, lines.quantity[line]!, lines.order[line]!];
      const served = whole ? servedWhole(line, whole) : locker.serve(item, units, lines.time[line]!);
      tally.premiumDemand += units;
      if (asked[order] !== draw) tally.sameDayOrders++;
      if (asked[order] !== draw) tally.wholeOrders++;
      if (served < units && lacked[order] !== draw) tally.wholeOrders--;
      asked[order] = draw;
      if (served < units) lacked[order] = draw;
      else isServed[line] = 1;
      if (served === 0) return 0;
      const gained = 1 - terms.keptOf(line) + terms.unseen;
      tally.premiumServed += served;
      tally.fees += served * terms.feeOf(item);
      tally.regularUnits -= served * (1 - gained);
      tally.newMargins += served * gained * terms.marginOf(line);
      return byParcel ? 0 : served * (1 - gained) * terms.size[item]!;
    };

    draws.forEach((sameDay, draw) => {
      locker.open(targets);
      let [next, waiting] = [0, 0];
      schedule.loadings.forEach((loading, at) => {
        waiting += plain.loads[at]!;
        while (next < sameDay.length && this.loadingOf[sameDay[next]!] === at)
          waiting -= serve(sameDay[next++]!, draw + 1);
        const space = waiting + locker.refillSpace();
        leaves[at] = hasCargo && triggerAt(loading, space, fleet.truckCapacity) !== null;
        if (!leaves[at] && leavesAnyway(fleet, loading.time)) tally.dispatch(0, fleet);
        if (!leaves[at]) return;
        tally.dispatch(space, fleet);
        tally.refilled += locker.load(loading.time);
        waiting = 0;
      });
      tally.holding += locker.holdingCost;
    });
    tally.scale(1 / draws.length);
    for (let line = 0; draws.length === 1 && !byParcel && line < isServed.length; line++) {
      if (isServed[line] === 1 || terms.keptOf(line) === 0) continue;
      const { time } = schedule.loadings[leaves.indexOf(true, this.loadingOf[line])]!;
      tally.waited(time + schedule.transitTime - lines.time[line]!, schedule.promisedTime);
    }
    return Object.assign(tally, { regularUnits: tally.regularUnits + plain.units, margins: plain.margins });
  }
}
