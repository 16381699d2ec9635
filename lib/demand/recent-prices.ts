/** What a unit of each item sells for now, or costs: its recent lines, and its older ones moved as the whole shop's have. */
import { firstAtLeast, gathered, pick, positionsWhere, tabulated } from "../numeric/arrays.ts";
import { plainSum, total } from "../numeric/total.ts";
import type { Columns } from "../orders/columns.ts";
import { UnitMeans } from "./totals.ts";

/** In days, and all judgements. Lines are recent for four weeks. */
const RECENT = { days: 28, halfLife: 14 };
const BY_AGE = tabulated(RECENT.days + 1, (age) => 0.5 ** (age / RECENT.halfLife));
const OLDER_HALF_LIFE = 120;
const MOST_SORTED = 100_000;
/** The shop's prices have stepped if they differ by this factor, by so many standard errors, with so many days on each side. */
const STEP = { factor: 1.1, errors: 6, days: 4 };

/** Recent lines side by side, each with its figure for one unit. */
interface Recent {
  day: Int32Array;
  item: Int32Array;
  sku: Int32Array;
  quantity: Float64Array;
  figure: Float64Array;
}

/** The day from which the shop's prices have been at their present level, if they stepped. `ratios` are against older prices. */
function lastStep({ day }: Recent, ratios: Float64Array): number {
  const [days, changes]: [number[], number[]] = [[], []];
  for (let at = 0, sum = 0, count = 0; at < day.length; at++) {
    if (ratios[at]! > 0 && ratios[at]! < Infinity) {
      sum += Math.log(ratios[at]!);
      count++;
    }
    if (count === 0 || (at + 1 < day.length && day[at + 1] === day[at])) continue;
    days.push(day[at]!);
    changes.push(sum / count);
    sum = count = 0;
  }
  let best = { day: 0, errors: STEP.errors };
  days.forEach((day, at) => {
    const sides = [changes.slice(0, at), changes.slice(at)];
    if (at < 1 || sides[1]!.length < STEP.days) return;
    const [early, late] = sides.map((side) => total(side, Number) / side.length) as [number, number];
    const variance = total(changes, (change, one) => (change - (one < at ? early : late)) ** 2) / (changes.length - 2);
    const errors = Math.abs(late - early) / Math.sqrt((variance + 1e-12) * (1 / at + 1 / sides[1]!.length));
    if (Math.abs(late - early) > Math.log(STEP.factor) && errors > best.errors) best = { day, errors };
  });
  return best.day;
}

/** The mean of the middle half of the finite values, or of an even sample where there are very many. */
function middleMean(values: Float64Array): number {
  const stride = Math.ceil(values.length / MOST_SORTED);
  const taken = positionsWhere(values.length, (at) => at % stride === 0 && Number.isFinite(values[at]));
  const finite = gathered(values, taken).sort();
  const trim = Math.floor(finite.length / 4);
  return plainSum(finite.subarray(trim, finite.length - trim)) / (finite.length - 2 * trim);
}

/**
 * Moves each key's `prior` towards the mean of its `lines`, by credibility: z = τ² / (τ² + σ² · Σw² / (Σw)²), where σ² is
 * the variance of a key's log prices and τ² that of true changes. Where prices are fixed, one line sets the price.
 */
