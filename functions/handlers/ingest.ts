import { InputError, quote } from "../../lib/input/errors.ts";
import { type CheckedRequest, stepsOf } from "../../lib/jobs/registry.ts";
import { runJob } from "../../lib/jobs/run.ts";
import { LOCKER_EVENT_TYPES, readLockerEvent } from "../../lib/running/events.ts";
import { removalField } from "../../lib/running/products.ts";
import { toUtf8 } from "../../lib/table/bytes.ts";
import { parseJson } from "../../lib/table/decode.ts";
import { consumer } from "../aws/consumer.ts";
import { enqueue } from "../aws/messages.ts";
import { putBytes } from "../aws/objects.ts";
import { readChange } from "../catalog/events.ts";
import { concludeJob, getItem, noteLatest, removeItem } from "../catalog/items.ts";
import { advance } from "../jobs/flow.ts";
import { echoOf, hasEnded, idFor, type Job, JobStore } from "../jobs/store.ts";
import { meter } from "../jobs/usage.ts";
import { changeProduct } from "../lockers/catalog.ts";
import { type Locker, LockerStore } from "../lockers/store.ts";
import type { Services } from "../services.ts";
import { inventoryEvents, isInventoryEvent } from "../shopify/inventory.ts";
import { PREFIXES } from "../topology.ts";

/** Quoting can double an event's length, and an SQS message holds 1 MiB. */
const QUOTED_EVENT_BYTES = 200_000;

/** Hands lockers their events, and turns catalog events into jobs. A job's id comes from its event, so a repeated event finds the same job. */
export function createIngest(services: Services) {
  const [jobs, lockers] = [new JobStore(services), new LockerStore(services)];
  const known = new WeakMap<object, Map<string, Locker>>();

  /**
   * A change that is sent again after its job has failed or been cancelled gets a job with a new id, so that no job
   * ever leaves its end. A second delivery of the very same event starts nothing.
   */
  async function idOf(parts: unknown[], eventId: string | undefined): Promise<string> {
    for (let round = 0; ; round++) {
      const id = idFor("catalog", ...parts, ...(round > 0 ? [round] : []));
      const job = await jobs.get(id);
      if (!job || job.status === "succeeded" || !hasEnded(job) || (eventId && job.eventId === eventId)) return id;
    }
  }

  async function tell(event: unknown, batch: object): Promise<void> {
    const { locker: name, news } = readLockerEvent(event, services.now());
    for (const one of news) if (one.type === "product") return changeProduct(services, one);
    // A batch looks each locker up once, so that its record is no hot key.
    const found = known.get(batch) ?? known.set(batch, new Map()).get(batch)!;
    const locker = found.get(name!) ?? (await lockers.get(name!));
    if (!locker) throw new InputError(`locker is ${quote(name)}, and there is no such locker.`, "locker");
    found.set(name!, locker);
    await lockers.post(locker, news);
  }

  async function apply(body: string, batch: object): Promise<void> {
    const event = parseJson(toUtf8(body), "The event");
    if (isInventoryEvent(event)) {
      for (const one of await inventoryEvents(services, event)) await tell(one, batch);
      return;
    }
    if (LOCKER_EVENT_TYPES.includes(Object(event)["detail-type"])) return tell(event, batch);
    const { item, request, reference } = readChange(event);
    if (!request) {
      const { sku, region, version } = item!;
      await changeProduct(services, { type: "product", sku, version, at: 0, fields: { [removalField(region)]: true } });
      return removeItem(services, item!);
    }
    const { id: given } = event as { id?: unknown };
    const eventId = typeof given === "string" ? given.slice(0, 100) : undefined;
    const id = await idOf([item, request, ...(reference && !item ? [reference] : [])], eventId);
    const current = item && (await getItem(services, item.sku, item.region));
    if (item && current && current.version >= item.version && current.jobId !== id) return;

    const about = { item: item && JSON.stringify(item), echo: echoOf(request, reference), eventId };
    const job = await jobs.create(id, request, { ...about, ...(await solveAtOnce(request)) });
    if (item && job.status !== "succeeded") await noteLatest(services, item, job);
    services.log.info("Event accepted", { jobId: id, ...item });
    if (hasEnded(job)) await concludeJob(services, job);
    else if (job.status === "queued") await advance(services, job);
  }

  async function setAside(body: string, reason: string): Promise<void> {
    const bytes = toUtf8(body);
    const event = bytes.length <= QUOTED_EVENT_BYTES ? body : await putBytes(services, PREFIXES.rejected, bytes);
    await enqueue(services, "rejectedEvents", [{ reason: reason.slice(0, 10_000), event }]);
    services.log.warn("Event rejected", { reason });
    services.count("EventsRejected");
  }

  return consumer(services, (body, _, batch) =>
    apply(body, batch).catch((error) =>
      error instanceof InputError ? setAside(body, error.message) : Promise.reject(error),
    ),
  );
}

/** A `cycle` takes microseconds, far less than a trip through three queues. */
async function solveAtOnce(request: CheckedRequest): Promise<Partial<Job>> {
  if (request.kind !== "cycle") return {};
  const usage = meter("ingest");
  const result = await runJob(request);
  const summary = JSON.stringify(stepsOf("cycle").summary(result));
  return { status: "succeeded", total: 1, done: [0], result: JSON.stringify(result), summary, ...usage() };
}
