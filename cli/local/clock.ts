/** The local stack's clock. It runs at the real pace from wherever it was last moved to, in every thread and after a restart. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { GetQueueAttributesCommand } from "@aws-sdk/client-sqs";
import * as z from "zod";
import { JobStore } from "../../functions/jobs/store.ts";
import { LockerStore } from "../../functions/lockers/store.ts";
import type { Services } from "../../functions/services.ts";
import { InputError } from "../../lib/input/errors.ts";
import { fields } from "../../lib/input/fields.ts";
import { validate } from "../../lib/input/validate.ts";

const timeMend = { error: "Write an ISO time with its offset, such as 2027-01-04T06:00:00Z." };
const moveSchema = fields({ now: z.union([z.iso.datetime({ offset: true }), z.int().min(0).max(7e12)], timeMend) });
/** A time that was set a moment ago may be asked for again. */
const SLACK_MS = 600_000;
const PATIENCE_MS = 120_000;

export class LocalClock {
  /** Milliseconds ahead of the real time. */
  readonly lead = new Float64Array(new SharedArrayBuffer(8));
  private readonly file: string;

  constructor(file: string) {
    this.file = file;
    this.lead[0] = (existsSync(file) && Number(readFileSync(file, "utf8"))) || 0;
  }

  /** What was sent before is handled first, at the old time. `keep` runs one locker's keeper. */
  async move(body: unknown, services: Services, keep: (locker: string) => Promise<unknown>): Promise<string> {
    const time = new Date(validate(moveSchema, body, "The body").now).getTime();
    if (time < services.now() - SLACK_MS)
      throw new InputError(
        `now is before ${new Date(services.now()).toISOString()}, and the clock only moves forward.`,
        "now",
      );
    await settle(services, keep);
    this.lead[0] = Math.max(this.lead[0]!, time - Date.now());
    writeFileSync(this.file, String(this.lead[0]));
    await settle(services, keep);
    return new Date(services.now()).toISOString();
  }
}

/** Until the bus's events are in, each locker has been kept, and no plan of theirs is being made. */
async function settle(services: Services, keep: (locker: string) => Promise<unknown>): Promise<void> {
  const { sqs, settings } = services;
  const [lockers, jobs, until] = [new LockerStore(services), new JobStore(services), Date.now() + PATIENCE_MS];
  const waitFor = async (isBusy: () => Promise<unknown>) => {
    while (Date.now() < until && (await isBusy())) await sleep(20);
  };
  await waitFor(async () => {
    const AttributeNames = ["ApproximateNumberOfMessages" as const, "ApproximateNumberOfMessagesNotVisible" as const];
    const { Attributes } = await sqs.send(
      new GetQueueAttributesCommand({ QueueUrl: settings.queues.catalogEvents, AttributeNames }),
    );
    return AttributeNames.some((name) => Number(Attributes?.[name]) > 0);
  });
  for await (const { listKey: name } of lockers.all())
    await waitFor(async () => {
      await keep(name);
      const { jobId } = (await lockers.get(name)) ?? {};
      if (jobId) await waitFor(async () => (await jobs.get(jobId))?.open);
      return jobId;
    });
}
