import { expect, it } from "vitest";
import { levelAt } from "../../../lib/demand/level.ts";
import { EVEN_WEEK } from "../../../lib/demand/week.ts";
import { randomOf } from "../../support/plain-shop.ts";
import { range, START, sum } from "./shops.ts";

function levelOf(days, linesOn, { week = EVEN_WEEK, closed = () => false } = {}) {
  const open = range(days).filter((day) => !closed(day));
  const listed = open.map((day, at) => ({ day: START + day, at }));
  return levelAt(START + days, listed, Float64Array.from(open, linesOn), week);
}

it.each([1, 10, 100, 900])("finds a flat level from %i days, whatever the weekday", (days) => {
  const week = { ...EVEN_WEEK, days: [2, 1.5, 1, 1, 1, 0.5, 0] };
  expect(levelOf(days, (day) => 40 * week.days[day % 7], { week })).toBeNear(40);
});

it("is not lowered by a closure", () => {
  expect(levelOf(500, () => 40, { closed: (day) => (day > 130 && day < 170) || day > 480 })).toBeNear(40);
});

it("is 0 with no lines", () => expect(levelOf(50, () => 0)).toBe(0));

it("weighs the memories alike while they have no record", () => {
  const average = (halfLife) => (10 * 0.5 ** (1 / halfLife) + 30) / (0.5 ** (1 / halfLife) + 1);
  expect(levelOf(2, (day) => [10, 30][day])).toBeNear(sum([7, 14, 28, 56, 224], average) / 5);
});

it.each([60, 10])("follows a step from 30 to %i lines", (after) => {
  expect(levelOf(360, (day) => (day < 290 ? 30 : after))).toBeNear(after, 0.04);
});

it("looks through noise, and a last week that was busy by chance", () => {
  const levels = range(12, randomOf).map((random) => {
    const weeks = range(100, () => 20 + 40 * random());
    return levelOf(700, (day) => (day >= 693 ? 60 : weeks[Math.floor(day / 7)]));
  });
  // The shortest memory would give 50.
  expect(sum(levels) / 12).toBeNear(40, 0.08);
});

const yearly = (factor) => (day) => (day % 364 >= 280 && day % 364 < 308 ? 20 * factor : 20);

it.each([3, 0.4])("foresees a season of %f times the level", (factor) => {
  expect(levelOf(3 * 364 + 280, yearly(factor))).toBeNear(20 * factor, 0.03);
  expect(levelOf(3 * 364 + 200, yearly(factor))).toBeNear(20, 0.03);
});

it("foresees no more than four times the level", () => {
  expect(levelOf(3 * 364 + 280, yearly(6))).toBeNear(80, 0.05);
});

it("drops a season that did not come again", () => {
  expect(levelOf(2 * 364 + 280, (day) => (day < 364 ? yearly(3)(day) : 20))).toBeNear(20, 0.1);
});
