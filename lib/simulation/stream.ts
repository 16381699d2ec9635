/**
 * One simulated stream, a cycle at a time: an interval, then that interval's premium demand.
 *
 * Two quantities are replaced by their exact conditional means, which changes no long-run value and narrows the
 * intervals: regular revenue (r0 λ per unit of time), and the stock held given a cycle's length and order count.
 */
import { expectedInterval } from "../dispatch/interval.ts";
import type { Item } from "../item.ts";
import { lockerLoad, type Policy, type PremiumArrivals, regularRate } from "../policy.ts";
import { erlang, fillExponential, Gamma } from "./continuous.ts";
import { fillPoisson } from "./counts.ts";
import { Random } from "./random.ts";

export interface Scenario {
  item: Item;
  policy: Policy;
  premiumArrivals: PremiumArrivals;
  /** Draw intervals from a gamma distribution with this coefficient of variation, not from the order process. */
  intervalCv?: number | undefined;
  seed: number;
}

/** Intervals are drawn in batches, so that each sampler runs as one tight loop. */
const BATCH = 256;

export class Stream {
  /** Totals of the last call to `advance`. */
  time = 0;
  stockTime = 0;
  demand = 0;
  lost = 0;
  /** Stock in the locker just before the next truck. */
  leftover = 0;

  private readonly scenario: Scenario;
  private readonly random = new Random(0);
  private readonly intervals = new Float64Array(BATCH);
  private readonly waits = new Float64Array(BATCH);
  private readonly counts = new Float64Array(BATCH);
  private readonly gamma: Gamma | undefined;
  private readonly meanInterval: number;
  private readonly premiumRate: number;
  private readonly delivery: number;
  /** 1 when leftover stock adds to the next delivery, 0 when the delivery tops it up. */
  private readonly carried: number;
  private readonly shipWhenEmpty: boolean;
  private readonly maxInterval: number;

  constructor(scenario: Scenario) {
    const { item, policy, intervalCv } = scenario;
    const shape = intervalCv === undefined ? policy.regularLimit - 1 : 1 / intervalCv ** 2;
    this.scenario = scenario;
    this.gamma = shape > 0 && shape < 1e24 ? new Gamma(shape) : undefined;
    this.meanInterval = expectedInterval(regularRate(item, policy), item.promisedTime, policy.regularLimit);
    this.premiumRate = policy.kind === "regular-only" ? 0 : item.premiumDemand;
    this.delivery = lockerLoad(policy);
    this.carried = policy.kind === "fixed" ? 1 : 0;
    this.shipWhenEmpty = policy.kind === "top-up" && policy.shipWhenEmpty;
    this.maxInterval = (policy.kind === "top-up" && policy.maxInterval) || Infinity;
  }

  /** Starts a replication with an empty locker and a truck arriving. */
  restart(replication: number): void {
    this.random.reseed(this.scenario.seed, replication);
    this.leftover = 0;
  }

  /** The stock just after the next truck. */
  nextStock(): number {
    return this.carried * this.leftover + this.delivery;
  }

  advance(cycles: number): void {
    this.time = this.stockTime = this.demand = this.lost = 0;
    for (let left = cycles; left > 0; left -= BATCH) {
      const count = Math.min(left, BATCH);
      if (this.scenario.intervalCv === undefined) this.drawOrderIntervals(count);
      else this.drawGammaIntervals(count, this.scenario.intervalCv);
      if (this.premiumRate === 0) this.hold(count);
      else if (this.scenario.premiumArrivals === "steady") this.drainSteadily(count);
      else {
        fillPoisson(this.random, this.premiumRate, this.intervals, this.counts, count);
        if (this.shipWhenEmpty) this.cutAtLastUnit(count);
        this.drainByOrders(count);
      }
    }
  }

  /** Exp(λ) + min(τ, Erlang(limit − 1, λ)). */
  private drawOrderIntervals(count: number): void {
    const { random, gamma, intervals, waits, maxInterval } = this;
    const gap = 1 / regularRate(this.scenario.item, this.scenario.policy);
    const τ = this.scenario.item.promisedTime;
    gamma?.fill(random, waits, count);
    fillExponential(random, intervals, count);
    for (let i = 0; i < count; i++) {
      intervals[i] = Math.min(maxInterval, gap * intervals[i]! + Math.min(τ, gap * waits[i]!));
    }
  }

  private drawGammaIntervals(count: number, cv: number): void {
    const { random, gamma, intervals, maxInterval, meanInterval } = this;
    gamma?.fill(random, intervals, count);
    for (let i = 0; i < count; i++) {
      // A very skewed gamma variate can underflow to 0, and a stream needs some length to divide by.
      const factor = gamma ? Math.max(1e-30, cv * cv * intervals[i]!) : 1;
      intervals[i] = Math.min(maxInterval, meanInterval * factor);
    }
  }

  /** Of n orders spread evenly at random over an interval, the S-th falls at a Beta(S, n − S + 1) share of it. */
  private cutAtLastUnit(count: number): void {
    const { random, intervals, counts, delivery: S } = this;
    for (let i = 0; i < count; i++) {
      if (counts[i]! < S) continue;
      const before = erlang(random, S);
      intervals[i]! *= before / (before + erlang(random, counts[i]! - S + 1));
      counts[i] = S;
    }
  }

  private hold(count: number): void {
    for (let i = 0; i < count; i++) {
      this.leftover = this.nextStock();
      this.time += this.intervals[i]!;
      this.stockTime += this.leftover * this.intervals[i]!;
    }
  }

  private drainSteadily(count: number): void {
    const { intervals, premiumRate: λP, carried, delivery } = this;
    const mostDemand = this.shipWhenEmpty ? delivery : Infinity;
    let { leftover } = this;
    let demanded = 0;
    let lost = 0;
    let area = 0;
    for (let i = 0; i < count; i++) {
      const stock = carried * leftover + delivery;
      const demand = Math.min(mostDemand, λP * intervals[i]!);
      const sold = Math.min(stock, demand);
      leftover = stock - sold;
      demanded += demand;
      lost += demand - sold;
      area += sold * (stock + leftover);
    }
    this.record(demanded / λP, area / (2 * λP), demanded, lost, leftover);
  }

  private drainByOrders(count: number): void {
    const { intervals, counts, carried, delivery, shipWhenEmpty } = this;
    let { leftover } = this;
    let time = 0;
    let demanded = 0;
    let lost = 0;
    let area = 0;
    for (let i = 0; i < count; i++) {
      const stock = carried * leftover + delivery;
      const orders = counts[i]!;
      const sold = Math.min(stock, orders);
      leftover = stock - sold;
      // The orders cut the interval into gaps of equal mean length. A cycle that ends on an order has one gap fewer.
      const gaps = shipWhenEmpty && leftover === 0 ? orders : orders + 1;
      area += (intervals[i]! * (sold + 1) * (stock + leftover)) / (2 * gaps);
      time += intervals[i]!;
      demanded += orders;
      lost += orders - sold;
    }
    this.record(time, area, demanded, lost, leftover);
  }

  private record(time: number, stockTime: number, demand: number, lost: number, leftover: number): void {
    this.time += time;
    this.stockTime += stockTime;
    this.demand += demand;
    this.lost += lost;
    this.leftover = leftover;
  }
}
