/** Stock targets against real order lines. Every replay of a plan, every backtest and hindsight run through this. */
import { type Loading, leavesAnyway } from "../locker/calendar.ts";
import { triggerAt } from "../locker/leave.ts";
import { type ItemTerms, Locker, type Period } from "../locker/locker.ts";
import { isOffered } from "../locker/serve.ts";
import type { Fleet } from "../locker/trucks.ts";
import { firstAtLeast, gathered, pick } from "../numeric/arrays.ts";
import { groupStarts } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import { askedIn, countOrders, type Lines } from "./draws.ts";
import { Tally } from "./tally.ts";

export interface TruckSchedule extends Period {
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
  const caught = new Int32Array(time.length);
  for (let line = 0, next = 0; line < time.length; line++) {
    while (next + 1 < loadings.length && time[line]! > loadings[next]!.time + grace) next++;
    caught[line] = next;
  }
  return caught;
}

/** Sees each order, same-day or not, by its first line and the line after its last, and the shelves as it finds them. */
export type Watch = (first: number, end: number, onHand: Float64Array) => void;

/** One run's state. */
interface Run {
  targets: ArrayLike<number>;
  minBasket: number;
  locker: Locker;
  tally: Tally;
  /** The draw under way, from 1, and by order the last draw in which it lacked a unit. */
  draw: number;
  lacked: Int32Array;
  /** By line, its units served in all the draws so far. */
  served: Float64Array;
}

export class LockerReplay {
  private readonly lines: Lines;
  private readonly terms: Terms;
  private readonly schedule: TruckSchedule;
  private readonly fleet: Fleet;
  private readonly loadingOf: Int32Array;
  /** With nothing in the locker: the space of the orders before each loading, and their units and margins. */
  private readonly plain: { loads: Float64Array; units: number; margins: number };
  /** The same-day orders and units of all the draws. */
  private readonly asked: { orders: number; units: number };
  /** For each draw, its requests by their first lines, and how many come before each loading. A request is a line or a whole order. */
  private readonly requests: { firsts: Int32Array; starts: Int32Array }[];
  /** By line, the truck space that a unit served same-day frees. */
  private readonly relief: Float64Array;
  /** For whole orders, by order: the end of its lines, and what the customer pays for them. */
  private readonly ends: Int32Array;
  private readonly baskets: Float64Array;

  /** `draws` are the same-day lines of each draw. */
  constructor(lines: Lines, draws: Int32Array[], terms: Terms, schedule: TruckSchedule, fleet: Fleet) {
    [this.lines, this.terms, this.schedule, this.fleet] = [lines, terms, schedule, fleet];
    const [{ order, item, quantity }, { whole, keptOf, marginOf, unseen, size }] = [lines, terms];
    const orders = countOrders(lines);
    this.loadingOf = loadingOf(lines.time, schedule.loadings, schedule.grace);
    this.plain = { loads: new Float64Array(schedule.loadings.length), units: 0, margins: 0 };
    [this.ends, this.baskets] = [new Int32Array(orders), new Float64Array(orders)];
    const byParcel = fleet.regularBy === "parcel";
    this.relief = new Float64Array(order.length);
    for (let line = 0; line < order.length; line++) {
      const units = quantity[line]! * keptOf(line);
      this.relief[line] = (keptOf(line) - unseen) * size[item[line]!]!;
      if (!byParcel) this.plain.loads[this.loadingOf[line]!]! += units * size[item[line]!]!;
      this.plain.units += units;
      this.plain.margins += units * marginOf(line);
      this.ends[order[line]!] = line + 1;
      if (whole) this.baskets[order[line]!]! += quantity[line]! * whole.priceOf(line);
    }
    this.asked = askedIn(lines, draws);
    this.requests = draws.map((sameDay) => {
      const firsts = whole ? pick(sameDay, (line) => line === 0 || order[line] !== order[line - 1]) : sameDay;
      return { firsts, starts: groupStarts(gathered(this.loadingOf, firsts), schedule.loadings.length) };
    });
  }

  /** Single units. This and `serveOrders` take the requests from `from` up to `to`, and give the space taken off the truck. */
  private serveLines(run: Run, firsts: Int32Array, from: number, to: number): number {
    const { targets, locker, tally, draw, lacked, served } = run;
    const { item, quantity, order, time } = this.lines;
    const { relief } = this;
    let space = 0;
    for (let at = from; at < to; at++) {
      const line = firsts[at]!;
      if (targets[item[line]!]! > 0) {
        const units = locker.serve(item[line]!, quantity[line]!, time[line]!);
        served[line]! += units;
        space += units * relief[line]!;
        if (units === quantity[line]) continue;
      }
      if (lacked[order[line]!] !== draw) tally.wholeOrders--;
      lacked[order[line]!] = draw;
    }
    return space;
  }

