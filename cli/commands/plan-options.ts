/** The flags that `plan` and `replan` share. */
import type { Command } from "commander";
import { planFields } from "../../lib/planning/settings.ts";
import { readItemRules, readRegionRules, readTariff } from "../../lib/settings/rule-files.ts";
import { readStockOuts } from "../../lib/settings/stock-outs.ts";
import { type JobFlags, withWhereOptions } from "../jobs.ts";
import { collect, number } from "../options.ts";
import { readTable, type TableReader } from "../tables.ts";
import { flagsIn, type OrderFlags, orderFieldsOf, withOrderOptions } from "./order-options.ts";

type FileFlag = "items" | "regions" | "tariff" | "stockOuts" | "suspectedStockOuts" | "current";
export type PlanFlags = OrderFlags & JobFlags & Partial<Record<FileFlag, string>>;

export function withPlanOptions(command: Command): Command {
  command
    .option("--locker-capacity <space>", "the space in each region's locker; a unit takes 1", number)
    .option("--monthly-cost <cost>", "a site's rent and staff for a month (default: 0)", number)
    .option("--locker-cost <rent>", "the daily rent of one unit of space (default: 0)", number)
    .option("--setup-cost <cost>", "what opening a site costs (default: 0)", number)
    .option("--out <file>", "write the plan as JSON, or its stock if the name ends in .csv")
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
    .optionsGroup("What the orders do not show:")
    .option("--stock-outs <file>", "sku, from, until (the first day back) and region; or daily stock counts")
    .option("--suspected-stock-outs <file>", "write likely stock-outs, to edit and pass back (default: beside --out)")
    .option("--closed <from..until>", "the first day shut and the first day open, past or to come; repeatable", collect)
    .option("--learn-share", "take --same-day-share as a first guess, which the ship modes correct")
    .optionsGroup("Rules:")
    .option(
      "--items <file>",
      "sku, and any of region, name, size, packSize, minStock, maxStock, regularMargin, holdingCost",
    )
    .option("--regions <file>", "region, and any of the locker's and the trucks' settings")
    .option("--move-cost <cost>", "the cost of bringing back a unit of the current plan (default: 0)", number);
  if (command.name() === "plan") command.option("--current <plan>", "the current plan, to change only what pays");
  return withWhereOptions(withOrderOptions(command, "Assumptions:"));
}

export const ruleFilesIn = (flags: PlanFlags) => [
  flags.items,
  flags.regions,
  flags.tariff,
  flags.areas,
  flags.stockOuts,
];

/** The flags as a request's fields, not yet checked, with the rows of each file in place of its name. */
export async function planFieldsOf(flags: PlanFlags, dateOrder = flags.dateOrder): Promise<Record<string, unknown>> {
  const rowsIn = <Row>(path: string | undefined, read: TableReader<Row>) => readTable(path, read, {});
  return {
    ...flagsIn({ ...planFields, shards: true }, flags),
    ...(await orderFieldsOf(flags)),
    items: await rowsIn(flags.items, readItemRules),
    regions: await rowsIn(flags.regions, readRegionRules),
    tariff: await rowsIn(flags.tariff, readTariff),
    stockOuts: await rowsIn(flags.stockOuts, (file, options) => readStockOuts(file, { ...options, dateOrder })),
  };
}
