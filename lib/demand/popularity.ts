/** Each sku's share of the coming lines, by one regression over all skus that learns from the shop's own past. */

import { gathered, pick, positionsWhere } from "../numeric/arrays.ts";
import { hashOf } from "../numeric/hash.ts";
import { type CountRows, fitCounts, linear } from "../numeric/regression.ts";
import { GOLDEN } from "../numeric/search.ts";
import { total } from "../numeric/total.ts";
import { HORIZON } from "./level.ts";
import type { Sales } from "./sales.ts";
import { signalsOf } from "./signals.ts";

/** The regression learns from this many weekly dates, and from about this many skus at each. */
export const TRAINING_WEEKS = 39;
const ROWS_A_WEEK = 1000;
const LESSON_HALF_LIFE = 120;
/** Each prior coefficient counts as this many lines of evidence. */
const PULL = 50;

/** The variance of a count of lines is mean + spread · mean². */
export interface Spread {
  /** From not knowing the rate. */
  lasting: number;
  /** From good and bad days, over one day. */
  daily: number;
}

/** The counts so far, of a lesson's skus and of the shop. */
type Counts = Pick<Sales, "lines" | "pairs" | "shopLines" | "shopPairs">;

/** The signals on one day, and what followed. */
interface Lesson {
  day: number;
  skus: Int32Array;
  inputs: Float64Array;
  weights: Float64Array;
  active: number;
  before?: Counts;
  after?: Counts;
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
    signals.forEach(([, valueFor], column) => {
      for (let row = 0; row < skus.length; row++) inputs[row * signals.length + column] = valueFor(skus[row]!);
    });
    return { inputs, prior: signals.map(([prior]) => prior) };
  }

  /** Call once a week, with the sales moved to `day`. Better sellers are likelier to be taken, and the weights undo that. */
  learn(day: number): void {
    const { lines, pairs, recent, shopLines, shopPairs } = this.sales;
    const active = positionsWhere(lines.length, (sku) => lines[sku]! > 0);
    const sizeOf = (sku: number) => (0.3 + recent[2]![sku]!) ** 0.7;
    const scale = active.length > ROWS_A_WEEK ? ROWS_A_WEEK / total(active, sizeOf) : Infinity;
    const chanceOf = (sku: number) => Math.min(1, scale * sizeOf(sku));
    // The draw depends on the sku's text and the day alone, so that later skus cannot change it.
    const skus = pick(active, (sku) => (this.hashes[sku]! + (day / 7) * GOLDEN) % 1 < chanceOf(sku));
    const weights = Float64Array.from(skus, (sku) => 1 / chanceOf(sku));
    if (skus.length > 0)
      this.lessons.push({ day, skus, inputs: this.inputsOf(skus, day).inputs, weights, active: active.length });
    for (const lesson of this.lessons.filter((one) => day - one.day <= HORIZON)) {
      lesson.after = { lines: gathered(lines, lesson.skus), pairs: gathered(pairs, lesson.skus), shopLines, shopPairs };
      lesson.before ??= lesson.after;
    }
  }

  /** The shares add up to less than 1 by what new skus will take. */
  forecast(day: number): { shares: Float64Array; spread: Spread } {
    const { lines } = this.sales;
    const lessons = this.lessons.filter(
      (one) => day - one.day < 7 * (TRAINING_WEEKS + 1) && one.after!.shopLines > one.before!.shopLines,
    );
    const tables = lessons.map(({ inputs, weights, before, after, active, day: then }): CountRows => {
      const fading = 0.5 ** ((day - then) / LESSON_HALF_LIFE);
      return {
        inputs,
        weights: weights.map((weight) => weight * fading),
        counts: after!.lines.map((count, row) => count - before!.lines[row]!),
        exposure: (after!.shopLines - before!.shopLines) / active,
      };
    });
    const skus = positionsWhere(lines.length, (sku) => lines[sku]! > 0);
    const { inputs, prior } = this.inputsOf(skus, day);
    const pull = prior.map((_, at) => (at === 0 ? 1 : PULL));
    const coefficients = fitCounts(tables, prior, pull, this.latest);
    this.latest = coefficients;
    const shares = new Float64Array(lines.length);
    skus.forEach((sku, row) => {
      shares[sku] = Math.exp(linear(inputs, row, coefficients)) / skus.length;
    });
    const sum = total(shares, Number);
    return {
      shares: sum > 1 || tables.length === 0 ? shares.map((share) => share / sum) : shares,
      spread: spreadOf(lessons, tables, coefficients),
    };
  }
}

/** By moments. Each estimate starts from a prior that a few hundred lines outweigh. */
function spreadOf(lessons: Lesson[], tables: CountRows[], coefficients: number[]): Spread {
  let [excess, squares, pairs, evenPairs] = [0.25 * 20, 20, 1.1 * 20, 20];
  tables.forEach(({ inputs, counts, weights, exposure }, at) => {
    const { before, after } = lessons[at]! as Required<Lesson>;
    const shopLines = after.shopLines - before.shopLines;
    const sameDay = (after.shopPairs - before.shopPairs) / (shopLines * (shopLines - 1)) || 0;
    counts.forEach((count, row) => {
      const μ = exposure * Math.exp(linear(inputs, row, coefficients));
      // Without this the few best sellers would decide.
      const weight = weights[row]! / (1 + μ / 30) ** 2;
      excess += weight * ((count - μ) ** 2 - count);
      squares += weight * μ * μ;
      pairs += weight * (after.pairs[row]! - before.pairs[row]!);
      evenPairs += weight * count * (count - 1) * sameDay;
    });
  });
  const within = (value: number) => Math.min(1, Math.max(0, value));
  return { lasting: within(excess / squares), daily: within(pairs / evenPairs - 1) };
}
