import { expect, it } from "vitest";
import { fitCatalog } from "../../../lib/index.ts";
import { daily, historyOf, line, range } from "./shops.ts";

const month = daily("A", 0, 28);
const modes = month.map((one, at) => ({ ...one, mode: at % 4 ? "Standard" : "Same Day" }));
const onSomeDays = (count) => daily("A", 0, 28, { count }).filter(({ time }) => time % 3 < 1);
const inOrdersOf = (skus) => month.flatMap((one, order) => [...skus].map((sku) => ({ ...one, sku, order })));

it.each([
  ["an even month", month, {}, []],
  ["a day less", month.slice(1), {}, ["covers only 27 days"]],
  ["nine orders, and ten", range(19, (at) => line(1.5 * at + 0.25, "BA"[at % 2])), {}, ["Thin data: 50% of rows"]],
  ["one large order", [...month, ...daily("B", 0, 28), line(3.5, "B", 20)], {}, ["Far from Poisson: in 50% of rows"]],
  ["orders of three lines", inOrdersOf("ABC"), {}, []],
  ["orders of four lines", inOrdersOf("ABCD"), {}, ["An order has 4 lines"]],
  ["a small shop's quiet days", onSomeDays(1), {}, []],
  ["a busy shop's quiet days", onSomeDays(15), {}, ["Far from Poisson", "18 of the 28 days have no order"]],
  ["ship modes", modes, {}, []],
  ["a share and no ship modes", month, { premiumShare: 0.1 }, []],
  ["a share and ship modes", modes, { premiumShare: 0.1 }, ["overrides the ship mode"]],
])("warns of %s as it should", async (_, lines, given, notes) =>
  expect(fitCatalog(await historyOf(lines), given).warnings).toEqual(
    notes.map((note) => expect.stringContaining(note)),
  ),
);

it.each([
  ["shown by ship modes, in which new demand is counted", modes, {}, [0.75, 0.25, 0.95]],
  ["given, in which it is not", month, { premiumShare: 0.25 }, [0.8, 0.25, 1]],
])("splits the demand by a same-day share that is %s", async (_, lines, given, rates) => {
  const [item] = fitCatalog(await historyOf(lines), { newDemand: 0.2, ...given }).items;
  expect([item.regularDemandWithPremium, item.premiumDemand, item.regularDemand]).toEqual(rates);
});

it("gives the days' variance over their mean, and the largest region first", async () => {
  const north = range(4, (day) => line(day + 0.5, "A", [1, 3, 1, 7][day], { region: "North" }));
  const { items, regions, to } = fitCatalog(await historyOf([line(0.1, "A", 2, { region: "East" }), ...north]));
  expect([to, items.find(({ region }) => region === "North").dispersion]).toEqual([
    "2025-01-09",
    expect.closeTo(8 / 3, 9),
  ]);
  expect(regions.map(({ units }) => units)).toEqual([12, 2]);
});
