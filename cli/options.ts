/** Flags that several commands share. */

import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError } from "../lib/input/errors.ts";
import { choice, fields } from "../lib/input/fields.ts";
import { flagOf, plainFlagOf } from "../lib/input/suggest.ts";
import { validate } from "../lib/input/validate.ts";
import { currencyField } from "../lib/planning/settings.ts";
import { asText, type Description } from "../lib/report/description.ts";
import type { FileOptions } from "../lib/table/table.ts";
import { TIME_UNITS, type Units } from "../lib/text/units.ts";
import { writeOutput } from "./files.ts";
import { warn } from "./progress.ts";

export function number(text: string): number {
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim())) return Number(text);
  throw new InvalidArgumentError("Write a number, with a point for decimals.");
}

/** 0.2 or 20%. */
export function share(text: string): number {
  const percent = /^(.*?)\s*%\s*$/.exec(text)?.[1];
  if (percent !== undefined) return Number((number(percent) / 100).toPrecision(14));
  return number(text);
}

/** Both of a field's flags, where it has two. Commander names the value after the second. */
export const flagsOf = (name: string) => [...new Set([flagOf(name), plainFlagOf(name)])].join(", ");

/** Whichever of them was typed. */
export const typedFlagOf = (name: string) =>
  process.argv.some((word) => word.split("=")[0] === plainFlagOf(name)) ? plainFlagOf(name) : flagOf(name);

export function wholeFrom(least: number, most: number) {
  return (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Write a whole number from ${least} to ${most}.`);
  };
}

export const collect = (value: string, earlier: string[] = []) => [...earlier, value];

/** `--set field=value`, repeatable. */
export function assignment(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const [, field, value] = /^([^=]+)=(.*)$/.exec(text) ?? [];
  if (!field) throw new InvalidArgumentError("Write field=value, such as shipmentCost=100.");
  return { ...earlier, [field.trim()]: number(value!) };
}

export interface OutputFlags extends Units {
  json?: boolean;
  html?: string;
}

export function withOutput(command: Command): Command {
  return command
    .optionsGroup("Output:")
    .option("--json", "print the result alone, as JSON")
    .option("--html <file>", "write a report")
    .option(
      "--currency <symbol>",
      "say money in this, such as £ or USD",
      (text) => asFlags(() => validate(fields({ currency: currencyField }), { currency: text })).currency,
    );
}

/** For commands whose items bring their own times. Order exports are always in days. */
export function withTimeUnit(command: Command): Command {
  const option = new Option(
    "--time-unit <unit>",
    "the unit of the times and rates given; nothing is converted (default: day)",
  );
  return command
    .optionsGroup("Output:")
    .addOption(
      option.argParser(
        (text) =>
          asFlags(() =>
            validate(fields({ timeUnit: choice(TIME_UNITS) }), { timeUnit: text.toLowerCase().replace(/s$/, "") }),
          ).timeUnit,
      ),
    );
}

export function withFileOptions(command: Command): Command {
  const marks = (text: string) => ({ ".": "point", ",": "comma", dot: "point" })[text] ?? text;
  return command
    .optionsGroup("Reading files:")
    .addOption(new Option("--decimal <mark>", "point or comma, where the file does not show which").argParser(marks))
    .option("--encoding <name>", "the text encoding, where it is not detected")
    .option("--sheet <name>", "the sheet of a workbook");
}

export const fileOptionsOf = ({ decimal, encoding, sheet }: FileOptions): FileOptions => ({ decimal, encoding, sheet });

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

/** Prints a result for people, or as JSON, and writes its report if one is asked for. */
export async function present(
  flags: OutputFlags,
  result: object,
  describe: () => Description,
  page: (pages: typeof import("../lib/report/page.ts")) => string,
) {
  if (flags.html) await writeOutput(flags.html, page(await import("../lib/report/page.ts")));
  const description = describe();
  for (const message of description.warnings ?? []) warn(message);
  process.stdout.write(flags.json ? `${JSON.stringify(result)}\n` : asText(description));
  if (flags.html) wrote(flags.html);
}

export const wrote = (path: string) => void process.stderr.write(`wrote ${path}\n`);

/** Runs a check of fields that came from flags, and names the flags in its errors. */
export function asFlags<Value>(check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const nameOf = (field: string) =>
      field.startsWith("defaults.") ? `--set ${field.slice(9)}` : typedFlagOf(field.replace(/^lane\./, ""));
    throw new InputError(
      error.problems.map(({ field, message }) => ({
        field,
        message: field && message.startsWith(field) ? nameOf(field) + message.slice(field.length) : message,
      })),
    );
  }
}
