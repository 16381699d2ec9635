/** Descriptions, tables and charts as HTML. Every text is escaped here. */

import { total } from "../numeric/total.ts";
import { grouped } from "../text/figures.ts";
import { type Chart, toSvg } from "./chart.ts";
import { type Description, numericColumns, printable, type TextTable } from "./description.ts";
import { CONTENT_POLICY, STYLE, WIDTHS } from "./style.ts";

const escaped = (text: string) => printable(text).replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);

export function tableHtml(table: TextTable, openRows = Infinity): string {
  if (table.rows.length === 0) return "";
  const { columns, rows, caption, note } = table;
  const numeric = numericColumns(table);
  const classOf = (text: string, at: number) =>
    numeric[at]
      ? "number"
      : text.length > 30
        ? "long"
        : /^\S{1,16}$/.test(text)
          ? "code"
          : /\S{17}/.test(text)
            ? ""
            : "short";
  // A table too wide for a phone is shown there a row at a time, with its labels.
  const longestWord = (text: string) => Math.max(...text.split(" ").map((word) => word.length));
  const width = total(
    columns,
    (name, at) =>
      2 + Math.max(longestWord(name), ...rows.map((row) => Math.min(numeric[at] ? 30 : 18, row[at]!.length))),
  );
  const cell = (text: string, at: number) =>
    `<td class="${classOf(text, at)}" data-label="${escaped(columns[at]!)}">${escaped(text)}</td>`;
  const head = columns
    .map((name, at) => `<th scope="col" class="${numeric[at] ? "number" : ""}">${escaped(name)}</th>`)
    .join("");
  const part = (some: string[][], title: string) =>
    `<table class="${width > 44 ? "stacked" : ""}">${title && `<caption>${escaped(title)}</caption>`}<thead><tr>${head}</tr></thead>` +
    `<tbody>${some.map((row) => `<tr>${row.map(cell).join("")}</tr>`).join("\n")}</tbody></table>`;
  const more =
    rows.length > openRows
      ? `<details><summary>${grouped(rows.length - openRows)} more</summary>${part(rows.slice(openRows), "")}</details>`
      : "";
  return `<div class="table">${part(rows.slice(0, openRows), caption)}${more}${note ? notesHtml([note]) : ""}</div>`;
}

/** What follows a figure in brackets, such as its range, is set small beneath it. */
function figureHtml([label, value]: Description["figures"][number]): string {
  const [, main = value, aside] = /^(.*?) \((.*)\)$/.exec(value) ?? [];
  return `<div><dt>${escaped(label)}</dt><dd class="${main.length > 15 ? "long" : ""}">${escaped(main)}${aside ? `<small>${escaped(aside)}</small>` : ""}</dd></div>`;
}

export function chartHtml(chart: Chart): string {
  const legend = (chart.legend ?? []).map(
    ([label, colour]) => `<span><i style="background:${colour}"></i>${escaped(label)}</span>`,
  );
  const drawings = Object.entries(WIDTHS).map(([name, width]) => `<div class="${name}">${toSvg(chart, width)}</div>`);
  return `<figure><figcaption>${escaped(chart.caption)}</figcaption><div class="legend">${legend.join("")}</div>${drawings.join("")}</figure>`;
}

export const figuresHtml = (figures: Description["figures"]) =>
  figures.length > 0 ? `<dl>${figures.map(figureHtml).join("")}</dl>` : "";

export const leadHtml = (sentences: string[]) =>
  sentences.map((sentence) => `<p class="lead">${escaped(sentence)}</p>`).join("\n");

export const notesHtml = (notes: string[]) => notes.map((note) => `<p class="note">${escaped(note)}</p>`).join("\n");

export const titleHtml = (title: string, level = 1) => `<h${level} class="title">${escaped(title)}</h${level}>`;

/** The decision, what supports it, what could make it wrong, and the key figures. */
export function verdictHtml({
  headline,
  lead = [],
  warnings = [],
  figures,
}: Omit<Description, "title" | "tables" | "notes">): string {
  return [
    `<p class="decision">${escaped(headline)}</p>`,
    leadHtml(lead),
    warnings.length > 0
      ? `<ul class="warnings" aria-label="Warnings">${warnings.map((warning) => `<li>${escaped(warning)}</li>`).join("")}</ul>`
      : "",
    figuresHtml(figures),
  ].join("\n");
}

export function descriptionHtml(description: Description, charts: Chart[] = []): string {
  return [
    verdictHtml(description),
    ...charts.map(chartHtml),
    ...description.tables.map((table) => tableHtml(table)),
    notesHtml(description.notes),
  ].join("\n");
}

/** One self-contained page: no script, no font, nothing fetched. */
export function pageHtml(title: string, body: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}">
<title>${escaped(title)} · shipfold</title>
<style>${STYLE}</style>
</head>
<body><main class="report">
${titleHtml(title)}
${body}
</main></body>
</html>
`;
}
