/** Order exports as one clean history: dated, netted, pooled and in time order. */

import * as z from "zod";
import { aboutFile, InputError, inFile, quote } from "../input/errors.ts";
import { choice, fields, flag } from "../input/fields.ts";
import { bareName, plainName, spellingOf } from "../input/suggest.ts";
import { validate } from "../input/validate.ts";
import { LIMITS } from "../limits.ts";
import { gathered, type Numbers } from "../numeric/arrays.ts";
import { total } from "../numeric/total.ts";
import { type ByteSource, sourceOf } from "../table/bytes.ts";
import { fileFields, type Warn } from "../table/table.ts";
import { counted, someOf } from "../text/figures.ts";
import { type Columns, numberItems } from "./columns.ts";
import { Draft } from "./draft.ts";
import { type Export, openExports } from "./export.ts";
import { type History, historyOf } from "./history.ts";
import { Ledger } from "./ledger.ts";
import { readLines } from "./lines.ts";
import { netCancellations } from "./netting.ts";
import { dropOverlap } from "./overlap.ts";
import { ROLES } from "./roles.ts";
import { checkLines, expectLines, HEAP_AN_ITEM, type Watch, withinMemory } from "./room.ts";
import { DATE_ORDERS, inTimeOrder, settleTimes } from "./times.ts";
import { zoneLead } from "./zones.ts";

export interface OrderFile {
  name: string;
  content: Uint8Array | ArrayBuffer | ByteSource;
}

const text = z.string({ error: "Write text." });
export const historyOptionsSchema = fields({
  ...fileFields,
  columns: fields(Object.fromEntries(ROLES.map((role) => [role, text.nullable().optional()]))).optional(),
  dateOrder: choice(DATE_ORDERS).optional(),
  premiumModes: z.array(text, { error: "Write a list of ship modes." }).optional(),
  exclude: z.array(text, { error: "Write a list of codes." }).optional(),
  notSale: z.array(text, { error: "Write a list of statuses." }).optional(),
  sale: z.array(text, { error: "Write a list of statuses." }).optional(),
  allowUnreadable: flag("Go on although more than a tenth of a file's lines cannot be read.").optional(),
  timeZone: text.max(100).optional(),
  keepFees: flag("Treat the usual fee codes as products.").optional(),
  keepCase: flag("Keep apart codes, and regions, that differ only by case.").optional(),
  pool: choice(["region", "category"]).optional(),
  ignoreRegion: flag("Treat all regions as one.").optional(),
});
export type HistoryOptions = z.input<typeof historyOptionsSchema>;

type Options = z.output<typeof historyOptionsSchema>;

export async function readOrders(files: OrderFile[], given: HistoryOptions = {}, watch: Watch = {}): Promise<History> {
  const options = validate(historyOptionsSchema, given, "The options");
  if (!Array.isArray(files)) throw new InputError("files is not a list. Write [{ name, content }].", "files");
  return withinMemory(async () => {
    if (options.timeZone !== undefined) zoneLead(options.timeZone);
    const [draft, ledger, warnings] = [new Draft(), new Ledger(), [] as string[]];
    const exports: Export[] = [];
    for (const [at, file] of files.entries()) {
      const source = sourceOf(file?.content, `files[${at}].content`);
      const { name = `file ${at + 1}` } = file;
      exports.push(...(await openExports(name, source, options, (text) => warnings.push(text))));
    }
    draft.keepsUnsold = exports.length > 1;
    const expected = await expectLines(exports, watch);
    draft.reserve(Math.ceil(1.2 * expected));
    for (const source of exports) {
      const before = total(draft.files, (file) => file.lines);
      const afterChunk = (lines: number) => {
        checkLines(before + lines);
        watch.needs?.({ heap: HEAP_AN_ITEM * draft.skus.count, buffers: 0 }, "this many skus");
        watch.progress?.(before + lines, Math.max(expected, before + lines));
      };
      for (const text of await inFile(source.name, readLines(source, options, draft, ledger, afterChunk)))
        warnings.push(aboutFile(source.name, text));
    }
    return finish(draft, options, ledger, warnings, watch);
  });
}

