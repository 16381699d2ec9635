/** The worker that holds the orders. It cuts them into cases, on which only the area, closures and stock-outs bear. */
import "../no-eval.ts";
import { toBytes } from "../../lib/jobs/parcel.ts";
import { LINES_A_SHARD, named, workIn } from "../../lib/jobs/plan.ts";
import type { AreaFields } from "../../lib/orders/area-fields.ts";
import { columnsOf, type History } from "../../lib/orders/history.ts";
import { reconcile } from "../../lib/orders/reconciliation.ts";
import { narrowed, type OrderFields, wholeHistoryFor } from "../../lib/orders/request.ts";
import { columnsIn } from "../../lib/orders/tables.ts";
import { topPlaces } from "../../lib/orders/top-places.ts";
import { type KnownGaps, type PlanningCase, PlanningCases, recentLines } from "../../lib/planning/cases.ts";
import { weeklySales } from "../../lib/planning/item-facts.ts";
import { readingOf } from "../../lib/planning/reading.ts";
import type { PlanSettings } from "../../lib/planning/settings.ts";
import { offer, type Report } from "./calls.ts";
import { sourceOfFile } from "./files.ts";

/** Cases as bytes, for a solver. They are all of the present or all of the backtest. */
export interface Batch {
  regions: string[];
  isPresent: boolean;
  cases: Uint8Array;
}

/** The items that a region could stock. */
export interface Range {
  skus: string[];
  names: string[];
  recentLines: Int32Array;
}

const PLACES_OFFERED = 6;

let whole: { history: History; fields: OrderFields };
let history: History;
let cases: PlanningCases;
const ranges = new Map<string, Range>();

function batchesOf(report: Report): Batch[] {
  const batches: Batch[] = [];
  let [held, work, done]: [PlanningCase[], number, number] = [[], 0, 0];
  const pack = () => {
    batches.push({ regions: held.map(({ known }) => known.region), isPresent: !held[0]!.later, cases: toBytes(held) });
    [held, work] = [[], 0];
  };
  for (const one of cases.inOrder(true)) {
    if (work >= LINES_A_SHARD || (held[0]?.later && !one.later)) pack();
    held.push(one);
    work += workIn(one);
    const { known, names } = one;
    if (names) ranges.set(known.region, { skus: known.forecast.skus, names, recentLines: recentLines(known) });
    report(++done, cases.regions.length * (cases.folds.length + 1));
  }
  pack();
  return batches;
}

const functions = {
  /** A file that cannot be opened has no columns. Reading it says why. */
  async columns({ files, fields }: { files: File[]; fields: OrderFields }): Promise<string[]> {
    const lists = await Promise.allSettled(files.map(async (file) => columnsIn(sourceOfFile(file), fields)));
    return [...new Set(lists.flatMap((list) => (list.status === "fulfilled" ? list.value : [])))];
  },
  async read({ files, fields }: { files: File[]; fields: OrderFields }, progress: Report) {
    const names = files.map(({ name }) => name);
    const all = await wholeHistoryFor(named(files.map(sourceOfFile), names), fields, { progress });
    whole = { history: all, fields };
    return {
      files: all.files,
      leftOut: all.leftOut,
      reconciliation: reconcile(columnsOf(all), all.audit),
      places: topPlaces(all, PLACES_OFFERED),
    };
  },
  cut({ area, areas, ...gaps }: AreaFields & KnownGaps, report: Report): Batch[] {
    history = narrowed(whole.history, { ...whole.fields, area, areas });
    cases = new PlanningCases(history, gaps);
    return batchesOf(report);
  },
  reading: (settings: PlanSettings) => readingOf(history, cases, settings),
  range: (region: string) => ranges.get(region)!,
  sales: ({ region, sku }: { region: string; sku: string }) => weeklySales(cases, region, sku),
};

export type ReaderApi = typeof functions;
offer(functions);
