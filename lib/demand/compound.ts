/** The units demanded between two trucks: a negative binomial number of lines, each of a random size. */

/** Line sizes, with chances that add up to 1. */
export interface Sizes {
  units: ArrayLike<number>;
  chances: ArrayLike<number>;
}

/** The most multiplications that one recursion takes. Beyond that, units are counted in larger steps. A judgement. */
const WORK = { multiplications: 1 << 14, fewestSteps: 256, mostSteps: 4096 };
export const MOST_STEPS = WORK.mostSteps;

/** P(N ≥ 1) = 1 − (1 + spread · mean)^(−1 / spread), where N has the variance mean + spread · mean². */
export const chanceOfAny = (mean: number, spread: number) => -Math.expm1(-Math.log1p(spread * mean) / spread);

/** Working space, since recursions are run by the hundred thousand. No call leaves anything in it. */
const scratch = () => new Float64Array(WORK.mostSteps + 2);
const [BY_SIZE, MASS, STAY] = [scratch(), scratch(), scratch()];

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
    const { step, steps } = this;
    let largest = 0;
    for (let at = 0; at < units.length; at++) {
      const size = Math.min(steps, units[at]! / step);
      const whole = Math.floor(size);
      BY_SIZE[whole]! += chances[at]! * (1 - (size - whole));
      BY_SIZE[whole + 1]! += chances[at]! * (size - whole);
      largest = Math.max(largest, whole + 1);
    }
    let counted = 0;
    for (let size = 1; size <= largest; size++) counted += BY_SIZE[size]!;
    for (let size = 0; size <= largest; size++) {
      if (size > 0 && size < steps && BY_SIZE[size] !== 0) {
        this.jumps.push(size);
        this.chances.push(BY_SIZE[size]! / counted);
      }
      BY_SIZE[size] = 0;
    }
    this.counted = counted;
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
    const mass = MASS;
    const stay = STAY;
    const chance = [chanceOfAny(mean, spread)];
    mass[0] = Math.exp(-Math.log1p(spread * mean) / spread);
    stay[0] = chance[0]! / mean;
    const after = [Math.max(0, 1 - stay[0])];
    for (let j = 1, reached = 0; j < steps; j++) {
      if (reached < jumps.length && jumps[reached] === j) reached++;
      let plain = 0;
      let bySize = 0;
      let renewed = 0;
      for (let at = 0; at < reached; at++) {
        const jump = jumps[at]!;
        const term = chances[at]! * mass[j - jump]!;
        plain += term;
        bySize += term * jump;
        renewed += chances[at]! * stay[j - jump]!;
      }
      mass[j] = a * plain + (b * bySize) / j;
      stay[j] = renewed - mass[j]! / mean;
      chance.push(Math.max(0, chance[j - 1]! - mass[j]!));
      after.push(Math.max(0, after[j - 1]! - stay[j]!));
    }
    return { chance, after };
  }
}
