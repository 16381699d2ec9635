import * as z from "zod";
import { fields } from "../input/fields.ts";
import { itemSchema, truckOf } from "../item.ts";
import type { LaneSettings } from "../lane/model.ts";
import { type LaneRegion, readLanes } from "../lane/read.ts";
import { SLICES } from "../lane/search.ts";
import { laneRequestSchema, settledLane } from "../lane/settings.ts";
import {
  type Candidate,
  type CatalogReading,
  type LaneResult,
  laneResult,
  searchRegion,
  sliceSeconds,
  stockCsv,
} from "../lane/solve.ts";
import { blocksOf, fileOf, fromUtf8, toUtf8 } from "../table/bytes.ts";
import { checkOneSource, sourceFields } from "../table/catalog-rows.ts";
import { csvOf } from "../table/csv.ts";
import { LISTED_PROBLEMS, PROBLEM_COLUMNS } from "../table/problems.ts";
import { type JobKind, type Span, shardCount, shardsField } from "./kind.ts";

const schema = fields({
  kind: z.literal("lane"),
  lane: laneRequestSchema,
  ...sourceFields,
  defaults: itemSchema<never>([]).default({}),
  shards: shardsField,
}).superRefine(checkOneSource);

interface ShardData {
  /** Absent from a shard whose request had to be complete. */
  lane?: LaneSettings;
  tasks: (LaneRegion & Span)[];
  problemsFile?: string;
}

export interface Part {
  plans: Candidate[];
  /** It rides with the first shard to the merge. */
  reading?: CatalogReading;
}

export const lane = {
  schema,

  async *plan(request, { file, warn }) {
    const { regions, problems, rows, caveats } = await readLanes(request, file, warn);
    const lane = await settledLane(request, file);
    const costs = regions.map((region) => sliceSeconds(lane, region));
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
    const truck = truckOf(lane);
    const reading = { rows, caveats: caveats && { ...caveats, truck }, problems: problems.slice(0, LISTED_PROBLEMS) };
    for (const [index, tasks] of [...shards.values()].entries()) {
      const problemsFile = index === 0 ? csvOf(PROBLEM_COLUMNS, problems) : undefined;
      const value = index === 0 ? reading : null;
      yield { value, data: toUtf8(JSON.stringify({ lane, tasks, problemsFile })) };
    }
  },

  run(request, { value: reading, data }) {
    const { lane = request.lane as LaneSettings, tasks, problemsFile }: ShardData = JSON.parse(fromUtf8(data!));
    const plans = tasks.map((task) => searchRegion(lane, task));
    return reading ? { value: { plans, reading }, data: toUtf8(problemsFile!) } : { value: { plans } };
  },

  async merge(_, parts, save): Promise<LaneResult> {
    const result = laneResult(
      parts.flatMap((part) => part.value.plans),
      parts[0]!.value.reading!,
    );
    await save("problems.csv", blocksOf(parts[0]!.data!));
    await save("stock.csv", fileOf(stockCsv(result.stock)));
    return result;
  },

  summary: ({ interval, profitRate, upperBound, regions, stock }) => ({
    interval,
    profitRate,
    upperBound,
    regions: regions.length,
    stockedItems: stock.length,
  }),
} satisfies JobKind<z.output<typeof schema>, CatalogReading | null, Part, LaneResult>;
