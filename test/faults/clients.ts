/** What clients do to the service. Each returns a check of the service's promise, to run once all is quiet. */

import assert from "node:assert/strict";
import { buffer } from "node:stream/consumers";
import { runJob } from "../../lib/index.ts";
import { TABLE_3_1 } from "../support/samples.ts";
import { Schedule } from "./schedule.ts";
import { download } from "./world.ts";

const EVENT_TYPES = { succeeded: "Job Succeeded", failed: "Job Failed", cancelled: "Job Cancelled" };

/** One call to the API, with no faults. */
export function ask(world, ...call) {
  const schedule = new Schedule(world);
  return schedule.play(schedule.http(...call));
}

export async function upload(world, file) {
  const { body } = await ask(world, "POST", "/v1/uploads", { bytes: file.length });
  await world.put(body.url, file);
  return body.upload;
}

export const eventsOf = (world, jobId) => world.bus.recent.filter((event) => event.detail.jobId === jobId);

const answers = new Map();

/** The result and files of an in-process run, in one shard. */
async function inProcess({ shards: _shards, upload: _upload, ...request }, file) {
  const key = JSON.stringify([request, file?.length]);
  if (!answers.has(key)) {
    const files = {};
    const save = async (name, content) => Object.assign(files, { [name]: await buffer(content) });
    answers.set(key, { result: JSON.stringify(await runJob(request, { file, save })), files });
  }
  return answers.get(key);
}

/** The job has ended in one of the three ways, and every event about it, of which there is one at least, agrees. */
export async function checkJob(job, events, request, file, read = download) {
  assert.ok(job.status in EVENT_TYPES, `Job ${job.id} is ${job.status}.`);
  assert.deepEqual([...new Set(events.map((event) => event["detail-type"]))], [EVENT_TYPES[job.status]]);
  assert.equal("result" in job, job.status === "succeeded");
  if (job.status === "failed") assert.match(job.error.detail, /^(Planning|Shard \d+|The merge|The job stalled) .{10}/);
  if (job.status !== "succeeded") return;
  const { result, files } = await inProcess(request, file);
  assert.equal(JSON.stringify(job.result), result);
  assert.equal(job.progress.done, job.progress.total);
  assert.deepEqual(Object.keys(job.downloads ?? {}).sort(), Object.keys(files).sort());
  for (const [name, content] of Object.entries(files)) {
    assert.ok(content.equals(await read(job.downloads[name])), `${name} differs.`);
  }
}

/** Submits a job and, if `cancelAt` is given, cancels it once that many calls have gone ahead. */
export async function submit(schedule, request, { file, cancelAt } = {}) {
  const { world } = schedule;
  const accepted = await schedule.http("POST", "/v1/jobs", request, { "idempotency-key": world.freshName() });
  assert.equal(accepted.status, 202);
  const path = accepted.headers.location;
  const cancel =
    cancelAt !== undefined && (await schedule.after(cancelAt).then(() => schedule.http("POST", `${path}/cancel`)));
  return async () => {
    const { body: job } = await ask(world, "GET", path);
    await checkJob(job, eventsOf(world, job.id), request, file, world.download);
    assert.equal(job.status === "cancelled", cancel.status === 200);
    return [job];
  };
}

export const itemAt = (version) => ({ ...TABLE_3_1, truckCapacity: 30, shipmentCost: 10 + version });

export function changeEvent(sku, version, kind) {
  const detail = kind === "removed" ? { sku, version } : { sku, version, kind, item: itemAt(version) };
  return {
    id: crypto.randomUUID(),
    source: "catalog",
    "detail-type": `Catalog Item ${kind === "removed" ? "Removed" : "Changed"}`,
    detail,
  };
}

/** Sends versions 1, 2, … of an item, each a job kind or "removed", and one malformed event. */
export async function changeItem(schedule, kinds, { resends = false } = {}) {
  const { world } = schedule;
  const sku = world.freshName();
  for (const [at, kind] of kinds.entries())
    schedule.post("catalogEvents", JSON.stringify(changeEvent(sku, at + 1, kind)));
  schedule.post("catalogEvents", JSON.stringify(changeEvent(sku, -1, "cycle")));
  // A sender who hears that the last version has failed sends it again.
  const hasFailed = ({ detail }) => detail.sku === sku && detail.version === kinds.length && detail.status === "failed";
  if (resends) await schedule.after(Infinity);
  const resent = resends && world.bus.recent.some(hasFailed);
  if (resent) schedule.post("catalogEvents", JSON.stringify(changeEvent(sku, kinds.length, kinds.at(-1))));
  return async () => {
    const rejected = schedule.sent.filter(
      ({ queue, body }) => queue === "rejectedEvents" && body.includes(`${sku}\\"`),
    );
    assert.match(JSON.parse(rejected[0].body).reason, /^version is -1/);
    const ids = world.bus.recent.filter(({ detail }) => detail.sku === sku).map(({ detail }) => [detail.jobId, detail]);
    const jobs = [];
    for (const [id, { kind, version }] of new Map(ids)) {
      const { body: job } = await ask(world, "GET", `/v1/jobs/${id}`);
      await checkJob(job, eventsOf(world, id), { kind, item: itemAt(version) });
      jobs.push({ ...job, version });
    }
    // A version whose job has failed, and been announced so, leaves the plan before it in place.
    const jobsOf = (version) => jobs.filter((job) => job.version === version);
    const failed = (version) => jobsOf(version).length > 0 && jobsOf(version).every((job) => job.status === "failed");
    if (resent) assert.equal(jobsOf(kinds.length).length, 2);
    const newest = kinds.findLastIndex((_, at) => !failed(at + 1)) + 1;
    const { status, body } = await ask(world, "GET", `/v1/items/${sku}`);
    if (failed(kinds.length)) assert.deepEqual([body.latest.version, body.latest.status], [kinds.length, "failed"]);
    if (newest === 0) assert.equal(status, 404);
    else if (kinds[newest - 1] === "removed")
      assert.match(`${status} ${body.detail}`, RegExp(`^404 .* version ${newest}\\.`));
    else {
      const { result } = await inProcess({ kind: kinds[newest - 1], item: itemAt(newest) });
      assert.deepEqual([body.version, JSON.stringify(body.result)], [newest, result]);
      assert.ok(jobs.some((job) => job.id === body.jobId));
    }
    return jobs;
  };
}

/** Plays the clients' work to its end, delivers every message once more, and gives the checked jobs. */
export async function playAndCheck(schedule, clients, { redeliver = false } = {}) {
  const checks = await schedule.play(Promise.all(clients));
  const checkAll = async () => {
    const jobs = [];
    for (const check of checks) jobs.push(...(await check()));
    return jobs;
  };
  // As the runbook says, a dead catalog event is moved back to its queue. A dead job message needs nothing.
  const isEvent = ({ queue }) => queue === "catalogEvents";
  while (schedule.deadLetters.some(isEvent)) {
    for (const { queue, body } of schedule.deadLetters.splice(0).filter(isEvent)) schedule.post(queue, body);
    await schedule.play();
  }
  const jobs = await checkAll();
  if (redeliver) {
    for (const { queue, body } of [...schedule.sent]) schedule.post(queue, body);
    await schedule.play();
    const lasting = (list) =>
      list.map(({ id, status, result, error, usage }) => ({ id, status, result, error, usage }));
    assert.deepEqual(lasting(await checkAll()), lasting(jobs));
  }
  await schedule.world.purgeQueues();
  return jobs;
}
