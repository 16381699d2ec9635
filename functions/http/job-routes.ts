import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import * as z from "zod";
import { InputError, messageOf, quote } from "../../lib/input/errors.ts";
import { validate } from "../../lib/input/validate.ts";
import { type CheckedRequest, checkRequest, type JobResult, stepsOf, uploadsOf } from "../../lib/jobs/registry.ts";
import { loadJson } from "../aws/objects.ts";
import { abandon, advance } from "../jobs/flow.ts";
import { digest, echoOf, hasEnded, idFor, type Job, JobStore, type Listed } from "../jobs/store.ts";
import type { Services } from "../services.ts";
import { callerOf, isCallers, ownerOf, ownersOf } from "./callers.ts";
import { listQuerySchema, referenceField } from "./contract.ts";
import { HttpError, misconfiguration } from "./problems.ts";
import { openOwnUpload, withReferences } from "./references.ts";
import { bodyOf, type HttpEvent } from "./requests.ts";
import { html, isoTime, json, NO_CONTENT, type Reply, viewOf } from "./responses.ts";

const KEY_CHARACTERS = 255;

/** A filtered page looks at no more jobs than this, and may so be short although more follow. */
const LOOKED_AT = 2000;

/** Another caller's job is answered as one that does not exist. */
async function jobOf(services: Services, event: HttpEvent, find: "get" | "getToDelete" = "get"): Promise<Job> {
  const id = event.pathParameters?.id ?? "";
  const job = /^[\w-]{1,64}$/.test(id) ? await new JobStore(services)[find](id) : undefined;
  if (job && isCallers(services, event, job.owner)) return job;
  throw new HttpError(
    404,
    `There is no job ${quote(id)}. Jobs expire after ${services.settings.retentionDays} days.`,
    "no-job",
  );
}

/** A tenth of the job's age, from 1 to 15 seconds. */
const pollAgain = (services: Services, job: Job): Record<string, string> =>
  hasEnded(job)
    ? {}
    : { "retry-after": String(Math.max(1, Math.min(15, Math.round((services.now() - job.createdAt) / 10_000)))) };

/** Refuses now what the planner would refuse later, as far as that is cheap to know. */
async function checkRows(services: Services, event: HttpEvent, request: CheckedRequest): Promise<void> {
  await Promise.all(uploadsOf(request).map(async (upload) => openOwnUpload(services, event, upload)));
  if (request.kind !== "plan" && "items" in request && !request.upload)
    for await (const _ of stepsOf(request.kind).plan({ ...request, shards: 1 }, {}));
}

export async function submitJob(services: Services, event: HttpEvent): Promise<Reply> {
  const jobs = new JobStore(services);
  const body = bodyOf(event);
  const { reference: given, ...rest } = Object(body);
  const request = checkRequest(await withReferences(services, event, given === undefined ? body : rest));
  const echo = echoOf(request, validate(z.object({ reference: referenceField }), { reference: given }).reference);
  const key = event.headers["idempotency-key"];
  if (key !== undefined && (key === "" || key.length > KEY_CHARACTERS)) {
    throw new InputError(
      `Idempotency-Key has ${key.length} characters. Write 1 to ${KEY_CHARACTERS}.`,
      "Idempotency-Key",
    );
  }
  const id = key ? idFor("http", callerOf(services, event), key) : randomUUID();
  let job = key ? await jobs.get(id) : undefined;
  if (!job) {
    await checkRows(services, event, request);
    job = await jobs.create(id, request, { echo, owner: ownerOf(services, event) });
  }
  if (job.fingerprint !== digest(request) || JSON.parse(job.echo ?? "{}").reference !== given) {
    throw new HttpError(
      409,
      `Idempotency-Key ${quote(key)} was used with another request, for job ${id}. Use a new key.`,
      "key-reused",
    );
  }
  if (job.status === "queued") {
    // The job is stored, so it is accepted. If the queue is out of reach, the sweeper sends it on.
    await advance(services, job).catch(async (error) => {
      services.log.warn("Job not queued", { jobId: id, cause: messageOf(error) });
      const setback = misconfiguration(error);
      if (setback) await jobs.noteSetback(job, `Queueing: ${setback}`).catch(() => {});
    });
  }
  services.log.info("Job accepted", { jobId: id, kind: job.kind });
  return json(202, { id, status: job.status }, { location: `/v1/jobs/${id}`, ...pollAgain(services, job) });
}

