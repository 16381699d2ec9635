/** Charts for results about many items. */

import * as Plot from "@observablehq/plot";
import type { Fit } from "../demand/fit.ts";
import type { JobResult } from "../jobs/registry.ts";
import { accumulate } from "../numeric/total.ts";
import { applying } from "../text/figures.ts";
import type { Speech } from "../text/units.ts";
import { barChart, type Chart, COLOURS, lineChart, type Series, wholeTick } from "./chart.ts";

const BARS = 12;

type Row = { sku: string; region: string; gain: number };

/** Thinned to about 300 points. */
function runningTotals(rows: Row[]): Series["points"] {
  const [totals, stride] = [accumulate(Float64Array.from(rows, ({ gain }) => gain)), Math.ceil(rows.length / 300)];
  return [...totals.keys()]
    .filter((at) => at % stride === 0 || at === rows.length - 1)
    .map((at) => [at + 1, totals[at]!]);
}

/** The top rows as bars, and what the rows add up to, best first. */
function rankCharts(
  [top, caption]: [string, string],
  axis: string,
  rows: Row[],
  totals = runningTotals(rows),
): Chart[] {
  const bars = rows
    .filter(({ gain }) => gain > 0)
    .slice(0, BARS)
    .map(({ sku, region, gain }) => ({ name: region ? `${sku}, ${region}` : sku, value: gain }));
  const line: Series = { name: caption, colour: COLOURS.blue, points: [[0, 0], ...totals] };
  const more = () => ({ x: { tickFormat: wholeTick }, marks: [Plot.ruleY([0])] });
  return applying([
    bars.length > 2 && barChart(top, axis, bars),
    totals.length > 0 && lineChart({ caption, x: "Items, best first", y: axis }, [line], more),
  ]);
}

const OF_GAIN: [string, string] = ["The top items", "Cumulative gain"];
const bestFirst = (rows: Row[]) => rows.toSorted((a, b) => b.gain - a.gain);

export function catalogCharts(_: unknown, { ranking, cumulativeGain }: JobResult<"catalog">, say: Speech): Chart[] {
  const totals = cumulativeGain.map(({ rank, gain }): [number, number] => [rank, gain]);
  return ranking.some(({ gain }) => gain > 0) ? rankCharts(OF_GAIN, say.axis("Gain"), ranking, totals) : [];
}

export const laneCharts = (_: unknown, { stock }: JobResult<"lane">, say: Speech) =>
  rankCharts(OF_GAIN, say.axis("Gain"), bestFirst(stock));

export function fitCharts({ items }: Fit): Chart[] {
  const rows = items.map(({ sku, region, units }) => ({ sku, region, gain: units }));
  return rankCharts(["The best sellers", "Cumulative units"], "Net units", bestFirst(rows));
}
