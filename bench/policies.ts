/** How near `recommend` comes to its bound, and what it gains over the thesis's policy, on 200 seeded items. */
import { recommendPolicy } from "../lib/index.ts";
import { Random } from "../lib/simulation/random.ts";
import { randomItem } from "../scripts/generate.ts";
import { printHeader, printRow } from "./measure.ts";

const ITEMS = 200;

const percent = (share: number) => `${(100 * share).toFixed(2)}%`;

function spread(values: number[]) {
  const sorted = values.toSorted((a, b) => a - b);
  const median = (sorted[Math.floor((sorted.length - 1) / 2)]! + sorted[Math.floor(sorted.length / 2)]!) / 2;
  return { median: percent(median), worst: percent(sorted[0]!), best: percent(sorted.at(-1)!) };
}

printHeader(
  "Premium demand",
  "Profitable items",
  "Share of the bound: median",
  "worst",
  "Gain over the thesis's policy: median",
  "worst",
  "best",
);
const SEARCHES = {
  steady: { premiumArrivals: "steady" },
  Poisson: {},
  "Poisson, `adaptive`": { adaptive: true },
} as const;
const random = new Random(1);
const items = Array.from({ length: ITEMS }, () => randomItem(random));
for (const [name, options] of Object.entries(SEARCHES)) {
  const results = items.map((item) => recommendPolicy(item, options));
  const profitable = results.filter((result) => result.operate);
  const comparable = profitable.filter(({ thesis }) => (thesis.profitRate ?? 0) > 0);
  const shares = spread(profitable.map((result) => result.profitRate / result.upperBound));
  const gains = spread(comparable.map((result) => result.profitRate / result.thesis.profitRate! - 1));
  const counts = `${profitable.length} of ${ITEMS} (${comparable.length} under the thesis's policy)`;
  printRow(name, counts, shares.median, shares.worst, gains.median, gains.worst, gains.best);
}

// Whole units make the holding of q sales at least h q (q + 1) / (2 λP), as if each sale earned h / (2 λP) less.
const tighter = items.flatMap((item) => {
  const { operate, profitRate } = recommendPolicy(item, { adaptive: true });
  const premiumMargin = item.premiumMargin - item.holdingCost / (2 * item.premiumDemand);
  return operate ? profitRate / recommendPolicy({ ...item, premiumMargin }).upperBound : [];
});
const { median, worst } = spread(tighter);
printRow("The same, against the bound for whole units", "", median, worst, "", "", "");
