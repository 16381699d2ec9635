import type { Command } from "commander";
import type { CheckedRequest, JobResult } from "../../lib/jobs/registry.ts";
import { checkRequest } from "../../lib/jobs/registry.ts";
import { OWN_FILE } from "../../lib/jobs/run.ts";
import type { LaneSettings } from "../../lib/lane/model.ts";
import { readLanes } from "../../lib/lane/read.ts";
import { laneRequestSchema, settledLane } from "../../lib/lane/settings.ts";
import { lanePlanOf } from "../../lib/replay/plan-file.ts";
import type { FileOptions } from "../../lib/table/table.ts";
import { checkOutputs, openInput, writePlan } from "../files.ts";
import { aboutFile, execute, type JobFlags, presentJob, problemsPath, withJobOptions } from "../jobs.ts";
import { asFlags, assignment, examples, fileOptionsOf, number, withFileOptions, wrote } from "../options.ts";
import { flagsIn } from "./order-options.ts";

type LaneFlags = JobFlags & FileOptions & Partial<LaneSettings> & { set?: Record<string, number> };

export function withLockerOptions(command: Command): Command {
  return command
    .option("--locker-capacity <space>", "the space in each region's locker", number)
    .option("--max-fill <share>", "the share of the truck that the mean load may take (default: 0.9)", number);
}

export function addLane(program: Command): void {
  const command = program
    .command("lane")
    .description("plan each region's truck and locker for all its items together")
    .argument("<catalog>", "a CSV, TSV, xlsx, JSON or JSON Lines file, or -");
  withLockerOptions(command)
    .option("--shipment-cost <cost>", "the cost of one truck (default: the catalog's column)", number)
    .option("--promised-time <time>", "the longest wait of a regular order (default: likewise)", number)
    .option("--truck-capacity <space>", "the space on one truck (default: likewise)", number)
    .option("--set <field=value>", "fill a column that the file lacks; repeatable", assignment)
    .option("--out <file>", "write the plan for replay as JSON, or the stock targets if the name ends in .csv");
  withJobOptions(withFileOptions(command))
    .addHelpText(
      "after",
      examples(
        "shipfold lane catalog.csv --locker-capacity 120 --out plan.json",
        "shipfold lane catalog.csv --locker-capacity 120 --shipment-cost 80 --promised-time 3 --truck-capacity 900",
      ),
    )
    .action(async (path: string, flags: LaneFlags) => {
      checkOutputs([flags.out, problemsPath(flags), flags.html], [path]);
      const file = await openInput(path);
      const lane = flagsIn(laneRequestSchema.shape, flags);
      const fields = { lane, upload: OWN_FILE, defaults: flags.set, shards: flags.shards, ...fileOptionsOf(flags) };
      const given = asFlags(() => checkRequest({ kind: "lane", ...fields })) as CheckedRequest<"lane">;
      const settling = settledLane(given, file).catch((error) =>
        asFlags(() => {
          throw error;
        }),
      );
      const request = { ...given, lane: await aboutFile(path, settling, (field) => field.startsWith("lane.")) };

      const planFile = /\.csv$/i.test(flags.out ?? ".csv") ? undefined : flags.out;
      const run = execute(request, planFile ? { ...flags, out: undefined } : flags, [file], problemsPath(flags));
      const result = (await aboutFile(path, run)) as JobResult<"lane">;
      if (planFile) {
        const { regions } = await readLanes(request, file);
        await writePlan(planFile, lanePlanOf(request.lane, regions, result));
        wrote(planFile);
      }
      await presentJob(request, result, flags);
    });
}
