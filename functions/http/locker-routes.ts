import { randomUUID } from "node:crypto";
import * as z from "zod";
import { InputError, messageOf, quote } from "../../lib/input/errors.ts";
import { validate } from "../../lib/input/validate.ts";
import { type CheckedRequest, checkRequest, uploadsOf } from "../../lib/jobs/registry.ts";
import { OWN_FILE } from "../../lib/jobs/run.ts";
import { LIMITS } from "../../lib/limits.ts";
import { orderFields } from "../../lib/orders/request.ts";
import { lockerId, readLockerEvent } from "../../lib/running/events.ts";
import { truckViews } from "../../lib/running/view.ts";
import { grouped } from "../../lib/text/figures.ts";
import { enqueue } from "../aws/messages.ts";
import { loadJson, storeJson } from "../aws/objects.ts";
import { abandon } from "../jobs/flow.ts";
import { digest, JobStore, SMALL_JSON } from "../jobs/store.ts";
import { clockOf, openLocker, type Run, saveJson, viewOf, wholeBook } from "../lockers/state.ts";
import { freshIn, type Import, type Locker, type LockerSettings, LockerStore } from "../lockers/store.ts";
import type { Services } from "../services.ts";
import { isCallers, ownerOf } from "./callers.ts";
import { lockerFields } from "./contract.ts";
import { HttpError } from "./problems.ts";
import { openOwnUpload, withReferences } from "./references.ts";
import { bodyOf, type HttpEvent } from "./requests.ts";
import { html, json, NO_CONTENT, type Reply } from "./responses.ts";

/** A look at a locker takes in so much of what its keeper has yet to. */
const INBOX_BYTES = 2 << 20;

/** Another caller's locker is answered as one that does not exist. */
async function lockerOf(services: Services, event: HttpEvent, find: "get" | "getAny" = "get"): Promise<Locker> {
  const id = event.pathParameters?.id ?? "";
  const locker = lockerId.safeParse(id).success ? await new LockerStore(services)[find](id) : undefined;
  if (locker && isCallers(services, event, locker.owner)) return locker;
  throw new HttpError(404, `There is no locker ${quote(id)}.`, "no-locker");
}

/** The inbox is read first, so an event that the keeper moves meanwhile is seen twice and not missed. */
async function lookAt(services: Services, event: HttpEvent): Promise<Run> {
  const inbox = await new LockerStore(services).inbox(await lockerOf(services, event), INBOX_BYTES);
  return (await openLocker(services, await lockerOf(services, event), inbox)).run;
}

async function requestIn(services: Services, event: HttpEvent) {
  const body = validate(z.looseObject(lockerFields, { error: "Write a plan request." }), bodyOf(event), "The body");
  const { replanDays, shopZone, reference: _, ...given } = body;
  const rest = await withReferences(services, event, given);
  const hasOrders = ["orders", "upload", "uploads"].some((field) => field in rest);
  const standIns = { current: { regions: [] }, ...(!hasOrders && { upload: OWN_FILE }) };
  const request = checkRequest({ ...standIns, ...rest, kind: "plan" }) as CheckedRequest<"plan">;
  const { kind, orders, upload, uploads, fileNames, until, current, ...lasting } = request;
  const settings: LockerSettings = { ...lasting, replanDays, shopZone, ...("current" in rest && { current }) };
  clockOf(settings);
  return { request, settings, hasOrders, fingerprint: digest([request, replanDays, shopZone]) };
}

async function newLocker(services: Services, event: HttpEvent, name: string): Promise<Locker> {
  let count = 0;
  for await (const _ of new LockerStore(services).all()) count++;
  if (count >= LIMITS.lockers)
    throw new InputError(`There are ${grouped(count)} lockers, which is the limit. Delete one.`);
  const zeros = {
    revision: 0,
    imported: 0,
    planVersion: 0,
    seenRevision: 0,
    dueAt: 0,
    productsSeenAt: 0,
    owed: 0,
    announced: 0,
  };
  const about = { name, nonce: randomUUID().slice(0, 8), owner: ownerOf(services, event), createdAt: services.now() };
  return { ...about, ...zeros, fingerprint: "", settings: "{}", imports: "[]" };
}

