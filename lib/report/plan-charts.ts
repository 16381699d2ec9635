import * as Plot from "@observablehq/plot";
import { dayOf } from "../orders/closures.ts";
import type { PlannedRegion, PlanResult } from "../planning/planned.ts";
import { HINDSIGHT, OWN_PLANNER } from "../planning/planners.ts";
import { DAYS_A_MONTH } from "../settings/rules.ts";
import { brief, withCurrency } from "../text/figures.ts";
import { BAR_AXIS, BAR_LABEL, type Chart, COLOURS, lineChart, type Series, shortDate, weekChart } from "./chart.ts";
import type { PlanWords } from "./plan-sentences.ts";
import { monthSteps } from "./shop-sentences.ts";
import { plannerLabel } from "./trust-sentences.ts";

export const gainAxis = (currency?: string) => `Gain a month${currency ? `, ${currency}` : ""}`;

const PLANNER_COLOURS: Record<string, string> = {
  [OWN_PLANNER]: COLOURS.blue,
  "best sellers": COLOURS.red,
  "recent best": COLOURS.green,
  "plain average": COLOURS.orange,
  "moving average": COLOURS.sky,
  [HINDSIGHT]: COLOURS.grey,
};

const dotsOn = (series: Series[]) => series.map(({ points, colour }) => Plot.dot(points, { r: 3, fill: colour }));

/** The past periods, and after them the forecast with its range. */
export function backtestChart(
  { backtest: { folds, planners }, forecast, stock, minBasket = null }: PlannedRegion,
  currency?: string,
): Chart[] {
  if (folds.length === 0 || stock.length === 0) return [];
  const series = planners.map(
    ({ name }, at): Series => ({
      name: plannerLabel({ wholeOrders: minBasket !== null }, name),
      colour: PLANNER_COLOURS[name]!,
      points: folds.map((fold, period) => [period, DAYS_A_MONTH * fold.planners[at]!.lockerGain]),
      dashed: name === HINDSIGHT,
      bold: name === OWN_PLANNER,
    }),
  );
  const [mean, low, high] = (["mean", "low", "high"] as const).map((one) => DAYS_A_MONTH * forecast.lockerGain[one]);
  const next = [{ at: folds.length, mean, low, high }];
  const labels = [...folds.map(({ from }) => shortDate(from)), "Forecast"];
  return [
    lineChart(
      {
        caption: "What the locker would have gained in past periods, and the forecast",
        x: "Period, by its first day",
        y: gainAxis(currency),
      },
      series,
      (width) => ({
        x: {
          domain: [-0.3, folds.length + 0.3],
          ticks: [...labels.keys()].filter((at) => width > 500 || (folds.length - at) % 2 === 0),
          tickFormat: (at: number) => labels[at]!,
        },
        marks: [
          Plot.ruleY([0]),
          ...dotsOn(series),
          Plot.ruleX(next, {
            x: "at",
            y1: "low",
            y2: "high",
            stroke: COLOURS.blue,
            strokeWidth: 10,
            strokeOpacity: 0.5,
          }),
          Plot.dot(next, { x: "at", y: "mean", r: 5, fill: COLOURS.blue }),
        ],
      }),
    ),
  ];
}

export function capacityChart({ capacityCurve, lane, stock, forecast }: PlannedRegion, currency?: string): Chart[] {
  if (stock.length === 0) return [];
  const along = (field: "lockerGain" | "netGain") =>
    capacityCurve.map((size): [number, number] => [size.lockerCapacity, DAYS_A_MONTH * size[field]]);
  const differs = capacityCurve.some((size) => size.lockerGain - size.netGain > 0.01 * Math.abs(size.lockerGain));
  const series: Series[] = [
    { name: "Locker gain", colour: COLOURS.blue, points: along("lockerGain") },
    ...(differs ? [{ name: "After rent and trucks", colour: COLOURS.orange, points: along("netGain") }] : []),
  ];
  const own = [[lane.lockerCapacity, DAYS_A_MONTH * forecast.lockerGain.mean]];
  return [
    lineChart({ caption: "Gain against locker size", x: "Locker space, units", y: gainAxis(currency) }, series, () => ({
      x: { zero: true },
      marks: [
        Plot.ruleY([0]),
        ...dotsOn(series),
        Plot.dot(own, { r: 7, stroke: "currentColor" }),
        Plot.text(own, { text: () => "This plan", dy: -16, fontWeight: 600 }),
      ],
    })),
  ];
}

/** A month from its fees to its net: each bar starts where the last ended. */
export function caseChart({ plan: { currency }, marks }: PlanWords, region: PlannedRegion): Chart[] {
  let sum = 0;
  const bars = monthSteps(region)
    .filter(([label, amount]) => amount !== 0 || label === "Net")
    .map(([label, amount]) => {
      const from = label === "Net" ? 0 : sum;
      sum += amount;
      const fill = label === "Net" ? COLOURS.blue : amount > 0 ? COLOURS.green : COLOURS.red;
      return { label, from, to: from + amount, fill, text: withCurrency(brief(amount), currency) };
    });
  if (bars.length < 2) return [];
  const end = ({ from, to }: (typeof bars)[number]) => Math.max(from, to);
  return [
    {
      caption: `A month's income and costs${marks.net}`,
      x: `Money a month${currency ? `, ${currency}` : ""}`,
      y: null,
      options: (width) => ({
        height: 50 + 24 * bars.length,
        marginTop: 4,
        marginLeft: 134,
        marginRight: 12 + 7.5 * Math.max(...bars.map(({ text }) => text.length)),
        x: { grid: true, ticks: width < 500 ? 2 : 6 },
        y: { ...BAR_AXIS, domain: bars.map(({ label }) => label), tickFormat: String },
        marks: [
          Plot.barX(bars, { x1: "from", x2: "to", y: "label", fill: (bar) => bar.fill }),
          Plot.ruleX([0]),
          Plot.text(bars, { ...BAR_LABEL, x: end, y: "label", text: "text" }),
        ],
      }),
    },
  ];
}

/** Each week's orders, coloured where the shop was shut or a best seller seems to have been out. */
export function ordersChart({ weeks = [], closures, suspectedStockOuts = [] }: PlanResult): Chart[] {
  if (weeks.length < 2) return [];
  const kinds = {
    Shut: { colour: COLOURS.grey, spans: closures.map(({ from, to }) => [dayOf(from), dayOf(to) + 1] as const) },
    "Suspected stock-out": {
      colour: COLOURS.orange,
      spans: suspectedStockOuts.map(({ from, until }) => [dayOf(from), until ? dayOf(until) : Infinity] as const),
    },
  };
  const weekOf = (day: number) => Math.max(0, Math.min(weeks.length, (day - dayOf(weeks[0]!.from)) / 7));
  const shaded = Object.entries(kinds).flatMap(([name, { colour, spans }]) =>
    spans
      .map(([from, end]) => ({ name, colour, from: weekOf(from), end: weekOf(end) }))
      .filter(({ from, end }) => end > from),
  );
  const legend = [...new Map(shaded.map(({ name, colour }) => [name, colour]))];
  const labels = { caption: `Orders by week from ${weeks[0]!.from}`, legend, y: "Orders" };
  const marks = [Plot.rect(shaded, { x1: "from", x2: "end", fill: (one) => one.colour, fillOpacity: 0.55 })];
  const bars = weeks.map(({ from, orders }) => ({ from, value: orders }));
  return [weekChart(labels, bars, { height: 150, marginTop: 24, y: { ticks: 3 }, marks })];
}
