/** The reports of a plan and of a manifest, which have a part for each region. The page shows the same parts. */
import type { Manifest } from "../planning/manifest.ts";
import type { PlannedRegion, PlanResult } from "../planning/planned.ts";
import type { Outcome } from "../planning/sensitivity.ts";
import { describeManifest, describeTruck } from "./describe-manifest.ts";
import { bestFirst, describeBasis, PAGE, regionFigures, regionsTable, regionTables } from "./describe-plan.ts";
import { describeReview } from "./describe-review.ts";
import {
  chartHtml,
  descriptionHtml,
  figuresHtml,
  leadHtml,
  notesHtml,
  pageHtml,
  tableHtml,
  titleHtml,
  verdictHtml,
} from "./html.ts";
import { backtestChart, capacityChart, caseChart, ordersChart } from "./plan-charts.ts";
import { guessTable } from "./plan-details.ts";
import { PlanWords } from "./plan-sentences.ts";
import { trustSentences } from "./trust-sentences.ts";

/** These keep a report within what the API can answer with. */
const DETAILED_REGIONS = 12;
const STOCK_ROWS = 4000;
const OPEN_ROWS = 25;

export const detailedRegions = (plan: PlanResult) => bestFirst(plan).slice(0, DETAILED_REGIONS);

export function reviewHtml(plan: PlanResult): string {
  const review = describeReview(plan);
  if (!review) return "";
  const [headline, ...lead] = review.sentences;
  return verdictHtml({ headline: headline!, lead, figures: [] }) + tableHtml(review.table, OPEN_ROWS);
}

/** A region's parts, each made when it is asked for. `say` puts a sentence into the words of the place that shows it. */
export function regionParts(plan: PlanResult, region: PlannedRegion, room = PAGE, say = (text: string) => text) {
  const words = new PlanWords(plan);
  const tables = (...names: (keyof ReturnType<typeof regionTables>)[]) => {
    const all = regionTables(plan, region, room);
    return names.map((name) => tableHtml(all[name], OPEN_ROWS)).join("");
  };
  return {
    verdict: (warnings: string[], tested = true) =>
      verdictHtml({
        headline: say(words.verdict(region)),
        lead: words.lead(region, tested).map(say),
        warnings: warnings.map(say),
        figures: [],
      }),
    chart: () => caseChart(words, region).map(chartHtml).join(""),
    stock: () => tables("stock"),
    changes: () => tables("coming", "going"),
    figures: () => figuresHtml(regionFigures(plan, region)) + tables("month", "blockers"),
    options: () =>
      leadHtml(words.options(region).map(say)) +
      capacityChart(region, plan.currency).map(chartHtml).join("") +
      tables("sizes", "calendars"),
    trust: () =>
      leadHtml(trustSentences(words, region).map(say)) +
      backtestChart(region, plan.currency).map(chartHtml).join("") +
      tables("methods"),
  };
}

export const PART_TITLES = {
  figures: "The plan in figures",
  options: "Other sizes and calendars",
  trust: "How far to trust it",
  basis: "What this rests on",
};

export function basisHtml(plan: PlanResult): string {
  const { tables, notes } = describeBasis(plan);
  return notesHtml(notes) + tables.map((table) => tableHtml(table)).join("");
}

const section = (title: string, body: string, level = 2) =>
  body.trim() && `<section class="part">${titleHtml(title, level)}${body}</section>`;

/** `guesses` are each region's outcomes under other guesses, where they have been worked out. */
export function planPage(plan: PlanResult, guesses?: Map<string, Outcome[]>): string {
  const words = new PlanWords(plan);
  const shown = detailedRegions(plan);
  const room = { ...PAGE, rows: Math.floor(STOCK_ROWS / shown.length) };
  const warnings = [...words.defaultsNote(), ...plan.warnings];
  const isOne = plan.regions.length === 1;
  const details = (region: PlannedRegion) => {
    const parts = regionParts(plan, region, room);
    const outcomes = guesses?.get(region.region);
    const level = isOne ? 2 : 3;
    return [
      parts.verdict(isOne ? warnings : []) + parts.chart() + parts.stock() + parts.changes(),
      section(PART_TITLES.figures, parts.figures(), level),
      section(PART_TITLES.options, parts.options(), level),
      section(PART_TITLES.trust, parts.trust() + (outcomes ? tableHtml(guessTable(plan, outcomes)) : ""), level),
    ].join("\n");
  };
  const decision = isOne
    ? details(shown[0]!)
    : [
        verdictHtml({ headline: words.headline(), warnings, figures: [] }),
        tableHtml(regionsTable(plan, Infinity), OPEN_ROWS),
        ...shown.map((region) => section(region.region || "No region", details(region))),
      ].join("\n");
  const review = reviewHtml(plan);
  return pageHtml(
    "Locker plan",
    (review ? review + section("The next plan", decision) : decision) +
      section(PART_TITLES.basis, ordersChart(plan).map(chartHtml).join("") + basisHtml(plan)),
  );
}

/** In print, each truck that leaves has its own sheet. */
export function manifestHtml(manifest: Manifest): string {
  const { regions, warnings } = manifest;
  if (regions.length === 1) {
    const truck = describeTruck(manifest, regions[0]!, true);
    return descriptionHtml({ ...truck, warnings: warnings.filter((one) => !one.endsWith(truck.lead!.at(-1)!)) });
  }
  const sheets = regions.filter(({ ship }) => ship).map((region) => describeTruck(manifest, region, true));
  return (
    verdictHtml(describeManifest(manifest)) +
    sheets
      .map((sheet) => `<section class="part sheet">${titleHtml(sheet.title, 2)}${descriptionHtml(sheet)}</section>`)
      .join("\n")
  );
}

export const manifestPage = (manifest: Manifest) => pageHtml(describeManifest(manifest).title, manifestHtml(manifest));