function drawn(prior: Float64Array, recent: Recent, keys: Int32Array, lines: Int32Array, lastDay: number) {
  const { day, quantity, figure } = recent;
  const means = new UnitMeans(prior.length);
  const blank = () => new Float64Array(prior.length);
  const [weights, squares, logs, logSquares] = [blank(), blank(), blank(), blank()];
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at]!;
    const key = keys[line]!;
    const w = BY_AGE[lastDay - day[line]!]!;
    means.add(key, w * quantity[line]!, figure[line]!);
    const change = Math.log(figure[line]! / prior[key]!);
    if (!Number.isFinite(change)) continue;
    weights[key]! += w;
    squares[key]! += w * w;
    logs[key]! += w * change;
    logSquares[key]! += w * change * change;
  }
  const overKeys = (of: (w: number, key: number) => number) => total(weights, (w, key) => (w > 0 ? of(w, key) : 0));
  const freedom = overKeys((w, key) => w - squares[key]! / w);
  const scatter = overKeys((w, key) => logSquares[key]! - logs[key]! ** 2 / w);
  const σ2 = freedom > 1e-9 ? Math.max(0, scatter) / freedom : 0;
  const noiseOf = (w: number, key: number) => (σ2 * squares[key]!) / (w * w);
  const τ2 = Math.max(σ2 / 50, overKeys((w, key) => (logs[key]! / w) ** 2 - noiseOf(w, key)) / overKeys(() => 1));
  return prior.map((before, key) => {
    const [mean, w] = [means.of(key), weights[key]!];
    if (mean === undefined || Number.isNaN(before)) return mean ?? before;
    return w > 0 && σ2 > 1e-12 ? before + (τ2 / (τ2 + noiseOf(w, key))) * (mean - before) : mean;
  });
}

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
    const end = Math.max(this.next, firstAtLeast(time, day));
    for (let line = this.next, today = 0, weight = 0; line < end; line++) {
      if (time[line]! >= today + 1) {
        today = Math.floor(time[line]!);
        weight = 0.5 ** ((day - today) / OLDER_HALF_LIFE);
      }
      if (this.has(line)) this.older.add(item[line]!, quantity[line]! * weight, this.figureOf(line));
    }
    [this.next, this.fadedTo] = [end, day];
  }

  private recentUpTo(end: number): Recent {
    const { time, item, quantity, skuOf } = this.columns;
    const lines = positionsWhere(end, (line) => this.has(line), this.next);
    const items = gathered(item, lines);
    return {
      day: lines.map((line) => Math.floor(time[line]!)),
      item: items,
      sku: gathered(skuOf, items),
      quantity: gathered(quantity, lines),
      figure: tabulated(lines.length, (at) => this.figureOf(lines[at]!)),
    };
  }

  /** From the lines before `day`, by sku and by item. NaN where none says. Days must be asked for in order. */
  at(day: number): { ofSku: Float64Array; ofItem: Float64Array } {
    const { time, skuOf, skus } = this.columns;
    const end = firstAtLeast(time, day);
    const lastDay = Math.floor(time[end - 1] ?? day) + 1;
    this.ageUpTo(Math.max(this.fadedTo, lastDay - RECENT.days));
    const recent = this.recentUpTo(end);
    const { item, sku, quantity, figure } = recent;

    const older = new UnitMeans(skus.length);
    for (let one = 0; one < skuOf.length; one++)
      if (this.older.units[one]! > 0) older.add(skuOf[one]!, this.older.units[one]!, this.older.of(one)!);
    const before = tabulated(skus.length, (one) => older.of(one) ?? Number.NaN);
    const ratios = tabulated(figure.length, (line) => figure[line]! / before[sku[line]!]!);
    const first = firstAtLeast(recent.day, lastStep(recent, ratios));
    const lines = positionsWhere(figure.length, (line) => line >= first);

    // The index is that of the middle half of the lines, so that a few items on offer do not move the others.
    const index = middleMean(ratios.subarray(first)) || 1;
    const lastSeen = new UnitMeans(skus.length);
    for (let line = 0; line < first; line++) lastSeen.add(sku[line]!, quantity[line]!, figure[line]!);
    const prior = before.map((price, one) => index * (Number.isNaN(price) ? (lastSeen.of(one) ?? price) : price));
    const ofSku = drawn(prior, recent, sku, lines, lastDay);

    // A region keeps its old distance from the sku's price until its own lines say otherwise.
    const regional = tabulated(
      skuOf.length,
      (one) => ofSku[skuOf[one]!]! * ((this.older.of(one) ?? Number.NaN) / before[skuOf[one]!]! || 1),
    );
    if (this.columns.regions.length === 1) return { ofSku, ofItem: regional };
    const [regionsOf, isRecent] = [new Int32Array(skus.length), new Uint8Array(skuOf.length)];
    for (let line = first; line < item.length; line++) isRecent[item[line]!] = 1;
    for (let one = 0; one < skuOf.length; one++)
      if (isRecent[one] || this.older.units[one]! > 0) regionsOf[skuOf[one]!]!++;
    const shared = pick(lines, (line) => regionsOf[sku[line]!]! > 1);
    return { ofSku, ofItem: drawn(regional, recent, item, shared, lastDay) };
  }
}
