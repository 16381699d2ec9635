import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, it, onTestFinished } from "vitest";
import { shopLines, shopText } from "../../scripts/shop.ts";
import { execute, scratch } from "../support/command.ts";
import { ROOT } from "../support/samples.ts";
import { accessFaults, inspect } from "./chromium.ts";
import { differences, fileOf, openPage, SHOP, server } from "./page.ts";

const shop = readFileSync(SHOP, "utf8");

/** Runs the command that the page shows, in a shell, beside `files`, and gives the plan that it writes. */
async function planByCommand(page, files) {
  const { folder, at, remove } = scratch();
  onTestFinished(remove);
  for (const { name, buffer } of files) writeFileSync(at(name), buffer);
  const script = `shipfold() { "${process.execPath}" "${join(ROOT, "cli/main.ts")}" "$@"; }; ${await page.locator("pre").textContent()}`;
  const { code, stderr } = await execute("sh", ["-c", script], { cwd: folder });
  expect(code, stderr).toBe(0);
  return readFileSync(at("plan.json"), "utf8");
}

const differencesOf = (a, b) => differences(JSON.parse(a), JSON.parse(b));

describe("from a file to a download", () => {
  it("gives the command's plan, with changed settings, a pinned item and one kept out", async () => {
    const { page, choose, fill, press, sees, unfold, download } = await openPage();
    await choose(SHOP);
    await sees("stock 300 units");
    for (const title of ["Same-day sales", "Trucks and closures", "Margins and other costs"]) await unfold(title);
    await page.getByLabel("Whole orders").selectOption("no");
    await fill("Locker capacity", "120");
    await fill("Same-day share", "12,5");
    await fill("Currency", "£");
    await page.getByLabel("Trucks leave").selectOption("On fixed weekdays");
    await page.getByLabel("Saturday").check();
    await sees("stock 120 units");
    await press("HG-164");
    await sees("What each further unit would add");
    await press("Keep out");
    await page.getByLabel("Search the items").fill("hg-101");
    await press("HG-101");
    await fill("Keep at least", "9");
    await press("Pin");

    const [plan, rules] = [await download("Plan"), await download("Item rules")];
    expect(
      differencesOf(plan, await planByCommand(page, [fileOf("shop.csv", shop), fileOf("item-rules.csv", rules)])),
    ).toEqual([]);
    const { regions, assumptions } = JSON.parse(plan);
    const targetOf = (sku) => regions[0].stock.find((row) => row.sku === sku)?.stockTarget;
    expect([targetOf("HG-164"), targetOf("HG-101"), regions[0].lockerUsed]).toEqual([undefined, 9, 120]);
    expect(regions[0].calendar.departures).toEqual(["mon", "thu", "sat"]);
    expect(assumptions[0]).toMatchObject({ name: "premiumShare", value: 0.125 });
    expect((await download("Stock")).trim().split("\n")).toHaveLength(regions[0].stock.length + 1);
    expect(await download("Report")).toMatch(/stock 120 units.*<svg/s);

    await page.reload();
    expect(await page.getByLabel("Locker capacity").inputValue()).toBe("120");
    await choose(SHOP);
    expect(await download("Plan")).toBe(plan);
  });

  it("gives the command's plan for several files of several regions and formats", async () => {
    const { page, choose, download } = await openPage();
    const [header, ...rows] = shopText(shopLines({ regions: ["North", "South"] }))
      .trim()
      .split("\n");
    const columnData = header
      .split(",")
      .map((name, at) => ({ name, data: rows.slice(4000).map((row) => row.split(",")[at]) }));
    const files = [
      fileOf("it's early.csv.gz", gzipSync([header, ...rows.slice(0, 4000)].join("\n"))),
      fileOf("late.parquet", parquetWriteBuffer({ columnData })),
    ];
    await choose(files);
    const plan = await download("Plan");
    expect(differencesOf(plan, await planByCommand(page, files))).toEqual([]);
    await page.getByLabel("Region shown below").selectOption("South");
    await page.getByText(/^South: stock/).waitFor();
  });

  it("takes a dropped file, on a plain host under a path", async () => {
    const host = createServer(({ url }, response) => {
      const path = join(ROOT, "dist/web", url.replace("/some/where/", "") || "index.html");
      const type = { js: "text/javascript", css: "text/css" }[path.split(".").pop()] ?? "text/html";
      response
        .writeHead(existsSync(path) ? 200 : 404, { "content-type": type })
        .end(existsSync(path) ? readFileSync(path) : "");
    });
    await once(host.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void host.close());
    const { page, sees } = await openPage({ url: `http://127.0.0.1:${host.address().port}/some/where/` });
    await page.getByText("Try the sample").hover();
    await page.evaluate((text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], "dropped.csv"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, shop);
    await sees("Tried on 6 past periods");
  });

  it("takes item rules from a file, and says what is wrong with a bad one", async () => {
    const { page, choose, press, sees, download } = await openPage();
    await choose(SHOP);
    await page.getByText("Rules from files").click();
    const load = async (file) =>
      (await Promise.all([page.waitForEvent("filechooser"), press("Load item rules")]))[0].setFiles(file);
    await load(fileOf("bad.csv", "sku,packSize\nHG-101,many\n"));
    await sees(/bad\.csv.*"many"/);
    await load(fileOf("mine.csv", "sku,minStock,maxStock\nHG-164,3,3\n"));
    await sees("--items mine.csv");
    expect(JSON.parse(await download("Plan")).regions[0].stock.find(({ sku }) => sku === "HG-164").stockTarget).toBe(3);
  });
});

