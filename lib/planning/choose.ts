/** Chooses the calendar. All are compared roughly, and the leaders are then planned in full. */

import { type Calendar, calendarsFor, EVERY_DAY } from "../locker/calendar.ts";
import { bestBy } from "../numeric/compare.ts";
import type { Stock } from "../optimise/targets.ts";
import { inRegion } from "../settings/rules.ts";
import { basketModeller } from "./basket-model.ts";
import type { RegionProblem } from "./problem.ts";
import type { Care, Figures, Modeller, StockModel } from "./stock-model.ts";
import { SAMPLE, unitModeller } from "./unit-model.ts";

/** The chosen calendar and the next best, as they are shown. */
const RANKED = 5;

/**
 * As shares of the gain with daily trucks: the most that another calendar is taken to gain, and what is as good in a backtest.
 * Where trucks leave full every day, all calendars gain that much, and the cheapest will do.
 */
const DAILY = { most: 1.05, asGood: 0.997 };

export const modellerFor = (problem: RegionProblem, care: Care): Modeller =>
  (problem.assumed.wholeOrders ? basketModeller : unitModeller)(problem, care);

export interface CalendarAndStock {
  modeller: Modeller;
  model: StockModel;
  stock: Stock;
  figures: Figures;
  /** Each with the gain that it would lose a day, and what more its trucks would cost. */
  alternatives: { calendar: Calendar; gainLost: number; costAdded: number; trucks: number }[];
}

export function choose(problem: RegionProblem, { care, current }: Care): CalendarAndStock {
  const { items, site, known } = problem;
  const { allowed } = calendarsFor(site, inRegion(known.region));
  const modeller = modellerFor(problem, { care, current });
  const inFull = (calendar: Calendar) => {
    const model = modeller.on(calendar);
    const { gain, ...stock } = model.best(site.lockerCapacity);
    return { calendar, model, stock, gain, net: gain - model.trucking.plainCost };
  };

  const estimates = allowed.length > 1 ? screen(problem, allowed, modeller.estimator(), care) : [];
  const planned = [inFull(estimates[0]?.calendar ?? allowed[0]!)];
  // The estimates misjudge the size of the gain much more than its shape, so the leader's full plan sets the scale.
  const scale = estimates[0]?.gain ? Math.max(0, planned[0]!.gain / estimates[0].gain) : 1;
  const netOf = ({ calendar, gain, cost }: (typeof estimates)[number]) =>
    planned.find((one) => one.calendar === calendar)?.net ?? scale * gain - cost;
  const rivals = estimates.slice(1).sort((a, b) => netOf(b) - netOf(a));
  const doubt = items.skus.length <= SAMPLE ? 0.02 * Math.abs(planned[0]!.gain) : 0;
  for (const rival of rivals.slice(0, care === 1 && doubt > 0 ? 3 : 1))
    if (netOf(rival) + care * doubt > planned[0]!.net + 1e-9) planned.push(inFull(rival.calendar));
  const { calendar: chosen, model, stock, gain } = bestBy(planned, (one) => one.net);
  return {
    modeller,
    model,
    stock,
    figures: model.figuresOf(stock),
    alternatives: estimates
      .filter(({ calendar }) => calendar !== chosen)
      .sort((a, b) => netOf(b) - netOf(a))
      .slice(0, RANKED - 1)
      .map((one) => ({
        calendar: one.calendar,
        gainLost: gain - netOf(one) - one.cost,
        costAdded: one.cost - model.trucking.plainCost,
        trucks: one.trucks,
      })),
  };
}

/** Best first. A calendar is skipped if its trucks cost more than daily trucks could make up for. */
function screen(problem: RegionProblem, allowed: Calendar[], gainOn: (calendar: Calendar) => number, care: number) {
  const calendars = allowed
    .map((calendar) => ({ calendar, ...problem.trucksOn(calendar, 0) }))
    .sort((a, b) => a.cost - b.cost);
  const daily = Math.max(0, gainOn(EVERY_DAY));
  const estimates: ((typeof calendars)[number] & { gain: number })[] = [];
  const net = ({ gain, cost }: (typeof estimates)[number]) => gain - cost;
  for (const one of calendars) {
    const rival = estimates[care === 1 ? RANKED - 1 : 0];
    if (rival && DAILY.most * daily - one.cost <= net(rival)) break;
    if (rival && care < 1 && rival.gain > DAILY.asGood * daily) break;
    estimates.push({ ...one, gain: gainOn(one.calendar) });
    estimates.sort((a, b) => net(b) - net(a));
  }
  return estimates;
}
