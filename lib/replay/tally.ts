/** The figures of a replay, for the forecast and for what happened alike. */

import type { Assumption } from "../demand/assumptions.ts";
import { InputError } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { costOf, type Fleet, trucksFor } from "../locker/trucks.ts";
import { shareOf } from "../numeric/compare.ts";
import type { History } from "../orders/history.ts";
import { grouped } from "../text/figures.ts";

export interface ReplayFigures {
  /** Overflow trucks included. */
  trucks: number;
  /** Extra trucks, sent because a load did not fit. */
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
  /** Of a lane's replay with same-day orders: the units that trucks brought to the locker, and the share of same-day orders that got all they asked for. */
  refilled?: number;
  wholeOrderShare?: number;
}

/** From the order lines to the replay's profit, which is the first less `couriers`, `holding`, `trucks` and `rent`, plus the others. */
export interface Reconciliation {
  /** The margin of every line replayed, as it was ordered. */
  ordered: number;
  /** How much of that is the file's own profit figures. */
  fromFile: number;
  /** The margin of demand that the locker won, less that of same-day buyers who found it empty and left. */
  demand: number;
  fees: number;
  /** Of a plan for whole orders. */
  couriers?: number;
  holding: number;
  trucks: number;
  rent: number;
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
  /** Lane plans only. */
  reconciliation?: Reconciliation;
  currency?: string;
  /** When the plan was fitted on an earlier part of the same history. */
  fitted?: { from: string; to: string; assumptions: Assumption[] };
  warnings: string[];
}

export class Tally {
  trucks = 0;
  overflows = 0;
  load = 0;
  /** The space on all the trucks. */
  room = 0;
  longestWait = 0;
  lateOrders = 0;
  regularUnits = 0;
  premiumDemand = 0;
  premiumServed = 0;
  refilled = 0;
  sameDayOrders = 0;
  wholeOrders = 0;
  /** Of the units that sell with or without the locker, and of those that sell only with it. */
  margins = 0;
  newMargins = 0;
  fees = 0;
  couriers = 0;
  holding = 0;
  truckCost = 0;
  rent = 0;

  get profit(): number {
    return this.margins + this.newMargins + this.fees - this.couriers - this.holding - this.truckCost - this.rent;
  }

  /** Sends a truck, and as many more as the load needs. */
  dispatch(load: number, fleet: Fleet): void {
    const trucks = trucksFor(fleet, load);
    this.trucks += trucks;
    this.overflows += trucks - 1;
    this.load += load;
    this.room += trucks * fleet.truckCapacity;
    this.truckCost += costOf(fleet, load);
  }

  scale(by: number): void {
    for (const field of SUMS) this[field] *= by;
  }

  /** Times are days since 1970, whose rounding error is below a millisecond. */
  waited(wait: number, promisedTime: number): void {
    const late = wait > promisedTime + 1e-8;
    if (late) this.lateOrders++;
    this.longestWait = Math.max(this.longestWait, late ? wait : Math.min(wait, promisedTime));
  }

  figures(days: number): ReplayFigures {
    const { trucks, overflows, longestWait, regularUnits, premiumDemand, premiumServed, profit } = this;
    return {
      trucks,
      overflows,
      truckFill: shareOf(this.load, this.room),
      longestWait,
      regularUnits,
      premiumDemand,
      premiumServed,
      premiumServedShare: shareOf(premiumServed, premiumDemand),
      profit,
      profitRate: profit / days,
      ...(this.sameDayOrders > 0 && {
        refilled: this.refilled,
        wholeOrderShare: this.wholeOrders / this.sameDayOrders,
      }),
    };
  }
}

/** All of a tally's figures add up, but one. */
const SUMS = Object.keys(new Tally()).filter((field) => field !== "longestWait") as Figure[];
type Figure = Exclude<keyof Tally, "profit" | "dispatch" | "scale" | "waited" | "figures">;

export function sumOf(tallies: Tally[]): Tally {
  const sum = new Tally();
  for (const tally of tallies) {
    for (const field of SUMS) sum[field] += tally[field];
    sum.longestWait = Math.max(sum.longestWait, tally.longestWait);
  }
  return sum;
}

export function checkTrucks(count: number): void {
  if (count <= LIMITS.replayTrucks) return;
  throw new InputError(
    `The replay would send more than ${grouped(LIMITS.replayTrucks)} trucks. Check that the plan's times are in days.`,
  );
}
