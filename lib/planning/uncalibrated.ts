/** One region's plan for the coming weeks, as the model sees it before the backtest has its say. */
import type { Assumption } from "../demand/assumptions.ts";
import { known as ifKnown } from "../demand/economics.ts";
import { type Calendar, INSTANT } from "../locker/calendar.ts";
import type { Stock } from "../optimise/targets.ts";
import { isoDate } from "../orders/dates.ts";
import { countOrders } from "../replay/draws.ts";
import { spaceOf, unbound } from "../settings/assortment.ts";
import { indexByKey, type Site } from "../settings/rules.ts";
import { leastBasket } from "./basket-demand.ts";
import { type PlanningCase, recentLines } from "./cases.ts";
import { type CalendarAndStock, choose } from "./choose.ts";
import { currentRegion, currentStock } from "./current.ts";
import { BASELINES, OWN_PLANNER } from "./planners.ts";
import { RegionProblem } from "./problem.ts";
import { type Review, reviewOf } from "./review.ts";
import type { SameDayShare } from "./same-day-share.ts";
import type { PlanSettings } from "./settings.ts";
import type { BasketFacts, BasketRole, Figures, StockModel } from "./stock-model.ts";
import { bestFound } from "./track-record.ts";

export interface Named {
  sku: string;
  /** Empty where neither the export nor a rule has one. */
  name: string;
}

