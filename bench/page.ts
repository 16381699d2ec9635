/** From a keystroke to the new verdict, on the page in Chromium. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";
import { packageFile } from "../cli/package-files.ts";
import { duration, printHeader, printRow, timed } from "./measure.ts";

const CHANGES = {
  "Locker capacity": ["70", "110", "190"],
  "Order fee": ["3", "4", "5"],
  "Delivery cost": ["2", "4", "5.5"],
};

/** ORDERS names the export. Without it, the sample stands in. */
export async function page(): Promise<void> {
  const server = spawn(process.execPath, [packageFile("dist/cli/main.js"), "ui", "--port", "0"]);
  const [line] = await once(createInterface(server.stdout), "line");
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  try {
    const tab = await browser.newPage();
    await tab.goto(line.replace("listening on ", ""));
    const [verdict, idle] = [tab.locator(".result .decision").last(), tab.getByText("If the two guesses are wrong")];
    const first = await timed(async () => {
      await tab
        .locator("input[type=file]")
        .first()
        .setInputFiles(process.env.ORDERS ?? packageFile("samples/baskets.csv"));
      await verdict.waitFor();
    }, 1);
    printHeader("On the page", "To the new verdict, the slowest of three");
    printRow("A dropped file", duration(first.seconds));
    for (const [label, texts] of Object.entries(CHANGES)) {
      const times = [];
      for (const text of texts) {
        await idle.waitFor();
        const before = await verdict.textContent();
        const change = async () => {
          await tab.getByLabel(label, { exact: true }).fill(text);
          for (let looks = 0; (await verdict.textContent()) === before; looks++) {
            if (looks > 500) throw new Error(`${label} ${text} does not change the verdict: ${before}`);
            await tab.waitForTimeout(20);
          }
        };
        times.push((await timed(change, 1)).seconds);
      }
      printRow(label, duration(Math.max(...times)));
    }
  } finally {
    await browser.close();
    server.kill();
  }
}
