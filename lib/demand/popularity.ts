/** Each sku's share of the coming lines, by one regression over all skus that learns from the shop's own past. */

import { gathered, pick, positionsWhere, tabulated } from "../numeric/arrays.ts";
import { hashOf } from "../numeric/hash.ts";
import { type CountRows, fitCounts, linear } from "../numeric/regression.ts";
import { GOLDEN } from "../numeric/search.ts";
import { plainSum } from "../numeric/total.ts";
import { HORIZON } from "./level.ts";
import { MONTH, type Sales } from "./sales.ts";
import { signalsOf } from "./signals.ts";

/** The regression learns from this many weekly dates, and about this many skus at each. Every figure here is a judgement. */
export const TRAINING_WEEKS = 39;
const ROWS_A_WEEK = 1000;
const LESSON_HALF_LIFE = 120;
/** A sku's chance of being among them goes as (floor + its month's lines)^power. */
const SAMPLING = { floor: 0.3, power: 0.7 };
/** The lines of evidence that each prior coefficient counts as. */
const PULL = { intercept: 1, signal: 50 };
/** The spread before any evidence, and its weight in squared lines. A few hundred lines outweigh it. */
const PRIOR_SPREAD = { lasting: 0.25, daily: 0.1, weight: 20 };
/** Skus that expect more lines than this count about alike in the spread, or the few best sellers would decide it. */
const MANY_LINES = 30;

/** The variance of a count of lines is mean + spread · mean². */
export interface Spread {
  /** From not knowing the rate. */
  lasting: number;
  /** From good and bad days, over one day. */
  daily: number;
}

/** The counts so far, of a lesson's skus and of the shop. */
function countsOf({ lines, pairs, shopLines, shopPairs }: Sales, skus: Int32Array) {
  return { lines: gathered(lines, skus), pairs: gathered(pairs, skus), shopLines, shopPairs };
}

/** The signals on one day, and what followed. */
interface Lesson {
  day: number;
  skus: Int32Array;
  inputs: Float64Array;
  weights: Float64Array;
  active: number;
  before: ReturnType<typeof countsOf>;
  after: ReturnType<typeof countsOf>;
}

export class Popularity {
  private readonly sales: Sales;
  private readonly lessons: Lesson[] = [];
  /** The last fit, from which the next starts. */
  private latest: number[] | undefined;
  private readonly hashes: Float64Array;

  constructor(sales: Sales) {
    this.sales = sales;
    this.hashes = Float64Array.from(sales.columns.skus, hashOf);
  }

  private inputsOf(skus: Int32Array, day: number) {
    const signals = signalsOf(this.sales, day);
    const inputs = new Float64Array(skus.length * signals.length);
    for (const [column, [, valueFor]] of signals.entries())
      for (let row = 0; row < skus.length; row++) inputs[row * signals.length + column] = valueFor(skus[row]!);
    return { inputs, prior: signals.map(([prior]) => prior) };
  }

  /** Call once a week, with the sales moved to `day`. Better sellers are likelier to be taken, and the weights undo that. */
  learn(day: number): void {
    const { lines, recent } = this.sales;
    const active = positionsWhere(lines.length, (sku) => lines[sku]! > 0);
    const sizes = tabulated(
      lines.length,
      (sku) => lines[sku]! && (SAMPLING.floor + recent[MONTH]![sku]!) ** SAMPLING.power,
    );
    const scale = active.length > ROWS_A_WEEK ? ROWS_A_WEEK / plainSum(sizes) : Infinity;
    const chanceOf = (sku: number) => Math.min(1, scale * sizes[sku]!);
    // The draw depends on the sku's text and the day alone, so that later skus cannot change it.
    const skus = pick(active, (sku) => (this.hashes[sku]! + (day / 7) * GOLDEN) % 1 < chanceOf(sku));
    const weights = tabulated(skus.length, (row) => 1 / chanceOf(skus[row]!));
    for (const lesson of this.lessons)
      if (day - lesson.day <= HORIZON) lesson.after = countsOf(this.sales, lesson.skus);
    if (skus.length === 0) return;
    const [{ inputs }, before] = [this.inputsOf(skus, day), countsOf(this.sales, skus)];
    this.lessons.push({ day, skus, inputs, weights, active: active.length, before, after: before });
  }

  /** share = exp(signals · coefficients) / skus. The shares add up to less than 1 by what new skus will take. */
  forecast(day: number): { shares: Float64Array; spread: Spread } {
    const { lines } = this.sales;
    const lessons = this.lessons.filter((one) => day - one.day < 7 * (TRAINING_WEEKS + 1) && linesIn(one) > 0);
    const tables = lessons.map((lesson) => rowsOf(lesson, 0.5 ** ((day - lesson.day) / LESSON_HALF_LIFE)));
    const skus = positionsWhere(lines.length, (sku) => lines[sku]! > 0);
    const { inputs, prior } = this.inputsOf(skus, day);
    const pull = prior.map((_, at) => (at === 0 ? PULL.intercept : PULL.signal));
    this.latest = fitCounts(tables, prior, pull, this.latest);
    const [shares, fitted] = [new Float64Array(lines.length), Float64Array.from(this.latest)];
    for (let row = 0; row < skus.length; row++)
      shares[skus[row]!] = Math.exp(linear(inputs, row, fitted)) / skus.length;
    const sum = plainSum(shares);
    const scale = sum > 1 || tables.length === 0 ? sum : 1;
    return { shares: shares.map((share) => share / scale), spread: spreadOf(lessons, tables, fitted) };
  }
}

const linesIn = ({ before, after }: Lesson) => after.shopLines - before.shopLines;

function rowsOf(lesson: Lesson, fading: number): CountRows {
  const { inputs, weights, before, after, active } = lesson;
  const counts = after.lines.map((count, row) => count - before.lines[row]!);
  return { inputs, counts, weights: weights.map((weight) => weight * fading), exposure: linesIn(lesson) / active };
}

/** By moments: lasting = Σ ((n − μ)² − n) / Σ μ², and 1 + daily = pairs of lines on one day / those that chance gives. */
function spreadOf(lessons: Lesson[], tables: CountRows[], coefficients: Float64Array): Spread {
  const { lasting, daily, weight: prior } = PRIOR_SPREAD;
  const sums = { excess: lasting * prior, squares: prior, pairs: (1 + daily) * prior, evenPairs: prior };
  tables.forEach(({ inputs, counts, weights, exposure }, at) => {
    const { before, after } = lessons[at]!;
    const shopLines = after.shopLines - before.shopLines;
    const sameDay = (after.shopPairs - before.shopPairs) / (shopLines * (shopLines - 1)) || 0;
    for (let row = 0; row < counts.length; row++) {
      const count = counts[row]!;
      const μ = exposure * Math.exp(linear(inputs, row, coefficients));
      const weight = weights[row]! / (1 + μ / MANY_LINES) ** 2;
      sums.excess += weight * ((count - μ) ** 2 - count);
      sums.squares += weight * μ * μ;
      sums.pairs += weight * (after.pairs[row]! - before.pairs[row]!);
      sums.evenPairs += weight * count * (count - 1) * sameDay;
    }
  });
  const { excess, squares, pairs, evenPairs } = sums;
  const within = (value: number) => Math.min(1, Math.max(0, value));
  return { lasting: within(excess / squares), daily: within(pairs / evenPairs - 1) };
}
