/** Ways to fill a locker. Each knows the same past, and keeps the same rules and calendar. */
import { HORIZON } from "../demand/level.ts";
import { EVEN_WEEK } from "../demand/week.ts";
import { longestGap } from "../locker/calendar.ts";
import { Expectation } from "../optimise/expected-sales.ts";
import { Menu } from "../optimise/targets.ts";
import { drawsOf, scheduleOf } from "../replay/calendar-plan.ts";
import { SameDayLines } from "../replay/trial.ts";
import type { Choice } from "./choice.ts";
import type { Situation } from "./situation.ts";
import { menuOf } from "./stocking.ts";
import { closedIn } from "./study.ts";

export interface Planner {
  name: string;
  /** A stock target for each of the situation's items. `choice` is shipfold's own plan, whose calendar all share. */
  targets(situation: Situation, choice: Choice): Float64Array;
}

/** The items that sold most units in the last four weeks, each with twice the same-day units of the longest wait for a refill. */
function bestSellers(situation: Situation, { stocking }: Choice): Float64Array {
  const { items, lane, known } = situation;
  const { past } = known;
  const start = Math.max(past.start, past.end - HORIZON);
  const days = Math.max(1, past.end - start - closedIn({ ...past, start }));
  const sold = new Float64Array(items.skus.length);
  past.lines.time.forEach((time, line) => {
    if (time >= start) sold[past.lines.item[line]!]! += past.lines.quantity[line]! / days;
  });
  const cover = 2 * (longestGap(stocking.calendar).days + lane.transitTime);
  const ceiling = sold.map((units, item) => units * items.size[item]!);
  const wanted = (item: number) =>
    Math.max(items.pack[item]!, Math.ceil(sold[item]! * situation.sameDayShare(item) * cover));
  const at = (item: number, targets: number[]) =>
    targets.map((target) => ceiling[item]! * Math.min(target, wanted(item)));
  return new Menu(items, { ceiling, at }).best(lane.lockerCapacity).targets;
}

/** What would have earned most over the last twelve weeks. */
function recentBest(
  { items, lane, known: { past }, measured, assumed, startsFull }: Situation,
  { stocking }: Choice,
): Float64Array {
  const draws = drawsOf(past.lines, measured, assumed, past.end, startsFull ? 300_000 : 100_000);
  const lines = new SameDayLines(
    past.lines,
    items.skus.length,
    draws,
    scheduleOf(stocking.timetable, lane, past.start, past.end),
  );
  return menuOf(items, lines.curves(items.pack), (item) => lines.rateOf(item)).best(lane.lockerCapacity).targets;
}

/** The model of `fit` and `lane`: each item's mean rate over the whole history, one unit at a time. */
function plainAverage(situation: Situation, { stocking: { timetable } }: Choice): Float64Array {
  const { items, lane, known, demand } = situation;
  const expectation = new Expectation({
    rate: demand.rate.map((_, item) => (known.outlook.unitsADay[item] ?? 0) * situation.sameDayShare(item)),
    sizesOf: () => ({ units: [1], chances: [1] }),
    seedOf: demand.seedOf,
    week: EVEN_WEEK,
    spread: { lasting: 0, daily: 0 },
  });
  const curves = expectation.curves(timetable, lane.transitTime, items.pack, { lines: 200, growth: 1.5 });
  return menuOf(items, curves, expectation.firstSales(timetable)).best(lane.lockerCapacity).targets;
}

export const OWN_PLANNER = "shipfold";
export const HINDSIGHT = "hindsight";

export const PLANNERS: Planner[] = [
  { name: OWN_PLANNER, targets: (_, choice) => choice.targets },
  { name: "best sellers", targets: bestSellers },
  { name: "recent best", targets: recentBest },
  { name: "plain average", targets: plainAverage },
];
