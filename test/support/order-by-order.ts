/** A simulator that draws every single order, with a generator of its own. It is the cross-check for the fast one. */

export function lehmer(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

function stream(item, policy, premiumArrivals, cycles, uniform) {
  const wait = (rate) => -Math.log(uniform()) / rate;
  const λ = policy.kind === "regular-only" ? item.regularDemand : item.regularDemandWithPremium;
  const λP = policy.kind === "regular-only" ? 0 : item.premiumDemand;
  const flow = premiumArrivals === "steady" ? λP : 0;
  const totals = { time: 0, stockTime: 0, sold: 0, demand: 0, orders: 0 };
  let stock = 0;
  for (let cycle = 0; cycle < cycles; cycle++) {
    stock = policy.stockTarget ?? stock + (policy.premiumQuantity ?? 0);
    let [now, waiting, departure] = [0, 0, policy.maxInterval ?? Infinity];
    if (flow > 0 && policy.shipWhenEmpty) departure = Math.min(departure, stock / flow);
    let [regular, premium] = [wait(λ), flow > 0 ? Infinity : wait(λP)];
    while (now < departure) {
      const next = Math.min(regular, premium, departure);
      const sold = Math.min(stock, flow * (next - now));
      totals.stockTime += flow > 0 ? ((stock - sold / 2) * sold) / flow : stock * (next - now);
      totals.demand += flow * (next - now);
      totals.sold += sold;
      [stock, now] = [stock - sold, next];
      if (now === regular) {
        totals.orders++;
        departure = ++waiting === policy.regularLimit ? now : Math.min(departure, now + item.promisedTime);
        regular += wait(λ);
      } else if (now === premium) {
        totals.demand++;
        if (stock > 0) [stock, totals.sold] = [stock - 1, totals.sold + 1];
        if (stock === 0 && policy.shipWhenEmpty) departure = now;
        premium += wait(λP);
      }
    }
    totals.time += now;
  }
  const { time, stockTime, sold, demand, orders } = totals;
  const profit =
    item.regularMargin * orders + item.premiumMargin * sold - item.holdingCost * stockTime - item.shipmentCost * cycles;
  return {
    profitRate: profit / time,
    averageStock: stockTime / time,
    lostPremiumShare: demand ? 1 - sold / demand : 0,
  };
}

/** Each figure's mean and 95% half-width. */
export function orderByOrder(item, policy, premiumArrivals, { streams = 30, cycles = 2000 } = {}) {
  const uniform = lehmer(20150901);
  const runs = Array.from({ length: streams }, () => stream(item, policy, premiumArrivals, cycles, uniform));
  const estimate = (figure) => {
    const mean = runs.reduce((total, run) => total + run[figure], 0) / streams;
    const variance = runs.reduce((total, run) => total + (run[figure] - mean) ** 2, 0) / (streams - 1);
    return [figure, { mean, halfWidth: 2.05 * Math.sqrt(variance / streams) }];
  };
  return Object.fromEntries(Object.keys(runs[0]).map(estimate));
}
