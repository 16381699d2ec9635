/** A plan's business case and baskets, in words and tables. */
import { calendarText } from "../locker/calendar.ts";
import type { PlannedRegion, PlanResult } from "../planning/planned.ts";
import { DAYS_A_MONTH } from "../settings/rules.ts";
import { applying, brief, counted, listed, rough, roughPercent, withCurrency } from "../text/figures.ts";
import { type Description, type TextTable, tableOf } from "./description.ts";

/** The schedule that a verdict is counted against. */
export function baselineSentence({ lane, noLocker }: PlannedRegion): string {
  const trucks = `trucks ${calendarText(noLocker.calendar)}`;
  if (lane.existingDepartures) return `This is counted against the ${trucks}, which run anyway.`;
  if (lane.regularBy === "parcel")
    return "This is counted against no trucks at all, since regular orders go by parcel.";
  return `This is counted against ${trucks}, the cheapest way to send regular orders with no locker.`;
}

/** A day's. */
const THIN_UNITS = 5;

/** By the day, or by the month where there is less than one a day. */
function howOften(aDay: number, noun: string): string {
  if (aDay >= 1) return `about ${counted(Number(aDay.toPrecision(2)), noun)} a day`;
  const aMonth = Math.round(DAYS_A_MONTH * aDay);
  return aMonth < 1 ? `less than one ${noun} a month` : `about ${counted(aMonth, noun)} a month`;
}

export const thinSales = ({ businessCase }: PlannedRegion) =>
  businessCase && businessCase.sameDayOrders < 1
    ? `Sales are thin: the locker would serve ${howOften(businessCase.sameDayOrders, "order")}.`
    : undefined;

/** Of a locker that has stock and does not pay. */
export function whyLosing({ businessCase, lane }: PlannedRegion, money: (amount: number) => string) {
  if (!businessCase) return undefined;
  const { month, breakEvenShare } = businessCase;
  const costs = Object.entries({ "rent and staff": month.rent, "extra trucks": month.trucks, holding: month.holding })
    .filter(([, cost]) => cost >= 0.005)
    .sort((a, b) => b[1] - a[1]);
  const remedy =
    breakEvenShare === null
      ? "It would lose money even if every order asked for same-day, so it needs a higher fee or lower costs."
      : `It would break even if ${roughPercent(breakEvenShare)} of orders asked for same-day, or with ${money(-month.net)} a month less in costs.`;
  const trucks =
    costs[0]?.[0] === "extra trucks" && !lane.existingDepartures
      ? " If trucks run there anyway, pass --existing-departures."
      : "";
  const spent = listed(
    costs.map(([name, cost]) => `${money(cost)} for ${name}`),
    "and",
  );
  return `Same-day sales would earn ${money(month.fees + month.newMargin - month.couriers)} a month${spent && `, against ${spent}`}. ${remedy}${trucks}`;
}

export function whyEmpty({ lane, baskets, lockerUsed, forecast }: PlannedRegion, currency?: string): string {
  const money = (amount: number) => withCurrency(brief(amount), currency);
  if (lane.lockerCapacity < 1 && lockerUsed === 0) return "It has no room for a unit.";
  if (!baskets) {
    const thin = `Sales are too thin: ${howOften(forecast.sameDayUnits, "unit")} would be wanted same-day. `;
    return `${forecast.sameDayUnits < THIN_UNITS ? thin : ""}No item would earn more than it costs to hold and send. More orders, a higher fee or cheaper holding could change that.`;
  }
  if (baskets.whyEmpty === "courier")
    return `The courier costs more than most orders earn: at ${money(lane.deliveryCost ?? 0)} against a fee of ${money(lane.orderFee ?? 0)}, ${baskets.payingShare > 0 ? `only ${roughPercent(baskets.payingShare)} of orders` : "no order"} would cover it. A higher fee or a cheaper courier could change that.`;
  if (baskets.whyEmpty === "large baskets")
    return `Baskets are too large: an order has about ${rough(baskets.linesAnOrder)} different items, and a locker of this size would seldom hold them all. A larger locker or a higher fee could change that.`;
  return `Sales are too thin: ${howOften(baskets.askedOrders, "order")} would ask for same-day, and no item is in enough of them to cover its holding. More orders, or a higher fee, could change that.`;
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
  const by = sameDayOrders < 0.1 ? DAYS_A_MONTH : 1;
  const asked = baskets ? ` (of ${rough(by * Math.max(sameDayOrders, baskets.askedOrders))} that would ask)` : "";
  const payback = paybackMonths === null ? "Never" : counted(Number(paybackMonths.toPrecision(2)), "month");
  return applying([
    ["Same-day orders", `${rough(by * sameDayOrders)} a ${by > 1 ? "month" : "day"}${asked}`],
    cashInStock !== null && ["Cash tied up in stock", `${money(cashInStock)} (at cost)`],
    [
      "Breaks even at",
      breakEvenShare === null
        ? "No share (even if every order asked for same-day)"
        : `${roughPercent(breakEvenShare)} of orders (asking for same-day, with this stock)`,
    ],
    setupCost > 0 && ["Pays back in", `${payback} (a set-up cost of ${money(setupCost)})`],
  ]);
}
