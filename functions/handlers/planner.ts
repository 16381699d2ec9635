import { type CheckedRequest, stepsOf, uploadsOf } from "../../lib/jobs/registry.ts";
import { shortOfMemory, type Watch } from "../../lib/orders/room.ts";
import { jobFolder, loadJson, openUpload, putBytes, storeJson } from "../aws/objects.ts";
import { advance, stepConsumer } from "../jobs/flow.ts";
import { hasEnded, isOutdated, type Job, JobStore, SMALL_JSON, type StoredShard } from "../jobs/store.ts";
import { meter } from "../jobs/usage.ts";
import { lockerHistory } from "../lockers/history.ts";
import type { Services } from "../services.ts";
import { FUNCTIONS } from "../topology.ts";

/** A long plan looks up this often, in shards, to see whether its job has been cancelled. */
const CHECK_EVERY = 10;

/** Refuses in words what would otherwise end the function for lack of memory, five times over. */
const needs: NonNullable<Watch["needs"]> = ({ heap, buffers }, forWhat) => {
  if (heap + buffers > 0.7 * FUNCTIONS.planner.memoryMb * 2 ** 20)
    throw shortOfMemory(forWhat, "run the command on a machine with more");
};

/** Splits a job into shards, stores the plan, and sends the shards that are not done. */
export function createPlanner(services: Services) {
  const jobs = new JobStore(services);

  async function plan(job: Job): Promise<Job | undefined> {
    const usage = meter("planner");
    if (!(await jobs.start(job))) return undefined;
    const request = await loadJson<CheckedRequest>(services, job.request);
    const files = [];
    const history = job.locker ? await lockerHistory(services, JSON.parse(job.locker), { needs }) : undefined;
    for (const upload of history ? [] : uploadsOf(request)) files.push(await openUpload(services, upload));
    const warnings: string[] = [];
    const shards: StoredShard[] = [];
    for await (const { value, data } of stepsOf(job.kind).plan(request, {
      file: files[0],
      files,
      history,
      watch: { needs },
      warn: (text) => warnings.push(text),
    })) {
      shards.push({ value, data: data && (await putBytes(services, jobFolder(job.id), data)) });
      if (data && shards.length % CHECK_EVERY === 0 && !(await jobs.start(job))) return undefined;
    }
    const stored = await storeJson(services, jobFolder(job.id), shards, SMALL_JSON);
    services.log.info("Job planned", { jobId: job.id, shards: shards.length });
    const planned = await jobs.setPlan(
      job,
      { plan: stored, total: shards.length, warnings: JSON.stringify(warnings) },
      usage(),
    );
    return planned ?? jobs.get(job.id);
  }

  return stepConsumer(services, {
    name: () => "Planning",
    isDone: (job) => job.plan !== undefined && !isOutdated(job),
    async run(job) {
      const fresh = isOutdated(job) ? await jobs.restart(job) : job;
      const planned = !fresh || fresh.plan ? fresh : await plan(fresh);
      if (planned && !hasEnded(planned)) await advance(services, planned);
    },
  });
}
