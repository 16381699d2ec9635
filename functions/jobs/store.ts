/** Job records. A job's status moves only by conditional write, and never away from an end. */
import { createHash, randomUUID } from "node:crypto";
import type { CheckedRequest, Kind } from "../../lib/jobs/registry.ts";
import { deleteFolder, jobFolder, type ObjectRef, type Stored, storeJson } from "../aws/objects.ts";
import { Table, type Values } from "../aws/table.ts";
import type { JobStatus } from "../http/contract.ts";
import type { Services } from "../services.ts";
import { SHARD_FORMATS } from "../topology.ts";
import { NO_USAGE, type Usage } from "./usage.ts";

export interface Job extends Usage {
  id: string;
  kind: Kind;
  status: JobStatus;
  createdAt: number;
  /** When the job last moved forward. The sweeper goes by this. */
  updatedAt: number;
  /** In seconds, as DynamoDB's expiry requires. */
  expiresAt: number;
  request: Stored;
  fingerprint: string;
  /** Keeps this job's partials apart from those of an expired job with the same id. */
  nonce: string;
  /** A list of `StoredShard`. */
  plan?: Stored;
  shardFormat?: number;
  total?: number;
  done?: number[];
  resumes?: number;
  result?: Stored;
  /** These six are JSON text. `item` is the catalog entry that the result belongs to, and `echo` the caller's reference and uploads. */
  summary?: string;
  files?: string;
  error?: string;
  warnings?: string;
  item?: string;
  echo?: string | undefined;
  /** A `LockerJob`, as JSON text. */
  locker?: string;
  /** What the last attempt at a step was refused, while it is tried again. */
  setback?: string;
  /** Who submitted it over HTTP, or the id of the event that started it. */
  owner?: string;
  eventId?: string | undefined;
  /** A job that is being deleted has expired too, so that only the deletion still sees it. */
  deleted?: boolean;
  /** Present until the job has ended and EventBridge has accepted its event. */
  open?: "open";
}

export interface StoredShard {
  value: unknown;
  data?: ObjectRef | undefined;
}

export interface StoredPartial {
  value: Stored;
  data?: ObjectRef | undefined;
}

export type Ending = Pick<Job, "result" | "summary" | "files" | "error"> & {
  status: "succeeded" | "failed" | "cancelled";
};
export type Listed = Pick<Job, "id" | "kind" | "status" | "createdAt" | "expiresAt"> & { listKey: string };

/** Each finished shard rewrites the job, and a write is billed by the record's size. */
export const SMALL_JSON = 2_000;
export const RESULT_JSON = 100_000;

export const hasEnded = (job: Pick<Job, "status">) => job.status !== "queued" && job.status !== "running";

/** Whether its shards are an earlier release's, which this one cannot run. */
export const isOutdated = (job: Job) =>
  job.plan !== undefined && (job.shardFormat ?? 1) < (SHARD_FORMATS[job.kind] ?? 1);

/** A digest that does not depend on the order of an object's keys. */
export function digest(value: unknown): string {
  const sorted = (_: string, part: unknown) =>
    part && typeof part === "object" && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part;
  return createHash("sha256").update(JSON.stringify(value, sorted)).digest("hex");
}

/** The same id for the same parts, shaped like every other id. */
export function idFor(...parts: unknown[]): string {
  return digest(parts).replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, "$1-$2-$3-$4-$5");
}

export function echoOf(request: CheckedRequest, reference: string | undefined): string | undefined {
  const { upload, uploads } = request as { upload?: string; uploads?: string[] };
  return upload || uploads || reference ? JSON.stringify({ reference, upload, uploads }) : undefined;
}

const UNDER_WAY = "#nonce = :nonce AND #status IN (:queued, :running)";
const CHARGE = "#computeMs :computeMs, #megabyteMs :megabyteMs, #steps :steps";

export class JobStore {
  private readonly services: Services;
  private readonly table: Table;

  constructor(services: Services) {
    this.services = services;
    this.table = new Table(services, "jobs");
  }

  /** The new job, or the one that already has this id. */
  async create(id: string, request: CheckedRequest, extra: Partial<Job> = {}): Promise<Job> {
    const now = this.services.now();
    const job: Job = {
      id,
      kind: request.kind,
      status: "queued",
      createdAt: now,
      updatedAt: now,
      expiresAt: Math.floor(now / 1000) + 86_400 * this.services.settings.retentionDays,
      request: await storeJson(this.services, jobFolder(id), request, SMALL_JSON),
      fingerprint: digest(request),
      nonce: randomUUID().slice(0, 8),
      open: "open",
      ...NO_USAGE,
      ...extra,
    };
    const row = {
      ...job,
      part: "job",
      listing: this.listingOf(job.owner),
      listKey: `${new Date(now).toISOString()} ${id}`,
    };
    for (;;) {
      if (await this.table.put(row, "attribute_not_exists(#id) OR #expiresAt <= :now", { now: this.seconds() }))
        return job;
      const existing = await this.get(id);
      if (existing) return existing;
    }
  }

  /** DynamoDB keeps an expired record for days, so expiry is checked here. */
  async get(id: string): Promise<Job | undefined> {
    const job = await this.table.get<Job>({ id, part: "job" });
    return job && job.expiresAt > this.seconds() ? job : undefined;
  }

