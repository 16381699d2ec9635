/** How busy the coming weeks will be: averages of several memories, with and without last year's season, blended by their record. */
import { firstAtLeast } from "../numeric/arrays.ts";
import { total } from "../numeric/total.ts";
import { weekdayOf } from "../orders/dates.ts";
import type { OpenDay } from "./trading-days.ts";
import type { Week } from "./week.ts";

/** The days that a plan looks ahead. */
export const HORIZON = 28;
/** 52 weeks, so that weekdays match. */
export const YEAR = 364;

const HALF_LIVES = [7, 14, 28, 56, 224];
const SEASON_STRENGTHS = [0, 0.5, 1];

/** Lines on an average day of the period that starts at `origin`. `lines` follows the days that have a line. */
export function levelAt(origin: number, open: OpenDay[], lines: Float64Array, week: Week): number {
  const days = open.map(({ day }) => day);
  const running = (of: (one: OpenDay) => number, keep: number) => {
    const sums = new Float64Array(open.length + 1);
    open.forEach((one, at) => {
      sums[at + 1] = keep * sums[at]! + of(one);
    });
    return sums;
  };
  const pair = (keep: number) =>
    [running(({ at }) => lines[at] ?? 0, keep), running(({ day }) => week.days[weekdayOf(day)]!, keep)] as const;
  const [sold, exposed] = pair(1);
  const following = (day: number) => {
    const [first, end] = [firstAtLeast(days, day), firstAtLeast(days, day + HORIZON)];
    const exposure = exposed[end]! - exposed[first]!;
    return { exposure, rate: (sold[end]! - sold[first]!) / exposure };
  };
  const checks = Array.from({ length: 104 }, (_, weeks) => origin - 7 * (weeks + 1))
    .map((day) => ({ day, ...following(day) }))
    .filter(({ day, exposure }) => exposure >= 5 && firstAtLeast(days, day) >= 14);

  const forecasts = HALF_LIVES.flatMap((halfLife) => {
    const [sums, exposures] = pair(0.5 ** (1 / halfLife));
    const average = (day: number) => sums[firstAtLeast(days, day)]! / exposures[firstAtLeast(days, day)]!;
    const seasonAt = (day: number) => {
      const years = [1, 2, 3]
        .map((back) => day - back * YEAR)
        .filter((then) => firstAtLeast(days, then) >= HORIZON && following(then).exposure >= 7 && average(then) > 0);
      const ratio = total(years, (then) => following(then).rate) / total(years, average);
      return years.length > 0 ? Math.min(4, Math.max(0.25, ratio)) : 1;
    };
    const seasons = checks.map(({ day }) => seasonAt(day));
    return SEASON_STRENGTHS.map((strength) => ({
      level: average(origin) * seasonAt(origin) ** strength,
      error: total(
        checks,
        ({ day, rate, exposure }, at) =>
          exposure * (Math.sqrt(average(day) * seasons[at]! ** strength) - Math.sqrt(rate)) ** 2,
      ),
    }));
  });
  // The checks overlap, so they count as the number of whole periods that they span.
  const periods = total(checks, ({ exposure }) => exposure) / HORIZON / 4;
  const least = Math.min(...forecasts.map(({ error }) => error));
  const weightOf = ({ error }: { error: number }) => (error > least ? (least / error) ** (periods / 2) : 1);
  return total(forecasts, (one) => weightOf(one) * one.level) / total(forecasts, weightOf) || 0;
}
