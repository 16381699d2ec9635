/** One simulated stream of an `adaptive` policy. Its truck depends on the order of events, so each is drawn. */
import type { Item } from "../item.ts";
import type { AdaptivePolicy } from "../policy.ts";
import { exponential } from "./continuous.ts";
import { Random } from "./random.ts";

export class AdaptiveStream {
  /** Totals of the last call to `advance`. */
  time = 0;
  stockTime = 0;
  demand = 0;
  lost = 0;
  /** Stock in the locker just before the last truck, and just after it. */
  leftover = 0;
  private stock = 0;
  private readonly item: Item;
  private readonly policy: AdaptivePolicy;
  private readonly seed: number;
  private readonly random = new Random(0);

  constructor(item: Item, policy: AdaptivePolicy, seed: number) {
    [this.item, this.policy, this.seed] = [item, policy, seed];
  }

  /** Starts a replication with a full locker. */
  restart(replication: number): void {
    this.random.reseed(this.seed, replication);
    this.stock = this.policy.stockTarget;
  }

  nextStock(): number {
    return this.stock;
  }

  advance(cycles: number): void {
    const { random } = this;
    const { regularDemandWithPremium: λ1, premiumDemand: λP, promisedTime, truckCapacity } = this.item;
    const { regularLimits, stockTarget } = this.policy;
    let { stock } = this;
    let [time, stockTime, demand, lost] = [0, 0, 0, 0];
    for (let cycle = 0; cycle < cycles; cycle++) {
      let orders = 0;
      for (let left = Infinity; ; ) {
        const wait = Math.min(left, exponential(random) / (λ1 + λP));
        time += wait;
        stockTime += stock * wait;
        left -= wait;
        if (left <= 0) break;
        if (random.uniform() * (λ1 + λP) < λ1) {
          if (orders++ === 0) left = promisedTime;
        } else {
          demand++;
          if (stock === 0) {
            lost++;
            continue;
          }
          stock--;
        }
        if (orders >= regularLimits[stock]!) break;
      }
      this.leftover = stock;
      stock = Math.min(stockTarget, stock + truckCapacity - orders);
    }
    [this.stock, this.time, this.stockTime, this.demand, this.lost] = [stock, time, stockTime, demand, lost];
  }
}
