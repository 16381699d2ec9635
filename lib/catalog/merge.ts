/** Merges the shards' runs into the ranked file, the file of problems and the result. */

import { InputError } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { ByteWriter } from "../table/byte-writer.ts";
import { type ByteSource, type SaveFile, sliceOf } from "../table/bytes.ts";
import { addCaveats, type Caveats } from "../table/catalog-rows.ts";
import { CsvRows, csvLine } from "../table/csv.ts";
import {
  duplicateMessage,
  LISTED_PROBLEMS,
  nothingUsable,
  PROBLEM_COLUMNS,
  problemLine,
  type RowProblem,
} from "../table/problems.ts";
import { grouped } from "../text/figures.ts";
import { mergeRuns, textIn } from "./runs.ts";
import { type RankOptions, RUNS, type ShardTally } from "./shard.ts";
import { type RankedRow, SOLVERS } from "./solvers.ts";

export interface CatalogResult {
  by: "gain" | "index";
  counts: {
    /** Rows that are not blank: `ranked` plus `invalid`. */
    rows: number;
    ranked: number;
    invalid: number;
    /** Ranked rows whose sku and region an earlier row has too. */
    duplicates: number;
    /** Ranked rows that gain from same-day delivery. */
    gaining: number;
    /** Ranked rows that make a profit under no offer. */
    unprofitable: number;
  };
  totalGain: number;
  /** The top of the ranking. The file ranking.csv has all of it. */
  ranking: RankedRow[];
  /** The gain of the first `rank` rows together, at up to 200 ranks. */
  cumulativeGain: { rank: number; gain: number }[];
  /** The first hundred of each. The file problems.csv has all of both. */
  problems: RowProblem[];
  duplicates: RowProblem[];
  /** For a catalog that `fit` wrote. */
  caveats?: Caveats;
}

function cellsOf(line: string, header: readonly string[]): (column: string) => string {
  const layout = { format: "csv" as const, delimiter: ",", header: [...header], decimal: "." as const };
  const rows = new CsvRows(layout, { text: line, firstRow: 1 }, [...header.keys()]);
  rows.next();
  return (column) => rows.text(header.indexOf(column));
}

type SolvedChunk = { value: ShardTally; data?: ByteSource | undefined };

export async function mergeCatalog(options: RankOptions, parts: SolvedChunk[], save: SaveFile) {
  const total = (count: Exclude<keyof ShardTally, "ends" | "caveats">) =>
    parts.reduce((sum, part) => sum + part.value[count], 0);
  const runs = (name: (typeof RUNS)[number]) =>
    parts.map(({ value, data }) => {
      const which = RUNS.indexOf(name);
      return sliceOf(data!, value.ends[which - 1] ?? 0, value.ends[which]!);
    });
  const [rows, ranked] = [total("rows"), total("ranked")];
  if (rows > LIMITS.catalogRows) throw tooManyRows();
  const caveats = parts.map(({ value }) => value.caveats).reduce(addCaveats);
  const result: CatalogResult = {
    by: options.by,
    counts: {
      rows,
      ranked,
      invalid: rows - ranked,
      duplicates: 0,
      gaining: total("gaining"),
      unprofitable: total("unprofitable"),
    },
    totalGain: 0,
    ranking: [],
    cumulativeGain: [],
    problems: [],
    duplicates: [],
    ...(caveats && { caveats }),
  };
  await save("problems.csv", problemsFile(runs("problems"), runs("keys"), result));
  if (ranked === 0) throw nothingUsable(result.problems);
  await save("ranking.csv", rankingFile(runs("ranked"), options, result));
  const leaders = mergeRuns(runs("leaders"), (record) => {
    const rank = result.ranking.length + 1;
    if (rank <= options.top) result.ranking.push({ rank, ...JSON.parse(record.text()) });
  });
  for await (const _ of leaders) if (result.ranking.length === options.top) break;
  return result;
}

export function tooManyRows(): InputError {
  return new InputError(
    `The catalog has more than ${grouped(LIMITS.catalogRows)} rows. Split it, by region for example.`,
  );
}

async function* rankingFile(runs: ByteSource[], options: RankOptions, result: CatalogResult) {
  const header = ["rank", "sku", "region", ...SOLVERS[options.solver].columns];
  const output = new ByteWriter();
  output.raw(csvLine(header));
  const { ranked } = result.counts;
  let [rank, nextSample] = [0, 1];
  const pauses = mergeRuns(runs, (record) => {
    output.number(++rank);
    output.copy(record.view, record.start, record.end);
    result.totalGain += record.weight;
    if (rank < nextSample && rank < ranked) return;
    result.cumulativeGain.push({ rank, gain: result.totalGain });
    nextSample = rank + Math.ceil(Math.min(rank / 5, ranked / 100));
  });
  for await (const _ of pauses) yield output.take();
}

async function* problemsFile(problemRuns: ByteSource[], keyRuns: ByteSource[], result: CatalogResult) {
  const output = new ByteWriter();
  output.raw(csvLine(PROBLEM_COLUMNS));
  const faults = mergeRuns(problemRuns, (record) => {
    output.copy(record.view, record.start, record.end);
    if (result.problems.length === LISTED_PROBLEMS) return;
    const cell = cellsOf(record.text(), PROBLEM_COLUMNS);
    const [column, sku, region, message] = [cell("column"), cell("sku"), cell("region"), cell("message")];
    result.problems.push({ row: record.row, column, sku, region, message });
  });
  for await (const _ of faults) yield output.take();

  const keepFirst = () => result.duplicates.sort((a, b) => a.row - b.row).splice(LISTED_PROBLEMS);
  const first = { hash: -1, row: 0, view: output.view, start: 0, end: 0 };
  let seen: Map<string, number> | undefined;
  const keys = mergeRuns(keyRuns, (record) => {
    if (record.key !== first.hash) {
      first.hash = record.key;
      first.row = record.row;
      first.view = record.view;
      first.start = record.start;
      first.end = record.end;
      seen = undefined;
      return;
    }
    seen ??= new Map([[textIn(first.view, first.start, first.end), first.row]]);
    const key = record.text();
    if (!seen.has(key)) return void seen.set(key, record.row);
    const cell = cellsOf(key, ["sku", "region"]);
    const [sku, region] = [cell("sku"), cell("region")];
    const message = `${duplicateMessage(sku, region, seen.get(key)!)} Both are ranked.`;
    const problem = { row: record.row, column: "sku", sku, region, message };
    output.raw(problemLine(problem));
    result.counts.duplicates++;
    if (result.duplicates.push(problem) > 10 * LISTED_PROBLEMS) keepFirst();
  });
  for await (const _ of keys) yield output.take();
  keepFirst();
}
