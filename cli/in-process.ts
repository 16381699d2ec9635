/** Runs a job on this machine's cores. */
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setImmediate as breathe } from "node:timers/promises";
import type { Parcel, StoredParcel } from "../lib/jobs/kind.ts";
import { type CheckedRequest, type JobResult, stepsOf } from "../lib/jobs/registry.ts";
import { mergeParts } from "../lib/jobs/run.ts";
import type { ByteSource, SaveFile } from "../lib/table/bytes.ts";
import { fileSource, scratchFolder } from "./files.ts";
import { type OnProgress, warn } from "./progress.ts";
import { runToDisk, type ShardTask } from "./shard-thread.ts";
import { siblingOf, Threads } from "./threads.ts";

export interface Run {
  file?: (ByteSource & { path: string }) | undefined;
  save: SaveFile;
  onProgress: OnProgress;
  threads?: number | undefined;
}

/** A catalog thread needs about 100 MB, and beyond four of them the merge takes most of the time anyway. */
const FILE_THREADS = 4;

export async function runInProcess(
  request: CheckedRequest,
  { file, save, onProgress, threads }: Run,
): Promise<JobResult> {
  const width = threads ?? Math.min(availableParallelism(), file && !isCostly(request) ? FILE_THREADS : Infinity);
  const folder = scratchFolder();
  const pool = new Threads<ShardTask, ReturnType<typeof runToDisk>>(siblingOf(import.meta.url, "shard-thread"), {
    // Shards carry their own rows.
    workerData: { request: { ...request, items: undefined } },
    resourceLimits: { maxYoungGenerationSizeMb: 16 },
  });
  const planned = stepsOf(request.kind).plan(request, { file, warn });
  const parts: StoredParcel[] = [];
  const running = new Set<Promise<void>>();
  let [count, done] = [0, 0];

  const start = async (shard: Parcel, alone: boolean) => {
    const index = count++;
    const task = { shard, spill: join(folder, String(index)) };
    const { value, spilled } = alone ? await breathe(runToDisk(request, task)) : await pool.call(task);
    parts[index] = { value, data: spilled ? fileSource(task.spill) : undefined };
    onProgress(++done, Array.isArray(planned) ? planned.length : Math.max(count, done + running.size - 1));
  };
  const launch = async (shard: Parcel, alone: boolean) => {
    while (running.size >= width) await Promise.race(running);
    const work: Promise<void> = start(shard, alone).then(() => void running.delete(work));
    // A shard that fails stays in the set, and surfaces at the next wait.
    work.catch(() => {});
    running.add(work);
  };

  try {
    // One shard is held back, so that a job with no others needs no thread.
    let held: Parcel | undefined;
    for await (const shard of planned) {
      if (held) await launch(held, width === 1);
      held = shard;
    }
    await launch(held!, width === 1 || count === 0);
    await Promise.all(running);
  } finally {
    await pool.stop();
  }
  return mergeParts(request, parts, save);
}

const isCostly = (request: CheckedRequest) => request.kind !== "catalog" || request.solver !== "cycle";
