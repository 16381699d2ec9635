/** Each case changes the history and not the shop, so the plan should be that of the clean history. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { makeManifest, planOrders } from "../../../lib/index.ts";
import { targetsOf } from "../../support/basket-shop.ts";
import { between, dateOf, exportOf, PRICES, RULES, shopOrders } from "../../support/running-shop.ts";

const ORDERS = shopOrders(140, 0);
const without = (orders, skus, first, end) =>
  orders.map((order) => ({
    ...order,
    units: order.units.filter(([sku]) => !(skus.includes(sku) && order.time >= first && order.time < end)),
  }));
const gainOf = ({ regions }) => regions[0].forecast.lockerGain.mean;

describe.each(Object.keys(RULES))("a plan for %s", async (rule) => {
  const planOf = (orders, more) =>
    planOrders(exportOf(orders), { ...RULES[rule], lockerCapacity: 40, premiumShare: 0.5, ...more });
  const clean = await planOf(ORDERS);
  const skus = ["S0", "S1"];
  const gapped = without(ORDERS, skus, 119, 140);

  it("lists suspected stock-outs, and plans as if there had been none once it is told of them", async () => {
    const untold = await planOf(gapped);
    expect(untold.suspectedStockOuts).toEqual(skus.map((sku) => ({ sku, name: "", from: dateOf(119) })));
    expect(gainOf(untold) / gainOf(clean)).toBeLessThan(0.9);
    const told = await planOf(gapped, {
      stockOuts: skus.map((sku) => ({ sku, from: dateOf(119), until: dateOf(140) })),
    });
    expect([clean.suspectedStockOuts, told.suspectedStockOuts]).toEqual([[], []]);
    expect(gainOf(told) / gainOf(clean)).toBeNear(1, 0.08);
    for (const sku of skus)
      expect(Math.abs(targetsOf(told.regions[0])[sku] - targetsOf(clean.regions[0])[sku])).toBeAtMost(1);
  });

  it("drops an item that has been out for four weeks with no day back", async () => {
    const plan = await planOf(without(ORDERS, ["S0"], 100, 140), { stockOuts: [{ sku: "S0", from: dateOf(100) }] });
    expect([targetsOf(plan.regions[0]).S0, plan.warnings.join()]).toEqual([
      undefined,
      expect.stringContaining("discontinued"),
    ]);
  });

  it("values the coming weeks at today's prices", async () => {
    const cut = await planOf(ORDERS.map((order) => ({ ...order, level: order.time < 126 ? 2 : 1 })));
    expect(gainOf(cut) / gainOf(clean)).toBeNear(1, 0.03);
    for (const { sku, price } of cut.regions[0].stock) expect(price).toBeNear(PRICES[sku]);
  });

  it("sells nothing and sends no truck while the shop will be shut", async () => {
    const shut = await planOf(ORDERS, { closed: [`${dateOf(147)}..${dateOf(154)}`] });
    const [open, closed] = [clean, shut].map(({ regions }) => regions[0].forecast);
    expect([closed.closedDays, closed.servedUnits / open.servedUnits, closed.trucks / open.trucks]).toEqual(
      [7, 0.75, 0.75].map((value) => expect.closeTo(value, 2)),
    );
    const ships = (day) => makeManifest({ plan: shut, stock: [], on: dateOf(day) }).regions[0].ship;
    expect([146, 148, 152, 154].map(ships)).toEqual([true, false, false, true]);
  });

  it("is made at a period's start from nothing that came later", () =>
    fc.assert(
      fc.asyncProperty(fc.constantFrom(84, 112), fc.integer({ min: 2, max: 5 }), async (start, every) => {
        const base = ORDERS.map((order) => ({ ...order, region: "North" }));
        const [earlier, later] = [between(base, 0, start), between(base, start, 140)];
        const changed = later.flatMap((order, at) => [
          { ...order, level: every, mode: at % every ? "Standard" : "Same Day", units: order.units.slice(0, 1) },
          ...(at % every ? [] : [{ ...order, id: `${order.id}s`, region: "South" }]),
        ]);
        const cancelled = earlier.slice(-40 * every).map((order) => ({
          ...order,
          time: start + 1.5,
          units: order.units.map(([sku, count]) => [sku, -count]),
        }));
        const stockOuts = [{ sku: "S2", from: dateOf(start + 2), until: dateOf(start + 6) }];
        const plans = [
          await planOf(base, { premiumShare: undefined }),
          await planOf([...earlier, ...changed, ...cancelled], { premiumShare: undefined, stockOuts }),
        ];
        const [one, other] = plans.map(({ regions }) => {
          const { folds } = regions.find(({ region }) => region === "North").backtest;
          const { stockedItems, stockedUnits, forecast, calendar } = folds.find(({ from }) => from === dateOf(start));
          return { stockedItems, stockedUnits, forecast, calendar };
        });
        expect(other).toEqual(one);
      }),
      { numRuns: 2 },
    ));
});

it("warns of last year's closure in the weeks ahead, until it is given", async () => {
  const orders = shopOrders(380, 0).filter(({ time, id }) => id % 3 === 0 && (time < 25 || time >= 36));
  const warningsWith = async (closed) =>
    (await planOrders(exportOf(orders), { lockerCapacity: 4, interval: 2, closed })).warnings.filter((text) =>
      text.startsWith("A year ago"),
    );
  expect(await warningsWith()).toEqual([expect.stringContaining("--closed 2026-01-31..2026-02-11")]);
  expect(await warningsWith(["2026-01-31..2026-02-11"])).toEqual([]);
});
