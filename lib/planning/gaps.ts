/** What a plan says about stock-outs and closures: those that it was told of, and those that it suspects. */
import { HORIZON, YEAR } from "../demand/level.ts";
import { OUT_FOR } from "../demand/stock-outs.ts";
import { quote } from "../input/errors.ts";
import { clipped, closedIn, closuresIn, closureText, dayOf } from "../orders/closures.ts";
import { between } from "../orders/columns.ts";
import { isoDate } from "../orders/dates.ts";
import { silencesIn, silenceWarnings } from "../orders/silences.ts";
import { indexByKey } from "../settings/rules.ts";
import type { StockOut } from "../settings/stock-outs.ts";
import { applying, counted, naming } from "../text/figures.ts";
import type { KnownGaps, PlanningCases } from "./cases.ts";

/** Older gaps, and those of slower items, hardly move a plan. */
const SUSPECTS = { days: 182, items: 50 };

export type Suspect = StockOut & { name: string };

/** Silences that the stock-outs given do not explain. `until` is missing where the item has not sold since. */
export function suspectedStockOuts({ columns, wholeEnd }: PlanningCases, { stockOuts = [] }: KnownGaps): Suspect[] {
  const recent = between(columns, wholeEnd - SUSPECTS.days, Infinity);
  const lastDay = Math.floor(recent.time.at(-1)!);
  const find = indexByKey(stockOuts.length > 0 ? columns.skus : []);
  return silencesIn(recent, SUSPECTS.items, Infinity)
    .filter(
      ({ sku, from, to }) =>
        !stockOuts.some(
          (out) => columns.skus[find(out.sku)] === sku && dayOf(out.from) <= to && !(dayOf(out.until ?? "") <= from),
        ),
    )
    .map(({ sku, name, from, to }) => ({
      sku,
      name,
      from: isoDate(from),
      ...(to < lastDay && { until: isoDate(to + 1) }),
    }));
}

export function stockOutWarnings(
  cases: PlanningCases,
  { stockOuts = [] }: KnownGaps,
  suspects: Suspect[],
  firstDay: number,
): string[] {
  const { skus, skuOf, regions } = cases.columns;
  const [findSku, findRegion] = [indexByKey(stockOuts.length > 0 ? skus : []), indexByKey(regions)];
  const dropped = cases.droppedAt(firstDay);
  const stillOut = cases.missedSales
    .outOn(firstDay)
    .flatMap(({ item, end }) => (end === Infinity && !dropped.has(item) ? item : []));
  const skuText = (item: number) => quote(skus[skuOf[item]!]);
  const silences = suspects.map(({ from, until, ...item }) => ({
    ...item,
    from: dayOf(from),
    to: until ? dayOf(until) - 1 : undefined,
  }));
  const unknown = stockOuts.flatMap(({ sku }) => (findSku(sku) < 0 ? quote(sku) : []));
  const strangers = stockOuts.flatMap(({ region }) => (region && findRegion(region) < 0 ? quote(region) : []));
  // A whole warehouse's counts name many items that have not sold.
  const isWarehouse = stockOuts.length > 100 && unknown.length < stockOuts.length;
  const discontinued = (some: string) =>
    `Out of stock for ${counted(OUT_FOR.dropped, "day")} or more, so treated as discontinued: ${some}. For one that is coming back, give the day in its until.`;
  return applying([
    ...silenceWarnings(silences, "this plan stocks too few of them. List such gaps with --stock-outs."),
    !isWarehouse &&
      naming(unknown, (some) => `The stock-outs name ${some}, which no order has. Check the spelling.`, 10),
    regions.join() !== "" &&
      naming(strangers, (some) => `No order is from ${some}, so the stock-outs there are not used.`, 10),
    naming(stillOut.map(skuText), (some) => `Still out of stock, and planned as if back: ${some}.`, 10),
    naming([...dropped].map(skuText), discontinued, 10),
  ]);
}

/** Closures of a year ago that fall in the weeks ahead, unless the shop is said to be shut then. */
export function closureWarnings({ closures }: PlanningCases, { closed }: KnownGaps, firstDay: number): string[] {
  const known = closuresIn(closed);
  return closures.flatMap((closure) => {
    const next = new Date(`${isoDate(closure.first)}T00:00Z`);
    next.setUTCFullYear(next.getUTCFullYear() + 1);
    const again = { first: dayOf(next.toISOString().slice(0, 10)), days: closure.days };
    const isAhead = clipped([again], firstDay, firstDay + HORIZON).length > 0 && closure.days < YEAR / 4;
    if (!isAhead || closedIn({ start: again.first - 3, end: again.first + again.days + 3, closures: known }) > 0)
      return [];
    return `A year ago the shop had no orders from ${isoDate(closure.first)} to ${isoDate(closure.first + closure.days - 1)}, and this forecast assumes that it is open then. If it will be shut, pass --closed ${closureText(again)}.`;
  });
}
