/** The result of `plan`: each region's plan, calibrated by its backtest. */
import { ASSUMPTIONS, type Assumption } from "../demand/assumptions.ts";
import { HORIZON } from "../demand/level.ts";
import { quote } from "../input/errors.ts";
import { bestBy, shareOf } from "../numeric/compare.ts";
import { total } from "../numeric/total.ts";
import { datesOf } from "../orders/dates.ts";
import { inRegion, rentOf } from "../settings/rules.ts";
import { csvOf } from "../table/csv.ts";
import { applying, counted, rough } from "../text/figures.ts";
import type { BacktestPeriod, Score } from "./backtest.ts";
import { businessCaseOf } from "./business-case.ts";
import { type Calibration, calibrate } from "./calibration.ts";
import type { PlannedBaskets, PlannedRegion, PlannedStock, PlannerScore, PlanResult } from "./planned.ts";
import type { Reading } from "./reading.ts";
import { type PlanSettings, plansWholeOrders, recorded, shopAssumptionsOf } from "./settings.ts";
import type { Figures } from "./stock-model.ts";
import { asChosen, gainOf, leadingMethod } from "./track-record.ts";
import { BARE, type Change, type StockOption, type UncalibratedPlan } from "./uncalibrated.ts";

function scoresOf(folds: BacktestPeriod[]): PlannerScore[] {
  const mean = (planner: number, of: (score: Score) => number) =>
    total(folds, ({ scores }) => of(scores.at(planner)!)) / folds.length;
  return (folds[0]?.scores ?? []).map(({ name }, at) => {
    const own = (field: Exclude<keyof Score, "name" | "expected">) => mean(at, (score) => score[field]);
    return {
      name,
      lockerGain: mean(at, gainOf),
      netGain: mean(at, (score) => gainOf(score) - score.costs),
      shareOfHindsight: shareOf(mean(at, gainOf), mean(-1, gainOf)),
      servedShare: shareOf(own("servedUnits"), own("sameDayUnits")),
      wholeOrderShare: shareOf(own("wholeOrders"), own("sameDayOrders")),
    };
  });
}

const unitsOut = (changes: Change[]) => total(changes, ({ from, to }) => Math.max(0, from - to));

/** The locker is left bare if its stock is expected to lose money, or may lose money and has done so in the past. */
function optionFor(
  { options, site }: UncalibratedPlan,
  own: StockOption,
  scores: Score[],
  { scale, margin }: Calibration,
): StockOption {
  const bare = options.find(({ name }) => name === BARE);
  if (!bare) return own;
  const hasLost = scores.length >= 3 && total(scores, gainOf) < 0;
  const scaledGain = ({ figures, changes }: StockOption) =>
    scale * (hasLost ? 1 - Math.min(1, margin) : 1) * figures.sales -
    figures.holding -
    (site.moveCost * unitsOut(changes)) / HORIZON;
  return scaledGain(own) > scaledGain(bare) || own.stock.length === 0 ? own : bare;
}

function plannedStock({ stock }: StockOption, scale: number): PlannedStock[] {
  const rows = stock.map(({ sku, name, stockTarget, sales, holding, unitSales, role, ...facts }) => ({
    sku,
    name,
    stockTarget,
    gain: scale * sales - holding,
    ...facts,
    sameDayUnits: scale * facts.sameDayUnits,
    servedUnits: scale * facts.servedUnits,
    unitGains: facts.unitGains.map(([upTo, gain], at): [number, number] => [upTo, gain + (scale - 1) * unitSales[at]!]),
    ...(role && {
      aloneGain: scale * role.aloneSales - holding,
      gainAtStake: scale * role.orderSales - holding,
      boughtWith: role.boughtWith,
    }),
  }));
  return rows.sort((a, b) => b.gain - a.gain);
}

/** Under this share of paying orders the courier is the cause, and else from this many lines the baskets are. */
const CAUSES = { paying: 1 / 3, lines: 3 };

function plannedBaskets({ baskets, stock }: StockOption, deliveryCost: number, scale: number): PlannedBaskets | null {
  if (!baskets) return null;
  const { orders, blockers, ...shares } = baskets;
  const isCourier = deliveryCost > 0 && shares.payingShare < CAUSES.paying;
  const cause = isCourier ? "courier" : shares.linesAnOrder >= CAUSES.lines ? "large baskets" : "thin sales";
  return {
    askedOrders: scale * orders,
    ...shares,
    blockers: blockers.map(({ soleSales, ...row }) => ({
      ...row,
      orders: scale * row.orders,
      soleOrders: scale * row.soleOrders,
      soleGain: scale * soleSales,
    })),
    whyEmpty: stock.length === 0 ? cause : null,
  };
}

