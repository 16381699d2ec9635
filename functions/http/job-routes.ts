import { randomUUID } from "node:crypto";
import { InputError, messageOf, quote } from "../../lib/input/errors.ts";
import { validate } from "../../lib/input/validate.ts";
import { type CheckedRequest, checkRequest, type JobResult, stepsOf, uploadsOf } from "../../lib/jobs/registry.ts";
import { loadJson, openUpload } from "../aws/objects.ts";
import { abandon, advance } from "../jobs/flow.ts";
import { digest, idFor, type Job, JobStore } from "../jobs/store.ts";
import type { Services } from "../services.ts";
import { listQuerySchema } from "./contract.ts";
import { HttpError } from "./problems.ts";
import { bodyOf, callerOf, type HttpEvent } from "./requests.ts";
import { isoTime, json, type Reply, reply, viewOf } from "./responses.ts";

const KEY_CHARACTERS = 255;

async function jobOf(services: Services, event: HttpEvent): Promise<Job> {
  const id = event.pathParameters?.id ?? "";
  const job = /^[\w-]{1,64}$/.test(id) ? await new JobStore(services).get(id) : undefined;
  if (job) return job;
  throw new HttpError(404, `There is no job ${quote(id)}. Jobs expire after ${services.settings.retentionDays} days.`);
}

/** Refuses now what the planner would refuse later, as far as that is cheap to know. */
async function checkRows(services: Services, request: CheckedRequest): Promise<void> {
  await Promise.all(uploadsOf(request).map((upload) => openUpload(services, upload)));
  if (request.kind !== "plan" && "items" in request && !request.upload)
    for await (const _ of stepsOf(request.kind).plan({ ...request, shards: 1 }, {}));
}

export async function submitJob(services: Services, event: HttpEvent): Promise<Reply> {
  const jobs = new JobStore(services);
  const request = checkRequest(bodyOf(event));
  const key = event.headers["idempotency-key"];
  if (key !== undefined && (key === "" || key.length > KEY_CHARACTERS)) {
    throw new InputError(
      `Idempotency-Key has ${key.length} characters. Write 1 to ${KEY_CHARACTERS}.`,
      "Idempotency-Key",
    );
  }
  const id = key ? idFor("http", callerOf(event), key) : randomUUID();
  let job = key ? await jobs.get(id) : undefined;
  if (!job) {
    await checkRows(services, request);
    job = await jobs.create(id, request);
  }
  if (job.fingerprint !== digest(request)) {
    throw new HttpError(
      409,
      `Idempotency-Key ${quote(key)} was used with another request, for job ${id}. Use a new key.`,
    );
  }
  if (job.status === "queued") {
    // The job is stored, so it is accepted. If the queue is out of reach, the sweeper sends it on.
    await advance(services, job).catch((error) =>
      services.log.warn("Job not queued", { jobId: id, cause: messageOf(error) }),
    );
  }
  services.log.info("Job accepted", { jobId: id, kind: job.kind });
  return json(202, { id, status: job.status }, { location: `/v1/jobs/${id}` });
}

export async function getJob(services: Services, event: HttpEvent): Promise<Reply> {
  return json(200, await viewOf(services, await jobOf(services, event)));
}

export async function listJobs(services: Services, event: HttpEvent): Promise<Reply> {
  const query = event.queryStringParameters ?? {};
  const given = { ...query, limit: /^\d+$/.test(query.limit ?? "") ? Number(query.limit) : query.limit };
  const { limit, cursor } = validate(listQuerySchema, given, "The query");
  const before = cursor ? Buffer.from(cursor, "base64url").toString() : "~";
  if (cursor && !/^[\d:.TZ-]{24} [\w-]{36}$/.test(before)) {
    throw new InputError(`cursor is ${quote(cursor)}. Write the nextCursor of the previous page.`, "cursor");
  }
  const page = [];
  for await (const job of new JobStore(services).newestFirst(before, limit + 1)) if (page.push(job) > limit) break;
  return json(200, {
    jobs: page
      .slice(0, limit)
      .map(({ id, kind, status, createdAt }) => ({ id, kind, status, createdAt: isoTime(createdAt) })),
    nextCursor: page.length > limit ? Buffer.from(page[limit - 1]!.listKey).toString("base64url") : undefined,
  });
}

export async function cancelJob(services: Services, event: HttpEvent): Promise<Reply> {
  const job = await abandon(services, await jobOf(services, event));
  if (job?.status === "cancelled") return json(200, await viewOf(services, job));
  throw new HttpError(409, `The job has already ${job?.status ?? "expired"}, so it cannot be cancelled.`);
}

export async function getReport(services: Services, event: HttpEvent): Promise<Reply> {
  const job = await jobOf(services, event);
  if (!job.result)
    throw new HttpError(409, `The job's status is ${job.status}. Only a job that has succeeded has a report.`);
  // The plotting library is loaded by this route alone.
  const { CONTENT_POLICY, jobPage } = await import("../../lib/report/page.ts");
  const page = jobPage(
    await loadJson<CheckedRequest>(services, job.request),
    await loadJson<JobResult>(services, job.result),
  );
  return reply(200, "text/html; charset=utf-8", page, { "content-security-policy": CONTENT_POLICY });
}