  private serveOrders({ minBasket, locker, tally, served }: Run, firsts: Int32Array, from: number, to: number): number {
    const { lines, ends, baskets, relief } = this;
    let space = 0;
    for (let at = from; at < to; at++) {
      const first = firsts[at]!;
      const order = lines.order[first]!;
      const isWanted = isOffered(baskets[order]!, minBasket);
      if (!isWanted || !locker.serveWhole(lines, first, ends[order]!, lines.time[first]!)) {
        tally.wholeOrders--;
        continue;
      }
      for (let line = first; line < ends[order]!; line++) {
        served[line]! += lines.quantity[line]!;
        space += lines.quantity[line]! * relief[line]!;
      }
    }
    return space;
  }

  private serve(run: Run, firsts: Int32Array, from: number, to: number): number {
    return this.terms.whole ? this.serveOrders(run, firsts, from, to) : this.serveLines(run, firsts, from, to);
  }

  /** Likewise, but order by order, for those that catch the loading `at`. */
  private serveWatched(run: Run, firsts: Int32Array, from: number, at: number, watch: Watch): number {
    let space = 0;
    for (let first = firstAtLeast(this.loadingOf, at), to = from; this.loadingOf[first] === at; from = to) {
      const end = this.ends[this.lines.order[first]!]!;
      watch(first, end, run.locker.stockAt(this.lines.time[first]!));
      while (firsts[to]! < end) to++;
      space += this.serve(run, firsts, from, to);
      first = end;
    }
    return space;
  }

  private countSales({ tally, served }: Run): void {
    const { feeOf, keptOf, marginOf, unseen, whole } = this.terms;
    for (let line = 0; line < served.length; line++) {
      const units = served[line]!;
      if (units === 0) continue;
      const gained = 1 - keptOf(line) + unseen;
      tally.premiumServed += units;
      tally.fees += units * feeOf(this.lines.item[line]!);
      tally.regularUnits -= units * (1 - gained);
      tally.newMargins += units * gained * marginOf(line);
    }
    tally.fees += tally.wholeOrders * (whole?.orderFee ?? 0);
    tally.couriers = tally.wholeOrders * (whole?.deliveryCost ?? 0);
  }

  /** Of the lines that rode a truck. `leaves` says for each loading whether one did. */
  private countWaits({ tally, served }: Run, leaves: boolean[]): void {
    const { loadings, transitTime, promisedTime } = this.schedule;
    for (let line = 0, truck = -1; line < served.length; line++) {
      if (served[line] === this.lines.quantity[line] || this.terms.keptOf(line) === 0) continue;
      if (truck < this.loadingOf[line]!) truck = leaves.indexOf(true, this.loadingOf[line]);
      tally.waited(loadings[truck]!.time + transitTime - this.lines.time[line]!, promisedTime);
    }
  }

  /** The mean over the draws. Waits and a watch need a single draw, and a watch needs each order's lines side by side. */
  run(
    targets: ArrayLike<number>,
    minBasket = 0,
    { withWaits, watch }: { withWaits?: boolean; watch?: Watch } = {},
  ): Tally {
    const { lines, terms, schedule, fleet, plain, asked, requests } = this;
    const [tally, locker] = [new Tally(), new Locker(terms, schedule)];
    const [lacked, served] = [new Int32Array(this.ends.length), new Float64Array(lines.time.length)];
    const run: Run = { targets, minBasket, locker, tally, draw: 0, lacked, served };
    const leaves = schedule.loadings.map(() => false);
    const byParcel = fleet.regularBy === "parcel";
    const hasCargo = !byParcel || total(targets, Number) > 0;
    [tally.premiumDemand, tally.sameDayOrders, tally.wholeOrders] = [asked.units, asked.orders, asked.orders];

    for (const { firsts, starts } of requests) {
      if (run.draw++ === 0) locker.open(targets);
      else locker.reopen();
      for (let at = 0, waiting = 0; at < leaves.length; at++) {
        const loading = schedule.loadings[at]!;
        const [from, to] = [starts[at]!, starts[at + 1]!];
        const taken = watch ? this.serveWatched(run, firsts, from, at, watch) : this.serve(run, firsts, from, to);
        if (!byParcel) waiting += plain.loads[at]! - taken;
        const space = waiting + locker.refillSpace();
        leaves[at] = hasCargo && triggerAt(loading, space, fleet.truckCapacity) !== null;
        if (!leaves[at] && leavesAnyway(fleet, loading.time)) tally.dispatch(0, fleet);
        if (!leaves[at]) continue;
        tally.dispatch(space, fleet);
        tally.refilled += locker.load(loading.time);
        waiting = 0;
      }
      tally.holding += locker.holdingCost;
    }
    this.countSales(run);
    tally.scale(1 / requests.length);
    if (withWaits && !byParcel) this.countWaits(run, leaves);
    return Object.assign(tally, { regularUnits: tally.regularUnits + plain.units, margins: plain.margins });
  }
}
