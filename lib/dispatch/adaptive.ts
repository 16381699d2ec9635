/**
 * The exact value of an `adaptive` policy. The stock just after each truck is a Markov chain.
 *
 * Orders and same-day demand together come at the rate Λ = λ1 + λP, and which of the two comes is independent of when.
 * So a cycle is a walk on a lattice of (orders, demands), and the promise enters only through A(k), the chance that k
 * events come within τ of the first order: the walk takes its k-th step with that chance, and waits A(k + 1) / Λ there.
 */
import { InputError } from "../input/errors.ts";
import type { Item } from "../item.ts";
import { LIMITS } from "../limits.ts";
import { rewardsUntil, stationary } from "../numeric/chain.ts";
import { poissonAtLeast } from "../numeric/poisson.ts";
import { total } from "../numeric/total.ts";
import { type AdaptivePolicy, highestLimit } from "../policy.ts";

const NEGLIGIBLE = 1e-15;

/** What is expected from some moment to the next truck. `next` holds the chances of each stock after that truck. */
interface Rest {
  time: number;
  emptyTime: number;
  stockTime: number;
  next: Float64Array;
}

/** The events that a cycle may have after its first order, and about how many states an evaluation visits. */
export function adaptiveWork(item: Item, { stockTarget, regularLimits }: AdaptivePolicy) {
  const { regularDemandWithPremium: λ1, premiumDemand: λP, promisedTime: τ } = item;
  const orders = Math.max(1, ...regularLimits);
  const beyond = (mean: number) => mean + 9 * Math.sqrt(mean) + 40;
  const events = Math.ceil(
    Math.min(
      beyond((λ1 + λP) * τ),
      (beyond(orders) * (λ1 + λP)) / λ1,
      regularLimits[0]! <= 1 ? orders + stockTarget : Infinity,
    ),
  );
  return {
    events,
    states: (stockTarget + 1) * events * Math.min(orders, 4 + 6 * Math.sqrt((events * λ1 * λP) / (λ1 + λP) ** 2)),
  };
}

export const isAffordable = (item: Item, policy: AdaptivePolicy) => {
  const { events, states } = adaptiveWork(item, policy);
  return events <= 1e6 && states <= LIMITS.adaptiveStates;
};

export class AdaptiveChain {
  readonly profitRate: number;
  readonly expectedInterval: number;
  readonly averageStock: number;
  readonly emptyShare: number;
  private readonly item: Item;
  private readonly policy: AdaptivePolicy;
  private readonly cycles: Rest[] = [];
  private readonly shares: Float64Array;

  /** `regularLimits` may go on above the target, to value stocks that the policy itself would not reach. */
  constructor(item: Item, policy: AdaptivePolicy) {
    if (!isAffordable(item, policy))
      throw new InputError(
        "This adaptive policy has too many states to evaluate exactly. Use simulate, or count in cases rather than pieces.",
        "policy",
      );
    [this.item, this.policy] = [item, policy];
    const { regularDemandWithPremium: λ1, premiumDemand: λP, promisedTime: τ } = item;
    const reaches = Float64Array.from({ length: adaptiveWork(item, policy).events + 2 }, (_, k) =>
      poissonAtLeast((λ1 + λP) * τ, k),
    );
    policy.regularLimits.forEach(
      (_, stock) => void this.cycles.push(this.beforeFirstOrder(stock, this.afterFirstOrder(stock, reaches))),
    );
    // With no same-day demand the locker stays as it starts, which is full.
    const own = this.cycles
      .slice(0, policy.stockTarget + 1)
      .map(({ next }) => next.subarray(0, policy.stockTarget + 1));
    this.shares = λP > 0 ? stationary(own) : Float64Array.from(own, (_, stock) => Number(stock === policy.stockTarget));
    const mean = (of: (cycle: Rest) => number) => total(this.shares, (share, stock) => share * of(this.cycles[stock]!));
    this.expectedInterval = mean(({ time }) => time);
    this.averageStock = mean(({ stockTime }) => stockTime) / this.expectedInterval;
    this.emptyShare = mean(({ emptyTime }) => emptyTime) / this.expectedInterval;
    this.profitRate = item.regularMargin * λ1 + mean((cycle) => this.earned(cycle)) / this.expectedInterval;
  }

