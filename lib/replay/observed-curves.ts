/** What each item would have sold and held at any target, had trucks left by the calendar alone. */
import { arrangedBy } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import { type Curves, filledIn, instantCurve, knotsAmong, simulatedCurve } from "../optimise/curves.ts";
import type { Lines } from "./draws.ts";
import { loadingOf, type TruckSchedule } from "./locker-replay.ts";

/** `draws` are each draw's same-day lines. `rateOf` gives an item's same-day lines a day. */
export function observedCurves(lines: Lines, draws: Int32Array[], pack: ArrayLike<number>, schedule: TruckSchedule) {
  const departures = schedule.loadings.filter(({ isPlanned }) => isPlanned);
  const truckOf = loadingOf(lines.time, departures, schedule.grace);
  const count = total(draws, ({ length }) => length);
  // Each line of each draw, keyed by its item and then the draw.
  const [all, keys] = [new Int32Array(count), new Int32Array(count)];
  for (let draw = 0, at = 0; draw < draws.length; draw++) {
    all.set(draws[draw]!, at);
    for (const end = at + draws[draw]!.length; at < end; at++) keys[at] = lines.item[all[at]!]! * draws.length + draw;
  }
  const { starts, positions } = arrangedBy(keys, pack.length * draws.length);
  const rateOf = (item: number) =>
    (starts[(item + 1) * draws.length]! - starts[item * draws.length]!) /
      draws.length /
      (schedule.end - schedule.start) || 0;

  const column = () => new Float64Array(count);
  const [path, isFilled] = [{ time: column(), units: column(), due: column() }, new Uint8Array(pack.length)];
  /** Few items are ever asked about, so an item's part of the path is filled in only then. */
  const runsOf = (item: number) => {
    const runs = starts.subarray(item * draws.length, (item + 1) * draws.length + 1);
    for (let at = runs[0]!; !isFilled[item] && at < runs[draws.length]!; at++) {
      const line = all[positions[at]!]!;
      path.time[at] = lines.time[line]!;
      path.units[at] = lines.quantity[line]!;
      path.due[at] = departures[truckOf[line]!]!.time;
    }
    isFilled[item] = 1;
    return runs;
  };
  const curves: Curves = (item, targets) => {
    if (rateOf(item) === 0) return { sold: targets.map(() => 0), held: targets };
    if (schedule.transitTime === 0 && pack[item] === 1) return instantCurve(path, schedule, runsOf(item), targets);
    const knots = knotsAmong(targets, 1.4);
    return filledIn(knots, simulatedCurve(path, schedule, runsOf(item), knots, pack[item]!), targets);
  };
  return { curves, rateOf };
}
