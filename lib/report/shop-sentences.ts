/** A plan's business case and baskets, in words and tables. */
import { calendarText } from "../locker/calendar.ts";
import type { PlannedRegion, PlanResult } from "../planning/planned.ts";
import { brief, counted, rough, roughPercent, withCurrency } from "../text/figures.ts";
import { type Description, figureIf, type TextTable, tableOf } from "./description.ts";

/** The schedule that a verdict is counted against. */
export function baselineSentence({ lane, noLocker }: PlannedRegion): string {
  const trucks = `trucks ${calendarText(noLocker.calendar)}`;
  if (lane.existingDepartures) return `This is counted against the ${trucks}, which run anyway.`;
  if (lane.regularBy === "parcel")
    return "This is counted against no trucks at all, since regular orders go by parcel.";
  return `This is counted against ${trucks}, the cheapest way to send regular orders with no locker.`;
}

export function whyEmpty({ lane, baskets, lockerUsed }: PlannedRegion, currency?: string): string {
  const money = (amount: number) => withCurrency(brief(amount), currency);
  if (lane.lockerCapacity < 1 && lockerUsed === 0) return "It has no room for a unit.";
  if (!baskets) return "No item would earn more in it than it costs to hold and send.";
  if (baskets.whyEmpty === "courier")
    return `The courier costs more than most orders earn: at ${money(lane.deliveryCost ?? 0)} against a fee of ${money(lane.orderFee ?? 0)}, ${baskets.payingShare > 0 ? `only ${roughPercent(baskets.payingShare)} of orders` : "no order"} would cover it. A higher fee or a cheaper courier could change that.`;
  if (baskets.whyEmpty === "large baskets")
    return `Baskets are too large: an order has about ${rough(baskets.linesAnOrder)} different items, and a locker of this size would seldom hold them all.`;
  return `Sales are too thin: about ${rough(baskets.askedOrders)} orders a day would ask for same-day, and no item is in enough of them to cover its holding. More orders, or a higher fee, could change that.`;
}

/** What a plan for single units would do at a checkout. */
export function wholeOrdersHint({ backtest }: PlannedRegion): string {
  const share = backtest.planners[0]?.wholeOrderShare ?? null;
  const served =
    share === null ? "may serve few orders whole" : `would have served ${roughPercent(share)} of same-day orders whole`;
  return `This plan values single units, and ${served}. If your checkout offers same-day only for a whole basket, pass --whole-orders.`;
}

/** The steps from the fees to the net, with costs below 0. */
export function monthSteps({ businessCase, stock }: PlannedRegion): [label: string, amount: number][] {
  if (!businessCase || stock.length === 0) return [];
  const { month } = businessCase;
  const steps: [string, number][] = [
    ["Same-day fees", month.fees],
    ["Margin on new sales", month.newMargin],
    ["Couriers", -month.couriers],
    ["Holding stock", -month.holding],
    ["Extra trucks", -month.trucks],
    ["Rent and staff", -month.rent],
  ];
  // Each is rounded as it is shown, and the net is their sum, so that the column adds up.
  const by = steps.some(([, amount]) => Math.abs(amount) >= 100) ? 1 : 100;
  const shown = steps.map(([label, amount]): [string, number] => [label, Math.round(by * amount) / by + 0]);
  return [...shown, ["Net", Math.round(by * shown.reduce((sum, [, amount]) => sum + amount, 0)) / by + 0]];
}

export function monthTable(plan: PlanResult, region: PlannedRegion, mark: string): TextTable {
  return tableOf("The business case", monthSteps(region), {
    Part: ([label]) => label,
    [`A month${mark}`]: ([, amount]) => withCurrency(brief(amount), plan.currency),
  });
}

export function caseFigures(
  { currency }: PlanResult,
  { businessCase, baskets }: PlannedRegion,
): Description["figures"] {
  if (!businessCase) return [];
  const { sameDayOrders, cashInStock, breakEvenShare, setupCost, paybackMonths } = businessCase;
  const money = (amount: number) => withCurrency(rough(amount), currency);
  const asked = baskets ? ` (of ${rough(Math.max(sameDayOrders, baskets.askedOrders))} that would ask)` : "";
  const payback = paybackMonths === null ? "Never" : counted(Number(paybackMonths.toPrecision(2)), "month");
  return [
    ["Same-day orders", `${rough(sameDayOrders)} a day${asked}`],
    ...figureIf(cashInStock !== null, "Cash tied up in stock", `${money(cashInStock ?? 0)} (at cost)`),
    [
      "Breaks even at",
      breakEvenShare === null
        ? "No share (even if every order asked for same-day)"
        : `${roughPercent(breakEvenShare)} of orders (asking for same-day, with this stock)`,
    ],
    ...figureIf(setupCost > 0, "Pays back in", `${payback} (a set-up cost of ${money(setupCost)})`),
  ];
}
