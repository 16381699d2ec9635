/** The thesis's Algorithm 2, in O(C): the best CP for each C0 has a closed form. */
import type { Item } from "../item.ts";
import type { FixedPolicy } from "../policy.ts";
import { IntervalTable } from "./interval.ts";

export interface SearchPoint {
  regularLimit: number;
  premiumQuantity: number;
  profitRate: number;
}

/** `economic` is rP λP / h, `demand` is α λP E[interval] and `capacity` is C − C0. */
export type QuantityBound = "economic" | "demand" | "capacity";

/** A figure this close to a whole number, relatively, is taken to be that number. */
export const WHOLE = 1e-9;

/** The thesis's approximate profit rate, which assumes that the locker is empty whenever a truck arrives. */
export function approximateProfitRate(item: Item, quantity: number, interval: number): number {
  const holding = quantity === 0 ? 0 : (item.holdingCost * quantity * (quantity + 1)) / (2 * item.premiumDemand);
  const perTruck = item.premiumMargin * quantity - holding - item.shipmentCost;
  return item.regularMargin * item.regularDemandWithPremium + perTruck / interval;
}

export class PremiumSearch {
  readonly intervals: IntervalTable;
  private readonly item: Item;
  private readonly alpha: number;
  private readonly economic: number;

  constructor(item: Item, alpha: number) {
    this.item = item;
    this.alpha = alpha;
    this.intervals = new IntervalTable(item.regularDemandWithPremium, item.promisedTime, item.truckCapacity);
    // Unit k adds rP − h k / λP. When that is exactly 0, the tie goes to the smaller quantity.
    const worth = item.premiumMargin * item.premiumDemand;
    this.economic = worth > 0 ? Math.max(0, Math.ceil((worth / item.holdingCost) * (1 - 1e-14)) - 1) : 0;
  }

  /** For C0 > 1, E[interval] lies strictly below its limits, often by less than rounding error. */
  private demandBound(limit: number, interval: number): number {
    const demand = this.alpha * this.item.premiumDemand * interval;
    return Math.floor(demand * (limit > 1 ? 1 - WHOLE : 1 + WHOLE));
  }

  private quantity(limit: number, interval: number): number {
    return Math.min(this.economic, this.demandBound(limit, interval), this.item.truckCapacity - limit);
  }

  at(regularLimit: number): SearchPoint {
    const interval = this.intervals.mean(regularLimit);
    const premiumQuantity = this.quantity(regularLimit, interval);
    return { regularLimit, premiumQuantity, profitRate: approximateProfitRate(this.item, premiumQuantity, interval) };
  }

  /** The best C0 from `first` to `last`. Ties go to the smallest. */
  best(first = 1, last = this.item.truckCapacity): SearchPoint {
    let bestLimit = first;
    let bestProfit = -Infinity;
    for (let limit = first; limit <= last; limit++) {
      const interval = this.intervals.mean(limit);
      const profit = approximateProfitRate(this.item, this.quantity(limit, interval), interval);
      if (profit > bestProfit) {
        bestProfit = profit;
        bestLimit = limit;
      }
    }
    return this.at(bestLimit);
  }

  bindingBounds({ regularLimit, premiumQuantity }: SearchPoint): QuantityBound[] {
    const bounds: [QuantityBound, number][] = [
      ["economic", this.economic],
      ["demand", this.demandBound(regularLimit, this.intervals.mean(regularLimit))],
      ["capacity", this.item.truckCapacity - regularLimit],
    ];
    return bounds.filter(([, bound]) => bound === premiumQuantity).map(([name]) => name);
  }
}

export function fixedPolicy({ regularLimit, premiumQuantity }: Omit<FixedPolicy, "kind">): FixedPolicy {
  return { kind: "fixed", regularLimit, premiumQuantity };
}
