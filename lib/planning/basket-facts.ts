/** Why a plan for whole orders is as it is: what each item does for its baskets, and what stops the other orders. */
import { isOffered } from "../locker/serve.ts";
import { fallingOrder } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import { type Baskets, sumOver } from "../optimise/baskets.ts";
import { envelopeOf, type Stock, type Valued } from "../optimise/targets.ts";
import { type Assortment, spaceOf } from "../settings/assortment.ts";
import type { BasketFacts, ItemFigures } from "./stock-model.ts";

const [PARTNERS, BLOCKERS] = [3, 10];

/** An order's sales are shared among its lines by their worth, and the simulated holding by each item's mean stock. */
export function itemsInBaskets(
  baskets: Baskets,
  items: Assortment,
  { targets }: Stock,
  { served, holding }: { served: Float64Array; holding: number },
  meanWait: number,
): Omit<ItemFigures, "unitGains" | "unitSales">[] {
  const { starts, item, quantity, worth } = baskets;
  const blank = () => ({
    sold: 0,
    sales: 0,
    orders: 0,
    aloneSales: 0,
    orderSales: 0,
    partners: new Map<number, number>(),
  });
  const rows = new Map([...targets.keys()].filter((one) => targets[one]! > 0).map((one) => [one, blank()]));
  const weights = items.worth.map((one) => Math.max(1e-9, one));
  served.forEach((orders, basket) => {
    if (orders === 0) return;
    const [own, sales] = [item.subarray(starts[basket], starts[basket + 1]), orders * worth[basket]!];
    const all = sumOver(baskets, basket, weights);
    own.forEach((one, at) => {
      const [row, units] = [rows.get(one)!, quantity[starts[basket]! + at]!];
      row.sold += orders * units;
      row.sales += (sales * units * weights[one]!) / all;
      row.orders += orders;
      row.orderSales += sales;
      if (own.length === 1) row.aloneSales += sales;
      for (const other of own) if (other !== one) row.partners.set(other, (row.partners.get(other) ?? 0) + orders);
    });
  });
  const heldOf = (one: number, sold: number) =>
    items.holding[one]! * Math.max(0.01 * targets[one]!, targets[one]! - sold * meanWait);
  const scale = holding / total([...rows], ([one, { sold }]) => heldOf(one, sold)) || 0;
  return [...rows].map(([one, { sold, sales, orders, aloneSales, orderSales, partners }]) => {
    const commonest = [...partners].sort((a, b) => b[1] - a[1]).slice(0, PARTNERS);
    const boughtWith = commonest.map(([other, together]): [number, number] => [other, together / orders]);
    return { item: one, sold, sales, holding: scale * heldOf(one, sold), role: { aloneSales, orderSales, boughtWith } };
  });
}

/**
 * Each item's steps of [up to this many units, what each gains]. `path` squeezes the plan down to nothing, and units rank
 * by how late they go. A truck that loads them in that order completes a good smaller plan wherever it has to stop.
 */
export function loadingOrder(items: Assortment, path: Valued[]): (item: number) => [number, number][] {
  const rising = path.toReversed().map((step) => ({ ...step, space: spaceOf(items, step.targets) }));
  const steps = rising.filter(({ space }, at) => space > 0 && space !== rising[at + 1]?.space);
  const spaces = [0, ...steps.map(({ space }) => space)];
  const gains = envelopeOf(spaces, [0, ...steps.map(({ gain }) => gain)]);
  // Steps under one edge of the envelope tie, and must still come in their order.
  const prices = gains.map((gain, at) => (gain - 1e-6 * at * Math.abs(gain)) / (spaces[at + 1]! - spaces[at]!));
  return (item) =>
    steps.flatMap(({ targets }, at): [number, number][] =>
      targets[item]! > (steps[at - 1]?.targets[item] ?? 0) ? [[targets[item]!, prices[at]! * items.size[item]!]] : [],
    );
}

export function basketFacts(baskets: Baskets, { targets, minBasket }: Stock, leastBasket: number): BasketFacts {
  const { starts, item, quantity, rate, price, worth } = baskets;
  const blank = () => new Float64Array(targets.length);
  const [orders, soleOrders, soleSales] = [blank(), blank(), blank()];
  rate.forEach((often, basket) => {
    if (!isOffered(price[basket]!, minBasket)) return;
    let [short, last] = [0, 0];
    for (let line = starts[basket]!; line < starts[basket + 1]!; line++) {
      if (quantity[line]! <= targets[item[line]!]!) continue;
      orders[item[line]!]! += often;
      short++;
      last = item[line]!;
    }
    if (short !== 1) return;
    soleOrders[last]! += often;
    soleSales[last]! += often * worth[basket]!;
  });
  const all = total(rate, Number);
  const mean = (of: (basket: number) => number) => total(rate, (often, basket) => often * of(basket)) / all || 0;
  const blocking = orders.map((blocked, one) => (targets[one] === 0 ? blocked : 0));
  return {
    orders: all,
    linesAnOrder: mean((basket) => starts[basket + 1]! - starts[basket]!),
    offeredShare: mean((basket) => Number(isOffered(price[basket]!, minBasket))),
    payingShare: mean((basket) => Number(worth[basket]! > 0 && isOffered(price[basket]!, leastBasket))),
    blockers: Array.from(fallingOrder(blocking).subarray(0, BLOCKERS))
      .filter((one) => blocking[one]! > 0)
      .map((one) => ({ item: one, orders: orders[one]!, soleOrders: soleOrders[one]!, soleSales: soleSales[one]! })),
  };
}