export async function getJob(services: Services, event: HttpEvent): Promise<Reply> {
  const job = await jobOf(services, event);
  return json(200, await viewOf(services, job), pollAgain(services, job));
}

export async function getRequest(services: Services, event: HttpEvent): Promise<Reply> {
  return json(200, await loadJson(services, (await jobOf(services, event)).request));
}

export async function deleteJob(services: Services, event: HttpEvent): Promise<Reply> {
  let job = await jobOf(services, event, "getToDelete");
  // A job that has just ended still owes its event, usually for some milliseconds.
  for (let look = 0; hasEnded(job) && job.open && look < 8; look++)
    job = await sleep(100).then(() => jobOf(services, event, "getToDelete"));
  if (job.open)
    throw new HttpError(
      409,
      hasEnded(job)
        ? "The job's event has not been sent yet. Try again shortly."
        : `The job is ${job.status}. Cancel it first.`,
      "job-not-ended",
    );
  await new JobStore(services).delete(job);
  return NO_CONTENT;
}

export async function getHealth(services: Services): Promise<Reply> {
  await new JobStore(services).get("health").catch((error) => {
    services.log.error("Table not reached", { error });
    throw new HttpError(503, `The jobs table cannot be read. ${misconfiguration(error) ?? ""}`.trim(), "unavailable");
  });
  return json(200, { status: "ok", environment: services.settings.environment });
}

export async function listJobs(services: Services, event: HttpEvent): Promise<Reply> {
  const query = event.queryStringParameters ?? {};
  const given = { ...query, limit: /^\d+$/.test(query.limit ?? "") ? Number(query.limit) : query.limit };
  const { limit, cursor, status, kind } = validate(listQuerySchema, given, "The query");
  const before = cursor ? Buffer.from(cursor, "base64url").toString() : "~";
  if (cursor && !/^[\d:.TZ-]{24} [\w-]{36}$/.test(before)) {
    throw new InputError(`cursor is ${quote(cursor)}. Write the nextCursor of the previous page.`, "cursor");
  }
  const page: Listed[] = [];
  let [looked, last]: [number, Listed | undefined] = [0, undefined];
  for await (const job of new JobStore(services).newestFirst(
    before,
    status || kind ? 500 : limit + 1,
    ownersOf(services, event),
  )) {
    if (job.status === (status ?? job.status) && job.kind === (kind ?? job.kind)) page.push(job);
    last = page.length > limit ? page[limit - 1] : ++looked === LOOKED_AT ? job : undefined;
    if (last) break;
  }
  return json(200, {
    jobs: page
      .slice(0, limit)
      .map(({ id, kind, status, createdAt }) => ({ id, kind, status, createdAt: isoTime(createdAt) })),
    nextCursor: last && Buffer.from(last.listKey).toString("base64url"),
  });
}

export async function cancelJob(services: Services, event: HttpEvent): Promise<Reply> {
  const job = await abandon(services, await jobOf(services, event));
  if (job?.status === "cancelled") return json(200, await viewOf(services, job));
  throw new HttpError(409, `The job has already ${job?.status ?? "expired"}, so it cannot be cancelled.`, "job-ended");
}

export async function getReport(services: Services, event: HttpEvent): Promise<Reply> {
  const job = await jobOf(services, event);
  if (!job.result)
    throw new HttpError(
      409,
      `The job's status is ${job.status}. Only a job that has succeeded has a report.`,
      "no-result",
    );
  // The plotting library is loaded only for a report.
  const { jobPage } = await import("../../lib/report/page.ts");
  const page = jobPage(
    await loadJson<CheckedRequest>(services, job.request),
    await loadJson<JobResult>(services, job.result),
  );
  return html(page);
}
