import type { Command } from "commander";
import { ASSUMPTIONS } from "../../lib/demand/assumptions.ts";
import { InputError } from "../../lib/input/errors.ts";
import { TRUCK_FIELDS } from "../../lib/item.ts";
import { checkRequest } from "../../lib/jobs/registry.ts";
import { runJob } from "../../lib/jobs/run.ts";
import type { History } from "../../lib/orders/history.ts";
import { type Backtest, backtestLane, settle } from "../../lib/planning/lane-backtest.ts";
import { checkLanePlan, isLanePlan, type LanePlan } from "../../lib/replay/plan-file.ts";
import { replayLane } from "../../lib/replay/plans.ts";
import { replayPolicy } from "../../lib/replay/policy.ts";
import type { Replay } from "../../lib/replay/tally.ts";
import { describeReplay } from "../../lib/report/describe-replay.ts";
import { checkOutputs, readJson, readPlan, tablesIn } from "../files.ts";
import { asFlags, examples, present, typedFlagOf, wholeFrom } from "../options.ts";
import { withLockerOptions } from "./lane.ts";
import { assumptionsOf, historyOf, type OrderFlags, withOrderOptions } from "./order-options.ts";

interface ReplayFlags extends OrderFlags {
  plan?: string;
  policy?: string;
  split?: string;
  sku?: string;
  region?: string;
  seed?: number;
  lockerCapacity?: number;
  maxFill?: number;
}

export function addReplay(program: Command): void {
  const command = program
    .command("replay")
    .description("run a plan or one item's policy against real orders")
    .argument("<orders...>", "files of order lines, or folders of them")
    .option("--plan <file>", "a plan from `shipfold plan --out` or `shipfold lane --out`")
    .option("--split <date>", "fit and plan on the orders before this day or share, and replay the rest");
  withLockerOptions(command)
    .option("--policy <file>", "an evaluate, simulate, recommend or premium-search request, in days")
    .option("--sku <sku>", "the item that --policy is for")
    .option("--region <region>", "its region")
    .option("--seed <n>", "decides which orders count as same-day (default: 1)", wholeFrom(0, 2 ** 32));
  withOrderOptions(command, "Assumptions, with --split:")
    .addHelpText(
      "after",
      examples(
        "shipfold replay orders.csv --plan plan.json --from 2026-10-01",
        "shipfold replay orders.csv --split 0.75 --locker-capacity 120 --html replay.html",
        "shipfold replay orders.csv --policy request.json --sku A-100 --region North",
      ),
    )
    .action(async (given: string[], flags: ReplayFlags) => {
      const paths = await tablesIn(given);
      checkOutputs([flags.html], [...paths, flags.plan, flags.policy, flags.areas]);
      checkChoice(flags);
      const replay = await (flags.policy ? ofPolicy : ofLane)(await historyOf(paths, flags), flags);
      await present(
        flags,
        replay,
        () => describeReplay(replay, flags),
        (pages) => pages.replayPage(replay, flags),
      );
    });
}

/** A flag that would have no effect is refused, so that nobody reads a result as if it had. */
function checkChoice(flags: ReplayFlags): void {
  if (!flags.plan && !flags.policy && !flags.split)
    throw new InputError("Say what to replay: --plan FILE, --policy FILE or --split DATE.");
  const forSplit = [...Object.keys(ASSUMPTIONS), "lockerCapacity", "maxFill"];
  const unused = [...(flags.split ? [] : forSplit), ...(flags.policy ? ["plan", "split"] : ["sku", "region"])];
  const given = unused.find((name) => name in flags);
  if (!given) return;
  const mend = forSplit.includes(given)
    ? "It goes with --split, which plans afresh."
    : "Remove it, or see shipfold replay --help.";
  throw new InputError(`${typedFlagOf(given)} has no effect on this replay. ${mend}`);
}

function refuseSplit(): never {
  throw new InputError(
    "--split plans afresh by fit and lane, so it takes only a plan from lane. To replay this plan on later orders, pass --from DATE.",
  );
}

async function ofLane(history: History, flags: ReplayFlags): Promise<Replay> {
  const plan = flags.plan ? await readPlan(flags.plan) : undefined;
  if (!flags.split) return replayLane(history, plan as LanePlan, flags.seed);
  const planned = plan === undefined ? undefined : isLanePlan(plan) ? checkLanePlan(plan).lane : refuseSplit();
  const fields = [...TRUCK_FIELDS, "lockerCapacity", "maxFill"] as const;
  const lane = Object.fromEntries(fields.map((field) => [field, flags[field] ?? planned?.[field]])) as Backtest["lane"];
  const assumptions = assumptionsOf(flags);
  asFlags(() => settle(lane, assumptions));
  return backtestLane(history, { split: flags.split, lane, assumptions, seed: flags.seed });
}

async function ofPolicy(history: History, { policy: path, sku, region, seed }: ReplayFlags): Promise<Replay> {
  const given = await readJson(path!);
  const request = checkRequest({ kind: "evaluate", ...(given as object) });
  const source = "policy" in request ? request : await runJob(request);
  if (!("item" in request) || !("policy" in source)) {
    throw new InputError(
      `A ${request.kind} request gives no policy. Write an evaluate, simulate, recommend or premium-search request.`,
    );
  }
  return replayPolicy(history, {
    item: request.item as Parameters<typeof replayPolicy>[1]["item"],
    policy: source.policy,
    sku,
    region,
    seed,
  });
}
