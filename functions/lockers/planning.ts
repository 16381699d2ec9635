/** When a locker plans again, and what it does with the result. Each plan is an ordinary job. */
import { spellingOf } from "../../lib/input/suggest.ts";
import type { CheckedRequest } from "../../lib/jobs/registry.ts";
import { OWN_FILE } from "../../lib/jobs/run.ts";
import { currentSchema } from "../../lib/planning/current.ts";
import type { PlanResult } from "../../lib/planning/planned.ts";
import { DAY } from "../../lib/running/clock.ts";
import { factsOf, merged, type Product, withCatalog } from "../../lib/running/products.ts";
import { loadJson } from "../aws/objects.ts";
import { storedProblem } from "../http/problems.ts";
import { advance } from "../jobs/flow.ts";
import { hasEnded, idFor, type Job, JobStore } from "../jobs/store.ts";
import type { LockerJob } from "./history.ts";
import { announce, type Run, saveJson, wholeBook } from "./state.ts";
import { type Import, LockerStore } from "./store.ts";

const MINUTE = 60_000;
/** A burst of changes makes one plan: once it has been quiet for a while, or has gone on for long. */
const BURST = { quiet: 4 * MINUTE, longest: 10 * MINUTE };
/** After a failure, by whether the input was at fault. */
const RETRY = { input: DAY, other: 60 * MINUTE };
const PERIODS_KEPT = 104;
/** An event holds 256 KB on its way to a webhook. */
export const LIST_BYTES = 200_000;

export const namesOf = ({ locker, plan }: Run) => [locker.name, plan?.regions[0]?.region ?? ""];

/** Whether the locker has sold an item, or has a rule for it. */
async function knowing({ services, locker, settings, state }: Run): Promise<(product: Product) => boolean> {
  const exported = locker.skus ? await loadJson<string[]>(services, locker.skus) : [];
  const skus = new Set([...exported, ...state.skus, ...(settings.items ?? []).map(({ sku }) => sku)].map(spellingOf));
  return ({ sku }) => skus.has(spellingOf(sku));
}

/** Gives whether anything changed. */
export async function takeProducts(run: Run, changes: Product[]): Promise<boolean> {
  const { state, plan, now } = run;
  if (changes.length === 0) return false;
  const [products, isKnown] = [new Map(state.products.map((one) => [one.sku, one])), await knowing(run)];
  const prices = new Map(plan?.regions[0]?.stock.map(({ sku, price }) => [sku, price]));
  const bearingOf = (sku: string) => {
    const facts = factsOf(products.get(sku), namesOf(run));
    return JSON.stringify({ ...facts, price: (facts.price ?? prices.get(sku))?.toFixed(2) });
  };
  let isChanged = false;
  for (const change of changes) {
    const [before, bearing] = [products.get(change.sku), bearingOf(change.sku)];
    products.set(change.sku, merged(before, change));
    isChanged ||= JSON.stringify(before) !== JSON.stringify(products.get(change.sku));
    if (bearing === bearingOf(change.sku) || !plan || !isKnown(change)) continue;
    state.changes = { first: state.changes?.first ?? now, last: now };
    if (state.failure) state.failure.retryAt = Math.min(state.failure.retryAt, now + BURST.longest);
  }
  state.products = [...products.values()];
  return isChanged;
}

/** A new revision is planned for at once, whatever happened to the last attempt. */
export function noteRevision({ locker, state }: Run): void {
  if (locker.revision === locker.seenRevision) return;
  state.cause = state.planVersion === 0 ? "created" : "settings";
  if (state.failure) state.failure.retryAt = 0;
}

/** The regular plan is made as a day begins, so that it rests on whole days. */
export function planDueAt({ state, settings, clock }: Run): number {
  const { cause, changes, planned, failure } = state;
  const times = [
    cause ? 0 : Infinity,
    changes ? Math.min(changes.last + BURST.quiet, changes.first + BURST.longest) : Infinity,
    planned ? clock.momentOf(Math.floor(clock.dayAt(planned.at)) + settings.replanDays) : Infinity,
  ];
  return state.planning ? Infinity : Math.max(Math.min(...times), failure?.retryAt ?? 0);
}

