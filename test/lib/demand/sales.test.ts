import { expect, it } from "vitest";
import { linesOf } from "../../support/plain-shop.ts";
import { line, range, salesOf, sum } from "./shops.ts";

const items = [8, 2, 0.2].map((rate, at) => ({ sku: "ABC"[at], rate, price: 5, sizes: [1, 2, 7] }));
const lines = linesOf(items, 60);
const dayOf = ({ time }) => Math.floor(time);
const faded = (some, halfLife) => sum(some, (one) => 0.5 ** ((49 - dayOf(one)) / halfLife));
const pairsIn = (some) =>
  sum(some, (one, at) => some.slice(0, at).filter((other) => dayOf(other) === dayOf(one)).length);

it.each([[[50]], [[1, 8, 8, 31, 50]]])(
  "equals direct sums over the earlier lines, when moved to days %j",
  async (days) => {
    const { sales, moveTo } = await salesOf(lines);
    days.forEach(moveTo);
    const seen = lines.filter(({ time }) => time < 50);
    expect([sales.shopLines, sales.shopPairs, sales.clock]).toEqual([seen.length, pairsIn(seen), 50]);
    items.forEach(({ sku }, at) => {
      const own = seen.filter((one) => one.sku === sku);
      const earlier = seen.filter((one) => dayOf(one) < dayOf(own[0]));
      [3, 10, 30, 120, 480].forEach((halfLife, h) => {
        expect(sales.shop[h]).toBeNear(faded(seen, halfLife));
        expect(sales.recent[h][at]).toBeNear(faded(own, halfLife));
        expect(sales.shopBefore[h][at]).toBeNear(faded(earlier, halfLife));
      });
      const units = sum(own, ({ quantity }) => quantity);
      expect([sales.lines[at], sales.units[at], sales.itemUnits[at]]).toEqual([own.length, units, units]);
      expect([sales.pairs[at], sales.lastLine[at]]).toEqual([pairsIn(own), seen.indexOf(own.at(-1)) + 1]);
      expect(sales.itemLines[at]).toBeNear(faded(own, 120));
      expect(sales.activeDays[at]).toBeNear(faded(new Map(own.map((one) => [dayOf(one), one])).values(), 30));
    });
  },
);

it("forgets no more over a long closure than over four days", async () => {
  const { sales, moveTo } = await salesOf([...range(8, () => line(0.5)), line(90.5, "B")]);
  moveTo(91);
  expect(sales.recent[0][0]).toBeNear(8 * 0.5 ** (4 / 3));
});
