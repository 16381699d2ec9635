/** What a unit of each item sells for now, or costs: its recent lines, and its older ones moved as the whole shop's have. */
import { firstAtLeast } from "../numeric/arrays.ts";
import { total } from "../numeric/total.ts";
import type { Columns } from "../orders/columns.ts";
import { UnitMeans } from "./totals.ts";

/** In days, and all judgements. Lines are recent for four weeks. */
const RECENT = { days: 28, halfLife: 14 };
const OLDER_HALF_LIFE = 120;
/** The shop's prices have stepped if they differ by this factor, by so many standard errors, with so many days on each side. */
const STEP = { factor: 1.1, errors: 6, days: 4 };

export class RecentPrices {
  private readonly columns: Columns;
  private readonly figureOf: (line: number) => number;
  private readonly older: UnitMeans;
  /** The first line that is not among the older ones, and the day to which those have faded. */
  private next = 0;
  private fadedTo = 0;

  /** `figureOf` gives a line's figure for one unit, or NaN. */
  constructor(columns: Columns, figureOf: (line: number) => number) {
    [this.columns, this.figureOf] = [columns, figureOf];
    this.older = new UnitMeans(columns.skuOf.length);
  }

  private has(line: number): boolean {
    return this.columns.quantity[line]! > 0 && this.figureOf(line) >= 0;
  }

  private ageUpTo(day: number): void {
    const { time, item, quantity } = this.columns;
    // The floor keeps an item's last price through a pause of any length.
    const by = Math.max(1e-9, 0.5 ** ((day - this.fadedTo) / OLDER_HALF_LIFE));
    for (const values of [this.older.sums, this.older.units])
      for (let at = 0; at < values.length; at++) values[at]! *= by;
    let [today, weight] = [0, 0];
    for (; time[this.next]! < day; this.next++) {
      const line = this.next;
      if (time[line]! >= today + 1) {
        today = Math.floor(time[line]!);
        weight = 0.5 ** ((day - today) / OLDER_HALF_LIFE);
      }
      if (this.has(line)) this.older.add(item[line]!, quantity[line]! * weight, this.figureOf(line));
    }
    this.fadedTo = day;
  }

  /** The day from which the shop's prices have been at their present level, if they stepped among these lines. */
  private lastStep(lines: number[], before: (line: number) => number): number {
    const days = new Map<number, { sum: number; count: number }>();
    for (const line of lines) {
      const [day, change] = [Math.floor(this.columns.time[line]!), Math.log(this.figureOf(line) / before(line))];
      if (!Number.isFinite(change)) continue;
      const entry = days.get(day) ?? days.set(day, { sum: 0, count: 0 }).get(day)!;
      entry.sum += change;
      entry.count++;
    }
    const changes = [...days.values()].map(({ sum, count }) => sum / count);
    let best = { day: 0, errors: STEP.errors };
    [...days.keys()].forEach((day, at) => {
      const sides = [changes.slice(0, at), changes.slice(at)];
      if (at < 1 || sides[1]!.length < STEP.days) return;
      const [early, late] = sides.map((side) => total(side, Number) / side.length) as [number, number];
      const variance =
        total(changes, (change, one) => (change - (one < at ? early : late)) ** 2) / (changes.length - 2);
      const errors = Math.abs(late - early) / Math.sqrt((variance + 1e-12) * (1 / at + 1 / sides[1]!.length));
      if (Math.abs(late - early) > Math.log(STEP.factor) && errors > best.errors) best = { day, errors };
    });
    return best.day;
  }

