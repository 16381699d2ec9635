/** Charts drawn by Observable Plot into static SVG, so that a page needs no script. */
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { brief } from "../text/figures.ts";
import { printable, shortened } from "./description.ts";

/** Okabe and Ito's colours, which stay distinct to colour-blind readers. */
export const COLOURS = {
  blue: "#1b80bd",
  orange: "#e69f00",
  green: "#009e73",
  red: "#d55e00",
  sky: "#56b4e9",
  grey: "#8a9199",
};

export interface Chart {
  caption: string;
  legend?: [label: string, colour: string][];
  /** The axis titles. */
  x: string;
  y: string | null;
  options(width: number): Plot.PlotOptions;
}

/** A tick's value in five characters or so. */
export function tick(value: number): string {
  const thousands = [1e4, 1e6, 1e9].filter((least) => Math.abs(value) >= least).length;
  if (Math.abs(value) >= 1e12 || (value !== 0 && Math.abs(value) < 1e-4)) return value.toExponential(1);
  return `${Number((value / 1000 ** thousands).toPrecision(6))}${["", "k", "M", "G"][thousands]}`;
}

/** For an axis of things that come whole. */
export const wholeTick = (value: number) => (Number.isInteger(value) ? tick(value) : "");

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
export const shortDate = (date: string) => `${Number(date.slice(8))} ${MONTHS[Number(date.slice(5, 7)) - 1]}`;

/** For a bar's figure, which starts where the bar ends, and for the axis that names the bars. */
export const BAR_LABEL = { textAnchor: "start", dx: 5, stroke: "var(--paper)", fill: "currentColor" } as const;
export const BAR_AXIS = { type: "band", tickSize: 0, grid: false, nice: undefined } as const;

export function toSvg(chart: Chart, width: number): string {
  const options = chart.options(width);
  const { document } = parseHTML("<html></html>");
  const axis = { labelArrow: "none", tickFormat: tick } as const;
  const svg = Plot.plot({
    document,
    width,
    height: width < 500 ? 250 : 290,
    marginLeft: 52,
    marginRight: 22,
    marginTop: 30,
    marginBottom: 46,
    style: { fontSize: "12px" },
    ...options,
    x: { ...axis, label: chart.x, labelAnchor: "center", ticks: width < 500 ? 4 : 8, ...options.x },
    y: { ...axis, label: chart.y, labelAnchor: "top", grid: true, nice: true, ...options.y },
  });
  // The drawing is one image, and labels on its groups are not allowed without a role.
  for (const group of svg.querySelectorAll("[aria-label]")) group.removeAttribute("aria-label");
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", chart.caption);
  return svg.outerHTML;
}

export interface Bar {
  name: string;
  value: number;
  colour?: string;
}

/** Horizontal bars from zero, each labelled with its value. */
export function barChart(caption: string, x: string, bars: Bar[]): Chart {
  const rows = bars.map((bar, at) => ({ ...bar, at }));
  return {
    caption,
    x,
    y: null,
    options(width) {
      // On a phone a name goes above its bar, where it has the whole width.
      const above = width < 500;
      const names = bars.map(({ name }) => shortened(printable(name), above ? 44 : 30));
      const values = [0, ...bars.map((bar) => bar.value)];
      const label = { ...BAR_LABEL, y: "at", text: (bar: Bar) => brief(bar.value) };
      return {
        height: 56 + (above ? 40 : 27) * bars.length,
        marginTop: above ? 14 : 8,
        marginLeft: above ? 8 : 14 + 7.2 * Math.max(...names.map((name) => name.length)),
        marginRight: 14 + 7 * Math.max(...bars.map((bar) => brief(bar.value).length)),
        x: {
          grid: true,
          ticks: width < 500 ? 3 : 6,
          domain: [Math.min(...values), values.some(Boolean) ? Math.max(...values) : 1],
        },
        y: { ...BAR_AXIS, tickFormat: (at: number) => names[at]!, ...(above && { axis: null, padding: 0.55 }) },
        marks: [
          Plot.barX(rows, { x: "value", y: "at", fill: (bar) => bar.colour ?? COLOURS.blue }),
          above ? Plot.text(rows, { ...label, x: 0, dx: 0, dy: -17, text: (bar) => names[bar.at] }) : Plot.ruleX([0]),
          Plot.text(rows, { ...label, x: (bar) => Math.max(0, bar.value) }),
        ],
      };
    },
  };
}

/** Bars side by side, one for each week, over any marks in `more`. */
export function weekChart(
  labels: Pick<Chart, "caption" | "y" | "legend">,
  weeks: { from: string; value: number }[],
  more: Plot.PlotOptions,
): Chart {
  const bars = weeks.map(({ value }, at) => ({ at, end: at + 1, value }));
  const ticksAt = (width: number) =>
    [...weeks.keys()].filter((at) => at % Math.ceil(weeks.length / (width < 500 ? 4 : 8)) === 0);
  const own = [
    Plot.rectY(bars, { x1: "at", x2: "end", y: "value", fill: COLOURS.blue, insetRight: 1 }),
    Plot.ruleY([0]),
  ];
  return {
    ...labels,
    x: "Week, by its first day",
    options: (width) => ({
      ...more,
      x: { ticks: ticksAt(width), tickFormat: (at: number) => shortDate(weeks[at]!.from) },
      y: { tickFormat: wholeTick, ...more.y },
      marks: [...(more.marks ?? []), ...own],
    }),
  };
}

export interface Series {
  name: string;
  colour: string;
  points: [x: number, y: number][];
  dashed?: boolean;
  bold?: boolean;
}

/** Unless they say otherwise, the second line is dashed, so that the two can be told apart in print. */
export function lineChart(
  labels: Pick<Chart, "caption" | "x" | "y">,
  series: Series[],
  extra: (width: number) => Plot.PlotOptions = () => ({}),
): Chart {
  return {
    ...labels,
    legend: series.length > 1 ? series.map(({ name, colour }) => [name, colour]) : undefined,
    options: (width) => ({
      ...extra(width),
      marks: [
        ...(extra(width).marks ?? []),
        ...series.map(({ points, colour, bold, dashed }, at) =>
          Plot.line(points, {
            stroke: colour,
            strokeWidth: bold ? 3.5 : 2,
            strokeDasharray: (dashed ?? at === 1) ? "6 3" : undefined,
          }),
        ),
      ],
    }),
  };
}
