/** Charts for the kinds that are about one item. */
import * as Plot from "@observablehq/plot";
import { PHASES } from "../cycle/model.ts";
import type { CheckedRequest, JobResult } from "../jobs/registry.ts";
import type { Estimate } from "../numeric/estimate.ts";
import { brief } from "../text/figures.ts";
import { barChart, type Chart, COLOURS, lineChart, type Series } from "./chart.ts";
import { PHASE_NAMES } from "./describe-cycle.ts";
import { contenders } from "./describe-policies.ts";

const PROFIT = "Profit per unit of time";
const PHASE_TINTS = { premiumOnly: "#fbe7bf", both: "#cdeee4", regularOnly: "#e6e9ec" };

export function cycleCharts({ item }: CheckedRequest<"cycle">, result: JobResult<"cycle">): Chart[] {
  const { schedule, interval, lockerStock } = result;
  const regularOnly = { name: "Regular only", value: result.regularOnlyProfitRate, colour: COLOURS.grey };
  const comparison = barChart("Against regular delivery alone", PROFIT, [
    { name: "This schedule", value: result.profitRate },
    regularOnly,
  ]);
  if (interval === 0) return [comparison];
  const edges = [0, schedule.premiumOnly, schedule.premiumOnly + schedule.both, interval] as const;
  const joint = item.regularDemandWithPremium * schedule.both;
  const twice = (points: Series["points"]): Series["points"] => [
    ...points,
    ...points.map(([time, units]): [number, number] => [time + interval, units]),
  ];
  const bands = [0, interval].flatMap((start) =>
    PHASES.map((phase, at) => ({ phase, from: start + edges[at]!, to: start + edges[at + 1]! })),
  );
  const timeline = lineChart(
    {
      caption: "Two cycles: what is on offer, the locker's stock and the waiting orders",
      x: "Time since the first truck",
      y: "Units",
    },
    [
      {
        name: "Locker stock",
        colour: COLOURS.blue,
        points: twice([
          [0, lockerStock],
          [edges[2], 0],
          [interval, 0],
        ]),
      },
      {
        name: "Waiting orders",
        colour: COLOURS.red,
        points: twice([
          [0, 0],
          [edges[1], 0],
          [edges[2], joint],
          [interval, result.load - lockerStock],
        ]),
      },
    ],
    () => ({
      marks: [
        Plot.rect(bands, { x1: "from", x2: "to", fill: (band: (typeof bands)[number]) => PHASE_TINTS[band.phase] }),
      ],
    }),
  );
  const offers = PHASES.filter((phase) => schedule[phase] > 0).map((phase): [string, string] => [
    `Offer ${PHASE_NAMES[phase]}`,
    PHASE_TINTS[phase],
  ]);
  return [{ ...timeline, legend: [...timeline.legend!, ...offers] }, comparison];
}

export function sweepCharts(
  { field, from, to, scale }: CheckedRequest<"sweep">,
  { points, breakpoints }: JobResult<"sweep">,
): Chart[] {
  const edges = [from, ...breakpoints.map(({ at }) => at), to];
  const labels = [points[0]!.case, ...breakpoints.map((breakpoint) => breakpoint.to)];
  const place = (value: number) => (scale === "log" ? Math.log(value) : value);
  const bands = labels.map((label, at) => {
    const [start, end] = [edges[at]!, edges[at + 1]!];
    const share = (place(end) - place(start)) / (place(to) - place(from));
    return {
      label,
      start,
      end,
      share,
      middle: scale === "log" ? Math.sqrt(start * end) : (start + end) / 2,
      tint: at % 2 ? "#dcebf5" : "#f3f5f7",
    };
  });
  const withBands = (width: number): Plot.PlotOptions => ({
    x: scale === "log" ? { type: "log", ticks: decades(from, to) } : {},
    marks: [
      Plot.rect(bands, { x1: "start", x2: "end", fill: "tint" }),
      Plot.ruleX(edges.slice(1, -1), { stroke: COLOURS.grey }),
      Plot.ruleY([0]),
      Plot.text(
        bands.filter((band) => band.share * (width - 74) > 20),
        { x: "middle", text: "label", frameAnchor: "top", dy: 4, fontWeight: 600 },
      ),
    ],
  });
  const along = (of: (point: (typeof points)[number]) => number) =>
    points.map((point): [number, number] => [point.value, of(point)]);
  const colours = [COLOURS.orange, COLOURS.green, COLOURS.blue];
  return [
    lineChart(
      { caption: "Profit, with a band for each case", x: field, y: PROFIT },
      [{ name: "Profit", colour: COLOURS.blue, points: along((point) => point.profitRate) }],
      withBands,
    ),
    lineChart(
      { caption: "The schedule", x: field, y: "Time on offer" },
      PHASES.map((phase, at) => ({
        name: PHASE_NAMES[phase],
        colour: colours[at]!,
        points: along((point) => point.schedule[phase]),
      })),
      withBands,
    ),
  ];
}

