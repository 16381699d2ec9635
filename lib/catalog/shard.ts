/** Solves one chunk of a catalog into sorted runs, for the merge. */

import type { PolicyProblem } from "../dispatch/policy-search.ts";
import { completeItem, ITEM_FIELDS, type Item, truckOf } from "../item.ts";
import { ByteWriter } from "../table/byte-writer.ts";
import { CatalogRows, type Caveats, type Column } from "../table/catalog-rows.ts";
import { problemLine } from "../table/problems.ts";
import type { Chunk, Layout } from "../table/rows.ts";
import { RunWriter } from "./runs.ts";
import { type RowSolver, SOLVERS } from "./solvers.ts";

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
  /** Where each of `RUNS` ends in the shard's data. */
  ends: number[];
  caveats?: Caveats | undefined;
}

export const RUNS = ["ranked", "keys", "problems", "leaders"] as const;

export function catalogColumns({ solver, defaults }: RankOptions): Column[] {
  return ITEM_FIELDS.map((name) => ({ name, range: SOLVERS[solver].ranges[name], fallback: defaults[name] }));
}

const current = completeItem({});

/** The values of `catalogColumns` as an item. The next call overwrites it. */
export function itemOf(values: Float64Array): Item {
  current.regularMargin = values[0]!;
  current.premiumMargin = values[1]!;
  current.regularDemand = values[2]!;
  current.regularDemandWithPremium = values[3]!;
  current.premiumDemand = values[4]!;
  current.shipmentCost = values[5]!;
  current.holdingCost = values[6]!;
  current.promisedTime = values[7]!;
  current.truckCapacity = values[8]!;
  return current;
}

/** 52 bits that bring equal keys together in the merge, which then compares their text. */
function hashOf(bytes: Uint8Array, start: number, end: number): number {
  let high = 0x811c9dc5 | 0;
  let low = 0x9e3779b9 | 0;
  for (let at = start; at < end; at++) {
    high = Math.imul(high ^ bytes[at]!, 0x01000193);
    low = Math.imul(low + bytes[at]!, 0x85ebca6b) ^ (low >>> 15);
  }
  return (high >>> 0) * 2 ** 20 + (low >>> 12);
}

/** The chunk's best rows in full, since the file's figures are rounded. */
class Leaders {
  /** A later row must beat this to be among them. */
  threshold = Number.NaN;
  readonly rows: { key: number; row: number; ranked: object }[] = [];
  private readonly count: number;

  constructor(count: number) {
    this.count = count;
  }

  add(key: number, row: number, ranked: object): void {
    if (this.rows.push({ key, row, ranked }) > 2 * this.count) this.trim();
  }

  trim(): this {
    this.rows.sort((a, b) => b.key - a.key || a.row - b.row).splice(this.count);
    this.threshold = this.rows.at(-1)?.key ?? Infinity;
    return this;
  }
}

/** Kept between chunks, because fresh memory costs more than the work done in it. */
const writers = { ranked: new RunWriter(), keys: new RunWriter(), problems: new RunWriter(), leaders: new RunWriter() };

export function solveChunk(
  options: RankOptions,
  layout: Layout,
  chunk: Chunk,
): { value: ShardTally; data: Uint8Array } {
  const solver: RowSolver = SOLVERS[options.solver];
  const runs = RUNS.map((name) => writers[name].clear());
  const { ranked, keys, problems } = writers;
  const leaders = new Leaders(options.top);
  const tally = { rows: 0, ranked: 0, gaining: 0, unprofitable: 0 };
  const reader = new CatalogRows(layout, chunk, catalogColumns(options));
  const caveats: Caveats | undefined = reader.caveats;
  for (; reader.next(); tally.rows++) {
    const { sku, region } = reader;
    const { row } = reader.rows;
    const answer = reader.problems.length === 0 ? solver.solve(itemOf(reader.values), options) : undefined;
    if (typeof answer === "string") reader.report("", answer);
    if (typeof answer !== "object") {
      for (const problem of reader.problems) problems.add(0, row, problemLine(problem));
      continue;
    }
    const key = options.by === "gain" ? answer.gain : (answer.index ?? -Infinity);
    const start = ranked.begin();
    ranked.text(sku);
    ranked.text(region);
    keys.begin();
    keys.copy(ranked.view, start, ranked.size);
    keys.end(hashOf(ranked.bytes, start, ranked.size), 0, row);
    solver.write(answer, ranked);
    ranked.endLine();
    ranked.end(key, answer.gain, row);
    if (!(key <= leaders.threshold)) leaders.add(key, row, { sku, region, ...solver.row(answer) });
    if (caveats) caveats.truck ??= truckOf(current);
    tally.ranked++;
    if (answer.gain > 0) tally.gaining++;
    if (!answer.operate) tally.unprofitable++;
  }
  for (const leader of leaders.trim().rows) writers.leaders.add(leader.key, leader.row, JSON.stringify(leader.ranked));

  const data = new ByteWriter(runs.reduce((sum, run) => sum + run.size, 0));
  const ends = runs.map((run) => {
    run.sortInto(data);
    return data.size;
  });
  return { value: { ...tally, ends, caveats }, data: data.bytes };
}
