import { GetQueueAttributesCommand } from "@aws-sdk/client-sqs";
import { handlerOf } from "../aws/handler.ts";
import { enqueue } from "../aws/messages.ts";
import { problemOf } from "../http/problems.ts";
import { abandon, advance, announce, nextStep } from "../jobs/flow.ts";
import { hasEnded, type Job, JobStore } from "../jobs/store.ts";
import { LockerStore } from "../lockers/store.ts";
import type { Services } from "../services.ts";
import type { WorkQueue } from "../topology.ts";

const MINUTE = 60_000;
/** Longer than any step may run. A job that has not started has no step to wait for. */
const STALL = { running: 20 * MINUTE, queued: 4 * MINUTE, behindBacklog: 180 * MINUTE, unannounced: MINUTE };
export const MOST_RESUMES = 3;

export interface SweepEvent {
  /** Resume every open job now, and hold none of it against them. For use when the queues are known to be empty. */
  resumeAll?: boolean;
  /** Only wake the lockers' keepers. */
  lockersOnly?: boolean;
}

/** Wakes each locker's keeper. Finds open jobs that nothing is working on, and sends their next step again or fails them. */
export function createSweeper(services: Services) {
  const { log, sqs, settings } = services;
  const jobs = new JobStore(services);

  async function hasBacklog(queue: WorkQueue): Promise<boolean> {
    const command = new GetQueueAttributesCommand({
      QueueUrl: settings.queues[queue],
      AttributeNames: ["ApproximateNumberOfMessages"],
    });
    return Number((await sqs.send(command)).Attributes?.ApproximateNumberOfMessages) > 0;
  }

  async function sweep(
    job: Job,
    resumeAll: boolean,
    backlogged: (queue: WorkQueue) => Promise<boolean>,
  ): Promise<void> {
    const idle = resumeAll ? Infinity : services.now() - job.updatedAt;
    if (hasEnded(job)) {
      if (idle >= STALL.unannounced) await (job.status === "succeeded" ? advance : announce)(services, job);
      return;
    }
    if (resumeAll) return advance(services, job);
    const { queue, messages } = nextStep(job);
    if (idle < (job.status === "queued" ? STALL.queued : STALL.running)) return;
    if (idle < STALL.behindBacklog && (await backlogged(queue))) return;

    log.warn("Job stalled", { jobId: job.id, queue, resumes: job.resumes ?? 0 });
    services.count("JobsStalled");
    const resumed = await jobs.noteResume(job);
    if (!resumed) return;
    if (resumed.resumes! <= MOST_RESUMES) return advance(services, resumed);
    const step = messages[0]!.shard === undefined ? `its ${queue} step` : `shard ${messages[0]!.shard}`;
    await abandon(
      services,
      resumed,
      problemOf(500, `The job stalled at ${step}, and ${MOST_RESUMES} restarts did not move it.`, "stalled"),
    );
  }

  async function wakeKeepers(): Promise<void> {
    const messages = [];
    for await (const { listKey } of new LockerStore(services).all()) messages.push({ locker: listKey });
    await enqueue(services, "lockers", messages);
  }

  return handlerOf(services, async ({ resumeAll = false, lockersOnly }: SweepEvent): Promise<void> => {
    await wakeKeepers().catch((error) => {
      log.error("Lockers not woken", { error });
      services.count("StepErrors");
    });
    if (lockersOnly) return;
    // Asked once a sweep, so that the messages which it sends do not look like a backlog.
    const backlogs = new Map<WorkQueue, Promise<boolean>>();
    const backlogged = (queue: WorkQueue) => backlogs.get(queue) ?? backlogs.set(queue, hasBacklog(queue)).get(queue)!;
    for await (const { id } of jobs.openJobs()) {
      try {
        const job = await jobs.get(id);
        if (job?.open) await sweep(job, resumeAll, backlogged);
      } catch (error) {
        log.error("Job not swept", { jobId: id, error: error as Error });
        services.count("StepErrors");
      }
    }
  });
}
