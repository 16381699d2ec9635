/** Single units: each item has a gain curve of its own. */
import { HORIZON } from "../demand/level.ts";
import { type Calendar, EVERY_DAY } from "../locker/calendar.ts";
import { gathered, positionsWhere, tabulated } from "../numeric/arrays.ts";
import { fallingOrder } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import type { Curve, Curves } from "../optimise/curves.ts";
import { type Effort, ExpectedSales } from "../optimise/expected-sales.ts";
import { type Stock, TargetOptimiser, type Valued } from "../optimise/targets.ts";
import type { Assortment } from "../settings/assortment.ts";
import type { RegionProblem, Trucking } from "./problem.ts";
import { type Care, type Figures, type ItemFigures, type Modeller, RARELY, type StockModel } from "./stock-model.ts";

/** Calendars are compared on about this many items. */
export const SAMPLE = 32;
const GAIN_STEPS = 8;

/** The optimiser of items whose sales and stock follow `curves`, and whose first units sell at most `mostSales` times a day. */
export function optimiserFor(
  items: Assortment,
  curves: Curves,
  mostSales: (item: number) => number,
  more: Pick<CurveOptions, "current" | "copies"> & { worth?: Float64Array; keeping?: number } = {},
): TargetOptimiser {
  const { worth = items.worth, current, keeping = 0, copies } = more;
  const ceiling = worth.map((one, item) => Math.max(0, one) * mostSales(item) + (current?.[item] ? keeping : 0));
  const at = (item: number, targets: number[]) => {
    const { sold, held } = curves(item, targets);
    return targets.map(
      (target, at) =>
        worth[item]! * sold[at]! -
        items.holding[item]! * held[at]! -
        RARELY * Math.abs(worth[item]!) * target +
        keeping * Math.min(target, current?.[item] ?? 0),
    );
  };
  return new TargetOptimiser(items, { ceiling, at }, copies);
}

interface CurveOptions {
  items: Assortment;
  expectedSales: ExpectedSales;
  effort: Effort;
  current?: Float64Array | undefined;
  /** How many items each stands for, when only a sample is stocked. */
  copies?: Float64Array | undefined;
}

const stockedIn = ({ targets }: Stock) => Array.from(positionsWhere(targets.length, (item) => targets[item]! > 0));

class UnitModel implements StockModel {
  readonly trucking: Trucking;
  readonly optimiser: TargetOptimiser;
  private readonly problem: RegionProblem;
  private readonly items: Assortment;
  private readonly curves: Curves;
  private readonly latest = new Map<number, Curve & { targets: number[] }>();

  constructor(problem: RegionProblem, calendar: Calendar, options: CurveOptions) {
    const { items, expectedSales, effort, current, copies } = options;
    [this.problem, this.items, this.trucking] = [problem, items, problem.truckingOn(calendar)];
    const { timetable, spaceCost } = this.trucking;
    const curves = expectedSales.curves(timetable, problem.site.transitTime, items.pack, effort);
    this.curves = (item, targets) => {
      const curve = curves(item, targets);
      this.latest.set(item, { ...curve, targets });
      return curve;
    };
    this.optimiser = optimiserFor(items, this.curves, expectedSales.mostSales(timetable), {
      worth: items.worth.map((one, item) => one - spaceCost * items.size[item]!),
      current,
      keeping: problem.site.moveCost / HORIZON,
      copies,
    });
  }

  best(room: number): Valued {
    return { ...this.optimiser.best(room), minBasket: 0 };
  }

  spaceWorth(rent: number, room: number): number {
    return this.optimiser.spaceWorth(rent, room);
  }

  /** An item's sales and stock at each target that was considered, and its figures at `target`. */
  private curveOf(item: number, target: number) {
    if (!this.latest.get(item)?.targets.includes(target)) this.curves(item, [target]);
    const curve = this.latest.get(item)!;
    const at = curve.targets.indexOf(target);
    const [sold, held] = [curve.sold[at]!, curve.held[at]!];
    return { item, curve, at, sold, sales: this.items.worth[item]! * sold, holding: this.items.holding[item]! * held };
  }

  itemCurve(_: Stock, item: number, targets: number[]) {
    const { sold, held } = this.curves(item, targets);
    return sold.map((units, at) => ({
      sales: this.items.worth[item]! * units,
      holding: this.items.holding[item]! * held[at]!,
    }));
  }