/** `folds` are the region's own, earliest first. */
export function plannedRegion(plan: UncalibratedPlan, periods: BacktestPeriod[]): PlannedRegion {
  const newDemand = plan.assumptions.find(({ name }) => name === "newDemand")!.value;
  const { day, current, free, options, share, openShare } = plan;
  const { calendar: plainCalendar, ...plain } = plan.plain;
  const folds = asChosen(periods);
  const leader = options.find(({ name }) => name === periods[0]?.scores[leadingMethod(periods)]?.name) ?? options[0]!;
  const record = periods.map(({ scores }) => scores.find(({ name }) => name === leader.name)!);
  const { interval: _, departures: __, minBasket: ___, departureDays = null, moveCost, ...lane } = plan.site;
  const { lockerCapacity, lockerCost } = lane;
  const calibration = calibrate(
    record.map(({ expected, steadySales }) => ({ expected: expected.sales, actual: steadySales })),
    plan.evidence,
    (share.high - share.low) / 2 / share.mean || 0,
  );
  const chosen = optionFor(plan, leader, record, calibration);
  // Nothing sells and no truck leaves while the shop is shut, but the stock and the rent are still paid for.
  const [{ margin }, scale, running] = [calibration, calibration.scale * openShare, 1 - plan.closedDays / HORIZON];
  // An empty locker needs no truck of its own.
  const isEmpty = chosen.stock.length === 0;
  const option = isEmpty ? { ...chosen, figures: { ...chosen.figures, ...plain } } : chosen;
  const { figures, changes } = option;
  const scaledGain = ({ sales, holding }: Pick<Figures, "sales" | "holding">) => scale * sales - holding;
  const netOf = (one: Figures, space = lockerCapacity) =>
    scaledGain(one) - rentOf(lane, space) - running * (one.truckCost - plain.truckCost);
  const sales = Math.abs(scale * figures.sales);
  const around = (mean: number) => ({ mean, low: mean - Math.min(1, margin) * sales, high: mean + margin * sales });
  // The other sizes are of shipfold's own method, so they are moved by as much as a leading baseline differs from it.
  const asLed = (one: Figures) => ({
    ...one,
    sales: one.sales * (leader.figures.sales / options[0]!.figures.sales || 1),
    holding: one.holding * (leader.figures.holding / options[0]!.figures.holding || 1),
  });
  const capacityCurve = plan.sizes.map(({ lockerCapacity: space, figures: sized }) => {
    const isOwn = space === lockerCapacity || (isEmpty && scaledGain(sized) <= 0);
    const one = isOwn ? figures : asLed(sized);
    return { lockerCapacity: space, lockerGain: scaledGain(one), netGain: netOf(one, space) };
  });
  const best = bestBy(capacityCurve, ({ netGain }) => netGain);
  const leaving = changes.filter(({ from, to }) => to < from);
  return {
    region: plan.region,
    worthwhile: !isEmpty && netOf(figures) > 0,
    calendar: isEmpty ? plainCalendar : plan.calendar,
    firstDeparture: plan.firstDeparture,
    method: chosen.name,
    sameDayShare: share,
    review: plan.review,
    minBasket: option.baskets ? option.minBasket : null,
    lane: { ...lane, departureDays, tariff: lane.tariff ?? null },
    lockerUsed: total(option.stock, (row) => row.size * row.stockTarget),
    stock: plannedStock(option, scale),
    forecast: {
      days: HORIZON,
      lockerGain: around(scaledGain(figures)),
      netGain: around(netOf(figures)),
      servedShare: Math.min(1, shareOf(figures.servedUnits, day.sameDayUnits) ?? 0),
      sameDayUnits: scale * day.sameDayUnits,
      servedUnits: scale * figures.servedUnits,
      regularUnits: Math.max(0, openShare * day.units - (1 - newDemand) * scale * figures.servedUnits),
      load: (lane.regularBy === "truck" ? openShare * day.load : 0) + scale * figures.extraLoad,
      trucks: running * figures.trucks,
      overflows: running * figures.overflows,
      truckCost: running * figures.truckCost,
      rent: rentOf(lane, lockerCapacity),
      scale: calibration.scale,
      closedDays: plan.closedDays,
      emptyShelves: option.emptyShelves * scale * figures.sales,
    },
    businessCase: businessCaseOf(plan, option, scale, running),
    baskets: plannedBaskets(option, lane.deliveryCost, scale),
    noLocker: {
      calendar: plainCalendar,
      truckCost: running * plain.truckCost,
      profit: openShare * day.margins - running * plain.truckCost,
    },
    backtest: {
      folds: folds.map((fold) => ({
        ...datesOf(fold.start, fold.end),
        calendar: fold.calendar,
        stockedItems: fold.scores[0]!.stockedItems,
        stockedUnits: fold.scores[0]!.stockedUnits,
        forecast: gainOf(fold.scores[0]!.expected),
        lockerGain: gainOf(fold.scores[0]!),
        planners: scoresOf([fold]),
      })),
      planners: scoresOf(folds),
    },
    capacityCurve,
    bestCapacity: lockerCost > 0 ? (best.netGain > 0 ? best.lockerCapacity : 0) : null,
    alternatives: (isEmpty ? [] : plan.alternatives)
      .map(({ calendar, gainLost, costAdded, trucks }) => ({
        calendar,
        costsMore: Math.max(0, scale * gainLost + running * costAdded),
        trucks: running * trucks,
      }))
      .sort((a, b) => a.costsMore - b.costsMore),
    rulesCost: free && Math.max(0, netOf(asLed(free)) - netOf(figures)),
    changes: current && {
      in: changes.filter(({ from, to }) => to > from).sort((a, b) => b.to - b.from - (a.to - a.from)),
      out: leaving.sort((a, b) => b.from - b.to - (a.from - a.to)),
      gain: changes.length > 0 ? netOf(figures) - netOf(current) : 0,
      moveCost: moveCost * unitsOut(changes),
    },
  };
}

