/** What has been sold so far, with recent lines counting more. It moves forward through a history and never looks ahead. */
import { firstAtLeast } from "../numeric/arrays.ts";
import type { Columns } from "../orders/columns.ts";
import { isProfit, UnitMeans } from "./totals.ts";

/** In days of trade: a judgement, as is `LONGEST_PAUSE`. A line of age t counts 2^(−t / half-life). */
export const HALF_LIVES = [3, 10, 30, 120, 480];
/** Places in `HALF_LIVES`. `LONG` is the memory for regions' shares. */
export const [THREE_DAYS, TEN_DAYS, MONTH, LONG, YEARS] = [0, 1, 2, 3, 4];
/** Memories fade by at most this many days between two days of trade, so a closure erases nothing. */
const LONGEST_PAUSE = 4;

/** Follows the sales as they move forward. `fade` hears the days of trade that pass, and `add` each day's lines and their age. */
export interface Follower {
  fade(days: number): void;
  add(first: number, end: number, age: number): void;
}

export class Sales {
  readonly columns: Columns;
  /** The first line that has not been seen. */
  next = 0;
  /** Days of trade so far. */
  clock = 0;
  /** For each half-life: the shop's lines, each sku's, and the shop's as they stood when the sku first sold, faded since. */
  readonly shop = new Float64Array(HALF_LIVES.length);
  readonly recent: Float64Array[];
  readonly shopBefore: Float64Array[];
  /** By sku: all its lines and units, the days on which it sold (faded over a month), and the shop's count of lines at its last. */
  readonly lines: Float64Array;
  readonly units: Float64Array;
  readonly activeDays: Float64Array;
  readonly lastLine: Float64Array;
  shopLines = 0;
  /** Pairs of lines on one day: of each sku, and of the shop. */
  readonly pairs: Float64Array;
  shopPairs = 0;
  /** By item, with the long memory. */
  readonly itemLines: Float64Array;
  /** By item, without fading. */
  readonly itemUnits: Float64Array;
  /** By item, with the longest memory. */
  readonly profits: UnitMeans;
  private readonly lastDay: Float64Array;
  private readonly linesToday: Float64Array;
  private today = Number.NaN;

  constructor(columns: Columns) {
    const bySku = () => new Float64Array(columns.skus.length);
    const byItem = () => new Float64Array(columns.skuOf.length);
    this.columns = columns;
    [this.recent, this.shopBefore] = [HALF_LIVES.map(bySku), HALF_LIVES.map(bySku)];
    [this.lines, this.activeDays, this.lastLine, this.lastDay] = [bySku(), bySku(), bySku(), bySku()];
    [this.units, this.pairs, this.linesToday] = [bySku(), bySku(), bySku()];
    [this.itemLines, this.itemUnits] = [byItem(), byItem()];
    this.profits = new UnitMeans(columns.skuOf.length);
  }

  /** Takes in the lines before `day`. */
  moveTo(day: number, followers: Follower[]): void {
    const { time } = this.columns;
    const runs: { first: number; end: number; clock: number }[] = [];
    const before = this.clock;
    for (const last = firstAtLeast(time, day); this.next < last; this.next = runs.at(-1)!.end) {
      const today = Math.floor(time[this.next]!);
      this.clock += Math.min(LONGEST_PAUSE, today - this.today || 1);
      this.today = today;
      runs.push({ first: this.next, end: firstAtLeast(time, today + 1), clock: this.clock });
    }
    const fading = (since: number) => HALF_LIVES.map((halfLife) => 0.5 ** ((this.clock - since) / halfLife));
    const fade = (values: Float64Array, by: number) => {
      for (let at = 0; at < values.length; at++) values[at]! *= by;
    };
    const faded = fading(before);
    faded.forEach((by, h) => {
      this.shop[h]! *= by;
      for (const bySku of [this.recent, this.shopBefore]) fade(bySku[h]!, by);
    });
    for (const values of [this.profits.sums, this.profits.units]) fade(values, faded.at(-1)!);
    fade(this.activeDays, faded[MONTH]!);
    fade(this.itemLines, faded[LONG]!);
    for (const follower of followers) follower.fade(this.clock - before);
    for (const { first, end, clock } of runs) {
      this.addDay(first, end, clock, Float64Array.from(fading(clock)));
      for (const follower of followers) follower.add(first, end, this.clock - clock);
    }
  }

  private addDay(first: number, end: number, clock: number, weights: Float64Array): void {
    const { item, skuOf, quantity, profit } = this.columns;
    const { recent, lines, lastDay, shop } = this;
    const [before, longest] = [this.shopLines, weights.at(-1)!];
    for (let line = first; line < end; line++) {
      const index = item[line]!;
      const units = quantity[line]!;
      if (!(units > 0)) continue;
      const sku = skuOf[index]!;
      if (lines[sku]!++ === 0) for (let h = 0; h < weights.length; h++) this.shopBefore[h]![sku] = shop[h]!;
      for (let h = 0; h < weights.length; h++) recent[h]![sku]! += weights[h]!;
      if (lastDay[sku] !== clock) {
        this.activeDays[sku]! += weights[MONTH]!;
        this.linesToday[sku] = 0;
        lastDay[sku] = clock;
      }
      this.pairs[sku]! += this.linesToday[sku]!++;
      this.lastLine[sku] = ++this.shopLines;
      this.itemLines[index]! += weights[LONG]!;
      this.units[sku]! += units;
      this.itemUnits[index]! += units;
      if (isProfit(profit[line]!)) this.profits.add(index, units * longest, profit[line]!);
    }
    const count = this.shopLines - before;
    this.shopPairs += (count * (count - 1)) / 2;
    for (let h = 0; h < weights.length; h++) shop[h]! += weights[h]! * count;
  }
}