  itemsOf(stock: Stock): ItemFigures[] {
    return stockedIn(stock).map((item) => {
      const { curve, at: last, ...figures } = this.curveOf(item, stock.targets[item]!);
      const endOf = (step: number) => Math.ceil(((step + 1) * (last + 1)) / GAIN_STEPS) - 1;
      const ends = [...new Set(tabulated(GAIN_STEPS, endOf))];
      const slopes = (values: number[], by: number) =>
        ends.map((at, step) => {
          const before = ends[step - 1] ?? -1;
          return by * ((values[at]! - (values[before] ?? 0)) / (curve.targets[at]! - (curve.targets[before] ?? 0)));
        });
      const unitSales = slopes(curve.sold, this.items.worth[item]!);
      const holding = slopes(curve.held, this.items.holding[item]!);
      const unitGains = ends.map((at, step): [number, number] => [
        curve.targets[at]!,
        unitSales[step]! - holding[step]!,
      ]);
      return { ...figures, unitSales, unitGains };
    });
  }

  figuresOf(stock: Stock): Figures {
    const { problem, items } = this;
    const rows = stockedIn(stock).map((item) => this.curveOf(item, stock.targets[item]!));
    const servedUnits = total(rows, ({ sold }) => sold);
    const space = total(rows, ({ item, sold }) => sold * items.size[item]!);
    return {
      sales: total(rows, ({ sales }) => sales),
      fees: problem.assumed.unitFee * servedUnits,
      couriers: 0,
      holding: total(rows, ({ holding }) => holding),
      servedUnits,
      servedOrders: (servedUnits * problem.day.orders) / problem.day.units || 0,
      ...problem.truckFigures(this.trucking.calendar, space),
    };
  }

  salesAt(stock: Stock, multiple: number): number {
    const { demand } = this.problem;
    const expectedSales = new ExpectedSales({ ...demand, rate: demand.rate.map((rate) => multiple * rate) });
    const curves = expectedSales.curves(this.trucking.timetable, 0, undefined, { lines: 0, growth: 1 });
    return total(stockedIn(stock), (item) => this.items.worth[item]! * curves(item, [stock.targets[item]!]).sold[0]!);
  }
}

/** `lines` are shared among the items that may be stocked. */
const effortFor = (lines: number, items: number, growth: number): Effort => ({
  lines: Math.max(200, Math.min(lines / 8, Math.round(lines / items))),
  growth,
});

/** Items in order of promise, cut into groups of equal promise. The middle one of each stands for its group. */
function sampleOf(problem: RegionProblem, expectedSales: ExpectedSales): Float64Array | undefined {
  const { items, site } = problem;
  if (items.skus.length <= SAMPLE) return undefined;
  const sales = expectedSales.firstSales(problem.timetableOf(EVERY_DAY));
  const promise = items.worth.map((worth, item) =>
    items.most[item]! > 0 ? (Math.max(0, worth) * sales(item)) / items.size[item]! : 0,
  );
  const candidates: number[] = [];
  let space = 0;
  for (const item of fallingOrder(promise)) {
    const hasEnough = space > site.lockerCapacity && candidates.length >= SAMPLE;
    if (items.least[item] === 0 && (promise[item] === 0 || hasEnough)) continue;
    candidates.push(item);
    space += items.size[item]!;
  }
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

export function unitModeller(problem: RegionProblem, { care, current }: Care): Modeller {
  const { items, site, demand } = problem;
  const expectedSales = new ExpectedSales(demand);
  const effort = effortFor(care * 200_000, Math.min(items.skus.length, site.lockerCapacity), 1.25);
  return {
    on: (calendar, some = items) => new UnitModel(problem, calendar, { items: some, expectedSales, effort, current }),
    estimator() {
      const copies = sampleOf(problem, expectedSales);
      const sampled = positionsWhere(items.skus.length, (item) => copies?.[item] !== 0);
      const some = problem.among(sampled);
      const options: CurveOptions = {
        items: some.items,
        expectedSales: new ExpectedSales(some.demand),
        effort: effortFor(care * 16_000, sampled.length, 1.7),
        current: current && gathered(current, sampled),
        copies: copies && gathered(copies, sampled),
      };
      return (calendar) => new UnitModel(problem, calendar, options).optimiser.bound(site.lockerCapacity);
    },
  };
}
