#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { InputError, messageOf } from "../lib/input/errors.ts";
import { printable } from "../lib/report/description.ts";
import { addCheck } from "./commands/check.ts";
import { addExample } from "./commands/example.ts";
import { addFit } from "./commands/fit.ts";
import { addLane } from "./commands/lane.ts";
import { addLocker } from "./commands/locker.ts";
import { addManifest } from "./commands/manifest.ts";
import { addPlan, addReplan } from "./commands/plan.ts";
import { addRank } from "./commands/rank.ts";
import { addReplay } from "./commands/replay.ts";
import { addRun } from "./commands/run.ts";
import { addSend } from "./commands/send.ts";
import { addServe } from "./commands/serve.ts";
import { addUi } from "./commands/ui.ts";
import { examples } from "./options.ts";
import { packageFile } from "./package-files.ts";
import { beforeInterrupt } from "./signals.ts";

const BAD_INPUT = 2;

const program = new Command("shipfold")
  .description("Which items to offer same-day, how much to stock, and when the truck should leave.")
  .version(JSON.parse(readFileSync(packageFile("package.json"), "utf8")).version)
  .exitOverride()
  .addHelpText(
    "after",
    examples(
      "shipfold ui",
      "shipfold plan orders.csv --locker-capacity 300 --area Leeds --order-fee 4.99 --delivery-cost 6 --out plan.json",
      "shipfold manifest --plan plan.json --stock stock.csv --html pick-list.html",
      "shipfold replan plan.json orders.csv --out next.json",
      "shipfold example recommend | shipfold run -",
    ),
  );
for (const add of [
  addPlan,
  addUi,
  addManifest,
  addReplan,
  addReplay,
  addFit,
  addLane,
  addRank,
  addRun,
  addServe,
  addLocker,
  addCheck,
  addSend,
  addExample,
])
  add(program);

beforeInterrupt(async () => {});
// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  else {
    const messages =
      error instanceof InputError ? error.problems.map((problem) => problem.message) : [messageOf(error)];
    for (const message of messages) process.stderr.write(`error: ${printable(message)}\n`);
    process.exitCode = error instanceof InputError ? BAD_INPUT : 1;
  }
}
