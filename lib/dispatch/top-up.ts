/**
 * One cycle of a `top-up` policy. Every truck renews the process, so long-run values are ratios of integrals against
 * the chance that no regular trigger has fired by time t:
 *
 *     R(t) = e^(−λ1 max(0, t − τ)) · P(Poisson(λ1 min(t, τ)) < limit)
 */
import type { Item } from "../item.ts";
import { poissonAtLeast, poissonBelow, poissonMass } from "../numeric/poisson.ts";
import { GAUSS, integrate } from "../numeric/quadrature.ts";
import type { PremiumArrivals } from "../policy.ts";
import { expectedInterval } from "./interval.ts";

export interface StockedTime {
  /** Expected time per cycle with stock in the locker. */
  time: number;
  /** Expected stock × time per cycle. */
  stockTime: number;
}

/** √(events expected) is close to normal with deviation 1/2, so this many steps of 1 either side cover a transition. */
const TRANSITION_STEPS = 5;

export class TopUpCycle {
  private readonly item: Item;
  private readonly poisson: boolean;
  private readonly limit: number;
  private readonly target: number;
  private readonly waitingAtPromise: number;

  constructor(item: Item, arrivals: PremiumArrivals, regularLimit: number, stockTarget: number) {
    this.item = item;
    this.poisson = arrivals === "poisson";
    this.limit = regularLimit;
    this.target = stockTarget;
    this.waitingAtPromise = poissonBelow(item.regularDemandWithPremium * item.promisedTime, regularLimit);
  }

  /** R(t). */
  waiting(t: number): number {
    const { regularDemandWithPremium: λ1, promisedTime: τ } = this.item;
    return t <= τ ? poissonBelow(λ1 * t, this.limit) : this.waitingAtPromise * Math.exp(-λ1 * (t - τ));
  }

  /** The chance that the locker still has stock at time t. */
  inStock(t: number): number {
    const demand = this.item.premiumDemand * t;
    return this.poisson ? poissonBelow(demand, this.target) : Number(demand < this.target);
  }

  /** ∫ R up to `maxInterval`: the mean interval when an empty locker does not send the truck. */
  interval(maxInterval: number): number {
    const { regularDemandWithPremium: λ1, promisedTime: τ } = this.item;
    if (maxInterval === Infinity) return expectedInterval(λ1, τ, this.limit);
    const mean = λ1 * Math.min(maxInterval, τ);
    const early = mean * poissonBelow(mean, this.limit - 1) + this.limit * poissonAtLeast(mean, this.limit);
    return (early - this.waitingAtPromise * Math.expm1(-λ1 * Math.max(0, maxInterval - τ))) / λ1;
  }

  /** ∫ R · P(in stock) and ∫ R · E[stock] up to `maxInterval`. */
  stocked(maxInterval: number): StockedTime {
    const { premiumDemand: λP } = this.item;
    const S = this.target;
    const sums = { time: 0, stockTime: 0 };
    if (S === 0) return sums;
    const soldOut = this.poisson ? (Math.sqrt(S) + TRANSITION_STEPS) ** 2 / λP : S / λP;
    const cuts = this.cuts(0, Math.min(maxInterval, soldOut, this.lastDeparture(TRANSITION_STEPS)), TRANSITION_STEPS);
    for (let panel = 1; panel < cuts.length; panel++) {
      const from = cuts[panel - 1]!;
      const width = cuts[panel]! - from;
      for (let i = 0; i < GAUSS.nodes.length; i++) {
        const t = from + width * GAUSS.nodes[i]!;
        const weight = width * GAUSS.weights[i]! * this.waiting(t);
        const inStock = this.inStock(t);
        const demand = λP * t;
        // E[(S − N)⁺] = (S − λt) P(N < S) + S P(N = S)
        const stock = (S - demand) * inStock + (this.poisson ? S * poissonMass(demand, S) : 0);
        sums.time += weight * inStock;
        sums.stockTime += weight * stock;
      }
    }
    return sums;
  }

  /** ∫ R · P(empty), integrated on its own so that a tiny lost share keeps its relative accuracy. */
  emptyTime(maxInterval: number): number {
    const { premiumDemand: λP, regularDemandWithPremium: λ1 } = this.item;
    if (λP === 0) return 0;
    const start = this.poisson ? 0 : this.target / λP;
    const end = Math.min(maxInterval, this.lastDeparture(27), Math.max(start, this.item.promisedTime) + 750 / λ1);
    if (end <= start) return 0;
    const empty = (t: number) => this.waiting(t) * (this.poisson ? poissonAtLeast(λP * t, this.target) : 1);
    const cuts = this.cuts(start, end, 27);
    const sum = (absolute: number) =>
      cuts.slice(1).reduce((total, to, i) => total + integrate(empty, cuts[i]!, to, absolute, 1e-10), 0);
    return sum(Math.max(1e-300, 1e-11 * sum(Infinity)));
  }

  /** The time by which R has fallen to about e^(−steps²). */
  private lastDeparture(steps: number): number {
    const { regularDemandWithPremium: λ1, promisedTime: τ } = this.item;
    const byLimit = (Math.sqrt(this.limit) + steps) ** 2 / λ1;
    return byLimit <= τ ? byLimit : τ + (steps * (steps + 2)) / λ1;
  }

  /** Panel ends between which the integrands are smooth: dense where R or the stock falls, and at the kink at τ. */
  private cuts(start: number, end: number, steps: number): number[] {
    const { regularDemandWithPremium: λ1, premiumDemand: λP, promisedTime: τ } = this.item;
    const cuts = [τ];
    for (let step = -steps; step <= steps; step += 1.25) {
      const regular = Math.max(0, Math.sqrt(this.limit) + step) ** 2 / λ1;
      if (regular < τ) cuts.push(regular);
      if (this.poisson) cuts.push(Math.max(0, Math.sqrt(this.target) + step) ** 2 / λP);
    }
    for (let decay = 4; τ + decay / λ1 < end; decay *= 1.6) cuts.push(τ + decay / λ1);
    return [start, ...cuts.filter((t) => t > start && t < end).sort((a, b) => a - b), end];
  }
}

export function topUpProfitRate(item: Item, stocked: StockedTime, interval: number): number {
  const premium = item.premiumMargin * item.premiumDemand * stocked.time - item.holdingCost * stocked.stockTime;
  return item.regularMargin * item.regularDemandWithPremium + (premium - item.shipmentCost) / interval;
}