  async getToDelete(id: string): Promise<Job | undefined> {
    const job = await this.table.get<Job>({ id, part: "job" });
    return job && (job.deleted || job.expiresAt > this.seconds()) ? job : undefined;
  }

  /** The record goes last, so that a deletion which is cut short can be repeated. */
  async delete(job: Job): Promise<void> {
    const { id, nonce } = job;
    if (
      !(await this.change(job, "SET #expiresAt = :past, #deleted = :yes", "#nonce = :nonce", {
        past: this.seconds() - 1,
        yes: true,
      }))
    )
      return;
    await deleteFolder(this.services, jobFolder(id));
    const parts: string[] = [];
    for await (const { part } of this.partials(job)) parts.push(part);
    while (parts.length > 0) await Promise.all(parts.splice(0, 25).map((part) => this.table.delete({ id, part })));
    await this.table.delete({ id, part: "job" }, "#nonce = :nonce", { nonce });
  }

  start(job: Job): Promise<Job | undefined> {
    return this.change(job, "SET #status = :running, #updatedAt = :now", UNDER_WAY);
  }

  /** Forgets the job's shards. The new nonce keeps their partials apart from those to come. */
  restart(job: Job): Promise<Job | undefined> {
    const update = "SET #nonce = :fresh, #updatedAt = :now REMOVE #plan, #total, #done";
    return this.change(job, update, UNDER_WAY, { fresh: randomUUID().slice(0, 8) });
  }

  /** The first plan stands. */
  setPlan(job: Job, plan: Required<Pick<Job, "plan" | "total" | "warnings">>, usage: Usage): Promise<Job | undefined> {
    const update = `SET #plan = :plan, #shardFormat = :shardFormat, #total = :total, #warnings = :warnings, #updatedAt = :now REMOVE #resumes ADD ${CHARGE}`;
    return this.change(job, update, `${UNDER_WAY} AND attribute_not_exists(#plan)`, {
      ...plan,
      shardFormat: SHARD_FORMATS[job.kind] ?? 1,
      ...usage,
    });
  }

  /** Stores the partial before marking it, and marks it in a set, so that repeats count once. */
  async finishShard(job: Job, shard: number, partial: StoredPartial, usage: Usage): Promise<Job | undefined> {
    const part = `${job.nonce}#${String(shard).padStart(4, "0")}`;
    await this.table.put({ id: job.id, part, ...partial, expiresAt: job.expiresAt });
    const update = `SET #updatedAt = :now REMOVE #resumes ADD #done :shard, ${CHARGE}`;
    return this.change(job, update, UNDER_WAY, { shard: [shard], ...usage });
  }

  partials({ id, nonce }: Job): AsyncGenerator<StoredPartial & { part: string }> {
    return this.table.query("#id = :id AND begins_with(#part, :prefix)", { id, prefix: `${nonce}#` });
  }

  /** The job as it has ended, by this call or an earlier one. */
  async end(job: Job, ending: Ending, usage: Usage = NO_USAGE): Promise<Job | undefined> {
    const assignments = Object.keys(ending).map((name) => `#${name} = :${name}`);
    const update = `SET ${assignments.join(", ")}, #updatedAt = :now ADD ${CHARGE}`;
    return (await this.change(job, update, UNDER_WAY, { ...ending, ...usage })) ?? this.get(job.id);
  }

  async noteSetback(job: Job, setback: string): Promise<void> {
    await this.change(job, "SET #setback = :setback", "#nonce = :nonce", { setback });
  }

  async close(job: Job): Promise<void> {
    await this.change(job, "REMOVE #open", "#nonce = :nonce");
  }

  /** Undefined when the job has moved since it was read. */
  noteResume(job: Job): Promise<Job | undefined> {
    const values = { one: 1, seen: job.updatedAt };
    return this.change(job, "SET #updatedAt = :now ADD #resumes :one", `${UNDER_WAY} AND #updatedAt = :seen`, values);
  }

  openJobs(): AsyncGenerator<Pick<Job, "id">> {
    return this.table.query("#open = :open", { open: "open" }, { index: "open" });
  }

  /** Of any of the `owners`. */
  async *newestFirst(before: string, pageSize: number, owners: string[]): AsyncGenerator<Listed> {
    const options = { index: "byTime", newestFirst: true, pageSize };
    const lists = [...new Set(owners.map((owner) => this.listingOf(owner)))].map((jobs) =>
      this.table.query<Listed>("#listing = :jobs AND #listKey < :before", { jobs, before }, options),
    );
    const heads = await Promise.all(lists.map(async (list) => (await list.next()).value));
    for (;;) {
      const at = heads.reduce(
        (best, head, one) => ((head?.listKey ?? "") > (heads[best]?.listKey ?? "") ? one : best),
        0,
      );
      const job = heads[at];
      if (!job) return;
      if (job.expiresAt > this.seconds()) yield job;
      heads[at] = (await lists[at]!.next()).value;
    }
  }

  private listingOf(owner: string | undefined): string {
    return this.services.settings.ownJobsOnly && owner ? `jobs of ${owner}` : "jobs";
  }

  private seconds(): number {
    return Math.floor(this.services.now() / 1000);
  }

  private change({ id, nonce }: Job, update: string, condition: string, values: Values = {}) {
    const standard = { nonce, now: this.services.now(), queued: "queued", running: "running" };
    return this.table.update<Job>({ id, part: "job" }, update, condition, { ...standard, ...values });
  }
}
