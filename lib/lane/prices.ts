/** The gain of each unit under steady rates, for the optimiser to price, and a bound over a range of intervals. */

import { FITS } from "../locker/load.ts";
import { total } from "../numeric/total.ts";
import { type Prices, type Steps, Units } from "../optimise/prices.ts";
import { type Lane, UnitWalk } from "./model.ts";

/** The units worth considering at one interval. `relief`: include those that lose money but free truck space, by turning regular demand away. */
function unitsAt(lane: Lane, interval: number, relief: boolean): Units {
  const { items } = lane;
  const steps: Steps = { gains: [], loads: [], sizes: [], offsets: new Int32Array(items.length + 1) };
  items.forEach((item, index) => {
    const [worth, bulk, most] = [lane.worth[index]!, lane.bulk[index]!, lane.most[index]!];
    for (let unit = 0, walk = new UnitWalk(item, interval); unit < most; unit++) {
      const gain = walk.next(worth);
      if (walk.more === 0 || (gain <= 0 && !(relief && bulk < 0))) break;
      steps.gains.push(gain);
      steps.loads.push(bulk * walk.more);
      steps.sizes.push(item.size);
    }
    steps.offsets[index + 1] = steps.gains.length;
  });
  return new Units(steps, lane.lockerRoom * FITS, lane.truckRoom * FITS - lane.regularLoadRate * interval);
}

/** The units and the best prices at one interval. At `safe` the truck is not overloaded, if any prices achieve that. */
export function priceInterval(lane: Lane, interval: number) {
  const small = lane.items.length <= 200;
  let units = unitsAt(lane, interval, small);
  let best = units.clear(0);
  if (best.load <= units.truckRoom) return { units, best, safe: best };
  if (!small && lane.bulk.some((bulk) => bulk < 0)) units = unitsAt(lane, interval, true);

  const tryPrice = (truck: number) => {
    const prices = units.clear(truck);
    if (prices.bound < best.bound) best = prices;
    return prices;
  };
  let low = 0;
  let safe = tryPrice(total(units.gains, Math.abs) / total(units.loads, Math.abs) || 1);
  for (let step = 0; step < 8 && safe.load > units.truckRoom; step++)
    [low, safe] = [safe.truck, tryPrice(8 * safe.truck)];
  for (let step = 0; step < (small ? 40 : 20) && safe.load <= units.truckRoom; step++) {
    const middle = tryPrice((low + safe.truck) / 2);
    if (middle.load > units.truckRoom) low = middle.truck;
    else safe = middle;
  }
  return { units, best, safe };
}

/**
 * An upper bound on the profit rate over all intervals from `a` to `b`.
 *
 * At fixed prices, a plan's priced profit per cycle has a second derivative in T of at least −W. So does the maximum
 * over plans, which therefore lies below its chord plus W (T − a)(b − T) / 2.
 */
export function boundBetween(lane: Lane, prices: Prices, a: number, b: number): number {
  const { items } = lane;
  const fixed = prices.locker * lane.lockerRoom + prices.truck * lane.truckRoom - lane.settings.shipmentCost;
  const ends = [a, b].map((T) => fixed - prices.truck * lane.regularLoadRate * T);
  let W = 0;
  items.forEach(({ premiumDemand: λP, holdingCost, size }, index) => {
    const worth = lane.worth[index]! - prices.truck * lane.bulk[index]!;
    const rent = prices.locker * size;
    const most = lane.most[index]!;
    // The first unit is the best, and is worth most at the longest interval.
    if (most === 0 || ((worth - holdingCost) * -Math.expm1(-λP * b)) / λP <= rent) return;
    // u''(S) = −λP P(N = S − 1), and no Poisson probability exceeds 1 / √(2e · mean).
    W += worth * λP * Math.min(1, 1 / Math.sqrt(2 * Math.E * λP * a));
    for (let end = 0; end < 2; end++) {
      for (let unit = 0, walk = new UnitWalk(items[index]!, end === 0 ? a : b); unit < most; unit++) {
        const surplus = walk.next(worth) - rent;
        if (surplus <= 0) break;
        ends[end]! += surplus;
      }
    }
  });
  const slope = b > a ? (ends[1]! - ends[0]!) / (b - a) : 0;
  const rateAt = (T: number) => (ends[0]! + slope * (T - a) + (W * (T - a) * (b - T)) / 2) / T;
  const peak = Math.sqrt(a * b - (2 * (ends[0]! - slope * a)) / W);
  return lane.regularProfitRate + Math.max(rateAt(a), rateAt(b), peak > a && peak < b ? rateAt(peak) : -Infinity);
}
