import { expect, it } from "vitest";
import { asChosen, bestFound, leadingMethod } from "../../../lib/planning/track-record.ts";

/** Each period's gains: shipfold's, a baseline's, and hindsight's. */
const periods = (...gains) =>
  gains.map(([own, rival]) => ({
    scores: [own, rival, 999].map((gain, at) => ({ name: `method ${at}`, sales: gain + 5, holding: 5 })),
  }));

it.each([
  ["a steady lead", 1, periods([100, 104], [80, 83], [90, 95])],
  ["a lead over two periods", 0, periods([100, 104], [80, 84])],
  ["a lead of under 1%", 0, periods([100, 100.9], [100, 100.9], [100, 100.9])],
  ["one lucky period", 0, periods([100, 130], [100, 98], [100, 99])],
  ["no lead", 0, periods([100, 90], [100, 91], [100, 89])],
])("after %s follows method %i", (_, leader, folds) => expect(leadingMethod(folds)).toBe(leader));

it("credits shipfold with a baseline's gain only from the period after it took the lead", () => {
  const chosen = asChosen(periods([100, 104], [80, 83], [90, 95], [70, 60]));
  expect(chosen.map(({ scores: [own] }) => [own.name, own.sales - 5])).toEqual(
    [100, 80, 90, 60].map((gain) => ["method 0", gain]),
  );
});

it("takes other stock for its own only where its own model finds that clearly better", () => {
  const stock = (sales, truckCost = 10) => ({ figures: { sales, holding: 20, truckCost } });
  const salesOf = (...all) => bestFound([stock(120), ...all]).figures.sales;
  expect([salesOf(stock(122)), salesOf(stock(124), stock(90)), salesOf(stock(130, 19))]).toEqual([120, 124, 120]);
});
