/** The stretch of time that a history covers. */

import { InputError, quote } from "../input/errors.ts";
import { firstAtLeast, positionsWhere } from "../numeric/arrays.ts";
import { total } from "../numeric/total.ts";
import { counted } from "../text/figures.ts";
import { asKnownOn } from "./cancellations.ts";
import { between, type Columns } from "./columns.ts";
import { isoDate, readDate } from "./dates.ts";
import { aboutOf, columnsOf, type History, historyOf, isListed } from "./history.ts";
import { CANCELLED } from "./netting.ts";

/** The start of a day given as YYYY-MM-DD, or the day a share of the way through the history. */
export function dayIn(history: History, when: string | number, field: string): number {
  const share = typeof when === "number" ? when : /^0?\.\d+$/.test(when) ? Number(when) : undefined;
  if (share !== undefined && share > 0 && share < 1)
    return history.start + Math.round(share * (history.end - history.start));
  const day = /^\d{4}-\d\d-\d\d$/.test(String(when)) ? readDate(String(when)).dayFirst : Number.NaN;
  if (!Number.isNaN(day)) return day;
  throw new InputError(
    `${field} is ${quote(when)}. Write a date as YYYY-MM-DD, or a share of the history such as 0.75.`,
    field,
  );
}

export interface Period {
  /** The first day: a date as YYYY-MM-DD, or a share of the history. */
  from?: string | number | undefined;
  /** The day after the last, likewise, so that `until` of one period is `from` of the next. */
  until?: string | number | undefined;
}

export function during(history: History, period: Period): History {
  return cut(history, period, false);
}

/** An order that was cancelled after the period still counts, as it did for anyone who planned then. */
export const asItStood = (history: History, period: Period): History => cut(history, period, true);

function cut(history: History, { from, until }: Period, restores: boolean): History {
  const start = from === undefined ? history.start : Math.max(history.start, dayIn(history, from, "from"));
  const end = until === undefined ? history.end : Math.min(history.end, dayIn(history, until, "until"));
  const all = columnsOf(history);
  const netted = between(all, start, end);
  const columns = restores ? asKnownOn(netted, [end]) : netted;
  const span = `The orders run from ${isoDate(history.start)} to ${isoDate(history.end - 1)}.`;
  if (columns.time.length === 0)
    throw new InputError(`No order falls in the period asked for. ${span}`, from === undefined ? "until" : "from");
  const isOutside = (time: number) => time < start || time >= end;
  const outside = positionsWhere(all.time.length, (at) => all.quantity[at]! > 0 && isOutside(all.time[at]!));
  const reason = "outside the period asked for";
  const leftOut =
    outside.length > 0 ? [{ reason, lines: outside.length, example: isoDate(all.time[outside[0]!]!) }] : [];
  const restored = total(netted.quantity, (units, line) => Number(units === 0 && columns.quantity[line]! > 0));
  const earlier = history.leftOut
    .map((entry) => (entry.reason === CANCELLED ? { ...entry, lines: entry.lines - restored } : entry))
    .filter(({ lines }) => lines > 0);
  const about = { ...aboutOf(history), start, end, leftOut: [...earlier, ...leftOut] };
  return isListed(history)
    ? { lines: history.lines.filter(({ time }) => !isOutside(time)), ...about }
    : historyOf(columns, about);
}

/** The days that have a line. */
export function daysIn(time: Float64Array): number[] {
  const days: number[] = [];
  for (let at = 0; at < time.length; at = firstAtLeast(time, days.at(-1)! + 1)) days.push(Math.floor(time[at]!));
  return days;
}

const LONG_GAP_DAYS = 30;

/** One mistyped year stretches the period, and so lowers every rate. */
export function gapWarnings({ start, end }: History, { time }: Columns, effect = ", yet those days count"): string[] {
  const days = [start - 1, ...daysIn(time), end];
  return days.slice(1).flatMap((day, at) => {
    const gap = day - days[at]! - 1;
    if (gap <= Math.max(LONG_GAP_DAYS, (end - start) / 4)) return [];
    return (
      `No order falls in the ${counted(gap, "day")} between ${isoDate(days[at]!)} and ${isoDate(day)}${effect}. ` +
      "If either date is a slip, correct it or pass --from or --until."
    );
  });
}
