import { expect, it } from "vitest";
import { Compound, chanceOfAny } from "../../../lib/demand/compound.ts";
import { Mixture, meanSizes, sizeRows, sizesOf } from "../../../lib/demand/sizes.ts";
import { line, range, salesOf, sum } from "./shops.ts";

const near = (values) => values.map((value) => expect.closeTo(value, 9));

it("keeps small whole sizes apart, and merges close large ones at their mean", () => {
  const mixture = new Mixture();
  for (const [size, lines] of [
    [31, 1],
    [32, 1],
    [100, 3],
    [102, 1],
    [120, 1],
    [1.5, 1],
    [7, 0],
  ])
    mixture.add(size, lines);
  expect(mixture.pairs(16)).toEqual(near([31, 2, 32, 2, 100.5, 8, 120, 2, 1.5, 2]));
});

it("mixes rows by their weights in lines", () => {
  const rows = sizeRows([[9, 9], [1, 3, 2, 1], [], [2, 2, 6, 2]]);
  expect(sizesOf([rows, 1], [rows, 2], [rows, 3])).toEqual({ units: [1, 2, 6], chances: [3 / 8, 3 / 8, 2 / 8] });
  expect([...meanSizes(sizeRows([[1, 3, 2, 1], []]), rows, Int32Array.of(3, 2))]).toEqual([21 / 8, 0]);
});

it("keeps whole sizes whole, however their weights have faded", async () => {
  const units = range(32, (at) => at + 1);
  const { sizes, moveTo } = await salesOf(range(9, (day) => units.map((one) => line(day + 0.5, "A", one))).flat());
  for (const day of [2, 5, 9]) moveTo(day);
  const row = sizes.estimate(Int32Array.of(0), 1).rowOf(0, 0);
  expect(row.filter((_, at) => at % 2 === 0).sort((a, b) => a - b)).toEqual(units);
});

it.each([[[4]], [[1, 4]]])("halves a line's weight in 60 days, when moved to days %j", async (days) => {
  const { sizes, moveTo } = await salesOf([
    line(0.5, "A", 2),
    line(3.5, "A", 5),
    line(3.5, "B", 40),
    line(4.5, "A", 9),
  ]);
  days.forEach(moveTo);
  const { rowOf, kin } = sizes.estimate(Int32Array.of(1, 1), 2);
  const old = 0.5 ** (3 / 60);
  const each = 4 / (old + 2);
  expect(rowOf(0, 0)).toEqual(near([2, old, 5, 1]));
  expect([[...kin.starts], [...kin.pairs]]).toEqual([[0, 0, 6], near([2, old * each, 5, each, 40, each])]);
});

it("borrows up to five lines from other regions, and no more than they have", async () => {
  const north = range(8, () => line(0.5, "A", 1, { region: "North" }));
  const { sizes, moveTo } = await salesOf([...north, ...range(2, () => line(0.5, "A", 6, { region: "South" }))]);
  moveTo(1);
  const { rowOf } = sizes.estimate(Int32Array.of(0), 1);
  expect(rowOf(0, 0)).toEqual(near([1, 8 + 1.6, 6, 0.4]));
  expect(rowOf(0, 1)).toEqual(near([6, 2 + 1, 1, 4]));
  expect(rowOf(0, -1)).toEqual(near([1, 4, 6, 1]));
});

it("keeps the sizes of hundreds of items", async () => {
  const { sizes, moveTo } = await salesOf(range(200, (at) => line(0.5, `S${100 + at}`, 1 + (at % 9))));
  moveTo(1);
  const { rowOf } = sizes.estimate(new Int32Array(200), 1);
  expect(range(200, (at) => rowOf(at, at))).toEqual(range(200, (at) => [1 + (at % 9), 1]));
});

it("gives a geometric count of lines the chance mean / (1 + mean) of any", () => {
  expect(chanceOfAny(3, 1)).toBeNear(3 / 4);
  expect(chanceOfAny(4, 0.5)).toBeNear(1 - 1 / 9);
});

it.each([
  [[0.5, 2.25], 200, 1],
  [[3, 130], 16_384, 4],
])("keeps the mean of sizes %j, between steps", (units, depth, step) => {
  const compound = new Compound({ units, chances: [0.75, 0.25] }, depth);
  const { chance, after } = compound.sales(3, 1e-6);
  const mean = 3 * (0.75 * units[0] + 0.25 * units[1]);
  expect([compound.step, compound.steps]).toEqual([step, depth / step]);
  expect(step * sum(chance)).toBeNear(mean, 1e-6);
  // Lines fall evenly over the gap, so half of it follows the mean sale.
  expect(step * sum(after)).toBeNear(mean / 2, 1e-4);
});