/** Round values for a logarithmic axis, at most about six. */
function decades(from: number, to: number): number[] {
  const [low, high] = [Math.ceil(Math.log10(from)), Math.floor(Math.log10(to))];
  const step = Math.ceil((high - low + 1) / 6);
  return high > low
    ? Array.from({ length: Math.floor((high - low) / step) + 1 }, (_, at) => 10 ** (low + at * step))
    : [from, to];
}

export function regularCharts(
  _: CheckedRequest<"regular">,
  { profitRate, upperBounds }: JobResult<"regular">,
): Chart[] {
  return [
    barChart("Profit and its two upper bounds", PROFIT, [
      { name: "As it is", value: profitRate },
      { name: "Any truck size", value: upperBounds.unlimitedCapacity, colour: COLOURS.grey },
      { name: "No promise", value: upperBounds.unlimitedPromise, colour: COLOURS.grey },
    ]),
  ];
}

export function searchCharts(
  _: CheckedRequest<"premium-search">,
  { curve, policy, profitRate }: JobResult<"premium-search">,
): Chart[] {
  // The smallest limits lose so much that they would flatten the rest.
  const floor = curve.map((point) => point.profitRate).sort((a, b) => a - b)[Math.floor(curve.length / 10)]!;
  const points = curve
    .slice(curve.findIndex((point) => point.profitRate >= floor))
    .map((point): [number, number] => [point.regularLimit, point.profitRate]);
  const best = [[policy.regularLimit, profitRate]];
  return [
    lineChart(
      {
        caption: "Approximate profit at each regular limit, with its best premium quantity",
        x: "Regular limit, C0",
        y: PROFIT,
      },
      [{ name: "Profit", colour: COLOURS.blue, points }],
      () => ({
        marks: [
          Plot.dot(best, { r: 5, fill: COLOURS.red }),
          Plot.text(best, {
            text: () => `(${policy.regularLimit}, ${policy.premiumQuantity})`,
            dy: -13,
            fontWeight: 600,
          }),
        ],
      }),
    ),
  ];
}

function intervalChart(caption: string, x: string, { mean, halfWidth }: Estimate, scale = 1): Chart {
  const row = [{ mean: scale * mean, low: scale * (mean - halfWidth), high: scale * (mean + halfWidth) }];
  const margin = 2 * scale * halfWidth || Math.abs(scale * mean) / 100 || 1;
  return {
    caption,
    x,
    y: null,
    options: () => ({
      height: 92,
      marginTop: 8,
      marginRight: 40,
      x: {
        domain: [scale * mean - margin, scale * mean + margin],
        ticks: 3,
        grid: true,
        tickFormat: (value: number) => String(Number(value.toPrecision(8))),
      },
      y: { axis: null, grid: false, domain: [-1, 1] },
      marks: [
        Plot.ruleY(row, { y: 0, x1: "low", x2: "high", stroke: COLOURS.blue, strokeWidth: 3 }),
        Plot.dot(row, { x: "mean", y: 0, r: 5, fill: COLOURS.blue }),
      ],
    }),
  };
}

export function simulationCharts(_: CheckedRequest<"simulate">, result: JobResult<"simulate">): Chart[] {
  const points = result.samplePath.map(({ time, stock }): [number, number] => [time, stock]);
  return [
    lineChart(
      { caption: "Locker stock in a sample stream", x: "Time", y: "Units" },
      [{ name: "Stock", colour: COLOURS.blue, points }],
      () => ({ marks: [Plot.ruleY([0])] }),
    ),
    intervalChart("Profit rate, with its 95% interval", PROFIT, result.profitRate),
    intervalChart("Average stock, with its 95% interval", "Units", result.averageStock),
    intervalChart("Premium demand lost, with its 95% interval", "Percent", result.lostPremiumShare, 100),
  ];
}

export function evaluationCharts({ item }: CheckedRequest<"evaluate">, result: JobResult<"evaluate">): Chart[] {
  const capacity = item.truckCapacity === undefined ? undefined : { name: "Truck capacity", value: item.truckCapacity };
  const load = barChart("The truck", "Units", [{ name: "Mean load", value: result.expectedLoad }], capacity);
  if (result.profitRate === null) return [load];
  const approximate = result.approximation
    ? [{ name: "Approximated", value: result.approximation.profitRate, colour: COLOURS.grey }]
    : [];
  return [barChart("Profit", PROFIT, [{ name: "True", value: result.profitRate }, ...approximate]), load];
}

export function recommendationCharts(_: CheckedRequest<"recommend">, result: JobResult<"recommend">): Chart[] {
  const bars = contenders(result).flatMap(({ name, profitRate }) =>
    profitRate === null
      ? []
      : [{ name, value: profitRate, colour: profitRate === result.profitRate ? COLOURS.blue : COLOURS.grey }],
  );
  const gaps = bars.map((bar) => ({ ...bar, value: Math.max(0, result.upperBound - bar.value) }));
  return [
    barChart("Policies against the bound", PROFIT, bars, { name: "Upper bound", value: result.upperBound }),
    barChart(`What each leaves of the bound of ${brief(result.upperBound)}`, "Profit forgone per unit of time", gaps),
  ];
}
