/** What an item is expected to sell and hold, under a calendar. See docs/method.md. */
import { Compound, chanceOfAny, type Sizes } from "../demand/compound.ts";
import type { Spread } from "../demand/popularity.ts";
import { DemandClock, type Week } from "../demand/week.ts";
import type { Timetable } from "../locker/calendar.ts";
import { firstAtLeast, zeros } from "../numeric/arrays.ts";
import { remembered } from "../numeric/memory.ts";
import { total } from "../numeric/total.ts";
import { weekdayOf } from "../orders/dates.ts";
import { exponential } from "../simulation/continuous.ts";
import { Random } from "../simulation/random.ts";
import { type Curve, type Curves, instantCurve, interpolated, knotsAmong, sampled, simulatedCurve } from "./curves.ts";

export interface SameDayDemand {
  /** Lines a day. */
  rate: Float64Array;
  sizesOf(item: number): Sizes;
  seedOf(item: number): number;
  week: Week;
  spread: Spread;
}

/** How closely transit and packs are simulated: the lines for each item, and the ratio of one target tried to the last. */
export interface Effort {
  lines: number;
  growth: number;
}

interface Gap {
  key: number;
  days: number;
  demand: number;
  meanWait: number;
}

/** Below this the recursion's first term could underflow. It widens a count of 100 by a fifth. */
const LEAST_SPREAD = 0.005;
/** The means of a standard normal variable's four quarters. */
const QUARTERS = [-1.271, 0.325, -0.325, 1.271];
/** Calendars are compared on few items, whose sums are worth keeping. */
const REMEMBERED = 400;

/** The variance of the rate of lines, as a share of its square, over so many average days. */
export const spreadOver = ({ lasting, daily }: Spread, days: number) =>
  Math.max(LEAST_SPREAD, lasting + daily / Math.max(1, days));

export class ExpectedSales {
  private readonly demand: SameDayDemand;
  private readonly clock: DemandClock;
  private readonly gaps = new Map<number, Gap>();
  private readonly sums = new Map<string, { compound: Compound; byGap: Map<number, ReturnType<Compound["sales"]>> }>();
  private readonly paths = new Map<string, { time: Float64Array; units: Float64Array; days: number }>();

  /** All the timetables that it is given must share their time of day. */
  constructor(demand: SameDayDemand) {
    this.demand = demand;
    this.clock = new DemandClock(demand.week);
  }

  /** Each kind of gap, with how often it comes in a day. */
  private gapsOf({ gaps, cycle }: Timetable): [Gap, number][] {
    const counts: number[] = [];
    const kinds: Gap[] = [];
    for (const { start, end } of gaps) {
      const days = Math.round(end - start);
      const key = 7 * days + weekdayOf(start);
      if (!counts[key])
        kinds.push(remembered(this.gaps, key, () => ({ key, days, ...this.clock.between(start, end) })));
      counts[key] = (counts[key] ?? 0) + 1;
    }
    return kinds.map((gap) => [gap, counts[gap.key]! / cycle]);
  }

  /** How often a day each item's first unit sells, which no further unit does more often. */
  firstSales(timetable: Timetable): (item: number) => number {
    const gaps = this.gapsOf(timetable);
    return (item) =>
      total(
        gaps,
        ([{ demand }, often]) =>
          often * chanceOfAny(this.demand.rate[item]! * demand, spreadOver(this.demand.spread, demand)),
      );
  }

  /** Exact where every gap starts full. Transit and packs are simulated, and taken as a ratio to the same lines without them. */
  curves(timetable: Timetable, transitTime: number, pack: Float64Array | undefined, effort: Effort): Curves {
    const gaps = this.gapsOf(timetable);
    return (item, targets) => {
      if (!(this.demand.rate[item]! > 1e-7)) return { sold: targets.map(() => 0), held: targets };
      const exact = this.startingFull(item, gaps, targets);
      const packSize = pack?.[item] ?? 1;
      if (transitTime === 0 && packSize === 1) return exact;
      const { time, units, days } = remembered(
        this.paths,
        `${item} ${effort.lines}`,
        () => this.pathOf(item, effort.lines),
        REMEMBERED,
      );
      const path = { time, units, due: time.map((one) => timetable.after(one)) };
      const [period, runs] = [{ start: 0, end: days, transitTime }, [0, time.length]];
      const knots = knotsAmong(targets, effort.growth);
      const real = simulatedCurve(path, period, runs, knots, packSize);
      const ideal = instantCurve(path, period, runs, knots);
      const between = (of: (at: number) => number) => interpolated(knots, [...knots.keys()].map(of), targets);
      const kept = between((at) => real.sold[at]! / ideal.sold[at]! || 0);
      const fewer = between((at) => ideal.held[at]! - real.held[at]!);
      return {
        sold: exact.sold.map((sold, at) => sold * kept[at]!),
        held: exact.held.map((held, at) => Math.max(0, held - fewer[at]!)),
      };
    };
  }

  private startingFull(item: number, gaps: [Gap, number][], targets: number[]): Curve {
    const depth = targets.at(-1)!;
    const make = () => ({ compound: new Compound(this.demand.sizesOf(item), depth), byGap: new Map() });
    const { compound, byGap } = remembered(this.sums, `${item} ${depth}`, make, REMEMBERED);
    const { step, steps } = compound;
    const [sold, freed] = [zeros(steps + 1), zeros(steps + 1)];
    for (const [{ key, days, demand, meanWait }, often] of gaps) {
      const { chance, after } = remembered(byGap, key, () =>
        compound.sales(this.demand.rate[item]! * demand, spreadOver(this.demand.spread, demand)),
      );
      for (let at = 0; at < steps; at++) {
        sold[at + 1]! += often * step * chance[at]!;
        // Exact if demand is even over the gap, and for a slow seller however it falls.
        freed[at + 1]! += often * step * Math.min(days * chance[at]!, 2 * meanWait * after[at]!);
      }
    }
    for (let at = 1; at <= steps; at++) {
      sold[at]! += sold[at - 1]!;
      freed[at]! += freed[at - 1]!;
    }
    return {
      sold: sampled(sold, step, targets),
      held: sampled(freed, step, targets).map((away, at) => targets[at]! - away),
    };
  }

  /** About `lines` lines over at least 48 weeks, a quarter of them at each of four rates. A fast seller's lines are merged. */
  private pathOf(item: number, lines: number) {
    const { units: sizes, chances } = this.demand.sizesOf(item);
    const random = new Random(this.demand.seedOf(item));
    const quarter = 7 * Math.max(12, Math.round(lines / this.demand.rate[item]! / 28));
    const merged = Math.ceil((this.demand.rate[item]! * quarter) / lines);
    const ninth = spreadOver(this.demand.spread, 3) / 9;
    const upTo = Float64Array.from(chances);
    for (let at = 1; at < upTo.length; at++) upTo[at]! += upTo[at - 1]!;
    const [time, units]: [number[], number[]] = [[], []];
    QUARTERS.forEach((z, part) => {
      const wait = merged / (this.demand.rate[item]! * Math.max(0.2, 1 - ninth + z * Math.sqrt(ninth)) ** 3);
      const first = this.clock.demandBy(part * quarter);
      for (let at = first + wait * exponential(random); at < first + quarter; at += wait * exponential(random)) {
        time.push(this.clock.timeOf(at));
        units.push(merged * sizes[Math.min(upTo.length - 1, firstAtLeast(upTo, random.uniform()))]!);
      }
    });
    return { time: Float64Array.from(time), units: Float64Array.from(units), days: 4 * quarter };
  }
}
