import fc from "fast-check";
import { expect, it } from "vitest";
import { DemandClock, EVEN_WEEK } from "../../../lib/demand/week.ts";
import { timetableOf } from "../../../lib/locker/calendar.ts";
import { BasketSearch } from "../../../lib/optimise/basket-search.ts";
import { basketsOf, fitWeights, tidied } from "../../../lib/optimise/baskets.ts";
import { MeanField, typicalGap } from "../../../lib/optimise/mean-field.ts";
import { distinct, each, ITEMS, items } from "./cases.ts";

it("merges the orders that ask for the same units of the same items, and no others", () => {
  // The two smallest quantities hash alike.
  const line = fc.tuple(fc.nat(ITEMS - 1), fc.constantFrom(1, 2, 2 ** -12, 2 ** -13));
  fc.assert(
    fc.property(fc.array(fc.array(line, { minLength: 1, maxLength: 3 }), { maxLength: 60, size: "max" }), (orders) => {
      const asked = orders.map((order) =>
        [...each(0)].map((_, item) => order.reduce((sum, [one, units]) => sum + (one === item ? units : 0), 0)),
      );
      const found = distinct(orders);
      const baskets = basketsOf(found, new Float64Array(orders.length).fill(0.5), items, -3);
      expect(baskets.count).toBe(new Set(asked.map(String)).size);
      asked.forEach((units, order) => {
        const basket = found.ofOrder[order];
        const held = [...each(0)];
        for (let at = baskets.starts[basket]; at < baskets.starts[basket + 1]; at++)
          held[baskets.item[at]] = baskets.quantity[at];
        const alike = asked.filter((other) => String(other) === String(units)).length;
        expect(held).toEqual(units);
        expect([baskets.rate[basket], baskets.squares[basket]]).toEqual([alike / 2, alike / 4]);
        expect(baskets.price[basket]).toBe(units[0] + 2 * units[1] + 4 * units[2] + 8 * units[3]);
        expect(baskets.worth[basket]).toBe(units[0] + units[1] + units[2] + units[3] - 3);
      });
    }),
    { seed: 19, numRuns: 40 },
  );
});

it("gives no trust to a need that one order alone has shown, whatever the rounding of its weight", () => {
  // Item 0 is well known. Item 1 came once, with it, so that order is thinned by item 0's trust.
  const found = distinct([
    [[0, 2]],
    [[0, 2]],
    [[0, 2]],
    [
      [0, 1],
      [1, 1],
    ],
  ]);
  const trusted = Array.from({ length: 50 }, (_, at) => {
    const rates = Float64Array.of(0.3, 0.3, 0.3, 0.1 + at / 97);
    const field = new MeanField(
      basketsOf(found, rates, items, 0),
      items,
      { demand: 1, spread: 0.1, meanWait: 0.5 },
      2.5,
    );
    field.reset(0);
    field.settle({ targets: each(5), minBasket: 0 });
    const [usual, lone] = field.trustedRates();
    expect(usual).toBeCloseTo(0.9 * (1 - Math.exp(-2 / 2.5)), 12);
    return lone;
  });
  expect(new Set(trusted)).toEqual(new Set([0]));
});

it("takes an even calendar's own gap as typical, and lengthens it by twice the transit", () => {
  const timetable = timetableOf({ interval: 3, departures: null }, 0, { departureTime: "00:00" });
  const rhythm = { timetable, clock: new DemandClock(EVEN_WEEK), spread: { lasting: 0.2, daily: 0.3 } };
  const near = (value) => expect.closeTo(value, 9);
  expect(typicalGap({ ...rhythm, transitTime: 0 })).toEqual({
    demand: near(3),
    spread: near(0.3),
    meanWait: near(1.5),
  });
  expect(typicalGap({ ...rhythm, transitTime: 1 }).demand).toBeNear(5);
});

it("raises the minimum basket to turn away the orders that lose money, and no others", () => {
  // Baskets of 1 to 10 units come equally often. A unit adds 1 and a courier takes 3.5, so three of them lose.
  const found = distinct(Array.from({ length: 10 }, (_, at) => [[0, at + 1]]));
  const bounded = { ...items, least: each(0), most: each(5000) };
  const baskets = basketsOf(found, new Float64Array(10).fill(3), bounded, -3.5);
  const field = new MeanField(baskets, bounded, { demand: 1, spread: 0.01, meanWait: 0.5 }, 0);
  const search = new BasketSearch(field, bounded, { minBasket: 0, isFixed: false, bonus: () => 0, care: 1 });
  const { minBasket, gain } = search.improve({ targets: Float64Array.of(900, 0, 0, 0), minBasket: 0 }, 900, 2);
  expect(minBasket).toBe(4);
  expect(gain).toBeNear(3 * (0.5 + 1.5 + 2.5 + 3.5 + 4.5 + 5.5 + 6.5), 1e-3);
});

it("carries the items' forecasts over to their orders, and thins further lines by the share that is known", () => {
  // Two orders are for item 0 alone, and one is for items 1 and 2, whose forecasts have the geometric mean 6.
  const lines = { item: Int32Array.of(0, 0, 1, 2), order: Int32Array.of(0, 1, 2, 2) };
  const fitted = fitWeights(lines, Float64Array.of(1, 3, 1), Float64Array.of(8, 4, 9, 5), 0.5);
  expect([...fitted]).toEqual([2, 6, 3].map((rate) => expect.closeTo(rate, 9)));
});

it.each([
  [17.2, 17, 18],
  [0.29, 0.29, 0.29],
  [1234, 1200, 1300],
  [0, 0, 0],
])("shows %d as %d or %d", (price, ...shown) =>
  expect([tidied(price, Math.floor), tidied(price, Math.ceil)]).toEqual(shown),
);
