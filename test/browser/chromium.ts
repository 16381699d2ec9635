import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll } from "vitest";
import { ROOT } from "../support/samples.ts";

const installed = process.env.PATH.split(delimiter).flatMap((folder) =>
  ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
);
const executablePath = process.env.CHROMIUM ?? installed.find(existsSync);
if (!executablePath) throw new Error("Chromium is not on the PATH. Install it, or set CHROMIUM to its path.");
export const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
afterAll(() => browser.close());

/** Runs in the page. */
export function inspect() {
  const box = (node) => node.getBoundingClientRect();
  const charts = [...document.querySelectorAll("figure svg")].filter((svg) => box(svg).width > 0);
  const faults = charts.flatMap((svg) => {
    const labels = [...svg.querySelectorAll("text")].filter((text) => text.textContent.trim());
    const inside = (a, b) =>
      a.left >= b.left - 1 && a.right <= b.right + 1 && a.top >= b.top - 1 && a.bottom <= b.bottom + 1;
    const overlap = (a, b) =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
    const size = (text) =>
      Number.parseFloat(getComputedStyle(text).fontSize) * (box(svg).width / svg.viewBox.baseVal.width);
    return [
      ...(labels.some((text) => /\p{L}{4}/u.test(text.textContent) && box(svg).bottom - box(text).bottom < 12)
        ? []
        : ["an unlabelled axis"]),
      ...labels.filter((text) => !inside(box(text), box(svg))).map((text) => `clipped: ${text.textContent}`),
      ...labels.filter((text) => size(text) < 10).map((text) => `too small: ${text.textContent}`),
      ...labels
        .filter((text, at) => labels.slice(at + 1).some((other) => overlap(box(text), box(other))))
        .map((text) => `overlaps: ${text.textContent}`),
    ];
  });
  return {
    faults,
    charts: charts.length,
    figures: document.querySelectorAll("figure").length,
    scrollsSideways: document.documentElement.scrollWidth > innerWidth,
    cutTables: [...document.querySelectorAll("table")].filter((table) => box(table).right > innerWidth).length,
    foreign: document.querySelectorAll("script, img, link, iframe").length,
    text: document.body.textContent,
  };
}

/** The faults that axe finds. It is evaluated from outside, since the page's policy admits no other script. */
export async function accessFaults(page) {
  await page.evaluate(readFileSync(join(ROOT, "node_modules/axe-core/axe.min.js"), "utf8"));
  const { violations } = await page.evaluate(() => axe.run());
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}
