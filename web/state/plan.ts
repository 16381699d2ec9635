/** From files to a plan: the steps of the `plan` job, with the reading kept from one setting to the next. */
import { inFile } from "../../lib/input/errors.ts";
import type { OrderFields } from "../../lib/orders/request.ts";
import type { BacktestPeriod } from "../../lib/planning/backtest.ts";
import type { PlanResult } from "../../lib/planning/planned.ts";
import { planResult } from "../../lib/planning/result.ts";
import type { PlanSettings } from "../../lib/planning/settings.ts";
import { Remote } from "../work/calls.ts";
import { solve } from "../work/pool.ts";
import type { Batch, ReaderApi } from "../work/reader.ts";
import { counting, type Steps } from "./work.ts";

export interface Orders {
  files: File[];
  reader: Remote<ReaderApi>;
  batches: Batch[];
}

/** The columns are known even of a file that is then refused, so that one can be chosen. */
export interface Read extends Partial<Pick<PlanResult, "files" | "leftOut" | "reconciliation">> {
  columns: string[];
  orders?: Orders;
}

export async function readFiles(files: File[], fields: OrderFields, { signal, show, step }: Steps<Read>) {
  const reader = new Remote<ReaderApi>("reader");
  signal.addEventListener("abort", () => reader.end());
  const report = step("Reading the orders");
  const columns = await reader.call("columns", { files, fields });
  show({ columns });
  const reading = reader.call("read", { files, fields }, report);
  const about = await (files.length === 1 ? inFile(files[0]!.name, reading) : reading);
  show({ columns, ...about });
  const batches = await reader.call("study", null, step("Learning the demand"));
  show({ columns, ...about, orders: { files, reader, batches } });
}

export interface Planned {
  orders: Orders;
  settings: PlanSettings;
  plan: PlanResult;
  folds: BacktestPeriod[];
  /** Until the backtest has run, the figures are corrected by that of the last settings, if there was one. */
  tested: boolean;
}

export async function makePlan(
  orders: Orders,
  settings: PlanSettings,
  last: Planned | undefined,
  { signal, show, step }: Steps<Planned>,
) {
  const solveAll = (urgent: boolean, label: string) => {
    const batches = orders.batches.filter(({ isPresent }) => isPresent === urgent);
    const parts = batches.map((batch) => solve("solve", { batch, settings }, { signal, urgent }));
    return counting(parts, step(label));
  };
  const reading = await orders.reader.call("reading", settings);
  const drafts = (await solveAll(true, "Planning")).flatMap((part) => part.drafts);
  const showWith = (folds: BacktestPeriod[], tested: boolean) =>
    show({ orders, settings, folds, tested, plan: planResult(settings, reading, [{ drafts, folds }]) });
  showWith(last?.orders === orders ? last.folds : [], false);
  const parts = await solveAll(false, "Testing the plan on past periods");
  showWith(
    parts.flatMap((part) => part.folds),
    true,
  );
}

/** What a solver needs to look again at one region of a plan. */
export const regionInput = ({ orders, settings }: Planned, region: string) => ({
  batch: orders.batches.find(({ isPresent, regions }) => isPresent && regions.includes(region))!,
  region,
  settings,
});
