/** The units of money and time in which figures are said. */
import { brief, counted, withCurrency } from "./figures.ts";

export const TIME_UNITS = ["minute", "hour", "day", "week", "month", "year"] as const;

export interface Units {
  /** A symbol or a code. */
  currency?: string | undefined;
  /** The unit of the item's times and rates. It labels figures and converts nothing. */
  timeUnit?: (typeof TIME_UNITS)[number] | undefined;
}

/** How many of the next smaller unit each has. */
const PARTS = { hour: ["minute", 60], day: ["hour", 24], week: ["day", 7] } as const;

function duration(value: number, unit: string): string {
  const [smaller, parts] = PARTS[unit as keyof typeof PARTS] ?? [];
  if (value > 0 && value < 1 && smaller) return duration(value * parts, smaller);
  return counted(
    Number.isInteger(value) ? value : Number(value.toPrecision(value < 100 && unit === "minute" ? 2 : 3)),
    unit,
  );
}

export function speaking({ currency, timeUnit: given }: Units = {}) {
  const timeUnit = given ?? "day";
  const per = `${timeUnit === "hour" ? "an" : "a"} ${timeUnit}`;
  const money = (value: number) => withCurrency(brief(Math.abs(value) >= 1000 ? Math.round(value) : value), currency);
  return {
    currency,
    assumesDays: given === undefined,
    /** "a day". */
    per,
    times: `${timeUnit}s`,
    money,
    rate: (value: number | null) => (value === null ? "–" : `${money(value)} ${per}`),
    time: (value: number) => duration(value, timeUnit),
    /** An axis title: "Profit a day, £". */
    axis: (what: string) => `${what} ${per}${currency ? `, ${currency}` : ""}`,
  };
}
export type Speech = ReturnType<typeof speaking>;
