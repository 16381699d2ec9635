/** A plan's decision in words. The terminal, the report and the page all say these. */

import { calendarText } from "../locker/calendar.ts";
import { total } from "../numeric/total.ts";
import type { Range80 } from "../planning/calibration.ts";
import type { PlannedRegion, PlannedStock, PlanResult } from "../planning/planned.ts";
import { DAYS_A_MONTH } from "../settings/rules.ts";
import {
  applying,
  brief,
  capitalised,
  counted,
  listed,
  rough,
  roughPercent,
  unitsOfItems,
  withCurrency,
} from "../text/figures.ts";
import { type AnyAssumption, assumptionsIn, assumptionValue, settingName } from "./assumption-words.ts";
import { baselineSentence, thinSales, wholeOrdersHint, whyEmpty, whyLosing } from "./shop-sentences.ts";

const SITE_ASSUMPTIONS: AnyAssumption["name"][] = ["shipmentCost", "promisedTime", "truckCapacity", "monthlyCost"];

export const unitsIn = ({ stock }: PlannedRegion) => total(stock, (row) => row.stockTarget);
export const standingOf = (worthwhile: boolean, netGain: Range80) =>
  worthwhile ? (netGain.low > 0 ? "pays" : "may pay") : "does not pay";

export class PlanWords {
  readonly plan: PlanResult;
  readonly defaults: AnyAssumption[];
  /** "*" after a figure that rests on a default: one of the locker's, or one that counts trucks and rent too. */
  readonly marks: { locker: string; net: string };

  constructor(plan: PlanResult) {
    this.plan = plan;
    this.defaults = assumptionsIn(plan).filter(({ source }) => source === "default");
    const mark = (defaults: AnyAssumption[]) => (defaults.length > 0 ? "*" : "");
    this.marks = {
      locker: mark(this.defaults.filter(({ name }) => !SITE_ASSUMPTIONS.includes(name))),
      net: mark(this.defaults),
    };
  }

  /** Nothing smaller than a cent is shown. */
  readonly money = (value: number) => withCurrency(rough(Math.round(100 * value) / 100 + 0), this.plan.currency);
  /** Results hold money by the day, and people are told it by the month. */
  readonly monthly = (aDay: number) => this.money(DAYS_A_MONTH * aDay);
  readonly likely = ({ low, high }: Pick<Range80, "low" | "high">) =>
    [...new Set([low, high].map(this.monthly))].join(" to ");

  private aMonth(aDay: number): string {
    return `${this.monthly(aDay)}${this.marks.net} a month${this.plan.currency ? "" : " in the shop's currency"}`;
  }

  private stocking(region: PlannedRegion): string {
    const { calendar, lane, firstDeparture = this.plan.firstDay, stock } = region;
    const at = lane.departureTime === "00:00" ? "" : ` at ${lane.departureTime}`;
    const from = (calendar.interval ?? 1) > 1 ? ` from ${firstDeparture}` : "";
    return `stock ${unitsOfItems(stock, (row) => row.stockTarget)}, with trucks ${calendarText(calendar)}${at}${from}`;
  }

  /** Where the locker does not pay, that comes first. */
  verdict(region: PlannedRegion): string {
    const { netGain } = region.forecast;
    const start = (text: string) => (region.region ? `${region.region}: ${text}` : capitalised(text));
    const no = start("the locker does not pay.");
    if (region.stock.length === 0) return `${no} ${whyEmpty(region, this.plan.currency)}`;
    if (!region.worthwhile)
      return `${no} Expect it to lose about ${this.aMonth(-netGain.mean)} (a result of ${this.likely(netGain)} is likely).`;
    return `${start(this.stocking(region))}. Expect the locker to add about ${this.aMonth(netGain.mean)}, after its costs (likely ${this.likely(netGain)}).`;
  }

  headline(): string {
    const { regions } = this.plan;
    if (regions.length === 1) return this.verdict(regions[0]!);
    const paying = regions.filter((region) => region.worthwhile);
    if (paying.length === 0) return `A locker does not pay in any of the ${regions.length} regions.`;
    const sum = (field: keyof Range80) => total(paying, ({ forecast }) => forecast.netGain[field]);
    const where =
      paying.length === regions.length
        ? `A locker pays in all ${regions.length} regions.`
        : `A locker does not pay in ${regions.length - paying.length} of the ${regions.length} regions, and pays in ${paying.length}.`;
    return `${where} Where it pays, expect about ${this.aMonth(sum("mean"))} in all, after its costs (likely ${this.likely({ low: sum("low"), high: sum("high") })}).`;
  }

