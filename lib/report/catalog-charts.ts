/** Charts for results about many items. */
import * as Plot from "@observablehq/plot";
import type { Fit } from "../demand/fit.ts";
import type { CheckedRequest, JobResult } from "../jobs/registry.ts";
import type { Replay, ReplayFigures } from "../replay/tally.ts";
import { barChart, type Chart, COLOURS, lineChart, tick } from "./chart.ts";

const GAIN = "Gain per unit of time";
const BARS = 12;

const nameOf = ({ sku, region }: { sku: string; region: string }) => (region ? `${sku}, ${region}` : sku);

function topChart(caption: string, x: string, rows: { sku: string; region: string; gain: number }[]): Chart[] {
  const bars = rows.slice(0, BARS).map((row) => ({ name: nameOf(row), value: row.gain }));
  return bars.length > 0 ? [barChart(caption, x, bars)] : [];
}

function cumulativeChart(caption: string, y: string, points: [number, number][]): Chart {
  const x = { tickFormat: (value: number) => (Number.isInteger(value) ? tick(value) : "") };
  return lineChart(
    { caption, x: "Items, best first", y },
    [{ name: caption, colour: COLOURS.blue, points: [[0, 0], ...points] }],
    () => ({
      x,
      marks: [Plot.ruleY([0])],
    }),
  );
}

/** Running totals, thinned to about 300 points. */
function runningTotals(values: number[]): [number, number][] {
  let sum = 0;
  const totals = values.map((value, at): [number, number] => {
    sum += value;
    return [at + 1, sum];
  });
  const stride = Math.ceil(values.length / 300);
  return totals.filter((_, at) => at % stride === 0 || at === values.length - 1);
}

export function catalogCharts(
  _: CheckedRequest<"catalog">,
  { ranking, cumulativeGain }: JobResult<"catalog">,
): Chart[] {
  return [
    ...topChart("The top items", GAIN, ranking),
    cumulativeChart(
      "Cumulative gain",
      GAIN,
      cumulativeGain.map(({ rank, gain }) => [rank, gain]),
    ),
  ];
}

export function laneCharts(_: CheckedRequest<"lane">, result: JobResult<"lane">): Chart[] {
  const stock = result.stock.toSorted((a, b) => b.gain - a.gain);
  const plans = [
    { name: "This plan", value: result.profitRate },
    { name: "Index order", value: result.indexOrderProfitRate, colour: COLOURS.grey },
    { name: "No locker", value: result.noLockerProfitRate, colour: COLOURS.grey },
  ];
  return [
    barChart("The plan against the bound", "Profit per unit of time", plans, {
      name: "Upper bound",
      value: result.upperBound,
    }),
    ...topChart("The top items", GAIN, stock),
    ...(stock.length > 0
      ? [cumulativeChart("Cumulative gain", GAIN, runningTotals(stock.map((item) => item.gain)))]
      : []),
  ];
}

export function fitCharts({ items }: Fit): Chart[] {
  const rows = items.map(({ sku, region, units }) => ({ sku, region, gain: units })).sort((a, b) => b.gain - a.gain);
  return [
    ...topChart("The best sellers", "Net units", rows),
    cumulativeChart("Cumulative units", "Net units", runningTotals(rows.map((row) => row.gain))),
  ];
}

export function replayCharts({ forecast, actual, noLocker }: Replay): Chart[] {
  const pair = (caption: string, x: string, expected: number, real: number) =>
    barChart(caption, x, [
      { name: "Forecast", value: expected, colour: COLOURS.grey },
      { name: "Replay", value: real },
    ]);
  const of = (caption: string, x: string, field: keyof ReplayFigures) =>
    pair(caption, x, forecast[field] ?? 0, actual[field] ?? 0);
  const period = "Profit over the period";
  return [
    of("Profit", period, "profit"),
    ...(noLocker
      ? [pair("What the locker adds", period, forecast.profit - noLocker.forecast, actual.profit - noLocker.actual)]
      : []),
    of("Same-day demand served", "Units", "premiumServed"),
    of("Trucks sent", "Trucks", "trucks"),
  ];
}
