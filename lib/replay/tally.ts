/** The figures of a replay, for the forecast and for what happened alike. */

import type { Assumption } from "../demand/assumptions.ts";
import { InputError } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { shareOf } from "../numeric/compare.ts";
import { isoDate } from "../orders/dates.ts";
import type { History } from "../orders/history.ts";
import { grouped } from "../text/figures.ts";

export interface ReplayFigures {
  /** Overflow trucks included. */
  trucks: number;
  /** Extra trucks, sent because a load did not fit. The model expects none. */
  overflows: number;
  /** The load over the capacity of all trucks sent. */
  truckFill: number | null;
  /** Of a regular order, in days. */
  longestWait: number;
  regularUnits: number;
  premiumDemand: number;
  premiumServed: number;
  premiumServedShare: number | null;
  profit: number;
  /** Per day. */
  profitRate: number;
}

export interface Comparison {
  forecast: ReplayFigures;
  actual: ReplayFigures;
}

export interface Replay extends Comparison, Pick<History, "leftOut"> {
  from: string;
  to: string;
  days: number;
  /** Regular order lines that waited longer than the promised time. */
  lateOrders: number;
  regions: (Comparison & { region: string })[];
  /** Lane plans only: the profit of the same orders with no locker, on the best schedule for that. */
  noLocker?: { forecast: number; actual: number };
  /** When the plan was fitted on an earlier part of the same history. */
  fitted?: { from: string; to: string; assumptions: Assumption[] };
  warnings: string[];
}

export class Tally {
  trucks = 0;
  overflows = 0;
  load = 0;
  longestWait = 0;
  lateOrders = 0;
  regularUnits = 0;
  premiumDemand = 0;
  premiumServed = 0;
  profit = 0;

  /** Sends a truck, and as many more as the load needs. */
  dispatch(load: number, { truckCapacity, shipmentCost }: { truckCapacity: number; shipmentCost: number }): void {
    const trucks = Math.max(1, Math.ceil((load / truckCapacity) * (1 - 1e-12)));
    this.trucks += trucks;
    this.overflows += trucks - 1;
    this.load += load;
    this.profit -= trucks * shipmentCost;
  }

  /** Times are days since 1970, whose rounding error is below a millisecond. */
  waited(wait: number, promisedTime: number): void {
    const late = wait > promisedTime + 1e-8;
    if (late) this.lateOrders++;
    this.longestWait = Math.max(this.longestWait, late ? wait : Math.min(wait, promisedTime));
  }

  figures(truckCapacity: number, days: number): ReplayFigures {
    const { trucks, overflows, longestWait, regularUnits, premiumDemand, premiumServed, profit } = this;
    return {
      trucks,
      overflows,
      truckFill: shareOf(this.load, trucks * truckCapacity),
      longestWait,
      regularUnits,
      premiumDemand,
      premiumServed,
      premiumServedShare: shareOf(premiumServed, premiumDemand),
      profit,
      profitRate: profit / days,
    };
  }
}

export function sumOf(tallies: Tally[]): Tally {
  const sum = new Tally();
  for (const tally of tallies) {
    for (const field of [
      "trucks",
      "overflows",
      "load",
      "lateOrders",
      "regularUnits",
      "premiumDemand",
      "premiumServed",
      "profit",
    ] as const) {
      sum[field] += tally[field];
    }
    sum.longestWait = Math.max(sum.longestWait, tally.longestWait);
  }
  return sum;
}

export function periodOf({ start, end }: History) {
  return { from: isoDate(start), to: isoDate(end - 1), days: end - start };
}

export function checkTrucks(count: number): void {
  if (count <= LIMITS.replayTrucks) return;
  throw new InputError(
    `The replay would send more than ${grouped(LIMITS.replayTrucks)} trucks. Check that the plan's times are in days.`,
  );
}
