/** From an order history to a catalog, with rates per calendar day. */

import { quote } from "../input/errors.ts";
import { validate } from "../input/validate.ts";
import { ITEM_FIELDS, type Item } from "../item.ts";
import { groupedBy } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import type { Columns } from "../orders/columns.ts";
import { columnsOf, type History, showsPremium } from "../orders/history.ts";
import { gapWarnings } from "../orders/period.ts";
import { silencesIn, silenceWarnings } from "../orders/silences.ts";
import { type HistorySummary, summaryOf } from "../orders/summary.ts";
import { csvOf } from "../table/csv.ts";
import { applying, brief, counted, percent } from "../text/figures.ts";
import { Assumed, type Assumption, type Assumptions, assumptionsSchema } from "./assumptions.ts";
import { holdingOf, marginOf } from "./economics.ts";
import { type Totals, totalsOf } from "./totals.ts";

export interface FittedItem extends Item {
  sku: string;
  region: string;
  /** Net of cancellations. */
  units: number;
  orders: number;
  /** Units shipped same-day. Null when the history has no such ship mode. */
  premiumUnits: number | null;
  unitsPerDay: number;
  /** The variance of daily units over their mean, which is 1 for Poisson demand. */
  dispersion: number | null;
  warning: "" | "thin" | "lumpy" | "thin and lumpy";
}

export interface Fit extends HistorySummary {
  days: number;
  counts: HistorySummary["counts"] & { items: number; units: number; premiumUnits: number | null };
  regions: { region: string; items: number; units: number }[];
  assumptions: Assumption[];
  items: FittedItem[];
}

/** Ten orders put a rate within about a third of its true value. */
const THIN_ORDERS = 10;
const LUMPY_DISPERSION = 2;

/** Twelve digits, so that 0.1 + 0.2 reaches the file as 0.3. */
const tidy = (value: number) => (Number.isInteger(value) && value < 1e12 ? value + 0 : Number(value.toPrecision(12)));

function fitItem(
  columns: Columns,
  totals: Totals,
  item: number,
  days: number,
  hasPremium: boolean,
  assumed: Assumed,
): FittedItem {
  const [units, premiumUnits, orders] = [
    tidy(totals.units[item]!),
    tidy(totals.premiumUnits[item]!),
    totals.orders[item]!,
  ];
  const mean = totals.units[item]! / days;
  const dispersion =
    days > 1 && mean > 0 ? tidy((totals.dailySquares[item]! - days * mean * mean) / (days - 1) / mean) : null;
  const faults = [orders < THIN_ORDERS && "thin", (dispersion ?? 0) > LUMPY_DISPERSION && "lumpy"].filter(Boolean);

  // A history with a same-day mode shows both services together; one without shows regular delivery alone.
  const measured = hasPremium && !assumed.has("premiumShare");
  const λP = (measured ? premiumUnits : assumed.get("premiumShare") * units) / days;
  const switching = (1 - assumed.get("newDemand")) * λP;
  const λ1 = measured ? (units - premiumUnits) / days : units / days - switching;

  const [price, profit] = [totals.prices.of(item), totals.profits.of(item)];
  const regularMargin = marginOf(assumed, price, profit);
  return {
    sku: columns.skus[columns.skuOf[item]!]!,
    region: columns.regions[columns.regionOf[item]!]!,
    units,
    orders,
    premiumUnits: hasPremium ? premiumUnits : null,
    unitsPerDay: tidy(units / days),
    regularMargin: tidy(regularMargin),
    premiumMargin: tidy(regularMargin + assumed.get("premiumFee")),
    regularDemand: tidy(λ1 + switching),
    regularDemandWithPremium: tidy(λ1),
    premiumDemand: tidy(λP),
    shipmentCost: assumed.get("shipmentCost"),
    holdingCost: tidy(holdingOf(assumed, price)),
    promisedTime: assumed.get("promisedTime"),
    truckCapacity: assumed.get("truckCapacity"),
    dispersion,
    warning: faults.join(" and ") as FittedItem["warning"],
  };
}

/** One row per sku and region. */
export function fitCatalog(history: History, given: Assumptions = {}): Fit {
  const assumed = new Assumed(validate(assumptionsSchema, given, "The assumptions"));
  const days = history.end - history.start;
  const columns = columnsOf(history);
  const totals = totalsOf(columns);
  const rows = [...totals.lines.keys()].filter((item) => totals.lines[item]! > 0);
  const items = rows.map((item) => fitItem(columns, totals, item, days, showsPremium(history), assumed));
  const unpriced = items.filter((_, at) => (totals.prices.of(rows[at]!) ?? totals.profits.of(rows[at]!)) === undefined);
  const needsMargin = unpriced.length > 0 && unpriced.length < items.length && !assumed.has("regularMargin");
  const unitsOf = (rows: FittedItem[]) => tidy(total(rows, (item) => item.units));
  const summary = summaryOf(history, columns);
  const premiumUnits = showsPremium(history) ? tidy(total(items, (item) => item.premiumUnits!)) : null;
  return {
    ...summary,
    days,
    counts: { ...summary.counts, items: items.length, units: unitsOf(items), premiumUnits },
    regions: [...groupedBy(items, (item) => item.region)]
      .map(([region, rows]) => ({ region, items: rows.length, units: unitsOf(rows) }))
      .sort((a, b) => b.units - a.units),
    assumptions: assumed.list(),
    warnings: applying([
      ...history.warnings,
      ...gapWarnings(history, columns),
      ...silenceWarnings(silencesIn(columns), "their demand is higher than the orders show."),
      needsMargin &&
        `The default --regular-margin stands in for ${counted(unpriced.length, "row")} with no price, such as ${quote(unpriced[0]!.sku)}.`,
      ...warningsOn(totals, summary.counts, items, days, showsPremium(history) && assumed.has("premiumShare")),
    ]),
    items,
  };
}

function warningsOn(
  { tradingDays }: Totals,
  { used: sold, orders }: { used: number; orders: number },
  items: FittedItem[],
  days: number,
  overridden: boolean,
): string[] {
  const shareWith = (fault: string) => items.filter((item) => item.warning.includes(fault)).length / items.length;
  const linesPerOrder = sold / orders;
  const quietDays = days - tradingDays;
  return applying([
    days < 28 && `The history covers only ${counted(days, "day")}, too few to show weekly or seasonal swings.`,
    shareWith("thin") > 0 &&
      `Thin data: ${percent(shareWith("thin"))} of rows have fewer than ${THIN_ORDERS} orders, so their rates are rough. ` +
        "A plan that picks the best of them will forecast too high: check it with replay on later orders.",
    shareWith("lumpy") > 0 &&
      `Far from Poisson: in ${percent(shareWith("lumpy"))} of rows the variance of daily units is over ` +
        `${LUMPY_DISPERSION} times the mean. Large orders empty a locker sooner than the model expects.`,
    linesPerOrder > 3 && `An order has ${brief(linesPerOrder)} lines on average, so lines do not arrive independently.`,
    quietDays > days / 4 &&
      sold > 5 * days &&
      `${quietDays} of the ${days} days have no order. Rates are per calendar day: check for gaps and stray dates.`,
    overridden && "The premium share given overrides the ship mode. Replay with --ship-mode-column none to match.",
  ]);
}

const FACTS = ["sku", "region", "units", "orders", "premiumUnits", "unitsPerDay"] as const;

/** The catalog as CSV, which `rank` and `lane` read. */
export const catalogCsv = (items: FittedItem[]): string =>
  csvOf([...FACTS, ...ITEM_FIELDS, "dispersion", "warning"], items);
