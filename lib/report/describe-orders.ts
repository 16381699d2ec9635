import type { Fit } from "../demand/fit.ts";
import { flagOf, wordsOf } from "../input/suggest.ts";
import type { LeftOut } from "../orders/ledger.ts";
import { checkSentence } from "../orders/reconciliation.ts";
import { ROLES } from "../orders/roles.ts";
import { applying, brief, counted, listed, someOf, withCurrency } from "../text/figures.ts";
import type { Units } from "../text/units.ts";
import { type AnyAssumption, assumptionValue, settingName } from "./assumption-words.ts";
import { type Description, tableOf } from "./description.ts";

export const leftOutTable = (leftOut: LeftOut[]) =>
  tableOf("Lines left out", leftOut, {
    Lines: (row) => brief(row.lines),
    Units: (row) => (row.units ? brief(row.units) : ""),
    Revenue: (row) => (row.revenue ? brief(Math.abs(row.revenue) < 100 ? row.revenue : Math.round(row.revenue)) : ""),
    Reason: (row) => row.reason,
    First: (row) => row.example,
  });

/** What was read, and whether the files' own totals agree. A check that fails is among the warnings too. */
export function reconciliationLines(
  { reconciliation, files }: Pick<Fit, "reconciliation" | "files">,
  currency?: string,
): string[] {
  if (!reconciliation) return [];
  const { orders, units, revenue, orderDiscounts, itemsById, itemsByName, checks } = reconciliation;
  const money = (amount: number) => withCurrency(brief(amount), currency ?? reconciliation.currency ?? undefined);
  const discounts = orderDiscounts > 0 ? `, after ${money(orderDiscounts)} of discounts on whole orders` : "";
  const unnamed = applying([
    itemsById > 0 && `the product id names ${counted(itemsById, "item")}`,
    itemsByName > 0 && `the name and variant identify ${counted(itemsByName, "item")}`,
  ]);
  const joins = [...new Set(files.flatMap((file) => file.joins ?? []))];
  return applying([
    `Read ${counted(orders, "order")} of ${counted(units, "unit")}, ${revenue > 0 ? `with a revenue of ${money(revenue)}${discounts}` : "with no prices"}.`,
    ...checks.map(checkSentence),
    checks.length === 0 && "The files have no totals of their own to check that against.",
    unnamed.length > 0 && `Where there is no sku, ${listed(unnamed, "and")}.`,
    joins.length > 0 && `The lines are joined to ${someOf(joins)}.`,
  ]);
}

export const assumptionTable = (assumptions: AnyAssumption[], currency?: string) =>
  tableOf("Assumptions, not measurements", assumptions, {
    Assumption: (row) => settingName(row.name),
    Value: (row) => assumptionValue(row, currency),
    Source: (row) => row.source,
    Flag: (row) => flagOf(row.name),
  });

export function readingTable(files: Fit["files"]) {
  const layouts = [...new Set(files.flatMap((file) => file.layout ?? []))];
  const found = ROLES.map((role) => ({ role, names: [...new Set(files.flatMap((file) => file.columns[role] ?? []))] }));
  return tableOf(
    `Columns recognised${layouts.length > 0 ? `, in the layout of ${listed(layouts, "and")}` : ""}`,
    found.filter(({ names }) => names.length > 0),
    {
      "Read as": (row) => wordsOf(row.role),
      Column: (row) => row.names.join(", "),
    },
  );
}

export function describeFit(fit: Fit, { currency }: Units = {}): Description {
  const { counts, files } = fit;
  return {
    title: "Demand fitted from orders",
    headline:
      `Fitted ${counted(counts.items, "row")} in ${counted(fit.regions.length, "region")} from ${counted(counts.lines, "order line")}, ` +
      `${fit.from} to ${fit.to}. Rates are per day.`,
    lead: reconciliationLines(fit, currency),
    warnings: fit.warnings,
    figures: applying([
      ["Days", brief(fit.days)],
      ["Lines used", brief(counts.used)],
      counts.leftOut > 0 && ["Lines left out", brief(counts.leftOut)],
      ["Net units", brief(counts.units)],
      counts.premiumUnits !== null && [
        "Units shipped same-day",
        `${brief(counts.premiumUnits)} (${fit.premiumModes.join(", ")})`,
      ],
    ]),
    tables: [
      readingTable(files),
      tableOf(fit.regions.length > 10 ? "The ten largest regions" : "Regions", fit.regions.slice(0, 10), {
        Region: (row) => row.region || "(none)",
        Items: (row) => brief(row.items),
        Units: (row) => brief(row.units),
      }),
      leftOutTable(fit.leftOut),
      assumptionTable(fit.assumptions, currency),
    ],
    notes: [],
  };
}
