/** From files to a plan: the steps of the `plan` job, with the reading kept from one setting to the next. */
import { inFile } from "../../lib/input/errors.ts";
import type { OrderFields } from "../../lib/orders/request.ts";
import type { BacktestPeriod } from "../../lib/planning/backtest.ts";
import type { PlannedRegion, PlanResult } from "../../lib/planning/planned.ts";
import { planResult } from "../../lib/planning/result.ts";
import { guessesFor, type Outcome } from "../../lib/planning/sensitivity.ts";
import type { PlanSettings } from "../../lib/planning/settings.ts";
import { type Input, type Output, Remote, type Report } from "../work/calls.ts";
import { solve } from "../work/pool.ts";
import type { Batch, ReaderApi } from "../work/reader.ts";
import { counting, type Steps } from "./work.ts";

/** The files as the reader holds them, before any area is chosen. */
export type Held = Output<ReaderApi, "read"> & { reader: Remote<ReaderApi>; fields: OrderFields };

/** The columns are known even of a file that is then refused, so that one can be chosen. */
export interface Read {
  columns: string[];
  held?: Held;
}

export async function readFiles(files: File[], fields: OrderFields, { signal, show, step }: Steps<Read>) {
  const reader = new Remote<ReaderApi>("reader");
  signal.addEventListener("abort", () => reader.end());
  const report = step("Reading the orders");
  const columns = await reader.call("columns", { files, fields });
  show({ columns });
  const reading = reader.call("read", { files, fields }, report);
  const about = await (files.length === 1 ? inFile(files[0]!.name, reading) : reading);
  show({ columns, held: { ...about, reader, fields } });
}

export interface Orders extends Pick<Held, "reader" | "fields"> {
  batches: Batch[];
}

export async function learnDemand(held: Held, known: Input<ReaderApi, "cut">, { show, step }: Steps<Orders>) {
  const { reader, fields } = held;
  const batches = await reader.call("cut", known, step("Learning the demand"));
  show({ reader, fields: { ...fields, area: known.area, areas: known.areas }, batches });
}

export interface Planned {
  orders: Orders;
  settings: PlanSettings;
  plan: PlanResult;
  folds: BacktestPeriod[];
  /** Until the backtest has run, the figures are corrected by that of the last settings, if there was one. */
  tested: boolean;
  /** By region, as far as they have been tried. */
  guesses: Map<string, Outcome[]>;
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
  // The plan records how its orders were read, so that next month's are read the same way.
  const request = { ...settings, ...orders.fields };
  const reading = await orders.reader.call("reading", request);
  const plans = (await solveAll(true, "Planning")).flatMap((part) => part.plans);
  const showWith = (folds: BacktestPeriod[], tested: boolean) =>
    show({
      orders,
      settings,
      folds,
      tested,
      guesses: new Map(),
      plan: planResult(request, reading, [{ plans, folds }]),
    });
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

/** What a region would earn with other same-day shares and new demand. */
export async function tryGuesses(planned: Planned, region: PlannedRegion, signal: AbortSignal, report: Report) {
  const { plan, guesses } = planned;
  const folds = planned.folds.filter((fold) => fold.region === region.region);
  const tryAll = () =>
    guessesFor(plan, region).map((guess) =>
      solve("outcome", { ...regionInput(planned, region.region), rest: [folds, guess] }, { signal, urgent: false }),
    );
  const outcomes = guesses.get(region.region) ?? (await counting(tryAll(), report));
  guesses.set(region.region, outcomes);
  return outcomes;
}
