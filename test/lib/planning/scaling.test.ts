/** Shut for two of its four weeks, a shop with nothing to pay for holding or rent has half of every flow, and the same of all else. */
import { describe, expect, it } from "vitest";
import { planOrders, readOrders } from "../../../lib/index.ts";
import { PlanningCases } from "../../../lib/planning/cases.ts";
import { unitWorth } from "../../../lib/planning/item-facts.ts";
import { dateOf, exportOf, RULES, shopOrders } from "../../support/running-shop.ts";

const HISTORY = await readOrders([{ name: "", content: exportOf(shopOrders(140, 0)) }]);
const closed = [`${dateOf(147)}..${dateOf(161)}`];

/** Settings, the past, stock, prices and shares. A figure that is not named here is taken for a flow. */
const UNCHANGED = new RegExp(
  [
    "^(lane|backtest|sameDayShare|minBasket|lockerUsed)",
    "Share$|\\.share$|interval$|lockerCapacity$|unitGains\\.\\d+\\.0$",
    "stockTarget|size|packSize|price|regularMargin|recentLines|lineUnits|linesAnOrder|cashInStock|\\.(from|to)$",
    "^forecast\\.(days|scale)$",
  ].join("|"),
);

const figuresIn = (value, path = []) =>
  typeof value === "number"
    ? [[path.join("."), value]]
    : Object.entries(typeof value === "object" ? (value ?? {}) : {}).flatMap(([key, one]) =>
        figuresIn(one, [...path, key]),
      );

describe.each(Object.keys(RULES))("a plan for %s", async (rule) => {
  const settings = {
    ...RULES[rule],
    interval: undefined,
    lockerCapacity: 14,
    premiumShare: 0.5,
    holdingRate: 0,
    shipmentCost: 6,
    items: [{ sku: "S0", maxStock: 1 }],
    current: { regions: [{ region: "", stock: [{ sku: "S9", stockTarget: 5 }] }] },
  };
  const present = [...new PlanningCases(HISTORY).inOrder(true)].at(-1);
  const [open, shut] = await Promise.all(
    [settings, { ...settings, closed }].map(async (own) => {
      const [region] = (await planOrders(HISTORY, own)).regions;
      return { ...region, steps: unitWorth(present, own, region, region.stock[0].sku) };
    }),
  );

  it("has every figure scaled alike", () => {
    const expected = figuresIn(open).map(([path, value]) => [
      path,
      path === "forecast.closedDays" ? 14 : expect.closeTo(UNCHANGED.test(path) ? value : value / 2, 9),
    ]);
    expect(Object.fromEntries(figuresIn(shut))).toEqual(Object.fromEntries(expected));
    expect([open.alternatives.length, open.steps.length, open.rulesCost].every((count) => count > 0)).toBe(true);
    expect(open.baskets === null || open.baskets.blockers.length > 0).toBe(true);
  });
});
