/** What an item is expected to sell and hold, under a calendar. See docs/method.md. */
import { Compound, chanceOfAny, type Sizes } from "../demand/compound.ts";
import type { Spread } from "../demand/popularity.ts";
import { DemandClock, type Week } from "../demand/week.ts";
import type { Timetable } from "../locker/calendar.ts";
import { firstAtLeast, tabulated } from "../numeric/arrays.ts";
import { remembered } from "../numeric/memory.ts";
import { accumulate, total } from "../numeric/total.ts";
import { weekdayOf } from "../orders/dates.ts";
import { exponential } from "../simulation/continuous.ts";
import { Random } from "../simulation/random.ts";
import {
  blankSums,
  type Curve,
  type Curves,
  curveOf,
  instantCurve,
  interpolated,
  knotsAmong,
  simulatedCurve,
} from "./curves.ts";

export interface SameDayDemand {
  /** Lines a day. */
  rate: Float64Array;
  sizesOf(item: number): Sizes;
  seedOf(item: number): number;
  /** Items of one class are so alike that one simulation of transit and packs serves them all. */
  classOf?: ((item: number) => number) | undefined;
  week: Week;
  spread: Spread;
}

/** How closely transit and packs are simulated: the lines for each item, and the ratio of one target tried to the last. */
export interface Effort {
  lines: number;
  growth: number;
}

interface KindOfGap {
  /** Kinds of gap are numbered as they are met. */
  number: number;
  days: number;
  demand: number;
  spread: number;
  meanWait: number;
}

/** Each kind of gap, with how often it comes in a day. */
type Gaps = { gap: KindOfGap; often: number }[];
/** By target, what transit and packs do: the share of the sales that is kept, and how many fewer units are held. */
type Shortfall = Record<"kept" | "fewer", number[]>;
type Sales = ReturnType<Compound["sales"]>;

/** Below this the recursion's first term could underflow. It widens a count of 100 by a fifth. */
const LEAST_SPREAD = 0.005;
/** The means of a standard normal variable's four quarters. */
const QUARTERS = [-1.271, 0.325, -0.325, 1.271];
/** Same-day lines a day. */
const SLOW = 0.02;
/** Calendars are compared on few items, whose sums are worth keeping. */
const REMEMBERED = 400;

/** The variance of the rate of lines, as a share of its square, over so many average days. */
export const spreadOver = ({ lasting, daily }: Spread, days: number) =>
  Math.max(LEAST_SPREAD, lasting + daily / Math.max(1, days));

export class ExpectedSales {
  private readonly demand: SameDayDemand;
  private readonly clock: DemandClock;
  private readonly gaps = new Map<number, KindOfGap>();
  private readonly sums = new Map<number, { compound: Compound; byGap: Sales[] }>();
  private readonly kinds = new WeakMap<Timetable, Gaps>();
  private readonly paths = new Map<string, { time: Float64Array; units: Float64Array; days: number }>();

  /** All the timetables that it is given must share their time of day. */
  constructor(demand: SameDayDemand) {
    this.demand = demand;
    this.clock = new DemandClock(demand.week);
  }

  private gapsOf(timetable: Timetable): Gaps {
    return remembered(this.kinds, timetable, () =>
      timetable.kindsOfGap().map(({ start, days, count }) => ({
        gap: remembered(this.gaps, 7 * days + weekdayOf(start), () => this.gapBetween(start, start + days)),
        often: count / timetable.cycle,
      })),
    );
  }

  private gapBetween(start: number, end: number): KindOfGap {
    const { demand, meanWait } = this.clock.between(start, end);
    const spread = spreadOver(this.demand.spread, demand);
    return { number: this.gaps.size, days: Math.round(end - start), demand, spread, meanWait };
  }

  /** How often a day each item's first unit sells, which no further unit does more often. */
  firstSales(timetable: Timetable): (item: number) => number {
    const gaps = this.gapsOf(timetable);
    return (item) =>
      total(gaps, ({ gap, often }) => often * chanceOfAny(this.demand.rate[item]! * gap.demand, gap.spread));
  }

  /** At least `firstSales`, and quicker: no unit sells more often than its item has a line, which for a slow seller is close. */
  mostSales(timetable: Timetable): (item: number) => number {
    const [{ rate }, exact] = [this.demand, this.firstSales(timetable)];
    return (item) => (rate[item]! < SLOW ? rate[item]! : exact(item));
  }

