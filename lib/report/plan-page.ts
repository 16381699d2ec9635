/** The reports of a plan and of a manifest, which have a part for each region. */
import type { Manifest } from "../planning/manifest.ts";
import type { PlannedRegion, PlanResult } from "../planning/planned.ts";
import { describeManifest, describeTruck } from "./describe-manifest.ts";
import { bestFirst, describeBasis, describeRegion, PAGE, regionsTable, regionTables } from "./describe-plan.ts";
import { chartHtml, descriptionHtml, notesHtml, pageHtml, tableHtml, titleHtml, verdictHtml } from "./html.ts";
import { backtestChart, capacityChart } from "./plan-charts.ts";
import { PlanWords } from "./plan-sentences.ts";

/** These keep a report within what the API can answer with. */
const DETAILED_REGIONS = 12;
const STOCK_ROWS = 4000;
const OPEN_ROWS = 25;

/** How the method did in the past. */
export const backtestHtml = (plan: PlanResult, region: PlannedRegion) =>
  backtestChart(region, plan.currency).map(chartHtml).join("") + tableHtml(regionTables(plan, region, PAGE).methods);

/** What other lockers and calendars would do, and what changes from the plan in force. */
export function optionsHtml(plan: PlanResult, region: PlannedRegion): string {
  const { sizes, calendars, coming, going } = regionTables(plan, region, PAGE);
  return [
    ...capacityChart(region, plan.currency).map(chartHtml),
    ...[sizes, calendars, coming, going].map((table) => tableHtml(table, OPEN_ROWS)),
  ].join("\n");
}

export function planPage(plan: PlanResult): string {
  const words = new PlanWords(plan);
  const shown = bestFirst(plan).slice(0, DETAILED_REGIONS);
  const room = { ...PAGE, rows: Math.floor(STOCK_ROWS / shown.length) };
  const details = (region: PlannedRegion) => {
    const { month, stock, blockers } = regionTables(plan, region, room);
    const tables = [month, stock, blockers].map((table) => tableHtml(table, OPEN_ROWS));
    return tables.join("") + optionsHtml(plan, region) + backtestHtml(plan, region);
  };
  const warnings = [...words.defaultsNote(), ...plan.warnings];
  const parts =
    plan.regions.length === 1
      ? [verdictHtml({ ...describeRegion(plan, shown[0]!, room), warnings }), details(shown[0]!)]
      : [
          verdictHtml({ headline: words.headline(), warnings, figures: [] }),
          tableHtml(regionsTable(plan, Infinity), OPEN_ROWS),
          ...shown.map(
            (region) =>
              `<section class="part">${titleHtml(region.region || "No region", 2)}${verdictHtml(describeRegion(plan, region, room))}${details(region)}</section>`,
          ),
        ];
  const { tables, notes } = describeBasis(plan);
  const basis = `<section class="part">${titleHtml("What this rests on", 2)}${notesHtml(notes)}${tables.map((table) => tableHtml(table)).join("")}</section>`;
  return pageHtml("Locker plan", [...parts, basis].join("\n"));
}

/** In print, each truck that leaves has its own sheet. */
export function manifestPage(manifest: Manifest): string {
  const { regions, warnings } = manifest;
  const overview = describeManifest(manifest);
  if (regions.length === 1)
    return pageHtml(overview.title, descriptionHtml({ ...describeTruck(manifest, regions[0]!, true), warnings }));
  const sheets = regions.filter(({ ship }) => ship).map((region) => describeTruck(manifest, region, true));
  return pageHtml(
    overview.title,
    verdictHtml(overview) +
      sheets
        .map((sheet) => `<section class="part sheet">${titleHtml(sheet.title, 2)}${descriptionHtml(sheet)}</section>`)
        .join("\n"),
  );
}
