/** One period of the backtest: every planner plans from the lines before it, and is then run against its orders. */

import type { Calendar } from "../locker/calendar.ts";
import { costOf } from "../locker/trucks.ts";
import { total } from "../numeric/total.ts";
import type { Stock } from "../optimise/targets.ts";
import { drawsOf, sameDayTerms, scheduleOf } from "../replay/calendar-plan.ts";
import { wholeOrdersIn } from "../replay/draws.ts";
import { LockerReplay } from "../replay/locker-replay.ts";
import type { Tally } from "../replay/tally.ts";
import { assortmentOf } from "../settings/assortment.ts";
import { rentOf } from "../settings/rules.ts";
import { bestForOrders } from "./basket-model.ts";
import { closedIn, type PlanningCase } from "./cases.ts";
import { choose } from "./choose.ts";
import { BASELINES, bestForLines, HINDSIGHT, OWN_PLANNER } from "./planners.ts";
import { RegionProblem } from "./problem.ts";
import type { PlanSettings } from "./settings.ts";

/** An open day's figures. */
export interface Score {
  name: string;
  sales: number;
  holding: number;
  /** The trucks that the locker adds to its site, and its rent. */
  costs: number;
  sameDayUnits: number;
  servedUnits: number;
  sameDayOrders: number;
  wholeOrders: number;
}

export interface BacktestPeriod {
  region: string;
  start: number;
  end: number;
  calendar: Calendar;
  stockedItems: number;
  stockedUnits: number;
  expected: { sales: number; holding: number };
  scores: Score[];
}

const CARE = 0.25;
const DRAWN_LINES = 500_000;

export function backtestPeriod(
  { known, later }: Required<Omit<PlanningCase, "names">>,
  settings: PlanSettings,
): BacktestPeriod {
  const problem = new RegionProblem(known, settings);
  const { model, stock, figures } = choose(problem, { care: CARE });
  const { trucking } = model;
  const baselines = Object.entries(BASELINES).map(([name, planner]) => ({ name, ...planner(problem, trucking) }));
  const plans = [{ name: OWN_PLANNER, ...stock }, ...baselines];

  const { site, assumed, measured } = problem;
  const { start, end } = later;
  const { lines } = assumed.wholeOrders ? wholeOrdersIn(later.lines) : later;
  // A stocked sku that the later list lacks is put in it as a rule would be, so that its holding is paid.
  const listed = new Set(later.skus);
  const absent = problem.items.skus.filter(
    (sku, item) =>
      !listed.has(sku) && item < known.forecast.skus.length && plans.some(({ targets }) => targets[item]! > 0),
  );
  const padded = (key: "price" | "profit" | "size") =>
    Float64Array.from([...later[key], ...absent.map((sku) => known.forecast[key][known.forecast.skus.indexOf(sku)]!)]);
  const items = assortmentOf(
    { skus: [...later.skus, ...absent], price: padded("price"), profit: padded("profit"), size: padded("size") },
    problem.rules,
    assumed,
  );
  const places = new Map(problem.items.skus.map((sku, item) => [sku, item]));
  const terms = {
    ...items,
    marginOf: (line: number) => items.margin[lines.item[line]!]!,
    ...sameDayTerms(lines, measured, assumed),
    whole: assumed.wholeOrders ? { ...site, priceOf: (line: number) => items.price[lines.item[line]!]! } : undefined,
  };
  const trialOn = (calendar: Calendar, budget: number) => {
    const timetable = problem.timetableOf(calendar);
    const schedule = scheduleOf(timetable, site, start, end);
    // A period seldom holds a whole number of gaps, so the odd part of a truck is taken off.
    const odd =
      total(schedule.loadings, ({ isPlanned }) => Number(isPlanned)) -
      ((end - start) * timetable.gaps.length) / timetable.cycle;
    const trial = new LockerReplay(lines, drawsOf(lines, measured, assumed, start, budget), terms, schedule, site);
    return {
      trial,
      trucksADay: (tally: Tally) => (tally.trucks && tally.truckCost - odd * costOf(site, 0)) / (end - start),
    };
  };
  const { trial, trucksADay } = trialOn(trucking.calendar, problem.startsFull ? DRAWN_LINES : DRAWN_LINES / 4);
  const plain = trialOn(problem.withoutLocker().calendar, 0);
  const plainCost = plain.trucksADay(plain.trial.run([]));
  const open = end - start - closedIn(later);
  const score = (name: string, { targets, minBasket }: Stock): Score => {
    const tally = trial.run(targets, minBasket);
    return {
      name,
      sales: (tally.fees + tally.newMargins - tally.couriers) / open,
      holding: tally.holding / (end - start),
      costs: trucksADay(tally) - plainCost + rentOf(site, site.lockerCapacity),
      sameDayUnits: tally.premiumDemand / open,
      servedUnits: tally.premiumServed / open,
      sameDayOrders: tally.sameDayOrders / open,
      wholeOrders: tally.wholeOrders / open,
    };
  };
  const inPeriod = (targets: Float64Array) =>
    Float64Array.from(items.skus, (sku) => targets[places.get(sku) ?? -1] ?? 0);
  const scores = plans.map(({ name, targets, minBasket }) => score(name, { targets: inPeriod(targets), minBasket }));
  const best = assumed.wholeOrders
    ? bestForOrders(problem, trucking, items, { ...later, lines })
    : bestForLines(problem, trucking, items, later, trial.draws);
  // With whole orders, transit or packs, hindsight is itself a search, which a planner may beat.
  const hindsight = [score(HINDSIGHT, best), ...scores].reduce((a, b) =>
    b.sales - b.holding > a.sales - a.holding ? b : a,
  );
  return {
    region: known.region,
    start,
    end,
    calendar: trucking.calendar,
    stockedItems: total(stock.targets, (target) => (target > 0 ? 1 : 0)),
    stockedUnits: total(stock.targets, Number),
    expected: { sales: figures.sales, holding: figures.holding },
    scores: [...scores, { ...hindsight, name: HINDSIGHT }],
  };
}
