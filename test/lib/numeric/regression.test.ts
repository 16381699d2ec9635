import { expect, it } from "vitest";
import { fitCounts } from "../../../lib/numeric/regression.ts";
import { randomOf } from "../../support/plain-shop.ts";

const constant = (counts, weights, exposure) => ({
  inputs: new Float64Array(counts.length).fill(1),
  counts: Float64Array.from(counts),
  weights: Float64Array.from(weights),
  exposure,
});

it("recovers planted weights from Poisson counts, with inputs that go together", () => {
  const [random, planted] = [randomOf(1), [0.5, -0.8, 0.4, 0]];
  const poisson = (mean) => {
    let count = 0;
    for (let product = random(); product > Math.exp(-mean); product *= random()) count++;
    return count;
  };
  const tables = [1, 6].map((exposure) => {
    const rows = Array.from({ length: 4000 }, () => 2 * random() - 1).map((x) => [
      1,
      x,
      x + 2 * random(),
      2 * random() - x,
    ]);
    const meanOf = (row) => exposure * Math.exp(row.reduce((sum, x, j) => sum + x * planted[j], 0));
    const counts = Float64Array.from(rows, (row) => poisson(meanOf(row)));
    return { inputs: Float64Array.from(rows.flat()), counts, weights: counts.map(() => 1), exposure };
  });
  const found = fitCounts(tables, [0, 0, 0, 0], [1, 1, 1, 1]);
  for (const [j, weight] of planted.entries()) expect(found[j]).toBeNear(weight, 0.03);
});

it.each([-12, 0, 12])("finds the logarithm of a weighted mean, from a start of %i", (start) => {
  expect(fitCounts([constant([10, 50], [3, 1], 2)], [0], [1e-9], [start])[0]).toBeNear(Math.log(10), 0.015);
});

it("stops where the pull balances the evidence", () => {
  // 30 − e^β = pull · (β − prior) at β = ln 20.
  expect(fitCounts([constant([30], [1], 1)], [Math.log(20) - 2], [5])[0]).toBeNear(Math.log(20), 0.01);
});

it("keeps the prior with no evidence", () => expect(fitCounts([], [0.3, -1], [1, 50])).toEqual([0.3, -1]));
