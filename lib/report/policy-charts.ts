import type { CheckedRequest, JobResult } from "../jobs/registry.ts";
import type { Speech } from "../text/units.ts";
import { barChart, type Chart, COLOURS } from "./chart.ts";
import { contenders } from "./describe-policies.ts";

export function recommendationCharts(
  _: CheckedRequest<"recommend">,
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
  return bars.length > 2 && result.operate ? [barChart(caption, say.axis("Profit forgone"), bars)] : [];
}
