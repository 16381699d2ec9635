/** Charts for the kinds that are about one item. */

import * as Plot from "@observablehq/plot";
import { PHASES } from "../cycle/model.ts";
import type { CheckedRequest, JobResult } from "../jobs/registry.ts";
import type { Speech } from "../text/units.ts";
import { type Chart, COLOURS, lineChart, type Series } from "./chart.ts";
import { PHASE_NAMES } from "./describe-cycle.ts";
import { FIELD_LABELS, unitOf } from "./describe-inputs.ts";

const PHASE_TINTS = { premiumOnly: "#e69f0044", both: "#009e7338", regularOnly: "#8a919938" };

export function cycleCharts({ item }: CheckedRequest<"cycle">, result: JobResult<"cycle">, say: Speech): Chart[] {
  const { schedule, interval, lockerStock } = result;
  if (interval === 0) return [];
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
      x: `Time since the first truck, ${say.times}`,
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
  return [{ ...timeline, legend: [...timeline.legend!, ...offers] }];
}

export function sweepCharts(
  { field, from, to, scale }: CheckedRequest<"sweep">,
  { points, breakpoints }: JobResult<"sweep">,
  say: Speech,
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
      tint: at % 2 ? "#56b4e938" : "#8a91991a",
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
  const x = `${FIELD_LABELS[field]}, ${unitOf(field, say)}`;
  const colours = [COLOURS.orange, COLOURS.green, COLOURS.blue];
  return [
    lineChart(
      { caption: "Profit, with a band for each of the thesis's cases", x, y: say.axis("Profit") },
      [{ name: "Profit", colour: COLOURS.blue, points: along((point) => point.profitRate) }],
      withBands,
    ),
    lineChart(
      { caption: "The schedule", x, y: `Time on offer, ${say.times}` },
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

export function searchCharts(
  _: CheckedRequest<"premium-search">,
  { curve, policy, profitRate }: JobResult<"premium-search">,
  say: Speech,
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
        caption: "Estimated profit by when the truck leaves, each with its best load for the locker",
        x: "Waiting orders that send the truck",
        y: say.axis("Profit"),
      },
      [{ name: "Profit", colour: COLOURS.blue, points }],
      () => ({
        marks: [
          Plot.dot(best, { r: 5, fill: COLOURS.red }),
          Plot.text(best, {
            text: () => "Best",
            dy: -13,
            fontWeight: 600,
          }),
        ],
      }),
    ),
  ];
}

export function simulationCharts(_: CheckedRequest<"simulate">, result: JobResult<"simulate">, say: Speech): Chart[] {
  const points = result.samplePath.map(({ time, stock }): [number, number] => [time, stock]);
  return [
    lineChart(
      { caption: "Locker stock in a sample run", x: `Time, ${say.times}`, y: "Units" },
      [{ name: "Stock", colour: COLOURS.blue, points }],
      () => ({ marks: [Plot.ruleY([0])] }),
    ),
  ];
}
