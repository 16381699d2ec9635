/** When trucks leave: every so many whole days, or on some weekdays. */

import { InputError } from "../input/errors.ts";
import { bestBy } from "../numeric/compare.ts";
import { type Closure, isWithin } from "../orders/closures.ts";
import { weekdayOf } from "../orders/dates.ts";
import { brief, counted, listed } from "../text/figures.ts";

export const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"] as const;
export type Weekday = (typeof WEEKDAYS)[number];
export const WEEKDAY_NAMES = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
export const LONGEST_INTERVAL = 28;

/** One of the two is null. */
export interface Calendar {
  interval: number | null;
  departures: Weekday[] | null;
}

export const nameOfWeekday = (day: Weekday) => WEEKDAY_NAMES[WEEKDAYS.indexOf(day)]!;

/** "every 2 days", "on Monday and Thursday", or "Monday to Friday". */
export function calendarText({ interval, departures }: Calendar): string {
  if (interval === 1 || departures?.length === 7) return "every day";
  if (!departures) return `every ${interval} days`;
  const [first, last] = [departures[0]!, departures.at(-1)!];
  if (departures.length > 3 && WEEKDAYS.indexOf(last) - WEEKDAYS.indexOf(first) === departures.length - 1)
    return `${nameOfWeekday(first)} to ${nameOfWeekday(last)}`;
  const rest = WEEKDAYS.filter((day) => !departures.includes(day));
  return rest.length === 1
    ? `every day but ${nameOfWeekday(rest[0]!)}`
    : `on ${listed(departures.map(nameOfWeekday), "and")}`;
}

/** Times are days since 1970, whose rounding error is far below this. */
export const INSTANT = 1e-9;

export const timeOfDay = (clock: string) => (60 * Number(clock.slice(0, -3)) + Number(clock.slice(-2))) / 1440;

/** A day's loading time. A truck may leave then if `isAllowed`, and the calendar has one if `isPlanned`. */
export interface Loading {
  time: number;
  isAllowed: boolean;
  isPlanned: boolean;
  nextAllowed: number;
}

export interface Gap {
  start: number;
  end: number;
}

export class Timetable {
  /** The days after which the departures fall on the same weekdays again. */
  readonly cycle: number;
  private readonly leaves: Uint8Array;
  private listed: Gap[] | undefined;
  private readonly first: number;
  /** The days from each day of the cycle to the next departure after it. */
  private readonly waits: Int32Array;
  private readonly allowed: boolean[];
  private readonly closed: Closure[];

  /** `first` is a loading time, and `leaves` says for each day of a cycle from then whether a truck does. */
  constructor(first: number, leaves: Uint8Array, allowed: boolean[], closed: Closure[] = []) {
    [this.first, this.cycle, this.allowed, this.closed] = [first, leaves.length, allowed, closed];
    [this.leaves, this.waits] = [leaves, new Int32Array(leaves.length)];
    for (let day = leaves.length - 1, next = leaves.length + leaves.indexOf(1); day >= 0; day--) {
      this.waits[day] = next - day;
      if (leaves[day]) next = day;
    }
  }

  /** From each departure of a cycle to the next. */
  get gaps(): Gap[] {
    const { first, leaves, waits } = this;
    this.listed ??= [...leaves.keys()]
      .filter((day) => leaves[day])
      .map((day) => ({ start: first + day, end: first + day + waits[day]! }));
    return this.listed;
  }

  /** The gaps that differ in weekday or length, each with the start of its first and how many a cycle has. */
  kindsOfGap(): { start: number; days: number; count: number }[] {
    const kinds = new Map<number, { start: number; days: number; count: number }>();
    for (let day = this.leaves.indexOf(1); day < this.cycle; day += this.waits[day]!) {
      const days = this.waits[day]!;
      const kind = kinds.get(7 * days + (day % 7));
      if (kind) kind.count++;
      else kinds.set(7 * days + (day % 7), { start: this.first + day, days, count: 1 });
    }
    return [...kinds.values()];
  }

  /** The days from the first loading time to the last one at or before `time`. */
  private dayOf(time: number): number {
    return Math.floor(time - this.first + INSTANT);
  }

  private waitAfter(day: number): number {
    return this.waits[day - this.cycle * Math.floor(day / this.cycle)]!;
  }

  /** The first departure after `time`. An order placed at the very moment of a departure misses it. */
  after(time: number): number {
    let day = this.dayOf(time);
    do day += this.waitAfter(day);
    while (this.isClosed(this.first + day));
    return this.first + day;
  }

  isClosed(time: number): boolean {
    return isWithin(this.closed, time);
  }

  /** The last loading time at or before `time`. */
  loadingAt(time: number): Loading {
    const day = this.dayOf(time);
    const isAllowed = (ahead: number) =>
      this.allowed[weekdayOf(this.first + day + ahead)]! && !this.isClosed(this.first + day + ahead);
    let wait = 1;
    while (!isAllowed(wait)) wait++;
    return {
      time: this.first + day,
      isAllowed: isAllowed(0),
      isPlanned: this.waitAfter(day - 1) === 1,
      nextAllowed: this.first + day + wait,
    };
  }

  /** The times at which a truck may leave, after `start` and up to and at `end`. */
  loadings(start: number, end: number): Loading[] {
    const all: Loading[] = [];
    for (let time = this.loadingAt(start).nextAllowed; time <= end + INSTANT; time = all.at(-1)!.nextAllowed)
      all.push(this.loadingAt(time));
    return all;
  }

