/** Order exports as one clean history: dated, netted, pooled and in time order. */
import * as z from "zod";
import { InputError, inFile, quote } from "../input/errors.ts";
import { choice, fields, flag } from "../input/fields.ts";
import { plainName, spellingOf } from "../input/suggest.ts";
import { validate } from "../input/validate.ts";
import { LIMITS } from "../limits.ts";
import { type ByteSource, sourceOf } from "../table/bytes.ts";
import { fileFields } from "../table/table.ts";
import { counted } from "../text/figures.ts";
import { ROLES, type Role } from "./columns.ts";
import { type FileLines, Ledger, type LeftOut, type OrderLine, readLines, tooManyLines } from "./lines.ts";
import { netCancellations } from "./netting.ts";

export interface OrderFile {
  name: string;
  content: Uint8Array | ArrayBuffer | ByteSource;
}

/** One line of demand. `time` counts days since 1970-01-01. */
export type Demand = Pick<OrderLine, "time" | "sku" | "region" | "order" | "quantity" | "price" | "profit"> & {
  premium: boolean;
};

export interface History {
  /** In time order. An order that was cancelled in full has quantity 0. */
  lines: Demand[];
  /** The start of the first day and the end of the last. */
  start: number;
  end: number;
  /** The ship modes that count as same-day. */
  premiumModes: string[];
  files: { name: string; lines: number; columns: Partial<Record<Role, string>> }[];
  leftOut: LeftOut[];
  warnings: string[];
}

/** Whether the ship mode tells same-day lines from regular ones. */
export const showsPremium = (history: History) => history.premiumModes.length > 0;

const text = z.string({ error: "Write text." });
export const historyOptionsSchema = fields({
  ...fileFields,
  columns: fields(Object.fromEntries(ROLES.map((role) => [role, text.nullable().optional()]))).optional(),
  dateOrder: choice(["dmy", "mdy"]).optional(),
  premiumModes: z.array(text, { error: "Write a list of ship modes." }).optional(),
  exclude: z.array(text, { error: "Write a list of codes." }).optional(),
  keepFees: flag("Treat the usual fee codes as products.").optional(),
  keepCase: flag("Keep apart codes, and regions, that differ only by case.").optional(),
  pool: choice(["region", "category"]).optional(),
  ignoreRegion: flag("Treat all regions as one.").optional(),
});
export type HistoryOptions = z.input<typeof historyOptionsSchema>;

export async function readOrders(files: OrderFile[], given: HistoryOptions = {}): Promise<History> {
  const options = validate(historyOptionsSchema, given, "The options");
  const [ledger, warnings, read] = [new Ledger(), [] as string[], [] as FileLines[]];
  if (!Array.isArray(files)) throw new InputError("files is not a list. Write [{ name, content }].", "files");
  for (const [at, file] of files.entries()) {
    const source = sourceOf(file?.content, `files[${at}].content`);
    const { name = `file ${at + 1}` } = file;
    read.push(await inFile(name, readLines(name, source, options, ledger, warnings)));
    if (read.reduce((sum, file) => sum + file.count, 0) > LIMITS.orderLines) throw tooManyLines();
  }
  const dated = read.flatMap((file) => withTimes(file, options.dateOrder ?? dateOrderOf(file, read), ledger));
  placeInTime(dated, warnings);
  for (const key of options.keepCase ? [] : (["sku", "region"] as const)) mergeSpellings(dated, key, warnings);
  warnOfOverlap(dated, warnings);
  dated.sort((a, b) => a.time - b.time || Number(a.quantity < 0) - Number(b.quantity < 0));
  const lines = netCancellations(dated, ledger);
  if (lines.length === 0) {
    const reasons = ledger
      .list()
      .map(({ reason, lines, example }) => `${counted(lines, "line")}: ${reason} (${example}).`);
    throw new InputError(["No order line can be used.", ...reasons].join(" "));
  }
  if (options.pool === "category" && lines.every((line) => line.category === "")) {
    throw new InputError(
      "pool is category, but no category column is recognised. Pass --category-column NAME.",
      "pool",
    );
  }

  const premiumModes = premiumModesOf(lines, options.premiumModes, warnings);
  const skuOf = (line: OrderLine) =>
    options.pool === "region" ? "all" : options.pool ? line.category || "no category" : line.sku;
  return {
    lines: lines.map((line) => ({
      time: line.time,
      sku: skuOf(line),
      region: options.ignoreRegion ? "" : line.region,
      order: line.order,
      quantity: line.quantity,
      price: line.price,
      profit: line.profit,
      premium: premiumModes.has(line.shipMode),
    })),
    start: Math.floor(dated[0]!.time),
    end: Math.floor(dated.at(-1)!.time) + 1,
    premiumModes: [...premiumModes],
    files: read.map(({ name, count, columns }) => ({ name, lines: count, columns })),
    leftOut: ledger.list(),
    warnings,
  };
}

