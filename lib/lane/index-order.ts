/** The yardstick for a lane plan: the locker filled in the order of the thesis's index. */
import { thesisIndex } from "../cycle/gain.ts";
import { FITS } from "../locker/load.ts";
import { shareOf } from "../numeric/compare.ts";
import { peakOf } from "../numeric/search.ts";
import { type Lane, type Plan, UnitWalk } from "./model.ts";

/**
 * The index has no value for an item that cannot pay for a truck alone, and most cannot. Those follow the others, in
 * the order of the same index with the truck's cost left out.
 */
function indexOrder(lane: Lane): number[] {
  const keys = lane.items.map((item, position) => ({
    position,
    index: thesisIndex({ ...lane.settings, ...item }) ?? -Number.MAX_VALUE,
    freeIndex: shareOf(lane.worth[position]!, item.regularMargin * item.regularDemand) ?? -Number.MAX_VALUE,
  }));
  const worthStocking = keys.filter(({ position }) => lane.worth[position]! > 0 && lane.most[position]! > 0);
  return worthStocking.sort((a, b) => b.index - a.index || b.freeIndex - a.freeIndex).map(({ position }) => position);
}

/** Each item in turn takes every unit that pays and fits. The interval is the best for that rule. */
export function indexOrderPlan(lane: Lane, shortest: number): Plan {
  const order = indexOrder(lane);
  let best = lane.withoutLocker();
  const longest = best.interval;
  const fill = (logInterval: number): number => {
    const interval = Math.min(longest, Math.exp(logInterval));
    const stock = new Int32Array(lane.items.length);
    let [gain, space, load] = [0, 0, lane.regularLoadRate * interval];
    for (const index of order) {
      const [item, bulk] = [lane.items[index]!, lane.bulk[index]!];
      if (space + item.size > lane.lockerRoom * FITS) continue;
      for (const walk = new UnitWalk(item, interval); space + item.size <= lane.lockerRoom * FITS; stock[index]!++) {
        const unitGain = walk.next(lane.worth[index]!);
        if (unitGain <= 0 || load + bulk * walk.more > lane.truckRoom) break;
        gain += unitGain;
        space += item.size;
        load += bulk * walk.more;
      }
    }
    const profitRate = lane.profitRate(gain, interval);
    if (profitRate > best.profitRate) best = { interval, stock, profitRate };
    return profitRate;
  };
  const step = Math.log(longest / Math.min(shortest, longest)) / 16;
  const grid = Array.from({ length: 17 }, (_, i) => Math.log(longest) - i * step);
  const profits = grid.map(fill);
  const top = grid[profits.indexOf(Math.max(...profits))]!;
  peakOf(fill, top - step, top + step, 12);
  return best;
}