  /** Exact where every gap starts full. Transit and packs are simulated, and taken as a ratio to the same lines without them. */
  curves(timetable: Timetable, transitTime: number, pack: Float64Array | undefined, effort: Effort): Curves {
    const [gaps, shared] = [this.gapsOf(timetable), new Map<string, Shortfall>()];
    return (item, targets) => {
      if (!(this.demand.rate[item]! > 1e-7)) return { sold: targets.map(() => 0), held: targets };
      const exact = this.startingFull(item, gaps, targets);
      const packSize = pack?.[item] ?? 1;
      if (transitTime === 0 && packSize === 1) return exact;
      const find = () => this.shortfall(item, targets, timetable, { transitTime, packSize, ...effort });
      const { classOf } = this.demand;
      const { kept, fewer } = classOf
        ? remembered(shared, `${classOf(item)} ${packSize} ${targets[0]} ${targets.at(-1)}`, find)
        : find();
      return {
        sold: exact.sold.map((sold, at) => sold * kept[at]!),
        held: exact.held.map((held, at) => Math.max(0, held - fewer[at]!)),
      };
    };
  }

  private shortfall(
    item: number,
    targets: number[],
    timetable: Timetable,
    terms: Effort & Record<"transitTime" | "packSize", number>,
  ): Shortfall {
    const { lines, growth, transitTime, packSize } = terms;
    const draw = () => this.pathOf(item, lines);
    const { time, units, days } = remembered(this.paths, `${item} ${lines}`, draw, REMEMBERED);
    const path = { time, units, due: tabulated(time.length, (line) => timetable.after(time[line]!)) };
    const [period, runs] = [{ start: 0, end: days, transitTime }, Int32Array.of(0, time.length)];
    const knots = knotsAmong(targets, growth);
    const real = simulatedCurve(path, period, runs, knots, packSize);
    const ideal = instantCurve(path, period, runs, knots);
    const between = (of: (at: number) => number) => interpolated(knots, [...knots.keys()].map(of), targets);
    return {
      kept: between((at) => real.sold[at]! / ideal.sold[at]! || 0),
      fewer: between((at) => ideal.held[at]! - real.held[at]!),
    };
  }

  private startingFull(item: number, gaps: Gaps, targets: number[]): Curve {
    const depth = targets.at(-1)!;
    const make = () => ({ compound: new Compound(this.demand.sizesOf(item), depth), byGap: [] });
    const { compound, byGap } = remembered(this.sums, depth * this.demand.rate.length + item, make, REMEMBERED);
    const { step, steps } = compound;
    const [sold, freed] = blankSums(steps + 1);
    for (const { gap, often } of gaps) {
      byGap[gap.number] ??= compound.sales(this.demand.rate[item]! * gap.demand, gap.spread);
      const { chance, after } = byGap[gap.number]!;
      // What each step sells, and the days for which its place is then empty: exact for even demand, or for a slow seller.
      for (let at = 0; at < chance.length; at++) {
        sold[at + 1]! += often * step * chance[at]!;
        freed[at + 1]! += often * step * Math.min(gap.days * chance[at]!, 2 * gap.meanWait * after[at]!);
      }
    }
    return curveOf(accumulate(sold), accumulate(freed), step, targets);
  }

  /** About `lines` lines over at least 48 weeks, a quarter of them at each of four rates. A fast seller's lines are merged. */
  private pathOf(item: number, lines: number) {
    const { units: sizes, chances } = this.demand.sizesOf(item);
    const random = new Random(this.demand.seedOf(item));
    const quarter = 7 * Math.max(12, Math.round(lines / this.demand.rate[item]! / 28));
    const merged = Math.ceil((this.demand.rate[item]! * quarter) / lines);
    const ninth = spreadOver(this.demand.spread, 3) / 9;
    const upTo = accumulate(new Float64Array(chances));
    const [time, units]: [number[], number[]] = [[], []];
    QUARTERS.forEach((z, part) => {
      const wait = merged / (this.demand.rate[item]! * Math.max(0.2, 1 - ninth + z * Math.sqrt(ninth)) ** 3);
      const first = this.clock.demandBy(part * quarter);
      for (let at = first + wait * exponential(random); at < first + quarter; at += wait * exponential(random)) {
        time.push(this.clock.timeOf(at));
        units.push(merged * sizes[Math.min(upTo.length - 1, firstAtLeast(upTo, random.uniform()))]!);
      }
    });
    return { time: new Float64Array(time), units: new Float64Array(units), days: 4 * quarter };
  }
}
