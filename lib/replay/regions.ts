/** Hands each region of a plan its order lines, and adds up what happened. */
import { isProfit } from "../demand/totals.ts";
import { InputError, quote } from "../input/errors.ts";
import { groupsOf } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import type { Columns } from "../orders/columns.ts";
import { datesOf } from "../orders/dates.ts";
import type { History } from "../orders/history.ts";
import { gapWarnings } from "../orders/period.ts";
import { indexByKey } from "../settings/rules.ts";
import { applying, counted } from "../text/figures.ts";
import { type Replay, sumOf, type Tally } from "./tally.ts";

/** The margin of one unit of a line, if it can be told. */
export type Valuer = (line: number) => number | undefined;

export const fileProfit =
  ({ profit }: Columns): Valuer =>
  (line) =>
    isProfit(profit[line]!) ? profit[line] : undefined;

/** Replays the plan's region `index` on its lines. */
export type RegionReplayer = (
  index: number,
  lines: Int32Array,
) => {
  forecast: Tally;
  actual: Tally;
  noLocker: { forecast: number; actual: number };
  marginOf(line: number): number;
  /** Lines for items that the plan should know and does not. */
  unknown: number;
};

/** The place of a region among a plan's, or −1. A plan with no region takes them all. */
export const indexByRegion = (names: string[]) => (names.length === 1 && names[0] === "" ? () => 0 : indexByKey(names));

export function replayRegions(
  history: History,
  columns: Columns,
  planned: { region: string; example: string | undefined }[],
  replay: RegionReplayer,
): Replay {
  const { item, quantity, profit, regionOf, skuOf } = columns;
  const days = history.end - history.start;
  const places = columns.regions.map<number>(indexByRegion(planned.map(({ region }) => region)));
  // Group 0 is for regions with no plan, and the last for lines that were cancelled.
  const linesIn = groupsOf(
    item.map((one, line) => (quantity[line]! > 0 ? places[regionOf[one]!]! + 1 : planned.length + 1)),
    planned.length + 2,
  );
  const regionAt = (line: number) => quote(columns.regions[regionOf[item[line]!]!]);
  const outcomes = planned.map(({ region }, index) => ({
    region,
    lines: linesIn(index + 1),
    ...replay(index, linesIn(index + 1)),
  }));
  const [used, unknown] = [total(outcomes, ({ lines }) => lines.length), total(outcomes, (one) => one.unknown)];
  if (used === unknown) {
    const { region, example } = planned[0]!;
    throw new InputError(
      `No order line matches the plan. It has ${example ? `${quote(example)} in ` : ""}${quote(region)}; the orders have ` +
        `${quote(columns.skus[skuOf[item[0]!]!])} in ${regionAt(0)}. Pass the same --pool, --ignore-region and column flags as when it was made.`,
    );
  }
  const actual = sumOf(outcomes.map((one) => one.actual));
  const margins = (counts: (line: number, margin: number) => boolean) =>
    total(outcomes, ({ lines, marginOf }) =>
      total(lines, (line) => (counts(line, marginOf(line)) ? quantity[line]! * marginOf(line) : 0)),
    );
  const ordered = margins(() => true);
  const unplanned = linesIn(0);
  const outside = unplanned.length > 0 && {
    reason: "region with no plan",
    lines: unplanned.length,
    example: regionAt(unplanned[0]!),
  };
  return {
    ...datesOf(history.start, history.end),
    days,
    forecast: sumOf(outcomes.map((one) => one.forecast)).figures(days),
    actual: actual.figures(days),
    lateOrders: actual.lateOrders,
    noLocker: {
      forecast: total(outcomes, (one) => one.noLocker.forecast),
      actual: total(outcomes, (one) => one.noLocker.actual),
    },
    reconciliation: {
      ordered,
      fromFile: margins((line, margin) => margin === profit[line]),
      demand: actual.margins + actual.newMargins - ordered,
      fees: actual.fees,
      ...(actual.couriers > 0 && { couriers: actual.couriers }),
      holding: actual.holding,
      trucks: actual.truckCost,
      rent: actual.rent,
    },
    regions: outcomes.map((one) => ({
      region: one.region,
      forecast: one.forecast.figures(days),
      actual: one.actual.figures(days),
    })),
    leftOut: applying([...history.leftOut, outside]),
    warnings: applying([
      ...history.warnings,
      ...gapWarnings(history, columns),
      outside &&
        `Left out ${counted(outside.lines, "line")} in regions that the plan lacks, such as ${outside.example}.`,
      unknown > 0 &&
        `${counted(unknown, "line")} of ${used} are for items that the plan does not know. They ride as regular orders, at the region's mean margin where they show none.`,
    ]),
  };
}
