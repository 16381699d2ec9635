/** Dates as exports write them. A time is a number of days since 1970-01-01. */

import { bareName } from "../input/suggest.ts";
import { ZONE_NAMES } from "./zones.ts";

export interface DateReading {
  /** The time if the day comes before the month, and if it comes after. NaN where that gives no date. */
  dayFirst: number;
  monthFirst: number;
  hasClock: boolean;
  /** The zone's lead on UTC in days, where the text states one. */
  offset: number | undefined;
  /** Three pairs of digits, of which the first could be the year. */
  isShort?: boolean;
}

const MS_A_DAY = 86_400_000;
const CLOCK =
  /(?:(?<=\d)t|,?\s+(?:(?:at|um|à|a las|às|-) )?)(\d{1,2})(?::|h|\.(?=\d\d\.\d\d(?!\d)))(\d\d)(?:[:.](\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.? ?m\b\.?|uhr\b|hs?\b\.?)?\s*([a-z]{1,4})?\s*(?:([+-])(\d\d?):?(\d\d)?)?(?: ?\(.*\)| [a-z]{3,4})?$/;

const LANGUAGES = ["en", "de", "fr", "es", "pt", "tr", "it", "nl", "ru"];
const months = new Map([
  ..."jan feb mar apr may jun jul aug sep oct nov dec".split(" ").map((name, at) => [name, at + 1] as const),
  ["mrz", 3],
]);
let names: [name: string, month: number][] | undefined;

/** Any start of a month's name that fits one month alone. 0 for none. */
function monthNamed(word: string): number {
  const start = bareName(word);
  if (months.has(start)) return months.get(start)!;
  names ??= LANGUAGES.flatMap((language) => {
    const format = new Intl.DateTimeFormat(language, { day: "numeric", month: "long", timeZone: "UTC" });
    const nameOf = (month: number) =>
      format.formatToParts(Date.UTC(2001, month)).find(({ type }) => type === "month")!.value;
    return Array.from({ length: 12 }, (_, month): [string, number] => [bareName(nameOf(month)), month + 1]);
  });
  const fitting = new Set(names.filter(([name]) => name.startsWith(start)).map(([, month]) => month));
  const month = fitting.size === 1 ? [...fitting][0]! : 0;
  if (months.size < 1000) months.set(start, month);
  return month;
}

function dayOf(year: string, month: number, day: string): number {
  const fullYear = year.length > 2 ? Number(year) : Number(year) + (Number(year) < 70 ? 2000 : 1900);
  const date = new Date(Date.UTC(fullYear, month - 1, Number(day)));
  const real = fullYear >= 1970 && fullYear < 2200 && date.getUTCMonth() === month - 1;
  return real ? date.getTime() / MS_A_DAY : Number.NaN;
}

function daysOf(text: string): [dayFirst: number, monthFirst: number] {
  const either = (day: number): [number, number] => [day, day];
  const iso = /^(\d{4})[-/.年년] ?(\d\d?)[-/.月월] ?(\d\d?)[.日일]?$/.exec(text) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(text);
  if (iso) return either(dayOf(iso[1]!, Number(iso[2]), iso[3]!));
  const [, a, b, year] = /^(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)$/.exec(text) ?? [];
  if (year) return [dayOf(year, Number(b), a!), dayOf(year, Number(a), b!)];
  // A weekday may stand before the date, or in Turkish after it.
  const words = text
    .replace(/(?<=\d)(st|nd|rd|th|er|º)(?!\p{L})| del?(?= )/gu, "")
    .replace(/^[\p{L}\p{M}-]+\.?,? (?=\p{L}|\d\d?[-/. ]+\p{L}|\d\d?[/.]\d)|(?<=\d{4}),? [\p{L}\p{M}.]+$/gu, "");
  if (words !== text && !/\p{L}/u.test(words)) return daysOf(words);
  const dayThenName = /^(\d\d?)[-/. ]*([\p{L}\p{M}]{3,10})[-/., ]*(\d{4}|\d\d)$/u.exec(words);
  if (dayThenName) return either(dayOf(dayThenName[3]!, monthNamed(dayThenName[2]!), dayThenName[1]!));
  const nameThenDay = /^([\p{L}\p{M}]{3,10})[-/. ]+(\d\d?)[-/., ]+(\d{4}|\d\d)$/u.exec(words);
  return either(nameThenDay ? dayOf(nameThenDay[3]!, monthNamed(nameThenDay[1]!), nameThenDay[2]!) : Number.NaN);
}

/** A spreadsheet's serial number, or Unix time in seconds or milliseconds. */
function countedTime(text: string, date1904: boolean): number | undefined {
  if (/^[3-7]\d{4}([.,]\d+)?$/.test(text)) return Number(text.replace(",", ".")) - (date1904 ? 24107 : 25569);
  if (/^[1-3]\d{9}(\.\d+)?$/.test(text)) return Number(text) / 86_400;
  return /^[1-3]\d{12}$/.test(text) ? Number(text) / MS_A_DAY : undefined;
}

const ISO = /^\d{4}-\d\d-\d\d[ T]\d\d:[0-5]\d(:[0-5]\d)?$/;
const twoDigits = (text: string, at: number) => 10 * text.charCodeAt(at) + text.charCodeAt(at + 1) - 11 * 48;
const lastIso = { text: "", day: 0 };

/** The commonest form, in which nearly every line has another time and the same day as the line before. */
function readIso(cell: string): DateReading {
  if (lastIso.text === "" || !cell.startsWith(lastIso.text)) {
    lastIso.text = cell.slice(0, 10);
    lastIso.day = daysOf(lastIso.text)[0];
  }
  const seconds = 3600 * twoDigits(cell, 11) + 60 * twoDigits(cell, 14) + (cell.length > 16 ? twoDigits(cell, 17) : 0);
  const time = seconds <= 86_400 ? lastIso.day + seconds / 86_400 : Number.NaN;
  return { dayFirst: time, monthFirst: time, hasClock: seconds > 0, offset: undefined };
}

export function readDate(cell: string, date1904 = false): DateReading {
  if (ISO.test(cell)) return readIso(cell);
  const text = cell.slice(0, 80).toLowerCase().replace(/\s+/g, " ").replace(/^'/, "");
  const counted = countedTime(text, date1904);
  if (counted)
    return {
      dayFirst: counted,
      monthFirst: counted,
      hasClock: counted % 1 > 0,
      offset: /^\d{10}/.test(text) ? 0 : undefined,
    };
  const clock = CLOCK.exec(text);
  const [dayFirst, monthFirst] = daysOf(clock ? text.slice(0, clock.index) : text);
  const isShort = /^\d\d([-/.])\d\d\1\d\d(?!\d)/.test(text);
  if (!clock) return { dayFirst, monthFirst, hasClock: false, offset: undefined, isShort };
  const [, hour, minute, second = "0", half, zone, sign, zoneHours = "0", zoneMinutes = "0"] = clock;
  const named = ZONE_NAMES[zone ?? ""];
  const hours = half ? (Number(hour) % 12) + (half === "p" ? 12 : 0) : Number(hour);
  const seconds = 3600 * hours + 60 * Number(minute) + Number(second.replace(",", "."));
  const part = seconds <= 86_400 && Number(minute) < 60 ? seconds / 86_400 : Number.NaN;
  const hoursAhead = sign ? (sign === "-" ? -1 : 1) * (Number(zoneHours) + Number(zoneMinutes) / 60) : named;
  return {
    dayFirst: dayFirst + part,
    monthFirst: monthFirst + part,
    hasClock: seconds > 0,
    offset: typeof hoursAhead === "number" ? hoursAhead / 24 : undefined,
    isShort,
  };
}

/** A date with the time of day that another column gives. A date that has one of its own keeps it. */
export function withClock(date: string, clock: string): string {
  const day = date.replace(/[ T]00:00(:00(\.0+)?)?Z?$/, "");
  return clock === "" || day.includes(":") ? date : `${day} ${clock.replace(/^(\d\d?)\.(\d\d)$/, "$1:$2")}`;
}

/** The time of a short date that was read with the day first, had it the year first. */
export function withYearFirst(time: number): number {
  if (Number.isNaN(time)) return time;
  const [year, month, day] = isoDate(time).split("-") as [string, string, string];
  return dayOf(day, Number(month), year.slice(2)) + (time % 1);
}

export function isoDate(time: number): string {
  return new Date(Math.floor(time) * MS_A_DAY).toISOString().slice(0, 10);
}

/** The first and last days from `start` up to `end`. */
export const datesOf = (start: number, end: number) => ({ from: isoDate(start), to: isoDate(end - 1) });

/** YYYY-MM-DD HH:MM, with seconds where there are any. */
export function isoTime(time: number): string {
  return new Date(1000 * Math.round(86_400 * time)).toISOString().slice(0, 19).replace("T", " ").replace(/:00$/, "");
}

/** 1970-01-01 was a Thursday. */
export const MONDAY = 4;
/** From 0 for Monday. */
export const weekdayOf = (time: number) => (((Math.floor(time) - MONDAY) % 7) + 7) % 7;

/** The date of a moment where the user is. */
export const localDate = (now: Date) =>
  new Date(now.getTime() - 60_000 * now.getTimezoneOffset()).toISOString().slice(0, 10);
