import { expect, it } from "vitest";
import { Compound } from "../../../lib/demand/compound.ts";
import { fitCounts } from "../../../lib/numeric/regression.ts";

/** P(D > j) by summing the convolutions of the sizes over the count of lines. */
function tailByConvolution(mean, spread, { units, chances }, depth) {
  const shape = 1 / spread;
  const below = new Array(depth).fill(0);
  let sums = [1];
  for (
    let n = 0, mass = (shape / (shape + mean)) ** shape;
    n <= depth;
    mass *= ((shape + n) / ++n) * (mean / (shape + mean))
  ) {
    for (let j = 0, cumulative = 0; j < depth; j++) {
      cumulative += sums[j] ?? 0;
      below[j] += mass * cumulative;
    }
    sums = below.map((_, j) => units.reduce((sum, size, at) => sum + chances[at] * (sums[j - size] ?? 0), 0));
  }
  return below.map((chance) => 1 - chance);
}

it.each([
  [0.05, 0.3],
  [3, 0.005],
  [12, 1.5],
])("gives each unit's chance of a sale for %f lines of spread %f", (mean, spread) => {
  const sizes = { units: [1, 2, 6, 100], chances: [0.5, 0.2, 0.25, 0.05] };
  const { chance } = new Compound(sizes, 40).sales(mean, spread);
  expect(chance).toEqual(tailByConvolution(mean, spread, sizes, 40).map((tail) => expect.closeTo(tail, 10)));
});

it("gives the time that the first unit is gone, which for Poisson demand is 1 − (1 − e^−m) / m", () => {
  const { after } = new Compound({ units: [1], chances: [1] }, 5).sales(2, 1e-9);
  expect(after[0]).toBeNear(1 - (1 - Math.exp(-2)) / 2, 1e-6);
});

it("keeps the mean demand when it counts in larger steps", () => {
  const compound = new Compound({ units: [7, 250], chances: [0.5, 0.5] }, 60_000);
  const { chance } = compound.sales(20, 0.1);
  expect(compound.step).toBeGreaterThan(1);
  expect(compound.step * chance.reduce((sum, one) => sum + one)).toBeNear(20 * 128.5, 1e-6);
});

it("fits a Poisson regression on two groups to the logarithms of their means", () => {
  const table = {
    inputs: Float64Array.of(1, 0, 1, 0, 1, 1, 1, 1),
    counts: Float64Array.of(2, 6, 50, 70),
    exposure: 2,
    weights: Float64Array.of(1, 1, 1, 1),
  };
  expect(fitCounts([table], [0, 0], [1e-9, 1e-9])).toEqual([
    expect.closeTo(Math.log(2), 1),
    expect.closeTo(Math.log(15), 1),
  ]);
});
