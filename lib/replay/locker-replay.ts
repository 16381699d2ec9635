/** Stock targets against real order lines. Every replay of a lane, every backtest and hindsight run through this. */

import type { Fleet } from "../locker/trucks.ts";
import { type Curves, filledIn, instantCurve, knotsAmong, shelfCurve } from "../optimise/curves.ts";
import { type Path, type Period, Shelf } from "../optimise/shelf.ts";
import type { Draws, Lines } from "./draws.ts";
import { Tally } from "./tally.ts";

export interface Schedule extends Period {
  promisedTime: number;
  /** Rising. The last is at or after the last line. */
  departures: number[];
  /** How long after its departure an order still catches a truck. */
  grace: number;
}

export interface Terms {
  /** By item. */
  size: ArrayLike<number>;
  pack: ArrayLike<number>;
  holding: ArrayLike<number>;
  feeOf(item: number): number;
  /** Of one unit of a line. */
  marginOf(line: number): number;
  /** The share of a line that is sold even if the locker has nothing. */
  keptOf(line: number): number;
  /** The further demand that a unit sold same-day stands for, and that left no line. */
  unseen: number;
}

/** The same-day lines of all draws, by item and then by draw. */
export class SameDayLines {
  readonly draws: number;
  readonly path: Path;
  readonly line: Int32Array;
  /** The departure that follows each of all the lines. */
  readonly truckOf: Int32Array;
  readonly shelf: Shelf;
  readonly starts: Int32Array;
  private readonly schedule: Schedule;

  constructor({ time, item, quantity }: Lines, items: number, { rounds, ways, wayOf }: Draws, schedule: Schedule) {
    const { departures, grace } = schedule;
    this.schedule = schedule;
    this.draws = rounds * ways;
    this.truckOf = new Int32Array(time.length);
    for (let line = 0, truck = 0; line < time.length; this.truckOf[line++] = truck)
      while (truck + 1 < departures.length && time[line]! > departures[truck]! + grace) truck++;
    const eachRun = (visit: (run: number, line: number) => void) => {
      for (let line = 0; line < time.length; line++) {
        for (let round = 0; round < rounds; round++) {
          const way = wayOf(line, round);
          if (way >= 0) visit(item[line]! * this.draws + round * ways + way, line);
        }
      }
    };
    const starts = new Int32Array(items * this.draws + 1);
    eachRun((run) => starts[run + 1]!++);
    for (let run = 1; run < starts.length; run++) starts[run]! += starts[run - 1]!;
    const [next, lines] = [starts.slice(), new Int32Array(starts.at(-1)!)];
    eachRun((run, line) => (lines[next[run]!++] = line));
    const column = () => new Float64Array(lines.length);
    this.path = { time: column(), units: column(), due: column() };
    for (let at = 0; at < lines.length; at++) {
      this.path.time[at] = time[lines[at]!]!;
      this.path.units[at] = quantity[lines[at]!]!;
      this.path.due[at] = departures[this.truckOf[lines[at]!]!]!;
    }
    [this.starts, this.line, this.shelf] = [starts, lines, new Shelf(this.path, schedule)];
  }

  runsOf(item: number): Int32Array {
    return this.starts.subarray(item * this.draws, (item + 1) * this.draws + 1);
  }

  /** Lines a day. */
  rateOf(item: number): number {
    const count = this.starts[(item + 1) * this.draws]! - this.starts[item * this.draws]!;
    return count / this.draws / (this.schedule.end - this.schedule.start) || 0;
  }

  /** What each target would have sold and held. */
  curves(pack: ArrayLike<number>): Curves {
    const { schedule } = this;
    return (item, targets) => {
      const runs = this.runsOf(item);
      if (this.rateOf(item) === 0) return { sold: targets.map(() => 0), held: targets };
      if (schedule.transitTime === 0 && pack[item] === 1) return instantCurve(this.path, schedule, runs, targets);
      const knots = knotsAmong(targets, 1.4);
      return filledIn(knots, shelfCurve(this.shelf, schedule.end - schedule.start, runs, knots, pack[item]!), targets);
    };
  }
}

