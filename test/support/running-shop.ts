/** A shop that runs its plans: it loads what `manifest` says, keeps its own books, and marks the orders that went same-day. */
import { makeManifest } from "../../lib/index.ts";
import { ordersOf } from "./basket-shop.ts";
import { csvOf, randomOf, stampOf } from "./plain-shop.ts";

export const dateOf = (day) => stampOf(day).slice(0, 10);

const SKUS = Array.from({ length: 14 }, (_, at) => `S${at}`);
export const PRICES = Object.fromEntries(SKUS.map((sku, at) => [sku, 8 + ((7 * at) % 23)]));
const BASKETS = SKUS.flatMap((sku, at) => [
  [5 / (at + 1.5), { [sku]: 1 }],
  [2.5 / (at + 1.5), { [sku]: 1, [SKUS[(at + 3) % SKUS.length]]: 1 }],
]);

/** About 20 orders a day, of which `share` want same-day. */
export function shopOrders(days, share, seed = 1) {
  const random = randomOf(seed + 100);
  return ordersOf(BASKETS, days, seed).map((order, id) => ({ ...order, id, wants: random() < share }));
}

/** An order may have `mode`, `region` and a `level` of prices. */
export const exportOf = (orders) =>
  csvOf(
    orders.flatMap(({ time, id, units, mode = "Standard", level = 1, region }) =>
      units.map(([sku, quantity]) => ({
        time,
        order: `o${id}`,
        sku,
        quantity,
        price: level * PRICES[sku],
        mode,
        region,
      })),
    ),
  );

export const between = (orders, first, end) => orders.filter(({ time }) => time >= first && time < end);

/**
 * Runs a plan from day `first` to `end`, with trucks loaded at midnight and no transit. `onHand` is changed. Gives the gain a
 * day at the default margin, new demand and holding, and the orders as the shop's export would have them.
 */
export function runPlan(plan, orders, first, end, onHand = {}) {
  const [{ minBasket, lane }] = plan.regions;
  const shipped = [];
  let gain = 0;
  for (let day = first; day < end; day++) {
    const stock = Object.entries(onHand).map(([sku, units]) => ({ sku, onHand: units }));
    const [truck] = makeManifest({ plan, stock, on: dateOf(day) }).regions;
    for (const { sku, quantity } of truck.ship ? truck.load : []) onHand[sku] = (onHand[sku] ?? 0) + quantity;
    for (const { sku, quantity } of truck.ship ? truck.takeBack : []) onHand[sku] -= quantity;
    for (const [sku, units] of Object.entries(onHand)) gain -= 0.001 * PRICES[sku] * units;
    for (const order of between(orders, day, day + 1)) {
      const worth = (units) => units.reduce((sum, [sku, count]) => sum + count * PRICES[sku] * (order.level ?? 1), 0);
      const held = order.wants ? order.units.filter(([sku, count]) => onHand[sku] >= count) : [];
      const isWhole = held.length === order.units.length && worth(held) >= minBasket;
      const served = plan.wholeOrders && !isWhole ? [] : held;
      for (const [sku, count] of served) {
        onHand[sku] -= count;
        gain += 0.001 * PRICES[sku] * count * (day + 1 - order.time);
      }
      if (served.length > 0)
        gain += 0.09 * worth(served) + (plan.wholeOrders ? lane.orderFee - lane.deliveryCost : served.length);
      const rest = order.units.filter((line) => !served.includes(line));
      shipped.push({ ...order, units: served, mode: "Same Day" }, { ...order, units: rest });
    }
  }
  return { gain: gain / (end - first), shipped };
}

export const RULES = {
  "whole orders": {
    lockerCapacity: 16,
    interval: 2,
    orderFee: 3,
    deliveryCost: 3.5,
    regularBy: "parcel",
    shipmentCost: 1,
  },
  "single units": { lockerCapacity: 16, interval: 2 },
};
