import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { makeLanePlan, planOrders, replanOrders } from "../../../lib/index.ts";
import { replanSettings } from "../../../lib/planning/replan.ts";
import { describePlan } from "../../../lib/report/describe-plan.ts";
import { asText } from "../../../lib/report/description.ts";
import { between, dateOf, exportOf, RULES, runPlan, shopOrders } from "../../support/running-shop.ts";
import { ROOT, readJson } from "../../support/samples.ts";

const ORDERS = shopOrders(112, 0.3);
const BEFORE = between(ORDERS, 0, 56);

describe("the next plan", async () => {
  const settings = {
    lockerCapacity: 16,
    interval: 3,
    departureTime: "14:00",
    transitTime: 1,
    tariff: [{ upTo: 500, cost: 9 }],
    items: [{ sku: "S13", minStock: 2 }],
    exclude: ["S0"],
    currency: "€",
  };
  const first = await planOrders(exportOf(BEFORE), settings);
  const later = exportOf(between(ORDERS, 0, 63));

  it("keeps every setting, rule and reading flag, and an interval's rhythm", async () => {
    const next = await replanOrders(first, later);
    expect([next.settings, next.items, next.regions[0].lane]).toEqual([
      first.settings,
      first.items,
      first.regions[0].lane,
    ]);
    expect(next.regions[0].stock.map(({ sku }) => sku)).not.toContain("S0");
    expect([next.firstDay, next.regions[0].firstDeparture]).toEqual([dateOf(63), dateOf(56 + 9)]);
    expect(next.warnings.join()).not.toContain("in the current plan");
  });

  it("lets a setting replace its rivals, and says what changed", async () => {
    const next = await replanOrders(first, later, { departures: "mon,thu", shipmentCost: 4 });
    expect(next.regions[0]).toMatchObject({
      calendar: { departures: ["mon", "thu"] },
      lane: { tariff: null, shipmentCost: 4, transitTime: 1 },
    });
    expect(next.warnings).toContain("--interval was 3 in the current plan, and is now not given.");
  });

  it("warns of each setting that a bare current plan loses", async () => {
    const { warnings } = await planOrders(later, { lockerCapacity: 16, current: first });
    const named = warnings.flatMap((text) => /^(--[a-z-]+) was/.exec(text)?.[1] ?? []);
    const lost = "--currency --departure-time --exclude --interval --items --tariff --transit-time";
    expect(named.sort().join(" ")).toBe(lost);
    expect(warnings.join()).toContain("shipfold replan");
  });

  it("keeps earlier stock-outs and closures beside new ones", () => {
    const stockOuts = [
      { sku: "S1", from: dateOf(10), until: dateOf(20) },
      { sku: "S2", from: dateOf(50) },
    ];
    const closed = [`${dateOf(3)}..${dateOf(5)}`, `${dateOf(70)}..${dateOf(75)}`];
    const news = { stockOuts: [{ ...stockOuts[1], until: dateOf(60) }], closed: [`${dateOf(69)}..${dateOf(72)}`] };
    expect(replanSettings({ ...first, settings: { ...first.settings, stockOuts, closed } }, news)).toMatchObject({
      stockOuts: [stockOuts[0], ...news.stockOuts],
      closed: [closed[0], ...news.closed],
    });
  });
});

describe("a released plan file", () => {
  const orders = readFileSync(join(ROOT, "samples", "shop.csv"));

  it("of format 2 gives its lane, calendar and rules, and names what it did not record", async () => {
    const plan = readJson("test", "fixtures", "plan-2.json");
    const next = await replanOrders(plan, orders, { from: "2026-09-01" });
    expect(next.regions[0]).toMatchObject({ lane: plan.regions[0].lane, calendar: plan.regions[0].calendar });
    expect(next.items).toEqual(plan.items);
    expect(next.warnings[0]).toMatch(/did not record .*--departure-days.*--move-cost/);
  });

  it("of format 1 gives its locker and truck", async () => {
    const lane = { lockerCapacity: 9, shipmentCost: 20, promisedTime: 3, truckCapacity: 800 };
    const rates = { regularDemand: 4, regularDemandWithPremium: 3, premiumDemand: 2 };
    const item = { sku: "S1", regularMargin: 3, premiumMargin: 5, holdingCost: 0.1, ...rates };
    const next = await replanOrders(await makeLanePlan(lane, [item]), exportOf(BEFORE));
    expect(next.regions[0].lane).toMatchObject(lane);
    expect(next.warnings[0]).toContain("did not record the calendar");
  });
});

describe.each(Object.keys(RULES))("the review of a plan for %s", async (rule) => {
  const plan = await planOrders(exportOf(BEFORE), { ...RULES[rule], premiumShare: 0.3 });
  const [{ forecast }] = plan.regions;
  async function reviewAfter(change, overrides) {
    const { gain, shipped } = runPlan(plan, ORDERS.flatMap(change), 56, 112);
    const next = await replanOrders(plan, exportOf([...BEFORE, ...shipped]), overrides);
    const { review } = next.regions[0];
    const shares = Object.entries(review.causes).map(([cause, amount]) => [cause, amount / forecast.lockerGain.mean]);
    const [largest] = shares.toSorted((a, b) => Math.abs(b[1]) - Math.abs(a[1]));
    return { next, review, gain, largest, shares: Object.fromEntries(shares) };
  }

  it("opens the text, agrees with the shop's books, and adds up", async () => {
    const { next, review, gain, shares } = await reviewAfter((order) => order);
    expect(review).toMatchObject({ from: dateOf(56), to: dateOf(111), asShipped: true, forecast: forecast.lockerGain });
    expect(review.outcome).toBeNear(gain, 0.02);
    expect(Object.values(review.causes).reduce((a, b) => a + b, review.forecast.mean)).toBeNear(review.outcome);
    expect(Math.max(...Object.values(shares).map(Math.abs))).toBeLessThan(0.2);
    expect(shares.prices).toBeNear(0);
    const { table } = describePlan(next).opening;
    const amounts = table.rows.map(([, amount]) => Number(amount.replace(",", "")));
    expect(amounts.slice(0, -1).reduce((a, b) => a + b)).toBeNear(amounts.at(-1));
    expect(amounts.at(-1)).toBeNear((gain * 365) / 12, 0.03);
    expect(asText(describePlan(next))).toMatch(/^From 2025-03-03 to 2025-04-27 the current plan gained/);
  });

  it.each([
    ["orders", -1, (order) => (order.id % 2 ? order : [])],
    ["sameDayShare", -1, (order) => ({ ...order, wants: order.wants && order.id % 3 === 0 })],
    ["prices", 1, (order) => ({ ...order, level: 2 })],
  ])("puts a change of %s down to that", async (cause, sign, change) => {
    const { largest, review, gain } = await reviewAfter(change);
    expect([largest[0], Math.sign(largest[1])]).toEqual([cause, sign]);
    expect(review.outcome).toBeNear(gain, 0.03);
  });

  it("puts the warehouse's stock-outs down to empty shelves", async () => {
    const skus = ["S0", "S1", "S2", "S3"];
    const stockOuts = skus.map((sku) => ({ sku, from: dateOf(56), until: dateOf(105) }));
    const without = (order) => ({
      ...order,
      units: order.units.filter(([sku]) => order.time >= 105 || !skus.includes(sku)),
    });
    const { largest } = await reviewAfter(without, { stockOuts });
    expect(largest).toEqual(["emptyShelves", expect.toSatisfy((share) => share < -0.25)]);
  });
});
