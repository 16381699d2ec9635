/** Each solver as a plain function. They check their arguments as `runJob` does, and give the same results. */

import { OFFERS, type Offer } from "./cycle/model.ts";
import { optimalCycle } from "./cycle/solve.ts";
import type { Recommendation } from "./dispatch/recommend.ts";
import { inRange, type Range } from "./input/fields.ts";
import { validate } from "./input/validate.ts";
import { type Item, STEADY_RANGES } from "./item.ts";
import { solveCases } from "./jobs/plan.ts";
import { type JobRequest, type JobResult, KINDS, type Kind } from "./jobs/registry.ts";
import { asJson, type RunOptions, runJob } from "./jobs/run.ts";
import { readLanes } from "./lane/read.ts";
import { laneRequestSchema, settledLane } from "./lane/settings.ts";
import type { History } from "./orders/history.ts";
import { PlanningCases } from "./planning/cases.ts";
import { manifestOf } from "./planning/manifest.ts";
import { readingOf } from "./planning/reading.ts";
import { replanSettings } from "./planning/replan.ts";
import { planResult } from "./planning/result.ts";
import { planSettingsSchema, plansWholeOrders } from "./planning/settings.ts";
import type { AnyPolicy } from "./policy.ts";
import { type LanePlan, lanePlanOf } from "./replay/plan-file.ts";
import { sourceOf } from "./table/bytes.ts";

/** A request's fields, less those that the function takes by position. */
type Options<K extends Kind, Given extends string = never> = Omit<JobRequest<K>, "kind" | "shards" | Given>;

function solve<K extends Exclude<Kind, "catalog" | "lane">>(kind: K, fields: object): JobResult<K> {
  const { schema, solve } = KINDS[kind] as { schema: (typeof KINDS)[K]["schema"]; solve(request: unknown): unknown };
  return asJson(solve(validate(schema, { ...fields, kind }))) as JobResult<K>;
}

const valid = (value: unknown, range: Range) =>
  typeof value === "number" && ((value >= range.min && value <= range.max) || inRange(value, range));

/** The schema costs several times as much as the solver, so it runs only to explain a fault. */
function isSteadyItem(item: Item): boolean {
  return (
    valid(item?.regularMargin, STEADY_RANGES.regularMargin) &&
    valid(item.premiumMargin, STEADY_RANGES.premiumMargin) &&
    valid(item.regularDemand, STEADY_RANGES.regularDemand) &&
    valid(item.regularDemandWithPremium, STEADY_RANGES.regularDemandWithPremium) &&
    valid(item.premiumDemand, STEADY_RANGES.premiumDemand) &&
    valid(item.shipmentCost, STEADY_RANGES.shipmentCost) &&
    valid(item.holdingCost, STEADY_RANGES.holdingCost) &&
    valid(item.promisedTime, STEADY_RANGES.promisedTime) &&
    valid(item.truckCapacity, STEADY_RANGES.truckCapacity)
  );
}

/** The best offer schedule under steady demand. The item may carry other properties, such as a sku. */
export function solveCycle(item: Item, offer: Offer = "any"): JobResult<"cycle"> {
  if (isSteadyItem(item) && (offer === "any" || OFFERS.includes(offer))) return optimalCycle(item, offer);
  return solve("cycle", { item, offer });
}

/** `solveCycle`, with all 32 KKT cases, the other optima and the cost of each restricted offer. */
export function explainCycle(item: Item, offer: Offer = "any"): Required<JobResult<"cycle">> {
  return solve("cycle", { item, offer, explain: true }) as Required<JobResult<"cycle">>;
}

/** The steady-demand optimum over a range of one field. */
export function sweepCycle(item: Partial<Item>, range: Options<"sweep", "item">): JobResult<"sweep"> {
  return solve("sweep", { ...range, item });
}

/** Poisson regular orders and no locker. */
export function solveRegular(item: JobRequest<"regular">["item"]): JobResult<"regular"> {
  return solve("regular", { item });
}

/** The thesis's search for a regular limit and a fixed premium quantity. */
export function searchPremium(item: JobRequest<"premium-search">["item"], alpha: number): JobResult<"premium-search"> {
  return solve("premium-search", { item, alpha });
}

type PolicyInput = JobRequest<"evaluate">["policy"];
type PolicyItem = JobRequest<"evaluate">["item"];

