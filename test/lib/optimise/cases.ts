/** Every input of this folder's tests is built here. */
import { basketsOf, distinctBaskets } from "../../../lib/optimise/baskets.ts";
import { instantCurve } from "../../../lib/optimise/curves.ts";
import { Units } from "../../../lib/optimise/prices.ts";
import { TargetOptimiser } from "../../../lib/optimise/targets.ts";
import { randomOf } from "../../support/plain-shop.ts";

export const range = (count, of = (at) => at) => Array.from({ length: count }, (_, at) => of(at));
export const sum = (values, of = (value) => value) => [...values].reduce((all, value, at) => all + of(value, at), 0);

export function forSeeds(count, check) {
  for (let seed = 1; seed <= count; seed++) {
    const random = randomOf(seed);
    check({ random, whole: (least, most) => least + Math.floor(random() * (most - least + 1)) });
  }
}

/** Items are { size, pack, least, most, gains }, with a gain for each target from 0 to `most`. */
export function optimiserOf(items, { copies, asked = [] } = {}) {
  const column = (name) => Float64Array.from(items, (item) => item[name]);
  const ceiling = Float64Array.from(items, ({ gains }) =>
    Math.max(0, ...gains.slice(1).map((gain, at) => gain / (at + 1))),
  );
  const at = (item, targets) => {
    asked.push({ item, depth: targets.at(-1) });
    return targets.map((target) => items[item].gains[target]);
  };
  const bounds = { size: column("size"), pack: column("pack"), least: column("least"), most: column("most") };
  return new TargetOptimiser(bounds, { ceiling, at }, copies && Float64Array.from(copies));
}

/** Each item is a list of its steps, { gain, size, load }. */
export function unitsOf(items, lockerRoom, truckRoom) {
  const column = (name) => items.flat().map((step) => step[name]);
  const offsets = Int32Array.from(range(items.length + 1, (at) => items.slice(0, at).flat().length));
  return new Units(
    { gains: column("gain"), sizes: column("size"), loads: column("load"), offsets },
    lockerRoom,
    truckRoom,
  );
}

/** Runs of lines from day `start` on, with a truck every `interval` days. */
export function pathOf(runs, start, interval) {
  const column = (of) => Float64Array.from(runs.flat(), of);
  const path = {
    time: column(({ time }) => start + time),
    units: column(({ quantity }) => quantity),
    due: column(({ time }) => start + interval * Math.ceil(time / interval)),
  };
  const bounds = range(runs.length + 1, (at) => runs.slice(0, at).flat().length);
  return { path, bounds };
}

export function instantCurveOf(runs, { start, days, interval }, targets) {
  const { path, bounds } = pathOf(runs, start, interval);
  return instantCurve(path, { start, end: start + days, transitTime: 0 }, bounds, targets);
}

export const ITEMS = 4;
export const each = (value) => new Float64Array(ITEMS).fill(value);
export const items = {
  skus: [..."ABCD"],
  size: each(1),
  pack: each(1),
  least: each(0),
  most: each(5000),
  holding: each(0),
  price: Float64Array.of(1, 2, 4, 8),
  worth: each(1),
};

/** Each order is a list of [item, units]. */
export function distinct(orders) {
  const lines = orders.flatMap((order, at) => order.map(([item, units]) => ({ item, units, at })));
  const columns = {
    count: orders.length,
    item: Int32Array.from(lines, ({ item }) => item),
    quantity: Float64Array.from(lines, ({ units }) => units),
    order: Int32Array.from(lines, ({ at }) => at),
  };
  return distinctBaskets(columns, ITEMS);
}

/** Each order is [its letters, one for each unit, and its rate]. */
export function basketsFor(orders, some = items, orderWorth = 0) {
  const found = distinct(orders.map(([letters]) => [...letters].map((sku) => [items.skus.indexOf(sku), 1])));
  return basketsOf(
    found,
    Float64Array.from(orders, ([, rate]) => rate),
    some,
    orderWorth,
  );
}

export const stockOf = (targets, minBasket = 0) => ({ targets: each(0).map((_, at) => targets[at] ?? 0), minBasket });

/** The share of a Poisson count of orders that `target` units serve. */
export function servedShare(mean, target) {
  let [chance, unsold] = [Math.exp(-mean), 0];
  for (let count = 0; count < target; chance *= mean / ++count) unsold += chance * (target - count);
  return (target - unsold) / mean;
}
