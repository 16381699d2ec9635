import { expect, it } from "vitest";
import { planOrders, replanOrders } from "../../../lib/index.ts";
import { between, exportOf, RULES, runPlan, shopOrders } from "../../support/running-shop.ts";

const [SHARE, OPENING, MONTH] = [0.35, 84, 28];

it.each(Object.keys(RULES))(
  "runs a shop of %s for twelve months from a wrong share, and ends within 5%% of a planner that was told the truth",
  async (rule) => {
    const orders = shopOrders(OPENING + 12 * MONTH, SHARE);
    let history = between(orders, 0, OPENING);
    let plan = await planOrders(exportOf(history), { ...RULES[rule], premiumShare: 0.05 });
    const [onHand, gains] = [{}, { own: 0, told: 0, forecast: 0 }];
    for (let month = 0; month < 12; month++) {
      const first = OPENING + month * MONTH;
      if (month > 0) plan = await replanOrders(plan, exportOf(history));
      const { gain, shipped } = runPlan(plan, orders, first, first + MONTH, onHand);
      history = [...history, ...shipped];
      if (month < 9) continue;
      const told = await planOrders(exportOf(between(orders, 0, first)), { ...RULES[rule], premiumShare: SHARE });
      gains.own += gain;
      gains.told += runPlan(told, orders, first, first + MONTH).gain;
      gains.forecast += plan.regions[0].forecast.lockerGain.mean;
    }
    expect(gains.own / gains.told).toBeGreaterThan(0.95);
    expect(gains.forecast / gains.own).toBeNear(1, 0.15);
    expect(plan.regions[0].sameDayShare).toMatchObject({ source: "learned", mean: expect.closeTo(SHARE, 1) });
  },
  180_000,
);