/** A policy's long-run value, computed. */
export function evaluatePolicy(
  item: PolicyItem,
  policy: PolicyInput,
  options: Options<"evaluate", "item" | "policy"> = {},
): JobResult<"evaluate"> {
  return solve("evaluate", { ...options, item, policy });
}

/** A policy's value, sampled, with 95% intervals. */
export function simulatePolicy(
  item: PolicyItem,
  policy: PolicyInput,
  options: Options<"simulate", "item" | "policy"> = {},
): JobResult<"simulate"> {
  return solve("simulate", { ...options, item, policy });
}

/** The best policy for one item, and its gap to the upper bound. */
export function recommendPolicy(
  item: Item,
  options: Options<"recommend", "item"> & { adaptive: true },
): Recommendation<AnyPolicy>;
export function recommendPolicy(item: Item, options?: Options<"recommend", "item">): JobResult<"recommend">;
export function recommendPolicy(item: Item, options: Options<"recommend", "item"> = {}): Recommendation<AnyPolicy> {
  return solve("recommend", { ...options, item });
}

/** Rows as objects, or the bytes of a file. */
export type Catalog = unknown[] | NonNullable<RunOptions["file"]>;
export type CatalogOptions<K extends Kind> = Options<K, "items" | "upload" | "lane"> & Omit<RunOptions, "file">;

function runOn(
  catalog: Catalog,
  { save, warn, ...request }: Omit<RunOptions, "file"> & { kind: Kind; lane?: unknown },
) {
  return Array.isArray(catalog)
    ? runJob({ ...request, items: catalog }, { save, warn })
    : runJob(request, { file: catalog, save, warn });
}

/** Solves every row and ranks the rows by gain. */
export function rankCatalog(catalog: Catalog, options: CatalogOptions<"catalog"> = {}) {
  return runOn(catalog, { ...options, kind: "catalog" }) as Promise<JobResult<"catalog">>;
}

/** The truck's interval and the locker's stock for all the items of each region. */
export function planLane(lane: JobRequest<"lane">["lane"], catalog: Catalog, options: CatalogOptions<"lane"> = {}) {
  return runOn(catalog, { ...options, kind: "lane", lane }) as Promise<JobResult<"lane">>;
}

/** Plans as `planLane` does, and gives the plan that `replayLane` takes. */
export async function makeLanePlan(
  lane: JobRequest<"lane">["lane"],
  catalog: Catalog,
  options: CatalogOptions<"lane"> = {},
): Promise<LanePlan> {
  const result = await planLane(lane, catalog, options);
  const source = { ...options, defaults: options.defaults ?? {}, items: Array.isArray(catalog) ? catalog : undefined };
  const file = Array.isArray(catalog) ? undefined : sourceOf(catalog, "file");
  const settings = await settledLane({ ...source, lane: validate(laneRequestSchema, lane, "lane") }, file);
  return lanePlanOf(settings, (await readLanes(source, file)).regions, result);
}

/** A history from `readOrders`, the bytes of one export, or the bytes of several. */
export type Orders = History | NonNullable<RunOptions["file"]> | NonNullable<RunOptions["files"]>;

/** What to stock in each region's locker and when to send its trucks, with a forecast that is tested on the past. */
export async function planOrders(
  orders: Orders,
  settings: Options<"plan", "orders" | "upload" | "uploads">,
): Promise<JobResult<"plan">> {
  const request = { ...settings, kind: "plan" as const };
  if (Array.isArray(orders)) return runJob(request, { files: orders });
  if (!("leftOut" in Object(orders))) return runJob(request, { file: orders as RunOptions["file"] });
  const [history, checked] = [orders as History, validate(planSettingsSchema, settings, "The settings")];
  const cases = new PlanningCases(history, checked);
  const reading = readingOf(history, cases, checked);
  const parts = Array.from(cases.inOrder(plansWholeOrders(checked)), (one) => solveCases([one], checked));
  return asJson(planResult(checked, reading, parts));
}

/** The plan that follows `plan`, with its settings unless `overrides` changes one. Each region's `review` says how `plan` did. */
export function replanOrders(
  plan: unknown,
  orders: Exclude<Orders, History>,
  overrides: Parameters<typeof replanSettings>[1] = {},
): Promise<JobResult<"plan">> {
  return planOrders(orders, replanSettings(plan, overrides));
}

/** Whether the day's truck should leave, what to load and what to bring back. */
export function makeManifest(request: Options<"manifest", never>): JobResult<"manifest"> {
  return asJson(manifestOf(validate(KINDS.manifest.schema, { ...request, kind: "manifest" })));
}
