/**
 * The charts of each kind of job. They are apart from `page.ts` because a chart's type names the plotting
 * library's, which programs that import `shipfold/report` must not need.
 */

import type { CheckedRequest, JobResult } from "../jobs/registry.ts";
import type { Units } from "../text/units.ts";
import { catalogCharts, laneCharts } from "./catalog-charts.ts";
import type { Chart } from "./chart.ts";
import { applyByKind, type ByKind } from "./describe.ts";
import { cycleCharts, searchCharts, simulationCharts, sweepCharts } from "./item-charts.ts";
import { policyCharts, recommendationCharts } from "./policy-charts.ts";

const none = () => [];

const CHARTS: ByKind<Chart[]> = {
  cycle: cycleCharts,
  sweep: sweepCharts,
  regular: none,
  "premium-search": searchCharts,
  simulate: simulationCharts,
  evaluate: policyCharts,
  recommend: recommendationCharts,
  catalog: catalogCharts,
  lane: laneCharts,
  plan: none,
  manifest: none,
};

export const chartsOf = (request: CheckedRequest, result: JobResult, units: Units) =>
  applyByKind(CHARTS, request, result, units);
