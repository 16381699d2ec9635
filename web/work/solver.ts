/** A worker that solves what it is handed and keeps nothing, so that it can be ended at any moment. */
import "../no-eval.ts";
import { fromBytes } from "../../lib/jobs/parcel.ts";
import { solveCases } from "../../lib/jobs/plan.ts";
import { checkRequest } from "../../lib/jobs/registry.ts";
import { asJson, runJob } from "../../lib/jobs/run.ts";
import type { PlanningCase } from "../../lib/planning/cases.ts";
import { unitWorth } from "../../lib/planning/item-facts.ts";
import { outcomeOf } from "../../lib/planning/sensitivity.ts";
import type { PlanSettings } from "../../lib/planning/settings.ts";
import { offer } from "./calls.ts";
import type { Batch } from "./reader.ts";

/** A function of a region's present case and the settings, with its other arguments. */
const ofRegion =
  <Rest extends unknown[], Value>(solve: (present: PlanningCase, settings: PlanSettings, ...rest: Rest) => Value) =>
  ({ batch, region, settings, rest }: { batch: Batch; region: string; settings: PlanSettings; rest: Rest }) =>
    solve(fromBytes<PlanningCase[]>(batch.cases)[batch.regions.indexOf(region)]!, settings, ...rest);

const functions = {
  solve: ({ batch, settings }: { batch: Batch; settings: PlanSettings }) =>
    asJson(solveCases(fromBytes(batch.cases), settings)),
  outcome: ofRegion(outcomeOf),
  unitWorth: ofRegion(unitWorth),
  job: async (request: object) => ({ request: checkRequest(request), result: await runJob(request as unknown) }),
};

export type SolverApi = typeof functions;
offer(functions);