function finish(draft: Draft, options: Options, ledger: Ledger, warnings: string[], watch: Watch): History {
  const warn = (message: string) => void warnings.push(message);
  settleTimes(draft, options, ledger, warn);
  const missingSkus: string[] = [];
  for (const [name, nameColumn] of new Map(draft.files.map((file) => [file.name, file.columns.name]))) {
    const lines = total(draft.files, (file) => (file.name === name ? file.lines : 0));
    ledger.check(name, lines, options.allowUnreadable === true, warn);
    missingSkus.push(...ledger.missingSkus(name, lines, nameColumn));
  }
  missingSkus.forEach(warn);
  for (const key of options.keepCase ? [] : (["sku", "region"] as const)) mergeSpellings(draft, key, warn);
  dropOverlap(draft, ledger, warn);
  const dated = inTimeOrder(draft);
  checkSigns(draft, dated);
  const currencies = [...new Set(draft.currencies.texts().map((code) => code.toUpperCase()))].filter(Boolean);
  if (currencies.length > 1)
    warn(
      `The orders are in ${someOf(currencies.map(quote))}, and nothing is converted, so margins from their prices are wrong. Export one currency at a time, or pass --regular-margin and --holding-cost.`,
    );
  const [start, end] = [Math.floor(draft.time[dated[0]!]!), Math.floor(draft.time[dated.at(-1)!]!) + 1];
  const lines = netCancellations(draft, dated, ledger);
  if (lines.length === 0) {
    const reasons = ledger
      .list()
      .map(({ reason, lines, example }) => `${counted(lines, "line")}: ${reason} (${example}).`);
    if (reasons.length === 0)
      throw new InputError("No order line can be used: there is a header and nothing below it.", "lines");
    throw new InputError(["No order line can be used.", ...reasons, ...missingSkus].join(" "));
  }
  if (options.pool === "category" && lines.every((line) => draft.category[line] === 0))
    throw new InputError(
      "pool is category, but no category column is recognised. Pass --category-column NAME.",
      "pool",
    );

  const modes = new Set<number>();
  if (draft.shipModes.count > 1) for (const line of lines) if (draft.shipMode[line]) modes.add(draft.shipMode[line]);
  const premiumModes = premiumModesOf(
    [...modes].map((mode) => draft.shipModes.text(mode)),
    options.premiumModes,
    warn,
  );
  return historyOf(columnsFrom(draft, lines, options, premiumModes, watch), {
    start,
    end,
    premiumModes: [...premiumModes],
    files: draft.files.map(({ name, lines, columns, platform }) => ({
      name,
      lines,
      columns,
      ...(platform && { layout: platform.name }),
    })),
    leftOut: ledger.list(),
    warnings,
  });
}

function checkSigns({ quantity }: Draft, lines: Int32Array): void {
  let negative = 0;
  for (let at = 0; at < lines.length; at++) if (quantity[lines[at]!]! < 0) negative++;
  if (lines.length >= 10 && negative > 0.8 * lines.length)
    throw new InputError(
      `${counted(negative, "line")} of ${lines.length} are returns or have a negative quantity. If this is a stock ledger, in which a sale is negative, export the sales lines instead.`,
      "quantity",
    );
}