  /**
   * Moves each key's `prior` towards the mean of its `lines`, by credibility: z = τ² / (τ² + σ² · Σw² / (Σw)²), where σ² is
   * the variance of a key's log prices and τ² that of true changes. Where prices are fixed, one line sets the price.
   */
  private drawn(
    prior: Float64Array,
    lines: number[],
    keyOf: (line: number) => number,
    weightOf: (line: number) => number,
  ) {
    const means = new UnitMeans(prior.length);
    const [weights, squares, logs, logSquares] = [0, 1, 2, 3].map(() => new Float64Array(prior.length)) as [
      Float64Array,
      Float64Array,
      Float64Array,
      Float64Array,
    ];
    for (const line of lines) {
      const [key, w, value] = [keyOf(line), weightOf(line), this.figureOf(line)];
      means.add(key, w * this.columns.quantity[line]!, value);
      const change = Math.log(value / prior[key]!);
      if (!Number.isFinite(change)) continue;
      weights[key]! += w;
      squares[key]! += w * w;
      logs[key]! += w * change;
      logSquares[key]! += w * change * change;
    }
    const overKeys = (of: (w: number, key: number) => number) => total(weights, (w, key) => (w > 0 ? of(w, key) : 0));
    const freedom = overKeys((w, key) => w - squares[key]! / w);
    const σ2 =
      freedom > 1e-9
        ? Math.max(
            0,
            overKeys((w, key) => logSquares[key]! - logs[key]! ** 2 / w),
          ) / freedom
        : 0;
    const noiseOf = (w: number, key: number) => (σ2 * squares[key]!) / (w * w);
    const τ2 = Math.max(σ2 / 50, overKeys((w, key) => (logs[key]! / w) ** 2 - noiseOf(w, key)) / overKeys(() => 1));
    return prior.map((before, key) => {
      const [mean, w] = [means.of(key), weights[key]!];
      if (mean === undefined || Number.isNaN(before)) return mean ?? before;
      return w > 0 && σ2 > 1e-12 ? before + (τ2 / (τ2 + noiseOf(w, key))) * (mean - before) : mean;
    });
  }

  /** From the lines before `day`, by sku and by item. NaN where none says. Days must be asked for in order. */
  at(day: number): { ofSku: Float64Array; ofItem: Float64Array } {
    const { time, item, quantity, skuOf, skus } = this.columns;
    const end = firstAtLeast(time, day);
    const lastDay = Math.floor(time[end - 1] ?? day) + 1;
    const skuAt = (line: number) => skuOf[item[line]!]!;
    this.ageUpTo(Math.max(this.fadedTo, lastDay - RECENT.days));
    const all: number[] = [];
    for (let line = this.next; line < end; line++) if (this.has(line)) all.push(line);

    const older = new UnitMeans(skus.length);
    skuOf.forEach(
      (sku, one) => void (this.older.units[one]! > 0 && older.add(sku, this.older.units[one]!, this.older.of(one)!)),
    );
    const before = Float64Array.from(skus, (_, sku) => older.of(sku) ?? Number.NaN);
    const step = this.lastStep(all, (line) => before[skuAt(line)]!);
    const lines = all.filter((line) => time[line]! >= step);
    const byAge = Array.from({ length: RECENT.days + 1 }, (_, age) => 0.5 ** (age / RECENT.halfLife));
    const weightOf = (line: number) => byAge[lastDay - Math.floor(time[line]!)]!;

    // The index is the mean change of the middle half of the lines, so that a few items on offer do not move the others.
    const changes = Float64Array.from(lines, (line) => this.figureOf(line) / before[skuAt(line)]!)
      .filter(Number.isFinite)
      .sort();
    const trim = Math.floor(changes.length / 4);
    const index = total(changes.subarray(trim, changes.length - trim), Number) / (changes.length - 2 * trim) || 1;
    const lastSeen = new UnitMeans(skus.length);
    for (const line of all) if (time[line]! < step) lastSeen.add(skuAt(line), quantity[line]!, this.figureOf(line));
    const prior = before.map((price, sku) => index * (Number.isNaN(price) ? (lastSeen.of(sku) ?? price) : price));
    const ofSku = this.drawn(prior, lines, skuAt, weightOf);

    // A region keeps its old distance from the sku's price until its own lines say otherwise.
    const regional = Float64Array.from(
      skuOf,
      (sku, one) => ofSku[sku]! * ((this.older.of(one) ?? Number.NaN) / before[sku]! || 1),
    );
    const regionsOf = new Int32Array(skus.length);
    const isRecent = new Set(lines.map((line) => item[line]!));
    skuOf.forEach((sku, one) => {
      if (isRecent.has(one) || this.older.units[one]! > 0) regionsOf[sku]!++;
    });
    const shared = lines.filter((line) => regionsOf[skuAt(line)]! > 1);
    return { ofSku, ofItem: this.drawn(regional, shared, (line) => item[line]!, weightOf) };
  }
}
