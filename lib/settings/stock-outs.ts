/** When items were out of stock: as a list, or from a stock system's daily counts. */

import * as z from "zod";
import { InputError, quote } from "../input/errors.ts";
import { fields, keyText, refuse } from "../input/fields.ts";
import { plainName } from "../input/suggest.ts";
import { LIMITS } from "../limits.ts";
import { remembered } from "../numeric/memory.ts";
import { groupedBy } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import { isoDate, readDate } from "../orders/dates.ts";
import type { ByteSource } from "../table/bytes.ts";
import { csvOf } from "../table/csv.ts";
import { openTable } from "../table/open.ts";
import { type RecordField, type RecordOptions, readRecords } from "../table/records.ts";
import { grouped } from "../text/figures.ts";
import { COUNT_COLUMN, ITEM_COLUMNS, itemNamer } from "./stock-files.ts";

const date = z.iso.date({ error: "Write a date as YYYY-MM-DD." });

/** `until` is the first day back. */
export const stockOutSchema = fields({
  sku: keyText(1),
  from: date,
  until: date.optional(),
  region: keyText(0).optional(),
}).superRefine(({ sku, from, until }, context) => {
  if (until && until <= from)
    refuse(
      context,
      "until",
      `${quote(sku)} is out from ${from} until ${until}. Write the first day back in until, which is after from.`,
    );
});
export type StockOut = z.output<typeof stockOutSchema>;

export function stockOutsCsv(rows: (StockOut & { name: string })[]): string {
  const region = rows.some((row) => row.region) ? ["region" as const] : [];
  return csvOf(["sku", "from", "until", ...region, "name"], rows);
}

type Options = RecordOptions & { dateOrder?: "dmy" | "mdy" | "ymd" | undefined };
type Cells = Record<string, unknown>;

const FROM = { text: true, names: "start, start date, out from, from date, out of stock from" };
const UNTIL = { text: true, names: "back, back in stock, back on, restocked, until date, to, end, end date" };
const DAY = {
  text: true,
  names: "day, snapshot date, stock date, inventory date, as of, as of date, report date, timestamp",
};
const ENDING =
  "ending inventory units, ending quantity, ending warehouse balance, closing stock, closing balance, inventory quantity, inventory";
const COUNT = { ...COUNT_COLUMN, names: `available, ${ENDING}, ${COUNT_COLUMN.names}` };
const PLACED = { ...ITEM_COLUMNS, region: { text: true } };
const namesOf = (columns: Record<string, RecordField>) =>
  Object.entries(columns).flatMap(([field, { names }]) => [field, ...(names?.split(", ") ?? [])].map(plainName));

/** Reads each of a file's dates in the one order that suits them all. */
function dayReader(texts: Iterable<string>, order: Options["dateOrder"]): (text: string) => number {
  const readings = new Map([...texts].map((text) => [text, readDate(text)]));
  const all = [...readings];
  const unread = all.find(([, { dayFirst, monthFirst }]) => Number.isNaN(dayFirst) && Number.isNaN(monthFirst));
  if (unread) throw new InputError(`${quote(unread[0])} is no date. Write YYYY-MM-DD.`);
  const ways = (["dayFirst", "monthFirst"] as const).filter((way) =>
    all.every(([, reading]) => !Number.isNaN(reading[way])),
  );
  const twoWays = all.find(([, { dayFirst, monthFirst }]) => dayFirst !== monthFirst);
  if (ways.length === 0) throw new InputError("Some dates have the day first and some the month. Write YYYY-MM-DD.");
  if (ways.length === 2 && twoWays && order !== "dmy" && order !== "mdy")
    throw new InputError(
      `${quote(twoWays[0])} could have the day or the month first. Pass --date-order dmy or mdy.`,
      "dateOrder",
    );
  const way = ways.length === 2 && order === "mdy" ? "monthFirst" : ways[0]!;
  return (text) => Math.floor(readings.get(text)![way]);
}

