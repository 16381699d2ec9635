/** Charts for results about many items. */

import * as Plot from "@observablehq/plot";
import type { Fit } from "../demand/fit.ts";
import type { CheckedRequest, JobResult } from "../jobs/registry.ts";
import type { Speech } from "../text/units.ts";
import { barChart, type Chart, COLOURS, lineChart, tick } from "./chart.ts";

const BARS = 12;

const nameOf = ({ sku, region }: { sku: string; region: string }) => (region ? `${sku}, ${region}` : sku);

function topChart(caption: string, x: string, rows: { sku: string; region: string; gain: number }[]): Chart[] {
  const bars = rows
    .filter((row) => row.gain > 0)
    .slice(0, BARS)
    .map((row) => ({ name: nameOf(row), value: row.gain }));
  return bars.length > 2 ? [barChart(caption, x, bars)] : [];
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
  say: Speech,
): Chart[] {
  return [
    ...topChart("The top items", say.axis("Gain"), ranking),
    ...(ranking.some(({ gain }) => gain > 0)
      ? [
          cumulativeChart(
            "Cumulative gain",
            say.axis("Gain"),
            cumulativeGain.map(({ rank, gain }) => [rank, gain]),
          ),
        ]
      : []),
  ];
}

export function laneCharts(_: CheckedRequest<"lane">, result: JobResult<"lane">, say: Speech): Chart[] {
  const stock = result.stock.toSorted((a, b) => b.gain - a.gain);
  return [
    ...topChart("The top items", say.axis("Gain"), stock),
    ...(stock.length > 0
      ? [cumulativeChart("Cumulative gain", say.axis("Gain"), runningTotals(stock.map((item) => item.gain)))]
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
