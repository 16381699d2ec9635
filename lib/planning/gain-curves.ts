/** The best stock for one calendar, and what it is expected to do. */
import { HORIZON } from "../demand/level.ts";
import type { Calendar, Timetable } from "../locker/calendar.ts";
import { total } from "../numeric/total.ts";
import type { Curve, Curves } from "../optimise/curves.ts";
import type { Effort, ExpectedSales } from "../optimise/expected-sales.ts";
import { TargetOptimiser } from "../optimise/targets.ts";
import type { Assortment } from "../settings/assortment.ts";
import type { RegionProblem } from "./problem.ts";

/** A unit that would sell less often than this, a day, is not worth its place however free that is. */
const RARELY = 1e-4;

/** The optimiser of items whose sales and stock follow `curves`, and whose first units sell at most `mostSales` times a day. */
export function optimiserFor(
  items: Assortment,
  curves: Curves,
  mostSales: (item: number) => number,
  more: {
    worth?: Float64Array;
    current?: Float64Array | undefined;
    keeping?: number;
    copies?: Float64Array | undefined;
  } = {},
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

/** A day's expected figures. */
export interface Figures {
  /** What same-day sales add before holding. */
  sales: number;
  holding: number;
  servedUnits: number;
  /** The truck space that new demand takes. */
  extraLoad: number;
  trucks: number;
  overflows: number;
  truckCost: number;
}

export interface CurveOptions {
  items: Assortment;
  expectedSales: ExpectedSales;
  effort: Effort;
  /** The current plan's targets. Keeping one of their units saves the cost of its move. */
  current?: Float64Array | undefined;
  /** How many items each stands for, when only a sample is stocked. */
  copies?: Float64Array | undefined;
}

export class GainCurves {
  readonly calendar: Calendar;
  /** With the trucks that are expected to leave early. */
  readonly timetable: Timetable;
  readonly curves: Curves;
  readonly optimiser: TargetOptimiser;
  /** A day's trucks with no locker. */
  readonly plainCost: number;
  private readonly problem: RegionProblem;
  private readonly items: Assortment;
  private readonly latest = new Map<number, Curve & { targets: number[] }>();

  constructor(
    problem: RegionProblem,
    calendar: Calendar,
    { items, expectedSales, effort, current, copies }: CurveOptions,
  ) {
    const { site, assumed, day } = problem;
    [this.problem, this.items, this.calendar] = [problem, items, calendar];
    // New demand adds to the load, at the price of truck space over the range that a locker could add.
    const extra =
      assumed.get("newDemand") * Math.min(day.sameDayUnits * (day.load / day.units || 1), site.lockerCapacity / 3);
    const laden = problem.trucksOn(calendar, extra);
    [this.timetable, this.plainCost] = [laden.timetable, problem.trucksOn(calendar, 0).cost];
    const curves = expectedSales.curves(this.timetable, site.transitTime, items.pack, effort);
    this.curves = (item, targets) => {
      const curve = curves(item, targets);
      this.latest.set(item, { ...curve, targets });
      return curve;
    };
    const spacePrice = extra > 0 ? (laden.cost - this.plainCost) / extra : 0;
    const worth = items.worth.map((one, item) => one - spacePrice * assumed.get("newDemand") * items.size[item]!);
    this.optimiser = optimiserFor(items, this.curves, expectedSales.firstSales(this.timetable), {
      worth,
      current,
      keeping: site.moveCost / HORIZON,
      copies,
    });
  }

  /** An item's sales and stock at each target that was considered, as far as `target` at least. */
  curveOf(item: number, target: number): Curve & { targets: number[] } {
    if (!this.latest.get(item)?.targets.includes(target)) this.curves(item, [target]);
    return this.latest.get(item)!;
  }

  itemFigures(item: number, target: number) {
    const { targets, sold, held } = this.curveOf(item, target);
    const at = targets.indexOf(target);
    return {
      item,
      sold: sold[at]!,
      sales: this.items.worth[item]! * sold[at]!,
      holding: this.items.holding[item]! * held[at]!,
    };
  }

  figuresOf(targets: Float64Array): Figures {
    const rows = [...targets.keys()]
      .filter((item) => targets[item]! > 0)
      .map((item) => this.itemFigures(item, targets[item]!));
    const extra =
      this.problem.assumed.get("newDemand") * total(rows, ({ item, sold }) => sold * this.items.size[item]!);
    const { trucks, cost, occasions } = this.problem.trucksOn(this.calendar, extra);
    return {
      sales: total(rows, ({ sales }) => sales),
      holding: total(rows, ({ holding }) => holding),
      servedUnits: total(rows, ({ sold }) => sold),
      extraLoad: extra,
      trucks,
      overflows: Math.max(0, trucks - occasions),
      truckCost: cost,
    };
  }
}
