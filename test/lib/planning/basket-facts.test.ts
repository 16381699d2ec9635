import { expect, it } from "vitest";
import { basketFacts, itemsInBaskets, loadingOrder } from "../../../lib/planning/basket-facts.ts";
import { basketsFor, each, items, stockOf } from "../optimise/cases.ts";

const near = (value) => expect.closeTo(value, 4);

it("shares each order's sales among its lines by their worth, and the holding by mean stock", () => {
  const some = { ...items, worth: Float64Array.of(1, 4, 2, 9), holding: Float64Array.of(1, 2, 3, 1) };
  // Less 1 for the courier, the baskets earn 1, 5 and 6.
  const baskets = basketsFor(
    [
      ["AA", 9],
      ["AAB", 9],
      ["ABC", 9],
      ["D", 9],
    ],
    some,
    -1,
  );
  const outcome = { served: Float64Array.of(1, 3, 2, 0), holding: 7.015 };
  // The mean stocks are 14 − 5 and 5 − 2.5, and for C, which sells out, a hundredth of its target.
  expect(itemsInBaskets(baskets, some, stockOf([14, 5, 1]), outcome, 0.5)).toEqual([
    {
      item: 0,
      sold: 10,
      sales: near(1 + 15 / 3 + 12 / 7),
      holding: near(4.5),
      role: {
        aloneSales: 1,
        orderSales: 28,
        boughtWith: [
          [1, 5 / 6],
          [2, 2 / 6],
        ],
      },
    },
    expect.objectContaining({ sold: 5, sales: near(10 + 48 / 7), holding: near(2.5) }),
    expect.objectContaining({ sold: 2, sales: near(24 / 7), holding: near(0.015) }),
  ]);
});

it("names an item's three commonest partners first", () => {
  const baskets = basketsFor(["AB", "AC", "AD"].map((letters) => [letters, 9]));
  const [{ role }] = itemsInBaskets(
    baskets,
    items,
    stockOf([9, 9, 9, 9]),
    { served: Float64Array.of(1, 4, 3), holding: 0 },
    1,
  );
  expect(role.boughtWith.map(([item]) => item)).toEqual([2, 3, 1]);
});

it("ranks units by the step that brings them, at its gain for their space", () => {
  const path = [
    [[4, 2], 22],
    [[2, 2], 20],
    [[2, 0], 2],
    [[0, 0], 0],
  ].map(([targets, gain]) => ({ ...stockOf(targets), gain }));
  const stepsOf = loadingOrder({ ...items, size: Float64Array.of(1, 4, 1, 1) }, path);
  // The first two steps earn 20 from a space of 10 only together.
  expect([0, 1, 2].map(stepsOf)).toEqual([
    [
      [2, near(2)],
      [4, near(1)],
    ],
    [[2, near(8)]],
    [],
  ]);
  expect(stepsOf(0)[0][1]).toBeGreaterThan(stepsOf(1)[0][1] / 4);
});

it("counts the orders that each missing item stops", () => {
  const orders = [
    ["A", 8],
    ["AAAA", 1],
    ["AC", 2],
    ["ACD", 3],
    ["DD", 5],
    ["BD", 1],
  ];
  const baskets = basketsFor(orders, { ...items, worth: each(2) }, -3);
  expect(basketFacts(baskets, stockOf([3, 1], 2), 6)).toEqual({
    orders: 20,
    linesAnOrder: 29 / 20,
    offeredShare: 12 / 20,
    payingShare: 9 / 20,
    blockers: [
      { item: 3, orders: 9, soleOrders: 6, soleSales: 6 },
      { item: 2, orders: 5, soleOrders: 2, soleSales: 2 },
    ],
  });
});
