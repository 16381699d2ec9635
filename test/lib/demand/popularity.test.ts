import { expect, it } from "vitest";
import { Popularity } from "../../../lib/demand/popularity.ts";
import { linesOf, randomOf } from "../../support/plain-shop.ts";
import { line, range, START, salesOf, sum } from "./shops.ts";

const skuOf = (at) => `S${1000 + at}`;
const steady = (count, rateOf, days) =>
  linesOf(
    range(count, (at) => ({ sku: skuOf(at), rate: rateOf(at), price: 5 })),
    days,
  );

async function forecastAt(end, lines) {
  const { sales, moveTo } = await salesOf(lines);
  const popularity = new Popularity(sales);
  for (let day = 7; day <= end; day += 7) {
    moveTo(day);
    popularity.learn(START + day);
  }
  return { ...popularity.forecast(START + end), prior: new Popularity(sales).forecast(START + end) };
}

it("has shares that add up to 1, and the prior's spread, before it has learnt", async () => {
  const { shares, spread } = await forecastAt(7, [...range(7, () => line(0.5, "A")), line(0.5, "B"), line(9, "C")]);
  expect([...shares]).toEqual([7.5 / 9, 1.5 / 9, 0].map((share) => expect.closeTo(share, 9)));
  expect(spread).toEqual({ lasting: expect.closeTo(0.25, 9), daily: expect.closeTo(0.1, 9) });
});

it("learns that luck does not last, where all skus sell alike", async () => {
  const { shares, prior, spread } = await forecastAt(
    140,
    steady(150, () => 0.2, 140),
  );
  const errorOf = (some) => sum(some, (share) => (150 * share - 1) ** 2);
  expect(errorOf(shares)).toBeAtMost(errorOf(prior.shares) / 4);
  expect(sum(shares)).toBeNear(1, 0.03);
  expect(spread.lasting).toBeAtMost(0.03);
  expect(spread.daily).toBeAtMost(0.1);
});

it("learns that silent skus are gone, and leaves a share to those yet to come", async () => {
  // A sku arrives each day and sells for 56, so a quarter of the next 28 days' lines are of new ones.
  const lines = range(196).flatMap((at) =>
    linesOf([{ sku: skuOf(at), rate: 0.7, price: 5 }], 56, { seed: at }).map((one) => ({
      ...one,
      time: one.time + at,
    })),
  );
  const { shares, prior } = await forecastAt(
    196,
    lines.filter(({ time }) => time < 196),
  );
  expect(sum(shares.subarray(0, 130))).toBeAtMost(sum(prior.shares.subarray(0, 130)) / 3);
  expect(sum(shares)).toBeNear(0.75, 0.1);
});

it("learns from a sample, where the skus are many", async () => {
  const { shares } = await forecastAt(
    84,
    steady(1400, (at) => (at < 200 ? 1.2 : 0.2), 84),
  );
  // Twelve weeks leave the shares about 3% low, with or without the sample.
  expect(sum(shares.subarray(0, 200))).toBeNear(0.5, 0.05);
  expect(sum(shares)).toBeNear(1, 0.05);
});

it("measures good and bad days", async () => {
  // A sku's rate on a day is 0.3 or 1.7 times its mean, a variance of 0.49.
  const random = randomOf(9);
  const good = range(40 * 84, () => random() < 0.5);
  const kept = ({ sku, time }) => good[84 * (sku.slice(1) - 1000) + Math.floor(time)] || random() < 0.3 / 1.7;
  const { spread } = await forecastAt(84, steady(40, () => 2.5, 84).filter(kept));
  expect(spread.daily).toBeNear(0.49, 0.08);
  expect(spread.lasting).toBeNear(0.49 / 22, 0.02);
});

it("forgets a lesson after forty weeks", async () => {
  const { sales, moveTo } = await salesOf(steady(30, () => 1, 35));
  const popularity = new Popularity(sales);
  for (const day of [7, 35]) {
    moveTo(day);
    popularity.learn(START + day);
  }
  const isPrior = (day) => popularity.forecast(START + day).spread.lasting === 0.25;
  expect([isPrior(286), isPrior(287)]).toEqual([false, true]);
});
