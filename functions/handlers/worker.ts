import { InputError, messageOf } from "../../lib/input/errors.ts";
import type { Parcel } from "../../lib/jobs/kind.ts";
import type { CheckedRequest } from "../../lib/jobs/registry.ts";
import { runShard } from "../../lib/jobs/run.ts";
import { jobFolder, loadJson, putBytes, readObject, storeJson } from "../aws/objects.ts";
import { advance, type JobMessage, PermanentError, stepConsumer } from "../jobs/flow.ts";
import { isOutdated, type Job, JobStore, type StoredShard } from "../jobs/store.ts";
import { meter } from "../jobs/usage.ts";
import type { Services } from "../services.ts";

const PARTIAL_JSON = 16_000;

/** Runs one shard and stores its partial. Whoever sees the set of finished shards full asks for the merge. */
export function createWorker(services: Services) {
  const jobs = new JobStore(services);
  const isDone = (job: Job, { shard }: JobMessage) =>
    isOutdated(job) || !(shard! < (job.total ?? 0)) || job.done?.includes(shard!) === true;

  async function work(job: Job, shard: number): Promise<Job | undefined> {
    const usage = meter("worker");
    const request = await loadJson<CheckedRequest>(services, job.request);
    const { value, data } = (await loadJson<StoredShard[]>(services, job.plan!))[shard]!;
    const output = runOnce(request, { value, data: data && (await readObject(services, data)) });
    const partial = {
      value: await storeJson(services, jobFolder(job.id), output.value, PARTIAL_JSON),
      data: output.data && (await putBytes(services, jobFolder(job.id), output.data)),
    };
    services.log.info("Shard done", { jobId: job.id, shard, computeMs: usage().computeMs });
    return jobs.finishShard(job, shard, partial, usage());
  }

  return stepConsumer(services, {
    name: ({ shard }) => `Shard ${shard}`,
    isDone,
    async run(job, message) {
      const after = isDone(job, message) ? job : await work(job, message.shard!);
      if (after?.done && !isOutdated(after) && after.done.length === after.total) await advance(services, after);
    },
  });
}

/** A shard is a pure function of its input, so one that throws would throw again. */
function runOnce(request: CheckedRequest, shard: Parcel): Parcel {
  try {
    return runShard(request, shard);
  } catch (error) {
    throw error instanceof InputError ? error : new PermanentError(messageOf(error), { cause: error });
  }
}
