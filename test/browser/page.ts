/** The page as `shipfold ui` serves it, freshly built. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, onTestFinished } from "vitest";
import { buildPage } from "../../scripts/build-page.mjs";
import { listening } from "../support/command.ts";
import { ROOT } from "../support/samples.ts";
import { browser } from "./chromium.ts";

await buildPage(join(ROOT, "dist/web"));
export const server = await listening(["ui"]);
afterAll(() => server.stop());

export const SHOP = join(ROOT, "samples/shop.csv");
export const fileOf = (name, text) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) });

/** Browsers and Node may differ in the last bit of `exp`, `log` and powers, so figures are compared to nine digits.
 * That bit can break a tie in the short search for another size of locker. */
export function differences(a, b, path = "") {
  if (typeof a === "number" && typeof b === "number")
    return Math.abs(a - b) <= (path.includes("capacityCurve") ? 0.02 : 1e-9) * Math.max(1, Math.abs(b)) ? [] : [path];
  if (!(a instanceof Object && b instanceof Object)) return a === b ? [] : [path];
  return Object.keys({ ...a, ...b })
    .flatMap((key) => differences(a[key], b[key], `${path}.${key}`))
    .slice(0, 5);
}

/** Each test also fails if its page logs anything or asks another origin for anything. */
export async function openPage({ url = server.url, width = 1200, height = 900, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width, height }, ...options });
  const complaints = [];
  context.on("request", (request) => request.url().startsWith(url) || complaints.push(request.url()));
  const page = await context.newPage();
  page
    .on("console", (message) => complaints.push(message.text()))
    .on("pageerror", (error) => complaints.push(error.stack));
  onTestFinished(async () => {
    await context.close();
    expect(complaints).toEqual([]);
  });
  page.setDefaultTimeout(60_000);
  await page.goto(url);
  return {
    page,
    choose: (files) => page.locator("input[type=file]").setInputFiles(files),
    fill: (label, text) => page.getByRole("textbox", { name: label, exact: true }).fill(text),
    press: (name) => page.getByRole("button", { name, exact: true }).click(),
    /** The view changes a moment after the click, and two views have fields of the same name. */
    async view(name) {
      const link = page.getByRole("link", { name, exact: true });
      await link.click();
      await link.and(page.locator("[aria-current=page]")).waitFor();
    },
    unfold: (title) => page.locator("summary", { hasText: title }).click(),
    sees: (text) => page.getByText(text).first().waitFor(),
    settled: () => page.locator("[aria-busy=false]").getByText("If the two guesses are wrong").waitFor(),
    async download(name) {
      const [file] = await Promise.all([
        page.waitForEvent("download"),
        page.getByRole("button", { name: `Download ${name}` }).click(),
      ]);
      return readFileSync(await file.path(), "utf8");
    },
  };
}
