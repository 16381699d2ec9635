import type { Command } from "commander";
import { catalogCsv, fitCatalog } from "../../lib/demand/fit.ts";
import { describeFit } from "../../lib/report/describe-orders.ts";
import { checkOutputs, tablesIn, writeOutput } from "../files.ts";
import { examples, present, wrote } from "../options.ts";
import { warn } from "../progress.ts";
import { assumptionsOf, historyOf, type OrderFlags, withOrderOptions } from "./order-options.ts";

export function addFit(program: Command): void {
  const command = program
    .command("fit")
    .description("turn order exports into a catalog for rank and lane")
    .argument("<orders...>", "files of order lines, or folders of them")
    .option("--out <file>", "write the catalog as CSV");
  withOrderOptions(command, "Assumptions:")
    .addHelpText(
      "after",
      examples(
        "shipfold fit orders.csv --out catalog.csv",
        "shipfold fit exports/ --until 2026-10-01 --same-day-share 0.15 --out catalog.csv",
        'shipfold fit orders.xlsx --region-column "Shipping Province" --same-day-mode Courier --out catalog.csv',
      ),
    )
    .action(async (given: string[], flags: OrderFlags & { out?: string }) => {
      const paths = await tablesIn(given);
      checkOutputs([flags.out, flags.html], [...paths, flags.areas]);
      const assumptions = assumptionsOf(flags);
      const fit = fitCatalog(await historyOf(paths, flags), assumptions);
      if (flags.out) await writeOutput(flags.out, catalogCsv(fit.items));
      await present(
        flags,
        fit,
        () => describeFit(fit, flags),
        (pages) => pages.fitPage(fit, flags),
      );
      if (flags.out) wrote(flags.out);
      else if (!flags.json) warn("No catalog is written. Pass --out FILE.csv.");
    });
}