/** A file's own dates decide. One whose dates could be either follows the other files. */
function dateOrderOf(file: FileLines, all: FileLines[]): "dmy" | "mdy" {
  const mend = "Pass --date-order dmy or --date-order mdy.";
  for (const evidence of [[file], all]) {
    const dayFirst = evidence.find(({ dates }) => dates.dayFirst)?.dates.dayFirst;
    const monthFirst = evidence.find(({ dates }) => dates.monthFirst)?.dates.monthFirst;
    if (dayFirst && monthFirst) {
      throw new InputError(
        `${dayFirst}, with the day first, but ${monthFirst}, with the month first. ${mend}`,
        "dateOrder",
      );
    }
    if (dayFirst || monthFirst || !file.dates.open) return dayFirst ? "dmy" : "mdy";
  }
  throw new InputError(
    `${file.dates.open}, and no date shows whether the day or the month comes first. ${mend}`,
    "dateOrder",
  );
}

function withTimes(file: FileLines, order: "dmy" | "mdy", ledger: Ledger): OrderLine[] {
  return file.lines.filter((line) => {
    line.time = order === "dmy" ? line.date.dayFirst : line.date.monthFirst;
    if (Number.isNaN(line.time)) ledger.leaveOut(`no such date in ${order} order`, line);
    return !Number.isNaN(line.time);
  });
}

/** Times with a zone move into the first line's zone. A file without times has its lines at noon. */
function placeInTime(lines: OrderLine[], warnings: string[]): void {
  const home = lines.find((line) => line.date.offset !== undefined)?.date.offset ?? 0;
  const timed = new Set(lines.filter((line) => line.date.hasClock).map((line) => line.file));
  for (const line of lines) line.time += timed.has(line.file) ? home - (line.date.offset ?? home) : 0.5;
  if (lines.some((line) => !timed.has(line.file)))
    warnings.push("The dates have no times, so each order is placed at noon.");
}

/** Spellings of one code or region are merged under the one that most lines use. */
function mergeSpellings(lines: OrderLine[], key: "sku" | "region", warnings: string[]): void {
  const counts = new Map<string, number>();
  for (const line of lines) counts.set(line[key], (counts.get(line[key]) ?? 0) + 1);
  const rarestFirst = [...counts.keys()].sort((a, b) => counts.get(a)! - counts.get(b)! || (a < b ? 1 : -1));
  const chosen = new Map(rarestFirst.map((text) => [spellingOf(text), text]));
  const merged = new Map(
    rarestFirst.map((text) => [text, chosen.get(spellingOf(text))!] as const).filter(([from, to]) => from !== to),
  );
  for (const line of lines) line[key] = merged.get(line[key]) ?? line[key];
  const [example] = merged;
  if (!example) return;
  const such = `such as ${quote(example[0])} into ${quote(example[1])}`;
  warnings.push(
    `Merged ${counted(merged.size, `other ${key} spelling`)}, ${such}. Pass --keep-case to keep them apart.`,
  );
}

function warnOfOverlap(lines: OrderLine[], warnings: string[]): void {
  const fileOf = new Map<string, string>();
  for (const { order, file, quantity } of lines) {
    if (order === "" || quantity < 0) continue;
    if ((fileOf.get(order) ?? file) !== file) {
      warnings.push(
        `Order ${quote(order)} is in both ${fileOf.get(order)} and ${file}. If the files overlap, demand is counted twice.`,
      );
      return;
    }
    fileOf.set(order, file);
  }
}

function premiumModesOf(lines: OrderLine[], named: string[] | undefined, warnings: string[]): Set<string> {
  const modes = [...new Set(lines.map((line) => line.shipMode))].filter(Boolean);
  const listing =
    modes.length > 0 ? `The ship modes are ${modes.slice(0, 10).map(quote).join(", ")}.` : "No line has a ship mode.";
  const unknown = named?.find((name) => !modes.some((mode) => plainName(mode) === plainName(name)));
  if (unknown !== undefined)
    throw new InputError(`No line has the ship mode ${quote(unknown)}. ${listing}`, "premiumModes");
  const premium = modes.filter((mode) =>
    named ? named.map(plainName).includes(plainName(mode)) : /(?<!no|not|non)sameday/.test(plainName(mode)),
  );
  if (modes.length > 0 && premium.length === 0)
    warnings.push(`No ship mode reads as same-day. ${listing} Pass --premium-mode if one is.`);
  return new Set(premium);
}
