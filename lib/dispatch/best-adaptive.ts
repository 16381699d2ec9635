/** The best `adaptive` policy, by policy iteration from the best `top-up` one. Every step is kept only if its exact value is higher. */
import type { Item } from "../item.ts";
import { LIMITS } from "../limits.ts";
import type { AdaptivePolicy, TopUpPolicy } from "../policy.ts";
import { AdaptiveChain, adaptiveWork, isAffordable } from "./adaptive.ts";
import type { Scored } from "./best-top-up.ts";

const MOST_ROUNDS = 30;
/** States that the whole search may visit: about half a minute's. */
const BUDGET = 3 * LIMITS.adaptiveStates;

/** Seconds on one core for the slowest items measured, rounded up. */
export const adaptiveSeconds = (capacity: number) =>
  capacity > LIMITS.adaptiveCapacity ? 0 : 0.01 + 40 * (capacity / LIMITS.adaptiveCapacity) ** 2.4;

/**
 * For each stock, the fewest waiting orders at which leaving is worth more than waiting. Waiting is valued as if there
 * were no promise, or, if `shortSighted`, as if the truck had to leave after the next event once its refill falls short.
 */
function limitsFor(
  item: Item,
  values: Float64Array,
  gain: number,
  target: number,
  top: number,
  shortSighted: boolean,
): number[] {
  const {
    regularDemandWithPremium: λ1,
    premiumDemand,
    premiumMargin,
    holdingCost,
    shipmentCost,
    truckCapacity: C,
  } = item;
  const leaving = (orders: number, stock: number) => values[Math.min(target, stock + C - orders)]! - shipmentCost;
  let below = new Float64Array(C + 1);
  return Array.from({ length: top + 1 }, (_, stock) => {
    const λP = stock > 0 ? premiumDemand : 0;
    const rate = premiumMargin * λP - holdingCost * stock - gain;
    const worth = new Float64Array(C + 1);
    let limit = C;
    worth[C] = leaving(C, stock);
    for (let orders = C - 1; orders >= 0; orders--) {
      const isNear = shortSighted && orders > 0 && (stock === 0 || stock + C - orders <= target);
      const [afterOrder, afterSale] = isNear
        ? [leaving(orders + 1, stock), leaving(orders, Math.max(0, stock - 1))]
        : [worth[orders + 1]!, below[orders]!];
      const waiting = (rate + λ1 * afterOrder + λP * afterSale) / (λ1 + λP);
      if (stock <= target && leaving(orders, stock) > waiting) limit = orders;
      worth[orders] = Math.max(leaving(orders, stock), waiting);
    }
    below = worth;
    return limit;
  });
}

/** Undefined where even the first policy has too many states. */
export function bestAdaptive(
  item: Item,
  start: TopUpPolicy,
  lockerCapacity = Infinity,
): Scored<AdaptivePolicy> | undefined {
  const { truckCapacity: C, regularMargin, regularDemandWithPremium: λ1 } = item;
  const most = Math.min(lockerCapacity, LIMITS.adaptiveStock, 4 * C + 20);
  // Stocks somewhat above the target are valued too, so that the target can rise.
  const topFor = (target: number) => Math.min(most, Math.ceil(1.4 * target) + 8);
  const tried = new Set<string>();
  let spent = 0;
  const valued = (stockTarget: number, regularLimits: number[]) => {
    const policy = { kind: "adaptive" as const, stockTarget, regularLimits };
    const key = regularLimits.slice(0, stockTarget + 1).join();
    if (tried.has(key) || spent > BUDGET || !isAffordable(item, policy)) return undefined;
    tried.add(key);
    spent += adaptiveWork(item, policy).states;
    return { policy, chain: new AdaptiveChain(item, policy) };
  };

  const first = Array.from({ length: topFor(start.stockTarget) + 1 }, (_, stock) =>
    stock === 0 && start.shipWhenEmpty ? 0 : start.regularLimit,
  );
  let best = valued(start.stockTarget, first);
  for (let round = 0; best && round < MOST_ROUNDS; round++) {
    const { policy, chain } = best;
    const values = chain.relativeValues();
    const peak = values.reduce((at, value, stock) => (value > values[at]! ? stock : at), 0);
    const targets = [
      peak,
      Math.round((peak + policy.stockTarget) / 2),
      policy.stockTarget,
      policy.stockTarget + 1,
      policy.stockTarget - 1,
    ];
    const steps = targets
      .filter((target) => target >= 0 && target < values.length)
      .flatMap((target) => [false, true].map((shortSighted) => ({ target, shortSighted })));
    for (const { target, shortSighted } of steps) {
      const next = valued(
        target,
        limitsFor(item, values, chain.profitRate - regularMargin * λ1, target, topFor(target), shortSighted),
      );
      if (!next || !(next.chain.profitRate > chain.profitRate + 1e-9 * Math.abs(chain.profitRate))) continue;
      best = next;
      break;
    }
    if (best.chain === chain) break;
  }
  return (
    best && {
      policy: { ...best.policy, regularLimits: best.policy.regularLimits.slice(0, best.policy.stockTarget + 1) },
      profitRate: best.chain.profitRate,
    }
  );
}
