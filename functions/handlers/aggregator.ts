import type { StoredParcel } from "../../lib/jobs/kind.ts";
import { type CheckedRequest, stepsOf } from "../../lib/jobs/registry.ts";
import { mergeParts } from "../../lib/jobs/run.ts";
import { jobFolder, loadJson, type ObjectRef, openObject, putStream, storeJson } from "../aws/objects.ts";
import { concludeJob } from "../catalog/items.ts";
import { stepConsumer } from "../jobs/flow.ts";
import { isOutdated, type Job, JobStore, RESULT_JSON } from "../jobs/store.ts";
import { meter } from "../jobs/usage.ts";
import type { Services } from "../services.ts";

/** Merges a job's partials in shard order, stores the result and announces it. */
export function createAggregator(services: Services) {
  const jobs = new JobStore(services);
  const isEarly = (job: Job) => isOutdated(job) || job.total === undefined || job.done?.length !== job.total;

  async function merge(job: Job): Promise<Job | undefined> {
    const usage = meter("aggregator");
    const parts: StoredParcel[] = [];
    for await (const { value, data } of jobs.partials(job)) {
      parts.push({ value: await loadJson(services, value), data: data && openObject(services, data) });
    }
    if (parts.length !== job.total) throw new Error(`${parts.length} of ${job.total} partial results are stored.`);
    const files: Record<string, ObjectRef> = {};
    const result = await mergeParts(
      await loadJson<CheckedRequest>(services, job.request),
      parts,
      async (name, content) => {
        files[name] = await putStream(services, jobFolder(job.id), content);
      },
    );
    const stored = await storeJson(services, jobFolder(job.id), result, RESULT_JSON);
    const summary = JSON.stringify(stepsOf(job.kind).summary(result));
    return jobs.end(job, { status: "succeeded", result: stored, summary, files: JSON.stringify(files) }, usage());
  }

  return stepConsumer(services, {
    name: () => "The merge",
    isDone: isEarly,
    conclude: (job) => concludeJob(services, job),
    async run(job) {
      const ended = isEarly(job) ? undefined : await merge(job);
      if (ended) await concludeJob(services, ended);
    },
  });
}
