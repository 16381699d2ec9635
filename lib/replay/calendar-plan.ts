/** The replay of a plan from `plan`, with its calendar, transit, packs, tariff and rent. */
import { Assumed } from "../demand/assumptions.ts";
import { lineMarginOf, marginOf } from "../demand/economics.ts";
import { isPrice, priceOr } from "../demand/totals.ts";
import { InputError } from "../input/errors.ts";
import { type Calendar, INSTANT, longestGap, type Timetable } from "../locker/calendar.ts";
import { gathered } from "../numeric/arrays.ts";
import { total } from "../numeric/total.ts";
import type { Columns } from "../orders/columns.ts";
import { type History, showsPremium } from "../orders/history.ts";
import { medianPrice } from "../settings/assortment.ts";
import { type ItemRule, indexBySku, rentOf, type Site } from "../settings/rules.ts";
import { asShipped, drawn, type Lines, linesByDraw, ordersAmong, wholeOrdersIn } from "./draws.ts";
import { LockerReplay, type Terms, type TruckSchedule } from "./locker-replay.ts";
import { type CheckedPlan, givenTo, rulesIn, timetableIn } from "./plan-file.ts";
import type { RegionReplayer } from "./regions.ts";
import { Tally } from "./tally.ts";

/** The loading times from `start` on, up to the calendar's truck that takes the orders before `end`. */
export function scheduleOf(
  timetable: Timetable,
  { transitTime, promisedTime }: Pick<Site, "transitTime" | "promisedTime">,
  start: number,
  end: number,
): TruckSchedule {
  const loadings = timetable.loadings(start, timetable.after(end - 3 * INSTANT));
  return { start, end, transitTime, promisedTime, loadings, grace: -INSTANT };
}

/**
 * A history with a same-day mode holds the new demand, which leaves if the locker cannot serve it. One without holds
 * regular demand alone, so a line stays whatever happens, and each unit sold same-day brings its share of new demand.
 */
export function sameDayTerms(lines: Lines, measured: boolean, assumed: Assumed) {
  const [newDemand, fee] = [assumed.get("newDemand"), assumed.unitFee];
  return {
    feeOf: () => fee,
    keptOf: (line: number) => (measured && lines.premium[line] === 1 ? 1 - newDemand : 1),
    unseen: measured ? 0 : newDemand,
  };
}

export function linesAt(columns: Columns, at: Int32Array, itemOf: (sku: number) => number): Lines {
  const item = new Int32Array(at.length);
  for (let line = 0; line < at.length; line++) item[line] = itemOf(columns.skuOf[columns.item[at[line]!]!]!);
  return {
    time: gathered(columns.time, at),
    item,
    quantity: gathered(columns.quantity, at),
    order: ordersAmong(columns.order, at),
    premium: gathered(columns.premium, at),
  };
}

/** Throws if most lines have no order id. Gives the number that have none. */
export function checkOrderIds({ order }: Columns): number {
  const lacking = total(order, (id) => Number(id === 0));
  if (lacking <= order.length / 2) return lacking;
  throw new InputError(
    `${lacking < order.length ? "Most of the lines have" : "The export has"} no order id, so it does not show which items were bought together. Name the column with --order-column, or plan for single units.`,
    "orderColumn",
  );
}

export function calendarReplayer(plan: CheckedPlan, history: History, columns: Columns, seed: number): RegionReplayer {
  const assumed = new Assumed(givenTo(plan), plan.wholeOrders);
  const measured = showsPremium(history) && !assumed.has("premiumShare");
  if (plan.wholeOrders) checkOrderIds(columns);
  const days = history.end - history.start;
  const prices = new Float64Array(columns.skus.length);
  columns.price.forEach((price, line) => {
    if (isPrice(price)) prices[columns.skuOf[columns.item[line]!]!] = price;
  });
  const usualPrice = medianPrice(prices);

  return (index, given) => {
    const { region, calendar, lane, stock, forecast, noLocker, minBasket, sameDayShare } = plan.regions[index]!;
    const [findStock, ruleOf] = [indexBySku(stock), rulesIn(plan, region)];
    // The stocked items, then the others as they come.
    const rows: (ItemRule & Partial<Pick<(typeof stock)[number], "price">>)[] = [...stock];
    const places: number[] = [];
    const rowFor = (sku: string) => (findStock(sku) >= 0 ? findStock(sku) : rows.push(ruleOf(sku)) - 1);
    const single = linesAt(columns, given, (sku) => (places[sku] ??= rowFor(columns.skus[sku]!)));
    const ruled = rows.map(({ sku }) => ruleOf(sku).regularMargin);
    const lineMargin = (line: number) => {
      const sku = columns.skuOf[columns.item[line]!]!;
      const margin = ruled[places[sku]!] ?? lineMarginOf(assumed, columns.price[line]!, columns.profit[line]!);
      return margin ?? rows[places[sku]!]!.regularMargin ?? marginOf(assumed, prices[sku] || usualPrice, undefined);
    };
    const { lines, from } = plan.wholeOrders ? wholeOrdersIn(single) : { lines: single };
    const sold = from ? gathered(given, from) : given;
    const priceOf = (at: number) => priceOr(columns.price[sold[at]!]!, rows[lines.item[at]!]!.price ?? usualPrice ?? 0);
    const terms: Terms = {
      size: rows.map((row) => row.size ?? 1),
      pack: rows.map((row) => row.packSize ?? 1),
      holding: rows.map((row) => row.holdingCost ?? 0),
      marginOf: (at) => lineMargin(sold[at]!),
      ...sameDayTerms(lines, measured, assumed),
      whole: plan.wholeOrders ? { ...lane, priceOf } : undefined,
    };
    const trialOn = (days: Calendar) => {
      const timetable = timetableIn(plan, plan.regions[index]!, days);
      const schedule = scheduleOf(timetable, lane, history.start, history.end);
      const draws = measured
        ? asShipped(lines.premium)
        : drawn(lines, sameDayShare?.mean ?? assumed.get("premiumShare"), seed, 0);
      return new LockerReplay(lines, linesByDraw(lines, draws), terms, schedule, lane);
    };
    const expected = Object.assign(new Tally(), {
      trucks: forecast.trucks,
      overflows: forecast.overflows,
      load: forecast.load,
      room: forecast.trucks * lane.truckCapacity,
      longestWait: lane.regularBy === "truck" ? longestGap(calendar).days + lane.transitTime : 0,
      regularUnits: forecast.regularUnits,
      premiumDemand: forecast.sameDayUnits,
      premiumServed: forecast.servedUnits,
      margins: noLocker.profit + forecast.netGain.mean,
    });
    expected.scale(days);
    const targets = stock.map((row) => row.stockTarget);
    const actual = trialOn(calendar).run(targets, minBasket ?? 0, { withWaits: true });
    actual.rent = rentOf(lane, lane.lockerCapacity) * days;
    return {
      forecast: expected,
      actual,
      noLocker: { forecast: noLocker.profit * days, actual: trialOn(noLocker.calendar).run([]).profit },
      marginOf: lineMargin,
      unknown: 0,
    };
  };
}
