import { describe, expect, it } from "vitest";
import { solveCycle, sweepCycle } from "../../../lib/index.ts";
import { fixture, TABLE_3_1 } from "../../support/samples.ts";

const labelsOf = ({ breakpoints }) => [breakpoints[0].from, ...breakpoints.map((one) => one.to)];

describe("a sweep from Table 3.1", () => {
  it.each([
    ["shipmentCost", 1, 750, ["4.2", "3.4"], [13.3]],
    ["truckCapacity", 20, 300, ["3.4", "1.4", "2.4"], [163, 163]],
    ["promisedTime", 1, 12, ["2.5", "2.4", "1.4", "3.4"], [1.7, 7.3, 7.35]],
    ["premiumDemand", 1, 600, ["3.1", "3.4", "4.2", "3.2"], [8.2, 37, 430]],
  ])("meets the cases that a grid search finds along %s", (field, from, to, labels, places) => {
    const result = sweepCycle(TABLE_3_1, { field, from, to, points: 2 });
    expect(labelsOf(result)).toEqual(labels);
    for (const [at, place] of places.entries()) expect(result.breakpoints[at].at).toBeNear(place, 0.025);
  });

  it("puts breakpoints where the algebra does", () => {
    // Case 4.2 earns 140 − √(120 K), and regular-only time pays once that falls to 100.
    const cost = sweepCycle(TABLE_3_1, { field: "shipmentCost", from: 1, to: 800, scale: "log" });
    expect(cost.breakpoints[0].at).toBeNear(40 / 3, 1e-8);
    // At a profit rate of 0, TJ is 15/60 and the truck is full: revenue 753.75 less holding 1.875.
    expect(cost.zeroCrossings).toEqual([{ at: expect.closeTo(751.875, 6), profitableAbove: false }]);
    // Case 2.4 has TJ = 2/3, so its load is 25 · 2/3 + 20 · 22/3.
    const capacity = sweepCycle(TABLE_3_1, { field: "truckCapacity", from: 15, to: 1e6 });
    expect(capacity.breakpoints.at(-1)).toEqual({ at: expect.closeTo(490 / 3, 6), from: "1.4", to: "2.4" });
    expect(capacity.zeroCrossings).toEqual([{ at: expect.closeTo(19.625, 6), profitableAbove: true }]);
  });

  it("spaces its points evenly on either scale", () => {
    const values = (scale) =>
      sweepCycle(TABLE_3_1, { field: "holdingCost", from: 1, to: 9, points: 3, scale }).points.map((one) => one.value);
    expect([values("linear"), values("log")]).toEqual([
      [1, 5, 9],
      [1, 3, 9],
    ]);
  });
});

it("accounts for the case at every value of a dense scan, on varied items", () => {
  const fields = Object.keys(TABLE_3_1);
  for (const [index, { item }] of fixture("cycle").slice(0, 27).entries()) {
    const field = fields[index % fields.length];
    const range = { field, from: item[field] / 20, to: item[field] * 20, scale: "log", points: 997 };
    const { points, breakpoints } = sweepCycle(item, range);
    const strays = points.filter(
      (point) => point.case !== (breakpoints.findLast(({ at }) => at < point.value)?.to ?? points[0].case),
    );
    expect(strays).toEqual([]);
    for (const { at, from, to } of breakpoints) {
      expect([1 - 1e-8, 1 + 1e-8].map((step) => solveCycle({ ...item, [field]: at * step }).case)).toEqual([from, to]);
    }
  }
});