/** The draft's own columns are rearranged in place, by way of one spare, so that memory does not double. */
function columnsFrom(
  draft: Draft,
  lines: Int32Array,
  options: Options,
  premiumModes: Set<string>,
  watch: Watch,
): Columns {
  const inPlace = lines.every((line, at) => line === at);
  const spare = new Float64Array(inPlace ? 0 : lines.length);
  const arranged = <Values extends Numbers>(values: Values) => {
    if (!inPlace) values.set(gathered<Numbers>(values, lines, spare));
    return values.subarray(0, lines.length) as Values;
  };
  const none = () => new Int32Array(lines.length);
  const premium = new Uint8Array(lines.length);
  const isPremium = Uint8Array.from(draft.shipModes.texts(), (mode) => Number(premiumModes.has(mode)));
  if (premiumModes.size > 0)
    for (let at = 0; at < lines.length; at++) premium[at] = isPremium[draft.shipMode[lines[at]!]!]!;
  const pools = {
    region: () => ({ codes: none(), text: () => "all" }),
    category: () => ({
      codes: arranged(draft.category),
      text: (code: number) => draft.categories.text(code).slice(0, LIMITS.keyCharacters) || "no category",
    }),
  };
  const skus = options.pool
    ? pools[options.pool]()
    : {
        codes: arranged(draft.sku),
        text: (code: number) => draft.skus.text(code),
        name: (code: number) => draft.names.text(draft.nameOf[code] ?? 0).slice(0, LIMITS.keyCharacters),
      };
  const regions = {
    codes: options.ignoreRegion || draft.regions.count === 1 ? none() : arranged(draft.region),
    text: (code: number) => draft.regions.text(code),
  };
  const check = (items: number) => watch.needs?.({ heap: HEAP_AN_ITEM * items, buffers: 0 }, counted(items, "item"));
  return {
    ...numberItems(skus, regions, check),
    time: arranged(draft.time),
    order: draft.orders.count === 1 ? none() : arranged(draft.order),
    orders: draft.orders,
    quantity: arranged(draft.quantity),
    price: arranged(draft.price),
    profit: arranged(draft.profit),
    premium,
  };
}

/** Spellings of one code or region are merged under the one that most lines use. */
function mergeSpellings(draft: Draft, key: "sku" | "region", warn: Warn): void {
  const [codes, texts] = [draft[key], draft[`${key}s`].texts()];
  const counts = new Int32Array(texts.length);
  for (let at = 0; at < draft.count; at++) if (!Number.isNaN(draft.time[at])) counts[codes[at]!]!++;
  const rarestFirst = [...texts.keys()]
    .filter((code) => counts[code]! > 0)
    .sort((a, b) => counts[a]! - counts[b]! || (texts[a]! < texts[b]! ? 1 : -1));
  const spellings = texts.map(spellingOf);
  const chosen = new Map(rarestFirst.map((code) => [spellings[code]!, code]));
  const into = Int32Array.from(spellings, (spelling, code) => chosen.get(spelling) ?? code);
  const merged = rarestFirst.filter((code) => into[code] !== code);
  if (merged.length === 0) return;
  for (let at = 0; at < draft.count; at++) codes[at] = into[codes[at]!]!;
  const such = `such as ${quote(texts[merged[0]!])} into ${quote(texts[into[merged[0]!]!])}`;
  warn(`Merged ${counted(merged.length, `other ${key} spelling`)}, ${such}. Pass --keep-case to keep them apart.`);
}

function premiumModesOf(modes: string[], named: string[] | undefined, warn: Warn): Set<string> {
  const listing =
    modes.length > 0 ? `The ship modes are ${modes.slice(0, 10).map(quote).join(", ")}.` : "No line has a ship mode.";
  const unknown = named?.find((name) => !modes.some((mode) => plainName(mode) === plainName(name)));
  if (unknown !== undefined)
    throw new InputError(`No line has the ship mode ${quote(unknown)}. ${listing}`, "premiumModes");
  const premium = modes.filter((mode) =>
    named
      ? named.map(plainName).includes(plainName(mode))
      : /(?<!no|not|non)(sameday|aynigun|jourmeme|mismodia|mesmodia|selbentag|taggleich)/.test(bareName(mode)),
  );
  if (modes.length > 0 && premium.length === 0)
    warn(`No ship mode reads as same-day. ${listing} Pass --premium-mode if one is.`);
  return new Set(premium);
}
