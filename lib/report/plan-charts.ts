import * as Plot from "@observablehq/plot";
import type { PlannedRegion } from "../planning/planned.ts";
import { HINDSIGHT, OWN_PLANNER } from "../planning/planners.ts";
import { type Chart, COLOURS, lineChart, type Series } from "./chart.ts";
import { plannerLabel } from "./plan-sentences.ts";

export const gainAxis = (currency?: string) => `Gain a day${currency ? `, ${currency}` : ""}`;

const PLANNER_COLOURS: Record<string, string> = {
  [OWN_PLANNER]: COLOURS.blue,
  "best sellers": COLOURS.red,
  "recent best": COLOURS.green,
  "plain average": COLOURS.orange,
  "moving average": COLOURS.sky,
  [HINDSIGHT]: COLOURS.grey,
};

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
export const shortDate = (date: string) => `${Number(date.slice(8))} ${MONTHS[Number(date.slice(5, 7)) - 1]}`;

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
      points: folds.map((fold, period) => [period, fold.planners[at]!.lockerGain]),
      dashed: name === HINDSIGHT,
      bold: name === OWN_PLANNER,
    }),
  );
  const next = [{ at: folds.length, ...forecast.lockerGain }];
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
    capacityCurve.map((size): [number, number] => [size.lockerCapacity, size[field]]);
  const differs = capacityCurve.some((size) => size.lockerGain - size.netGain > 0.01 * Math.abs(size.lockerGain));
  const series: Series[] = [
    { name: "Locker gain", colour: COLOURS.blue, points: along("lockerGain") },
    ...(differs ? [{ name: "After rent and trucks", colour: COLOURS.orange, points: along("netGain") }] : []),
  ];
  const own = [[lane.lockerCapacity, forecast.lockerGain.mean]];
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
