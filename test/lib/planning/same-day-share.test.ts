import { describe, expect, it } from "vitest";
import { planOrders, replanOrders } from "../../../lib/index.ts";
import { describePlan } from "../../../lib/report/describe-plan.ts";
import { between, dateOf, exportOf, RULES, runPlan, shopOrders } from "../../support/running-shop.ts";

const ORDERS = shopOrders(112, 0.4);
const marked = (isSameDay) => ORDERS.map((order) => ({ ...order, mode: isSameDay(order) ? "Same Day" : "Standard" }));

describe.each(Object.keys(RULES))("the same-day share of %s", (rule) => {
  const planOf = (orders, more) => planOrders(exportOf(orders), { ...RULES[rule], ...more });

  it("is not moved by one stray same-day order", async () => {
    const [clean, stray] = [await planOf(ORDERS), await planOf(marked((order) => order === ORDERS.at(-1)))];
    expect(stray.regions).toEqual(clean.regions);
    expect(describePlan(stray).lead.join()).toContain("count as trials");
  });

  it("is counted since the service began", async () => {
    const since = between(ORDERS, 84, 112);
    const plan = await planOf(marked(({ time, wants }) => wants && time >= 84));
    const { sameDayShare, forecast } = plan.regions[0];
    const seen = since.filter(({ wants }) => wants).length / since.length;
    const half = 1.2816 * Math.sqrt((seen * (1 - seen)) / since.length);
    expect(sameDayShare).toMatchObject({ source: "learned", among: "all", since: dateOf(84), orders: since.length });
    expect([sameDayShare.low, sameDayShare.mean, sameDayShare.high]).toEqual(
      [seen - half, seen, seen + half].map((share) => expect.closeTo(share, 2)),
    );
    const told = await planOf(ORDERS, { premiumShare: seen });
    expect(forecast.lockerGain.mean / told.regions[0].forecast.lockerGain.mean).toBeNear(1, 0.05);
    expect(describePlan(plan).lead.join()).toMatch(
      new RegExp(`likely \\d+% to \\d+%.*from ${since.length} orders since`),
    );
  });

  it("is counted among the orders that the current plan could serve", async () => {
    const before = between(ORDERS, 0, 56);
    const plan = await planOf(before, { lockerCapacity: 5, premiumShare: 0.1 });
    const history = [...before, ...runPlan(plan, ORDERS, 56, 112).shipped];
    const { sameDayShare } = (await replanOrders(plan, exportOf(history))).regions[0];
    const sameDay = history.filter(({ mode, units }) => mode && units.length > 0);
    expect(sameDay.length / between(ORDERS, 56, 112).length).toBeLessThan(0.15);
    expect(sameDayShare).toMatchObject({ among: "servable", mean: expect.closeTo(0.4, 1) });
    const given = await replanOrders(plan, exportOf(history), { premiumShare: 0.1 });
    expect(given.regions[0].sameDayShare).toMatchObject({ source: "given", mean: 0.1 });
  });

  it("is carried by the plan through a month whose export has no ship modes", async () => {
    const plan = await planOf(
      between(
        marked(({ wants }) => wants),
        0,
        82,
      ),
    );
    const [before, after] = [plan, await replanOrders(plan, exportOf(ORDERS))].map(
      (one) => one.regions[0].sameDayShare,
    );
    expect(after).toMatchObject({ mean: expect.closeTo(before.mean), among: null });
    expect(after.orders).toBe(Math.round(before.orders * 0.5 ** (30 / 90)));
  });
});

it("gives an item that has never gone same-day its share of demand, and the new demand that it has had no chance to show", async () => {
  const isOffered = ({ units }) => units.every(([sku]) => sku === "S0");
  const single = ORDERS.filter(({ units }) => units.length === 1);
  const orders = single.map((order) => ({ ...order, mode: isOffered(order) && order.wants ? "Same Day" : "Standard" }));
  const [{ stock, sameDayShare, forecast }] = (await planOrders(exportOf(orders), { lockerCapacity: 60, interval: 1 }))
    .regions;
  expect(sameDayShare).toMatchObject({ among: "offered", mean: expect.closeTo(0.4, 1) });
  const others = stock.filter(({ sku }) => sku !== "S0").reduce((sum, row) => sum + row.sameDayUnits, 0);
  const rate = single.filter((order) => !isOffered(order)).length / 112;
  expect(others / forecast.scale / ((rate * sameDayShare.mean) / (1 - 0.3 * sameDayShare.mean))).toBeNear(1, 0.08);
});
