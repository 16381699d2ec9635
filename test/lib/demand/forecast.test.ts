import { describe, expect, it } from "vitest";
import { linesOf } from "../../support/plain-shop.ts";
import { forecastsOf, range, START, sum } from "./shops.ts";

const placed = (region, items, days, options) => linesOf(items, days, options).map((one) => ({ ...one, region }));
const rowOf = ({ starts, pairs }, row) => [...pairs.subarray(starts[row], starts[row + 1])];

describe("a steady shop with a closure", async () => {
  const week = [1.6, 1.2, 1, 1, 1, 0.8, 0.4];
  const items = [32, 16, 8, 4].map((rate, at) => ({
    sku: "ABCD"[at],
    rate,
    price: [2, 2.1, 3, 90][at],
    sizes: [at + 1],
  }));
  const lines = linesOf(items, 112, { week }).filter(({ time }) => time < 40 || time >= 54);
  const [forecast] = Object.values(await forecastsOf(lines));

  it("has the planted rates", () => {
    expect(forecast.linesADay).toBeNear(60, 0.03);
    expect(sum(forecast.rate)).toBeNear(60, 0.03);
    items.forEach(({ rate }, at) => void expect(forecast.rate[at]).toBeNear(rate, 0.4 / Math.sqrt(rate * 2)));
    week.forEach((share, d) => void expect(forecast.week.days[d]).toBeNear(share, 0.1));
  });

  it("averages units over the open days", () => {
    expect(forecast.closures).toEqual([{ first: START + 40, days: 14 }]);
    const unitsOf = ({ sku }) => sum(lines, (one) => (one.sku === sku ? one.quantity : 0));
    expect([...forecast.unitsADay]).toEqual(items.map((item) => unitsOf(item) / 98));
  });

  it("lends sizes only among items at a like price", () => {
    const sizesIn = (row) => row.filter((_, at) => at % 2 === 0).map(Math.round);
    expect(range(4, (at) => sizesIn(rowOf(forecast.sizes, at)))).toEqual([[1], [2], [3], [4]]);
    expect(range(4, (at) => sizesIn(rowOf(forecast.kinSizes, forecast.kin[at])))).toEqual([[1, 2], [1, 2], [3], [4]]);
  });
});

it("gives each region its own level, week and favourites, and lists what only the other has sold", async () => {
  const itemsOf = (rates) => Object.entries(rates).map(([sku, rate]) => ({ sku, rate, price: 5 }));
  const { North, South } = await forecastsOf([
    ...placed("North", itemsOf({ A: 30, B: 10, C: 20 }), 70),
    ...placed("South", itemsOf({ A: 5, C: 25 }), 70, { seed: 2, week: [2.5, 2, 0.5, 0.5, 0.5, 0.5, 0.5] }),
  ]);
  expect(South.skus).toEqual(["A", "B", "C"]);
  [30, 10, 20].forEach((rate, at) => void expect(Math.abs(North.rate[at] - rate)).toBeAtMost(2));
  [5, 0, 25].forEach((rate, at) => void expect(Math.abs(South.rate[at] - rate)).toBeAtMost(1.5));
  expect(South.unitsADay[1]).toBe(0);
  expect(North.week.days[0]).toBeNear(1, 0.12);
  expect(South.week.days[0]).toBeNear(2.5, 0.1);
});

it("leaves to the skus that a small region does not list their share of its lines", async () => {
  const items = (rate) => range(400, (at) => ({ sku: `S${at}`, rate, price: 5 }));
  const { South } = await forecastsOf([
    ...placed("North", items(0.4), 21),
    ...placed("South", items(0.008), 21, { seed: 2 }),
  ]);
  expect(South.skus.length).toBeGreaterThanOrEqual(200);
  expect(sum(South.rate) / South.linesADay).toBeNear(South.skus.length / 400 + 0.1, 0.11);
});
