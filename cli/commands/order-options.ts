/** The flags that `plan`, `fit` and `replay` share, so that all read an export the same way. */

import type { Command } from "commander";
import { ASSUMPTIONS, type Assumptions, assumptionsSchema } from "../../lib/demand/assumptions.ts";
import { fields } from "../../lib/input/fields.ts";
import { validate } from "../../lib/input/validate.ts";
import { checkAreaChoice, readAreas } from "../../lib/orders/area-fields.ts";
import type { History } from "../../lib/orders/history.ts";
import { during } from "../../lib/orders/period.ts";
import { historyFor, type OrderFields, orderFields } from "../../lib/orders/request.ts";
import { flagFor, ROLES } from "../../lib/orders/roles.ts";
import { openInput } from "../files.ts";
import { needs } from "../memory.ts";
import { asFlags, collect, flagsOf, number, type OutputFlags, share, withFileOptions, withOutput } from "../options.ts";
import { progressBar } from "../progress.ts";
import { readTable } from "../tables.ts";

export type OrderFlags = OutputFlags & Omit<OrderFields, "areas"> & Assumptions & { areas?: string };

export function withOrderOptions(command: Command, assumptionsHeading: string): Command {
  command
    .optionsGroup("Which orders:")
    .option("--from <date>", "the first day, as YYYY-MM-DD or a share of the history such as 0.75")
    .option("--until <date>", "the day after the last, likewise")
    .option(
      "--area <text>",
      "within same-day reach: a city, state, country or the start of a postcode; repeatable",
      collect,
    )
    .option("--areas <file>", "the same for several lockers: region, and any of country, state, city, postcode")
    .option("--pool <by>", "one row for each region, or for each category in a region")
    .option("--ignore-region", "treat all regions as one")
    .option(
      `${flagsOf("premiumMode")} <name>`,
      'a ship mode that is same-day; repeatable (default: any with "same day")',
      collect,
    )
    .option("--exclude <code>", "a code that is no product; repeatable", collect)
    .option("--keep <code>", "a code or name that is a product, whatever it seems; repeatable", collect)
    .option("--exchange-rate <rate>", "what another currency is in the shop's own, as EUR=0.85; repeatable", collect)
    .option("--not-sale <status>", "a status or type whose lines are no sales; repeatable", collect)
    .option("--sale <status>", "one whose lines are; repeatable", collect)
    .option("--keep-fees", "treat fees, tips, gift cards and downloads as products")
    .option("--keep-case", "keep apart codes, and regions, that differ only by case")
    .optionsGroup(assumptionsHeading);
  for (const [name, { meaning, fallback, range }] of Object.entries(ASSUMPTIONS)) {
    const unlessPriced = name === "regularMargin" || name === "holdingCost" ? ", where there is no price" : "";
    const isShare = range.max === 1;
    const usual = isShare ? `${100 * fallback}%` : fallback;
    command.option(
      `${flagsOf(name)} <${isShare ? "share" : "n"}>`,
      `${meaning} (default: ${usual}${unlessPriced})`,
      isShare ? share : number,
    );
  }
  withFileOptions(withOutput(command))
    .option("--date-order <order>", "dmy, mdy or ymd, where the dates do not show which")
    .option("--time-zone <zone>", "the shop's own, such as Europe/Istanbul, for times stamped in UTC or another zone")
    .option("--allow-unreadable", "go on although more than a tenth of a file's lines cannot be read");
  command.optionsGroup("Columns that are not recognised (or none, to ignore one):");
  for (const role of ROLES) command.option(`${flagFor(role)} <name>`);
  return command;
}

export function assumptionsOf(flags: OrderFlags): Assumptions {
  const given = Object.fromEntries(Object.keys(ASSUMPTIONS).map((name) => [name, flags[name as keyof Assumptions]]));
  return asFlags(() => validate(assumptionsSchema, given));
}

/** The flags that are fields of `shape`. */
export const flagsIn = (shape: object, flags: object) =>
  Object.fromEntries(Object.entries(flags).filter(([name]) => name in shape));

/** The flags that are fields of `orderFields`, not yet checked, with the rows of the `--areas` file in place of its name. */
export async function orderFieldsOf(flags: Partial<OrderFlags>): Promise<Record<string, unknown>> {
  checkAreaChoice(flags);
  const areas = await readTable(flags.areas, readAreas, {});
  return { ...flagsIn(orderFields, flags), ...(areas && { areas }) };
}

export async function historyOf(paths: string[], flags: Partial<OrderFlags>): Promise<History> {
  const given = await orderFieldsOf(flags);
  const { from, until, ...options } = asFlags(() => validate(fields(orderFields), given));
  const files = [];
  for (const name of paths) files.push({ name, content: await openInput(name) });
  const bar = progressBar(false);
  const history = await historyFor(files, options, { needs, progress: bar.reading }).finally(bar.clear);
  return from === undefined && until === undefined ? history : asFlags(() => during(history, { from, until }));
}