  /** With other trucks: `leaves` says for each day of a cycle, from the day after the loading time `start`, whether one does. */
  leavingAfter(start: number, leaves: Uint8Array): Timetable {
    const turned = new Uint8Array(leaves.length);
    const shift = (this.dayOf(start) + 1) % leaves.length;
    turned.set(leaves.subarray(0, leaves.length - shift), shift);
    turned.set(leaves.subarray(leaves.length - shift));
    return new Timetable(this.first, turned, this.allowed, this.closed);
  }
}

/** An interval is counted from `firstDay`, in both directions. */
export function timetableOf(
  { interval, departures }: Calendar,
  firstDay: number,
  { departureTime, departureDays }: { departureTime: string } & Pick<CalendarSettings, "departureDays">,
  closed: Closure[] = [],
): Timetable {
  const length = interval === null ? 7 : interval % 7 === 0 ? interval : 7 * interval;
  const leaves = new Uint8Array(length).map((_, day) =>
    Number(departures ? departures.includes(WEEKDAYS[weekdayOf(firstDay + day)]!) : day % interval! === 0),
  );
  return new Timetable(
    firstDay + timeOfDay(departureTime),
    leaves,
    WEEKDAYS.map((day) => departureDays?.includes(day) ?? true),
    closed,
  );
}

/** What the trucks do beside refilling the locker. */
export interface Haulage {
  /** By parcel, regular orders do not ride the trucks, and no promise binds those. */
  regularBy: "truck" | "parcel";
  /** Trucks that leave with or without a locker. */
  existingDepartures: Weekday[] | null;
}

export const leavesAnyway = ({ existingDepartures }: Partial<Haulage>, time: number) =>
  existingDepartures?.includes(WEEKDAYS[weekdayOf(time)]!) ?? false;

export interface CalendarSettings extends Haulage {
  interval?: number | undefined;
  departures?: Weekday[] | undefined;
  departureDays?: Weekday[] | null | undefined;
  transitTime: number;
  promisedTime: number;
}

export function longestGap({ interval, departures }: Calendar): { days: number; text: string } {
  if (!departures) return { days: interval!, text: `The gap of ${counted(interval!, "day")} between trucks` };
  const gaps = departures.map((day, at) => {
    const next = departures[(at + 1) % departures.length]!;
    const days = ((WEEKDAYS.indexOf(next) - WEEKDAYS.indexOf(day) + 6) % 7) + 1;
    return { days, text: `The gap of ${counted(days, "day")} from ${nameOfWeekday(day)} to ${nameOfWeekday(next)}` };
  });
  return bestBy(gaps, (gap) => gap.days);
}

const onDays = (days: readonly Weekday[]): Calendar => ({
  interval: null,
  departures: WEEKDAYS.filter((day) => days.includes(day)),
});
const every = (interval: number): Calendar => ({ interval, departures: null });
export const EVERY_DAY = every(1);
const INTERVALS = Array.from({ length: LONGEST_INTERVAL }, (_, at) => every(at + 1));
const subsetsOf = (days: readonly Weekday[]) =>
  Array.from({ length: 2 ** days.length - 1 }, (_, set) => onDays(days.filter((_, at) => ((set + 1) >> at) & 1)));

const keepsPromise = (calendar: Calendar, { regularBy, transitTime, promisedTime }: CalendarSettings) =>
  regularBy === "parcel" || longestGap(calendar).days + transitTime <= promisedTime + INSTANT;

/** Throws, naming the gap, if an order could be late. */
export function checkPromise(calendar: Calendar, settings: CalendarSettings, where = ""): void {
  if (keepsPromise(calendar, settings)) return;
  const [{ transitTime, promisedTime }, gap] = [settings, longestGap(calendar)];
  const transit = transitTime > 0 ? `, with ${counted(transitTime, "day")} in transit,` : "";
  const mend =
    gap.days > 1 ? "Allow a departure inside that gap" : "Trucks leave at most once a day: shorten the transit";
  throw new InputError(
    `${where}${gap.text}${transit} breaks the promise of ${counted(promisedTime, "day")}. ${mend}, or raise --promised-time to ${brief(gap.days + transitTime)}. If regular orders go by parcel carrier, pass --regular-by parcel.`,
    "promisedTime",
  );
}

/**
 * The calendars that keep the promise: those that the plan may choose, and those that a lane with no locker could.
 * Named weekdays bind both, since a warehouse works on them. A named interval binds the plan alone.
 */
export function calendarsFor(settings: CalendarSettings, where = ""): { allowed: Calendar[]; plain: Calendar[] } {
  const { interval, departures, departureDays, existingDepartures: existing } = settings;
  const days = departures ?? departureDays;
  const fixed = interval === undefined ? departures && onDays(departures) : every(interval);
  checkPromise(fixed ?? (days ? onDays(days) : EVERY_DAY), settings, where);
  if (existing) {
    checkPromise(onDays(existing), settings, where);
    const wider = subsetsOf(days ?? WEEKDAYS).filter((one) => existing.every((day) => one.departures!.includes(day)));
    return { allowed: fixed ? [fixed] : wider, plain: [onDays(existing)] };
  }
  // One weekday is an interval of 7, and all seven an interval of 1, so each is listed once.
  const all = days
    ? subsetsOf(onDays(days).departures!)
    : [...INTERVALS.filter((one) => one.interval !== 7), ...subsetsOf(WEEKDAYS).slice(0, -1)];
  const plain = all.filter((calendar) => keepsPromise(calendar, settings));
  return fixed ? { allowed: [fixed], plain: [fixed, ...plain] } : { allowed: plain, plain };
}
