/** What only the page works out: other guesses, and one item. */
import * as Plot from "@observablehq/plot";
import type { UnitStep, WeekOfSales } from "../planning/item-facts.ts";
import type { PlanResult } from "../planning/planned.ts";
import type { Outcome } from "../planning/sensitivity.ts";
import { DAYS_A_MONTH } from "../settings/rules.ts";
import { brief, roughPercent } from "../text/figures.ts";
import { type Chart, COLOURS, weekChart, wholeTick } from "./chart.ts";
import type { TextTable } from "./description.ts";
import { gainAxis } from "./plan-charts.ts";
import { PlanWords, standingOf } from "./plan-sentences.ts";

export function guessTable(plan: PlanResult, outcomes: Outcome[]): TextTable {
  const { monthly, marks } = new PlanWords(plan);
  const distinct = <Field extends keyof Outcome>(field: Field) => [...new Set(outcomes.map((one) => one[field]))];
  return {
    caption: `If the two guesses are wrong: the net a month${marks.net}`,
    columns: ["Same-day share", ...distinct("newDemand").map((share) => `New demand ${brief(100 * share)}%`)],
    rows: distinct("premiumShare").map((share) => [
      `${roughPercent(share)} of orders`,
      ...outcomes
        .filter(({ premiumShare }) => premiumShare === share)
        .map((one) => {
          const amount = monthly(one.netGain.mean) === monthly(0) ? "" : `${monthly(one.netGain.mean)}, `;
          return `${amount}${standingOf(one.worthwhile, one.netGain)}${one.own ? " (this plan)" : ""}`;
        }),
    ]),
    note: 'Each cell is planned afresh. New demand is the part of same-day sales that would not have been bought otherwise. "May pay" means that a loss is within the likely range.',
  };
}

export function salesChart(weeks: WeekOfSales[]): Chart[] {
  if (!weeks.some(({ units }) => units > 0)) return [];
  const bars = weeks.map(({ from, units }) => ({ from, value: units }));
  return [
    weekChart({ caption: `Sales, week by week from ${weeks[0]!.from}`, y: "Units ordered" }, bars, { height: 200 }),
  ];
}

export function unitChart(steps: UnitStep[], target: number, currency?: string): Chart[] {
  if (steps.length === 0) return [];
  const fill = ({ to }: UnitStep) => (to <= target ? COLOURS.blue : COLOURS.grey);
  return [
    {
      caption: "What each further unit would add",
      legend: [
        ["In the plan", COLOURS.blue],
        ["Not in the plan", COLOURS.grey],
      ],
      x: "Stock, units",
      y: gainAxis(currency),
      options: () => ({
        height: 200,
        x: { tickFormat: wholeTick },
        marks: [
          Plot.rectY(steps, { x1: "from", x2: "to", y: (step) => DAYS_A_MONTH * step.gain, fill, insetRight: 1 }),
          Plot.ruleY([0]),
        ],
      }),
    },
  ];
}
