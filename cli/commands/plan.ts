import type { Command } from "commander";
import { checkRequest } from "../../lib/jobs/registry.ts";
import { OWN_FILE } from "../../lib/jobs/run.ts";
import { planFields } from "../../lib/planning/settings.ts";
import { readItemRules, readRegionRules, readTariff } from "../../lib/settings/rule-files.ts";
import { checkOutputs, openInput, readPlan, tablesIn, writePlan } from "../files.ts";
import { aboutFile, execute, type JobFlags, presentJob, withWhereOptions } from "../jobs.ts";
import { asFlags, examples, number, wrote } from "../options.ts";
import { readTable, type TableReader } from "../tables.ts";
import { flagsIn, type OrderFlags, orderFieldsOf, withOrderOptions } from "./order-options.ts";

type PlanFlags = OrderFlags & JobFlags & Partial<Record<"items" | "regions" | "tariff" | "current", string>>;

export function addPlan(program: Command): void {
  const command = program
    .command("plan")
    .description("from order exports to a locker plan, tested on the past")
    .argument("<orders...>", "files of order lines, or folders of them")
    .option("--locker-capacity <space>", "the space in each region's locker; a unit takes 1", number)
    .option("--locker-cost <rent>", "the daily rent of one unit of space (default: 0)", number)
    .option("--monthly-cost <cost>", "a site's rent and staff for a month (default: 0)", number)
    .option("--setup-cost <cost>", "what opening a site costs (default: 0)", number)
    .option("--out <file>", "write the plan as JSON for replay and manifest, or its stock if the name ends in .csv")
    .optionsGroup("Whole orders (each of these implies --whole-orders):")
    .option("--whole-orders", "an order goes same-day whole or not at all")
    .option("--order-fee <amount>", "what a customer pays for a same-day order (default: 0)", number)
    .option("--delivery-cost <cost>", "the courier and the picking of one (default: 0)", number)
    .option("--min-basket <amount>", "the least order that is offered same-day (default: the best)", number)
    .optionsGroup("Trucks (by default the best calendar is chosen):")
    .option("--regular-by <way>", "truck, or parcel if the truck carries only the refill (default: truck)")
    .option("--existing-departures <weekdays>", "trucks that run anyway, such as mon-fri")
    .option("--interval <days>", "a truck every so many whole days", number)
    .option("--departures <weekdays>", "a truck on these days, such as mon,thu")
    .option("--departure-days <weekdays>", "choose the best set among these days, such as mon-fri")
    .option("--departure-time <HH:MM>", "when a truck is loaded (default: 00:00)")
    .option("--transit-time <days>", "how long it travels (default: 0)", number)
    .option("--tariff <file>", "the price of a truck by its load: upTo, cost")
    .optionsGroup("Rules:")
    .option(
      "--items <file>",
      "sku, and any of region, name, size, packSize, minStock, maxStock, regularMargin, holdingCost",
    )
    .option("--regions <file>", "region, and any of the locker's and the trucks' settings")
    .option("--current <plan>", "the plan in force, to change only what pays")
    .option("--move-cost <cost>", "the cost of bringing one unit back (default: 0)", number);
  withWhereOptions(withOrderOptions(command, "Assumptions:"))
    .addHelpText(
      "after",
      examples(
        "shipfold plan orders.csv --locker-capacity 300 --area Leeds --order-fee 4.99 --delivery-cost 6 --regular-by parcel --html plan.html",
        "shipfold plan exports/ --locker-capacity 300 --departure-days mon-fri --transit-time 1 --items rules.csv --out plan.json",
        "shipfold plan orders.csv --locker-capacity 300 --current plan.json --move-cost 0.5 --out next.json",
      ),
    )
    .action(async (given: string[], flags: PlanFlags) => {
      const paths = await tablesIn(given);
      // The plan in force may be replaced by its successor: it is read whole before anything is written.
      checkOutputs([flags.out, flags.html], [...paths, flags.items, flags.regions, flags.tariff, flags.areas]);
      checkOutputs([flags.html], [flags.current]);
      const rowsIn = async <Row>(path: string | undefined, read: TableReader<Row>) => {
        const rows = await readTable(path, read, {});
        return rows?.length === 0 && path !== flags.tariff ? undefined : rows;
      };
      const fields = {
        ...flagsIn({ ...planFields, shards: true }, flags),
        ...(await orderFieldsOf(flags)),
        items: await rowsIn(flags.items, readItemRules),
        regions: await rowsIn(flags.regions, readRegionRules),
        tariff: await rowsIn(flags.tariff, readTariff),
        current: flags.current && (await readPlan(flags.current)),
        fileNames: paths.length > 1 ? paths.map((path) => path.slice(-300)) : undefined,
      };
      const request = asFlags(() => checkRequest({ kind: "plan", upload: OWN_FILE, ...fields }));
      const files = [];
      for (const path of paths) files.push(await openInput(path));

      const planFile = /\.csv$/i.test(flags.out ?? ".csv") ? undefined : flags.out;
      const run = execute(request, planFile ? { ...flags, out: undefined } : flags, files);
      const result = await aboutFile(paths.length === 1 ? paths[0] : undefined, run, (field) => field in planFields);
      if (planFile) await writePlan(planFile, result);
      await presentJob(request, result, flags);
      if (planFile) wrote(planFile);
    });
}
