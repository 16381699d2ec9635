import { expect, it } from "vitest";
import { historyFor } from "../../../lib/orders/request.ts";
import { PlanningCases } from "../../../lib/planning/cases.ts";
import { RegionProblem } from "../../../lib/planning/problem.ts";
import { unitModeller } from "../../../lib/planning/unit-model.ts";
import { csvOf, linesOf } from "../../support/plain-shop.ts";

const every = (interval) => ({ interval, departures: null });

async function problemOf(lines, settings) {
  const history = await historyFor([{ name: "", content: csvOf(lines) }], {});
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
