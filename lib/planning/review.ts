/** Did the current plan work? Its forecast beside what happened, and where the difference came from. */

import { lineMarginOf } from "../demand/economics.ts";
import { total } from "../numeric/total.ts";
import { datesOf } from "../orders/dates.ts";
import { drawn, linesByDraw } from "../replay/draws.ts";
import { indexBySku, itemRulesFor } from "../settings/rules.ts";
import type { Range80 } from "./calibration.ts";
import type { RegionHistory } from "./cases.ts";
import { shareOfPlan } from "./current.ts";
import { type CurrentRun, eachOrder } from "./current-run.ts";
import type { Evidence } from "./same-day-share.ts";

/** Money and orders are per day. */
export interface Review {
  from: string;
  to: string;
  /** Whether the ship modes say which orders went same-day. If not, the outcome is the plan's on the real orders, at its own share. */
  asShipped: boolean;
  forecast: Range80;
  outcome: number;
  /** They add up to the outcome less the forecast. */
  causes: Record<"orders" | "sameDayShare" | "prices" | "emptyShelves", number>;
  /** The plan's, and that among the orders which it could serve. */
  sameDayShare: { planned: number; seen: number | null };
  /** Same-day orders that a full locker would have served, and that found a shelf empty. */
  lostOrders: number;
}

/** Where no ship mode says, same-day orders are drawn until about this many lines have been. */
const DRAWN_LINES = 100_000;

/**
 * One thing changes at each step, from the forecast with shelves that never empty: the real orders at the planned prices
 * and share; their own prices; the orders that asked for same-day; and those that were served.
 */
export function reviewOf(run: CurrentRun, { missed }: RegionHistory, evidence: Evidence | undefined): Review | null {
  const { plan, region, stock, lines, assumed } = run;
  const planned = shareOfPlan(plan, region);
  const shipped = evidence?.among === "servable" ? evidence : undefined;
  const start = Math.max(run.start, shipped?.since ?? 0);
  const days = run.end - start;
  if (!region.forecast || planned === undefined || stock.length === 0 || days < 1) return null;

  const rules = itemRulesFor(region.region, plan.items).filter((rule) => rule.regularMargin !== undefined);
  const findRule = indexBySku(rules);
  const isRuled = stock.map(({ sku }) => findRule(sku) >= 0);
  const plannedMargin = (line: number) => stock[lines.item[line]!]?.regularMargin ?? 0;
  const ownMargin = (line: number) =>
    (isRuled[lines.item[line]!]
      ? undefined
      : lineMarginOf(assumed, lines.price![line]!, lines.profit?.[line] ?? Number.NaN)) ?? plannedMargin(line);
  const [unitFee, newDemand] = [assumed.unitFee, assumed.get("newDemand")];
  const orderWorth = plan.wholeOrders ? (region.lane?.orderFee ?? 0) - (region.lane?.deliveryCost ?? 0) : 0;
  /** A day's sales and orders, if each line gets these units. */
  const selling = (unitsOf: (line: number) => number, marginOf = ownMargin) => {
    let [sales, orders] = [0, 0];
    eachOrder(lines, (first, end) => {
      let isServed = false;
      for (let line = first; line < end && lines.time[first]! >= start; line++) {
        if (!(unitsOf(line) > 0)) continue;
        isServed = true;
        sales += unitsOf(line) * (unitFee + newDemand * marginOf(line));
      }
      if (isServed) [sales, orders] = [sales + orderWorth, orders + 1];
    });
    return { sales: sales / days, orders: orders / days };
  };

  const [full, fullAsPlanned] = [run.whenFull(), run.whenFull((line) => run.plannedPrice(line))];
  const atPlannedPrices = planned * selling((line) => fullAsPlanned[line]!, plannedMargin).sales;
  const atOwnPrices = planned * selling((line) => full[line]!).sales;
  const seen = shipped ? shipped.sameDayOrders / shipped.orders : null;
  const isSameDay = (line: number) => run.modes[line] === 1;
  const draws = shipped ? [undefined] : linesByDraw(lines, drawn(lines, planned, start, DRAWN_LINES));
  const runs = draws.map((draw) => {
    const { units, holding } = run.asItWent(draw);
    // The ship mode is believed where the replay finds a shelf empty, since the real locker may have had more.
    const had = (line: number) => (shipped && isSameDay(line) ? units[line] || full[line]! : units[line]!);
    const served = shipped ? selling((line) => Number(isSameDay(line)) * had(line)).sales : undefined;
    return { served, holding: holding / (run.end - run.start), short: selling((line) => full[line]! - had(line)) };
  });
  const mean = (of: (one: (typeof runs)[number]) => number) => total(runs, of) / runs.length;
  const [lost, holding] = [(seen ?? planned) * mean(({ short }) => short.sales), mean((one) => one.holding)];
  const asked = shipped ? runs[0]!.served! + lost : atOwnPrices;

  // Orders that the warehouse's stock-outs removed count as empty shelves too.
  const stockedIn = ({ time, item }: typeof missed, placeOf: (item: number) => number) =>
    total(item, (one, line) => Number(time[line]! >= start && placeOf(one) < stock.length));
  const unordered = (atPlannedPrices * stockedIn(missed, (item) => run.places[item]!)) / stockedIn(lines, Number) || 0;
  const { lockerGain: forecast, emptyShelves: expectedLoss = (planned * lost) / (seen ?? planned) || 0 } =
    region.forecast;
  return {
    ...datesOf(start, run.end),
    asShipped: shipped !== undefined,
    forecast,
    outcome: asked - lost - holding,
    causes: {
      orders: atPlannedPrices + unordered - holding - expectedLoss - forecast.mean,
      sameDayShare: asked - atOwnPrices,
      prices: atOwnPrices - atPlannedPrices,
      emptyShelves: expectedLoss - lost - unordered,
    },
    sameDayShare: { planned, seen },
    lostOrders: (seen ?? planned) * mean(({ short }) => short.orders),
  };
}
