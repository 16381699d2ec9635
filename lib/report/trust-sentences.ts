/** How far to trust a plan: how its method did in the past, and what its same-day share rests on. */
import { bestBy } from "../numeric/compare.ts";
import type { PlannedRegion, PlannerScore, PlanResult } from "../planning/planned.ts";
import { HINDSIGHT, OWN_PLANNER } from "../planning/planners.ts";
import { applying, counted, roughPercent } from "../text/figures.ts";
import type { PlanWords } from "./plan-sentences.ts";

const PLANNER_LABELS: Record<string, string> = {
  [OWN_PLANNER]: "This method",
  "best sellers": "Best sellers, by days of cover",
  "recent best": "Best plan for the 12 weeks before",
  "plain average": "Plain average of all the history",
  "moving average": "Moving average of 14 days",
  [HINDSIGHT]: "The best possible, in hindsight",
};

/** With whole orders hindsight is a search, so a better plan may exist. */
export const bestLabel = ({ wholeOrders }: Pick<PlanResult, "wholeOrders">) =>
  wholeOrders ? "the best plan found" : "the best possible";

export const plannerLabel = ({ wholeOrders }: Pick<PlanResult, "wholeOrders">, name: string) =>
  name === HINDSIGHT && wholeOrders ? "The best plan found, in hindsight" : PLANNER_LABELS[name]!;

/** A loss is no share of a gain. */
export const shareOfBest = (score: PlannerScore | undefined) =>
  roughPercent(score && score.lockerGain >= 0 ? score.shareOfHindsight : null);

function recordSentence({ plan, monthly }: PlanWords, { backtest: { folds, planners } }: PlannedRegion): string {
  if (folds.length === 0) return "The history is too short to test this on, so the range is wide.";
  const [own, ...others] = planners.slice(0, -1);
  const rival = bestBy(others, (one) => one.lockerGain);
  const tried = `Tried on ${counted(folds.length, "past period")} from ${folds[0]!.from}, this method`;
  if (!(own!.lockerGain > 0))
    return `${tried} ${own!.lockerGain < 0 ? `lost ${monthly(-own!.lockerGain)} a month` : "earned nothing"}.`;
  return `${tried} earned ${shareOfBest(own)} of ${bestLabel(plan)} in hindsight; the best of ${others.length} simple methods earned ${rival.lockerGain > 0 ? shareOfBest(rival) : "nothing"}.`;
}

const COUNTED_AMONG = {
  servable: " that the locker could serve",
  offered: ". With no current plan to go by, only items that have gone same-day are assumed to be on offer",
  all: ". With no current plan to go by, every order is assumed to have been offered same-day",
};

export function shareSentence({ premiumModes }: PlanResult, { sameDayShare }: PlannedRegion): string[] {
  if (sameDayShare?.source === "default" && premiumModes.length > 0)
    return ["Too few orders went same-day to learn the share from, so they count as trials and the default is used."];
  if (sameDayShare?.source !== "learned") return [];
  const { mean, low, high, orders, since, among } = sameDayShare;
  const which = among ? COUNTED_AMONG[among] : " that earlier plans could serve, since the new orders show no same-day";
  return [
    `About ${roughPercent(mean)} of orders ask for same-day (likely ${roughPercent(low)} to ${roughPercent(high)}). That is learned from ${counted(orders, "order")}${since ? ` since ${since}` : ""}${which}.`,
  ];
}

export function trustSentences(words: PlanWords, region: PlannedRegion): string[] {
  const { stock, method = OWN_PLANNER, forecast } = region;
  const leader = method !== OWN_PLANNER && PLANNER_LABELS[method];
  return applying([
    stock.length > 0 && recordSentence(words, region),
    leader && `"${leader}" has done better in this shop than shipfold's own forecast, so this plan uses it.`,
    ...shareSentence(words.plan, region),
    forecast.closedDays &&
      `The shop is shut on ${forecast.closedDays} of the ${forecast.days} days ahead, and the figures allow for that.`,
  ]);
}
