import { describe, expect, it } from "vitest";
import { polished } from "../../../lib/optimise/basket-polish.ts";
import { BasketSearch } from "../../../lib/optimise/basket-search.ts";
import { MeanField } from "../../../lib/optimise/mean-field.ts";
import { bestByTable } from "../../support/plain-shop.ts";
import { basketsFor, each, items, range, servedShare, stockOf, sum } from "./cases.ts";

function searchOf(orders, some = items, terms = {}) {
  const field = new MeanField(basketsFor(orders, some), some, { demand: 1, spread: 1e-6, meanWait: 0 }, 0);
  field.reset(0);
  return new BasketSearch(field, some, { minBasket: 0, isFixed: false, bonus: () => 0, care: 1, ...terms });
}

describe("items that are bought alone", () => {
  const rates = [40, 12, 5, 25];
  const orders = rates.map((rate, item) => [items.skus[item], rate]);
  const some = { ...items, size: Float64Array.of(1, 2, 1, 3), worth: Float64Array.of(1, 5, 3, 4), holding: each(0.1) };
  const gains = rates.map((rate, item) =>
    range(80, (target) => some.worth[item] * rate * servedShare(rate, target) - 0.1 * target),
  );
  const spaceIn = ({ targets }) => sum(targets, (target, item) => target * some.size[item]);

  it.each([20, 60, 900])("are squeezed to the best stock for a room of %i", (room) =>
    expect(searchOf(orders, some).fromFull(room).at(-1).gain).toBeNear(bestByTable(gains, some.size, room), 0.005),
  );

  it("are swelled to it from a poor stock", () =>
    expect(searchOf(orders, some).improve(stockOf([60]), 60, 24).gain).toBeNear(
      bestByTable(gains, some.size, 60),
      0.01,
    ));

  it.each([
    [1, 0.3, 0.05],
    [0.25, 0.6, 0.1],
  ])("with care %d lose %d of their space at first, and %d near the end", (care, first, last) => {
    const search = searchOf(orders, some, { care });
    const from = search.valued(stockOf([40, 12, 5, 22]));
    const keptAt = (room) => spaceIn(search.squeeze(from, room)[1]) / 135;
    expect([keptAt(40), keptAt(100)]).toEqual([expect.closeTo(1 - first, 1.5), expect.closeTo(1 - last, 1.5)]);
  });

  it("keep units that have a bonus, though they do not sell", () => {
    const kept = stockOf([0, 0, 70]).targets;
    const search = searchOf([["A", 1]], some, { kept, bonus: (item, target) => 0.2 * Math.min(target, kept[item]) });
    expect([...search.fromFull(100).at(-1).targets]).toEqual([2, 0, 70, 0]);
  });
});

it("reaches a large basket that is seldom ordered, from a full locker and from an empty one", () => {
  const search = searchOf([["A".repeat(20), 0.001]], { ...items, holding: each(0.0001) });
  expect([search.fromFull(99).at(-1).targets[0], search.improve(stockOf([]), 99, 1).targets[0]]).toEqual([20, 20]);
});

it("swaps the one unit of a tiny locker for a better one", () =>
  expect([
    ...searchOf([
      ["A", 1],
      ["B", 3],
    ]).improve(stockOf([1]), 1, 1).targets,
  ]).toEqual([0, 1, 0, 0]));

it("drops a chain of items that pay only while the next is there", () => {
  // D does not pay. Then C does not, and then B does not.
  const some = { ...items, most: each(1), holding: Float64Array.of(0.001, 0.025, 0.025, 9) };
  const search = searchOf(
    [
      ["A", 1],
      ["AB", 0.01],
      ["BC", 0.01],
      ["CD", 0.01],
    ],
    some,
  );
  expect([...search.fromFull(9).at(-1).targets]).toEqual([1, 0, 0, 0]);
});

it("looks past minimum baskets that change nothing, to the one that saves a scarce item for large orders", () => {
  // Turning away B's orders loses a little. Turning away those for C alone leaves it to the orders with D.
  const worth = Float64Array.of(0.001, 0.001, 1, 20);
  const some = { ...items, worth, most: Float64Array.of(50, 50, 1, 50) };
  const orders = [
    ["A", 1],
    ["B", 1],
    ["C", 5],
    ["CD", 1],
  ];
  const minimumOf = (terms) => searchOf(orders, some, terms).improve(stockOf([9, 9, 1, 9]), 99, 2).minBasket;
  expect([minimumOf({}), minimumOf({ isFixed: true })]).toEqual([12, 0]);
});

describe("the polish, against a valuation with one peak", () => {
  const peakAt = (best) => () => (stock) => 100 - sum(best, (target, item) => (stock.targets[item] - target) ** 2);
  const polishedOf = (valuation, some = items, room = 12) =>
    polished(
      searchOf(
        [
          ["A", 3],
          ["BC", 1],
        ],
        some,
      ),
      stockOf([8, 2, 2]),
      room,
      valuation,
    );

  it.each([
    ["reaches it", {}, [1, 0, 4, 6], [1, 0, 4, 6]],
    ["stops at the room", {}, [5, 5, 5, 5], [3, 3, 3, 3]],
    ["keeps to least and most", { least: each(1), most: each(8) }, [0, 0, 0, 30], [1, 1, 1, 8]],
    ["holds a whole pack or none", { pack: Float64Array.of(1, 1, 1, 5) }, [1, 1, 1, 3], [1, 1, 1, 5]],
    ["trades small units for a large one", { size: Float64Array.of(1, 1, 1, 4) }, [8, 2, 2, 20], [4, 0, 0, 2]],
  ])("%s", (_, rules, peak, targets) =>
    expect([...polishedOf(peakAt(peak), { ...items, ...rules }).targets]).toEqual(targets),
  );

  it.each([
    [0.2, 0],
    [0.4, 6],
  ])("takes a minimum basket that gains %d in 100 as %i", (more, minBasket) => {
    const valuation = () => (stock) => peakAt([1, 1, 1, 1])()(stock) + (stock.minBasket === 6 ? more : 0);
    expect(polishedOf(valuation).minBasket).toBe(minBasket);
  });
});
