/** Gives each line that was read its time, and puts the lines in order. */

import { aboutFile, InputError } from "../input/errors.ts";
import { pick, positionsWhere, tabulated } from "../numeric/arrays.ts";
import { fallingOrder } from "../numeric/order.ts";
import type { Warn } from "../table/table.ts";
import { isoDate, withYearFirst } from "./dates.ts";
import { type Ledger, UNREADABLE } from "./ledger.ts";
import { daysIn } from "./period.ts";
import { type RawFile, type RawLines, ZONED } from "./raw-lines.ts";
import { zoneLead } from "./zones.ts";

export const DATE_ORDERS = ["dmy", "mdy", "ymd"] as const;
export const DATE_ORDER_MEND = "Pass --date-order dmy or --date-order mdy.";
export type DateOrder = (typeof DATE_ORDERS)[number];

/** Read with the day first, dates with the year first fall on a day or two of the month, over many years. */
function checkYearLast({ time }: RawLines, { name, first, end, dates }: RawFile): void {
  if (!dates.short) return;
  const days = daysIn(time.slice(first, end).filter(Number.isFinite).sort()).map(isoDate);
  const count = (from: number, to: number) => new Set(days.map((day) => day.slice(from, to))).size;
  if (count(0, 4) > 2 * count(8, 10) + 1)
    throw new InputError(
      aboutFile(
        name,
        `With the day first, the dates run from ${days[0]} to ${days.at(-1)}, so the year may come first. Pass --date-order ymd, or dmy if that is right.`,
      ),
      "dateOrder",
    );
}

/** A file's own dates decide. One whose dates could be either follows the other files. */
function dateOrderOf(file: RawFile, all: RawFile[]): "dmy" | "mdy" {
  for (const evidence of [[file], all]) {
    const dayFirst = evidence.find(({ dates }) => dates.dayFirst)?.dates.dayFirst;
    const monthFirst = evidence.find(({ dates }) => dates.monthFirst)?.dates.monthFirst;
    if (dayFirst && monthFirst) {
      throw new InputError(
        `${dayFirst}, with the day first, but ${monthFirst}, with the month first. ${DATE_ORDER_MEND}`,
        "dateOrder",
      );
    }
    if (dayFirst || monthFirst || !file.dates.open) return dayFirst ? "dmy" : "mdy";
    if (file.dateOrder) return file.dateOrder;
  }
  throw new InputError(
    `${file.dates.open}, and no date shows whether the day or the month comes first. ${DATE_ORDER_MEND}`,
    "dateOrder",
  );
}

/**
 * Puts every time on the shop's clock. That is `timeZone`, or else the first line's zone, with its summer time.
 * A file without times has its lines at noon.
 */
export function settleTimes(
  raw: RawLines,
  { dateOrder, timeZone }: { dateOrder?: DateOrder | undefined; timeZone?: string | undefined },
  ledger: Ledger,
  warn: Warn,
): void {
  const { time, monthFirst, zone, files } = raw;
  const leadAt = timeZone === undefined ? undefined : zoneLead(timeZone);
  let [home, inUtc] = [0, false];
  for (const file of files) {
    if (!dateOrder) checkYearLast(raw, file);
    const order = dateOrder ?? dateOrderOf(file, files);
    const { isZoned } = file;
    const unmarked =
      file.platform?.clock === "utc" || (leadAt && !isZoned && file.platform?.clock !== "local") ? ZONED : 0;
    if (leadAt && file.hasClock && !isZoned && file.platform?.clock !== "utc")
      warn(
        aboutFile(
          file.name,
          unmarked
            ? `The times name no zone, so they are read as UTC and moved to ${timeZone}. Leave out --time-zone if they are local already.`
            : "The times are local already, so --time-zone does not move them.",
        ),
      );
    const isSettled = file.hasClock && !isZoned && !unmarked && Object.keys(file.dates).length === 0;
    for (let at = isSettled ? file.end : file.first; at < file.end; at++) {
      if (order === "mdy" && monthFirst[at] !== 0) time[at] = monthFirst[at]!;
      if (order === "ymd" && file.dates.short) time[at] = withYearFirst(time[at]!);
      const own = zone[at] || unmarked;
      if (Number.isNaN(time[at])) {
        if (raw.quantity[at] !== 0)
          ledger.leaveOut(`${UNREADABLE.order} in ${order} order`, { file: file.name, row: raw.row[at]! });
      } else if (!file.hasClock) time[at]! += 0.5;
      else if (own !== 0) {
        home ||= own;
        inUtc ||= home === ZONED;
        const utc = time[at]! - (own - ZONED) / 1440;
        if (leadAt) time[at] = Math.round(86_400_000 * (utc + leadAt(utc))) / 86_400_000;
        else if (Math.abs(own - home) > 60) time[at]! += (home - own) / 1440;
      }
    }
  }
  if (files.some((file) => file.end > file.first && !file.hasClock))
    warn("The dates have no times, so each order is placed at noon.");
  if (inUtc && !leadAt)
    warn(
      "The times are in UTC. If the shop's clock differs, pass --time-zone, so that orders fall on their own weekdays.",
    );
}

/** The lines that have a time, earliest first. A cancellation follows the orders of its own moment. */
export function inTimeOrder({ count, time, quantity }: Pick<RawLines, "count" | "time" | "quantity">): Int32Array {
  const lines = positionsWhere(count, (at) => !Number.isNaN(time[at]));
  let [sorted, last] = [true, time[lines[0]!]!];
  for (let at = 1; at < lines.length; at++) {
    const line = lines[at]!;
    if (time[line]! < last || (time[line] === last && quantity[line]! >= 0 && quantity[lines[at - 1]!]! < 0))
      sorted = false;
    last = Math.max(last, time[line]!);
  }
  if (sorted) return lines;
  const cancellations = pick(lines, (line) => quantity[line]! < 0);
  let sales = 0;
  for (let at = 0; at < lines.length; at++) if (!(quantity[lines[at]!]! < 0)) lines[sales++] = lines[at]!;
  lines.set(cancellations, sales);
  // An order's lines share a time, so whole runs are sorted.
  const starts = positionsWhere(lines.length, (at) => at === 0 || time[lines[at]!] !== time[lines[at - 1]!]);
  const ages = tabulated(starts.length, (run) => last - time[lines[starts[run]!]!]!);
  const ordered = new Int32Array(lines.length);
  let filled = 0;
  for (const run of fallingOrder(ages))
    for (let at = starts[run]!, end = starts[run + 1] ?? lines.length; at < end; at++) ordered[filled++] = lines[at]!;
  return ordered;
}
