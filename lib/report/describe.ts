import type { CheckedRequest, JobResult, Kind } from "../jobs/registry.ts";
import { type Speech, speaking, type Units } from "../text/units.ts";
import { describeCatalog, describeLane } from "./describe-catalogs.ts";
import { describeCycle, describeSweep } from "./describe-cycle.ts";
import { describeManifest } from "./describe-manifest.ts";
import { describePlan } from "./describe-plan.ts";
import {
  describeEvaluation,
  describePremiumSearch,
  describeRecommendation,
  describeRegular,
  describeSimulation,
} from "./describe-policies.ts";
import type { Description } from "./description.ts";

/** One function for each kind of job. */
export type ByKind<Output> = { [K in Kind]: (request: CheckedRequest<K>, result: JobResult<K>, say: Speech) => Output };

export function applyByKind<Output>(all: ByKind<Output>, request: CheckedRequest, result: JobResult, units: Units) {
  const own = all[request.kind] as (request: CheckedRequest, result: JobResult, say: Speech) => Output;
  return own(request, result, speaking(units));
}

/** A plan carries its own currency, which one that is given replaces. */
export const inUnits = <Result extends { currency?: string }>(result: Result, { currency }: Units): Result =>
  currency ? { ...result, currency } : result;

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
  plan: (_, result, say) => describePlan(inUnits(result, say)),
  manifest: (_, result, say) => describeManifest(inUnits(result, say)),
};

export const describeJob = (request: CheckedRequest, result: JobResult, units: Units = {}) =>
  applyByKind(DESCRIBERS, request, result, units);
