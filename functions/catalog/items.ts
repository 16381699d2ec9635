/** The current plan of each sku and region. A write holds only if its version is newer, so order does not matter. */

import { isRef, loadJson, type Stored, storeJson } from "../aws/objects.ts";
import { Table } from "../aws/table.ts";
import type { Latest } from "../http/contract.ts";
import { announce } from "../jobs/flow.ts";
import { type Job, JobStore, RESULT_JSON } from "../jobs/store.ts";
import type { Services } from "../services.ts";
import { PREFIXES } from "../topology.ts";

export interface ItemVersion {
  sku: string;
  region: string;
  version: number;
}

/** A removed item keeps its record, without a result, so that a late change cannot revive it. */
export interface ItemRecord extends ItemVersion {
  updatedAt: number;
  kind?: Job["kind"];
  jobId?: string;
  result?: Stored;
}

/** DynamoDB refuses an empty key, and the region may be empty. */
const keyOf = (sku: string, region: string) => ({ sku, regionKey: `r:${region}` });

export function getItem(services: Services, sku: string, region: string): Promise<ItemRecord | undefined> {
  return new Table(services, "items").get(keyOf(sku, region));
}

/** Whether it holds. A removal wins over a change with the same version, whichever comes first. */
function putItem(services: Services, record: Omit<ItemRecord, "updatedAt">): Promise<boolean> {
  const row = { ...keyOf(record.sku, record.region), ...record, updatedAt: services.now() };
  const condition = `attribute_not_exists(#sku) OR ${record.result ? "#version < :version OR #jobId = :jobId" : "#version <= :version"}`;
  return new Table(services, "items").put(row, condition, { version: record.version, jobId: record.jobId });
}

/** The newest version to have been given a job has a record of its own, so that the plan's stays whole. */
const latestKeyOf = (sku: string, region: string) => ({ sku, regionKey: `l:${region}` });

export async function noteLatest(services: Services, { sku, region, version }: ItemVersion, job: Job): Promise<void> {
  const condition = "attribute_not_exists(#sku) OR #version < :version OR (#version = :version AND #since <= :since)";
  const values = { version, since: job.createdAt };
  await new Table(services, "items").put({ ...latestKeyOf(sku, region), ...values, jobId: job.id }, condition, values);
}

/** Undefined for an item that is unknown, or whose newest change was its removal. */
export async function latestOf(
  services: Services,
  { sku, region }: Omit<ItemVersion, "version">,
  item: ItemRecord | undefined,
): Promise<Latest | undefined> {
  const noted = await new Table(services, "items").get<{ version: number; jobId: string }>(latestKeyOf(sku, region));
  if (!noted || (item && item.version >= noted.version))
    return item?.result ? { version: item.version, status: "succeeded", jobId: item.jobId! } : undefined;
  const job = await new JobStore(services).get(noted.jobId);
  const error = job
    ? job.error && JSON.parse(job.error).detail
    : "Its job has expired or been deleted, and left no plan.";
  // Until its result is the item's plan, the work is not done.
  return {
    version: noted.version,
    status: job?.status === "succeeded" ? "running" : (job?.status ?? "failed"),
    jobId: noted.jobId,
    error,
  };
}

export async function removeItem(services: Services, item: ItemVersion): Promise<void> {
  await putItem(services, item);
}

/** Publishes the result of a job that a catalog change started, and only then announces the job. */
export async function concludeJob(services: Services, job: Job): Promise<void> {
  let applied = false;
  if (job.open && job.item && job.result) {
    // A job's objects expire, and an item's plan must not.
    const result = isRef(job.result)
      ? await storeJson(services, PREFIXES.items, await loadJson(services, job.result), RESULT_JSON)
      : job.result;
    applied = await putItem(services, {
      ...(JSON.parse(job.item) as ItemVersion),
      kind: job.kind,
      jobId: job.id,
      result,
    });
  }
  await announce(services, job, applied);
}
