import { writeFileSync } from "node:fs";
import { isMainThread, workerData } from "node:worker_threads";
import type { Parcel } from "../lib/jobs/kind.ts";
import type { CheckedRequest } from "../lib/jobs/registry.ts";
import { runShard } from "../lib/jobs/run.ts";
import { answerCalls } from "./threads.ts";

export interface ShardTask {
  shard: Parcel;
  /** Where the partial's data goes, so that memory does not grow with the job. */
  spill: string;
}

export function runToDisk(request: CheckedRequest, { shard, spill }: ShardTask): { value: unknown; spilled: boolean } {
  const { value, data } = runShard(request, shard);
  if (data) writeFileSync(spill, data);
  return { value, spilled: data !== undefined };
}

if (!isMainThread && workerData?.request) answerCalls((task: ShardTask) => runToDisk(workerData.request, task));
