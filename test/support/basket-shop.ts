/** A shop of known baskets, and a plain simulation of whole orders, which share no code with the planner. */
import { randomOf } from "./plain-shop.ts";

/** Poisson orders in time order. Baskets are [orders a day, { sku: units }]. */
export function ordersOf(baskets, days, seed = 1) {
  const random = randomOf(seed);
  const orders = [];
  for (const [rate, units] of baskets) {
    const wait = () => -Math.log(1 - random()) / rate;
    for (let time = wait(); time < days; time += wait()) orders.push({ time, units: Object.entries(units) });
  }
  return orders.sort((a, b) => a.time - b.time);
}

export const linesIn = (orders, prices) =>
  orders.flatMap(({ time, units, ...rest }, order) =>
    units.map(([sku, quantity]) => ({ time, order: `o${order}`, sku, quantity, price: prices[sku], ...rest })),
  );

export const targetsOf = ({ stock }) => Object.fromEntries(stock.map(({ sku, stockTarget }) => [sku, stockTarget]));

/** The gain a day if every order asks for same-day, at the default margin, new demand and holding. */
export function gainOf(orders, days, prices, targets, terms) {
  const { interval, transitTime = 0, packs = {}, minBasket = 0, orderFee = 0, deliveryCost = 0 } = terms;
  const [onHand, position] = [{ ...targets }, { ...targets }];
  const holdingOf = (sku, units, from) => 0.001 * prices[sku] * units * Math.max(0, days - from);
  let gain = -Object.keys(targets).reduce((sum, sku) => sum + holdingOf(sku, targets[sku], 0), 0);
  let [truck, coming] = [interval, []];
  for (const { time, units } of orders) {
    for (; truck <= time; truck += interval) {
      for (const sku in targets) {
        const lacking = targets[sku] - position[sku];
        const sent = lacking - (lacking % (packs[sku] ?? 1));
        position[sku] += sent;
        gain -= holdingOf(sku, sent, truck + transitTime);
        if (sent > 0) coming.push([truck + transitTime, sku, sent]);
      }
    }
    for (; coming[0]?.[0] <= time; coming = coming.slice(1)) onHand[coming[0][1]] += coming[0][2];
    const basket = units.reduce((sum, [sku, count]) => sum + count * prices[sku], 0);
    if (basket < minBasket || !units.every(([sku, count]) => onHand[sku] >= count)) continue;
    gain += orderFee - deliveryCost + 0.09 * basket;
    for (const [sku, count] of units) {
      onHand[sku] -= count;
      position[sku] -= count;
      gain += holdingOf(sku, count, time);
    }
  }
  return gain / days;
}

/** Every way to fill `room` with these skus. */
export function* fillings([sku, ...rest], room) {
  for (let units = rest.length > 0 ? 0 : room; units <= room; units++)
    for (const others of rest.length > 0 ? fillings(rest, room - units) : [{}]) yield { [sku]: units, ...others };
}
