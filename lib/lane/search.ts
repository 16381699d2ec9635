/** Branch and bound on the interval. The range is cut into slices, which shards search apart from a common start. */
import { lastTrue, peakOf } from "../numeric/search.ts";
import { pack } from "../optimise/packing.ts";
import { indexOrderPlan } from "./index-order.ts";
import type { Lane, Plan } from "./model.ts";
import { boundBetween, priceInterval } from "./prices.ts";

export const SLICES = 8;

export class LaneSearch {
  readonly indexOrder: Plan;
  private readonly lane: Lane;
  private readonly shortest: number;
  private readonly longest: number;
  /** The gain per unit of time with every item always in stock for free. */
  private readonly ceiling: number;
  private readonly seed: Plan;
  /** On a small lane one unit matters, so every set of targets that comes up is given its own best interval. */
  private readonly polished: Map<string, Plan> | undefined;

  constructor(lane: Lane) {
    const { shipmentCost: K, promisedTime } = lane.settings;
    const stockable = (values: Float64Array) => Array.from(values).filter((_, index) => lane.most[index]! > 0);
    const leastLoadRate = stockable(lane.bulk).reduce((sum, bulk) => sum + Math.min(0, bulk), lane.regularLoadRate);
    const plain = lane.withoutLocker();
    this.lane = lane;
    this.polished = lane.items.length <= 50 ? new Map() : undefined;
    this.ceiling = stockable(lane.worth).reduce((sum, worth) => sum + Math.max(0, worth), 0);
    // Any shorter, and trucks cost more than the locker could ever earn.
    this.shortest = Math.min(plain.interval, K / (this.ceiling + K / plain.interval));
    this.longest = Math.max(plain.interval, Math.min(promisedTime, lane.truckRoom / Math.max(0, leastLoadRate)));
    this.indexOrder = indexOrderPlan(lane, this.shortest);

    let seed = this.indexOrder;
    const tryAt = (interval: number) => {
      const { plan } = this.solveAt(Math.min(interval, this.longest));
      if (plan && plan.profitRate > seed.profitRate) seed = plan;
      return plan?.profitRate ?? -Infinity;
    };
    tryAt(this.longest);
    peakOf((x) => tryAt(Math.exp(x)), Math.log(this.shortest), Math.log(this.longest), 6);
    this.seed = this.polish(seed);
  }

  /** The best plan known after searching one slice, and a bound on every plan whose interval lies in it. */
  slice(index: number): { plan: Plan; bound: number } {
    const { lane, shortest, longest } = this;
    const edge = (at: number) => Math.min(longest, shortest * (longest / shortest) ** (at / SLICES));
    const [from, to] = [edge(index), index === SLICES - 1 ? longest : edge(index + 1)];
    const open = [{ a: from, b: to, bound: lane.profitRate(this.ceiling * to, to) }];
    const highest = () => Math.max(...open.map((node) => node.bound));
    const count = lane.items.length;
    const tolerance = count > 1000 ? 2e-4 : count > 50 ? 1e-5 : 1e-7;
    let best = this.seed;
    for (let budget = Math.max(24, Math.min(120, 3000 / count)); budget > 0; budget--) {
      if (highest() <= best.profitRate + tolerance * Math.abs(best.profitRate)) break;
      const { a, b, bound } = open.pop()!;
      const middle = Math.sqrt(a * b);
      const { plan, prices } = this.solveAt(middle);
      if (plan && plan.profitRate > best.profitRate) best = plan;
      for (const half of [
        { a, b: middle },
        { a: middle, b },
      ]) {
        open.push({ ...half, bound: Math.min(bound, boundBetween(lane, prices, half.a, half.b)) });
      }
      // Whole units leave a gap that no split can close, so on a small lane every other turn goes to the widest range.
      const urgency = (node: (typeof open)[number]) =>
        this.polished && budget % 2 === 0 && node.bound > best.profitRate ? node.b / node.a : 0;
      open.sort((x, y) => urgency(x) - urgency(y) || x.bound - y.bound);
    }
    return { plan: best === this.seed ? best : this.polish(best), bound: highest() };
  }

  private solveAt(interval: number) {
    const { units, best, safe } = priceInterval(this.lane, interval);
    const packed = pack(units, best, safe);
    const plan = packed && { interval, stock: packed.stock, profitRate: this.lane.profitRate(packed.gain, interval) };
    return { plan: plan && this.polished ? this.polish(plan) : plan, prices: best };
  }

  /** The same targets at their best interval. It depends on the targets alone, so that it can be remembered. */
  private polish(plan: Plan): Plan {
    const { lane, longest } = this;
    const { stock } = plan;
    const key = this.polished ? stock.join() : "";
    let best = this.polished?.get(key);
    if (!best) {
      const fits = (interval: number) => lane.valueOf(stock, interval).load <= lane.truckRoom;
      const limit = fits(longest) ? longest : lastTrue(0, longest, fits);
      const at = (interval: number) => ({ interval, stock, profitRate: lane.valueOf(stock, interval).profitRate });
      const start = Math.log(Math.min(this.shortest, limit));
      const peak = at(Math.min(limit, Math.exp(peakOf((x) => at(Math.exp(x)).profitRate, start, Math.log(limit), 40))));
      best = at(limit).profitRate >= peak.profitRate ? at(limit) : peak;
      this.polished?.set(key, best);
    }
    return best.profitRate >= plan.profitRate - 1e-12 * Math.abs(plan.profitRate) ? best : plan;
  }
}
