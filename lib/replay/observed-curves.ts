/** What each item would have sold and held at any target, had trucks left by the calendar alone. */
import { groupStarts } from "../numeric/order.ts";
import { type Curves, filledIn, instantCurve, knotsAmong, simulatedCurve } from "../optimise/curves.ts";
import type { Lines } from "./draws.ts";
import { loadingOf, type Schedule } from "./locker-replay.ts";

/** `draws` are each draw's same-day lines. `rateOf` gives an item's same-day lines a day. */
export function observedCurves(lines: Lines, draws: Int32Array[], pack: ArrayLike<number>, schedule: Schedule) {
  const departures = schedule.loadings.filter(({ isPlanned }) => isPlanned);
  const truckOf = loadingOf(lines.time, departures, schedule.grace);
  const all = new Int32Array(draws.reduce((count, { length }) => count + length, 0));
  let filled = 0;
  for (const [draw, some] of draws.entries())
    for (const line of some) all[filled++] = lines.item[line]! * draws.length + draw;
  const starts = groupStarts(all, pack.length * draws.length);
  const [next, column] = [starts.slice(), () => new Float64Array(all.length)];
  const path = { time: column(), units: column(), due: column() };
  filled = 0;
  for (const some of draws) {
    for (const line of some) {
      const at = next[all[filled++]!]!++;
      path.time[at] = lines.time[line]!;
      path.units[at] = lines.quantity[line]!;
      path.due[at] = departures[truckOf[line]!]!.time;
    }
  }
  const runsOf = (item: number) => starts.subarray(item * draws.length, (item + 1) * draws.length + 1);
  const rateOf = (item: number) =>
    (starts[(item + 1) * draws.length]! - starts[item * draws.length]!) /
      draws.length /
      (schedule.end - schedule.start) || 0;
  const curves: Curves = (item, targets) => {
    if (rateOf(item) === 0) return { sold: targets.map(() => 0), held: targets };
    if (schedule.transitTime === 0 && pack[item] === 1) return instantCurve(path, schedule, runsOf(item), targets);
    const knots = knotsAmong(targets, 1.4);
    return filledIn(knots, simulatedCurve(path, schedule, runsOf(item), knots, pack[item]!), targets);
  };
  return { curves, rateOf };
}
