/** One period of the backtest: every planner plans from the lines before it, and is then run against its orders. */

import { lineMarginOf } from "../demand/economics.ts";
import { isPrice, priceOr } from "../demand/totals.ts";
import type { Calendar } from "../locker/calendar.ts";
import { costOf } from "../locker/trucks.ts";
import { appended, gathered, positionsWhere, tabulated } from "../numeric/arrays.ts";
import { bestBy } from "../numeric/compare.ts";
import { plainSum, total } from "../numeric/total.ts";
import type { Stock } from "../optimise/targets.ts";
import { openIn } from "../orders/closures.ts";
import { sameDayTerms, scheduleOf } from "../replay/calendar-plan.ts";
import { drawn, type Lines, linesByDraw, wholeOrdersIn } from "../replay/draws.ts";
import { LockerReplay } from "../replay/locker-replay.ts";
import type { Tally } from "../replay/tally.ts";
import { assortmentOf, type Priced } from "../settings/assortment.ts";
import { rentOf } from "../settings/rules.ts";
import { bestForOrders } from "./basket-model.ts";
import type { PlanningCase } from "./cases.ts";
import { choose } from "./choose.ts";
import { BASELINES, bestForLines, HINDSIGHT, OWN_PLANNER } from "./planners.ts";
import { RegionProblem } from "./problem.ts";
import type { PlanSettings } from "./settings.ts";
import { bestFound, gainOf } from "./track-record.ts";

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
  stockedItems: number;
  stockedUnits: number;
  /** What shipfold's model expected of this stock, and the sales had the shop's prices stayed at the level that it knew. */
  expected: { sales: number; holding: number };
  steadySales: number;
}

export interface BacktestPeriod {
  region: string;
  start: number;
  end: number;
  calendar: Calendar;
  scores: Score[];
}

const CARE = 0.25;
/** Same-day lines in all of a period's draws. Four times as many move Online Retail's forecast by 0.05%. */
const DRAWN_LINES = 125_000;
/** A smaller change in the level of prices is not worth a second replay. */
const STEADY = 0.03;

/** What the lines would have cost at the `known` prices, as a multiple of what they did. */
function priceLevel({ item, price }: Lines, known: Float64Array): number {
  let then = 0;
  let now = 0;
  for (let line = 0; line < item.length; line++) {
    if (!isPrice(price![line]!) || !isPrice(known[item[line]!]!)) continue;
    then += known[item[line]!]!;
    now += price![line]!;
  }
  return then / now;
}

/** A period's items. A stocked sku that it lacks is put in, so that its holding is paid. `inPeriod` carries a planned figure over. */
function itemsIn(
  later: Priced,
  { items: planned, known, rules, assumed }: RegionProblem,
  isStocked: (item: number) => boolean,
) {
  const [{ forecast }, listed] = [known, new Set(later.skus)];
  const absent = positionsWhere(forecast.skus.length, (item) => isStocked(item) && !listed.has(forecast.skus[item]!));
  const skus = later.skus.concat(Array.from(absent, (item) => forecast.skus[item]!));
  const padded = (key: "price" | "profit" | "size") => appended(later[key], gathered(forecast[key], absent));
  const items = assortmentOf(
    { skus, price: padded("price"), profit: padded("profit"), size: padded("size") },
    rules,
    assumed,
  );
  const places = new Map(planned.skus.map((sku, item) => [sku, item]));
  const knownAs = items.skus.map((sku) => places.get(sku) ?? -1);
  const inPeriod = (figures: Float64Array, lacking: number) =>
    tabulated(knownAs.length, (item) => figures[knownAs[item]!] ?? lacking);
  return { items, inPeriod };
}

