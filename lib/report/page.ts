/** One self-contained page: no script, no font, nothing fetched. */

import type { Fit } from "../demand/fit.ts";
import type { CheckedRequest, JobResult } from "../jobs/registry.ts";
import type { Replay } from "../replay/tally.ts";
import { catalogCharts, fitCharts, laneCharts, replayCharts } from "./catalog-charts.ts";
import { type Chart, toSvg } from "./chart.ts";
import { applyByKind, type ByKind, describeJob } from "./describe.ts";
import { describeFit, describeReplay } from "./describe-orders.ts";
import { type Description, numericColumns, printable, type TextTable, tableOf } from "./description.ts";
import {
  cycleCharts,
  evaluationCharts,
  recommendationCharts,
  regularCharts,
  searchCharts,
  simulationCharts,
  sweepCharts,
} from "./item-charts.ts";

export const CONTENT_POLICY = "default-src 'none'; style-src 'unsafe-inline'";

const CHARTS: ByKind<Chart[]> = {
  cycle: cycleCharts,
  sweep: sweepCharts,
  regular: regularCharts,
  "premium-search": searchCharts,
  simulate: simulationCharts,
  evaluate: evaluationCharts,
  recommend: recommendationCharts,
  catalog: catalogCharts,
  lane: laneCharts,
};

/** Each chart is drawn twice, since one drawing scaled down to a phone has text too small to read. */
const WIDTHS = { wide: 720, narrow: 340 };

const STYLE = `
body { margin: 0 auto; max-width: ${WIDTHS.wide}px; padding: 24px 16px 48px; color: #1c2329; background: #fff;
  font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; print-color-adjust: exact }
h1 { margin: 0; color: #56616b; font-size: 14px; font-weight: 600 }
.decision { margin: 8px 0 20px; font-size: 22px; font-weight: 600; line-height: 1.3 }
dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(150px, 1fr)); gap: 10px; margin: 0 }
dl div { display: flex; flex-direction: column; justify-content: space-between; padding: 10px 12px; background: #f3f5f7; border-radius: 6px }
dt, .note, .legend { color: #4a545d; font-size: 13px }
dd { margin: 2px 0 0; font-size: 18px; font-weight: 600 }
figure, .table { margin: 28px 0 0 }
figure, tr, dl { break-inside: avoid }
figcaption, h2 { margin: 0 0 4px; font-size: 15px; font-weight: 600; break-after: avoid }
.legend span { display: inline-block; margin-right: 14px }
.legend i { display: inline-block; width: 12px; height: 12px; margin-right: 5px; vertical-align: -1px; outline: 1px solid #0002 }
.table div { overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 5px 8px; border-bottom: 1px solid #dde2e6; text-align: left; vertical-align: top; overflow-wrap: normal }
td.long { min-width: 200px; overflow-wrap: anywhere }
.number { text-align: right } td.number, td.code { white-space: nowrap }
dd.long { font-size: 14px }
.narrow { display: none }
.narrow svg { width: 100% }
@media screen and (max-width: 600px) { .wide { display: none } .narrow { display: block } .decision { font-size: 19px } }
@media print { body { padding: 0 } table { font-size: 11px } .table div { overflow: visible } td.long { min-width: 90px } }`;

const escaped = (text: string) => printable(text).replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);

function tableHtml(table: TextTable): string {
  const numeric = numericColumns(table);
  const classOf = (text: string) => (text.length > 30 ? "long" : /^\S{1,16}$/.test(text) ? "code" : "");
  const cell = (tag: string) => (text: string, at: number) =>
    `<${tag} class="${numeric[at] ? "number" : classOf(text)}">${escaped(text)}</${tag}>`;
  const rows = table.rows.map((row) => `<tr>${row.map(cell("td")).join("")}</tr>`).join("\n");
  const head = `<thead><tr>${table.columns.map(cell("th")).join("")}</tr></thead>`;
  return `<section class="table"><h2>${escaped(table.caption)}</h2><div><table>${head}<tbody>${rows}</tbody></table></div></section>`;
}

const figureHtml = ([label, value]: Description["figures"][number]) =>
  `<div><dt>${escaped(label)}</dt><dd class="${value.length > 12 ? "long" : ""}">${escaped(value)}</dd></div>`;

function chartHtml(chart: Chart): string {
  const legend = (chart.legend ?? []).map(
    ([label, colour]) => `<span><i style="background:${colour}"></i>${escaped(label)}</span>`,
  );
  const drawings = Object.entries(WIDTHS).map(([name, width]) => `<div class="${name}">${toSvg(chart, width)}</div>`);
  return `<figure><figcaption>${escaped(chart.caption)}</figcaption><div class="legend">${legend.join("")}</div>${drawings.join("")}</figure>`;
}

function page(
  { title, headline, figures, tables, notes }: Description,
  charts: Chart[],
  more: { tables?: TextTable[]; notes?: string[] },
): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}">
<title>${escaped(title)} · shipfold</title>
<style>${STYLE}</style>
</head>
<body><main>
<h1>${escaped(title)}</h1>
<p class="decision">${escaped(headline)}</p>
<dl>${figures.map(figureHtml).join("")}</dl>
${charts.map(chartHtml).join("\n")}
${[...tables, ...(more.tables ?? [])]
  .filter(({ rows }) => rows.length > 0)
  .map(tableHtml)
  .join("\n")}
${[...notes, ...(more.notes ?? [])].map((note) => `<p class="note">${escaped(note)}</p>`).join("\n")}
</main></body>
</html>
`;
}

export function jobPage(request: CheckedRequest, result: JobResult): string {
  const inputs = Object.entries("item" in request ? request.item : "lane" in request ? request.lane : request.defaults);
  const table = tableOf("Inputs", inputs, { Field: ([field]) => field, Value: ([, value]) => String(value) });
  return page(describeJob(request, result), applyByKind(CHARTS, request, result), { tables: [table] });
}

export const fitPage = (fit: Fit) => page(describeFit(fit), fitCharts(fit), { notes: fit.warnings });

export const replayPage = (replay: Replay) =>
  page(describeReplay(replay), replayCharts(replay), { notes: replay.warnings });
