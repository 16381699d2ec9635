/** Charts drawn by Observable Plot into static SVG, so that a page needs no script. */
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { brief } from "../text/figures.ts";
import { printable } from "./description.ts";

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
  const [size, suffix] = (
    [
      [1e9, "G"],
      [1e6, "M"],
      [1e3, "k"],
    ] as const
  ).find(([least]) => Math.abs(value) >= Math.max(least, 1e4)) ?? [1, ""];
  if (Math.abs(value) >= 1e12 || (value !== 0 && Math.abs(value) < 1e-4)) return value.toExponential(1);
  return `${Number((value / size).toPrecision(6))}${suffix}`;
}

/** For an axis of things that come whole. */
export const wholeTick = (value: number) => (Number.isInteger(value) ? tick(value) : "");

export function toSvg(chart: Chart, width: number): string {
  const options = chart.options(width);
  const { document } = parseHTML("<html></html>");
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
    x: {
      label: chart.x,
      labelAnchor: "center",
      labelArrow: "none",
      tickFormat: tick,
      ticks: width < 500 ? 4 : 8,
      ...options.x,
    },
    y: {
      label: chart.y,
      labelAnchor: "top",
      labelArrow: "none",
      tickFormat: tick,
      grid: true,
      nice: true,
      ...options.y,
    },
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
      const room = above ? 44 : 30;
      const names = bars
        .map(({ name }) => [...printable(name)])
        .map((name) => (name.length > room ? `${name.slice(0, room - 1).join("")}…` : name.join("")));
      const values = [0, ...bars.map((bar) => bar.value)];
      const label = {
        y: "at",
        text: (bar: Bar) => brief(bar.value),
        textAnchor: "start",
        dx: 5,
        stroke: "var(--paper)",
        fill: "currentColor",
      } as const;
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
        y: {
          type: "band",
          tickFormat: (at: number) => names[at]!,
          tickSize: 0,
          ...(above && { axis: null, padding: 0.55 }),
          grid: false,
          nice: undefined,
        },
        marks: [
          Plot.barX(rows, { x: "value", y: "at", fill: (bar) => bar.colour ?? COLOURS.blue }),
          above ? Plot.text(rows, { ...label, x: 0, dx: 0, dy: -17, text: (bar) => names[bar.at] }) : Plot.ruleX([0]),
          Plot.text(rows, { ...label, x: (bar) => Math.max(0, bar.value) }),
        ],
      };
    },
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
