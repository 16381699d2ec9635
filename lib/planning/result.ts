/** The result of `plan`: each region's draft, corrected by its backtest. It is also the plan file. */
import { ASSUMPTIONS, type Assumption } from "../demand/assumptions.ts";
import { HORIZON } from "../demand/level.ts";
import { quote } from "../input/errors.ts";
import type { Calendar, Weekday } from "../locker/calendar.ts";
import type { TariffStep } from "../locker/trucks.ts";
import { shareOf } from "../numeric/compare.ts";
import { total } from "../numeric/total.ts";
import { isoDate } from "../orders/dates.ts";
import type { ItemRule, Site } from "../settings/rules.ts";
import { csvLine } from "../table/csv.ts";
import { counted } from "../text/figures.ts";
import type { BacktestPeriod, Score } from "./backtest.ts";
import { calibrate } from "./calibration.ts";
import type { Figures } from "./gain-curves.ts";
import type { Reading } from "./reading.ts";
import type { PlanSettings } from "./settings.ts";
import type { Change, StockFacts, UncalibratedPlan } from "./uncalibrated.ts";

/** `low` to `high` is an 80% range. */
export interface Range80 {
  mean: number;
  low: number;
  high: number;
}

export interface PlannerScore {
  name: string;
  lockerGain: number;
  netGain: number;
  shareOfHindsight: number | null;
  /** Of same-day units, and of same-day orders served whole. */
  servedShare: number | null;
  wholeOrderShare: number | null;
}

export interface PlannedStock extends StockFacts {
  /** What the item adds a day. */
  gain: number;
}

/** Money and units are per day. */
export interface PlannedRegion {
  region: string;
  /** Whether the locker is expected to earn more than its rent and its extra trucks. */
  worthwhile: boolean;
  calendar: Calendar;
  /** No truck leaves outside `departureDays`, unless that is null. */
  lane: Omit<Site, "interval" | "departures" | "departureDays" | "moveCost" | "tariff"> & {
    departureDays: Weekday[] | null;
    tariff: TariffStep[] | null;
  };
  lockerUsed: number;
  stock: PlannedStock[];
  forecast: {
    days: number;
    lockerGain: Range80;
    netGain: Range80;
    servedShare: number;
    sameDayUnits: number;
    servedUnits: number;
    regularUnits: number;
    load: number;
    trucks: number;
    overflows: number;
    truckCost: number;
    rent: number;
    /** What the backtest multiplied the model's sales by. */
    scale: number;
  };
  /** The best that the lane could do with no locker. */
  noLocker: { calendar: Calendar; truckCost: number; profit: number };
  backtest: {
    folds: {
      from: string;
      to: string;
      calendar: Calendar;
      stockedItems: number;
      stockedUnits: number;
      forecast: number;
      lockerGain: number;
      planners: PlannerScore[];
    }[];
    planners: PlannerScore[];
  };
  capacityCurve: { lockerCapacity: number; lockerGain: number; netGain: number }[];
  /** Null where space has no rent, since more of it is then never worse. */
  bestCapacity: number | null;
  alternatives: { calendar: Calendar; costsMore: number; trucks: number }[];
  /** What packs and least and most stock lose against a plan without them. */
  rulesCost: number | null;
  /** Against the plan in force. `moveCost` is paid once. */
  changes: { in: Change[]; out: Change[]; gain: number; moveCost: number } | null;
}

export interface PlanResult extends Reading {
  formatVersion: 2;
  regions: PlannedRegion[];
  items: ItemRule[];
  assumptions: Assumption[];
  currency?: string;
}

function scoresOf(folds: BacktestPeriod[]): PlannerScore[] {
  const mean = (planner: number, of: (score: Score) => number) =>
    total(folds, ({ scores }) => of(scores.at(planner)!)) / folds.length;
  const gain = ({ sales, holding }: Score) => sales - holding;
  return (folds[0]?.scores ?? []).map(({ name }, at) => ({
    name,
    lockerGain: mean(at, gain),
    netGain: mean(at, (score) => gain(score) - score.costs),
    shareOfHindsight: shareOf(mean(at, gain), mean(-1, gain)),
    servedShare: shareOf(
      mean(at, (score) => score.servedUnits),
      mean(at, (score) => score.sameDayUnits),
    ),
    wholeOrderShare: shareOf(
      mean(at, (score) => score.wholeOrders),
      mean(at, (score) => score.sameDayOrders),
    ),
  }));
}

