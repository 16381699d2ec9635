import type { Command } from "commander";
import { InputError } from "../../lib/input/errors.ts";
import { checkRequest } from "../../lib/jobs/registry.ts";
import { OWN_FILE } from "../../lib/jobs/run.ts";
import { checkOutputs, openInput, readJson } from "../files.ts";
import { aboutFile, execute, type JobFlags, presentJob, problemsPath, withJobOptions } from "../jobs.ts";
import { examples } from "../options.ts";

export function addRun(program: Command): void {
  const command = program
    .command("run")
    .description("run a request of any kind")
    .argument("<request>", "a JSON file, or - for standard input")
    .option("--file <table>", "the rows for a catalog or lane request, or the orders for a plan")
    .option("--out <file>", "write the job's table as CSV: a ranking, the stock or the transfers");
  withJobOptions(command)
    .addHelpText(
      "after",
      examples(
        "shipfold example recommend > request.json",
        "shipfold run request.json --html report.html",
        "shipfold example cycle | shipfold run - --json",
        "shipfold run request.json --endpoint http://127.0.0.1:8787",
      ),
    )
    .action(async (path: string, flags: JobFlags & { file?: string }) => {
      checkOutputs([flags.out, problemsPath(flags), flags.html], [path, flags.file]);
      const given = await readJson(path);
      const added = { ...(flags.file && { upload: OWN_FILE }), ...(flags.shards && { shards: flags.shards }) };
      const request = checkRequest(typeof given === "object" && !Array.isArray(given) ? { ...given, ...added } : given);
      if ("item" in request && (flags.out || flags.problems)) {
        throw new InputError(`A ${request.kind} job writes no file for --out or --problems. Use --json or --html.`);
      }
      const file = flags.file ? await openInput(flags.file) : undefined;
      await presentJob(request, await aboutFile(flags.file, execute(request, flags, file && [file])), flags);
    });
}
