/** An average day of the coming weeks, with no locker: the recent lines, scaled to the forecast. */
import { dot, plainSum, total } from "../numeric/total.ts";
import { isWithin, openIn } from "../orders/closures.ts";
import { countOrders } from "../replay/draws.ts";
import type { Assortment } from "../settings/assortment.ts";
import type { RegionHistory, Window } from "./cases.ts";

/** With fewer pairs of open days a week apart, lines are taken to come independently. */
const FEWEST_CHANGES = 14;

/** The units by item, the load by day, and the sum of the squares of the lines' loads. */
function sumsIn({ start, end, lines }: Window, size: Float64Array, keptOf: (line: number) => number) {
  const { time, item, quantity } = lines;
  const sums = { units: new Float64Array(size.length), loads: new Float64Array(end - start), squares: 0 };
  for (let line = 0; line < time.length; line++) {
    const kept = quantity[line]! * keptOf(line);
    const load = kept * size[item[line]!]!;
    sums.units[item[line]!]! += kept;
    sums.loads[Math.floor(time[line]!) - start]! += load;
    sums.squares += load * load;
  }
  return sums;
}

/** Its orders and units, their margins and load, and the variance of that. `keptOf` is the share of a line that is sold with no locker. */
export function averageDay({ past, forecast }: RegionHistory, items: Assortment, keptOf: (line: number) => number) {
  const { units, loads, squares } = sumsIn(past, items.size, keptOf);
  const { start, closures, lines } = past;
  const isOpen = (day: number) => !isWithin(closures, start + day);
  // variance = E (load − the load a week before)² / 2, which leaves out the week's pattern and slow trends.
  const changes = [...loads.keys()]
    .filter((day) => day >= 7 && isOpen(day) && isOpen(day - 7))
    .map((day) => (loads[day]! - loads[day - 7]!) ** 2 / 2);
  const aDay = (sum: number) => (lines.time.length > 0 ? (sum * forecast.linesADay) / lines.time.length : 0);
  return {
    orders: aDay(countOrders(lines)),
    units: aDay(plainSum(units)),
    margins: aDay(dot(units, items.margin)),
    load: aDay(plainSum(loads)),
    variance: aDay(
      changes.length >= FEWEST_CHANGES ? (total(changes, Number) / changes.length) * openIn(past) : squares,
    ),
  };
}