async function readList(file: ByteSource, options: Options): Promise<StockOut[]> {
  const columns = { ...PLACED, from: { ...FROM, required: true }, until: UNTIL };
  const text = z.string({ error: "Write a date as YYYY-MM-DD." });
  const row = z.object({ sku: keyText(1), region: keyText(0).optional(), from: text, until: text.optional() });
  const named = itemNamer();
  const rows = await readRecords(file, columns, row, { ...options, reshape: (cells) => named(cells) ?? cells });
  const dayOf = dayReader(
    rows.flatMap(({ from, until }) => [from, ...(until ? [until] : [])]),
    options.dateOrder,
  );
  return rows.map(({ sku, from, until, region }) => ({
    sku,
    from: isoDate(dayOf(from)),
    ...(until && { until: isoDate(dayOf(until)) }),
    ...(region && { region }),
  }));
}

/** `dates` are the headers of a sheet with a column for each day. An item's locations are added up. */
async function readCounts(file: ByteSource, dates: string[], options: Options): Promise<StockOut[]> {
  const columns =
    dates.length > 0
      ? { ...PLACED, ...Object.fromEntries(dates.map((header) => [header, { read: COUNT.read, isAside: true }])) }
      : { ...PLACED, date: DAY, onHand: COUNT };
  const days = new Map<string, number>();
  const items = new Map<string, { sku: string; region?: string; counts: number[] }>();
  const named = itemNamer();
  const count = (row: Cells, day: string, units: unknown) => {
    if (typeof units !== "number") return;
    const { sku, region } = row as { sku: string; region?: string };
    const key = JSON.stringify([sku, region]);
    const { counts } = remembered(items, key, () => ({ sku, ...(region && { region }), counts: [] }));
    const at = remembered(days, day, () => days.size);
    counts[at] = (counts[at] ?? 0) + Math.max(0, units);
    if (items.size * days.size > LIMITS.orderLines)
      throw new InputError(
        `The counts cover more than ${grouped(LIMITS.orderLines)} items and days. Keep the last three months.`,
      );
  };
  const reshape = (given: Cells) => {
    const row = named(given);
    if (row && dates.length === 0 && !row.date) throw new InputError("The count has no date.");
    if (row)
      for (const day of dates.length > 0 ? dates : [String(row.date)])
        count(row, day, row[dates.length > 0 ? day : "onHand"]);
    return undefined;
  };
  await readRecords(file, columns, z.never(), { ...options, reshape });

  const dayOf = dayReader(days.keys(), options.dateOrder);
  const inOrder = [...groupedBy(days, ([text]) => dayOf(text))].sort((a, b) => a[0] - b[0]);
  // Some systems write no row for an item of which they have none.
  const omitsZeros = ![...items.values()].some(({ counts }) => counts.includes(0));
  return [...items.values()].flatMap(({ counts, ...item }) => {
    const rows: StockOut[] = [];
    let [isOut, isKnown] = [false, false];
    for (const [day, places] of inOrder) {
      const isCounted = places.some(([, at]) => counts[at] !== undefined);
      isKnown ||= isCounted;
      if (!isCounted && !(omitsZeros && isKnown)) continue;
      const isEmpty = total(places, ([, at]) => counts[at] ?? 0) === 0;
      if (isEmpty && !isOut) rows.push({ ...item, from: isoDate(day) });
      if (!isEmpty && isOut) rows.at(-1)!.until = isoDate(day);
      isOut = isEmpty;
    }
    return rows;
  });
}

export async function readStockOuts(file: ByteSource, options: Options = {}): Promise<StockOut[]> {
  const known = new Set(namesOf({ ...PLACED, from: FROM, until: UNTIL, date: DAY, onHand: COUNT }));
  const { header } = (await openTable(file, known, options)).layout;
  const has = (column: Record<string, RecordField>) => header.some((cell) => namesOf(column).includes(plainName(cell)));
  const dates = header.filter((cell) => readDate(cell).dayFirst > 0 || readDate(cell).monthFirst > 0);
  if (has({ from: FROM })) return readList(file, options);
  if (has({ date: DAY })) return readCounts(file, [], options);
  if (dates.length > 1) return readCounts(file, dates, options);
  throw new InputError(
    `The columns are ${header.slice(0, 30).map(quote).join(", ")}. Give a list of stock-outs with sku, from and until, or daily counts with date, sku and onHand.`,
  );
}
