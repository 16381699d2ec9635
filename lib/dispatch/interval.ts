import { poissonAtLeast, poissonBelow, poissonMasses, poissonSpan } from "../numeric/poisson.ts";

/**
 * Mean time between trucks when one leaves at `limit` orders or when the first has waited `promisedTime`.
 * (1 + E[min(N, limit − 1)]) / rate, with N ~ Poisson(rate · promisedTime).
 */
export function expectedInterval(rate: number, promisedTime: number, limit: number): number {
  const [mean, cap] = [rate * promisedTime, limit - 1];
  return (1 + mean * poissonBelow(mean, cap - 1) + cap * poissonAtLeast(mean, cap)) / rate;
}

/** The interval's mean and variance for every limit up to `largest`, each in constant time. */
export class IntervalTable {
  /** From this limit on, the promise always sends the truck first and a higher limit changes nothing. */
  readonly saturation: number;
  private readonly rate: number;
  private readonly orders: number;
  private readonly first: number;
  /** E[(N − cap)⁺] and E[(N − cap)⁺ (N − cap − 1)], from cap = `first`. */
  private readonly excess: Float64Array;
  private readonly excessPairs: Float64Array;
  /** E[(cap − N)⁺], from cap = `first`. */
  private readonly shortfall: Float64Array;

  constructor(rate: number, promisedTime: number, largest: number) {
    this.rate = rate;
    this.orders = rate * promisedTime;
    const { first, last } = poissonSpan(this.orders);
    this.first = first;
    this.saturation = last + 1;
    const masses = largest > first ? poissonMasses(this.orders) : new Float64Array(0);
    this.excess = new Float64Array(masses.length);
    this.excessPairs = new Float64Array(masses.length);
    this.shortfall = new Float64Array(masses.length);
    for (let i = masses.length - 2, above = 0; i >= 0; i--) {
      above += masses[i + 1]!;
      this.excess[i] = this.excess[i + 1]! + above;
      this.excessPairs[i] = this.excessPairs[i + 1]! + 2 * this.excess[i + 1]!;
    }
    for (let i = 1, below = 0; i < masses.length; i++) {
      below += masses[i - 1]!;
      this.shortfall[i] = this.shortfall[i - 1]! + below;
    }
  }

  /** The same value as `expectedInterval`. */
  mean(limit: number): number {
    const cap = Math.min(limit, this.saturation) - 1;
    if (cap <= this.first) return limit / this.rate;
    const i = cap - this.first;
    return (1 + (cap < this.orders ? cap - this.shortfall[i]! : this.orders - this.excess[i]!)) / this.rate;
  }

  /** The wait after the first order is τ − X with X = (τ − Erlang(cap))⁺, and rateᵏ E[Xᵏ] is a factorial moment of N − cap. */
  variance(limit: number): number {
    const cap = Math.min(limit, this.saturation) - 1;
    if (cap <= this.first) return limit / this.rate ** 2;
    const i = cap - this.first;
    return (1 + this.excessPairs[i]! - this.excess[i]! ** 2) / this.rate ** 2;
  }
}
