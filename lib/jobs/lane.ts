import * as z from "zod";
import { LISTED_PROBLEMS } from "../catalog/merge.ts";
import { checkOneSource, type RowProblem, sourceFields } from "../catalog/reader.ts";
import { PROBLEM_COLUMNS, problemLine } from "../catalog/shard.ts";
import { shareOf } from "../cycle/gain.ts";
import { grouped, InputError, quote } from "../input/errors.ts";
import { fields, figure } from "../input/fields.ts";
import { COST, itemSchema, MEANINGS, POSITIVE } from "../item.ts";
import { describePlan, type LaneFigures, type LockerStock } from "../lane/describe.ts";
import { Lane, type LaneSettings } from "../lane/model.ts";
import { type LaneRegion, readLanes } from "../lane/read.ts";
import { LaneSearch, SLICES } from "../lane/search.ts";
import { LIMITS } from "../limits.ts";
import { blocksOf, fromUtf8, toUtf8 } from "../table/bytes.ts";
import { csvLine } from "../table/csv.ts";
import { type JobKind, type Span, shardCount, shardsField } from "./kind.ts";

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
}

export const laneSettingsSchema = fields({
  shipmentCost: figure(POSITIVE, MEANINGS.shipmentCost),
  promisedTime: figure(POSITIVE, MEANINGS.promisedTime),
  truckCapacity: figure(POSITIVE, "the space on one truck"),
  lockerCapacity: figure(COST, "the space in the locker"),
  maxFill: figure({ min: 0.01, max: 1 }, "the share of the truck that the mean load may take").default(0.9),
});

const schema = fields({
  kind: z.literal("lane"),
  lane: laneSettingsSchema,
  ...sourceFields,
  defaults: itemSchema<never>([]).default({}),
  shards: shardsField,
}).superRefine(checkOneSource);

/** What the planner found in reading. It rides with the first shard to the merge. */
export interface Reading {
  rows: number;
  problems: RowProblem[];
}

interface ShardData {
  tasks: (LaneRegion & Span)[];
  problemsFile?: string;
}

export interface Part {
  plans: { plan: RegionPlan; score: number; stock: LockerStock[] }[];
  reading?: Reading;
}

/** An estimate from the units that the search may have to list. */
function sliceSeconds(settings: LaneSettings, { region, items }: LaneRegion): number {
  const { promisedTime, lockerCapacity, truckCapacity } = settings;
  const leastLoad = items.reduce(
    (sum, i) => sum + i.size * Math.min(i.regularDemand, i.premiumDemand + i.regularDemandWithPremium),
    0,
  );
  const longest = Math.min(promisedTime, truckCapacity / leastLoad);
  const units = items.reduce((sum, { premiumDemand, size }) => {
    const mean = premiumDemand * longest;
    return sum + Math.min(lockerCapacity / size, mean + 3 * Math.sqrt(mean) + 1);
  }, 0);
  if (units <= LIMITS.laneUnits) return 0.05 + 1e-5 * units;
  throw new InputError(
    `The locker${region ? ` of ${quote(region)}` : ""} has more than ${grouped(LIMITS.laneUnits)} units to choose from. ` +
      "Count fast sellers in cases rather than pieces, or lower lane.promisedTime.",
    "lane",
  );
}

function planRegion(
  settings: LaneSettings,
  { region, items, first, end }: ShardData["tasks"][number],
): Part["plans"][number] {
  const lane = new Lane(settings, items);
  const search = new LaneSearch(lane);
  const slices = Array.from({ length: end - first }, (_, i) => search.slice(first + i));
  const best = slices.map((slice) => slice.plan).reduce((a, b) => (b.profitRate > a.profitRate ? b : a));
  const { figures, stock } = describePlan(lane, region, best);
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

async function* stockFile(stock: LockerStock[]) {
  const lines = stock.map(({ sku, region, stockTarget, gain }) => csvLine([sku, region, stockTarget, gain]));
  yield toUtf8(csvLine(["sku", "region", "stockTarget", "gain"]) + lines.join(""));
}

export const lane = {
  schema,

  async *plan(request, { file, warn }) {
    const { regions, problems, rows } = await readLanes(request, file, warn);
    const costs = regions.map((region) => sliceSeconds(request.lane, region));
    const total = SLICES * costs.reduce((sum, cost) => sum + cost);
    // Each shard of a region first repeats the search for a starting plan, which costs as much as several slices.
    const count = shardCount(total, request.shards ?? Math.min(shardCount(total, undefined), 2 * regions.length));
    const shards = new Map<number, ShardData["tasks"]>();
    let spent = 0;
    regions.forEach((region, index) => {
      for (let slice = 0; slice < SLICES; slice++, spent += costs[index]!) {
        const shard = Math.min(count - 1, Math.floor(((spent + costs[index]! / 2) / total) * count));
        const tasks = shards.get(shard) ?? [];
        if (tasks.at(-1)?.region === region.region) tasks.at(-1)!.end++;
        else shards.set(shard, [...tasks, { ...region, first: slice, end: slice + 1 }]);
      }
    });
    for (const [index, tasks] of [...shards.values()].entries()) {
      const problemsFile = index === 0 ? csvLine(PROBLEM_COLUMNS) + problems.map(problemLine).join("") : undefined;
      const value = index === 0 ? { rows, problems: problems.slice(0, LISTED_PROBLEMS) } : null;
      yield { value, data: toUtf8(JSON.stringify({ tasks, problemsFile })) };
    }
  },

  run(request, { value: reading, data }) {
    const { tasks, problemsFile }: ShardData = JSON.parse(fromUtf8(data!));
    const plans = tasks.map((task) => planRegion(request.lane, task));
    return reading ? { value: { plans, reading }, data: toUtf8(problemsFile!) } : { value: { plans } };
  },

  async merge(_, parts, save): Promise<LaneResult> {
    const best = new Map<string, Part["plans"][number]>();
    for (const next of parts.flatMap((part) => part.value.plans)) {
      const held = best.get(next.plan.region) ?? next;
      const winner = next.score > held.score ? next : held;
      const upperBound = Math.max(held.plan.upperBound, next.plan.upperBound);
      best.set(next.plan.region, { ...winner, plan: { ...winner.plan, upperBound } });
    }
    const regions = [...best.values()].map(({ plan }) => ({
      ...plan,
      upperBound: Math.max(plan.upperBound, plan.profitRate),
    }));
    const stock = [...best.values()].flatMap((one) => one.stock);
    const sum = (of: (plan: RegionPlan) => number) => regions.reduce((total, plan) => total + of(plan), 0);
    const [profitRate, upperBound] = [sum((plan) => plan.profitRate), sum((plan) => plan.upperBound)];
    const only = regions.length === 1 ? regions[0] : undefined;
    const { rows, problems } = parts[0]!.value.reading!;
    await save("problems.csv", blocksOf(parts[0]!.data!));
    await save("stock.csv", stockFile(stock));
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
    };
  },

  summary: ({ interval, profitRate, upperBound, regions, stock }) => ({
    interval,
    profitRate,
    upperBound,
    regions: regions.length,
    stockedItems: stock.length,
  }),
} satisfies JobKind<z.output<typeof schema>, Reading | null, Part, LaneResult>;
