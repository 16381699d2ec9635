import { describe, expect, it } from "vitest";
import { line, range, START, sum, tradingDaysOf } from "./shops.ts";

/** `count` orders on each day, spread over the ten hours from 08:00. */
const trade = (days, count) => days.flatMap((day) => range(count, (at) => line(day + (8.5 + (at % 10)) / 24)));
const without = (days, first, count) => range(days).filter((day) => day < first || day >= first + count);
const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));

describe("a stretch with no orders", () => {
  const everyThird = range(40, (at) => 3 * at);
  it.each([
    ["of three busy days is a closure", trade(without(120, 50, 3), 3), [[50, 3]]],
    ["of two days is not", trade(without(120, 50, 2), 10), []],
    ["that lacks only six orders is not", trade(without(120, 50, 6), 1), []],
    ["that lacks nine is", trade(without(120, 50, 9), 1), [[50, 9]]],
    [
      "is not, under twice the usual gap",
      trade(
        everyThird.filter((day) => day !== 60),
        10,
      ),
      [],
    ],
    [
      "is, beyond that",
      trade(
        everyThird.filter((day) => day !== 60 && day !== 63),
        10,
      ),
      [[58, 8]],
    ],
    ["at the end is", trade(range(110), 3), [[110, 10]]],
  ])("%s", async (_, lines, closed) => {
    const days = await tradingDaysOf(lines);
    const { open, closures } = days.openDays(START, START + 120);
    expect(closures).toEqual(closed.map(([first, days]) => ({ first: START + first, days })));
    expect(open.map(({ day }) => day - START)).toEqual(without(120, ...(closed[0] ?? [0, 0])));
    expect(open.map(({ at }) => at)).toEqual(open.map(({ day }) => days.days.indexOf(day)));
  });
});

describe("a part day", () => {
  it.each([
    ["lacks half of a busy day", 20, 5, true],
    ["lacks four orders of twenty", 20, 2, true],
    ["is not one that lacks a tenth of the day", 50, 1, false],
    ["is not one that lacks two orders", 10, 2, false],
  ])("%s", async (_, count, hours, expected) => {
    const lines = trade(range(4), count);
    const late = await tradingDaysOf(lines.filter(({ time }) => time > (8 + hours) / 24));
    const early = await tradingDaysOf(lines.filter(({ time }) => time < 3 + (18 - hours) / 24));
    expect([late.isPartDay("first"), late.isPartDay("last")]).toEqual([expected, false]);
    expect([early.isPartDay("first"), early.isPartDay("last")]).toEqual([false, expected]);
    expect(late.openDays(START, START + 4).open.map(({ day }) => day - START)).toEqual(
      range(4).slice(Number(expected)),
    );
    expect(late.isPartDay("first", START + 2)).toBe(false);
  });

  it("is judged by orders, and not by their lines", async () => {
    const lines = trade(range(4), 10).flatMap((one, at) => [..."ABC"].map((sku) => ({ ...one, sku, order: `o${at}` })));
    expect((await tradingDaysOf(lines.slice(6))).isPartDay("first")).toBe(false);
  });
});

describe("the week", () => {
  const weekOf = async (days, countOn) => {
    const trading = await tradingDaysOf(range(days).flatMap((day) => trade([day], countOn(day))));
    const { open } = trading.openDays(START, START + days);
    return { trading, open, week: trading.weekOf(open) };
  };

  it("has the shop's weekdays and hours", async () => {
    const { week } = await weekOf(70, (day) => [40, 30, 20, 20, 20, 10, 0][day % 7]);
    week.days.forEach((share, d) => void expect(share).toBeNear([2, 1.5, 1, 1, 1, 0.5, 0][d], 0.02));
    expect(week.hours).toEqual(near(range(24, (hour) => (hour >= 8 && hour < 18 ? 0.1 : 0))));
  });

  it("is drawn towards an even one by the credibility of each weekday", async () => {
    // Weekdays of variance 700 / 3 about a mean of 20 or so, seen once with Poisson noise: Z = 1 − noise / variance.
    const counts = [50, 10, 20, 10, 30, 10, 10];
    const { week } = await weekOf(7, (day) => counts[day]);
    const credibility = 1 - 20 / (sum(counts, (count) => (count - 20) ** 2) / 6);
    counts.forEach((count, d) => void expect(week.days[d]).toBeNear(1 + credibility * (count / 20 - 1), 0.01));
  });

  it("does not take one busy day for a habit", async () => {
    const { week } = await weekOf(28, (day) => (day === 14 ? 60 : 10));
    expect(week.days[0]).toBeAtMost(1.15);
  });

  it("counts recent weeks for more", async () => {
    const { week } = await weekOf(238, (day) => (day % 7 === (day < 119 ? 0 : 1) ? 40 : 10));
    expect((week.days[1] - week.days[3]) / (week.days[0] - week.days[3])).toBeNear(2, 0.03);
  });

  it("of a region is the shop's, until its own lines say otherwise", async () => {
    const { trading, open, week } = await weekOf(70, (day) => (day % 7 < 2 ? 30 : 10));
    const linesBy = (of) => Float64Array.from(range(70, of));
    expect(
      trading.weekOf(
        open,
        linesBy(() => 0),
        week,
      ),
    ).toEqual(week);
    expect(
      trading.weekOf(
        open,
        linesBy((day) => week.days[day % 7]),
        week,
      ),
    ).toEqual({ ...week, days: near(week.days) });
    expect(
      trading.weekOf(
        open,
        linesBy((day) => (day % 7 === 6 ? 70 : 0)),
        week,
      ).days[6],
    ).toBeNear(7, 0.01);
  });
});