export function backtestPeriod(
  { known, later }: Required<Pick<PlanningCase, "known" | "later">>,
  settings: PlanSettings,
): BacktestPeriod {
  const problem = new RegionProblem(known, settings);
  const { model, stock } = choose(problem, { care: CARE });
  const { trucking } = model;
  const baselines = Object.entries(BASELINES).map(([name, planner]) => ({ name, ...planner(problem, trucking) }));
  const stocks = [{ name: OWN_PLANNER, ...stock }, ...baselines];
  const found = stocks.map((one) => ({ ...one, figures: model.figuresOf(one) }));
  const plans = found.with(0, { ...bestFound(found), name: OWN_PLANNER });

  const { site, assumed, share } = problem;
  const { start, end } = later;
  const { lines } = assumed.wholeOrders ? wholeOrdersIn(later.lines) : later;
  const { items, inPeriod } = itemsIn(later, problem, (item) => plans.some(({ targets }) => targets[item]! > 0));
  /** Each line at its own price, times `level`. */
  const termsAt = (level: number) => {
    const priceOf = (line: number) => level * priceOr(lines.price![line]!, items.price[lines.item[line]!]!);
    const marginOf = (line: number) => {
      const item = lines.item[line]!;
      const price = lines.price![line]!;
      const profit = (lines.profit?.[line] ?? Number.NaN) + ((level - 1) * price || 0);
      return items.rules[item]?.regularMargin ?? lineMarginOf(assumed, level * price, profit) ?? items.margin[item]!;
    };
    const margins = tabulated(lines.time.length, marginOf);
    return {
      ...items,
      marginOf: (line: number) => margins[line]!,
      ...sameDayTerms(lines, false, assumed),
      whole: assumed.wholeOrders ? { ...site, priceOf } : undefined,
    };
  };
  const terms = termsAt(1);
  const trialOn = (calendar: Calendar, draws: Int32Array[], own = terms) => {
    const timetable = problem.timetableOf(calendar);
    const schedule = scheduleOf(timetable, site, start, end);
    // A period seldom holds a whole number of gaps, so the odd part of a truck is taken off.
    const odd =
      total(schedule.loadings, ({ isPlanned }) => Number(isPlanned)) -
      ((end - start) * timetable.gaps.length) / timetable.cycle;
    const trial = new LockerReplay(lines, draws, own, schedule, site);
    const trucksADay = (tally: Tally) => (tally.trucks && tally.truckCost - odd * costOf(site, 0)) / (end - start);
    return { trial, trucksADay };
  };
  const draws = linesByDraw(lines, drawn(lines, share.mean, start, DRAWN_LINES));
  const { trial, trucksADay } = trialOn(trucking.calendar, draws);
  const level = priceLevel(lines, inPeriod(known.forecast.price, Number.NaN));
  const hasMoved = Math.abs(level - 1) > STEADY && level < Infinity;
  const steady = hasMoved ? trialOn(trucking.calendar, draws, termsAt(level)).trial : undefined;
  const plain = trialOn(problem.withoutLocker().calendar, [new Int32Array(0)]);
  const plainCost = plain.trucksADay(plain.trial.run(new Float64Array(0)));
  const open = openIn(later);
  const salesIn = (tally: Tally) => (tally.fees + tally.newMargins - tally.couriers) / open;
  const score = (name: string, { targets, minBasket }: Stock, expected?: Score["expected"]): Score => {
    const tally = trial.run(targets, minBasket);
    return {
      name,
      sales: salesIn(tally),
      holding: tally.holding / (end - start),
      costs: trucksADay(tally) - plainCost + rentOf(site, site.lockerCapacity),
      sameDayUnits: tally.premiumDemand / open,
      servedUnits: tally.premiumServed / open,
      sameDayOrders: tally.sameDayOrders / open,
      wholeOrders: tally.wholeOrders / open,
      stockedItems: total(targets, (target) => (target > 0 ? 1 : 0)),
      stockedUnits: plainSum(targets),
      expected: { sales: expected?.sales ?? 0, holding: expected?.holding ?? 0 },
      steadySales: salesIn(steady && expected ? steady.run(targets, minBasket) : tally),
    };
  };
  const scores = plans.map((one) => score(one.name, { ...one, targets: inPeriod(one.targets, 0) }, one.figures));
  const best = assumed.wholeOrders
    ? bestForOrders(problem, trucking, items, { ...later, lines })
    : bestForLines(problem, trucking, items, later, draws);
  // With whole orders, transit or packs, hindsight is itself a search, which a planner may beat.
  const hindsight = bestBy([score(HINDSIGHT, best), ...scores], gainOf);
  scores.push({ ...hindsight, name: HINDSIGHT });
  return { region: known.region, start, end, calendar: trucking.calendar, scores };
}
