/** Runs a job on this machine's cores. */

import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setImmediate as breathe } from "node:timers/promises";
import type { Parcel, StoredParcel } from "../lib/jobs/kind.ts";
import { type CheckedRequest, type JobResult, stepsOf } from "../lib/jobs/registry.ts";
import { mergeParts } from "../lib/jobs/run.ts";
import type { Watch } from "../lib/orders/room.ts";
import type { ByteSource, SaveFile } from "../lib/table/bytes.ts";
import { fileSource, scratchFolder } from "./files.ts";
import { type OnProgress, warn } from "./progress.ts";
import { runToDisk, type ShardTask } from "./shard-thread.ts";
import { siblingOf, Threads } from "./threads.ts";

export interface Run {
  files?: (ByteSource & { path: string })[] | undefined;
  watch?: Watch;
  save: SaveFile;
  onProgress: OnProgress;
  threads?: number | undefined;
}

/** A thread that works on a file needs 100 MB or more, and beyond four of them the reading or the merge takes most of the time anyway. */
const FILE_THREADS = 4;

export async function runInProcess(
  request: CheckedRequest,
  { files = [], watch, save, onProgress, threads }: Run,
): Promise<JobResult> {
  const [file] = files;
  const width = threads ?? Math.min(availableParallelism(), file && !isCostly(request) ? FILE_THREADS : Infinity);
  const folder = scratchFolder();
  const pool = new Threads<ShardTask, ReturnType<typeof runToDisk>>(siblingOf(import.meta.url, "shard-thread"), {
    // Shards carry their own rows.
    workerData: {
      request: { ...request, ...(request.kind === "plan" ? { orders: undefined } : { items: undefined }) },
    },
    resourceLimits: { maxYoungGenerationSizeMb: 16 },
  });
  const planned = stepsOf(request.kind).plan(request, { file, files, warn, watch });
  const parts: StoredParcel[] = [];
  const running = new Set<Promise<void>>();
  let [count, done, expected] = [0, 0, 0];

  const start = async (shard: Parcel, alone: boolean) => {
    const index = count++;
    const task = { shard, spill: join(folder, String(index)) };
    const { value, spilled } = alone
      ? await breathe(runToDisk(request, task))
      : await pool.call(task, request.kind === "plan" ? [shard.data!.buffer as ArrayBuffer] : []);
    parts[index] = { value, data: spilled ? fileSource(task.spill) : undefined };
    onProgress(++done, Array.isArray(planned) ? planned.length : Math.max(count, done + running.size - 1, expected));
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
      expected = shard.expected ?? 0;
    }
    expected = count + 1;
    await launch(held!, width === 1 || count === 0);
    await Promise.all(running);
  } finally {
    await pool.stop();
  }
  return mergeParts(request, parts, save);
}

const isCostly = (request: CheckedRequest) =>
  request.kind !== "plan" && (request.kind !== "catalog" || request.solver !== "cycle");
