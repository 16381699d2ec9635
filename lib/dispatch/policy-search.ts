/** The search over locker quantities that `recommend` shards. */
import type { Item } from "../item.ts";
import type { FixedPolicy, PremiumArrivals, TopUpPolicy } from "../policy.ts";
import { bestFixedAt } from "./best-fixed.ts";
import { bestTopUpAt, type Scored } from "./best-top-up.ts";
import type { PolicyLimits } from "./bound.ts";
import { FixedValues } from "./fixed.ts";
import { IntervalTable } from "./interval.ts";

export interface PolicyProblem extends PolicyLimits {
  item: Item;
  premiumArrivals: PremiumArrivals;
  adaptive?: boolean | undefined;
}

export interface Leaders {
  fixed: Scored<FixedPolicy> | null;
  topUp: Scored<TopUpPolicy> | null;
}

export const NO_LEADERS: Leaders = { fixed: null, topUp: null };

/** Quantities are dealt into this many stripes. Each starts from the same leaders, so sharding cannot change them. */
export const STRIPES = 64;

/** Seconds on one core for the slowest items measured, rounded up. */
export function searchSeconds(truckCapacity: number): number {
  return 0.005 + 3e-4 * truckCapacity;
}

/** The better of each family. Ties go to `a`. */
export function betterLeaders(a: Leaders, b: Leaders): Leaders {
  const better = <P>(x: Scored<P> | null, y: Scored<P> | null) => (y && (!x || y.profitRate > x.profitRate) ? y : x);
  return { fixed: better(a.fixed, b.fixed), topUp: better(a.topUp, b.topUp) };
}

export class PolicySearch {
  private readonly problem: PolicyProblem;
  private readonly values: FixedValues;
  private readonly largest: number;
  private readonly share: number;

  constructor(problem: PolicyProblem) {
    const { item, premiumArrivals, lockerCapacity = Infinity } = problem;
    const intervals = new IntervalTable(item.regularDemandWithPremium, item.promisedTime, item.truckCapacity);
    this.problem = problem;
    this.values = new FixedValues(item, premiumArrivals, intervals);
    this.largest = item.premiumDemand > 0 ? Math.min(item.truckCapacity - 1, lockerCapacity) : 0;
    this.share = item.premiumDemand > 0 ? (problem.minServedShare ?? 0) : 0;
  }

  /** Good policies, found coarse to fine. They only make the pruning bite; the stripes then try every quantity. */
  seed(): Leaders {
    let leaders = NO_LEADERS;
    for (let step = Math.ceil(this.largest / 4); step >= 1; step = Math.floor(step / 2)) {
      const fixed = leaders.fixed?.policy.premiumQuantity ?? 2 * step;
      const topUp = leaders.topUp?.policy.stockTarget ?? 2 * step;
      const offsets = leaders === NO_LEADERS ? [0, -step, step, -2 * step] : [-step, step];
      for (const offset of offsets) leaders = this.improve(leaders, fixed + offset, topUp + offset);
    }
    return leaders;
  }

  stripe(index: number, seed: Leaders): Leaders {
    let leaders = seed;
    for (let units = index; units <= this.largest; units += STRIPES) leaders = this.improve(leaders, units, units);
    return leaders;
  }

  private improve(leaders: Leaders, quantity: number, target: number): Leaders {
    const { item, premiumArrivals, lockerCapacity } = this.problem;
    const allowed = (units: number) => units >= 0 && units <= this.largest;
    // Leftover stock has no upper limit under a fixed policy, so none can promise to fit a locker.
    const fixed =
      allowed(quantity) && lockerCapacity === undefined
        ? bestFixedAt(item, this.values, quantity, this.share, leaders.fixed?.profitRate ?? -Infinity)
        : undefined;
    const topUp = allowed(target)
      ? bestTopUpAt(item, premiumArrivals, target, this.share, leaders.topUp?.profitRate ?? -Infinity)
      : undefined;
    return betterLeaders(leaders, { fixed: fixed ?? null, topUp: topUp ?? null });
  }
}