  /** What a cycle that starts at each stock is worth, against the commonest one. */
  relativeValues(): Float64Array {
    const gain = this.profitRate - this.item.regularMargin * this.item.regularDemandWithPremium;
    const rewards = Float64Array.from(this.cycles, (cycle) => this.earned(cycle) - gain * cycle.time);
    return rewardsUntil(
      this.cycles.map(({ next }) => next),
      rewards,
      this.shares.indexOf(Math.max(...this.shares)),
    );
  }

  private earned({ time, emptyTime, stockTime }: Rest): number {
    const { premiumMargin, premiumDemand, holdingCost, shipmentCost } = this.item;
    return premiumMargin * premiumDemand * (time - emptyTime) - holdingCost * stockTime - shipmentCost;
  }

  private refilled(orders: number, stock: number): number {
    return Math.max(stock, Math.min(this.policy.stockTarget, stock + this.item.truckCapacity - orders));
  }

  /** `mass[n]` is the chance that after k events the truck has not left and n orders wait, were there no promise. */
  private afterFirstOrder(start: number, reaches: Float64Array): Rest {
    const { regularDemandWithPremium: λ1, premiumDemand: λP } = this.item;
    const limits = this.policy.regularLimits;
    const [Λ, p] = [λ1 + λP, λ1 / (λ1 + λP)];
    const next = new Float64Array(limits.length);
    const mass = new Float64Array(highestLimit(this.policy) + 2);
    let [time, emptyTime, stockTime] = [0, 0, 0];
    mass[1] = 1;
    for (let k = 0, low = 1, high = 1; low <= high && k + 1 < reaches.length && reaches[k]! > NEGLIGIBLE; k++) {
      const arrives = reaches[k]!;
      const goesOn = reaches[k + 1]!;
      for (let n = high; n >= low; n--) {
        const stock = Math.max(0, start - (k + 1 - n));
        const here = mass[n]!;
        const stays = n < limits[stock]! ? here : 0;
        next[this.refilled(n, stock)]! += here * arrives - stays * goesOn;
        time += stays * goesOn;
        stockTime += stays * goesOn * stock;
        if (stock === 0) emptyTime += stays * goesOn;
        mass[n + 1]! += stays * p;
        mass[n] = stays * (1 - p);
      }
      for (high++; high >= low && mass[high]! < NEGLIGIBLE; high--) mass[high] = 0;
      while (low <= high && mass[low]! < NEGLIGIBLE) low++;
    }
    return { time: time / Λ, emptyTime: emptyTime / Λ, stockTime: stockTime / Λ, next };
  }

  /** The next event is the first order, or a sale after which the truck leaves or the same wait goes on with a unit less. */
  private beforeFirstOrder(stock: number, ordered: Rest): Rest {
    const { regularDemandWithPremium: λ1, premiumDemand } = this.item;
    const λP = stock > 0 ? premiumDemand : 0;
    const [wait, p] = [1 / (λ1 + λP), λ1 / (λ1 + λP)];
    const sold = this.policy.regularLimits[stock - 1] === 0 ? undefined : this.cycles[stock - 1];
    const mixed = (field: "time" | "emptyTime" | "stockTime") => p * ordered[field] + (1 - p) * (sold?.[field] ?? 0);
    const next = ordered.next.map((chance, after) => p * chance + (1 - p) * (sold?.next[after] ?? 0));
    if (!sold && stock > 0) next[this.refilled(0, stock - 1)]! += 1 - p;
    return {
      time: wait + mixed("time"),
      emptyTime: (stock === 0 ? wait : 0) + mixed("emptyTime"),
      stockTime: stock * wait + mixed("stockTime"),
      next: next.map((chance) => (chance < NEGLIGIBLE ** 2 ? 0 : chance)),
    };
  }
}
