import { validate } from "../input/validate.ts";
import { laneSettingsSchema } from "../jobs/lane.ts";
import type { JobRequest } from "../jobs/registry.ts";
import type { Assumptions } from "./assumptions.ts";
import { fitCatalog } from "./fit.ts";
import type { History } from "./history.ts";
import { dayIn, during, gapWarnings } from "./period.ts";
import { makeLanePlan } from "./plan-file.ts";
import { replayLane } from "./replay-lane.ts";

export interface Backtest {
  /** The first day to replay: a date as YYYY-MM-DD, or a share of the history. */
  split: string | number;
  lane: JobRequest<"lane">["lane"];
  assumptions?: Assumptions;
  seed?: number | undefined;
}

/** Fits and plans on the earlier part of a history, and replays the plan on the rest. */
export async function backtestLane(history: History, { split, lane, assumptions, seed }: Backtest) {
  dayIn(history, split, "split");
  const settings = validate(laneSettingsSchema, lane, "lane");
  const { shipmentCost, promisedTime, truckCapacity } = settings;
  const earlier = during(history, { until: split });
  const { items, ...fit } = fitCatalog(earlier, {
    ...assumptions,
    shipmentCost,
    promisedTime,
    truckCapacity,
  });
  const replay = replayLane(during(history, { from: split }), await makeLanePlan(settings, items), seed);
  return {
    ...replay,
    warnings: [...replay.warnings, ...gapWarnings(earlier)],
    fitted: { from: fit.from, to: fit.to, assumptions: fit.assumptions },
  };
}