describe("faults", () => {
  it("are said beside the setting, in the page's words, and stop the downloads", async () => {
    const { page, choose, press, fill, sees, unfold, download } = await openPage();
    await choose(SHOP);
    await sees("Tried on");
    for (const title of ["Same-day sales", "Trucks and closures"]) await unfold(title);
    const about = async (label) => {
      const ids = await page.getByLabel(label, { exact: true }).getAttribute("aria-describedby");
      return page.locator(`[id="${ids.split(" ")[1]}"] [role=alert]`).textContent();
    };
    await fill("Locker capacity", "-5");
    await fill("New demand", "140");
    await fill("Shipment cost", "dear");
    expect(await about("Locker capacity")).toMatch(/^“Locker capacity” is -5\. Write a number/);
    expect(await about("New demand")).toMatch(/from 0 to 100/);
    expect(await about("Shipment cost")).toMatch(/"dear"\. Write a number/);
    await sees("for earlier settings");
    expect(await page.getByRole("button", { name: "Download Plan" }).isDisabled()).toBe(true);
    await press("Reset the fields");
    await fill("Transit time", "9");
    await sees(/raise “Promised time”/);
    await fill("Transit time", "");
    expect(JSON.parse(await download("Plan")).regions[0].lockerUsed).toBe(300);
  });

  it.each([
    ["empty.csv", ""],
    ["picture.png", Buffer.from("89504e470d0a1a0a0000000d49484452", "hex")],
    ["cut.csv.gz", gzipSync(shop).subarray(0, 5000)],
  ])("of %s name the file, and leave no old plan on show", async (name, content) => {
    const { page, choose, sees } = await openPage();
    await choose(SHOP);
    await sees("stock 300 units");
    await choose(fileOf(name, content));
    expect(await page.getByRole("alert").textContent()).toMatch(new RegExp(`^${name}: \\w+`));
    expect(await page.getByText("stock 300 units").count()).toBe(0);
  });

  it("in the columns are mended from a list, which the next file does not inherit", async () => {
    const { page, choose, sees } = await openPage();
    await choose(fileOf("odd.csv", shop.replace("SKU,Product Name", "Thing,Words")));
    await sees("Set “Sku column”");
    await page.getByLabel("Sku column").selectOption("Thing");
    await sees("--sku-column Thing");
    await choose(SHOP);
    await sees(/shipfold plan shop\.csv --locker-capacity 300 --whole-orders --out/);
  });

  it("of the caller are refused by the server", async () => {
    const statusOf = async (path, init) => (await fetch(server.url + path, init)).status;
    expect(await statusOf("/..%2f..%2fpackage.json")).toBe(404);
    expect(await statusOf("/", { method: "POST" })).toBe(405);
    expect(await statusOf("/", { headers: { origin: "http://127.0.0.1:1" } })).toBe(403);
  });
});

