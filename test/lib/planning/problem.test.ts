import { describe, expect, it } from "vitest";
import { historyFor } from "../../../lib/orders/request.ts";
import { expectedBaskets, leastBasket, observedBaskets } from "../../../lib/planning/basket-demand.ts";
import { PlanningCases } from "../../../lib/planning/cases.ts";
import { RegionProblem } from "../../../lib/planning/problem.ts";
import { unitModeller } from "../../../lib/planning/unit-model.ts";
import { csvOf, linesOf } from "../../support/plain-shop.ts";
import { daily, line, range, sum } from "../demand/shops.ts";

const every = (interval) => ({ interval, departures: null });

async function problemOf(lines, settings) {
  const history = await historyFor([{ name: "", content: csvOf(lines.toSorted((a, b) => a.time - b.time)) }], {});
  return new RegionProblem([...new PlanningCases(history).inOrder(false)].at(-1).known, settings);
}

it("prices truck space over the space that the same-day units take", async () => {
  // 5 units of size 4 a day are a load of 20. Half are same-day and half of those new, which adds 5 and passes the step at 22.
  const lines = Array.from({ length: 84 }, (_, day) => ({ time: day + 0.5, sku: "A", quantity: 5, price: 10 }));
  const problem = await problemOf(lines, {
    lockerCapacity: 900,
    premiumShare: 0.5,
    newDemand: 0.5,
    items: [{ sku: "A", size: 4 }],
    tariff: [
      { upTo: 22, cost: 10 },
      { upTo: 100, cost: 30 },
    ],
  });
  const { plainCost, spaceCost } = problem.truckingOn(every(1));
  expect(plainCost).toBeNear(10);
  expect(spaceCost).toBeNear((0.5 * (30 - 10)) / 5, 0.02);
});

it.each([60, 250])(
  "estimates the gain of a locker of %i from a sample of items that differ in size",
  async (lockerCapacity) => {
    const items = Array.from({ length: 300 }, (_, at) => ({ sku: `S${at}`, rate: 6 / (3 + at) ** 0.7, price: 10 }));
    const sizes = items.map(({ sku }, at) => ({ sku, size: [1, 12, 4][at % 3] }));
    const problem = await problemOf(linesOf(items, 70), { lockerCapacity, items: sizes, truckCapacity: 1e6 });
    const modeller = unitModeller(problem, { care: 1 });
    expect(modeller.estimator()(every(2)) / modeller.on(every(2)).best(lockerCapacity).gain).toBeNear(1, 0.05);
  },
);

describe("an average day", () => {
  const settings = { lockerCapacity: 9, marginRate: 0.4, premiumShare: 0.25, items: [{ sku: "A", size: 2 }] };
  /** Each day has one order, for 1 of B and for 3 or 5 of A by turns of a week. */
  const weeks = (count) =>
    range(7 * count).flatMap((day) => [
      line(day + 0.5, "A", day % 14 < 7 ? 3 : 5, { order: day }),
      line(day + 0.5, "B", 1, { order: day }),
    ]);

  it("has the recent orders' load, which varies as it does from week to week", async () => {
    const { day } = await problemOf(weeks(12), settings);
    for (const [name, value] of Object.entries({ orders: 1, units: 5, margins: 20, load: 9, variance: 4 ** 2 / 2 }))
      expect(day[name], name).toBeNear(value, 1e-6);
    expect(day.sameDayUnits).toBeNear(5 / 4, 0.01);
  });

  it("varies as independent lines do, in a short history", async () =>
    expect((await problemOf(weeks(2), settings)).day.variance).toBeNear((6 ** 2 + 10 ** 2) / 2 + 1, 1e-6));
});

describe("the same-day baskets", () => {
  const whole = { lockerCapacity: 9, wholeOrders: true, premiumShare: 0.25, newDemand: 0.5, marginRate: 0.4 };
  const costs = { ...whole, orderFee: 2, deliveryCost: 7 };
  const lines = daily("A", 0, 84, { count: 8 });

  // Of each 1 that a customer pays, 0.2 is new margin, so 25 pays for what the fee leaves of the courier.
  it.each([
    [costs, 25],
    [{ ...costs, minBasket: 12 }, 12],
    [{ ...costs, orderFee: 8 }, 0],
  ])("under %j start at %d", async (settings, least) =>
    expect(leastBasket(await problemOf(lines, settings))).toBe(least),
  );

  it("of a period come at the same-day share of its orders an open day", async () => {
    const problem = await problemOf(lines, costs);
    const { past } = problem.known;
    const baskets = observedBaskets(problem, problem.items, { ...past, closures: [{ first: past.start, days: 28 }] });
    expect([sum(baskets.rate), ...baskets.worth]).toEqual([
      expect.closeTo((0.25 * 8 * 84) / 56),
      expect.closeTo(2 - 5),
    ]);
  });

  it("take an item with no past order as bought alone as often as the others, in its usual size", async () => {
    // Half of North's lines stand alone. Only South has sold C.
    const north = range(84).flatMap((day) =>
      [..."ABAB"].map((sku, at) => line(day + 0.5, sku, 1, { region: "North", order: `${day}-${Math.max(1, at)}` })),
    );
    const problem = await problemOf(
      [...daily("C", 0, 84, { region: "East", quantity: 3, price: 900 }), ...north],
      costs,
    );
    const { known, demand, items } = problem;
    const [baskets, unseen] = [expectedBaskets(problem), items.skus.indexOf("C")];
    expect([known.region, baskets.item.at(-1), baskets.quantity.at(-1)]).toEqual(["North", unseen, 3]);
    expect(baskets.rate.at(-1) / demand.rate[unseen]).toBeNear(0.5);
  });
});
