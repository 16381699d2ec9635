/** Opens every sort of report in Chromium, offline, and leaves screenshots in screenshots/ to look at. */
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { MARKUP, REPORTS } from "../support/reports.ts";
import { ROOT } from "../support/samples.ts";
import { accessFaults, browser, inspect } from "./chromium.ts";

const WITHOUT_CHARTS = /^(regular|evaluate|replay|(marked-)?manifest)$/;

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
    if (device === "phone") complaints.push(...(await accessFaults(page)));
    await page.close();

    expect({ ...seen, complaints }).toMatchObject({
      faults: [],
      complaints: [],
      scrollsSideways: false,
      cutTables: 0,
      foreign: 0,
      charts: seen.figures,
    });
    expect(seen.charts === 0).toBe(WITHOUT_CHARTS.test(name));
    expect(seen.text).not.toMatch(/NaN|undefined|Infinity|\[object/);
    expect(seen.text.includes(MARKUP)).toBe(name.startsWith("marked"));
  });
});
