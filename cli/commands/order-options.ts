/** The flags that `fit` and `replay` share, so that both read an export the same way. */

import type { Command } from "commander";
import { ASSUMPTIONS, type Assumptions, assumptionsSchema } from "../../lib/demand/assumptions.ts";
import { flagOf } from "../../lib/input/suggest.ts";
import { validate } from "../../lib/input/validate.ts";
import type { History } from "../../lib/orders/history.ts";
import { during, type Period } from "../../lib/orders/period.ts";
import { type HistoryOptions, historyOptionsSchema, readOrders } from "../../lib/orders/read.ts";
import { flagFor, ROLES, type Role } from "../../lib/orders/roles.ts";
import { openInput } from "../files.ts";
import { needs } from "../memory.ts";
import { asFlags, collect, fileOptionsOf, number, type OutputFlags, withFileOptions, withOutput } from "../options.ts";

export type OrderFlags = OutputFlags &
  Period &
  Assumptions &
  Omit<HistoryOptions, "columns" | "premiumModes"> &
  Partial<Record<`${Role}Column`, string>> & { premiumMode?: string[] };

export function withOrderOptions(command: Command, assumptionsHeading: string): Command {
  command
    .optionsGroup("Which orders:")
    .option("--from <date>", "the first day, as YYYY-MM-DD or a share of the history such as 0.75")
    .option("--until <date>", "the day after the last, likewise")
    .option("--pool <by>", "one row for each region, or for each category in a region")
    .option("--ignore-region", "treat all regions as one")
    .option("--premium-mode <name>", 'a ship mode that is same-day; repeatable (default: any with "same day")', collect)
    .option("--exclude <code>", "a code that is no product; repeatable", collect)
    .option("--keep-fees", "treat POST, DOT and the like as products")
    .option("--keep-case", "keep apart codes, and regions, that differ only by case")
    .optionsGroup(assumptionsHeading);
  for (const [name, { meaning, fallback }] of Object.entries(ASSUMPTIONS)) {
    const unlessPriced = name === "regularMargin" || name === "holdingCost" ? ", where there is no price" : "";
    command.option(`${flagOf(name)} <n>`, `${meaning} (default: ${fallback}${unlessPriced})`, number);
  }
  withFileOptions(withOutput(command)).option("--date-order <order>", "dmy or mdy, where the dates do not show which");
  command.optionsGroup("Columns that are not recognised (or none, to ignore one):");
  for (const role of ROLES) command.option(`${flagFor(role)} <name>`);
  return command;
}

export function assumptionsOf(flags: OrderFlags): Assumptions {
  const given = Object.fromEntries(Object.keys(ASSUMPTIONS).map((name) => [name, flags[name as keyof Assumptions]]));
  return asFlags(() => validate(assumptionsSchema, given));
}

export async function historyOf(paths: string[], flags: OrderFlags): Promise<History> {
  const { dateOrder, exclude, keepFees, keepCase, pool, ignoreRegion, premiumMode: premiumModes } = flags;
  const columns = Object.fromEntries(
    ROLES.map((role) => [role, flags[`${role}Column`] === "none" ? null : flags[`${role}Column`]]),
  );
  const given = {
    ...fileOptionsOf(flags),
    columns,
    dateOrder,
    exclude,
    keepFees,
    keepCase,
    pool,
    ignoreRegion,
    premiumModes,
  };
  const options = asFlags(() => validate(historyOptionsSchema, given));
  const files = [];
  for (const name of paths) files.push({ name, content: await openInput(name) });
  const history = await readOrders(files, options, { needs });
  return asFlags(() => during(history, flags));
}
