import type * as z from "zod";
import { ASSUMPTIONS, Assumed, type Assumptions } from "../demand/assumptions.ts";
import { lineMarginOf } from "../demand/economics.ts";
import { fitCatalog } from "../demand/fit.ts";
import { validate } from "../input/validate.ts";
import { TRUCK_FIELDS } from "../item.ts";
import { readLanes } from "../lane/read.ts";
import { laneSettingsSchema } from "../lane/settings.ts";
import { laneResult, searchRegion, sliceSeconds } from "../lane/solve.ts";
import type { Columns } from "../orders/columns.ts";
import { columnsOf, type History } from "../orders/history.ts";
import { dayIn, during, gapWarnings } from "../orders/period.ts";
import { lanePlanOf } from "../replay/plan-file.ts";
import { replaySteady } from "../replay/plans.ts";

type Settings = z.input<typeof laneSettingsSchema>;

export interface Backtest {
  /** The first day to replay: a date as YYYY-MM-DD, or a share of the history. */
  split: string | number;
  /** A truck setting that is left out comes from the assumptions. */
  lane: Partial<Settings> & Pick<Settings, "lockerCapacity">;
  assumptions?: Assumptions;
  seed?: number | undefined;
}

/** The lane's settings, and the assumptions with the truck settings that were given in either. */
export function settle(lane: Partial<Settings>, assumptions: Assumptions = {}) {
  const truck = TRUCK_FIELDS.map((field) => [field, lane?.[field] ?? assumptions[field]] as const);
  const filled = Object.fromEntries(truck.map(([field, value]) => [field, value ?? ASSUMPTIONS[field].fallback]));
  return {
    settings: validate(laneSettingsSchema, { ...lane, ...filled }, "lane"),
    given: { ...assumptions, ...Object.fromEntries(truck) },
  };
}

/** Fits and plans on the earlier part of a history, and replays the plan on the rest. */
export async function backtestLane(history: History, { split, lane, assumptions, seed }: Backtest) {
  dayIn(history, split, "split");
  const { settings, given } = settle(lane, assumptions);
  const earlier = during(history, { until: split });
  const { items, ...fit } = fitCatalog(earlier, given);
  const { regions, ...reading } = await readLanes({ items, defaults: {} });
  for (const region of regions) sliceSeconds(settings, region);
  const candidates = regions.map((region) => searchRegion(settings, region));
  const result = laneResult(candidates, reading);
  const assumed = new Assumed(given);
  const valuer =
    ({ price, profit }: Columns) =>
    (line: number) =>
      lineMarginOf(assumed, price[line]!, profit[line]!);
  const replay = replaySteady(during(history, { from: split }), lanePlanOf(settings, regions, result), seed, valuer);
  return {
    ...replay,
    warnings: [...replay.warnings, ...gapWarnings(earlier, columnsOf(earlier))],
    fitted: { from: fit.from, to: fit.to, assumptions: fit.assumptions },
  };
}