export class LockerReplay {
  readonly sameDay: SameDayLines;
  private readonly lines: Lines;
  private readonly terms: Terms;
  private readonly schedule: Schedule;
  private readonly fleet: Fleet;
  /** The same-day lines of each order in each draw. */
  private readonly orderLines: Int32Array;
  /** With nothing in the locker. */
  private readonly plain = {
    loads: new Float64Array(0),
    units: 0,
    margins: 0,
    orders: 0,
    sameDayUnits: 0,
    sameDayOrders: 0,
  };

  constructor(lines: Lines, picks: Draws, terms: Terms, schedule: Schedule, fleet: Fleet) {
    [this.lines, this.terms, this.schedule, this.fleet] = [lines, terms, schedule, fleet];
    this.sameDay = new SameDayLines(lines, terms.size.length, picks, schedule);
    const { plain } = this;
    plain.loads = new Float64Array(schedule.departures.length);
    for (let line = 0; line < lines.time.length; line++) {
      const units = lines.quantity[line]! * terms.keptOf(line);
      plain.loads[this.sameDay.truckOf[line]!]! += units * terms.size[lines.item[line]!]!;
      plain.units += units;
      plain.margins += units * terms.marginOf(line);
      plain.orders = Math.max(plain.orders, lines.order[line]! + 1);
    }
    const { draws, starts, line, path } = this.sameDay;
    this.orderLines = new Int32Array(draws * plain.orders);
    for (let run = 0; run + 1 < starts.length; run++) {
      for (let at = starts[run]!; at < starts[run + 1]!; at++) {
        plain.sameDayUnits += path.units[at]!;
        if (this.orderLines[(run % draws) * plain.orders + lines.order[line[at]!]!]!++ === 0) plain.sameDayOrders++;
      }
    }
  }

  /** The mean over the draws. Waits are counted only if there is one. */
  run(targets: ArrayLike<number>): Tally {
    const { sameDay, terms, lines, plain, schedule } = this;
    const { draws, shelf, truckOf, path } = sameDay;
    const trucks = schedule.departures.length;
    const tally = Object.assign(new Tally(), { premiumDemand: plain.sameDayUnits, sameDayOrders: plain.sameDayOrders });
    const loads = new Float64Array(draws * trucks);
    const unserved = this.orderLines.slice();
    const isServed = new Uint8Array(draws === 1 ? lines.time.length : 0);
    for (let item = 0; item < targets.length; item++) {
      if (targets[item] === 0) continue;
      const [runs, size, fee] = [sameDay.runsOf(item), terms.size[item]!, terms.feeOf(item)];
      for (let draw = 0; draw < draws; draw++) {
        shelf.run(runs[draw]!, runs[draw + 1]!, targets[item]!, terms.pack[item]!);
        tally.holding += shelf.held * terms.holding[item]!;
        tally.premiumServed += shelf.sold;
        tally.fees += shelf.sold * fee;
        for (let at = runs[draw]!; at < runs[draw + 1]!; at++) {
          const served = shelf.served[at]!;
          if (served === 0 && shelf.loaded[at] === 0) continue;
          const line = sameDay.line[at]!;
          const gained = 1 - terms.keptOf(line) + terms.unseen;
          tally.regularUnits -= served * (1 - gained);
          tally.refilled += shelf.loaded[at]!;
          tally.newMargins += served * gained * terms.marginOf(line);
          loads[draw * trucks + truckOf[line]!]! += size * (shelf.loaded[at]! - served * (1 - gained));
          if (served < path.units[at]!) continue;
          if (--unserved[draw * plain.orders + lines.order[line]!]! === 0) tally.wholeOrders++;
          if (draws === 1) isServed[line] = 1;
        }
      }
    }
    for (let at = 0; at < loads.length; at++) tally.dispatch(plain.loads[at % trucks]! + loads[at]!, this.fleet);
    tally.scale(1 / draws);
    for (let line = 0; line < isServed.length; line++) {
      if (isServed[line] === 1 || terms.keptOf(line) === 0) continue;
      tally.waited(
        schedule.departures[truckOf[line]!]! + schedule.transitTime - lines.time[line]!,
        schedule.promisedTime,
      );
    }
    tally.regularUnits += plain.units;
    tally.margins = plain.margins;
    return tally;
  }
}
