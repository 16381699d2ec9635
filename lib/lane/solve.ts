/** From a catalog's regions to their plans, and from those to the result of `lane`. */

import { InputError, quote } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { bestBy, shareOf } from "../numeric/compare.ts";
import { groupedBy } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import type { Caveats } from "../table/catalog-rows.ts";
import { csvOf } from "../table/csv.ts";
import type { RowProblem } from "../table/problems.ts";
import { grouped } from "../text/figures.ts";
import { figuresAndStock, type LaneFigures, type LockerStock } from "./describe.ts";
import { Lane, type LaneSettings } from "./model.ts";
import type { LaneRegion } from "./read.ts";
import { LaneSearch, SLICES } from "./search.ts";

export interface RegionPlan extends LaneFigures {
  region: string;
  items: number;
  stockedItems: number;
  operate: boolean;
  upperBound: number;
  noLockerProfitRate: number;
  indexOrderProfitRate: number;
}

/** The top-level profit rates are sums over the regions. */
export interface LaneResult {
  /** Null when there are several regions, as is `lockerShadowPrice`. */
  interval: number | null;
  profitRate: number;
  upperBound: number;
  gapShare: number | null;
  lockerShadowPrice: number | null;
  noLockerProfitRate: number;
  indexOrderProfitRate: number;
  regions: RegionPlan[];
  /** The items that go in a locker, region by region. */
  stock: LockerStock[];
  counts: { rows: number; planned: number; invalid: number };
  /** The first hundred. The file problems.csv has all. */
  problems: RowProblem[];
  /** For a catalog that `fit` wrote. */
  caveats?: Caveats;
}

/** What was found in reading the catalog. */
export interface CatalogReading {
  rows: number;
  problems: RowProblem[];
  caveats?: Caveats | undefined;
}

export interface Candidate {
  plan: RegionPlan;
  score: number;
  stock: LockerStock[];
}

/** An estimate from the units that the search may have to list. */
export function sliceSeconds(settings: LaneSettings, { region, items }: LaneRegion): number {
  const { promisedTime, lockerCapacity, truckCapacity } = settings;
  const leastLoad = total(
    items,
    (i) => i.size * Math.min(i.regularDemand, i.premiumDemand + i.regularDemandWithPremium),
  );
  const longest = Math.min(promisedTime, truckCapacity / leastLoad);
  const units = total(items, ({ premiumDemand, size }) => {
    const mean = premiumDemand * longest;
    return Math.min(lockerCapacity / size, mean + 3 * Math.sqrt(mean) + 1);
  });
  if (units <= LIMITS.laneUnits) return 0.05 + 1e-5 * units;
  throw new InputError(
    `The locker${region ? ` of ${quote(region)}` : ""} has more than ${grouped(LIMITS.laneUnits)} units to choose from. ` +
      "Count fast sellers in cases rather than pieces, or lower lane.promisedTime.",
    "lane",
  );
}

/** The best plan whose interval lies in slices `first` up to `end`. */
export function searchRegion(settings: LaneSettings, task: LaneRegion & { first?: number; end?: number }): Candidate {
  const { region, items, first = 0, end = SLICES } = task;
  const lane = new Lane(settings, items);
  const search = new LaneSearch(lane);
  const slices = Array.from({ length: end - first }, (_, i) => search.slice(first + i));
  const best = bestBy(slices, (slice) => slice.plan.profitRate).plan;
  const { figures, stock } = figuresAndStock(lane, region, best);
  const plan = {
    region,
    items: items.length,
    stockedItems: stock.length,
    operate: figures.profitRate > 0,
    ...figures,
    upperBound: Math.max(...slices.map((slice) => slice.bound)),
    noLockerProfitRate: lane.withoutLocker().profitRate,
    indexOrderProfitRate: search.indexOrder.profitRate,
  };
  return { plan, score: best.profitRate, stock };
}

/** Keeps the best candidate of each region. */
export function laneResult(candidates: Candidate[], { rows, problems, caveats }: CatalogReading): LaneResult {
  const best = Array.from(groupedBy(candidates, ({ plan }) => plan.region).values(), (own) => {
    const { plan, stock } = bestBy(own, (one) => one.score);
    const upperBound = Math.max(plan.profitRate, ...own.map((one) => one.plan.upperBound));
    return { plan: { ...plan, upperBound }, stock };
  });
  const [regions, stock] = [best.map((one) => one.plan), best.flatMap((one) => one.stock)];
  const sum = (of: (plan: RegionPlan) => number) => total(regions, of);
  const [profitRate, upperBound] = [sum((plan) => plan.profitRate), sum((plan) => plan.upperBound)];
  const only = regions.length === 1 ? regions[0] : undefined;
  return {
    interval: only?.interval ?? null,
    profitRate,
    upperBound,
    gapShare: shareOf(upperBound - profitRate, Math.abs(upperBound)),
    lockerShadowPrice: only?.lockerShadowPrice ?? null,
    noLockerProfitRate: sum((plan) => plan.noLockerProfitRate),
    indexOrderProfitRate: sum((plan) => plan.indexOrderProfitRate),
    regions,
    stock,
    counts: { rows, planned: sum((plan) => plan.items), invalid: rows - sum((plan) => plan.items) },
    problems,
    ...(caveats && { caveats }),
  };
}

export const stockCsv = (stock: LockerStock[]) => csvOf(["sku", "region", "stockTarget", "gain"], stock);
