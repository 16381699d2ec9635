import { describe, expect, it } from "vitest";
import { planOrders, readOrders } from "../../../lib/index.ts";
import { PlanningCases } from "../../../lib/planning/cases.ts";
import { unitWorth, weeklySales } from "../../../lib/planning/item-facts.ts";
import { guessesFor, outcomeOf } from "../../../lib/planning/sensitivity.ts";
import { shopLines, shopText } from "../../../scripts/shop.ts";

const text = shopText(shopLines());
const content = Buffer.from(text);
const settings = { lockerCapacity: 100, interval: 2 };
const plan = await planOrders(content, settings);
const [region] = plan.regions;
const cases = new PlanningCases(await readOrders([{ name: "", content }]));
const present = [...cases.inOrder()].at(-1);

describe("one item", () => {
  const { sku, stockTarget, gain } = region.stock[0];

  it("has the file's units in each week", () => {
    const rows = text.split("\n").map((row) => row.split(","));
    const weeks = weeklySales(cases, region.region, sku);
    expect(weeks.length).toBeGreaterThan(30);
    for (const { from, units } of weeks) {
      const inWeek = (date) => date >= from && Date.parse(date.slice(0, 10)) < Date.parse(from) + 7 * 864e5;
      expect(units).toBe(rows.reduce((sum, row) => sum + (row[2] === sku && inWeek(row[1]) ? Number(row[4]) : 0), 0));
    }
  });

  it("has units whose worth falls, and sums to its gain in the plan", () => {
    const steps = unitWorth(present, settings, region, sku);
    const worths = steps.map((step) => step.gain);
    expect(worths).toEqual(worths.toSorted((a, b) => b - a));
    expect(steps.at(-1).to).toBeGreaterThanOrEqual(2 * stockTarget);
    const held = steps.filter(({ to }) => to <= stockTarget);
    expect(held.reduce((sum, step) => sum + step.gain * (step.to - step.from), 0)).toBeCloseTo(gain, 6);
  });
});

it("tries guesses on both sides of the plan's own, and more of either never earns less", () => {
  const guesses = guessesFor(plan, region);
  expect(guesses.filter(({ own }) => own)).toEqual([{ premiumShare: 0.2, newDemand: 0.3, own: true }]);
  const gains = guesses.map((guess) => outcomeOf(present, settings, [], guess).netGain.mean);
  expect(gains).toHaveLength(16);
  gains.forEach((one, at) => {
    if (at % 4 > 0) expect(one).toBeGreaterThan(gains[at - 1]);
    if (at >= 4) expect(one).toBeGreaterThan(gains[at - 4]);
  });
});
