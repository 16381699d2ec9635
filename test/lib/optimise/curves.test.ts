import { expect, it } from "vitest";
import { curveOf, filledIn, interpolated, knotsAmong, simulatedCurve } from "../../../lib/optimise/curves.ts";
import { leavesOn, linesOf, simulateShelf } from "../../support/plain-shop.ts";
import { instantCurveOf, pathOf, range, sum } from "./cases.ts";

it.each([
  ["whole units", [1, 2, 5], [1, 2, 3, 7, 12], 1e-9],
  ["parts of units", [0.25, 1.75], [1, 2, 6], 1e-9],
  ["thousands of units", [700, 1501], [10, 999, 5000, 9001], 1e-3],
])("gives the sales and stock of a plain simulation, for lines of %s", (_, sizes, targets, tolerance) => {
  const runs = [1, 2, 3].map((seed) => linesOf([{ sku: "A", rate: 1.5, sizes }], 40, { seed }));
  const curve = instantCurveOf(runs, { start: 100, days: 40, interval: 3 }, targets);
  targets.forEach((target, at) => {
    const plain = runs.map((lines) =>
      simulateShelf(lines, 40, { target, pack: 0.25, leaves: leavesOn({ interval: 3 }) }),
    );
    for (const name of ["sold", "held"])
      expect(curve[name][at]).toBeNear(sum(plain, (one) => one[name]) / 3, tolerance);
  });
});

it.each([
  [0, 4],
  [1.5, 1],
  [4.25, 3],
])("gives them at each target too, with %d days in transit and packs of %i", (transit, pack) => {
  const runs = [1, 2, 3].map((seed) => linesOf([{ sku: "A", rate: 1.5, sizes: [1, 2, 5] }], 40, { seed }));
  const { path, bounds } = pathOf(runs, 100, 3);
  const targets = [4, 5, 9, 20, 90];
  const curve = simulatedCurve(path, { start: 100, end: 140, transitTime: transit }, bounds, targets, pack);
  targets.forEach((target, at) => {
    const plain = runs.map((lines) =>
      simulateShelf(lines, 40, { target, pack, transit, leaves: leavesOn({ interval: 3 }) }),
    );
    for (const name of ["sold", "held"]) expect(curve[name][at]).toBeNear(sum(plain, (one) => one[name]) / 3, 1e-9);
  });
});

it("draws straight lines between values at even steps", () => {
  expect(curveOf([0, 10, 14], [0, 1, 3], 4, [1, 4, 6, 8])).toEqual({ sold: [2.5, 10, 12, 14], held: [0.75, 3, 4, 5] });
});

it("draws them between any points, from the origin and past the last", () => {
  expect(interpolated([2, 6, 7], [10, 18, 17], [1, 2, 3, 7, 9])).toEqual([5, 10, 12, 17, 15]);
  expect(filledIn([2, 4], { sold: [2, 3], held: [1, 5] }, [3])).toEqual({ sold: [2.5], held: [3] });
});

it("puts knots at the first target, at growing distances from it, and at the last", () => {
  expect(
    knotsAmong(
      range(20, (at) => at + 6),
      2,
    ),
  ).toEqual([6, 7, 9, 13, 21, 25]);
});
