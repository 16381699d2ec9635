/** The units demanded between two trucks: a negative binomial number of lines, each of a random size. */

import { zeros } from "../numeric/arrays.ts";
import { total } from "../numeric/total.ts";

/** Line sizes, with chances that add up to 1. */
export interface Sizes {
  units: ArrayLike<number>;
  chances: ArrayLike<number>;
}

/** The most multiplications that one recursion takes. Beyond that, units are counted in larger steps. A judgement. */
const WORK = { multiplications: 1 << 14, fewestSteps: 256, mostSteps: 4096 };

/** P(N ≥ 1) = 1 − (1 + spread · mean)^(−1 / spread), where N has the variance mean + spread · mean². */
export const chanceOfAny = (mean: number, spread: number) => -Math.expm1(-Math.log1p(spread * mean) / spread);

export class Compound {
  /** The units in a step, and the steps that reach the depth asked for. */
  readonly step: number;
  readonly steps: number;
  /** Sizes in steps, from 1 and rising, and their chances among the lines that take a step or more. */
  private readonly jumps: number[] = [];
  private readonly chances: number[] = [];
  private readonly counted: number;

  /** A size between two steps is split between them, so that its mean stays. */
  constructor({ units, chances }: Sizes, depth: number) {
    const affordable = Math.min(WORK.mostSteps, WORK.multiplications / units.length);
    this.step = Math.ceil(depth / Math.max(WORK.fewestSteps, affordable));
    this.steps = Math.ceil(depth / this.step);
    const bySize = zeros(this.steps + 2);
    for (let at = 0; at < units.length; at++) {
      const size = Math.min(this.steps, units[at]! / this.step);
      bySize[Math.floor(size)]! += chances[at]! * (1 - (size % 1));
      bySize[Math.floor(size) + 1]! += chances[at]! * (size % 1);
    }
    this.counted = total(bySize, (chance, size) => (size > 0 ? chance : 0));
    for (let size = 1; size < this.steps; size++) {
      if (bySize[size] === 0) continue;
      this.jumps.push(size);
      this.chances.push(bySize[size]! / this.counted);
    }
  }

  /**
   * For each step of a full locker: the chance that it sells, P(D > j), and the mean share of the gap's demand that
   * comes after its sale. The first is Panjer's: P(D = j) = Σ (a + b s / j) f(s) P(D = j − s). For the second, the share
   * of the gap in which exactly j steps have sold obeys I(j) = Σ f(s) I(j − s) + (δ(j) − P(D = j)) / mean.
   */
  sales(lines: number, spread: number): { chance: number[]; after: number[] } {
    const { jumps, chances, steps } = this;
    const mean = Math.max(1e-9, lines * this.counted);
    const a = (spread * mean) / (1 + spread * mean);
    const b = (1 / spread - 1) * a;
    const [mass, stay, chance, after] = [zeros(steps), zeros(steps), zeros(steps), zeros(steps)];
    mass[0] = Math.exp(-Math.log1p(spread * mean) / spread);
    chance[0] = chanceOfAny(mean, spread);
    stay[0] = chance[0] / mean;
    after[0] = Math.max(0, 1 - stay[0]);
    for (let j = 1; j < steps; j++) {
      let [plain, bySize, renewed] = [0, 0, 0];
      for (let at = 0; at < jumps.length && jumps[at]! <= j; at++) {
        const term = chances[at]! * mass[j - jumps[at]!]!;
        plain += term;
        bySize += term * jumps[at]!;
        renewed += chances[at]! * stay[j - jumps[at]!]!;
      }
      mass[j] = a * plain + (b * bySize) / j;
      stay[j] = renewed - mass[j]! / mean;
      chance[j] = Math.max(0, chance[j - 1]! - mass[j]!);
      after[j] = Math.max(0, after[j - 1]! - stay[j]!);
    }
    return { chance, after };
  }
}
