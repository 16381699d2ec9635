/** Which column of an export holds what: by a flag, by the platform's layout, by its name, and by what the cells show. */
import { readDate } from "../dates.ts";
import { type ColumnChoices, flagFor, ranksOf } from "../roles.ts";
import { settleAmounts } from "./amounts.ts";
import { dateColumns, findDate, findOrder, reusesOrderIds, settleQuantity } from "./by-cells.ts";
import { findByName, platformOf } from "./by-name.ts";
import { type Pricing, settleDiscounts } from "./discounts.ts";
import { Findings } from "./findings.ts";
import { findPlaces } from "./places.ts";
import type { Sample } from "./sample.ts";
import { type StatusColumn, statusColumns } from "./status-columns.ts";

export interface Recognition {
  seen: Findings;
  pricing: Pricing;
  statuses: StatusColumn[];
  /** Whether an order is its number and its day. */
  reusesIds: boolean;
  /** Whether a row with no order and no date belongs to the order above it. */
  continues: boolean;
  /** What the platform, or the file's other dates, say about the order of day and month. */
  dateOrder: "dmy" | "mdy" | undefined;
}

export const hasItems = ({ has }: Findings) => has("sku") || has("productId") || has("name");

/** By names alone, which is enough to tell what kind of table it is. */
export function firstLook(sample: Sample, choices: ColumnChoices): Findings {
  const platform = platformOf(sample.header.filter((_, column) => sample.levels[column] === "line"));
  const seen = new Findings(sample, choices, platform);
  findByName(seen);
  return seen;
}

export function recognise(sample: Sample, choices: ColumnChoices): Recognition {
  const seen = firstLook(sample, choices);
  settleItem(seen);
  findDate(seen);
  askForMissing(seen);
  findOrder(seen);
  settleQuantity(seen);
  settleAmounts(seen);
  const pricing = settleDiscounts(seen);
  findPlaces(seen);
  return {
    seen,
    pricing,
    statuses: statusColumns(seen),
    reusesIds: reusesOrderIds(seen),
    continues: seen.platform?.continues ?? looksContinued(seen),
    dateOrder: orderOfDates(seen, dateColumns(seen)) ?? seen.platform?.dateOrder,
  };
}

/** A column called "Product" or "Item" holds names, which a variant completes. */
function settleItem(seen: Findings): void {
  const { found, sample, choices } = seen;
  const isVague = ranksOf("sku")
    .slice(-2)
    .flat()
    .includes(sample.names[found.sku ?? -1]!);
  if (!isVague || choices.sku || seen.has("name") || !seen.has("variant")) return;
  found.name = found.sku;
  delete found.sku;
}

function askForMissing(seen: Findings): void {
  const isAsked = (role: string) => seen.problems.some(({ field }) => field === role);
  const missing = (["date", "sku"] as const).filter(
    (role) => !isAsked(role) && !(role === "sku" ? hasItems(seen) : seen.has(role)),
  );
  if (missing.length === 0) return;
  const flags = missing.map((role) => `${flagFor(role)} NAME`).join(" and ");
  const variant = missing.includes("sku")
    ? ", and --variant-column NAME if sizes or colours have a column of their own"
    : "";
  const listing = seen.sample.listing(seen.sample.columns.slice(0, 40));
  const message = `No ${missing.join(" or ")} column is recognised. Pass ${flags}${variant}. The columns are ${listing}.`;
  seen.problems.unshift({ field: missing[0]!, message });
}

function looksContinued(seen: Findings): boolean {
  const ofOrder = (["date", "order", "status", "customer", "region"] as const).map(seen.cells);
  const orphans = seen.items().filter((item, row) => row > 0 && item !== "" && ofOrder.every((cells) => !cells[row]));
  const looksSo = seen.has("order") && orphans.length >= Math.max(2, seen.sample.rows.length / 50);
  if (looksSo)
    seen.warnings.push(
      "Rows with an item but no order and no date are taken as further lines of the order above them.",
    );
  return looksSo;
}

/** Undefined where the dates of these columns can be read both ways, or some each way. */
export function orderOfDates({ sample }: Findings, columns: number[]): "dmy" | "mdy" | undefined {
  const dates = columns.flatMap((column) => sample.values(column).map((cell) => readDate(cell)));
  const isDayFirst = dates.some(({ dayFirst, monthFirst }) => dayFirst > 0 && Number.isNaN(monthFirst));
  const isMonthFirst = dates.some(({ dayFirst, monthFirst }) => monthFirst > 0 && Number.isNaN(dayFirst));
  return isDayFirst === isMonthFirst ? undefined : isDayFirst ? "dmy" : "mdy";
}
