/** A closer look at the weeks of the history, and at one item of a region, whether or not the plan stocks it. */

import { firstAtLeast } from "../numeric/arrays.ts";
import { orderCounter } from "../orders/columns.ts";
import { isoDate } from "../orders/dates.ts";
import { indexByKey } from "../settings/rules.ts";
import type { PlanningCase, PlanningCases } from "./cases.ts";
import { modellerFor } from "./choose.ts";
import type { PlannedRegion } from "./planned.ts";
import { RegionProblem } from "./problem.ts";
import type { PlanSettings } from "./settings.ts";

const WEEKS = 52;
const STEPS = 24;

export interface WeekOfSales {
  from: string;
  units: number;
}

/** Whole weeks, the last of which ends with the history's last whole day, each with the sum of its lines' amounts. */
function byWeek({ columns: { time }, wholeEnd }: PlanningCases, most: number, amountOf: (line: number) => number) {
  const count = Math.max(0, Math.min(most, Math.floor((wholeEnd - Math.floor(time[0]!)) / 7)));
  const start = wholeEnd - 7 * count;
  const sums = new Float64Array(count);
  for (let line = firstAtLeast(time, start); time[line]! < wholeEnd; line++)
    sums[Math.floor((time[line]! - start) / 7)]! += amountOf(line);
  return Array.from(sums, (sum, week) => [isoDate(start + 7 * week), sum] as const);
}

export function weeklySales(cases: PlanningCases, region: string, sku: string): WeekOfSales[] {
  const { item, quantity, skus, skuOf, regions, regionOf } = cases.columns;
  const [ownSku, ownRegion] = [skus.indexOf(sku), regions.indexOf(region)];
  const own = skuOf.findIndex((one, at) => one === ownSku && regionOf[at] === ownRegion);
  const unitsOf = (line: number) => (item[line] === own ? quantity[line]! : 0);
  return byWeek(cases, WEEKS, unitsOf).map(([from, units]) => ({ from, units }));
}

/** A few weeks over a year show what the weeks ahead follow. */
export const weeklyOrders = (cases: PlanningCases) =>
  byWeek(cases, WEEKS + 4, orderCounter(cases.columns)).map(([from, orders]) => ({ from, orders }));

/** Each unit after `from`, up to `to`, adds `gain` a day. */
export interface UnitStep {
  from: number;
  to: number;
  gain: number;
}

/** Under the plan's calendar and its backtest's correction, from the first unit to about twice its target. */
export function unitWorth(
  present: PlanningCase,
  settings: PlanSettings,
  { calendar, stock, minBasket, forecast }: PlannedRegion,
  sku: string,
): UnitStep[] {
  const problem = new RegionProblem(present.known, settings);
  const { items } = problem;
  const [find, planned] = [indexByKey(items.skus), new Float64Array(items.skus.length)];
  for (const row of stock) planned[find(row.sku)] = row.stockTarget;
  const item = find(sku);
  if (item < 0) return [];
  const target = planned[item]!;
  const pack = items.pack[item]!;
  const packs = Math.max(6, Math.ceil((2 * target) / pack));
  const stride = Math.ceil(packs / STEPS);
  const even = Array.from({ length: Math.ceil(packs / stride) }, (_, step) => (step + 1) * stride * pack);
  const targets = [...new Set([...even, target || even[0]!])].sort((a, b) => a - b);
  const model = modellerFor(problem, { care: 1 }).on(calendar);
  const curve = model.itemCurve({ targets: planned, minBasket: minBasket ?? 0 }, item, targets);
  const scale = forecast.scale * problem.closedAhead().openShare;
  const gainAt = (at: number) => (at < 0 ? 0 : scale * curve[at]!.sales - curve[at]!.holding);
  return targets.map((to, at) => {
    const from = targets[at - 1] ?? 0;
    return { from, to, gain: (gainAt(at) - gainAt(at - 1)) / (to - from) };
  });
}