/** The settings are replaced, and the orders join the history. The same request again changes nothing. */
export async function putLocker(services: Services, event: HttpEvent): Promise<Reply> {
  const lockers = new LockerStore(services);
  const { id } = validate(z.object({ id: lockerId }), event.pathParameters);
  const { request, settings, hasOrders, fingerprint } = await requestIn(services, event);
  for (;;) {
    const known = await lockers.getAny(id);
    if (known && !isCallers(services, event, known.owner))
      throw new HttpError(403, `The id ${quote(id)} is another caller's.`);
    if (known?.deleted) await lockers.delete(known);
    if (known?.deleted) continue;
    if (known?.fingerprint === fingerprint) return json(200, viewOf(await lookAt(services, event)));
    const before = known && (await loadJson<LockerSettings>(services, known.settings));
    if (!hasOrders && !before)
      throw new InputError(
        "orders is missing. A new locker needs its history: give orders, upload or uploads.",
        "orders",
      );
    if (!hasOrders && digest([before!.area, before!.areas]) !== digest([settings.area, settings.areas]))
      throw new InputError(
        "area has changed, and the history keeps no addresses. Send the export again with it.",
        "area",
      );
    const uploads = hasOrders ? uploadsOf(request) : [];
    await Promise.all(uploads.map((upload) => openOwnUpload(services, event, upload)));

    const locker = known ?? (await newLocker(services, event, id));
    const revision = locker.revision + 1;
    const imports = (await loadJson<Import[]>(services, locker.imports)).filter(
      (one) => one.revision > locker.imported,
    );
    const orders = request.orders && (await saveJson(services, locker, request.orders));
    if (hasOrders)
      imports.push({
        revision,
        uploads,
        orders,
        fileNames: request.fileNames,
        reading: z.object(orderFields).parse(request),
      });
    const store = (value: unknown) => storeJson(services, freshIn(services, locker), value, SMALL_JSON);
    const changes = { revision, fingerprint, settings: await store(settings), imports: await store(imports) };
    const isStored = known
      ? await lockers.change(known, changes, "#revision = :before", { before: known.revision })
      : await lockers.create({ ...locker, ...changes });
    if (!isStored) continue;
    // The locker is stored. If the queue is out of reach, the sweeper wakes its keeper.
    await enqueue(services, "lockers", [{ locker: id }]).catch((error) =>
      services.log.warn("Locker not queued", { cause: messageOf(error) }),
    );
    return json(known ? 200 : 201, viewOf(await lookAt(services, event)), { location: `/v1/lockers/${id}` });
  }
}

export const getLocker = async (services: Services, event: HttpEvent) =>
  json(200, viewOf(await lookAt(services, event)));

export async function listLockers(services: Services, event: HttpEvent): Promise<Reply> {
  const lockers = [];
  for await (const { listKey, owner, planVersion } of new LockerStore(services).all())
    if (isCallers(services, event, owner)) lockers.push({ id: listKey, planVersion });
  return json(200, { lockers });
}

export async function deleteLocker(services: Services, event: HttpEvent): Promise<Reply> {
  const locker = await lockerOf(services, event, "getAny");
  const job = locker.jobId && (await new JobStore(services).get(locker.jobId));
  if (job) await abandon(services, job);
  await new LockerStore(services).delete(locker);
  return NO_CONTENT;
}

/** One event, a list, or `{ events }`. If one is malformed, none is taken. */
export async function postEvents(services: Services, event: HttpEvent): Promise<Reply> {
  const [locker, body] = [await lockerOf(services, event), bodyOf(event)];
  const events: unknown[] = [Object(body).events ?? body].flat();
  const news = events.flatMap((one, at) => {
    try {
      return readLockerEvent(one, services.now(), locker.name).news;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        error.problems.map(({ field, message }) => ({ field, message: `Event ${at + 1}: ${message}` })),
      );
    }
  });
  await new LockerStore(services).post(locker, news);
  return json(202, { accepted: events.length });
}

export async function getManifest(services: Services, event: HttpEvent): Promise<Reply> {
  const [run, id] = [await lookAt(services, event), event.pathParameters?.manifest ?? ""];
  const book = run.state.book.get("truck", id) ? run.state.book : await wholeBook(run);
  const truck = truckViews(book).find(({ manifest }) => manifest === id);
  if (!truck) throw new HttpError(404, `The locker has no manifest ${quote(id)}.`, "no-manifest");
  return json(200, truck);
}

export async function getLockerReport(services: Services, event: HttpEvent): Promise<Reply> {
  const view = viewOf(await lookAt(services, event));
  return html((await import("../../lib/report/page.ts")).lockerPage(view));
}
