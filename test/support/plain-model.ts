/** The models written out in the plainest way, sharing no code with lib. They are what the solvers are checked against. */

export function cycleProfit(item, { premiumOnly: TP, both: TJ, regularOnly: T0 }) {
  const revenue =
    item.premiumMargin * item.premiumDemand * (TP + TJ) +
    item.regularMargin * (item.regularDemandWithPremium * TJ + item.regularDemand * T0);
  const holding = (item.holdingCost / 2) * item.premiumDemand * (TP + TJ) ** 2;
  return (revenue - item.shipmentCost - holding) / (TP + TJ + T0);
}

export function cycleLoad(item, { premiumOnly: TP, both: TJ, regularOnly: T0 }) {
  return item.premiumDemand * TP + (item.premiumDemand + item.regularDemandWithPremium) * TJ + item.regularDemand * T0;
}

/** P(N = 0) to P(N = count − 1), by the textbook recurrence. Good for means below 700. */
export function masses(mean, count) {
  const list = [Math.exp(-mean)];
  for (let n = 1; n < count; n++) list.push((list[n - 1] * mean) / n);
  return list.slice(0, count);
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const range = (count, first = 0) => Array.from({ length: count }, (_, at) => first + at);

export function simpson(f, from, to, steps = 2000) {
  const width = (to - from) / steps;
  const weight = (at) => (at === 0 || at === steps ? 1 : at % 2 ? 4 : 2);
  return (width / 3) * sum(range(steps + 1).map((at) => weight(at) * f(from + at * width)));
}

export function meanInterval(rate, promisedTime, limit) {
  const below = masses(rate * promisedTime, limit - 1);
  return (1 + sum(below.map((mass, n) => n * mass)) + (limit - 1) * (1 - sum(below))) / rate;
}

/** The chance that no regular trigger has sent the truck by time t. */
export function stillWaiting(rate, promisedTime, limit, t) {
  return Math.exp(-rate * Math.max(0, t - promisedTime)) * sum(masses(rate * Math.min(t, promisedTime), limit));
}

/** The renewal-reward ratio of a top-up policy, by Simpson's rule. */
export function topUpProfit(item, policy, premiumArrivals) {
  const { regularDemandWithPremium: λ1, premiumDemand: λP, promisedTime: τ } = item;
  const S = policy.stockTarget;
  const steady = premiumArrivals === "steady";
  const end = Math.min(policy.maxInterval ?? Infinity, τ + 30 / λ1);
  const over = (f, last) => {
    const weighted = (t) => stillWaiting(λ1, τ, policy.regularLimit, t) * f(t);
    return simpson(weighted, 0, Math.min(τ, last)) + (last > τ ? simpson(weighted, τ, last) : 0);
  };
  const last = Math.min(end, steady ? S / λP : (4 * S + 40) / λP);
  const stocked = over((t) => (steady ? 1 : sum(masses(λP * t, S))), last);
  const stockTime = over((t) => (steady ? S - λP * t : sum(masses(λP * t, S).map((p, n) => p * (S - n)))), last);
  const interval = policy.shipWhenEmpty ? stocked : over(() => 1, end);
  const perTruck = item.premiumMargin * λP * stocked - item.holdingCost * stockTime - item.shipmentCost;
  return item.regularMargin * λ1 + perTruck / interval;
}

/** A fixed policy under Poisson demand: the stationary law of the leftover, by iterating its Markov chain. */
export function fixedProfit(item, { regularLimit, premiumQuantity: Q }, states = 120) {
  const { regularDemandWithPremium: λ1, premiumDemand: λP, promisedTime: τ } = item;
  const size = states + Q;
  // timeAt[n]: the mean time in a cycle with exactly n premium orders so far. P(demand > n) is λP times that.
  const timeAt = range(size).map(() => 0);
  for (const [from, to] of [
    [0, τ],
    [τ, τ + 30 / λ1],
  ]) {
    for (let at = 0, steps = 2000; at <= steps; at++) {
      const t = from + ((to - from) * at) / steps;
      const weight = ((at === 0 || at === steps ? 1 : at % 2 ? 4 : 2) * (to - from)) / steps / 3;
      const waiting = weight * stillWaiting(λ1, τ, regularLimit, t);
      masses(λP * t, size).forEach((mass, n) => {
        timeAt[n] += waiting * mass;
      });
    }
  }
  const atLeast = (n) => (n === 0 ? 1 : λP * timeAt[n - 1]);
  let law = range(states).map((left) => Number(left === 0));
  for (let round = 0; round < 400; round++) {
    const next = law.map(() => 0);
    law.forEach((chance, left) => {
      next[0] += chance * atLeast(left + Q);
      for (let n = 0; n < left + Q; n++)
        next[Math.min(states - 1, left + Q - n)] += chance * (atLeast(n) - atLeast(n + 1));
    });
    law = next;
  }
  const perCycle = (of) =>
    sum(law.map((chance, left) => chance * sum(range(left + Q).map((n) => timeAt[n] * of(left + Q - n)))));
  const perTruck =
    item.premiumMargin * λP * perCycle(() => 1) - item.holdingCost * perCycle((stock) => stock) - item.shipmentCost;
  return item.regularMargin * λ1 + perTruck / meanInterval(λ1, τ, regularLimit);
}

/** One lane item's gain and load in a cycle of length T. */
export function laneItemValue(item, S, T) {
  const { premiumDemand: λP, regularDemand: λ0, regularDemandWithPremium: λ1, size = 1 } = item;
  let [atLeast, stocked, stockTime] = [1, 0, 0];
  for (const mass of masses(λP * T, S)) {
    atLeast -= mass;
    stocked += atLeast / λP;
    stockTime += stocked;
  }
  const gain = (item.premiumMargin * λP + item.regularMargin * (λ1 - λ0)) * stocked - item.holdingCost * stockTime;
  return { gain, load: size * (λ0 * T + (λP + λ1 - λ0) * stocked), space: size * S };
}

export function laneValue(lane, items, targets, T) {
  const values = items.map((item, at) => laneItemValue(item, targets[at], T));
  const total = (field) => sum(values.map((value) => value[field]));
  const regular = sum(items.map((item) => item.regularMargin * item.regularDemand));
  const room = (lane.maxFill ?? 0.9) * lane.truckCapacity;
  return {
    profitRate: regular + (total("gain") - lane.shipmentCost) / T,
    feasible:
      T <= lane.promisedTime && total("space") <= lane.lockerCapacity + 1e-9 && total("load") <= room * (1 + 1e-9),
  };
}
