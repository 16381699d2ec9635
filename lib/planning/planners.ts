/** Ways to fill a locker. Each knows the same past, and keeps the same rules and calendar. */
import { HORIZON } from "../demand/level.ts";
import { EVEN_WEEK } from "../demand/week.ts";
import { longestGap } from "../locker/calendar.ts";
import { firstAtLeast } from "../numeric/arrays.ts";
import { ExpectedSales } from "../optimise/expected-sales.ts";
import { type Stock, TargetOptimiser } from "../optimise/targets.ts";
import { openIn } from "../orders/closures.ts";
import { scheduleOf } from "../replay/calendar-plan.ts";
import { drawn, linesByDraw, wholeOrdersIn } from "../replay/draws.ts";
import { observedCurves } from "../replay/observed-curves.ts";
import type { Assortment } from "../settings/assortment.ts";
import { leastBasket } from "./basket-demand.ts";
import { bestForOrders } from "./basket-model.ts";
import { undistorted, type Window } from "./cases.ts";
import { modellerFor } from "./choose.ts";
import type { RegionProblem, Trucking } from "./problem.ts";
import { optimiserFor } from "./unit-model.ts";

/** `trucking` is that of shipfold's own plan. */
type Planner = (problem: RegionProblem, trucking: Trucking) => Stock;

/** A planner that knows nothing of baskets still turns away those that would lose money. */
const stockOf = (problem: RegionProblem, { targets }: { targets: Float64Array }): Stock => ({
  targets,
  minBasket: problem.assumed.wholeOrders ? leastBasket(problem) : 0,
});

/** Each item's lines, or their `figures`, on an open day from `start` on. */
function aDaySince(past: Window, start: number, items: number, figures?: Float64Array): Float64Array {
  const [{ time, item }, days] = [past.lines, Math.max(1, openIn({ ...past, start }))];
  const sums = new Float64Array(items);
  for (let line = firstAtLeast(time, start); line < time.length; line++)
    sums[item[line]!]! += (figures ? figures[line]! : 1) / days;
  return sums;
}

/** The items that sold most units in the last four weeks, each with twice the same-day units of the longest wait for a refill. */
function bestSellers(problem: RegionProblem, { calendar }: Trucking): Stock {
  const { items, site, known } = problem;
  const past = undistorted(known.past);
  const sold = aDaySince(past, Math.max(past.start, past.end - HORIZON), items.skus.length, past.lines.quantity);
  const cover = 2 * (longestGap(calendar).days + site.transitTime);
  const ceiling = sold.map((units, item) => units * items.size[item]!);
  const wanted = (item: number) =>
    Math.max(items.pack[item]!, Math.ceil(sold[item]! * problem.share.mean * cover - 1e-9));
  const at = (item: number, targets: number[]) =>
    targets.map((target) => ceiling[item]! * Math.min(target, wanted(item)));
  return stockOf(problem, new TargetOptimiser(items, { ceiling, at }).best(site.lockerCapacity));
}

/** What would have earned most over the last twelve weeks. */
function recentBest(problem: RegionProblem, trucking: Trucking): Stock {
  const { items, known, share, assumed } = problem;
  const past = undistorted(known.past);
  const { lines, end } = past;
  if (assumed.wholeOrders) return bestForOrders(problem, trucking, items, { ...past, ...wholeOrdersIn(lines) });
  const draws = linesByDraw(lines, drawn(lines, share.mean, end, 100_000));
  return bestForLines(problem, trucking, items, past, draws);
}

const AVERAGE_DAYS = 14;

/** shipfold's own optimiser, with each item's rate of lines taken as its mean over the last two weeks of trade. */
function movingAverage(problem: RegionProblem, { calendar }: Trucking): Stock {
  const { known, site } = problem;
  const past = undistorted(known.past);
  let start = past.end;
  while (start > past.start && openIn({ ...past, start }) < AVERAGE_DAYS) start--;
  const averaged = problem.withRates(aDaySince(past, start, known.forecast.skus.length));
  const { targets, minBasket } = modellerFor(averaged, { care: 0.125 }).on(calendar).best(site.lockerCapacity);
  return { targets, minBasket };
}

/** The targets that would have earned most on a period's lines. `draws` are each draw's same-day lines. */
export function bestForLines(
  { site }: RegionProblem,
  { timetable }: Trucking,
  items: Assortment,
  period: Window,
  draws: Int32Array[],
): Stock {
  const schedule = scheduleOf(timetable, site, period.start, period.end);
  const { curves, rateOf } = observedCurves(period.lines, draws, items.pack, schedule);
  return { ...optimiserFor(items, curves, rateOf).best(site.lockerCapacity), minBasket: 0 };
}

/** The model of `fit` and `lane`: each item's mean rate over the whole history, one unit at a time. */
function plainAverage(problem: RegionProblem, { timetable }: Trucking): Stock {
  const { items, site, known, demand } = problem;
  const rate = demand.rate.map((_, item) => (known.forecast.unitsADay[item] ?? 0) * problem.share.mean);
  const expectedSales = new ExpectedSales({
    rate,
    // These items differ in their rates alone, which within a class are at most 3% apart.
    classOf: (item) => Math.round(32 * Math.log(rate[item]!)),
    sizesOf: () => ({ units: [1], chances: [1] }),
    seedOf: demand.seedOf,
    week: EVEN_WEEK,
    spread: { lasting: 0, daily: 0 },
  });
  const curves = expectedSales.curves(timetable, site.transitTime, items.pack, { lines: 200, growth: 1.5 });
  return stockOf(problem, optimiserFor(items, curves, expectedSales.mostSales(timetable)).best(site.lockerCapacity));
}

export const OWN_PLANNER = "shipfold";
export const HINDSIGHT = "hindsight";

export const BASELINES: Record<string, Planner> = {
  "best sellers": bestSellers,
  "recent best": recentBest,
  "plain average": plainAverage,
  "moving average": movingAverage,
};
