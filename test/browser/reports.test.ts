/** Opens every sort of report in Chromium, offline, and leaves screenshots in screenshots/ to look at. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, describe, expect, it } from "vitest";
import { MARKUP, REPORTS } from "../support/reports.ts";
import { ROOT } from "../support/samples.ts";

const installed = process.env.PATH.split(delimiter).flatMap((folder) =>
  ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
);
const executablePath = process.env.CHROMIUM ?? installed.find(existsSync);
if (!executablePath) throw new Error("Chromium is not on the PATH. Install it, or set CHROMIUM to its path.");
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
afterAll(() => browser.close());

/** Runs in the page. */
function inspect() {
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
      ...(svg.querySelector('[aria-label$="axis label"]') ? [] : ["an unlabelled axis"]),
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
    foreign: document.querySelectorAll("script, img, link, iframe").length,
    text: document.body.textContent,
  };
}

describe.each(Object.keys(REPORTS))("the %s report", (name) => {
  it.each([
    ["desktop", 1000, "screen"],
    ["phone", 360, "screen"],
    ["print", 690, "print"],
  ])("is readable on %s", async (device, width, media) => {
    const page = await browser.newPage({ viewport: { width, height: 800 }, offline: true });
    const complaints = [];
    page
      .on("request", (request) => complaints.push(request.url()))
      .on("console", (message) => complaints.push(message.text()));
    await page.emulateMedia({ media });
    await page.setContent(await REPORTS[name]());
    await page.screenshot({ path: join(ROOT, "screenshots", `${name}-${device}.png`), fullPage: true });
    const seen = await page.evaluate(inspect);
    await page.close();

    expect({ ...seen, complaints }).toMatchObject({
      faults: [],
      complaints: [],
      scrollsSideways: false,
      foreign: 0,
      charts: seen.figures,
    });
    expect(seen.charts).toBeGreaterThan(0);
    expect(seen.text).not.toMatch(/NaN|undefined|Infinity|\[object/);
    expect(seen.text.includes(MARKUP)).toBe(name.startsWith("marked"));
  });
});
