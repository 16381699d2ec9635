/** What a catalog can ask for per item, and how each answer is laid out as a row of the ranked file. */
import { gainOver, regularOnlyProfitRate, thesisIndex } from "../cycle/gain.ts";
import type { Schedule } from "../cycle/model.ts";
import { optimalCycle } from "../cycle/solve.ts";
import { type PolicyProblem, searchSeconds } from "../dispatch/policy-search.ts";
import { RECOMMEND_RANGES, recommendPolicy } from "../dispatch/recommend.ts";
import { regularService } from "../dispatch/regular.ts";
import { type Item, type ItemRanges, STEADY_RANGES } from "../item.ts";
import { lockerLoad, type Policy } from "../policy.ts";
import { csvLine } from "../table/csv.ts";

interface RankedItem {
  rank: number;
  sku: string;
  region: string;
  gain: number;
  profitRate: number;
  regularOnlyProfitRate: number;
  operate: boolean;
  index: number | null;
}

export type CycleRow = RankedItem & { schedule: Schedule; case: string; subset: string };
export type RecommendRow = RankedItem & { policy: Policy; upperBound: number; instruction: string };
export type RankedRow = CycleRow | RecommendRow;

export interface Answer {
  gain: number;
  operate: boolean;
  index: number | null;
  /** The cells of `columns`, and the line's end. */
  line: string;
}

export interface RowSolver {
  ranges: ItemRanges;
  /** The columns after rank, sku and region. */
  columns: string[];
  /** Absent when a row costs no more to solve than to read. */
  seconds?(item: Item): number;
  solve(item: Item, options: Omit<PolicyProblem, "item">): Answer;
  /** The row that `solve` wrote, read back. */
  parse(cell: (column: string) => string): RankedRow;
}

const COMMON = ["gain", "profitRate", "regularOnlyProfitRate", "operate"];

function common(cell: (column: string) => string): RankedItem {
  return {
    rank: Number(cell("rank")),
    sku: cell("sku"),
    region: cell("region"),
    gain: Number(cell("gain")),
    profitRate: Number(cell("profitRate")),
    regularOnlyProfitRate: Number(cell("regularOnlyProfitRate")),
    operate: cell("operate") === "true",
    index: cell("index") === "" ? null : Number(cell("index")),
  };
}

const cycle: RowSolver = {
  ranges: STEADY_RANGES,
  columns: [...COMMON, "premiumOnly", "both", "regularOnly", "case", "subset", "index"],
  solve(item) {
    const { profitRate, operate, schedule, case: label, subset } = optimalCycle(item);
    const regular = regularOnlyProfitRate(item);
    const [gain, index] = [gainOver(profitRate, regular), thesisIndex(item)];
    const times = `${schedule.premiumOnly},${schedule.both},${schedule.regularOnly}`;
    const line = `${gain},${profitRate},${regular},${operate},${times},${label},${subset},${index ?? ""}\n`;
    return { gain, operate, index, line };
  },
  parse: (cell) => ({
    ...common(cell),
    schedule: {
      premiumOnly: Number(cell("premiumOnly")),
      both: Number(cell("both")),
      regularOnly: Number(cell("regularOnly")),
    },
    case: cell("case"),
    subset: cell("subset"),
  }),
};

const recommend: RowSolver = {
  ranges: RECOMMEND_RANGES,
  columns: [
    ...COMMON,
    "upperBound",
    "policy",
    "regularLimit",
    "lockerUnits",
    "shipWhenEmpty",
    "maxInterval",
    "index",
    "instruction",
  ],
  seconds: (item) => searchSeconds(item.truckCapacity),
  solve(item, options) {
    const { gain, profitRate, operate, upperBound, policy, instruction } = recommendPolicy({ ...options, item });
    const index = thesisIndex(item);
    const triggers = policy.kind === "top-up" ? [policy.shipWhenEmpty, policy.maxInterval] : [null, null];
    const values = [gain, profitRate, regularService(item).profitRate, operate, upperBound];
    const line = csvLine([
      ...values,
      policy.kind,
      policy.regularLimit,
      lockerLoad(policy),
      ...triggers,
      index,
      instruction,
    ]);
    return { gain, operate, index, line };
  },
  parse(cell) {
    const [regularLimit, units] = [Number(cell("regularLimit")), Number(cell("lockerUnits"))];
    let policy: Policy = { kind: "regular-only", regularLimit };
    if (cell("policy") === "fixed") policy = { kind: "fixed", regularLimit, premiumQuantity: units };
    if (cell("policy") === "top-up") {
      const [shipWhenEmpty, maxInterval] = [cell("shipWhenEmpty") === "true", Number(cell("maxInterval")) || null];
      policy = { kind: "top-up", regularLimit, stockTarget: units, shipWhenEmpty, maxInterval };
    }
    return { ...common(cell), policy, upperBound: Number(cell("upperBound")), instruction: cell("instruction") };
  },
};

export const SOLVERS = { cycle, recommend };
