import { existsSync } from "node:fs";
import type { Command } from "commander";
import { validate } from "../../lib/input/validate.ts";
import { checkRequest, type JobResult } from "../../lib/jobs/registry.ts";
import { OWN_FILE } from "../../lib/jobs/run.ts";
import { currentSchema } from "../../lib/planning/current.ts";
import { replanSettings, settingsOfPlan } from "../../lib/planning/replan.ts";
import { planFields } from "../../lib/planning/settings.ts";
import { stockOutsCsv } from "../../lib/settings/stock-outs.ts";
import { checkOutputs, openInput, readPlan, tablesIn, writeOutput, writePlan } from "../files.ts";
import { aboutFile, execute, presentJob } from "../jobs.ts";
import { asFlags, examples, wrote } from "../options.ts";
import { type PlanFlags, planFieldsOf, ruleFilesIn, withPlanOptions } from "./plan-options.ts";

export function addPlan(program: Command): void {
  const command = program
    .command("plan")
    .description("from order exports to a locker plan, tested on the past")
    .argument("<orders...>", "files of order lines, or folders of them");
  withPlanOptions(command)
    .addHelpText(
      "after",
      examples(
        "shipfold plan orders.csv --locker-capacity 300 --area Leeds --order-fee 4.99 --delivery-cost 6 --regular-by parcel --html plan.html",
        "shipfold plan exports/ --locker-capacity 300 --whole-orders --departure-days mon-fri --transit-time 1 --items rules.csv --out plan.json",
      ),
    )
    .action((orders: string[], flags: PlanFlags) =>
      plan(orders, flags, async () => ({
        ...(await planFieldsOf(flags)),
        current: flags.current && (await readPlan(flags.current)),
      })),
    );
}

export function addReplan(program: Command): void {
  const command = program
    .command("replan")
    .description("how the current plan did, and the next, with the same settings unless a flag changes one")
    .argument("<plan>", "the current plan, from `shipfold plan --out`")
    .argument("<orders...>", "the orders up to now, with the earlier months too");
  withPlanOptions(command)
    .addHelpText(
      "after",
      examples(
        "shipfold replan plan.json orders.csv --out next.json --html next.html",
        "shipfold replan plan.json orders.csv --stock-outs counts.csv --closed 2026-12-24..2027-01-02 --out next.json",
      ),
    )
    .action((path: string, orders: string[], flags: PlanFlags) =>
      plan(orders, { ...flags, current: path }, async () => {
        const given = await readPlan(path);
        const recorded = async () => settingsOfPlan(validate(currentSchema, given, "The plan"));
        const { dateOrder } = await aboutFile(path, recorded());
        const overrides = await planFieldsOf(flags, flags.dateOrder ?? dateOrder);
        return asFlags(() => replanSettings(given, overrides));
      }),
    );
}

/** A file beside the outputs may have been edited since, so only one that the flag names is replaced. */
async function writeSuspects({ suspectedStockOuts = [], to }: JobResult<"plan">, flags: PlanFlags) {
  const beside = [flags.out, flags.html].find((path) => path && !path.startsWith("/dev/"));
  const usual = beside && suspectedStockOuts.length > 0 && `${beside.replace(/\.\w+$/, "")}.stock-outs-${to}.csv`;
  const path = flags.suspectedStockOuts ?? (usual && !existsSync(usual) && usual);
  if (!path) return;
  await writeOutput(path, stockOutsCsv(suspectedStockOuts));
  wrote(path);
}

async function plan(orders: string[], flags: PlanFlags, settingsOf: () => Promise<Record<string, unknown>>) {
  const paths = await tablesIn(orders);
  // The current plan may be replaced by its successor: it is read whole before anything is written.
  checkOutputs([flags.out, flags.html, flags.suspectedStockOuts], [...paths, ...ruleFilesIn(flags)]);
  checkOutputs([flags.html, flags.suspectedStockOuts], [flags.current]);
  const settings = await settingsOf();
  // A rule file with no rows says that there are no rules.
  for (const name of ["items", "regions"]) if (Object(settings[name]).length === 0) settings[name] = undefined;
  const fileNames = paths.length > 1 ? paths.map((path) => path.slice(-300)) : undefined;
  const request = asFlags(() => checkRequest({ kind: "plan", upload: OWN_FILE, ...settings, fileNames }));
  const files = [];
  for (const path of paths) files.push(await openInput(path));

  const planFile = /\.csv$/i.test(flags.out ?? ".csv") ? undefined : flags.out;
  if (!planFile) checkOutputs([flags.out], [flags.current]);
  const run = execute(request, planFile ? { ...flags, out: undefined } : flags, files);
  const result = await aboutFile(paths.length === 1 ? paths[0] : undefined, run, (field) => field in planFields);
  if (planFile) await writePlan(planFile, result);
  await presentJob(request, result, flags);
  if (planFile) wrote(planFile);
  await writeSuspects(result as JobResult<"plan">, flags);
}
