/** A plan file against real order lines. The locker starts full, and a last truck clears the orders at the end. */

import { withinAreas } from "../orders/areas.ts";
import { columnsOf, type History } from "../orders/history.ts";
import { calendarReplayer } from "./calendar-plan.ts";
import { steadyReplayer } from "./lane-plan.ts";
import { checkLanePlan, checkPlanFile, isLanePlan, type LanePlan, type PlanFile } from "./plan-file.ts";
import { fileProfit, replayRegions } from "./regions.ts";
import type { Replay } from "./tally.ts";

export function replaySteady(history: History, plan: LanePlan, seed = 1, valuer = fileProfit): Replay {
  const columns = columnsOf(history);
  const planned = plan.regions.map(({ region, items }) => ({ region, example: items[0]!.sku }));
  return replayRegions(history, columns, planned, steadyReplayer(plan, history, columns, seed, valuer(columns)));
}

/** Takes a plan from `plan` or from `lane`. `seed` decides which orders count as same-day, where the history does not say. */
export function replayLane(orders: History, given: LanePlan | PlanFile, seed = 1): Replay {
  if (isLanePlan(given)) return replaySteady(orders, checkLanePlan(given), seed);
  const plan = checkPlanFile(given);
  const history = orders.areas ? orders : withinAreas(orders, plan.settings);
  const columns = columnsOf(history);
  const planned = plan.regions.map(({ region, stock }) => ({ region, example: stock[0]?.sku }));
  const replay = replayRegions(history, columns, planned, calendarReplayer(plan, history, columns, seed));
  return { ...replay, ...(plan.currency && { currency: plan.currency }) };
}
