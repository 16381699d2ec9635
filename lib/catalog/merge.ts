/** Merges the shards' runs into the ranked file, the file of problems and the result. */
import { grouped, InputError, quote } from "../input/errors.ts";
import type { SaveFile, StoredParcel } from "../jobs/kind.ts";
import { LIMITS } from "../limits.ts";
import { type ByteSource, fromUtf8, sliceOf, toUtf8 } from "../table/bytes.ts";
import { CsvRows, csvLine } from "../table/csv.ts";
import { nothingUsable, type RowProblem } from "./reader.ts";
import { mergeRuns } from "./runs.ts";
import { PROBLEM_COLUMNS, problemLine, type RankOptions, type ShardTally } from "./shard.ts";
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
}

export const LISTED_PROBLEMS = 100;

class Output {
  private bytes = new Uint8Array(1 << 16);
  private size = 0;

  write(part: Uint8Array): void {
    this.reserve(part.length);
    this.bytes.set(part, this.size);
    this.size += part.length;
  }

  writeWhole(value: number): void {
    const digits = String(value);
    this.reserve(digits.length);
    for (let at = 0; at < digits.length; at++) this.bytes[this.size++] = digits.charCodeAt(at);
  }

  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.size);
    this.size = 0;
    return taken;
  }

  private reserve(more: number): void {
    if (this.size + more <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.size + more));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

function cellsOf(line: string, header: readonly string[]): (column: string) => string {
  const layout = { format: "csv" as const, delimiter: ",", header: [...header], decimal: "." as const };
  const rows = new CsvRows(layout, { text: line, firstRow: 1 }, [...header.keys()]);
  rows.next();
  return (column) => rows.text(header.indexOf(column));
}

export function duplicateMessage(sku: string, region: string, firstRow: number): string {
  return `sku ${quote(sku)}${region ? ` in ${quote(region)}` : ""} is also in row ${firstRow}.`;
}

export async function mergeCatalog(options: RankOptions, parts: StoredParcel<ShardTally>[], save: SaveFile) {
  const total = (count: Exclude<keyof ShardTally, "ends">) => parts.reduce((sum, part) => sum + part.value[count], 0);
  const runs = (which: number) =>
    parts.map(({ value, data }) => {
      const edges = [0, ...value.ends, data?.size ?? 0];
      return sliceOf(data!, edges[which]!, edges[which + 1]!);
    });
  const [rows, ranked] = [total("rows"), total("ranked")];
  if (rows > LIMITS.catalogRows) throw tooManyRows();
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
  };
  await save("problems.csv", problemsFile(runs(2), runs(1), result));
  if (ranked === 0) throw nothingUsable(result.problems);
  await save("ranking.csv", rankingFile(runs(0), options, result));
  return result;
}

export function tooManyRows(): InputError {
  return new InputError(
    `The catalog has more than ${grouped(LIMITS.catalogRows)} rows. Split it, by region for example.`,
  );
}

async function* rankingFile(runs: ByteSource[], options: RankOptions, result: CatalogResult) {
  const solver = SOLVERS[options.solver];
  const header = ["rank", "sku", "region", ...solver.columns];
  const output = new Output();
  output.write(toUtf8(csvLine(header)));
  const { ranked } = result.counts;
  let [rank, nextSample] = [0, 1];
  const pauses = mergeRuns(runs, (record) => {
    output.writeWhole(++rank);
    output.write(record.line());
    result.totalGain += record.weight;
    if (rank <= options.top) result.ranking.push(solver.parse(cellsOf(rank + fromUtf8(record.line()), header)));
    if (rank < nextSample && rank < ranked) return;
    result.cumulativeGain.push({ rank, gain: result.totalGain });
    nextSample = rank + Math.ceil(Math.min(rank / 5, ranked / 100));
  });
  for await (const _ of pauses) yield output.take();
}

async function* problemsFile(problemRuns: ByteSource[], keyRuns: ByteSource[], result: CatalogResult) {
  const output = new Output();
  output.write(toUtf8(csvLine(PROBLEM_COLUMNS)));
  const faults = mergeRuns(problemRuns, (record) => {
    output.write(record.line());
    if (result.problems.length === LISTED_PROBLEMS) return;
    const cell = cellsOf(fromUtf8(record.line()), PROBLEM_COLUMNS);
    const [column, sku, region, message] = [cell("column"), cell("sku"), cell("region"), cell("message")];
    result.problems.push({ row: record.row, column, sku, region, message });
  });
  for await (const _ of faults) yield output.take();

  const keepFirst = () => result.duplicates.sort((a, b) => a.row - b.row).splice(LISTED_PROBLEMS);
  let [hash, firstRow, firstKey]: [number, number, Uint8Array] = [-1, 0, new Uint8Array(0)];
  let seen: Map<string, number> | undefined;
  const keys = mergeRuns(keyRuns, (record) => {
    if (record.key !== hash) {
      hash = record.key;
      firstRow = record.row;
      firstKey = record.line();
      seen = undefined;
      return;
    }
    seen ??= new Map([[fromUtf8(firstKey), firstRow]]);
    const key = fromUtf8(record.line());
    if (!seen.has(key)) return void seen.set(key, record.row);
    const cell = cellsOf(key, ["sku", "region"]);
    const [sku, region] = [cell("sku"), cell("region")];
    const message = `${duplicateMessage(sku, region, seen.get(key)!)} Both are ranked.`;
    const problem = { row: record.row, column: "sku", sku, region, message };
    output.write(toUtf8(problemLine(problem)));
    result.counts.duplicates++;
    if (result.duplicates.push(problem) > 10 * LISTED_PROBLEMS) keepFirst();
  });
  for await (const _ of keys) yield output.take();
  keepFirst();
}
