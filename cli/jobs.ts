/** What the commands that are jobs share: run the job here or on a service, save its files and show its result. */

import type { Command } from "commander";
import { InputError, inFile } from "../lib/input/errors.ts";
import type { CheckedRequest, JobResult } from "../lib/jobs/registry.ts";
import { discard } from "../lib/jobs/run.ts";
import { LIMITS } from "../lib/limits.ts";
import { describeJob } from "../lib/report/describe.ts";
import type { SaveFile } from "../lib/table/bytes.ts";
import { blocksOf } from "../lib/table/bytes.ts";
import { counted } from "../lib/text/figures.ts";
import { fileSource, scratchFolder, writeOutput } from "./files.ts";
import { type Run, runInProcess } from "./in-process.ts";
import { needs } from "./memory.ts";
import { type OutputFlags, present, wholeFrom, withOutput, withTimeUnit, wrote } from "./options.ts";
import { progressBar, warn } from "./progress.ts";
import { runRemotely } from "./remote.ts";
import { beforeInterrupt } from "./signals.ts";

export interface JobFlags extends OutputFlags {
  endpoint?: string;
  awsRegion?: string;
  shards?: number;
  threads?: number;
  out?: string;
  problems?: string;
}

export function withJobOptions(command: Command): Command {
  return withWhereOptions(
    withTimeUnit(withOutput(command)).option(
      "--problems <file>",
      "write every bad row as CSV (default: beside --out, if there are any)",
    ),
  );
}

export function withWhereOptions(command: Command): Command {
  return command
    .optionsGroup("Where it runs:")
    .option("--endpoint <url>", "run on a service, not in this process")
    .option("--aws-region <region>", "sign for this region (default: from the endpoint's name)")
    .option("--shards <n>", "split the work into this many shards", wholeFrom(1, LIMITS.shards))
    .option("--threads <n>", "cores to use in this process (default: all)", wholeFrom(1, 256));
}

export function problemsPath({ out, problems }: JobFlags): string | undefined {
  return problems ?? (out && !out.startsWith("/dev/") ? `${out.replace(/\.\w+$/, "")}.problems.csv` : undefined);
}

/** Puts the file's name in its errors, unless they are about a setting. Standard input has no name. */
export function aboutFile<Value>(
  name: string | undefined,
  work: Promise<Value>,
  isSetting = (_field: string) => false,
): Promise<Value> {
  const isOwn = (error: unknown) => error instanceof InputError && error.problems.some(({ field }) => isSetting(field));
  return work.catch((error) => (name && name !== "-" && !isOwn(error) ? inFile(name, work) : work));
}

/** `flags.out` receives the job's main file: the ranking, the locker stock or the transfers. */
export async function execute(
  request: CheckedRequest,
  flags: JobFlags,
  files: Run["files"] = [],
  problemsTo = problemsPath(flags),
): Promise<JobResult> {
  const { endpoint, awsRegion, out } = flags;
  const heldProblems = `${scratchFolder()}/problems.csv`;
  const save: SaveFile = (name, content) => {
    const path = name === "problems.csv" ? problemsTo && heldProblems : out;
    if (path) return writeOutput(path, content);
    return endpoint ? Promise.resolve() : discard(name, content);
  };
  const bar = progressBar(endpoint !== undefined || (request.kind === "plan" && !flags.json));
  const run = { files, save, onProgress: bar.update, watch: { needs, progress: bar.reading }, threads: flags.threads };
  const running = endpoint
    ? runRemotely(request, { endpoint, awsRegion }, run, beforeInterrupt)
    : runInProcess(request, run);
  const result = await running.finally(bar.clear);
  if (out) wrote(out);
  if (!("problems" in result)) return result;

  const duplicates = "duplicates" in result.counts ? result.counts.duplicates : 0;
  const faults = result.counts.invalid + duplicates;
  if (problemsTo && (faults > 0 || flags.problems)) await writeOutput(problemsTo, blocksOf(fileSource(heldProblems)));
  for (const { row, message } of flags.json ? result.problems.slice(0, 10) : []) warn(`row ${row}: ${message}`);
  if (faults > 0) {
    const where = problemsTo ? `${problemsTo} lists them.` : "Pass --problems FILE to list them all.";
    warn(
      `${counted(result.counts.invalid, "row")} left out, ${counted(duplicates, "duplicate key")} ranked. ${where}`.replace(
        ", 0 duplicate keys ranked",
        "",
      ),
    );
  }
  return result;
}

export function presentJob(request: CheckedRequest, result: JobResult, flags: OutputFlags): Promise<void> {
  return present(
    flags,
    result,
    () => describeJob(request, result, flags),
    (pages) => pages.jobPage(request, result, flags),
  );
}