  /** What else must be known to act on the verdict. `tested` is false while the backtest is still running. */
  lead(region: PlannedRegion, tested = true): string[] {
    const { forecast, worthwhile, minBasket, lane, noLocker, stock } = region;
    const { plan } = this;
    const isStocked = stock.length > 0;
    const hasOrders = plan.files.some(({ columns }) => columns.order);
    return applying([
      !isStocked &&
        (lane.regularBy === "parcel"
          ? "Stock nothing."
          : `Send regular orders alone, ${calendarText(noLocker.calendar)}.`),
      isStocked && !worthwhile && whyLosing(region, this.money),
      isStocked && thinSales(region),
      isStocked && !worthwhile && `If you run it anyway, ${this.stocking(region)}.`,
      isStocked && minBasket && `Offer same-day on orders of ${withCurrency(brief(minBasket), plan.currency)} or more.`,
      worthwhile && forecast.netGain.low <= 0 && "That is a close call: the locker could well lose money.",
      this.changes(region),
      baselineSentence(region),
      tested && isStocked && !plan.wholeOrders && hasOrders && wholeOrdersHint(region),
    ]);
  }

  private changes({ changes }: PlannedRegion): string | undefined {
    if (!changes) return undefined;
    if (changes.in.length + changes.out.length === 0)
      return "Keep the plan's stock as it is: no change pays for its move.";
    const moved = (rows: typeof changes.in) => unitsOfItems(rows, ({ from, to }) => Math.abs(to - from));
    const free = changes.out.length > 0 ? ", if moving stock is free (see --move-cost)" : "";
    const cost = changes.moveCost > 0 ? `, for ${this.money(changes.moveCost)} once` : free;
    return `Against the current plan, ${moved(changes.in)} come in and ${moved(changes.out)} go out. That ${changes.gain < 0 ? "loses" : "adds"} about ${this.monthly(Math.abs(changes.gain))} a month${cost}.`;
  }

  /** What another locker, truck or rule would do. */
  options({ forecast, bestCapacity, capacityCurve, rulesCost, lane }: PlannedRegion): string[] {
    const best = bestCapacity && capacityCurve.find((size) => size.lockerCapacity === bestCapacity);
    const size = !best
      ? "no size of locker pays"
      : bestCapacity === lane.lockerCapacity
        ? "the locker is the best size"
        : `the best size of locker is ${counted(bestCapacity, "unit")}, which would leave about ${this.monthly(best.netGain)} a month`;
    return applying([
      bestCapacity !== null && `At this rent ${size}.`,
      forecast.overflows > 0.05 * forecast.trucks &&
        `The load often does not fit a truck of ${counted(lane.truckCapacity, "unit")}: a departure takes ${rough(forecast.trucks / (forecast.trucks - forecast.overflows))} trucks on average.`,
      rulesCost !== null &&
        (rulesCost < 0.001 * Math.abs(forecast.lockerGain.mean)
          ? "The item rules cost next to nothing."
          : `The item rules cost about ${this.monthly(rulesCost)} a month, against the best plan without them.`),
    ]);
  }

  defaultsNote(): string[] {
    const parts = this.defaults.map((one) => `${settingName(one.name)} (${assumptionValue(one, this.plan.currency)})`);
    return parts.length > 0
      ? [`* Rests on defaults, not on your orders: ${listed(parts, "and")}. Give your own before you decide.`]
      : [];
  }
}

/** Why an item is stocked. */
export function whyStocked(row: PlannedStock): string {
  const { rule, recentLines, lineUnits, sameDayUnits, servedUnits, gain, gainAtStake = gain, boughtWith = [] } = row;
  if (sameDayUnits === 0)
    return rule === "minStock" ? "put in by its rule; no sales yet" : "kept from the current plan";
  const bound = rule && { minStock: "at its least stock; ", maxStock: "at its most stock; " }[rule];
  const held = bound || (gainAtStake < 0 ? "marginal; " : "");
  const partners = boughtWith
    .filter(({ share }) => share >= 0.1)
    .map(({ sku, name, share }) => `${name || sku} (${roughPercent(share)})`);
  if (partners.length > 0) return `${held}bought with ${listed(partners.slice(0, 2), "and")}`;
  const each = lineUnits >= 1.5 ? `, about ${brief(Math.round(lineUnits))} units each` : "";
  const sales =
    recentLines > 0 ? `in ${counted(recentLines, "order")} in 4 weeks${each}` : "sold earlier or in other regions";
  return `${held}${sales}; serves ${roughPercent(Math.min(1, servedUnits / sameDayUnits))} of its demand`;
}
