/** One region's plan for the coming weeks, as the model sees it before the backtest has its say. */
import type { Assumption } from "../demand/assumptions.ts";
import { known as ifKnown } from "../demand/economics.ts";
import type { Calendar } from "../locker/calendar.ts";
import { total } from "../numeric/total.ts";
import { regionFinder } from "../replay/regions.ts";
import { spaceOf, unbound } from "../settings/assortment.ts";
import { finderOf, type LaneRules } from "../settings/rules.ts";
import { type Choice, choose } from "./choice.ts";
import type { PlanSettings } from "./settings.ts";
import { Situation } from "./situation.ts";
import { type Figures, Stocking } from "./stocking.ts";
import { type Case, recentLines } from "./study.ts";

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

export interface Draft {
  region: string;
  lane: LaneRules;
  calendar: Calendar;
  stock: (StockFacts & { sales: number; holding: number })[];
  figures: Figures;
  day: Situation["day"];
  /** Same-day orders that the outlook rests on, about. */
  evidence: number;
  overflows: number;
  plain: Choice["plain"];
  alternatives: Choice["alternatives"];
  sizes: { lockerCapacity: number; figures: Figures }[];
  /** With no packs and no least or most stock. */
  free: Figures | null;
  current: { changes: Change[]; figures: Figures } | null;
  assumptions: Assumption[];
  unpriced: string[];
}

const LOCKER_SIZES = [0.25, 0.5, 0.75, 1.5, 2, 4];
const GAIN_STEPS = 8;

function stockOf(
  situation: Situation,
  { stocking, targets }: Choice,
  nameOf: (item: number) => string,
): Draft["stock"] {
  const { items, known, demand } = situation;
  const recent = recentLines(known);
  return [...targets.keys()]
    .filter((item) => targets[item]! > 0)
    .map((item) => {
      const stockTarget = targets[item]!;
      const { sold, sales, holding } = stocking.itemFigures(item, stockTarget);
      const curve = stocking.curveOf(item, stockTarget);
      const count = curve.targets.indexOf(stockTarget) + 1;
      const ends = [
        ...new Set(Array.from({ length: GAIN_STEPS }, (_, step) => Math.ceil(((step + 1) * count) / GAIN_STEPS) - 1)),
      ];
      const gainAt = (at = -1) =>
        at < 0 ? 0 : items.worth[item]! * curve.sold[at]! - items.holding[item]! * curve.held[at]!;
      const lineUnits = item < known.outlook.skus.length ? situation.lineSize(item) : 0;
      return {
        sku: items.skus[item]!,
        name: nameOf(item),
        stockTarget,
        size: items.size[item]!,
        packSize: items.pack[item]!,
        price: ifKnown(known.outlook.price[item]) ?? null,
        regularMargin: items.margin[item]!,
        holdingCost: items.holding[item]!,
        recentLines: recent[item] ?? 0,
        lineUnits,
        sameDayUnits: demand.rate[item]! * lineUnits,
        servedUnits: sold,
        rule: stockTarget === items.least[item] ? "minStock" : stockTarget === items.most[item] ? "maxStock" : null,
        unitGains: ends.map((at, step) => {
          const before = ends[step - 1];
          return [
            curve.targets[at]!,
            (gainAt(at) - gainAt(before)) / (curve.targets[at]! - (curve.targets[before ?? -1] ?? 0)),
          ];
        }),
        sales,
        holding,
      };
    });
}

/** Other sizes of locker, with those at which the last unit of space just pays its rent. */
function sizesOf({ items, lane }: Situation, { stocking, figures }: Choice): Draft["sizes"] {
  const { lockerCapacity, lockerCost } = lane;
  const rounded = (space: number) => (lockerCapacity >= 4 ? Math.round(space) : Number(space.toPrecision(2)));
  // The backtest may yet scale the gains, so sizes on either side are tried.
  const paying =
    lockerCost > 0
      ? [0.8, 0.9, 1, 1.1, 1.25].map((by) =>
          stocking.menu.spaceWorth(by * lockerCost, Math.max(64 * lockerCapacity, 1000)),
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
      figures: space === lockerCapacity ? figures : stocking.figuresOf(stocking.menu.best(space).targets),
    }));
}

export function draftPlan({ known, names = [] }: Case, settings: PlanSettings): Draft {
  const situation = new Situation(known, settings);
  const { items, lane, assumed } = situation;
  const nameOf = (item: number) => items.rules[item]?.name ?? names[item] ?? "";
  const regions = settings.current?.regions ?? [];
  const inForce = regions[regionFinder(regions.map(({ region }) => region))(known.region)];
  const find = finderOf(settings.current ? items.skus : []);
  const before = (inForce?.stock ?? inForce?.items ?? []).map((row) => ({ ...row, item: find(row.sku) }));
  const current = settings.current && new Float64Array(items.skus.length);
  for (const { item, stockTarget } of before) if (item >= 0) current![item]! += stockTarget;

  const choice = choose(situation, 1, current);
  const { stocking, targets, figures, options } = choice;
  const stock = stockOf(situation, choice, nameOf);
  const sizes = sizesOf(situation, choice);
  const isBound = situation.rules.some(
    ({ packSize = 1, minStock, maxStock }) => packSize > 1 || minStock || maxStock !== undefined,
  );
  const free = isBound ? new Stocking(situation, stocking.calendar, { ...options, items: unbound(items) }) : undefined;
  const changes = [
    ...items.skus.map((sku, item) => ({ sku, name: nameOf(item), from: current?.[item] ?? 0, to: targets[item]! })),
    ...before
      .filter(({ item }) => item < 0)
      .map(({ sku, stockTarget }) => ({ sku, name: "", from: stockTarget, to: 0 })),
  ].filter(({ from, to }) => from !== to);
  const { price, profit, skus } = known.outlook;
  return {
    region: known.region,
    lane,
    calendar: stocking.calendar,
    stock,
    figures,
    day: situation.day,
    evidence: total(known.past.lines.order, (order, line) =>
      order === known.past.lines.order[line - 1] ? 0 : situation.sameDayShare(known.past.lines.item[line]!),
    ),
    overflows: Math.max(0, figures.trucks - stocking.timetable.gaps.length / stocking.timetable.cycle),
    plain: choice.plain,
    alternatives: choice.alternatives,
    sizes,
    free: free ? free.figuresOf(free.menu.best(lane.lockerCapacity).targets) : null,
    current: current ? { changes, figures: stocking.figuresOf(current) } : null,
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
