/** How demand spreads over the week. Demand is measured in average days. */
import { MONDAY } from "../orders/dates.ts";

export interface Week {
  /** Monday first, with a mean of 1. */
  days: number[];
  /** The share of a day's lines in each of its 24 hours. */
  hours: number[];
}

export const EVEN_WEEK: Week = { days: new Array(7).fill(1), hours: new Array(24).fill(1 / 24) };

const HOURS = 7 * 24;

/** Turns times into the average days of demand that have passed, and back. */
export class DemandClock {
  private readonly passed = new Float64Array(HOURS + 1);

  constructor({ days, hours }: Week) {
    for (let hour = 0; hour < HOURS; hour++)
      this.passed[hour + 1] = this.passed[hour]! + days[Math.floor(hour / 24)]! * hours[hour % 24]!;
  }

  demandBy(time: number): number {
    const weeks = Math.floor((time - MONDAY) / 7);
    const hours = 24 * (time - MONDAY - 7 * weeks);
    const hour = Math.min(HOURS - 1, Math.floor(hours));
    return 7 * weeks + this.passed[hour]! + (hours - hour) * (this.passed[hour + 1]! - this.passed[hour]!);
  }

  demandIn(start: number, end: number): number {
    return this.demandBy(end) - this.demandBy(start);
  }

  timeOf(demand: number): number {
    const { passed } = this;
    const weeks = Math.floor(demand / 7);
    const rest = Math.min(demand - 7 * weeks, passed[HOURS]! - 1e-12);
    let hour = 0;
    for (let step = 128; step > 0; step >>= 1) if (hour + step < HOURS && passed[hour + step]! <= rest) hour += step;
    return MONDAY + 7 * weeks + (hour + (rest - passed[hour]!) / (passed[hour + 1]! - passed[hour]!)) / 24;
  }

  /** The demand from `start` to `end`, and the mean time from one of its lines to `end`: ∫ demand so far dt / demand. */
  between(start: number, end: number): { demand: number; meanWait: number } {
    const first = this.demandBy(start);
    const demand = this.demandBy(end) - first;
    const steps = Math.ceil(24 * (end - start));
    let area = 0;
    for (let step = 0.5; step < steps; step++) area += this.demandBy(start + ((end - start) * step) / steps) - first;
    return { demand, meanWait: demand > 1e-12 ? ((end - start) * area) / steps / demand : 0 };
  }
}
