/** How a job moves on and how it ends. Every function here is safe to repeat. */
import { InputError, messageOf } from "../../lib/input/errors.ts";
import { type Consumer, consumer } from "../aws/consumer.ts";
import { emit, enqueue } from "../aws/messages.ts";
import type { JobEventDetail, ProblemDocument } from "../http/contract.ts";
import { inputProblem, misconfiguration, problemOf } from "../http/problems.ts";
import type { Services } from "../services.ts";
import { ATTEMPTS, FORMAT_VERSION, SMALL_JOB_SHARDS, type WorkQueue } from "../topology.ts";
import { type Ending, hasEnded, isOutdated, type Job, JobStore } from "./store.ts";

export interface JobMessage {
  jobId: string;
  shard?: number;
}

export const ENDINGS = {
  succeeded: { detailType: "Job Succeeded", metric: "JobsSucceeded" },
  failed: { detailType: "Job Failed", metric: "JobsFailed" },
  cancelled: { detailType: "Job Cancelled", metric: "JobsCancelled" },
} as const;

/** The messages that would move the job forward from where its record says it is. */
export function nextStep(job: Job): { queue: WorkQueue; messages: JobMessage[] } {
  const jobId = job.id;
  if (job.status === "succeeded") return { queue: "merge", messages: [{ jobId }] };
  if (job.total === undefined || isOutdated(job)) return { queue: "plan", messages: [{ jobId }] };
  const done = new Set(job.done);
  const missing = Array.from({ length: job.total }, (_, shard) => ({ jobId, shard })).filter(
    ({ shard }) => !done.has(shard),
  );
  if (missing.length === 0) return { queue: "merge", messages: [{ jobId }] };
  return { queue: job.total > SMALL_JOB_SHARDS ? "bulkShards" : "shards", messages: missing };
}

export async function advance(services: Services, job: Job): Promise<void> {
  const { queue, messages } = nextStep(job);
  await enqueue(services, queue, messages);
}

/** Emits the event of a job that has ended, if it is still owed. */
export async function announce(services: Services, job: Job, applied?: boolean): Promise<void> {
  if (!job.open || job.status === "queued" || job.status === "running") return;
  const { id: jobId, kind, status } = job;
  const error: ProblemDocument | undefined = job.error && JSON.parse(job.error);
  const detail: JobEventDetail = {
    formatVersion: FORMAT_VERSION,
    environment: services.settings.environment,
    jobId,
    kind,
    status,
    ...JSON.parse(job.item ?? "{}"),
    applied: job.item ? applied === true : undefined,
    ...JSON.parse(job.echo ?? "{}"),
    summary: job.summary && JSON.parse(job.summary),
    error: error?.detail.slice(0, 2000),
  };
  await emit(services, ENDINGS[status].detailType, detail);
  // Before the record is closed, so that a crash cannot lose the count that an alarm watches.
  services.count(ENDINGS[status].metric);
  await new JobStore(services).close(job);
  services.log.info(ENDINGS[status].detailType, { jobId, kind, error: detail.error });
}

/** Ends a job without a result, unless it has ended already. A success is announced by the aggregator alone. */
export async function abandon(services: Services, job: Job, problem?: ProblemDocument): Promise<Job | undefined> {
  const ending: Ending = problem ? { status: "failed", error: JSON.stringify(problem) } : { status: "cancelled" };
  const ended = hasEnded(job) ? job : await new JobStore(services).end(job, ending);
  if (ended && ended.status !== "succeeded") await announce(services, ended);
  return ended;
}

/** A fault that another attempt would only repeat. */
export class PermanentError extends Error {
  override readonly name = "PermanentError";
}

export interface Step {
  /** For failure messages: "The merge", "Shard 3". */
  name(message: JobMessage): string;
  /** True when the message is a repeat whose work is done, so that a failure in handling it is not the job's. */
  isDone?(job: Job, message: JobMessage): boolean;
  run(job: Job, message: JobMessage): Promise<void>;
  /** Finishes what is owed for a job that has succeeded. */
  conclude?(job: Job): Promise<void>;
}

/** A handler for one step of a job. Bad input fails the job at once; other faults do when the attempts run out. */
export function stepConsumer(services: Services, step: Step): Consumer {
  const jobs = new JobStore(services);
  return consumer(services, async (body, attempt) => {
    const message: JobMessage = JSON.parse(body);
    const job = await jobs.get(message.jobId);
    if (!job) return;
    const noted = async (error: unknown) => {
      const setback = misconfiguration(error);
      if (setback) await jobs.noteSetback(job, `${step.name(message)}: ${setback}`).catch(() => {});
      return Promise.reject(error);
    };
    if (job.status === "succeeded") return step.conclude?.(job).catch(noted);
    if (hasEnded(job)) return announce(services, job);
    if (step.isDone?.(job, message)) return step.run(job, message);
    const fail = async (cause: string) =>
      void (await abandon(services, job, problemOf(500, `${step.name(message)} ${cause}`, "step-failed")));
    if (attempt > ATTEMPTS)
      return fail(`did not finish in ${ATTEMPTS} attempts. It may have run out of time or memory.`);
    try {
      await step.run(job, message).catch(noted);
    } catch (error) {
      if (error instanceof InputError) return void (await abandon(services, job, inputProblem(error)));
      if (error instanceof PermanentError || attempt === ATTEMPTS) await fail(`failed: ${messageOf(error)}`);
      throw error;
    }
  });
}
