import type { Command } from "commander";
import { replanSettings } from "../../lib/planning/replan.ts";
import { describeLocker } from "../../lib/report/describe-locker.ts";
import { TERMINAL } from "../../lib/report/describe-plan.ts";
import { counted } from "../../lib/text/figures.ts";
import type { Locker, LockerEvent, LockerRequest, ShipfoldClient } from "../client/index.ts";
import { checkOutputs, openInput, readJson, readPlan, tablesIn, writePlan } from "../files.ts";
import { examples, present, wholeFrom, withOutput, wrote } from "../options.ts";
import { clientFor, type Target, uploadAll, withTarget } from "../remote.ts";
import { type PlanFlags, planFieldsOf, ruleFilesIn, withPlanOptions } from "./plan-options.ts";

type PutFlags = PlanFlags & Target & { replanDays?: number; shopZone?: string };

async function show(locker: Locker, flags: Pick<PlanFlags, "json" | "html" | "out">): Promise<void> {
  await present(
    flags,
    locker,
    () => describeLocker(locker, TERMINAL.rows),
    (pages) => pages.lockerPage(locker),
  );
  if (!flags.out || !locker.plan) return;
  await writePlan(flags.out, locker.plan);
  wrote(flags.out);
}

/** `settingsOf` gives the request from the flags' own fields. */
async function put(
  id: string,
  orders: string[],
  flags: PutFlags,
  settingsOf: (own: object, client: ShipfoldClient) => Promise<object>,
) {
  const [client, paths] = [clientFor(flags), await tablesIn(orders)];
  checkOutputs([flags.out, flags.html], [...paths, ...ruleFilesIn(flags)]);
  const { replanDays, shopZone } = flags;
  const current = flags.current && (await readPlan(flags.current));
  const settings = await settingsOf({ ...(await planFieldsOf(flags)), replanDays, shopZone, current }, client);
  const uploads = await uploadAll(client, await Promise.all(paths.map((path) => openInput(path))));
  const files = uploads.length > 0 && { uploads, fileNames: paths.map((path) => path.slice(-300)) };
  const rules = Object.entries(settings).filter(
    ([name, rows]) => !(["items", "regions"].includes(name) && rows?.length === 0),
  );
  await client.putLocker(id, { ...Object.fromEntries(rules), ...files } as LockerRequest);
  await show(await client.waitForLocker(id), flags);
}

export function addLocker(program: Command): void {
  const locker = program
    .command("locker")
    .description("have a service run a locker: it plans again by itself, and calls the truck")
    .addHelpText(
      "after",
      examples(
        "shipfold locker create leeds orders.csv --area Leeds --locker-capacity 120 --order-fee 4.99 --endpoint http://127.0.0.1:8787",
        "shipfold locker update leeds november.csv --endpoint http://127.0.0.1:8787",
        "shipfold locker show leeds --html leeds.html --endpoint http://127.0.0.1:8787",
      ),
    );
  const named = (name: string, description: string) =>
    locker.command(name).description(description).argument("<id>", "the locker's id, such as leeds");
  const withSettings = (command: Command) =>
    withPlanOptions(
      command
        .option("--replan-days <days>", "how often it plans again (default: 7)", wholeFrom(1, 365))
        .option("--shop-zone <zone>", "the zone of its loading times (default: --time-zone, or UTC)"),
    );

  withSettings(named("create", "make a locker from order exports, with plan's flags").argument("<orders...>"))
    .option("--current <plan>", "the plan that it has been running")
    .action((id: string, orders: string[], flags: PutFlags) => put(id, orders, flags, async (own) => own));
  withSettings(
    named("update", "add exports to its history, or change settings and keep the rest").argument("[orders...]"),
  ).action((id: string, orders: string[], flags: PutFlags) =>
    put(id, orders, flags, async (own, client) => {
      const { settings } = await client.getLocker(id);
      const { replanDays, shopZone, learnShare, items } = settings;
      const { current: _, ...kept } = replanSettings({ regions: [], settings, items }, own);
      return { replanDays, shopZone, ...kept, learnShare: Object(own).learnShare ?? learnShare };
    }),
  );
  withOutput(withTarget(named("show", "its plan, results, trucks and stock")))
    .option("--out <file>", "write its plan")
    .action(async (id: string, flags: PutFlags) => show(await clientFor(flags).getLocker(id), flags));
  withTarget(named("send", "send it events").argument("<events>", "a JSON file with one event or a list, or -")).action(
    async (id: string, path: string, flags: Target) => {
      const events = [await readJson(path, 400 << 20)].flat() as LockerEvent[];
      await clientFor(flags).sendEvents(id, events);
      process.stdout.write(`Sent ${counted(events.length, "event")}.\n`);
    },
  );
  withTarget(named("delete", "delete it, with its history")).action((id: string, flags: Target) =>
    clientFor(flags).deleteLocker(id),
  );
  withTarget(locker.command("list").description("the lockers' ids")).action(async (flags: Target) => {
    for (const { id } of (await clientFor(flags).listLockers()).lockers) process.stdout.write(`${id}\n`);
  });
}
