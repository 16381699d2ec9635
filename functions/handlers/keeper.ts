/**
 * Keeps a locker: takes in its events, calls its truck, and starts and adopts its plans. A run works on a copy of the state, and
 * one conditional write makes that the locker's. Only then is anything sent, so a run may repeat, overlap another or die.
 */
import { spellingOf } from "../../lib/input/suggest.ts";
import { checkPlanFile } from "../../lib/replay/plan-file.ts";
import { DAY } from "../../lib/running/clock.ts";
import { callTruck, nextLoading } from "../../lib/running/dispatch.ts";
import { factsOf, productOf } from "../../lib/running/products.ts";
import { consumer } from "../aws/consumer.ts";
import { emit } from "../aws/messages.ts";
import { deleteFolder, deleteObjects, isRef, loadJson, locate } from "../aws/objects.ts";
import { hasEnded, JobStore } from "../jobs/store.ts";
import { productsSince } from "../lockers/catalog.ts";
import {
  finishPlan,
  LIST_BYTES,
  namesOf,
  noteRevision,
  planDueAt,
  startPlan,
  submitPlan,
  takeProducts,
} from "../lockers/planning.ts";
import { announce, archiveDueAt, compact, openLocker, type Run, saveJson } from "../lockers/state.ts";
import { folderOf, type Import, type Locker, LockerStore } from "../lockers/store.ts";
import type { Services } from "../services.ts";
import { FORMAT_VERSION } from "../topology.ts";

/** Some ten minutes of 200 orders a second. The rest wait for the next run. */
const INBOX_BYTES = 32 << 20;
const TRIES = 3;

function callTrucks(run: Run): void {
  const { locker, state, clock, now } = run;
  if (!run.plan) return;
  const products = new Map(state.products.map((one) => [spellingOf(one.sku), one]));
  const dispatch = {
    ...{ plan: checkPlanFile(run.plan), clock, now, mark: locker.nonce, since: state.since, lookedAt: state.lookedAt },
    factsOf: (sku: string) => factsOf(products.get(spellingOf(sku)), namesOf(run)),
  };
  for (let truck = callTruck(state.book, dispatch); truck; truck = callTruck(state.book, dispatch)) {
    const { manifest, on, at, trigger, trucks, orders, load, takeBack } = truck;
    const isShort = Buffer.byteLength(JSON.stringify([load, takeBack])) <= LIST_BYTES;
    announce(run, "Truck Due", {
      ...{ manifest, on, at: new Date(at).toISOString(), trigger, trucks, orders, planVersion: state.planVersion },
      ...(isShort ? { load, takeBack } : { link: `/v1/lockers/${locker.name}/manifests/${manifest}` }),
    });
  }
  state.lookedAt = now;
}

export function createKeeper(services: Services) {
  const [lockers, jobs] = [new LockerStore(services), new JobStore(services)];

  /** Nothing, if another run has stored its state first. */
  async function commit(run: Run): Promise<Locker | undefined> {
    const { locker, state, plan, clock, now } = run;
    const changes = {
      state: await saveJson(services, locker, state),
      former: locker.state,
      planVersion: state.planVersion,
      seenRevision: locker.revision,
      jobId: state.planning?.jobId,
      dueAt: Math.min(
        now + DAY,
        planDueAt(run),
        archiveDueAt(state),
        plan ? nextLoading({ plan: checkPlanFile(plan), clock, now }) : Infinity,
      ),
      productsSeenAt: now,
      owed: state.outbox.at(-1)?.number ?? locker.owed,
    };
    const isUnchanged = locker.state ? "#state = :former" : "attribute_not_exists(#state)";
    return lockers.change(locker, changes, `${isUnchanged} OR #state = :state`);
  }

  async function sendOwed({ locker, state }: Run): Promise<void> {
    const common = { formatVersion: FORMAT_VERSION, environment: services.settings.environment, locker: locker.name };
    for (const { number, type, detail } of state.outbox) {
      await emit(services, type, { ...common, ...detail });
      await lockers.change(locker, { announced: number }, "#announced < :announced");
      services.log.info(type, { locker: locker.name });
    }
  }

  /** Deletes what runs that died or lost have left, once no run can still be using it. */
  async function tidy({ state, now }: Run, locker: Locker): Promise<void> {
    const imports = (await loadJson<Import[]>(services, locker.imports)).map(({ orders }) => orders);
    const { archive, plan, planning } = state;
    const refs = [...Object.values(locker), archive, plan, planning?.request, planning?.book, ...imports];
    const used = new Set(refs.flatMap((ref) => (typeof ref === "string" && isRef(ref) ? locate(ref).key : [])));
    const folder = folderOf(locker);
    await deleteFolder(
      services,
      folder,
      (key) => !used.has(key) && Number.parseInt(key.slice(folder.length), 10) < now - DAY,
    );
  }

  /** False if the run lost to another. */
  async function keep(name: string): Promise<boolean> {
    const [locker, began] = [await lockers.get(name), services.now()];
    if (!locker) return true;
    const inbox = await lockers.inbox(locker, INBOX_BYTES);
    const products = await productsSince(services, locker.productsSeenAt);
    const job = locker.jobId ? await jobs.get(locker.jobId) : undefined;
    const isDue =
      inbox.length > 0 ||
      locker.dueAt <= began ||
      locker.revision > locker.seenRevision ||
      locker.owed > locker.announced ||
      (locker.jobId !== undefined && (!job || hasEnded(job)));
    if (!isDue && products.length === 0) return true;

    const opened = await openLocker(services, locker, inbox);
    // What arrived after the run began may not have been read, so its clock stands there.
    const run = { ...opened.run, now: began };
    const { state } = run;
    if (!(await takeProducts(run, [...products, ...opened.changes.map(productOf)])) && !isDue) return true;
    state.outbox = state.outbox.filter(({ number }) => number > locker.announced);
    if (state.book.isBehind) await compact(run);
    // A truck that fell due under the old plan is that plan's.
    callTrucks(run);
    await finishPlan(run, job);
    if (state.planVersion === 1) callTrucks(run);
    await compact(run);
    noteRevision(run);
    if (planDueAt(run) <= began) await startPlan(run);
    const isUntidy = began >= state.tidiedAt + DAY;
    if (isUntidy) state.tidiedAt = began;

    const stored = await commit(run);
    if (!stored) {
      if ((await lockers.get(name))?.nonce !== locker.nonce) await deleteFolder(services, folderOf(locker));
      return false;
    }
    await sendOwed(run);
    if (state.planning?.jobId !== job?.id) await submitPlan(run);
    await lockers.clear(inbox);
    if (locker.former) await deleteObjects(services, [locate(locker.former).key]);
    if (isUntidy) await tidy(run, stored);
    return true;
  }

  return consumer(services, async (body) => {
    const { locker } = JSON.parse(body);
    for (let tried = 1; !(await keep(locker)) && tried < TRIES; tried++);
  });
}