export interface StockFacts extends Named {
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

export interface Change extends Named {
  from: number;
  to: number;
}

/** One way to fill the locker. The backtest decides among them. */
export interface StockOption {
  name: string;
  minBasket: number;
  /** `unitSales` is the part of each of the `unitGains` that is sales. */
  stock: (StockFacts & {
    sales: number;
    holding: number;
    unitSales: number[];
    role?: Omit<BasketRole, "boughtWith"> & { boughtWith: (Named & { share: number })[] };
  })[];
  figures: Figures;
  /** Rising same-day shares, each with its sales as a multiple of those in `figures`. */
  byShare: [share: number, sales: number][];
  /** The sales that empty shelves cost, as a share of those in `figures`. */
  emptyShelves: number;
  /** Against the current plan. */
  changes: Change[];
  baskets?: Omit<BasketFacts, "blockers"> & { blockers: (Named & Omit<BasketFacts["blockers"][number], "item">)[] };
}

/** The option that holds only what the rules demand. */
export const BARE = "nothing";

export interface UncalibratedPlan extends ReturnType<RegionProblem["closedAhead"]> {
  region: string;
  site: Site;
  calendar: Calendar;
  firstDeparture: string;
  share: SameDayShare;
  review: Review | null;
  /** shipfold's own comes first. */
  options: StockOption[];
  day: RegionProblem["day"];
  /** Same-day orders that the forecast rests on, about. */
  evidence: number;
  plain: ReturnType<RegionProblem["withoutLocker"]>;
  alternatives: CalendarAndStock["alternatives"];
  sizes: { lockerCapacity: number; figures: Figures }[];
  /** With no packs and no least or most stock. */
  free: Figures | null;
  current: Figures | null;
  assumptions: Assumption[];
  unpriced: string[];
}

/** At this multiple of the demand, no shelf is ever empty. */
const TRICKLE = 1e-3;
const LOCKER_SIZES = [0.25, 0.5, 0.75, 1.5, 2, 4];
const DEMAND_MULTIPLES = [1 / 16, 1 / 4, 1 / 2, 3 / 4, 1, 1.5, 2.5, 5];

function listStock(
  problem: RegionProblem,
  model: StockModel,
  stock: Stock,
  named: (item: number) => Named,
): StockOption["stock"] {
  const { items, known, demand } = problem;
  const recent = recentLines(known);
  return model.itemsOf(stock).map(({ item, sold, role, ...figures }) => {
    const stockTarget = stock.targets[item]!;
    return {
      ...named(item),
      stockTarget,
      size: items.size[item]!,
      packSize: items.pack[item]!,
      price: ifKnown(known.forecast.price[item]) ?? null,
      regularMargin: items.margin[item]!,
      holdingCost: items.holding[item]!,
      recentLines: recent[item] ?? 0,
      lineUnits: problem.lineSize(item),
      sameDayUnits: demand.rate[item]! * problem.lineSize(item),
      servedUnits: sold,
      rule: stockTarget === items.least[item] ? "minStock" : stockTarget === items.most[item] ? "maxStock" : null,
      ...figures,
      ...(role && {
        role: { ...role, boughtWith: role.boughtWith.map(([other, share]) => ({ ...named(other), share })) },
      }),
    };
  });
}

function salesByShare(problem: RegionProblem, model: StockModel, stock: Stock, own: number): StockOption["byShare"] {
  const share = problem.share.mean;
  if (!(share > 0 && own > 0)) return [];
  const shares = [...DEMAND_MULTIPLES.map((by) => by * share).filter((one) => one < 1), 1];
  return shares.map((one) => [one, one === share ? 1 : model.salesAt(stock, one / share) / own]);
}

/** Other sizes of locker, with those at which the last unit of space just pays its rent. */
function sizesOf({ items, site }: RegionProblem, { model, figures }: CalendarAndStock): UncalibratedPlan["sizes"] {
  const { lockerCapacity, lockerCost } = site;
  const rounded = (space: number) => (lockerCapacity >= 4 ? Math.round(space) : Number(space.toPrecision(2)));
  // The backtest may yet scale the gains, so sizes on either side are tried.
  const paying =
    lockerCost > 0
      ? [0.8, 0.9, 1, 1.1, 1.25].map((by) => model.spaceWorth(by * lockerCost, Math.max(64 * lockerCapacity, 1000)))
      : [];
  const least = spaceOf(items, items.least);
  const others = [
    ...LOCKER_SIZES.map((by) => rounded(by * lockerCapacity)),
    ...paying.map((space) => Math.ceil(space - 1e-9)),
  ];
  return [...new Set([lockerCapacity, ...others])]
    .filter((space) => space >= least || space === lockerCapacity)
    .sort((a, b) => a - b)
    .map((space) => ({
      lockerCapacity: space,
      figures: space === lockerCapacity ? figures : model.figuresOf(model.best(space)),
    }));
}

export function planRegion({ known, names = [], isTested }: PlanningCase, settings: PlanSettings): UncalibratedPlan {
  const problem = new RegionProblem(known, settings);
  const { items, site, assumed } = problem;
  const named = (item: number) => ({ sku: items.skus[item]!, name: items.rules[item]?.name ?? names[item] ?? "" });
  const running = currentRegion(settings.current, known.region);
  const find = indexByKey(settings.current ? items.skus : []);
  const before = currentStock(running).map((row) => ({ ...row, item: find(row.sku) }));
  const current = settings.current && new Float64Array(items.skus.length);
  for (const { item, stockTarget } of before) if (item >= 0) current![item]! += stockTarget;

  const choice = choose(problem, { care: 1, current });
  const { model, modeller, stock } = choice;
  const optionOf = (name: string, one: Stock): StockOption => {
    const sales = model.salesAt(one, 1);
    const facts = model.basketFacts?.(one);
    const gone = before
      .filter(({ item }) => item < 0)
      .map(({ sku, name = "", stockTarget }) => ({ sku, name, from: stockTarget, to: 0 }));
    const moved = current ? [...current.keys()].filter((item) => current[item] !== one.targets[item]) : [];
    return {
      name,
      minBasket: one.minBasket,
      stock: listStock(problem, model, one, named),
      figures: model.figuresOf(one),
      byShare: salesByShare(problem, model, one, sales),
      emptyShelves: Math.max(0, model.salesAt(one, TRICKLE) / TRICKLE / (sales || Infinity) - 1),
      changes: [
        ...moved.map((item) => ({ ...named(item), from: current![item]!, to: one.targets[item]! })),
        ...gone.filter(({ from }) => from > 0),
      ],
      ...(facts && {
        baskets: { ...facts, blockers: facts.blockers.map(({ item, ...rest }) => ({ ...named(item), ...rest })) },
      }),
    };
  };
  const options = [optionOf(OWN_PLANNER, stock)];
  if (assumed.wholeOrders) options.push(optionOf(BARE, { targets: items.least, minBasket: leastBasket(problem) }));
  // A baseline knows nothing of the cost of moves, so it cannot take over where they have one.
  if (isTested && site.moveCost === 0)
    for (const [name, planner] of Object.entries(BASELINES))
      options.push(optionOf(name, planner(problem, model.trucking)));
  options[0] = { ...bestFound(options.filter(({ name }) => name !== BARE)), name: OWN_PLANNER };
  const isBound = problem.rules.some(
    ({ packSize = 1, minStock, maxStock }) => packSize > 1 || minStock || maxStock !== undefined,
  );
  const free = isBound ? modeller.on(model.trucking.calendar, unbound(items)) : undefined;
  const { price, profit, skus, origin } = known.forecast;
  const isUnpriced = (_: string, item: number) =>
    Number.isNaN(price[item]) && Number.isNaN(profit[item]) && items.rules[item]?.regularMargin === undefined;
  return {
    region: known.region,
    site,
    calendar: model.trucking.calendar,
    firstDeparture: isoDate(problem.timetableOf(model.trucking.calendar).after(origin - 3 * INSTANT)),
    share: problem.share,
    review: problem.run ? reviewOf(problem.run, known, problem.evidence) : null,
    ...problem.closedAhead(),
    options,
    day: problem.day,
    evidence: problem.share.mean * countOrders(known.past.lines),
    plain: problem.withoutLocker(),
    alternatives: choice.alternatives,
    sizes: sizesOf(problem, choice),
    free: free ? free.figuresOf(free.best(site.lockerCapacity)) : null,
    current: current ? model.figuresOf({ targets: current, minBasket: running?.minBasket ?? stock.minBasket }) : null,
    assumptions: assumed.list(),
    unpriced: price.some((one) => one > 0) && !assumed.has("regularMargin") ? skus.filter(isUnpriced) : [],
  };
}
