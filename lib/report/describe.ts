import type { CheckedRequest, JobResult, Kind } from "../jobs/registry.ts";
import { describeCatalog, describeLane } from "./describe-catalogs.ts";
import { describeCycle, describeSweep } from "./describe-cycle.ts";
import {
  describeEvaluation,
  describePremiumSearch,
  describeRecommendation,
  describeRegular,
  describeSimulation,
} from "./describe-policies.ts";
import type { Description } from "./description.ts";

/** One function for each kind of job. */
export type ByKind<Output> = { [K in Kind]: (request: CheckedRequest<K>, result: JobResult<K>) => Output };

export function applyByKind<Output>(functions: ByKind<Output>, request: CheckedRequest, result: JobResult): Output {
  return (functions[request.kind] as (request: CheckedRequest, result: JobResult) => Output)(request, result);
}

const DESCRIBERS: ByKind<Description> = {
  cycle: describeCycle,
  sweep: describeSweep,
  regular: describeRegular,
  "premium-search": describePremiumSearch,
  simulate: describeSimulation,
  evaluate: describeEvaluation,
  recommend: describeRecommendation,
  catalog: describeCatalog,
  lane: describeLane,
};

export const describeJob = (request: CheckedRequest, result: JobResult) => applyByKind(DESCRIBERS, request, result);
