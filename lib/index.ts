/** The public library. Everything exported here keeps working in later releases. */
export type { CatalogResult } from "./catalog/merge.ts";
export type { RankedRow } from "./catalog/solvers.ts";
export type { Offer, Schedule } from "./cycle/model.ts";
export type { Assumptions } from "./demand/assumptions.ts";
export { catalogCsv, type Fit, type FittedItem, fitCatalog } from "./demand/fit.ts";
export type { Evaluation } from "./dispatch/evaluate.ts";
export type { Recommendation } from "./dispatch/recommend.ts";
export type { RegularResult } from "./dispatch/regular.ts";
export { InputError, type Problem } from "./input/errors.ts";
export type { Item } from "./item.ts";
export type { CycleResult } from "./jobs/cycle.ts";
export type { PremiumSearchResult } from "./jobs/premium-search.ts";
export type { JobRequest, JobResult, Kind } from "./jobs/registry.ts";
export { type RunOptions, runJob } from "./jobs/run.ts";
export type { SweepResult } from "./jobs/sweep.ts";
export type { LaneResult } from "./lane/solve.ts";
export type { History } from "./orders/history.ts";
export type { HistoryOptions } from "./orders/options.ts";
export { during } from "./orders/period.ts";
export { type OrderFile, readOrders } from "./orders/read.ts";
export { backtestLane } from "./planning/lane-backtest.ts";
export type { Manifest } from "./planning/manifest.ts";
export type { PlanResult } from "./planning/planned.ts";
export type { AdaptivePolicy, AnyPolicy, Policy, PremiumArrivals } from "./policy.ts";
export type { LanePlan, PlanFile } from "./replay/plan-file.ts";
export { replayLane } from "./replay/plans.ts";
export { replayPolicy } from "./replay/policy.ts";
export type { Replay } from "./replay/tally.ts";
export type { SimulationResult } from "./simulation/simulate.ts";
export {
  evaluatePolicy,
  explainCycle,
  makeLanePlan,
  makeManifest,
  planLane,
  planOrders,
  rankCatalog,
  recommendPolicy,
  replanOrders,
  searchPremium,
  simulatePolicy,
  solveCycle,
  solveRegular,
  sweepCycle,
} from "./solvers.ts";
export type { ByteSource } from "./table/bytes.ts";
export type { RowProblem } from "./table/problems.ts";
