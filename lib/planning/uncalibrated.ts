/** One region's plan for the coming weeks, as the model sees it before the backtest has its say. */
import type { Assumption } from "../demand/assumptions.ts";
import { known as ifKnown } from "../demand/economics.ts";
import type { Calendar } from "../locker/calendar.ts";
import { total } from "../numeric/total.ts";
import { indexByRegion } from "../replay/regions.ts";
import { spaceOf, unbound } from "../settings/assortment.ts";
import { indexByKey, type Site } from "../settings/rules.ts";
import { type PlanningCase, recentLines } from "./cases.ts";
import { type CalendarAndTargets, choose } from "./choose.ts";
import { type Figures, GainCurves } from "./gain-curves.ts";
import { RegionProblem } from "./problem.ts";
import type { PlanSettings } from "./settings.ts";

export interface StockFacts {
  sku: string;
  /** Empty where neither the export nor a rule has one. */
  name: string;
  stockTarget: number;
  size: number;
  packSize: number;
  price: number | null;
  regularMargin: number;
  holdingCost: number;
  /** Order lines in the last 28 days, and the mean units of a line. */
  recentLines: number;
  lineUnits: number;
  /** Units a day: asked for same-day, and sold from the locker. */
  sameDayUnits: number;
  servedUnits: number;
  /** The rule that holds the target where it is. */
  rule: "minStock" | "maxStock" | null;
  /** Steps of [up to this many units, what each of them gains a day]. */
  unitGains: [number, number][];
}

export interface Change {
  sku: string;
  name: string;
  from: number;
  to: number;
}

export interface UncalibratedPlan {
  region: string;
  site: Site;
  calendar: Calendar;
  /** `unitSales` is the part of each of the `unitGains` that is sales. */
  stock: (StockFacts & { sales: number; holding: number; unitSales: number[] })[];
  figures: Figures;
  day: RegionProblem["day"];
  /** Same-day orders that the forecast rests on, about. */
  evidence: number;
  plain: CalendarAndTargets["plain"];
  alternatives: CalendarAndTargets["alternatives"];
  sizes: { lockerCapacity: number; figures: Figures }[];
  /** With no packs and no least or most stock. */
  free: Figures | null;
  current: { changes: Change[]; figures: Figures } | null;
  assumptions: Assumption[];
  unpriced: string[];
}

const LOCKER_SIZES = [0.25, 0.5, 0.75, 1.5, 2, 4];
const GAIN_STEPS = 8;

function listStock(
  problem: RegionProblem,
  { curves, targets }: CalendarAndTargets,
  nameOf: (item: number) => string,
): UncalibratedPlan["stock"] {
  const { items, known, demand } = problem;
  const recent = recentLines(known);
  return [...targets.keys()]
    .filter((item) => targets[item]! > 0)
    .map((item) => {
      const stockTarget = targets[item]!;
      const { sold, sales, holding } = curves.itemFigures(item, stockTarget);
      const curve = curves.curveOf(item, stockTarget);
      const count = curve.targets.indexOf(stockTarget) + 1;
      const ends = [
        ...new Set(Array.from({ length: GAIN_STEPS }, (_, step) => Math.ceil(((step + 1) * count) / GAIN_STEPS) - 1)),
      ];
      const slopes = (values: number[]) =>
        ends.map((at, step) => {
          const before = ends[step - 1] ?? -1;
          return (values[at]! - (values[before] ?? 0)) / (curve.targets[at]! - (curve.targets[before] ?? 0));
        });
      const [unitSales, held] = [slopes(curve.sold).map((sold) => sold * items.worth[item]!), slopes(curve.held)];
      const lineUnits = item < known.forecast.skus.length ? problem.lineSize(item) : 0;
      return {
        sku: items.skus[item]!,
        name: nameOf(item),
        stockTarget,
        size: items.size[item]!,
        packSize: items.pack[item]!,
        price: ifKnown(known.forecast.price[item]) ?? null,
        regularMargin: items.margin[item]!,
        holdingCost: items.holding[item]!,
        recentLines: recent[item] ?? 0,
        lineUnits,
        sameDayUnits: demand.rate[item]! * lineUnits,
        servedUnits: sold,
        rule: stockTarget === items.least[item] ? "minStock" : stockTarget === items.most[item] ? "maxStock" : null,
        unitGains: ends.map((at, step) => [curve.targets[at]!, unitSales[step]! - items.holding[item]! * held[step]!]),
        unitSales,
        sales,
        holding,
      };
    });
}

