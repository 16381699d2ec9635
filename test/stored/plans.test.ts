/** `plan-2.json`, and its manifest for a Tuesday, were written by the release that brought in format version 2. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { planOrders, readOrders, replayLane } from "../../lib/index.ts";
import { shipfold } from "../support/command.ts";
import { ROOT, readJson } from "../support/samples.ts";

describe("a plan file of format 2", () => {
  const plan = readJson("test", "fixtures", "plan-2.json");
  const orders = readFileSync(join(ROOT, "samples", "shop.csv"));

  it("gives the manifest that it gave, but for a pinned item that was left behind", async () => {
    const files = ["--plan", "test/fixtures/plan-2.json", "--stock", "samples/stock.csv"];
    const { stdout } = await shipfold(["manifest", ...files, "--on", "2026-11-10", "--json"]);
    const [{ reason: _, ...before }] = readJson("test", "fixtures", "plan-2-manifest.json").regions;
    expect(JSON.parse(stdout).regions).toMatchObject([
      {
        ...before,
        load: [{ sku: "HG-900", quantity: 4 }],
        short: before.short.filter(({ sku }) => sku !== "HG-900"),
        truckSpace: before.truckSpace + 4,
        lockerSpace: before.lockerSpace + 4,
      },
    ]);
  });

  it("is replayed beside its own forecast", async () => {
    const { forecast } = replayLane(await readOrders([{ name: "shop", content: orders }]), plan);
    expect(forecast.trucks).toBeNear(252 * plan.regions[0].forecast.trucks);
  });

  it("is kept as the current plan where moving stock is dear", async () => {
    const { lane, calendar, stock } = plan.regions[0];
    const settings = { lockerCapacity: lane.lockerCapacity, departures: calendar.departures, items: plan.items };
    const next = await planOrders(orders, { ...settings, transitTime: 1, current: plan, moveCost: 1e6 });
    const targets = (rows) => Object.fromEntries(rows.map(({ sku, stockTarget }) => [sku, stockTarget]));
    expect(targets(next.regions[0].stock)).toEqual(targets(stock));
  });
});
