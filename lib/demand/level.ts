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

/** Each half-life is tried with each power of the season. Every figure from here on is a judgement. */
const HALF_LIVES = [7, 14, 28, 56, 224];
const SEASON_STRENGTHS = [0, 0.5, 1];
/** The record is kept at weekly dates, where enough open days came before and enough average days followed. */
const CHECKS = { weeks: 104, daysBefore: 14, daysAfter: 5 };
/** A season comes from earlier years in which enough average days followed, and moves the level by a limited factor. */
const SEASON = { yearsBack: [1, 2, 3], daysAfter: 7, most: 4 };

/** Lines on an average day of the period that starts at `origin`. `lines` follows the days that have a line. */
export function levelAt(origin: number, open: OpenDay[], lines: Float64Array, week: Week): number {
  const days = open.map(({ day }) => day);
  // The sum over the open days before a date, in which each later day leaves `keep` of what came before.
  const running = (of: (one: OpenDay) => number, keep: number) => {
    const sums = new Float64Array(open.length + 1);
    for (const [at, one] of open.entries()) sums[at + 1] = keep * sums[at]! + of(one);
    return (day: number) => sums[firstAtLeast(days, day)]!;
  };
  const pair = (keep: number) =>
    [running(({ at }) => lines[at] ?? 0, keep), running(({ day }) => week.days[weekdayOf(day)]!, keep)] as const;
  const [sold, exposed] = pair(1);
  const following = (day: number) => {
    const exposure = exposed(day + HORIZON) - exposed(day);
    return { exposure, rate: (sold(day + HORIZON) - sold(day)) / exposure };
  };
  const checks = Array.from({ length: CHECKS.weeks }, (_, weeks) => origin - 7 * (weeks + 1))
    .map((day) => ({ day, ...following(day) }))
    .filter(({ day, exposure }) => exposure >= CHECKS.daysAfter && firstAtLeast(days, day) >= CHECKS.daysBefore);
  const covers = (day: number) => firstAtLeast(days, day) >= HORIZON && following(day).exposure >= SEASON.daysAfter;

  const forecasts = HALF_LIVES.flatMap((halfLife) => {
    const [sums, exposures] = pair(0.5 ** (1 / halfLife));
    const average = (day: number) => sums(day) / exposures(day);
    const seasonAt = (day: number) => {
      const years = SEASON.yearsBack.map((n) => day - n * YEAR).filter((then) => covers(then) && average(then) > 0);
      const ratio = total(years, (then) => following(then).rate) / total(years, average);
      return years.length > 0 ? Math.min(SEASON.most, Math.max(1 / SEASON.most, ratio)) : 1;
    };
    const seasons = checks.map(({ day }) => seasonAt(day));
    // level = average · season^strength, and error = Σ exposure · (√level − √outcome)²: roots even out Poisson noise.
    return SEASON_STRENGTHS.map((strength) => {
      const rootAt = (day: number, at: number) => Math.sqrt(average(day) * seasons[at]! ** strength);
      const error = total(checks, ({ day, rate, exposure }, at) => exposure * (rootAt(day, at) - Math.sqrt(rate)) ** 2);
      return { level: average(origin) * seasonAt(origin) ** strength, error };
    });
  });
  // weight = (least error / error)^(periods / 2), a normal likelihood. Checks overlap, so only whole periods count.
  const periods = total(checks, ({ exposure }) => exposure) / HORIZON / (HORIZON / 7);
  const least = Math.min(...forecasts.map(({ error }) => error));
  const weightOf = ({ error }: { error: number }) => (error > least ? (least / error) ** (periods / 2) : 1);
  return total(forecasts, (one) => weightOf(one) * one.level) / total(forecasts, weightOf) || 0;
}
