/** Chooses the calendar. All are compared on a sample of the items, and the leaders are then planned in full. */
import { type Calendar, calendarsFor } from "../locker/calendar.ts";
import { fallingOrder } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import { type Effort, ExpectedSales } from "../optimise/expected-sales.ts";
import { inRegion } from "../settings/rules.ts";
import { type CurveOptions, type Figures, GainCurves } from "./gain-curves.ts";
import type { RegionProblem } from "./problem.ts";

const SAMPLE = 32;
/** The chosen calendar and the next best, as they are shown. */
const RANKED = 5;
const EVERY_DAY: Calendar = { interval: 1, departures: null };

/** `lines` are shared among the items that may be stocked. */
const effortFor = (lines: number, items: number, growth: number): Effort => ({
  lines: Math.max(200, Math.min(lines / 8, Math.round(lines / items))),
  growth,
});

/** Items in order of promise, cut into groups of equal promise. The middle one of each stands for its group. */
function sampleOf(problem: RegionProblem, expectedSales: ExpectedSales): Float64Array | undefined {
  const { items, site } = problem;
  const sales = expectedSales.firstSales(problem.timetableOf(EVERY_DAY));
  const promise = items.worth.map((worth, item) =>
    items.most[item]! > 0 ? (Math.max(0, worth) * sales(item)) / items.size[item]! : 0,
  );
  const candidates: number[] = [];
  let space = 0;
  for (const item of fallingOrder(promise)) {
    if (
      items.least[item] === 0 &&
      (promise[item] === 0 || (space > site.lockerCapacity && candidates.length >= SAMPLE))
    )
      continue;
    candidates.push(item);
    space += items.size[item]!;
  }
  if (promise.length <= SAMPLE) return undefined;
  const copies = new Float64Array(promise.length);
  const share = candidates.length <= SAMPLE ? 0 : total(candidates, (item) => promise[item]!) / SAMPLE;
  for (let first = 0, end = 1, sum = 0; end <= candidates.length; end++) {
    sum += promise[candidates[end - 1]!]!;
    if (sum < share && end < candidates.length) continue;
    copies[candidates[(first + end - 1) >> 1]!] = end - first;
    [first, sum] = [end, 0];
  }
  return copies;
}

export interface CalendarAndTargets {
  curves: GainCurves;
  options: CurveOptions;
  targets: Float64Array;
  figures: Figures;
  /** Each with the gain that it would lose a day, and what more its trucks would cost. */
  alternatives: { calendar: Calendar; gainLost: number; costAdded: number; trucks: number }[];
  /** The cheapest calendar for a site with no locker. */
  plain: { calendar: Calendar; cost: number };
}

export const optionsFor = ({ items, site, demand }: RegionProblem, care: number): CurveOptions => ({
  items,
  expectedSales: new ExpectedSales(demand),
  effort: effortFor(care * 200_000, Math.min(items.skus.length, site.lockerCapacity), 1.25),
});

/** `care` is 1 for a plan that will be run, and less for one of the backtest's. */
export function choose(problem: RegionProblem, care: number, current?: Float64Array): CalendarAndTargets {
  const { items, site, known } = problem;
  const { allowed, plain } = calendarsFor(site, inRegion(known.region));
  const byCost = (calendars: Calendar[]) =>
    calendars.map((calendar) => ({ calendar, ...problem.trucksOn(calendar, 0) })).sort((a, b) => a.cost - b.cost);
  const options = { ...optionsFor(problem, care), current };
  const inFull = (calendar: Calendar) => {
    const curves = new GainCurves(problem, calendar, options);
    const { targets, gain } = curves.optimiser.best(site.lockerCapacity);
    return { calendar, curves, targets, gain, net: gain - curves.plainCost };
  };

  const estimates = allowed.length > 1 ? screen(problem, byCost(allowed), care, current) : [];
  const planned = [inFull(estimates[0]?.calendar ?? allowed[0]!)];
  // The sample misjudges the size of the gain much more than its shape, so the leader's full plan sets the scale.
  const scale = estimates[0]?.gain ? Math.max(0, planned[0]!.gain / estimates[0].gain) : 1;
  const netOf = ({ calendar, gain, cost }: (typeof estimates)[number]) =>
    planned.find((one) => one.calendar === calendar)?.net ?? scale * gain - cost;
  const rivals = estimates.slice(1).sort((a, b) => netOf(b) - netOf(a));
  const doubt = items.skus.length <= SAMPLE ? 0.02 * Math.abs(planned[0]!.gain) : 0;
  for (const rival of rivals.slice(0, care === 1 && doubt > 0 ? 3 : 1))
    if (netOf(rival) + care * doubt > planned[0]!.net + 1e-9) planned.push(inFull(rival.calendar));
  const [cheapest] = byCost(plain);
  const best = planned.reduce((a, b) => (b.net > a.net ? b : a));
  return {
    curves: best.curves,
    options,
    targets: best.targets,
    figures: best.curves.figuresOf(best.targets),
    alternatives: estimates
      .filter(({ calendar }) => calendar !== best.calendar)
      .sort((a, b) => netOf(b) - netOf(a))
      .slice(0, RANKED - 1)
      .map((one) => ({
        calendar: one.calendar,
        gainLost: best.gain - netOf(one) - one.cost,
        costAdded: one.cost - best.curves.plainCost,
        trucks: one.trucks,
      })),
    plain: { calendar: cheapest!.calendar, cost: cheapest!.cost },
  };
}

/** Best first. A calendar is skipped if its trucks cost more than daily trucks could make up for. */
function screen(
  problem: RegionProblem,
  calendars: { calendar: Calendar; cost: number; trucks: number }[],
  care: number,
  current?: Float64Array,
) {
  const expectedSales = new ExpectedSales(problem.demand);
  const copies = sampleOf(problem, expectedSales);
  const sampled = [...problem.items.skus.keys()].filter((item) => copies?.[item] !== 0);
  const some = problem.among(sampled);
  const options: CurveOptions = {
    items: some.items,
    expectedSales: new ExpectedSales(some.demand),
    effort: effortFor(care * 16_000, sampled.length, 1.7),
    current: current && Float64Array.from(sampled, (item) => current[item]!),
    copies: copies && Float64Array.from(sampled, (item) => copies[item]!),
  };
  const gainOn = (calendar: Calendar) =>
    new GainCurves(problem, calendar, options).optimiser.bound(problem.site.lockerCapacity);
  const most = 1.05 * Math.max(0, gainOn(EVERY_DAY));
  const estimates: ((typeof calendars)[number] & { gain: number })[] = [];
  const net = ({ gain, cost }: (typeof estimates)[number]) => gain - cost;
  for (const one of calendars) {
    const rival = estimates[care === 1 ? RANKED - 1 : 0];
    if (rival && most - one.cost <= net(rival)) break;
    estimates.push({ ...one, gain: gainOn(one.calendar) });
    estimates.sort((a, b) => net(b) - net(a));
  }
  return estimates;
}
