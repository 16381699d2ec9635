/** The current plan of each sku and region. A write holds only if its version is newer, so order does not matter. */
import { isRef, loadJson, type Stored, storeJson } from "../aws/objects.ts";
import { Table } from "../aws/table.ts";
import { announce } from "../jobs/flow.ts";
import { type Job, RESULT_JSON } from "../jobs/store.ts";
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

/** A removal wins over a change with the same version, whichever comes first. */
async function putItem(services: Services, record: Omit<ItemRecord, "updatedAt">): Promise<void> {
  const row = { ...keyOf(record.sku, record.region), ...record, updatedAt: services.now() };
  const condition = `attribute_not_exists(#sku) OR #version ${record.result ? "<" : "<="} :version`;
  await new Table(services, "items").put(row, condition, { version: record.version });
}

export function removeItem(services: Services, item: ItemVersion): Promise<void> {
  return putItem(services, item);
}

/** Publishes the result of a job that a catalog change started, and only then announces the job. */
export async function concludeJob(services: Services, job: Job): Promise<void> {
  if (job.open && job.item && job.result) {
    // A job's objects expire, and an item's plan must not.
    const result = isRef(job.result)
      ? await storeJson(services, PREFIXES.items, await loadJson(services, job.result), RESULT_JSON)
      : job.result;
    await putItem(services, { ...(JSON.parse(job.item) as ItemVersion), kind: job.kind, jobId: job.id, result });
  }
  await announce(services, job);
}
