/** How the current plan did: its forecast beside what happened. */
import { total } from "../numeric/total.ts";
import type { PlanResult } from "../planning/planned.ts";
import type { Review } from "../planning/review.ts";
import { DAYS_A_MONTH } from "../settings/rules.ts";
import { applying, brief, rough, roughPercent, withCurrency } from "../text/figures.ts";
import { type Description, tableOf } from "./description.ts";
import { PlanWords } from "./plan-sentences.ts";

const PARTS = ["Forecast", "Orders", "Same-day share", "Prices", "Empty shelves", "Outcome"];

/** A month's, each rounded as it is shown. The orders take what the rounding leaves, so that the parts add up. */
function partsOf({ forecast, causes, outcome }: Review): number[] {
  const by = DAYS_A_MONTH * Math.max(Math.abs(forecast.mean), Math.abs(outcome)) >= 100 ? 1 : 100;
  const cents = (aDay: number) => Math.round(by * DAYS_A_MONTH * aDay);
  const others = [causes.sameDayShare, causes.prices, causes.emptyShelves].map(cents);
  const orders = cents(outcome) - cents(forecast.mean) - total(others, Number);
  return [cents(forecast.mean), orders, ...others, cents(outcome)].map((amount) => amount / by + 0);
}

function detailsOf({ sameDayShare: { planned, seen }, lostOrders }: Review): string[] {
  return [
    "",
    "How many there were, and of which items",
    `${roughPercent(planned)} planned, ${seen === null ? "and the orders do not show it" : `${roughPercent(seen)} seen`}`,
    "Against those in the plan",
    `About ${rough(Math.round(DAYS_A_MONTH * lostOrders))} orders a month found one`,
    "",
  ];
}

/** Nothing, unless the orders reach into the current plan's time. */
export function describeReview(plan: PlanResult): Description["opening"] {
  const reviews = plan.regions.flatMap(({ region, review }) => (review ? { region, ...review } : []));
  const [first] = reviews;
  if (!first) return undefined;
  const { monthly, likely } = new PlanWords(plan);
  const sum = (of: (review: Review) => number) => total(reviews, of);
  const range = { low: sum(({ forecast }) => forecast.low), high: sum(({ forecast }) => forecast.high) };
  const outcome = sum((review) => review.outcome);
  const standing = outcome < range.low ? "below" : outcome > range.high ? "above" : "within";
  const shown = (review: Review, at: number) => {
    const amount = partsOf(review)[at]!;
    return `${amount > 0 && at > 0 && at < PARTS.length - 1 ? "+" : ""}${withCurrency(brief(amount), plan.currency)}`;
  };
  const caption = "Forecast against outcome";
  const note = "The forecast and the four causes add up to the outcome.";
  const byPart = PARTS.map((part, at) => [part, (review: Review) => shown(review, at)]);
  return {
    sentences: applying([
      `From ${first.from} to ${first.to} the current plan gained ${monthly(outcome)} a month before rent and trucks, against a forecast of ${monthly(sum(({ forecast }) => forecast.mean))}. That is ${standing} its likely range of ${likely(range)}.`,
      !reviews.every(({ asShipped }) => asShipped) &&
        "Where the export does not show which orders went same-day, this is what the plan would have gained on them at its own share.",
    ]),
    table:
      reviews.length > 1
        ? tableOf(caption, reviews, { Region: ({ region }) => region, ...Object.fromEntries(byPart) }, note)
        : tableOf(
            caption,
            [...PARTS.keys()],
            { Part: (at) => PARTS[at]!, "A month": (at) => shown(first, at), Detail: (at) => detailsOf(first)[at]! },
            note,
          ),
  };
}
