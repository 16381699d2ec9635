/**
 * The whole decision process over (orders waiting, the oldest one's wait, stock), on a grid of waits, by value
 * iteration. With `policy` it follows that. Without, it may leave at any wait and refill by any amount up to `most`.
 */
export function rateOnGrid(item, most, policy, steps = 160) {
  const {
    regularDemandWithPremium: λ1,
    premiumDemand: λP,
    premiumMargin,
    holdingCost,
    shipmentCost,
    truckCapacity: C,
  } = item;
  const dt = item.promisedTime / steps;
  const stocks = Array.from({ length: most + 1 }, (_, stock) => stock);
  let [gain, values] = [0, stocks.map(() => 0)];
  for (let round = 0; round < 5000; round++) {
    const refilled = (n, x) =>
      policy ? values[Math.min(most, x + C - n)] : Math.max(...values.slice(x, x + C - n + 1));
    const leave = Array.from({ length: C + 1 }, (_, n) => stocks.map((x) => refilled(n, x) - shipmentCost));
    const choose = (n, x, wait) =>
      policy ? (n >= policy.regularLimits[x] ? leave[n][x] : wait) : Math.max(leave[n][x], wait);
    const flow = (x) => (x > 0 ? premiumMargin * λP : 0) - holdingCost * x - gain;
    let later = leave;
    for (let step = 0; step < steps; step++) {
      const old = later;
      later = old.map((row, n) =>
        n === 0 || n === C
          ? row
          : row.map((value, x) =>
              choose(
                n,
                x,
                value + dt * (flow(x) + λ1 * (old[n + 1][x] - value) + λP * (row[Math.max(0, x - 1)] - value)),
              ),
            ),
      );
    }
    const next = [];
    for (const x of stocks) {
      const sales = x > 0 ? λP : 0;
      next[x] = (flow(x) + λ1 * later[1][x] + (x > 0 ? sales * choose(0, x - 1, next[x - 1]) : 0)) / (λ1 + sales);
    }
    const changes = next.map((value, x) => value - values[x]);
    values = next.map((value) => value - next[most]);
    gain += changes[most] / (1 / λ1 + Math.min(item.promisedTime, C / λ1)) / 2;
    if (Math.max(...changes.map(Math.abs)) < 1e-6) return item.regularMargin * λ1 + gain;
  }
  throw new Error("Value iteration did not settle.");
}
