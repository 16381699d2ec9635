import type { Item } from "../item.ts";
import type { PremiumArrivals } from "../policy.ts";
import type { IntervalTable } from "./interval.ts";
import { meanLeftover } from "./leftover.ts";

/** The long-run value of `fixed` policies for one item. In a steady state every unit sent is sold. */
export class FixedValues {
  readonly intervals: IntervalTable;
  private readonly item: Item;
  private readonly poisson: boolean;

  constructor(item: Item, arrivals: PremiumArrivals, intervals: IntervalTable) {
    this.item = item;
    this.poisson = arrivals === "poisson";
    this.intervals = intervals;
  }

  leftover(regularLimit: number, quantity: number): number {
    return meanLeftover({
      regularRate: this.item.regularDemandWithPremium,
      promisedTime: this.item.promisedTime,
      regularLimit,
      intervalMean: this.intervals.mean(regularLimit),
      intervalVariance: this.intervals.variance(regularLimit),
      quantity,
      premiumRate: this.item.premiumDemand,
      poisson: this.poisson,
    });
  }

  /** Stock × time per cycle. Each unit waits for the leftover and for the units ahead of it to sell. */
  stockTime(quantity: number, leftover: number): number {
    if (quantity === 0) return 0;
    return (quantity * ((quantity + (this.poisson ? 1 : 0)) / 2 + leftover)) / this.item.premiumDemand;
  }

  /** Premium margin less holding and shipment cost, per cycle. */
  perTruck(quantity: number, leftover: number): number {
    const { premiumMargin, holdingCost, shipmentCost } = this.item;
    return premiumMargin * quantity - holdingCost * this.stockTime(quantity, leftover) - shipmentCost;
  }

  profitRate(regularLimit: number, quantity: number, leftover: number): number {
    const regular = this.item.regularMargin * this.item.regularDemandWithPremium;
    return regular + this.perTruck(quantity, leftover) / this.intervals.mean(regularLimit);
  }
}
