/** How a region's verdict moves with the two guesses that matter most. */

import type { BacktestPeriod } from "./backtest.ts";
import type { Range80 } from "./calibration.ts";
import type { PlanningCase } from "./cases.ts";
import type { PlannedRegion, PlanResult } from "./planned.ts";
import { plannedRegion } from "./result.ts";
import type { PlanSettings } from "./settings.ts";
import { planRegion } from "./uncalibrated.ts";

export interface Guess {
  premiumShare: number;
  newDemand: number;
}

export interface Outcome extends Guess {
  worthwhile: boolean;
  netGain: Range80;
  /** Whether these are the plan's own guesses. */
  own: boolean;
}

function around(own: number, usual: number, multiples: number[]): number[] {
  const others = multiples.map((by) => Math.min(1, Number((by * (own || usual)).toPrecision(2))));
  return [...new Set([own, ...others])].sort((a, b) => a - b);
}

/** Row by row: a row for each same-day share, and in it a guess for each share of new demand. */
export function guessesFor({ assumptions }: PlanResult, { sameDayShare }: PlannedRegion): (Guess & { own: boolean })[] {
  const [ownShare, ownNew] = [sameDayShare!.mean, assumptions.find(({ name }) => name === "newDemand")!.value];
  return around(ownShare, 0.2, [0.25, 0.5, 2]).flatMap((share) =>
    around(ownNew, 0.3, [0, 0.5, 2]).map((newDemand) => ({
      premiumShare: share,
      newDemand,
      own: share === ownShare && newDemand === ownNew,
    })),
  );
}

/** The region is planned afresh under the guess, and corrected by the plan's own backtest. */
export function outcomeOf(
  present: PlanningCase,
  settings: PlanSettings,
  folds: BacktestPeriod[],
  { own, ...guess }: Guess & { own: boolean },
): Outcome {
  const plan = planRegion(present, own ? settings : { ...settings, ...guess, learnShare: false });
  const { worthwhile, forecast } = plannedRegion(plan, folds);
  return { ...guess, own, worthwhile, netGain: forecast.netGain };
}
