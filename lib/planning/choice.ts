/** Chooses the calendar. All are compared on a sample of the items, and the leaders are then planned in full. */
import { type Calendar, calendarsFor } from "../locker/calendar.ts";
import { fallingOrder } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import { type Effort, Expectation } from "../optimise/expected-sales.ts";
import { inRegion } from "../settings/rules.ts";
import type { Situation } from "./situation.ts";
import { type Figures, Stocking, type StockingOptions } from "./stocking.ts";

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
function sampleOf(situation: Situation, expectation: Expectation): Float64Array | undefined {
  const { items, lane } = situation;
  const sales = expectation.firstSales(situation.timetableOf(EVERY_DAY));
  const promise = items.worth.map((worth, item) =>
    items.most[item]! > 0 ? (Math.max(0, worth) * sales(item)) / items.size[item]! : 0,
  );
  const candidates: number[] = [];
  let space = 0;
  for (const item of fallingOrder(promise)) {
    if (
      items.least[item] === 0 &&
      (promise[item] === 0 || (space > lane.lockerCapacity && candidates.length >= SAMPLE))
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

export interface Choice {
  stocking: Stocking;
  options: StockingOptions;
  targets: Float64Array;
  figures: Figures;
  /** Each with what it would lose a day. */
  alternatives: { calendar: Calendar; costsMore: number; trucks: number }[];
  /** The cheapest calendar for a lane with no locker. */
  plain: { calendar: Calendar; cost: number };
}

export const optionsFor = ({ items, lane, demand }: Situation, care: number): StockingOptions => ({
  items,
  expectation: new Expectation(demand),
  effort: effortFor(care * 200_000, Math.min(items.skus.length, lane.lockerCapacity), 1.25),
});

/** `care` is 1 for a plan that will be run, and less for one of the backtest's. */
export function choose(situation: Situation, care: number, current?: Float64Array): Choice {
  const { items, lane, known } = situation;
  const { allowed, plain } = calendarsFor(lane, inRegion(known.region));
  const byCost = (calendars: Calendar[]) =>
    calendars
      .map((calendar) => ({ calendar, ...situation.trucksOn(situation.timetableOf(calendar), 0) }))
      .sort((a, b) => a.cost - b.cost);
  const options = { ...optionsFor(situation, care), current };
  const inFull = (calendar: Calendar) => {
    const stocking = new Stocking(situation, calendar, options);
    const { targets, gain } = stocking.menu.best(lane.lockerCapacity);
    return { calendar, stocking, targets, gain, net: gain - stocking.plainCost };
  };

  const estimates = allowed.length > 1 ? screen(situation, byCost(allowed), care, current) : [];
  const planned = [inFull(estimates[0]?.calendar ?? allowed[0]!)];
  // The sample misjudges the size of the gain much more than its shape, so the leader's full plan sets the scale.
  const scale = estimates[0]?.gain ? Math.max(0, planned[0]!.gain / estimates[0].gain) : 1;
  const netOf = ({ calendar, gain, cost }: (typeof estimates)[number]) =>
    planned.find((one) => one.calendar === calendar)?.net ?? scale * gain - cost;
  const rivals = estimates.slice(1).sort((a, b) => netOf(b) - netOf(a));
  const doubt = items.skus.length <= SAMPLE ? 0.02 * Math.abs(planned[0]!.gain) : 0;
  for (const rival of rivals.slice(0, care === 1 && doubt > 0 ? 3 : 1))
    if (netOf(rival) + care * doubt > planned[0]!.net + 1e-9) planned.push(inFull(rival.calendar));
  const best = planned.reduce((a, b) => (b.net > a.net ? b : a));
  return {
    stocking: best.stocking,
    options,
    targets: best.targets,
    figures: best.stocking.figuresOf(best.targets),
    alternatives: estimates
      .filter(({ calendar }) => calendar !== best.calendar)
      .map((one) => ({ calendar: one.calendar, costsMore: Math.max(0, best.net - netOf(one)), trucks: one.trucks }))
      .sort((a, b) => a.costsMore - b.costsMore)
      .slice(0, RANKED - 1),
    plain: byCost(plain)[0]!,
  };
}

/** Best first. A calendar is skipped if its trucks cost more than daily trucks could make up for. */
function screen(
  situation: Situation,
  calendars: { calendar: Calendar; cost: number; trucks: number }[],
  care: number,
  current?: Float64Array,
) {
  const expectation = new Expectation(situation.demand);
  const copies = sampleOf(situation, expectation);
  const sampled = [...situation.items.skus.keys()].filter((item) => copies?.[item] !== 0);
  const some = situation.among(sampled);
  const options: StockingOptions = {
    items: some.items,
    expectation: new Expectation(some.demand),
    effort: effortFor(care * 16_000, sampled.length, 1.7),
    current: current && Float64Array.from(sampled, (item) => current[item]!),
    copies: copies && Float64Array.from(sampled, (item) => copies[item]!),
  };
  const gainOn = (calendar: Calendar) =>
    new Stocking(situation, calendar, options).menu.bound(situation.lane.lockerCapacity);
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
