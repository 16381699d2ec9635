import type { Item } from "../item.ts";
import { gainOver } from "../numeric/compare.ts";
import { regularOnlyProfitRate, thesisIndex } from "./gain.ts";
import { capacityBinds, caseLabel, loadOf, type Offer, promiseBinds, type Schedule, subsetOf } from "./model.ts";
import { multipliers, type ShadowPrices } from "./shadow-prices.ts";
import { BestPeak, walkSkeleton } from "./skeleton.ts";

export interface CycleSolution {
  /** False when no schedule makes a profit. The schedule is then the least bad one. */
  operate: boolean;
  profitRate: number;
  schedule: Schedule;
  /** The thesis's label `i.j`: which constraints bind, and which times are positive. */
  case: string;
  subset: string;
  shadowPrices: ShadowPrices;
  /** The time between trucks. 0 when trucks are free and the optimum is the limit of ever shorter cycles. */
  interval: number;
  /** Units on each truck. */
  load: number;
  /** The part of the load that goes into the locker. */
  lockerStock: number;
  regularOnlyProfitRate: number;
  /** The profit rate less the regular-only one, each floored at 0. */
  gain: number;
  /** The thesis's ranking index. Null where regular delivery alone makes no profit. */
  index: number | null;
}

const best = new BestPeak();

/** The exact optimum of the steady-demand model, for an item that is already validated. */
export function optimalCycle(item: Item, offer: Offer = "any"): CycleSolution {
  walkSkeleton(item, offer, best.reset());
  const { profitRate } = best;
  if (profitRate === -Infinity) return solutionOf(item, 0, "4.8");
  if (item.shipmentCost === 0) {
    const limit = continuousShipping(item, offer, profitRate);
    if (limit) return limit;
  }

  const schedule = { premiumOnly: best.premiumOnly, both: best.both, regularOnly: best.regularOnly };
  const interval = schedule.premiumOnly + schedule.both + schedule.regularOnly;
  const promise = promiseBinds(item, schedule);
  const capacity = capacityBinds(item, schedule);
  const shadowPrices = multipliers(item, offer, schedule, profitRate, promise, capacity);
  shadowPrices.promisedTime = Math.max(0, shadowPrices.promisedTime / interval);
  shadowPrices.truckCapacity = Math.max(0, shadowPrices.truckCapacity / interval);
  return solutionOf(item, profitRate, caseLabel(promise, capacity, schedule), schedule, shadowPrices);
}

/** With free trucks, a shorter cycle holds less stock at no cost. The limit keeps the label of the cases that lead to it. */
function continuousShipping(item: Item, offer: Offer, attained: number): CycleSolution | undefined {
  if (offer === "regular-only" || item.holdingCost * item.premiumDemand === 0) return undefined;
  const premium = item.premiumMargin * item.premiumDemand;
  const joint = premium + item.regularMargin * item.regularDemandWithPremium;
  const premiumOnly = offer === "premium-only" || (offer === "any" && premium > joint);
  const limit = premiumOnly ? premium : joint;
  if (limit - 1e-15 * Math.abs(limit) <= attained) return undefined;
  return solutionOf(item, limit, premiumOnly ? "4.3" : "4.2");
}

/** With no schedule, there is no interval either. */
function solutionOf(
  item: Item,
  profitRate: number,
  label: string,
  schedule = { premiumOnly: 0, both: 0, regularOnly: 0 },
  shadowPrices = { promisedTime: 0, truckCapacity: 0 },
): CycleSolution {
  const regular = regularOnlyProfitRate(item);
  return {
    operate: profitRate > 0,
    profitRate,
    schedule,
    case: label,
    subset: subsetOf(item),
    shadowPrices,
    interval: schedule.premiumOnly + schedule.both + schedule.regularOnly,
    load: loadOf(item, schedule),
    lockerStock: item.premiumDemand * (schedule.premiumOnly + schedule.both),
    regularOnlyProfitRate: regular,
    gain: gainOver(profitRate, regular),
    index: thesisIndex(item, regular),
  };
}
