import type { Command } from "commander";
import { checkRequest, type JobResult } from "../../lib/jobs/registry.ts";
import { localDate } from "../../lib/orders/dates.ts";
import { readOpenOrders } from "../../lib/planning/open-orders.ts";
import { checkPlanFile } from "../../lib/replay/plan-file.ts";
import { readStock, readSupply, type StockColumns } from "../../lib/settings/stock-files.ts";
import type { FileOptions } from "../../lib/table/table.ts";
import { someOf } from "../../lib/text/figures.ts";
import { checkOutputs, readPlan } from "../files.ts";
import { aboutFile, execute, type JobFlags, presentJob, withWhereOptions } from "../jobs.ts";
import { asFlags, collect, examples, fileOptionsOf, number, withFileOptions, withOutput } from "../options.ts";
import { warn } from "../progress.ts";
import { readTable } from "../tables.ts";

interface ManifestFlags extends JobFlags, FileOptions, StockColumns {
  plan: string;
  stock: string;
  on?: string;
  openOrders?: string;
  available?: string;
  location?: string[];
  region?: string;
  maxTrucks?: number;
  timeZone?: string;
  dateOrder?: "dmy" | "mdy";
}

export function addManifest(program: Command): void {
  const command = program
    .command("manifest")
    .description("whether today's truck should leave, what to load and what to bring back")
    .requiredOption("--plan <file>", "a plan from `shipfold plan --out`")
    .requiredOption(
      "--stock <file>",
      "the locker's stock: sku, onHand, incoming and region, or Shopify's inventory export",
    )
    .option("--on <date>", "the day, as YYYY-MM-DD (default: today)")
    .option("--open-orders <file>", "the regular orders that wait, as an order export")
    .option("--available <file>", "what the warehouse has: sku, available")
    .option("--location <name>", "the locker's location in the stock file, or REGION=LOCATION; repeatable", collect)
    .option("--region <name>", "this region of the plan alone")
    .option("--max-trucks <n>", "the trucks to be had for a region (default: as many as the load needs)", number)
    .option("--out <file>", "write the transfer list as CSV");
  withFileOptions(command)
    .option("--sku-column <name>", "the stock file's column of items, where it is not recognised")
    .option("--on-hand-column <name>", "likewise, its column of units in the locker")
    .option("--date-order <order>", "dmy or mdy, where the open orders' dates do not show which")
    .option("--time-zone <zone>", "the shop's own, for open orders stamped in UTC");
  withWhereOptions(withOutput(command))
    .addHelpText(
      "after",
      examples(
        "shipfold manifest --plan plan.json --stock stock.csv --html pick-list.html",
        'shipfold manifest --plan plan.json --stock inventory_export.csv --location "Leeds locker" --open-orders waiting.csv --out transfers.csv',
      ),
    )
    .action(async (flags: ManifestFlags) => {
      checkOutputs([flags.out, flags.html], [flags.plan, flags.stock, flags.openOrders, flags.available]);
      const {
        on = localDate(new Date()),
        location,
        region,
        maxTrucks,
        shards,
        dateOrder,
        timeZone,
        skuColumn,
        onHandColumn,
      } = flags;
      const options = fileOptionsOf(flags);
      const given = await readPlan(flags.plan);
      const plan = await aboutFile(flags.plan, (async () => checkPlanFile(given))());
      const fields = {
        plan,
        stock: await readTable(
          flags.stock,
          (file, more) => readStock(file, { ...more, skuColumn, onHandColumn }),
          options,
        ),
        openOrders: await readTable(
          flags.openOrders,
          (file, more) =>
            readOpenOrders(file, {
              ...more,
              area: plan.settings.area,
              areas: plan.settings.areas,
              dateOrder,
              timeZone,
            }),
          options,
        ),
        available: await readTable(flags.available, readSupply, options),
      };
      const request = asFlags(() =>
        checkRequest({ kind: "manifest", ...fields, on, location, region, maxTrucks, shards }),
      );
      const result = (await execute(request, flags)) as JobResult<"manifest">;
      await presentJob(request, result, flags);
      const staying = result.regions.filter(({ ship }) => !ship).map(({ region }) => region);
      if (flags.out && staying.length > 0)
        warn(
          `No truck leaves${result.regions.length > 1 ? ` for ${someOf(staying)}` : ""} on ${on}, so ${flags.out} has no rows for it. Importing them would move stock that stays.`,
        );
    });
}
