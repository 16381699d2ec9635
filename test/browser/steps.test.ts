/** The analyst's five steps, with no terminal. Each result is held against the library's. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { makeManifest, planOrders, replanOrders } from "../../lib/index.ts";
import { ROOT } from "../support/samples.ts";
import { accessFaults, inspect } from "./chromium.ts";
import { differences, fileOf, openPage } from "./page.ts";

const SAMPLE = readFileSync(join(ROOT, "samples/baskets.csv"), "utf8");
const TAKEAWAY = join(ROOT, "../shared/orders/history/takeaway.csv.gz");

/** The header, and the rows whose first date is in the range. */
const during = (text, from, until) =>
  text
    .trim()
    .split("\n")
    .filter((row, at) => at === 0 || (/\d{4}-\d\d-\d\d/.exec(row)[0] >= from && /\d{4}-\d\d-\d\d/.exec(row)[0] < until))
    .join("\n");

const SHOPS = [
  { name: "sample", text: SAMPLE, cut: "2026-10-12", place: "Leeds" },
  ...(existsSync(TAKEAWAY)
    ? [{ name: "takeaway", text: String(gunzipSync(readFileSync(TAKEAWAY))), cut: "2019-07-06" }]
    : []),
];

describe.each(SHOPS)("on the $name", ({ name, text, cut, place }) => {
  it.each([
    [1366, 768],
    [390, 844],
  ])("goes from an export to a pick list and to next month, at %i px", async (width, height) => {
    const { page, choose, fill, press, sees, settled, download, view } = await openPage({ width, height });
    const look = async (step) => {
      await page.screenshot({ path: join(ROOT, "screenshots", `step-${step}-${name}-${width}.png`), fullPage: true });
      const seen = await page.evaluate(inspect);
      expect(seen).toMatchObject({ faults: [], scrollsSideways: false, cutTables: 0 });
      expect(seen.text).not.toMatch(/NaN|undefined|Infinity|\[object|shard/);
      expect(await accessFaults(page)).toEqual([]);
    };
    const bottomOf = (selector) =>
      page
        .locator(selector)
        .first()
        .evaluate((node) => node.getBoundingClientRect().bottom + scrollY);
    const before = during(text, "", cut);

    await choose(fileOf("orders.csv", before));
    await settled();
    expect(await bottomOf(".result .decision")).toBeLessThan(height);
    expect(await bottomOf(".items tbody tr")).toBeLessThan(2 * height);
    await sees("Rests on defaults");
    if (width < 500)
      for (const title of ["Orders", "Your shop"]) await page.getByRole("heading", { name: title }).click();
    const orders = new Set(
      before
        .split("\n")
        .slice(1)
        .map((row) => row.split(",")[place ? 0 : 1]),
    ).size;
    await sees(`Read ${orders.toLocaleString("en")} orders`);
    await sees("Orders by week");
    await look("1");

    if (place) await page.getByRole("checkbox", { name: place }).check();
    await page.getByLabel("Regular orders go by").selectOption("Parcel carrier");
    const answers = {
      "Order fee": "5",
      "Delivery cost": "5.5",
      "Locker capacity": "150",
      "Monthly cost": "20",
      "Shipment cost": "4",
    };
    for (const [label, answer] of Object.entries(answers)) await fill(label, answer);
    await sees(/--monthly-cost 20 --shipment-cost 4 /);
    await settled();
    expect(await page.locator(".result .decision").textContent()).toContain(" a month");
    await look("3");
    const saved = await download("Plan");
    const settings = { orderFee: 5, deliveryCost: 5.5, lockerCapacity: 150, monthlyCost: 20, shipmentCost: 4 };
    const plan = await planOrders(Buffer.from(before), {
      ...settings,
      wholeOrders: true,
      regularBy: "parcel",
      area: place && [place],
    });
    expect(differences(JSON.parse(saved), plan)).toEqual([]);
    const report = await download("Report");
    const shown = await page.locator(".result :is(caption, figcaption), .panel figcaption").allTextContents();
    expect(shown.length).toBeGreaterThan(8);
    expect(shown.filter((caption) => !report.replaceAll("&#39;", "'").includes(caption))).toEqual([]);

    await view("Pick list");
    const [{ stock: planned }] = plan.regions;
    const rows = planned.flatMap(({ sku }, at) => [`"${sku}",Warehouse,99`, `"${sku}",High Street,${at % 2}`]);
    await page
      .getByLabel("Locker stock")
      .setInputFiles(fileOf("inventory.csv", `SKU,Location,On hand (current)\n${rows.join("\n")}`));
    await sees("not clear which location");
    await page.getByLabel("Location").selectOption("High Street");
    await sees(/send the truck on/i);
    await page.getByLabel("Day", { exact: true }).fill(plan.regions[0].firstDeparture);
    await sees(new RegExp(`send the truck on ${plan.regions[0].firstDeparture}`, "i"));
    const stock = planned.map(({ sku }, at) => ({ sku, onHand: at % 2 }));
    const [{ load }] = makeManifest({ plan, stock, on: plan.regions[0].firstDeparture }).regions;
    const transfers = (await download("the transfers")).trim().split(/\r?\n/).slice(1);
    expect(transfers.map((row) => row.split(",").slice(0, 2).join())).toEqual(
      load.map((row) => `${row.sku},${row.quantity}`),
    );
    await look("4");
    await page.emulateMedia({ media: "print" });
    expect(await page.locator("body").innerText()).toMatch(/^Pick list.*\n+.*send the truck/i);
    await page.emulateMedia({ media: "screen" });

    await page.evaluate(() => localStorage.clear());
    await page.reload();
    await view("Next month");
    await page.getByLabel("Saved plan").setInputFiles(fileOf("plan.json", saved));
    await page.getByLabel("New orders").setInputFiles(fileOf("later.csv", text));
    await sees("against a forecast of");
    const next = JSON.parse(await download("Plan"));
    const again = await replanOrders(JSON.parse(saved), Buffer.from(text));
    expect(differences(next, again)).toEqual([]);
    await sees("Against the current plan");
    await look("5");
    await view("Plan");
    if (width < 500) await page.getByRole("heading", { name: "Your shop" }).click();
    expect(await page.getByLabel("Delivery cost").inputValue()).toBe("5.5");
    await press("Start afresh");
    await page.getByText("Against the current plan").waitFor({ state: "detached" });
  });
});

it("shows the sample with its own answers, and leaves the stored ones alone", async () => {
  const { page, choose, fill, press, sees, view } = await openPage();
  await fill("Locker capacity", "44");
  await press("Try the sample");
  await sees(/^Leeds: stock 120 units.*£/);
  await page.getByText("Margins and other costs").click();
  expect(await page.getByLabel("Currency", { exact: true }).getAttribute("placeholder")).toBe("£");
  await view("Pick list");
  await press("The locker is empty");
  await sees("Load 120 units");
  await view("Plan");
  await choose(fileOf("mine.csv", SAMPLE));
  await sees("stock 44 units");
});

it("takes suspected stock-outs at a press, and a saved plan that is dropped with the orders", async () => {
  const { page, choose, press, sees, download } = await openPage();
  const rows = readFileSync(join(ROOT, "samples/shop.csv"), "utf8").split("\n");
  const gapped = rows.filter((row) => !/2026-10-(1|2).*HG-164/.test(row)).join("\n");
  await choose(fileOf("gapped.csv", gapped));
  await sees("Suspected stock-out");
  await press("They were out of stock");
  await page.getByText("Suspected stock-out").waitFor({ state: "detached" });
  const saved = await download("Plan");
  expect(JSON.parse(saved).settings.stockOuts).toContainEqual({
    sku: "HG-164",
    from: "2026-10-10",
    until: "2026-10-30",
  });
  await choose([fileOf("plan.json", saved), fileOf("gapped.csv", gapped)]);
  await sees("There is nothing to compare yet");
});

it("says why a locker does not pay where sales are thin, with no empty figures", async () => {
  const { page, choose, settled } = await openPage();
  const rows = Array.from({ length: 400 }, (_, at) => {
    const day = new Date(Date.UTC(2025, 0, 1 + at)).toISOString().slice(0, 10);
    return `${day},${at},S${at % 300},1,80`;
  });
  await choose(fileOf("thin.csv", `date,order,sku,quantity,price\n${rows.join("\n")}`));
  await settled();
  const text = await page.locator(".result").innerText();
  expect(text).toMatch(/does not pay\. Sales are too thin.*could change that/);
  expect(text).not.toMatch(/-\d+%|0\.00\d|\b0 to 0/);
});
