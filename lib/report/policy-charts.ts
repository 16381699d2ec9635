import * as Plot from "@observablehq/plot";
import type { CheckedRequest, JobResult } from "../jobs/registry.ts";
import { type AnyPolicy, highestLimit } from "../policy.ts";
import type { Speech } from "../text/units.ts";
import { barChart, type Chart, COLOURS, wholeTick } from "./chart.ts";
import { contenders } from "./describe-policies.ts";

/** Stock against waiting orders. Sales move a cycle to the left, and orders up, until it meets the shaded region. */
export function policyCharts({
  item,
  policy,
}: {
  item: { truckCapacity?: number | undefined };
  policy: AnyPolicy;
}): Chart[] {
  if (policy.kind !== "adaptive") return [];
  const top = 1.12 * Math.max(item.truckCapacity ?? 0, highestLimit(policy));
  const edge = policy.regularLimits.flatMap((limit, stock) =>
    [-0.5, 0.5].map((side) => ({ stock: stock + side, limit })),
  );
  return [
    {
      caption: "When the truck leaves: as soon as the stock and the waiting orders reach the shaded region",
      legend: [["The truck leaves", `${COLOURS.orange}88`]],
      x: "Stock in the locker, units",
      y: "Waiting orders",
      options: () => ({
        x: { tickFormat: wholeTick },
        y: { domain: [0, top], nice: undefined, tickFormat: wholeTick },
        marks: [
          Plot.areaY(edge, { x: "stock", y1: "limit", y2: top, fill: COLOURS.orange, fillOpacity: 0.5 }),
          Plot.line(edge, { x: "stock", y: "limit", stroke: COLOURS.red, strokeWidth: 2 }),
          Plot.ruleY([0]),
          Plot.text(["The truck waits"], { frameAnchor: "bottom-right", dx: -8, dy: -8, fontWeight: 600 }),
        ],
      }),
    },
  ];
}

export function recommendationCharts(
  { item }: CheckedRequest<"recommend">,
  result: JobResult<"recommend">,
  say: Speech,
): Chart[] {
  const bars = contenders(result).flatMap(({ name, profitRate }) =>
    profitRate === null
      ? []
      : {
          name,
          value: Math.max(0, result.upperBound - profitRate),
          colour: profitRate === result.profitRate ? COLOURS.blue : COLOURS.grey,
        },
  );
  const caption = `How far each falls short of ${say.rate(result.upperBound)}, which no rule can beat`;
  return [
    ...policyCharts({ item, policy: result.policy }),
    ...(bars.length > 2 && result.operate ? [barChart(caption, say.axis("Profit forgone"), bars)] : []),
  ];
}
