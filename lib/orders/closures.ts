/** Stretches of whole days, such as those on which a shop is shut. */
import * as z from "zod";
import { quote } from "../input/errors.ts";
import { total } from "../numeric/total.ts";
import { isoDate, readDate } from "./dates.ts";

export interface Closure {
  first: number;
  days: number;
}

export const isWithin = (closures: Closure[], time: number) =>
  closures.some(({ first, days }) => time >= first && time < first + days);

/** Their parts from `start` up to `end`. */
export const clipped = (closures: Closure[], start: number, end: number): Closure[] =>
  closures
    .map(({ first, days }) => ({
      first: Math.max(start, first),
      days: Math.min(end, first + days) - Math.max(start, first),
    }))
    .filter(({ days }) => days > 0);

type Stretch = { start: number; end: number; closures: Closure[] };
export const closedIn = ({ start, end, closures }: Stretch) => total(clipped(closures, start, end), ({ days }) => days);
export const openIn = (stretch: Stretch) => stretch.end - stretch.start - closedIn(stretch);

/** In order, with those that touch made one. */
export function joined(closures: Closure[]): Closure[] {
  const all: Closure[] = [];
  for (const { first, days } of closures.toSorted((a, b) => a.first - b.first)) {
    const last = all.at(-1);
    if (last && first <= last.first + last.days) last.days = Math.max(last.days, first + days - last.first);
    else all.push({ first, days });
  }
  return all;
}

/** The start of a day written YYYY-MM-DD. */
export const dayOf = (date: string) => readDate(date).dayFirst;

function closureIn(text: string): Closure {
  const [, from = "", until] = /^\s*(\d{4}-\d\d-\d\d)\s*(?:\.\.\s*(\d{4}-\d\d-\d\d)\s*)?$/.exec(text) ?? [];
  return { first: dayOf(from), days: until ? dayOf(until) - dayOf(from) : 1 };
}

export const closuresIn = (texts: string[] = []) => joined(texts.map(closureIn));
export const closureText = ({ first, days }: Closure) => `${isoDate(first)}..${isoDate(first + days)}`;

const LONGEST = 366;
const MEND = "Write the first day shut and the first day open again, such as 2026-12-24..2027-01-04, or one day alone.";

export const closedField = z
  .array(
    z.string({ error: MEND }).superRefine((text, context) => {
      const { first, days } = closureIn(text);
      const message = days > LONGEST ? `${quote(text)} is longer than a year.` : `${quote(text)} names no day.`;
      if (!(first >= 0 && days >= 1 && days <= LONGEST))
        context.addIssue({ code: "custom", message: `${message} ${MEND}` });
    }),
    { error: 'Write a list such as ["2026-12-24..2027-01-04"].' },
  )
  .max(1000, { error: "Write at most 1,000 closures." })
  .optional();
