import { expect, it } from "vitest";
import { pack } from "../../../lib/optimise/packing.ts";
import { forSeeds, range, sum, unitsOf } from "./cases.ts";

/** Falling gains, with a size and a load for each item. A load below 0 frees room on the truck. */
const itemsOf = ({ random, whole }, count) =>
  range(count, () => {
    const [size, load] = [whole(1, 4), whole(-2, 3)];
    const gains = range(whole(0, 4), () => whole(-2, 9) + (random() < 0.5 ? 0 : random()));
    return gains.sort((a, b) => b - a).map((gain) => ({ gain, size, load }));
  });

const totalsOf = (items, stock) => {
  const steps = items.flatMap((item, at) => item.slice(0, stock[at]));
  return Object.fromEntries(["gain", "size", "load"].map((name) => [name, sum(steps, (step) => step[name])]));
};
const stocksOf = (items) =>
  items.reduce((stocks, item) => stocks.flatMap((stock) => range(item.length + 1, (count) => [...stock, count])), [[]]);

it("prices the locker as the fractional knapsack does, by sorting", () => {
  forSeeds(200, (draw) => {
    const [items, room, truck] = [itemsOf(draw, 12), draw.whole(0, 50), draw.random()];
    const ratioOf = ({ gain, load, size }) => (gain - truck * load) / size;
    let [left, bound, load, locker] = [room, 7 * truck, 0, 0];
    for (const step of items.flat().sort((a, b) => ratioOf(b) - ratioOf(a))) {
      if (ratioOf(step) <= 0 || locker > 0) break;
      const taken = Math.min(left, step.size);
      [left, bound, load] = [left - taken, bound + taken * ratioOf(step), load + (taken / step.size) * step.load];
      if (taken < step.size) locker = ratioOf(step);
    }
    const near = (value) => expect.closeTo(value, 8);
    expect(unitsOf(items, room, 7).clear(truck)).toEqual({ truck, locker, bound: near(bound), load: near(load) });
  });
});

it("finds the best stock that fits both locker and truck, or says that none does", () => {
  forSeeds(400, (draw) => {
    const [items, room, truckRoom] = [itemsOf(draw, 4), draw.whole(0, 16), draw.whole(-3, 8)];
    const fits = ({ size, load }) => size <= room && load <= truckRoom;
    const gains = stocksOf(items)
      .map((stock) => totalsOf(items, stock))
      .filter(fits)
      .map(({ gain }) => gain);
    const units = unitsOf(items, room, truckRoom);
    const prices = units.clear(2 * draw.random());
    const found = pack(units, prices, prices);
    if (gains.length === 0) return expect(found).toBeUndefined();
    const totals = totalsOf(items, found.stock);
    expect(fits(totals)).toBe(true);
    expect(found.gain).toBeNear(totals.gain);
    expect(found.gain).toBeNear(Math.max(...gains));
  });
});

it("fills the room that the prices leave with the best steps, where they are too many to search", () => {
  // The one large step sets the price and does not fit, which leaves the whole locker to the small ones.
  const items = [
    [{ gain: 1000, size: 101, load: 0 }],
    ...range(300, (at) => [{ gain: 1 + ((7 * at) % 300) / 300, size: 1, load: 1 }]),
  ];
  for (const [truckRoom, count] of [
    [500, 100],
    [80, 80],
  ]) {
    const units = unitsOf(items, 100, truckRoom);
    expect(pack(units, units.clear(0), units.clear(0)).gain).toBeNear(sum(range(count, (at) => 1 + (299 - at) / 300)));
  }
});
