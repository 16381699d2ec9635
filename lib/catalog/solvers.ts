/** What a catalog can ask for per item, and how each answer is laid out as a row. */

import { thesisIndex } from "../cycle/gain.ts";
import { type CycleSolution, optimalCycle } from "../cycle/solve.ts";
import { adaptiveSeconds } from "../dispatch/best-adaptive.ts";
import { type PolicyProblem, searchSeconds } from "../dispatch/policy-search.ts";
import { fallbackNote, RECOMMEND_RANGES, type Recommendation, recommendPolicy } from "../dispatch/recommend.ts";
import { regularService } from "../dispatch/regular.ts";
import { InputError } from "../input/errors.ts";
import { type Item, type ItemRanges, STEADY_RANGES } from "../item.ts";
import { highestLimit, lockerLoad } from "../policy.ts";
import type { ByteWriter } from "../table/byte-writer.ts";

const COMMON = ["gain", "profitRate", "regularOnlyProfitRate", "operate"] as const;

type Answer = Pick<CycleSolution, (typeof COMMON)[number] | "index">;
type CycleAnswer = Answer & Pick<CycleSolution, "schedule" | "case" | "subset">;
type RecommendAnswer = Answer & Pick<Recommendation, "policy" | "upperBound" | "instruction">;

export type RankedRow = { rank: number; sku: string; region: string } & (CycleAnswer | RecommendAnswer);

export interface RowSolver<Solved extends Answer = Answer> {
  ranges: ItemRanges;
  /** The file's columns after rank, sku and region. */
  columns: string[];
  /** Absent when a row costs no more to solve than to read. */
  seconds?(item: Item, options: Omit<PolicyProblem, "item">): number;
  /** The answer, or why the row has none. */
  solve(item: Item, options: Omit<PolicyProblem, "item">): Solved | string;
  /** Writes the cells of `columns`. */
  write(answer: Solved, out: ByteWriter): void;
  /** The answer's fields in the result's `ranking`. */
  row(answer: Solved): Solved;
}

function writeCommon(answer: Answer, out: ByteWriter): void {
  out.number(answer.gain);
  out.number(answer.profitRate);
  out.number(answer.regularOnlyProfitRate);
  out.text(answer.operate ? "true" : "false");
}

const cycle: RowSolver<CycleAnswer> = {
  ranges: STEADY_RANGES,
  columns: [...COMMON, "premiumOnly", "both", "regularOnly", "case", "subset", "index"],
  solve: (item) => optimalCycle(item),
  write(answer, out) {
    writeCommon(answer, out);
    out.number(answer.schedule.premiumOnly);
    out.number(answer.schedule.both);
    out.number(answer.schedule.regularOnly);
    out.text(answer.case);
    out.text(answer.subset);
    out.cell(answer.index);
  },
  row({ gain, profitRate, regularOnlyProfitRate, operate, schedule, case: label, subset, index }) {
    return { gain, profitRate, regularOnlyProfitRate, operate, schedule, case: label, subset, index };
  },
};

const recommend: RowSolver<RecommendAnswer> = {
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
  seconds: ({ truckCapacity }, { adaptive }) =>
    searchSeconds(truckCapacity) + (adaptive ? adaptiveSeconds(truckCapacity) : 0),
  solve(item, options) {
    try {
      const { gain, profitRate, operate, upperBound, policy, instruction, families } = recommendPolicy({
        ...options,
        item,
      }) as Recommendation;
      const fellBack = families.adaptive === null ? ` ${fallbackNote({ ...options, item })}` : "";
      const regularOnlyProfitRate = regularService(item).profitRate;
      return {
        gain,
        profitRate,
        regularOnlyProfitRate,
        operate,
        upperBound,
        policy,
        instruction: instruction + fellBack,
        index: thesisIndex(item),
      };
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  },
  write(answer, out) {
    const { upperBound, policy, index, instruction } = answer;
    const triggers = policy.kind === "top-up" ? [policy.shipWhenEmpty, policy.maxInterval] : [null, null];
    writeCommon(answer, out);
    for (const cell of [
      upperBound,
      policy.kind,
      highestLimit(policy),
      lockerLoad(policy),
      ...triggers,
      index,
      instruction,
    ])
      out.cell(cell);
  },
  row: (answer) => answer,
};

export const SOLVERS = { cycle, recommend };
