import { expect, it } from "vitest";
import { EVEN_WEEK } from "../../../lib/demand/week.ts";
import { timetableOf } from "../../../lib/locker/calendar.ts";
import { ExpectedSales } from "../../../lib/optimise/expected-sales.ts";
import { leavesOn, linesOf, simulateShelf } from "../../support/plain-shop.ts";

const timetable = timetableOf({ interval: 3, departures: null }, 0, { departureTime: "00:00" });

const salesAt = (rates, more) =>
  new ExpectedSales({
    rate: Float64Array.from(rates),
    sizesOf: () => ({ units: [1], chances: [1] }),
    seedOf: (item) => item + 1,
    week: EVEN_WEEK,
    spread: { lasting: 0, daily: 0 },
    ...more,
  });

function simulated(rate, days, shelf) {
  return simulateShelf(linesOf([{ sku: "A", rate }], days), days, { ...shelf, leaves: leavesOn({ interval: 3 }) });
}

it("bounds the sales of an item's first unit closely, for slow and fast sellers alike", () => {
  const rates = [0.001, 0.019, 0.021, 0.4, 9];
  const most = salesAt(rates).mostSales(timetable);
  rates.forEach((rate, item) => {
    const poisson = (1 - Math.exp(-3 * rate)) / 3;
    expect(most(item) / poisson).toBeGreaterThan(0.998);
    expect(most(item) / poisson).toBeLessThan(1.03);
  });
});

it.each([0.1, 2])("holds what a plain simulation does, at %d lines a day", (rate) => {
  const { held } = salesAt([rate]).curves(timetable, 0, undefined, { lines: 0, growth: 1 })(0, [1, 5]);
  [1, 5].forEach((target, at) => void expect(held[at]).toBeNear(simulated(rate, 30_000, { target }).held, 0.015));
});

it("follows a fast seller through transit, though its lines are merged", () => {
  const curves = salesAt([200]).curves(timetable, 2, undefined, { lines: 2000, growth: 1.1 });
  const { sold } = curves(0, [700, 1400]);
  expect(sold[0]).toBeNear(simulated(200, 300, { target: 700, transit: 2 }).sold, 0.03);
  expect(sold[1]).toBeNear(200, 0.01);
});

it("shares a simulation within a class, and not across packs or targets", () => {
  const packs = Float64Array.of(1, 1, 4);
  const curves = salesAt([1, 1, 1], { classOf: () => 0 }).curves(timetable, 2, packs, { lines: 8000, growth: 1 });
  expect(curves(1, [4, 6])).toEqual(curves(0, [4, 6]));
  for (const [item, targets] of [
    [1, [4, 6]],
    [1, [2, 6]],
    [1, [4, 5]],
    [2, [4, 6]],
  ]) {
    const plain = targets.map((target) => simulated(1, 30_000, { target, pack: packs[item], transit: 2 }).sold);
    curves(item, targets).sold.forEach((sold, at) => void expect(sold).toBeNear(plain[at], 0.03));
  }
});
