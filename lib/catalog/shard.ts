/** Solves one chunk of a catalog into three sorted runs: ranked rows, keys and problems. */
import type { PolicyProblem } from "../dispatch/policy-search.ts";
import { InputError } from "../input/errors.ts";
import { ITEM_FIELDS, type Item } from "../item.ts";
import { joinBytes } from "../table/bytes.ts";
import { csvLine, csvText } from "../table/csv.ts";
import type { Chunk, Layout } from "../table/rows.ts";
import { CatalogRows, type Column, type RowProblem } from "./reader.ts";
import { RunWriter } from "./runs.ts";
import { SOLVERS } from "./solvers.ts";

export interface RankOptions extends Omit<PolicyProblem, "item"> {
  solver: keyof typeof SOLVERS;
  by: "gain" | "index";
  top: number;
  defaults: Partial<Item>;
}

export interface ShardTally {
  rows: number;
  ranked: number;
  gaining: number;
  unprofitable: number;
  /** Where the ranked run and the key run end in the shard's data. The problem run follows them. */
  ends: [number, number];
}

export const PROBLEM_COLUMNS = ["row", "column", "sku", "region", "message"] as const;
export const problemLine = (problem: RowProblem) => csvLine(PROBLEM_COLUMNS.map((column) => problem[column]));

export function catalogColumns({ solver, defaults }: RankOptions): Column[] {
  return ITEM_FIELDS.map((name) => ({ name, range: SOLVERS[solver].ranges[name], fallback: defaults[name] }));
}

/** The values of `catalogColumns`, which follow the order of ITEM_FIELDS. */
export function itemOf(values: Float64Array): Item {
  return {
    regularMargin: values[0]!,
    premiumMargin: values[1]!,
    regularDemand: values[2]!,
    regularDemandWithPremium: values[3]!,
    premiumDemand: values[4]!,
    shipmentCost: values[5]!,
    holdingCost: values[6]!,
    promisedTime: values[7]!,
    truckCapacity: values[8]!,
  };
}

/** 52 bits that bring equal keys together in the merge, which then compares their text. */
function hashOf(text: string): number {
  let [high, low] = [0x811c9dc5, 0x9e3779b9];
  for (let at = 0; at < text.length; at++) {
    high = Math.imul(high ^ text.charCodeAt(at), 0x01000193);
    low = Math.imul(low + text.charCodeAt(at), 0x85ebca6b) ^ (low >>> 15);
  }
  return (high >>> 0) * 2 ** 20 + (low >>> 12);
}

export function solveChunk(
  options: RankOptions,
  layout: Layout,
  chunk: Chunk,
): { value: ShardTally; data: Uint8Array } {
  const solver = SOLVERS[options.solver];
  const [ranked, keys, problems] = [new RunWriter(), new RunWriter(), new RunWriter()];
  const tally = { rows: 0, ranked: 0, gaining: 0, unprofitable: 0 };
  for (const reader = new CatalogRows(layout, chunk, catalogColumns(options)); reader.next(); tally.rows++) {
    const { row } = reader.rows;
    try {
      if (reader.problems.length === 0) {
        const { gain, operate, index, line } = solver.solve(itemOf(reader.values), options);
        const key = `${csvText(reader.sku)},${csvText(reader.region)}`;
        ranked.add(options.by === "gain" ? gain : (index ?? -Infinity), gain, row, `,${key},${line}`);
        keys.add(hashOf(key), 0, row, key);
        tally.ranked++;
        if (gain > 0) tally.gaining++;
        if (!operate) tally.unprofitable++;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      reader.report("", error.message);
    }
    for (const problem of reader.problems) problems.add(0, 0, row, problemLine(problem));
  }
  const runs = [ranked.finish(), keys.finish(), problems.finish()];
  return { value: { ...tally, ends: [runs[0]!.length, runs[0]!.length + runs[1]!.length] }, data: joinBytes(runs) };
}
