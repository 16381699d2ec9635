import { expect, it } from "vitest";
import { RegionShares } from "../../../lib/demand/regions.ts";
import { linesOf, randomOf } from "../../support/plain-shop.ts";
import { line, range, START, salesOf } from "./shops.ts";

async function favourAfter(weeks, lines) {
  const { sales, moveTo } = await salesOf(lines);
  const shares = new RegionShares(sales);
  for (let day = 7; day <= 7 * weeks; day += 7) {
    shares.score(START + day);
    moveTo(day);
  }
  return { favour: shares.favour(), sales };
}

it("starts by adding eight lines, split as the shop's are", async () => {
  const some = (count, sku, region) => range(count, () => line(0.5, sku, 1, { region }));
  const { favour } = await favourAfter(1, [
    ...some(4, "A", "North"),
    ...some(1, "B", "North"),
    ...some(15, "B", "South"),
  ]);
  expect(favour(0, 0, 4)).toBeNear((4 + 2) / 12 / 0.25);
  expect(favour(1, 0, 0)).toBeNear(6 / 12 / 0.75);
});

it.each([
  ["share their tastes", () => 0.25, 100, Infinity],
  ["split each sku by a uniform draw, which is a strength of 2", (draw) => draw, 1.9, 2.1],
  ["sell different skus", (draw) => Math.round(draw), 0, 0.11],
])("learns that regions %s", async (_, northShare, least, most) => {
  const random = randomOf(5);
  const shares = Object.fromEntries(range(120, (at) => [`S${at}`, northShare(random())]));
  const lines = linesOf(
    Object.keys(shares).map((sku) => ({ sku, rate: 0.4, price: 5 })),
    56,
  );
  const placed = lines.map((one) => ({ ...one, region: random() < shares[one.sku] ? "North" : "South" }));
  const { favour, sales } = await favourAfter(8, placed);
  const unsold = favour(0, 0, 0);
  const strength = (unsold * sales.recent[3][0]) / (1 - unsold);
  expect(strength).toBeGreaterThan(least);
  expect(strength).toBeLessThan(most);
});