it("keeps markup in a sku, a name, a region and a header as text", async () => {
  const { page, choose, press, sees, settled, download } = await openPage();
  const marked = shop.replaceAll("HG-164,Linen teapot", "<b>x</b>,<b>y</b>").replaceAll("North", "<b>z</b>");
  await choose(fileOf("<b>f.csv", marked.replace("Order ID", "<b>h</b>")));
  await settled();
  await press("<b>x</b>");
  await sees("Sales, week by week");
  await sees("<b>z</b>: stock");
  expect(await page.locator("b").count()).toBe(0);
  expect(await download("Report")).not.toContain("<b>");
});

it("sorts, searches and pages 20,000 items, and cancels and restarts the work on them", async () => {
  const { page, choose, fill, press, sees } = await openPage();
  const rows = Array.from(
    { length: 60_000 },
    (_, at) => `2026-01-${10 + Math.floor(at / 3000)},S${(at % 20_000) + 1},1`,
  );
  await fill("Locker capacity", "30000");
  await choose(fileOf("wide.csv", `date,sku,quantity\n${rows.join("\n")}`));
  await press("Cancel");
  await press("Start again");
  await sees("of 20,000 items");
  const skus = () => page.locator(".items td > button").allTextContents();
  await press("Sku");
  await press("Next");
  expect(await skus()).toEqual(Array.from({ length: 20 }, (_, at) => `S${21 + at}`));
  await page.getByRole("button", { name: /^Sku/ }).click();
  await page.getByLabel("Search the items").fill("s1234");
  expect(await skus()).toEqual([...Array.from({ length: 10 }, (_, at) => `S${12349 - at}`), "S1234"]);
});

it("follows the thesis's item as its fields change", async () => {
  const { page, fill, sees } = await openPage();
  await page.getByRole("link", { name: "One item" }).click();
  await fill("Regular demand, with same-day on offer", "10");
  await fill("Cost of holding a unit", "4");
  await sees("88.19 a day");
  await page.getByLabel("Field to vary").selectOption("Shipment cost");
  await sees("Shipment cost: as it goes from 0 to 250");
  await fill("Truck capacity", "10.5");
  await sees("“Truck capacity” is 10.5. Write a whole number");
});

describe.each([
  ["desktop", 1200],
  ["phone", 360],
])("on a %s", (device, width) => {
  it.each(["light", "dark"])("in %s colours, each view is readable and passes axe", async (colorScheme) => {
    const { page, press, sees, settled } = await openPage({ width, colorScheme });
    const check = async (view) => {
      await page.screenshot({
        path: join(ROOT, "screenshots", `page-${view}-${device}-${colorScheme}.png`),
        fullPage: true,
      });
      const seen = await page.evaluate(inspect);
      expect(seen).toMatchObject({ faults: [], scrollsSideways: false, cutTables: 0 });
      expect(seen.text).not.toMatch(/NaN|undefined|Infinity|\[object/);
      expect(await accessFaults(page)).toEqual([]);
    };
    await check("empty");
    await press("Try the sample");
    await settled();
    await press("ES4");
    await sees("What each further unit would add");
    if (device === "phone") await page.getByRole("heading", { name: "Orders" }).click();
    await page.getByText("Check the columns").click();
    await check("plan");
    await page.getByRole("link", { name: "One item" }).click();
    await sees("When the truck leaves");
    await check("item");
  });
});

it("lets the keyboard reach every control, and work the page", async () => {
  const { page, sees, settled } = await openPage();
  await page.getByRole("button", { name: "Try the sample" }).press("Enter");
  await settled();
  await page.getByRole("button", { name: "ES4" }).press("Space");
  await sees("What each further unit would add");
  const count = await page.evaluate(() => {
    for (const details of document.querySelectorAll("details")) details.open = true;
    globalThis.unreached = new Set(document.querySelectorAll("a, summary, :is(button, input, select):enabled"));
    addEventListener("focusin", ({ target }) => unreached.delete(target));
    return unreached.size;
  });
  expect(count).toBeGreaterThan(80);
  await page.getByRole("link").first().focus();
  for (let key = 0; key < count + 2; key++) await page.keyboard.press("Tab");
  expect(await page.evaluate(() => [...unreached].map((node) => node.outerHTML))).toEqual([]);
});
