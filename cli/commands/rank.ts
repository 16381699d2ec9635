import type { Command } from "commander";
import { checkRequest } from "../../lib/jobs/registry.ts";
import { OWN_FILE } from "../../lib/jobs/run.ts";
import type { FileOptions } from "../../lib/table/table.ts";
import { checkOutputs, openInput } from "../files.ts";
import { aboutFile, execute, type JobFlags, presentJob, problemsPath, withJobOptions } from "../jobs.ts";
import { asFlags, assignment, examples, fileOptionsOf, number, withFileOptions } from "../options.ts";

type RankFlags = JobFlags &
  FileOptions &
  Record<
    "set" | "by" | "top" | "solver" | "premiumArrivals" | "lockerCapacity" | "minServedShare" | "adaptive",
    unknown
  >;

export function addRank(program: Command): void {
  const command = program
    .command("rank")
    .description("rank a catalog's items by what same-day delivery gains")
    .argument("<catalog>", "a CSV, TSV, xlsx, JSON or JSON Lines file, or -")
    .option("--out <file>", "write the whole ranking as CSV")
    .option("--set <field=value>", "fill a column that the file lacks; repeatable", assignment)
    .option("--by <measure>", "gain (default), or the thesis's index")
    .option("--top <n>", "rows in the --json result (default: 100)", number)
    .option("--solver <name>", "cycle (default), or recommend for Poisson orders")
    .optionsGroup("With --solver recommend:")
    .option("--premium-arrivals <kind>", "poisson (default) or steady")
    .option("--locker-capacity <units>", "the most stock of one item", number)
    .option("--adaptive", "also search rules whose truck leaves by the stock as well as the waiting orders")
    .option("--min-served-share <share>", "the least share of same-day demand to serve", number);
  withJobOptions(withFileOptions(command))
    .addHelpText(
      "after",
      examples(
        "shipfold rank catalog.csv --out ranked.csv",
        "shipfold rank catalog.xlsx --set shipmentCost=100 --set promisedTime=3 --html ranking.html",
        "shipfold rank catalog.csv --out ranked.csv --endpoint http://127.0.0.1:8787",
      ),
    )
    .action(async (path: string, flags: RankFlags) => {
      checkOutputs([flags.out, problemsPath(flags), flags.html], [path]);
      const names = [
        "by",
        "top",
        "solver",
        "premiumArrivals",
        "lockerCapacity",
        "minServedShare",
        "adaptive",
        "shards",
      ] as const;
      const fields = {
        defaults: flags.set,
        ...Object.fromEntries(names.map((name) => [name, flags[name]])),
        ...fileOptionsOf(flags),
      };
      const request = asFlags(() => checkRequest({ kind: "catalog", upload: OWN_FILE, ...fields }));
      const file = await openInput(path);
      await presentJob(request, await aboutFile(path, execute(request, flags, [file])), flags);
    });
}
