/** What a plan says about its input, and the faults in its settings that only the orders can show. */
import { Assumed, assumptionWarnings } from "../demand/assumptions.ts";
import { isPrice } from "../demand/totals.ts";
import { InputError, quote } from "../input/errors.ts";
import { calendarsFor } from "../locker/calendar.ts";
import { datesOf, isoDate } from "../orders/dates.ts";
import { type History, showsPremium } from "../orders/history.ts";
import { gapWarnings } from "../orders/period.ts";
import { type HistorySummary, summaryOf } from "../orders/summary.ts";
import { farApartWarning, type TopPlace, topPlaces } from "../orders/top-places.ts";
import { checkOrderIds } from "../replay/calendar-plan.ts";
import { checkRules } from "../settings/assortment.ts";
import { indexByKey, inRegion, itemRulesFor, siteFor } from "../settings/rules.ts";
import { applying, counted, naming, someOf } from "../text/figures.ts";
import { DAYS_TO_TEST, type PlanningCases } from "./cases.ts";
import { closureWarnings, type Suspect, stockOutWarnings, suspectedStockOuts } from "./gaps.ts";
import { weeklyOrders } from "./item-facts.ts";
import { settingWarnings } from "./replan.ts";
import { type PlanSettings, plansWholeOrders } from "./settings.ts";

export interface Reading extends HistorySummary {
  /** The day after the orders, from which the plan runs and an interval is counted. */
  firstDay: string;
  /** Those with most orders. Each name will do as an area. */
  places?: TopPlace[];
  /** The space of a unit, where the export gives one that is not 1. */
  sizes?: [sku: string, size: number][];
  /** The last year's. */
  weeks?: { from: string; orders: number }[];
  /** Stretches with no orders, in which the shop was or seems to have been shut. */
  closures: { from: string; to: string }[];
  /** Best sellers' silences, as rows for `stockOuts`. */
  suspectedStockOuts?: Suspect[];
}

function ruleWarnings(
  { columns: { skus, regions } }: PlanningCases,
  { items = [], regions: lanes = [], current }: PlanSettings,
): string[] {
  const [findSku, findRegion] = [indexByKey(items.length > 0 ? skus : []), indexByKey(regions)];
  const unknown = items.filter(({ sku }) => findSku(sku) < 0);
  const skusOf = (rules: typeof items) => rules.map(({ sku }) => quote(sku));
  const named = [
    ...items.flatMap(({ region }) => region || []),
    ...lanes.map(({ region }) => region),
    ...(current?.regions ?? []).flatMap(({ region }) => region || []),
  ];
  const [misspelt, added] = [unknown.filter((rule) => !rule.minStock), unknown.filter((rule) => rule.minStock)];
  const barred = items.filter(({ maxStock, packSize = 1 }) => maxStock && maxStock < packSize);
  const strangers = named.filter((region) => findRegion(region) < 0).map(quote);
  return applying([
    naming(
      skusOf(misspelt),
      (some) =>
        `The item rules name ${some}, which no order has. Check the spelling, or give a minStock to put a new item in.`,
    ),
    naming(
      skusOf(added),
      (some) => `No order has ${some}. As a new item it gets its minStock, and no sales are forecast for it.`,
    ),
    naming(skusOf(barred), (some) => `A pack of ${some} is larger than its maxStock, so it is kept out.`),
    naming(
      strangers,
      (some) =>
        `No order is from ${some}, so the settings for it are not used. The orders' regions are ${someOf(regions.map(quote))}.`,
    ),
  ]);
}

/** Throws before any planning if some region's rules cannot be kept. */
export function readingOf(history: History, cases: PlanningCases, settings: PlanSettings): Reading {
  const { columns, folds, partDays, wholeEnd } = cases;
  for (const region of cases.regions.map((at) => columns.regions[at]!)) {
    const site = siteFor(region, settings, new Assumed(settings));
    calendarsFor(site, inRegion(cases.regions.length > 1 ? region : ""));
    checkRules(region, itemRulesFor(region, settings.items), site.lockerCapacity);
  }
  const unnumbered = plansWholeOrders(settings) ? checkOrderIds(columns) : 0;
  const isPriced = () => columns.price.some(isPrice);
  if ([settings, ...(settings.regions ?? [])].some(({ minBasket }) => minBasket) && !isPriced())
    throw new InputError(
      "minBasket is given, and the orders have no prices. Name their column with --price-column.",
      "minBasket",
    );
  const days = wholeEnd - history.start;
  const notes = applying([
    folds.length === 0 &&
      `The history covers only ${counted(days, "day")}, too short to test the method on: a backtest needs ${DAYS_TO_TEST}. The range is therefore wide. Export a longer period to narrow it.`,
    folds.length > 0 &&
      folds.length < 3 &&
      `The history allows a backtest of only ${counted(folds.length, "period")}, so the range is wide.`,
    partDays.first &&
      `The first day, ${isoDate(history.start)}, is incomplete, so it is left out of the daily average.`,
    partDays.last && `The last day, ${isoDate(wholeEnd)}, is incomplete, so it is left out of the daily average.`,
    unnumbered > 0 && `${counted(unnumbered, "line")} with no order id each count as an order.`,
    showsPremium(history) &&
      settings.premiumShare !== undefined &&
      !settings.learnShare &&
      "The same-day share given overrides the ship mode. Pass --learn-share to take it as a first guess.",
  ]);
  const suspects = suspectedStockOuts(cases, settings);
  const sizes = columns.skus
    .map((sku, at): [string, number] => [sku, columns.sizes[at] || 1])
    .filter(([, size]) => size !== 1);
  return {
    ...summaryOf(history, columns),
    firstDay: isoDate(history.end),
    places: topPlaces(history),
    ...(sizes.length > 0 && { sizes }),
    weeks: weeklyOrders(cases),
    closures: cases.closures.map(({ first, days }) => datesOf(first, first + days)),
    suspectedStockOuts: suspects,
    warnings: [
      ...assumptionWarnings(settings),
      ...settingWarnings(settings),
      ...closureWarnings(cases, settings, history.end),
      ...notes,
      ...ruleWarnings(cases, settings),
      ...farApartWarning(history),
      ...history.warnings,
      ...gapWarnings(history, columns, ""),
      ...stockOutWarnings(cases, settings, suspects, history.end),
    ],
  };
}