/** Other sizes of locker, with those at which the last unit of space just pays its rent. */
function sizesOf({ items, site }: RegionProblem, { curves, figures }: CalendarAndTargets): UncalibratedPlan["sizes"] {
  const { lockerCapacity, lockerCost } = site;
  const rounded = (space: number) => (lockerCapacity >= 4 ? Math.round(space) : Number(space.toPrecision(2)));
  // The backtest may yet scale the gains, so sizes on either side are tried.
  const paying =
    lockerCost > 0
      ? [0.8, 0.9, 1, 1.1, 1.25].map((by) =>
          curves.optimiser.spaceWorth(by * lockerCost, Math.max(64 * lockerCapacity, 1000)),
        )
      : [];
  const least = spaceOf(items, items.least);
  return [
    ...new Set([
      lockerCapacity,
      ...LOCKER_SIZES.map((by) => rounded(by * lockerCapacity)),
      ...paying.map((space) => Math.ceil(space - 1e-9)),
    ]),
  ]
    .filter((space) => space >= least || space === lockerCapacity)
    .sort((a, b) => a - b)
    .map((space) => ({
      lockerCapacity: space,
      figures: space === lockerCapacity ? figures : curves.figuresOf(curves.optimiser.best(space).targets),
    }));
}

export function planRegion({ known, names = [] }: PlanningCase, settings: PlanSettings): UncalibratedPlan {
  const problem = new RegionProblem(known, settings);
  const { items, site, assumed } = problem;
  const nameOf = (item: number) => items.rules[item]?.name ?? names[item] ?? "";
  const regions = settings.current?.regions ?? [];
  const inForce = regions[indexByRegion(regions.map(({ region }) => region))(known.region)];
  const find = indexByKey(settings.current ? items.skus : []);
  const before = (inForce?.stock ?? inForce?.items ?? []).map((row) => ({ ...row, item: find(row.sku) }));
  const current = settings.current && new Float64Array(items.skus.length);
  for (const { item, stockTarget } of before) if (item >= 0) current![item]! += stockTarget;

  const choice = choose(problem, 1, current);
  const { curves, targets, figures, options } = choice;
  const stock = listStock(problem, choice, nameOf);
  const sizes = sizesOf(problem, choice);
  const isBound = problem.rules.some(
    ({ packSize = 1, minStock, maxStock }) => packSize > 1 || minStock || maxStock !== undefined,
  );
  const free = isBound ? new GainCurves(problem, curves.calendar, { ...options, items: unbound(items) }) : undefined;
  const changes = [
    ...items.skus.map((sku, item) => ({ sku, name: nameOf(item), from: current?.[item] ?? 0, to: targets[item]! })),
    ...before
      .filter(({ item }) => item < 0)
      .map(({ sku, stockTarget }) => ({ sku, name: "", from: stockTarget, to: 0 })),
  ].filter(({ from, to }) => from !== to);
  const { price, profit, skus } = known.forecast;
  return {
    region: known.region,
    site,
    calendar: curves.calendar,
    stock,
    figures,
    day: problem.day,
    evidence: total(known.past.lines.order, (order, line) =>
      order === known.past.lines.order[line - 1] ? 0 : problem.sameDayShare(known.past.lines.item[line]!),
    ),
    plain: choice.plain,
    alternatives: choice.alternatives,
    sizes,
    free: free ? free.figuresOf(free.optimiser.best(site.lockerCapacity).targets) : null,
    current: current ? { changes, figures: curves.figuresOf(current) } : null,
    assumptions: assumed.list(),
    unpriced:
      price.some((one) => one > 0) && !assumed.has("regularMargin")
        ? skus.filter(
            (_, item) =>
              Number.isNaN(price[item]) && Number.isNaN(profit[item]) && items.rules[item]?.regularMargin === undefined,
          )
        : [],
  };
}