/** Only the state changes. The job is made once that is stored. */
export async function startPlan(run: Run): Promise<void> {
  const { services, locker, state, plan, clock, now } = run;
  const { replanDays: _, shopZone: __, ...settings } = run.settings;
  const stock = plan?.regions[0]?.stock ?? [];
  const hasCosts = plan?.files.some(({ columns }) => columns.cost ?? columns.profit) ?? false;
  const products = state.products.filter(await knowing(run));
  const current = plan ? currentSchema.parse(plan) : settings.current;
  const request: CheckedRequest<"plan"> = {
    kind: "plan",
    upload: OWN_FILE,
    ...settings,
    ...withCatalog(settings, products, { names: namesOf(run), stock, hasCosts, clock }),
    current,
    moveCost: current && settings.moveCost,
    learnShare: settings.learnShare ?? (state.planned && state.planned.premiumShare === settings.premiumShare),
  };
  const imports = await loadJson<Import[]>(services, locker.imports);
  const isExport = state.cause === "settings" && imports.some(({ revision }) => revision > locker.imported);
  const stored = await saveJson(services, locker, request);
  state.planning = {
    jobId: idFor("locker", stored),
    cause: isExport ? "export" : (state.cause ?? (state.changes ? "catalog" : "schedule")),
    at: now,
    revision: locker.revision,
    premiumShare: settings.premiumShare,
    request: stored,
    book: await saveJson(services, locker, await wholeBook(run)),
  };
  [state.cause, state.changes] = [undefined, undefined];
}

export async function submitPlan({ services, locker, state: { planning } }: Run): Promise<void> {
  if (!planning) return;
  const { name, nonce, owner } = locker;
  const about: LockerJob = { name, nonce, revision: planning.revision, book: planning.book, at: planning.at };
  const job = await new JobStore(services).create(planning.jobId, await loadJson(services, planning.request), {
    owner,
    locker: JSON.stringify(about),
    echo: JSON.stringify({ reference: `locker ${name}` }),
  });
  if (job.status === "queued") await advance(services, job);
}

/** A failure leaves the last plan in place. */
export async function finishPlan(run: Run, job: Job | undefined): Promise<void> {
  const { services, locker, state, now } = run;
  const { planning } = state;
  if (!planning || job?.id !== planning.jobId || !hasEnded(job)) return;
  state.planning = undefined;
  if (!job.result) {
    const { status, detail } = job.error ? storedProblem(job.error) : { status: 500, detail: "Its job was cancelled." };
    const retryAt = locker.revision > planning.revision ? now : now + (status === 400 ? RETRY.input : RETRY.other);
    state.failure = { jobId: job.id, at: new Date(now).toISOString(), status, detail, retryAt };
    state.cause ??= planning.cause;
    // An export that cannot be read must not stop every later plan.
    if (status === 400)
      await new LockerStore(services).change(locker, { imported: planning.revision }, "#imported < :imported");
    return;
  }
  const plan = await loadJson<PlanResult>(services, job.result);
  const { review, changes, forecast, stock } = plan.regions[0]!;
  if (review && run.plan)
    state.periods = [...state.periods, { planVersion: state.planVersion, ...review }].slice(-PERIODS_KEPT);
  Object.assign(state, {
    plan: await saveJson(services, locker, plan),
    planVersion: state.planVersion + 1,
    since: run.plan ? now : locker.createdAt,
    planned: { at: planning.at, premiumShare: planning.premiumShare },
    failure: undefined,
  });
  run.plan = plan;
  // The first plan could not know which of the catalog's products are the locker's, so a second takes them in.
  if (state.planVersion === 1 && state.products.some(await knowing(run))) state.changes = { first: 0, last: 0 };
  const all = changes ?? {
    in: stock.map(({ sku, name, stockTarget }) => ({ sku, name, from: 0, to: stockTarget })),
    out: [],
  };
  const lists =
    Buffer.byteLength(JSON.stringify(all)) <= LIST_BYTES ? { changes: all } : { link: `/v1/lockers/${locker.name}` };
  announce(run, "Locker Planned", {
    planVersion: state.planVersion,
    cause: planning.cause,
    jobId: job.id,
    ...lists,
    forecast,
  });
}
