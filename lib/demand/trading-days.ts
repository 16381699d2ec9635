/** A shop's trade day by day: when it was open, and how its lines spread over weekdays and hours. */
import { firstAtLeast } from "../numeric/arrays.ts";
import { total } from "../numeric/total.ts";
import { type Closure, clipped, isWithin, joined } from "../orders/closures.ts";
import type { Columns } from "../orders/columns.ts";
import { weekdayOf } from "../orders/dates.ts";
import { daysIn } from "../orders/period.ts";
import { EVEN_WEEK, type Week } from "./week.ts";

/** A stretch with no orders is a closure if it should have had this many: chance would do that e⁻⁷ of the time, once in a thousand. */
const MISSING_ORDERS = 7;
/** It must also last `days`, and `gaps` times the usual gap between days of trade. The figures from here on are judgements. */
const SHORTEST_CLOSURE = { days: 3, gaps: 2 };
/** The usual gap is this quantile. In the rate of orders, no gap counts for more than `most` usual ones. */
const USUAL_GAP = { quantile: 0.9, most: 10 };
/** A part day lacks hours that hold more than this share of the lines, and this many orders, on at least two other days. */
const PART_DAY = { share: 0.15, orders: 3 };
/** The weekdays are taken to differ from their prior by at least one part in `noiseParts` of a day's variance. */
const WEEK = { halfLife: 120, noiseParts: 20 };
/** Three years and a forecast's look back. */
const REMEMBERED_DAYS = 1250;

/** A day on which the shop was open. `at` is its place among the days that have a line, or −1. */
export interface OpenDay {
  day: number;
  at: number;
}

export class TradingDays {
  /** The days that have a line. The other lists follow this one. */
  readonly days: number[];
  readonly lines: Float64Array;
  readonly regionLines: Float64Array[];
  private readonly orders: Float64Array;
  private readonly hours: Float64Array;
  private readonly time: Float64Array;

  private readonly closed: Closure[];

  /** `closed`: the days on which the shop is known to be shut. */
  constructor(columns: Columns, closed: Closure[] = []) {
    this.closed = closed;
    const { time, item, order, quantity, regionOf } = columns;
    this.time = time;
    this.days = daysIn(time);
    const blank = () => new Float64Array(this.days.length);
    [this.lines, this.orders] = [blank(), blank()];
    this.regionLines = columns.regions.map(blank);
    this.hours = new Float64Array(24 * this.days.length);
    for (let line = 0, at = 0; line < time.length; line++) {
      if (time[line]! >= this.days[at]! + 1) at++;
      if (!(quantity[line]! > 0)) continue;
      this.lines[at]!++;
      this.regionLines[regionOf[item[line]!]!]![at]!++;
      if (order[line] === 0 || order[line] !== order[line - 1]) this.orders[at]!++;
      this.hours[24 * at + Math.min(23, Math.floor(24 * (time[line]! - this.days[at]!) + 1e-7))]!++;
    }
  }

  /** Whether the export begins, or ends, part of the way through that day's trade. */
  isPartDay(edge: "first" | "last", before = Infinity): boolean {
    const count = firstAtLeast(this.days, before);
    if (count < 3) return false;
    const own = edge === "first" ? 0 : count - 1;
    const hour = Math.floor(24 * (this.time[edge === "first" ? 0 : firstAtLeast(this.time, before) - 1]! % 1) + 1e-7);
    let [outside, all, orders] = [0, 0, 0];
    for (let at = 0; at < count; at++) {
      if (at === own) continue;
      for (let other = 0; other < 24; other++)
        if (edge === "first" ? other < hour : other > hour) outside += this.hours[24 * at + other]!;
      all += this.lines[at]!;
      orders += this.orders[at]!;
    }
    return outside > PART_DAY.share * all && ((outside / all) * orders) / (count - 1) > PART_DAY.orders;
  }

  /** The whole days from `start` up to `end`, less closures. Nothing from `end` on is looked at. */
  openDays(start: number, end: number): { open: OpenDay[]; closures: Closure[] } {
    const days = this.days.slice(0, firstAtLeast(this.days, end));
    const gaps = days.map((day, at) => day - (days[at - 1] ?? day - 1)).sort((a, b) => a - b);
    const usualGap = gaps[Math.floor(USUAL_GAP.quantile * (gaps.length - 1))] ?? 1;
    const tradingTime = total(gaps, (gap) => Math.min(gap, USUAL_GAP.most * usualGap));
    const ordersADay = total(days, (_, at) => this.orders[at]!) / tradingTime;
    const shortest = Math.max(SHORTEST_CLOSURE.days, SHORTEST_CLOSURE.gaps * usualGap);
    const [open, closures]: [OpenDay[], Closure[]] = [[], []];
    [...days, end].forEach((day, at) => {
      const first = (days[at - 1] ?? start - 1) + 1;
      const empty = day - first;
      if (empty >= shortest && empty * ordersADay > MISSING_ORDERS) closures.push({ first, days: empty });
      else for (let quiet = first; quiet < day; quiet++) open.push({ day: quiet, at: -1 });
      if (day < end && !(day === start && this.isPartDay("first", end))) open.push({ day, at });
    });
    return {
      open: open.filter(({ day }) => !isWithin(this.closed, day)).slice(-REMEMBERED_DAYS),
      closures: joined([...closures, ...clipped(this.closed, start, end)]),
    };
  }

  /** The shop's week, and from it the week of some of its lines, such as a region's. */
  weekOf(open: OpenDay[], lines = this.lines, like?: Week): Week {
    const weightOf = (index: number) => 0.5 ** ((open.length - index) / WEEK.halfLife);
    const [sums, exposure, hours] = [new Array(7).fill(0), new Array(7).fill(0), new Array(24).fill(0)];
    const linesOn = ({ at }: OpenDay) => lines[at] ?? 0;
    open.forEach((one, index) => {
      const weight = weightOf(index);
      sums[weekdayOf(one.day)] += weight * linesOn(one);
      exposure[weekdayOf(one.day)] += weight;
      if (!like && one.at >= 0)
        for (let hour = 0; hour < 24; hour++) hours[hour] += weight * this.hours[24 * one.at + hour]!;
    });
    const prior = like ?? EVEN_WEEK;
    const mean = total(sums, Number) / total(exposure, (days, weekday) => days * prior.days[weekday]!);
    if (!(mean > 0)) return prior;
    // The noise of one day, from the change over a week, against how far the weekdays lie from the prior.
    const changes = open.slice(7).map((one, index) => (linesOn(one) - linesOn(open[index]!)) ** 2 / 2);
    const meanChange = total(changes, (x, at) => x * weightOf(at)) / total(changes, (_, at) => weightOf(at));
    const noise = Math.max(mean, meanChange || 0);
    const apart = total(exposure, (days, d) => (days > 0 ? (sums[d] - mean * prior.days[d]! * days) ** 2 / days : 0));
    // Credibility: the prior counts as noise / variance between weekdays. Seven weekdays have 6 degrees of freedom.
    const priorDays = (total(exposure, Number) / 7) * (noise / Math.max(apart / 6 - noise, noise / WEEK.noiseParts));
    const days = sums.map((sum, d) => (sum + priorDays * mean * prior.days[d]!) / (exposure[d] + priorDays));
    const scaled = (values: number[], sum: number) => values.map((value) => (sum * value) / total(values, Number));
    return { days: scaled(days, 7), hours: like?.hours ?? scaled(hours, 1) };
  }
}
