import { logPoissonBelow, logPoissonMass } from "../numeric/poisson.ts";

/**
 * The Laplace transform of the interval T = Exp(λ) + min(τ, Erlang(m, λ)), m = limit − 1, at complex u.
 *
 * With N ~ Poisson(λτ), v = 1 + u/λ and w = v λτ, E[e^(−uT)] · v equals both
 *
 *     e^(−uτ) [ P(N < m) + P(N = m) Σ_{i≥0} wⁱ m! / (m+i)! ]                 whose terms fall when |w| < m
 *     v^(−m) + e^(−uτ) [ P(N < m) − P(N = m) Σ_{i≥1} m! / ((m−i)! wⁱ) ]      whose terms fall otherwise.
 */
export class IntervalTransform {
  /** The value that `evaluate` last computed. Kept here so that the integration loop allocates nothing. */
  re = 0;
  im = 0;
  private readonly rate: number;
  private readonly promisedTime: number;
  private readonly m: number;
  private readonly logBelow: number;
  private readonly logMass: number;

  constructor(rate: number, promisedTime: number, limit: number) {
    this.rate = rate;
    this.promisedTime = promisedTime;
    this.m = limit - 1;
    this.logBelow = logPoissonBelow(rate * promisedTime, this.m);
    this.logMass = logPoissonMass(rate * promisedTime, this.m);
  }

  /** Computes e^shift · E[e^(−uT)]. The shift enters the exponents, where it cannot overflow. */
  evaluate(uRe: number, uIm: number, shiftRe: number, shiftIm: number): void {
    const { m, rate: λ, promisedTime: τ } = this;
    const x = uRe / λ;
    const y = uIm / λ;
    const vSquared = (1 + x) * (1 + x) + y * y;
    const wRe = (λ + uRe) * τ;
    const wIm = uIm * τ;
    const wSquared = wRe * wRe + wIm * wIm;
    const rising = wSquared < m * m;

    let re = 0;
    let im = 0;
    if (!rising) {
      const size = Math.exp(shiftRe - (m / 2) * Math.log1p(x * (2 + x) + y * y));
      const angle = shiftIm - m * Math.atan2(y, 1 + x);
      re = size * Math.cos(angle);
      im = size * Math.sin(angle);
    }
    const below = Math.exp(shiftRe - uRe * τ + this.logBelow);
    const mass = Math.exp(shiftRe - uRe * τ + this.logMass);
    if (below + mass > 1e-22) {
      const ratioRe = rising ? wRe : wRe / wSquared;
      const ratioIm = rising ? wIm : -wIm / wSquared;
      let termRe = rising ? mass : -mass;
      let termIm = 0;
      let sumRe = rising ? below + mass : below;
      let sumIm = 0;
      for (let i = 0; Math.abs(termRe) + Math.abs(termIm) > 1e-19; i++) {
        const factor = rising ? 1 / (m + i + 1) : m - i;
        const nextRe = (termRe * ratioRe - termIm * ratioIm) * factor;
        termIm = (termRe * ratioIm + termIm * ratioRe) * factor;
        termRe = nextRe;
        sumRe += termRe;
        sumIm += termIm;
      }
      const cos = Math.cos(shiftIm - wIm);
      const sin = Math.sin(shiftIm - wIm);
      re += sumRe * cos - sumIm * sin;
      im += sumRe * sin + sumIm * cos;
    }
    this.re = (re * (1 + x) + im * y) / vSquared;
    this.im = (im * (1 + x) - re * y) / vSquared;
  }
}
