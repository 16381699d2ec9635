/** Best sellers that stop dead while the shop sells on. A file of orders cannot say whether they sold out or were dropped. */
import { quote } from "../input/errors.ts";
import { fallingOrder } from "../numeric/order.ts";
import { someOf } from "../text/figures.ts";
import type { Columns } from "./columns.ts";
import { isoDate } from "./dates.ts";
import { daysIn } from "./period.ts";

const BEST_SELLERS = 20;
/** In calendar days. A shorter gap costs a plan little. */
const SHORTEST = 10;
/** The trading days before a gap that show how often the item sells. */
const LOOK_BACK = 28;
/** Two sales on two days would otherwise pass for an item that sells daily. */
const LEAST_SALES = 6;
/** Twenty items have some thousand gaps in a year, so chance raises a false alarm in about one year in ten. */
const CHANCE = 1e-4;

export interface Silence {
  sku: string;
  name: string;
  /** The first and last trading days without a sale. */
  from: number;
  to: number;
}

/**
 * The chance of `gap` days without a sale, after sales on `sold` of `days`. With a flat prior on the daily chance,
 * that is Π (days − sold + 1 + i) / (days + 2 + i), for i below `gap`.
 */
function chanceOfGap(sold: number, days: number, gap: number): number {
  let chance = 1;
  for (let i = 0; i < gap; i++) chance *= (days - sold + 1 + i) / (days + 2 + i);
  return chance;
}

/** The `each` longest of each of the `count` best sellers, best first. Days on which the shop sold nothing do not count. */
export function silencesIn(
  { time, item, quantity, skuOf, skus, names }: Columns,
  count = BEST_SELLERS,
  each = 1,
): Silence[] {
  const [days, lines] = [daysIn(time), new Float64Array(skus.length)];
  for (let line = 0; line < item.length; line++) lines[skuOf[item[line]!]!]!++;
  const best = [...fallingOrder(lines).subarray(0, count)];
  const sellsOn: (Uint8Array | undefined)[] = Array.from(skus, () => undefined);
  for (const sku of best) sellsOn[sku] = new Uint8Array(days.length);
  for (let line = 0, day = 0; line < item.length; line++) {
    if (time[line]! >= days[day]! + 1) day++;
    const sells = sellsOn[skuOf[item[line]!]!];
    if (sells && quantity[line]! > 0) sells[day] = 1;
  }
  return best.flatMap((sku) => {
    const sold = [...days.keys()].filter((day) => sellsOn[sku]![day] === 1);
    const gaps = sold.flatMap((last, at) => {
      const [first, end] = [last + 1, sold[at + 1] ?? days.length];
      if (end === first || days[end - 1]! - days[first]! + 1 < SHORTEST) return [];
      const start = Math.max(sold[0]!, first - LOOK_BACK);
      const before = sold.filter((day) => day >= start && day < first).length;
      if (before < LEAST_SALES || chanceOfGap(before, first - start, end - first) > CHANCE) return [];
      return { sku: skus[sku]!, name: names[sku]!, from: days[first]!, to: days[end - 1]! };
    });
    return gaps.sort((a, b) => b.to - b.from - (a.to - a.from)).slice(0, each);
  });
}

/** `advice` says what follows if they were out of stock. A silence that lasts has no `to`. */
export function silenceWarnings(
  silences: (Omit<Silence, "to"> & { to: number | undefined })[],
  advice: string,
): string[] {
  const parts = silences.map(({ sku, name, from, to }) => {
    const days = to === undefined ? `since ${isoDate(from)}` : `${isoDate(from)} to ${isoDate(to)}`;
    return `${quote(sku)} (${name && name !== sku ? `${name.slice(0, 40)}, ` : ""}${days})`;
  });
  if (parts.length === 0) return [];
  return [
    `Best sellers sold nothing for a time while the shop sold on: ${someOf(parts, 10)}. If they were out of stock, ${advice}`,
  ];
}
