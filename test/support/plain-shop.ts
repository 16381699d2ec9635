/** A shop of known demand, and a plain simulation of its locker, which share no code with the planner. */

/** Mulberry32. */
export function randomOf(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), 1 | state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}

export const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const FLAT = [1, 1, 1, 1, 1, 1, 1];

/** Poisson lines in time order. Day 0 is Monday 6 January 2025. Items are { sku, rate, price, sizes }. */
export function linesOf(items, days, { week = FLAT, seed = 1 } = {}) {
  const random = randomOf(seed);
  const peak = Math.max(...week);
  const lines = [];
  for (const { sku, rate, price, sizes = [1] } of items) {
    const wait = () => -Math.log(1 - random()) / (rate * peak);
    for (let time = wait(); time < days; time += wait())
      if (random() * peak < week[Math.floor(time) % 7])
        lines.push({ time, sku, price, quantity: sizes[Math.floor(random() * sizes.length)] });
  }
  return lines.sort((a, b) => a.time - b.time);
}

export const stampOf = (time) => new Date(Date.UTC(2025, 0, 6) + time * 86_400_000).toISOString().slice(0, 19);

export function csvOf(lines) {
  const rows = lines.map((line, at) => [
    stampOf(line.time),
    line.order ?? at,
    line.sku,
    line.quantity,
    line.price ?? "",
    line.region ?? "",
    line.mode ?? "",
  ]);
  return Buffer.from(`date,order,sku,quantity,price,region,ship mode\n${rows.join("\n")}\n`);
}

export const leavesOn =
  ({ interval, departures }) =>
  (day) =>
    interval ? day % interval === 0 : departures.includes(DAYS[day % 7]);

/** One item's sales and mean stock a day, event by event. */
export function simulateShelf(lines, days, { target, pack = 1, leaves, transit = 0, clock = 0 }) {
  let [stock, sold, held, now, next] = [target, 0, 0, 0, 0];
  const coming = [];
  const advance = (time) => {
    held += stock * (time - now);
    now = time;
  };
  const runTo = (time) => {
    for (;;) {
      const [sale, arrival] = [lines[next]?.time ?? Infinity, coming[0]?.time ?? Infinity];
      if (Math.min(sale, arrival) > time) return advance(time);
      advance(Math.min(sale, arrival));
      if (arrival <= sale) stock += coming.shift().units;
      else {
        const taken = Math.min(stock, lines[next++].quantity);
        stock -= taken;
        sold += taken;
      }
    }
  };
  for (let day = 0; day < days; day++) {
    if (!leaves(day)) continue;
    runTo(day + clock);
    const lacking = target - stock - coming.reduce((sum, { units }) => sum + units, 0);
    coming.push({ time: day + clock + transit, units: lacking - (lacking % pack) });
  }
  runTo(days);
  return { sold: sold / days, held: held / days };
}

/** The most that the items' targets can gain in `room`, by dynamic programming. `gains[item][target]` is null where a target is barred. */
export function bestByTable(gains, sizes, room) {
  let best = new Array(room + 1).fill(0);
  gains.forEach((row, item) => {
    best = best.map((_, space) =>
      Math.max(
        ...row.map((gain, target) =>
          gain === null || target * sizes[item] > space ? -Infinity : gain + best[space - target * sizes[item]],
        ),
      ),
    );
  });
  return best[room];
}
