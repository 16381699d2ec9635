/** Gaps hold two days of Poisson demand, so that a shelf's chances have a closed form. */
import { describe, expect, it } from "vitest";
import { DemandClock, EVEN_WEEK } from "../../../lib/demand/week.ts";
import { timetableOf } from "../../../lib/locker/calendar.ts";
import { BasketTrial } from "../../../lib/optimise/basket-trial.ts";
import { MeanField, typicalGap } from "../../../lib/optimise/mean-field.ts";
import { basketsFor, each, items, servedShare, stockOf } from "./cases.ts";

const GAP = { demand: 2, spread: 1e-6, meanWait: 0.75 };
const held = { ...items, holding: each(0.1), worth: each(3) };

function fieldOf(orders, some = held, doubt = 0) {
  const field = new MeanField(basketsFor(orders, some), some, GAP, doubt);
  field.reset(0);
  return field;
}

const rhythmOf = (calendar, more) => ({
  timetable: timetableOf({ interval: null, departures: null, ...calendar }, 4, { departureTime: "00:00" }),
  clock: new DemandClock(EVEN_WEEK),
  spread: { lasting: 0, daily: 0 },
  transitTime: 0,
  ...more,
});

describe("an item that is bought alone", () => {
  it.each([
    ["A", 1, 3, 3],
    ["AA", 1, 6, 3],
    ["A", 3, 4, 3],
  ])("as %s, in packs of %i, serves from %i units as many as %i orders a gap", (letters, pack, target, most) => {
    const sold = 1.5 * servedShare(3, most) * letters.length;
    const field = fieldOf([[letters, 1.5]], { ...held, pack: each(pack) });
    expect(field.settle(stockOf([target]))).toBeNear(3 * sold - 0.1 * (target - 0.75 * sold), 1e-5);
  });

  it("has a curve that counts the holding which its sales save, under a ceiling", () => {
    const field = fieldOf([["AA", 1.5]]);
    const sales = [0, 1, 2].map((most) => expect.closeTo((3 + 0.075) * 3 * servedShare(3, most), 4));
    expect(field.salesAt(0, 0, [1, 2, 4])).toEqual(sales);
    expect([field.ceiling(0), field.demandFor(0)]).toEqual([9, { largest: 2, units: 6 }]);
  });

  // Four more units cost 0.4 a day, and the larger order earns 15.
  it.each([
    [0.0054, 5],
    [0.0053, 1],
  ])("is considered for an order that comes at the rate %d up to %i units", (rate, largest) =>
    expect(
      fieldOf([
        ["A", 1],
        ["AAAAA", rate],
      ]).demandFor(0).largest,
    ).toBe(largest),
  );
});

describe("items that are bought together", () => {
  const orders = [
    ["AB", 1],
    ["B", 0.5],
    ["BC", 4],
    ["BCD", 9],
  ];

  it("settle where each sees the orders that the other lets through", () => {
    let [a, b] = [1, 1];
    for (let round = 0; round < 99; round++) [a, b] = [servedShare(2 * b, 2), servedShare(2 * (a + 0.5), 3)];
    const units = 2 * a * b + 0.5 * b;
    expect(fieldOf(orders).settle(stockOf([2, 3]), 60)).toBeNear(3 * units - 0.1 * (5 - 0.75 * units), 1e-5);
  });

  it("credit an item outside the locker with the orders that it alone stops", () => {
    const field = fieldOf(orders);
    field.settle(stockOf([90, 90]), 2);
    expect([field.ceiling(2), field.ceiling(3)]).toEqual([expect.closeTo(4 * 6), 0]);
  });

  it("earn nothing from orders below the minimum basket", () =>
    expect(fieldOf(orders, items).settle(stockOf([90, 90], 3), 2)).toBeNear(2));
});

it("doubts a need by the orders for so many units or more", () => {
  const field = fieldOf(
    [
      ["A", 1],
      ["AA", 1],
      ["AA", 1],
      ["AAA", 1],
      ["AAA", 3],
    ],
    held,
    2,
  );
  const trustIn = (orders) => 1 - Math.exp(-(orders - 1) / 2);
  const rates = [trustIn(7 ** 2 / 12), 2 * trustIn(6 ** 2 / 12), 4 * trustIn(4 ** 2 / 10)];
  expect([...field.trustedRates()]).toEqual(rates.map((rate) => expect.closeTo(rate, 9)));
  expect(field.ceiling(0)).toBeNear(3 * rates[0] + 6 * rates[1] + 9 * rates[2]);
});

it("matches uneven gaps and transit in the first two moments of the time since a refill was loaded", () => {
  // With gaps of 1 and 6 days and 2 in transit, that time is even on [2, 3] for one order in 7, and else on [2, 8].
  const moment = (power) => (3 ** (power + 1) + 8 ** (power + 1) - 2 * 2 ** (power + 1)) / (power + 1) / 7;
  const spread = { lasting: 0.2, daily: 0 };
  const gap = typicalGap(rhythmOf({ departures: ["mon", "tue"] }, { transitTime: 2, spread }));
  expect(gap.demand / 2).toBeNear(moment(1));
  expect(((1 + gap.spread) * gap.demand ** 2) / 3).toBeNear(1.2 * moment(2));
  expect(gap.meanWait).toBeNear(moment(1) - 2);
});

describe("a trial of baskets", () => {
  const trialOf = (orders, stock, more) => {
    const baskets = basketsFor(orders);
    return new BasketTrial(baskets, baskets.rate, held, rhythmOf({ interval: 2 }, more), 20_000).run(stock);
  };

  it("serves Poisson orders, and holds what they leave", () => {
    const { served, holding } = trialOf(
      [
        ["AB", 1.5],
        ["C", 1],
      ],
      stockOf([1, 5, 9], 3),
    );
    expect(served[0]).toBeNear(1.5 * servedShare(3, 1), 0.01);
    expect(served[1]).toBeNear(1, 0.001);
    // A's unit is there until the first order, B has four more, and C is one below its target on average.
    expect(holding).toBeNear(0.1 * (2 * servedShare(3, 1) + 4 + 8), 0.005);
  });

  it("meets quiet and busy gaps", () => {
    const { served } = trialOf([["A", 1.5]], stockOf([1]), { spread: { lasting: 0.5, daily: 0 } });
    expect(served[0]).toBeNear((1 - (1 + 0.5 * 3) ** -2) / 2, 0.01);
  });

  it("lets a basket too rare to be drawn fare as those that were drawn once", () => {
    // Of 20,000 draws, each of the middle four has about one, and one of them is in stock.
    const once = ["B", "C", "CC", "CCC"].map((letters) => [letters, 1.02 / 2000]);
    const { served } = trialOf([["A", 10], ...once, ["D", 1e-9]], stockOf([99, 1]));
    expect(served[5] / 1e-9).toBeNear(1 / 4);
  });
});

it("sorts an item's needs, in whatever order they come", () => {
  const field = fieldOf(
    ["AAA", "A", "AAAA", "AA", "BA"].map((letters) => [letters, 1e-4]),
    items,
  );
  expect(field.salesAt(0, 4, [1, 2, 3, 4]).map((sales) => Math.round(1e4 * sales))).toEqual([3, 5, 8, 12]);
});