const trucksADeparture = ({ forecast }: PlannedRegion) => forecast.trucks / (forecast.trucks - forecast.overflows);

const SYMBOLS = new Map(Object.entries({ GBP: "£", EUR: "€", USD: "$", INR: "₹" }));

/** A region's periods come earliest first. */
export interface SolvedCases {
  plans: UncalibratedPlan[];
  folds: BacktestPeriod[];
}

export function planResult(
  settings: PlanSettings,
  { warnings, ...reading }: Reading,
  parts: SolvedCases[],
): PlanResult {
  const [plans, folds] = [parts.flatMap((part) => part.plans), parts.flatMap((part) => part.folds)];
  const foldsOf = (region: string) => folds.filter((fold) => fold.region === region);
  const regions = plans.map((plan) => plannedRegion(plan, foldsOf(plan.region)));
  const used = new Map(plans.flatMap((plan) => plan.assumptions).map((one) => [one.name, one]));
  const unpriced = [...new Set(plans.flatMap((plan) => plan.unpriced))];
  const code = reading.reconciliation?.currency;
  const currency = settings.currency ?? (code && (SYMBOLS.get(code) ?? code));
  // A shop whose orders would fill several of the default trucks a day probably sends none.
  const crowded = regions.find((one) => one.lane.regularBy === "truck" && trucksADeparture(one) >= 2);
  return {
    formatVersion: 2,
    wholeOrders: plansWholeOrders(settings),
    regions,
    items: settings.items ?? [],
    assumptions: Object.keys(ASSUMPTIONS).flatMap((name) => used.get(name as Assumption["name"]) ?? []),
    shopAssumptions: shopAssumptionsOf(settings),
    settings: recorded(settings),
    ...(currency && { currency }),
    ...reading,
    warnings: applying([
      ...warnings,
      unpriced.length > 0 &&
        `The median price stands in for ${counted(unpriced.length, "item")} with no price, such as ${quote(unpriced[0])}. Give their margins with --items.`,
      used.get("truckCapacity")?.source === "default" &&
        crowded &&
        `${inRegion(crowded.region)}The regular orders would fill ${rough(trucksADeparture(crowded))} trucks of the default size at each departure. If they go by parcel carrier, pass --regular-by parcel. Otherwise give --truck-capacity.`,
    ]),
  };
}

/** A plan file of either format, with one stocked item a line, so that two plans can be compared. */
export const planFileText = (plan: object) => `${JSON.stringify(plan).replaceAll('{"sku"', '\n{"sku"')}\n`;

export function plannedStockCsv({ regions }: Pick<PlanResult, "regions">): string {
  const rows = regions.flatMap(({ region, stock }) =>
    stock.map((row) => ({ ...row, region, gain: Number(row.gain.toPrecision(6)) })),
  );
  return csvOf(["sku", "region", "stockTarget", "gain", "name", "packSize", "size"], rows);
}
