/** Ways to fill a locker. Each knows the same past, and keeps the same rules and calendar. */
import { HORIZON } from "../demand/level.ts";
import { EVEN_WEEK } from "../demand/week.ts";
import { longestGap } from "../locker/calendar.ts";
import { ExpectedSales } from "../optimise/expected-sales.ts";
import { TargetOptimiser } from "../optimise/targets.ts";
import { drawsOf, scheduleOf } from "../replay/calendar-plan.ts";
import { type Lines, linesByDraw } from "../replay/draws.ts";
import type { Schedule } from "../replay/locker-replay.ts";
import { observedCurves } from "../replay/observed-curves.ts";
import type { Assortment } from "../settings/assortment.ts";
import { closedIn } from "./cases.ts";
import type { CalendarAndTargets } from "./choose.ts";
import { optimiserFor } from "./gain-curves.ts";
import type { RegionProblem } from "./problem.ts";

export interface Planner {
  name: string;
  /** A stock target for each of the problem's items. `choice` is shipfold's own plan, whose calendar all share. */
  targets(problem: RegionProblem, choice: CalendarAndTargets): Float64Array;
}

/** The items that sold most units in the last four weeks, each with twice the same-day units of the longest wait for a refill. */
function bestSellers(problem: RegionProblem, { curves }: CalendarAndTargets): Float64Array {
  const { items, site, known } = problem;
  const { past } = known;
  const start = Math.max(past.start, past.end - HORIZON);
  const days = Math.max(1, past.end - start - closedIn({ ...past, start }));
  const sold = new Float64Array(items.skus.length);
  past.lines.time.forEach((time, line) => {
    if (time >= start) sold[past.lines.item[line]!]! += past.lines.quantity[line]! / days;
  });
  const cover = 2 * (longestGap(curves.calendar).days + site.transitTime);
  const ceiling = sold.map((units, item) => units * items.size[item]!);
  const wanted = (item: number) =>
    Math.max(items.pack[item]!, Math.ceil(sold[item]! * problem.sameDayShare(item) * cover));
  const at = (item: number, targets: number[]) =>
    targets.map((target) => ceiling[item]! * Math.min(target, wanted(item)));
  return new TargetOptimiser(items, { ceiling, at }).best(site.lockerCapacity).targets;
}

/** What would have earned most over the last twelve weeks. */
function recentBest(problem: RegionProblem, { curves }: CalendarAndTargets): Float64Array {
  const { items, site, known, measured, assumed, startsFull } = problem;
  const { lines, start, end } = known.past;
  const draws = linesByDraw(lines, drawsOf(lines, measured, assumed, end, startsFull ? 300_000 : 100_000));
  return bestFor(items, site.lockerCapacity, lines, draws, scheduleOf(curves.timetable, site, start, end));
}

/** The targets that would have earned most on these lines. */
export function bestFor(items: Assortment, room: number, lines: Lines, draws: Int32Array[], schedule: Schedule) {
  const { curves, rateOf } = observedCurves(lines, draws, items.pack, schedule);
  return optimiserFor(items, curves, rateOf).best(room).targets;
}

/** The model of `fit` and `lane`: each item's mean rate over the whole history, one unit at a time. */
function plainAverage(problem: RegionProblem, { curves: { timetable } }: CalendarAndTargets): Float64Array {
  const { items, site, known, demand } = problem;
  const expectedSales = new ExpectedSales({
    rate: demand.rate.map((_, item) => (known.forecast.unitsADay[item] ?? 0) * problem.sameDayShare(item)),
    sizesOf: () => ({ units: [1], chances: [1] }),
    seedOf: demand.seedOf,
    week: EVEN_WEEK,
    spread: { lasting: 0, daily: 0 },
  });
  const curves = expectedSales.curves(timetable, site.transitTime, items.pack, { lines: 200, growth: 1.5 });
  return optimiserFor(items, curves, expectedSales.firstSales(timetable)).best(site.lockerCapacity).targets;
}

export const OWN_PLANNER = "shipfold";
export const HINDSIGHT = "hindsight";

export const PLANNERS: Planner[] = [
  { name: OWN_PLANNER, targets: (_, choice) => choice.targets },
  { name: "best sellers", targets: bestSellers },
  { name: "recent best", targets: recentBest },
  { name: "plain average", targets: plainAverage },
];