/** `folds` are the region's own, earliest first. */
export function plannedRegion(draft: UncalibratedPlan, folds: BacktestPeriod[]): PlannedRegion {
  const newDemand = draft.assumptions.find(({ name }) => name === "newDemand")!.value;
  const { figures, day, plain, current, free } = draft;
  const { interval: _, departures: __, departureDays = null, moveCost, ...lane } = draft.site;
  const { lockerCapacity, lockerCost } = lane;
  const { scale, margin } = calibrate(
    folds.map(({ expected, scores }) => ({ expected: expected.sales, actual: scores[0]!.sales })),
    draft.evidence,
  );
  const gainOf = ({ sales, holding }: Pick<Figures, "sales" | "holding">) => scale * sales - holding;
  const netOf = (one: Figures, space = lockerCapacity) =>
    gainOf(one) - lockerCost * space - (one.truckCost - plain.cost);
  const sales = Math.abs(scale * figures.sales);
  const around = (mean: number) => ({ mean, low: mean - Math.min(1, margin) * sales, high: mean + margin * sales });
  const capacityCurve = draft.sizes.map((size) => ({
    lockerCapacity: size.lockerCapacity,
    lockerGain: gainOf(size.figures),
    netGain: netOf(size.figures, size.lockerCapacity),
  }));
  const best = capacityCurve.reduce((a, b) => (b.netGain > a.netGain ? b : a));
  const leaving = current?.changes.filter(({ from, to }) => to < from) ?? [];
  return {
    region: draft.region,
    worthwhile: draft.stock.length > 0 && netOf(figures) > 0,
    calendar: draft.calendar,
    lane: { ...lane, departureDays, tariff: lane.tariff ?? null },
    lockerUsed: total(draft.stock, (row) => row.size * row.stockTarget),
    stock: draft.stock
      .map(({ sku, name, stockTarget, sales, holding, unitSales, ...facts }) => ({
        sku,
        name,
        stockTarget,
        gain: gainOf({ sales, holding }),
        ...facts,
        sameDayUnits: scale * facts.sameDayUnits,
        servedUnits: scale * facts.servedUnits,
        unitGains: facts.unitGains.map(([upTo, gain], at): [number, number] => [
          upTo,
          gain + (scale - 1) * unitSales[at]!,
        ]),
      }))
      .sort((a, b) => b.gain - a.gain),
    forecast: {
      days: HORIZON,
      lockerGain: around(gainOf(figures)),
      netGain: around(netOf(figures)),
      servedShare: Math.min(1, shareOf(figures.servedUnits, day.sameDayUnits) ?? 0),
      sameDayUnits: scale * day.sameDayUnits,
      servedUnits: scale * figures.servedUnits,
      regularUnits: Math.max(0, day.units - (1 - newDemand) * scale * figures.servedUnits),
      load: day.load + scale * figures.extraLoad,
      trucks: figures.trucks,
      overflows: figures.overflows,
      truckCost: figures.truckCost,
      rent: lockerCost * lockerCapacity,
      scale,
    },
    noLocker: { calendar: plain.calendar, truckCost: plain.cost, profit: day.margins - plain.cost },
    backtest: {
      folds: folds.map((fold) => ({
        from: isoDate(fold.start),
        to: isoDate(fold.end - 1),
        calendar: fold.calendar,
        stockedItems: fold.stockedItems,
        stockedUnits: fold.stockedUnits,
        forecast: fold.expected.sales - fold.expected.holding,
        lockerGain: fold.scores[0]!.sales - fold.scores[0]!.holding,
        planners: scoresOf([fold]),
      })),
      planners: scoresOf(folds),
    },
    capacityCurve,
    bestCapacity: lockerCost > 0 ? (best.netGain > 0 ? best.lockerCapacity : 0) : null,
    alternatives: draft.alternatives
      .map(({ calendar, gainLost, costAdded, trucks }) => ({
        calendar,
        costsMore: Math.max(0, scale * gainLost + costAdded),
        trucks,
      }))
      .sort((a, b) => a.costsMore - b.costsMore),
    rulesCost: free && Math.max(0, netOf(free) - netOf(figures)),
    changes: current && {
      in: current.changes.filter(({ from, to }) => to > from).sort((a, b) => b.to - b.from - (a.to - a.from)),
      out: leaving.sort((a, b) => b.from - b.to - (a.from - a.to)),
      gain: netOf(figures) - netOf(current.figures),
      moveCost: moveCost * total(leaving, ({ from, to }) => from - to),
    },
  };
}

/** A region's periods come earliest first. */
export interface SolvedCases {
  drafts: UncalibratedPlan[];
  folds: BacktestPeriod[];
}

export function planResult(
  settings: PlanSettings,
  { warnings, ...reading }: Reading,
  parts: SolvedCases[],
): PlanResult {
  const [drafts, folds] = [parts.flatMap((part) => part.drafts), parts.flatMap((part) => part.folds)];
  const foldsOf = (region: string) => folds.filter((fold) => fold.region === region);
  const used = new Map(drafts.flatMap((draft) => draft.assumptions).map((one) => [one.name, one]));
  const unpriced = [...new Set(drafts.flatMap((draft) => draft.unpriced))];
  const standIn = `The median price stands in for ${counted(unpriced.length, "item")} with no price, such as ${quote(unpriced[0])}. Give their margins with --items.`;
  return {
    formatVersion: 2,
    regions: drafts.map((draft) => plannedRegion(draft, foldsOf(draft.region))),
    items: settings.items ?? [],
    assumptions: Object.keys(ASSUMPTIONS).flatMap((name) => used.get(name as Assumption["name"]) ?? []),
    ...(settings.currency && { currency: settings.currency }),
    ...reading,
    warnings: unpriced.length > 0 ? [...warnings, standIn] : warnings,
  };
}

/** A plan file of either format, with one stocked item a line, so that two plans can be compared. */
export const planFileText = (plan: object) => `${JSON.stringify(plan).replaceAll('{"sku"', '\n{"sku"')}\n`;

export function plannedStockCsv({ regions }: Pick<PlanResult, "regions">): string {
  const lines = regions.flatMap(({ region, stock }) =>
    stock.map(({ sku, name, stockTarget, gain, packSize, size }) =>
      csvLine([sku, region, stockTarget, Number(gain.toPrecision(6)), name, packSize, size]),
    ),
  );
  return csvLine(["sku", "region", "stockTarget", "gain", "name", "packSize", "size"]) + lines.join("");
}
