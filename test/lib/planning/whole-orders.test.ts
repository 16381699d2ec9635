import { describe, expect, it } from "vitest";
import { makeManifest, planOrders, readOrders, replayLane, runJob } from "../../../lib/index.ts";
import { describePlan } from "../../../lib/report/describe-plan.ts";
import { asText } from "../../../lib/report/description.ts";
import { fillings, gainOf, linesIn, ordersOf, targetsOf } from "../../support/basket-shop.ts";
import { csvOf, linesOf, randomOf } from "../../support/plain-shop.ts";

const TERMS = { premiumShare: 1, interval: 2, orderFee: 3, deliveryCost: 4, truckCapacity: 1e6 };
const planOf = (baskets, prices, settings, days = 364) =>
  planOrders(csvOf(linesIn(ordersOf(baskets, days), prices)), { ...TERMS, ...settings });
const sum = (rows, of) => rows.reduce((all, row) => all + of(row), 0);

/** Rice is cheap and is never bought alone. */
const PRICES = { curry: 30, rice: 2, wine: 25, cake: 12, caviar: 14 };
const MEALS = [
  [3, { curry: 1, rice: 1 }],
  [1, { curry: 2, rice: 2, wine: 1 }],
  [1.5, { wine: 1 }],
  [2, { cake: 1 }],
  [0.4, { curry: 1, caviar: 6 }],
];
const PLAN = await planOf(MEALS, PRICES, { lockerCapacity: 20 });
const [REGION] = PLAN.regions;
const rowOf = (sku) => REGION.stock.find((row) => row.sku === sku);

describe("the choice of stock", () => {
  it.each([1, 4, 5, 9, 15, 25])("is within a hundredth of brute force in small shop %i", async (seed) => {
    const random = randomOf(seed);
    const skus = ["a", "b", "c", "d"];
    const prices = Object.fromEntries(skus.map((sku) => [sku, Math.ceil(40 * random())]));
    const basket = () => {
      const some = skus.filter(() => random() < 0.45);
      return Object.fromEntries((some.length > 0 ? some : ["a"]).map((sku) => [sku, random() < 0.75 ? 1 : 2]));
    };
    const baskets = Array.from({ length: 6 }, () => [0.2 + random(), basket()]);
    const room = 5 + (seed % 6);
    const [region] = (await planOf(baskets, prices, { lockerCapacity: room }, 1000)).regions;
    const later = ordersOf(baskets, 1500, 99);
    const minima = [
      0,
      ...baskets.map(([, units]) => sum(Object.entries(units), ([sku, count]) => count * prices[sku])),
    ];
    const valued = (targets, minBasket) => gainOf(later, 1500, prices, targets, { ...TERMS, minBasket });
    const leaders = [...fillings(skus, room)]
      .map((targets) => ({ targets, gain: valued(targets, 12) }))
      .sort((a, b) => b.gain - a.gain);
    const best = Math.max(
      ...leaders.slice(0, 15).flatMap(({ targets }) => minima.map((least) => valued(targets, least))),
    );
    expect(valued(targetsOf(region), region.minBasket)).toBeGreaterThan(0.99 * best);
  });

  it("agrees with single units where each order is for one unit and has no courier", async () => {
    const items = Array.from({ length: 24 }, (_, at) => ({
      sku: `S${at}`,
      rate: 9 / (at + 1),
      price: 8 + ((at * 7) % 30),
    }));
    const [file, common] = [csvOf(linesOf(items, 224)), { lockerCapacity: 30, interval: 2 }];
    const [units] = (await planOrders(file, { ...common, premiumFee: 2 })).regions;
    const [orders] = (await planOrders(file, { ...common, orderFee: 2 })).regions;
    const [a, b] = [targetsOf(units), targetsOf(orders)];
    expect(sum(items, ({ sku }) => Math.abs((a[sku] ?? 0) - (b[sku] ?? 0)))).toBeAtMost(2);
    expect(orders.forecast.lockerGain.mean).toBeNear(units.forecast.lockerGain.mean, 0.02);
    expect([units.minBasket, orders.minBasket]).toEqual([null, 0]);
  });

  it("keeps a minimum basket that is given, and otherwise turns away orders that would lose money", async () => {
    expect(REGION.minBasket).toBeGreaterThanOrEqual(1 / 0.09);
    const [region] = (await planOf(MEALS, PRICES, { lockerCapacity: 20, minBasket: 30 })).regions;
    expect([region.minBasket, targetsOf(region).cake]).toEqual([30, undefined]);
  });

  it("raises the minimum where small orders would take the units of large ones", async () => {
    const baskets = [
      [6, { rice: 7 }],
      [2, { rice: 7, curry: 3 }],
    ];
    const [region] = (await planOf(baskets, PRICES, { lockerCapacity: 30 })).regions;
    expect(region.minBasket).toBeGreaterThan(14);
  });

  it("keeps the rules, and forecasts what a plain simulation earns with transit and packs", async () => {
    const items = [
      { sku: "rice", packSize: 4 },
      { sku: "wine", maxStock: 3 },
      { sku: "caviar", minStock: 1, size: 2 },
    ];
    const [region] = (await planOf(MEALS, PRICES, { lockerCapacity: 36, transitTime: 1, items })).regions;
    const targets = targetsOf(region);
    expect([targets.wine <= 3, targets.caviar >= 1, region.lockerUsed <= 36, region.rulesCost > 0]).toEqual([
      true,
      true,
      true,
      true,
    ]);
    const terms = { ...TERMS, transitTime: 1, packs: { rice: 4 }, minBasket: region.minBasket };
    expect(region.forecast.lockerGain.mean).toBeNear(
      gainOf(ordersOf(MEALS, 6000, 7), 6000, PRICES, targets, terms),
      0.05,
    );
  });

  it("sends trucks more often where they are cheap", async () => {
    const trucksAt = async (shipmentCost) =>
      (await planOf(MEALS, PRICES, { lockerCapacity: 20, interval: undefined, regularBy: "parcel", shipmentCost }, 140))
        .regions[0].forecast.trucks;
    expect(await trucksAt(0.01)).toBe(1);
    expect(await trucksAt(30)).toBeLessThan(0.3);
  });

  it("keeps the current plan where moving stock is dear", async () => {
    const current = { regions: [{ region: "", stock: [{ sku: "cake", stockTarget: 20 }] }] };
    const [region] = (await planOf(MEALS, PRICES, { lockerCapacity: 20, current, moveCost: 1000 }, 100)).regions;
    expect(targetsOf(region)).toEqual({ cake: 20 });
  });
});

describe("the reasons", () => {
  it("show a cheap item that earns nothing alone, and what it is bought with", () => {
    const { aloneGain, gainAtStake, boughtWith, stockTarget } = rowOf("rice");
    expect([stockTarget > 3, aloneGain < 0, gainAtStake > 0.6 * REGION.forecast.lockerGain.mean]).toEqual([
      true,
      true,
      true,
    ]);
    expect(boughtWith.map(({ sku }) => sku)).toEqual(["curry", "wine"]);
    expect(boughtWith[0].share).toBeCloseTo(1, 9);
    expect(sum(REGION.stock, ({ gain }) => gain)).toBeNear(REGION.forecast.lockerGain.mean, 1e-9);
  });

  it("list the item that blocks orders", async () => {
    const items = [{ sku: "caviar", maxStock: 0 }];
    const [{ baskets }] = (await planOf(MEALS, PRICES, { lockerCapacity: 60, items })).regions;
    expect(baskets.blockers).toMatchObject([{ sku: "caviar" }]);
    expect(baskets.blockers[0].soleOrders).toBeNear(0.4, 0.25);
    expect(baskets.linesAnOrder).toBeNear((6 + 3 + 1.5 + 2 + 0.8) / 7.9, 0.05);
  });

  const random = randomOf(8);
  const skus = Array.from({ length: 400 }, (_, at) => `S${at}`);
  const prices = Object.fromEntries(skus.map((sku) => [sku, 20]));
  const anyOf = (count) => Array.from({ length: count }, () => [skus[Math.floor(400 * random())], 1]);
  const oneOffs = (orders, lines) =>
    Array.from({ length: orders }, (_, at) => ({ time: (200 * at) / orders, units: anyOf(lines) }));
  it.each([
    [
      "courier",
      "The courier costs more than most orders earn",
      linesIn(ordersOf(MEALS, 200), PRICES),
      { deliveryCost: 40 },
    ],
    ["large baskets", "Baskets are too large", linesIn(oneOffs(1500, 12), prices), {}],
    ["thin sales", "Sales are too thin", linesIn(oneOffs(300, 1), prices), { premiumShare: 0.2 }],
  ])("for an empty locker include %s", async (cause, sentence, lines, settings) => {
    const plan = await planOrders(csvOf(lines), { ...TERMS, lockerCapacity: 60, ...settings });
    const [{ stock, baskets, forecast, worthwhile }] = plan.regions;
    expect([stock, baskets.whyEmpty, worthwhile, forecast.netGain.mean]).toEqual([[], cause, false, 0]);
    expect(describePlan(plan).headline).toContain(sentence);
  });

  it("call hindsight the best plan found, and put no planner above it", () => {
    expect(asText(describePlan(PLAN))).toContain("The best plan found, in hindsight");
    const shares = REGION.backtest.planners.map(({ shareOfHindsight }) => shareOfHindsight);
    expect([Math.max(...shares), shares[0] > 0.95]).toEqual([1, true]);
  });
});

it("refuses a file with no order ids", async () => {
  const file = Buffer.from("date,sku,quantity\n2025-01-06,a,1\n2025-01-07,b,1\n");
  await expect(planOrders(file, { lockerCapacity: 5, wholeOrders: true })).rejects.toThrow("--order-column");
});

it("says of a plan for single units how few orders it serves whole", async () => {
  const plan = await planOrders(csvOf(linesIn(ordersOf(MEALS, 140), PRICES)), { lockerCapacity: 4, premiumFee: 0 });
  expect(describePlan(plan).lead.join(" ")).toMatch(/served \d+% of same-day orders whole.*--whole-orders/);
});

it("has the same bytes in any number of shards", async () => {
  const file = csvOf(linesIn(ordersOf(MEALS, 364), PRICES));
  expect(JSON.stringify(await runJob({ kind: "plan", ...TERMS, lockerCapacity: 20, shards: 5 }, { file }))).toBe(
    JSON.stringify(PLAN),
  );
});

it("replays whole orders as a plain simulation does, however their lines are mixed", async () => {
  const orders = ordersOf(MEALS, 28, 3).map((order) => ({ ...order, time: Math.floor(order.time * 4) / 4 + 0.125 }));
  const mixed = linesIn(orders, PRICES).sort(
    (a, b) => a.time - b.time || (a.order === b.order ? 0 : a.sku.localeCompare(b.sku)),
  );
  const turn = (order) => mixed.findIndex((line) => line.order === `o${orders.indexOf(order)}`);
  const inTurn = orders.toSorted((a, b) => turn(a) - turn(b));
  const { actual, noLocker, reconciliation } = replayLane(await readOrders([{ name: "", content: csvOf(mixed) }]), {
    ...PLAN,
    firstDay: "2025-01-06",
  });
  const gain = gainOf(inTurn, 28, PRICES, targetsOf(REGION), { ...TERMS, minBasket: REGION.minBasket });
  expect(reconciliation.fees - reconciliation.couriers + reconciliation.demand - reconciliation.holding).toBeNear(
    28 * gain,
    1e-9,
  );
  expect(reconciliation.couriers / reconciliation.fees).toBeNear(4 / 3, 1e-9);
  expect(actual.profit + reconciliation.trucks - reconciliation.ordered).toBeNear(28 * gain, 1e-9);
  expect(noLocker.actual).toBeLessThan(reconciliation.ordered);
});

it("loads a short truck with whole baskets", () => {
  const plan = { ...PLAN, regions: [{ ...REGION, lane: { ...REGION.lane, truckCapacity: 8 } }] };
  const [{ load }] = makeManifest({ plan, stock: [], maxTrucks: 1 }).regions;
  const loaded = Object.fromEntries(load.map(({ sku, quantity }) => [sku, quantity]));
  const later = ordersOf(MEALS, 800, 5);
  const valued = (targets) => gainOf(later, 800, PRICES, targets, { ...TERMS, minBasket: REGION.minBasket });
  const best = Math.max(...[...fillings(["curry", "rice", "wine", "cake"], 8)].map(valued));
  expect(valued(loaded)).toBeGreaterThan(0.9 * best);
});

it("weighs recent baskets more, and counts each order once in its week", async () => {
  const pairs = (...names) => names.map(([one, other]) => [50, { [one]: 1, [other]: 1 }]);
  const orders = [
    ...ordersOf(pairs("ab", "cd"), 240),
    ...ordersOf(pairs("ac", "bd"), 364, 2).filter(({ time }) => time >= 240),
  ];
  const lines = linesIn(orders, { a: 20, b: 20, c: 20, d: 20 });
  const plan = await planOrders(csvOf(lines), { ...TERMS, premiumShare: 0.02, lockerCapacity: 20 });
  // The last 10,000 orders are 100 days', which is the half-life. With equal weights the share would be 0.34.
  const [partner] = plan.regions[0].stock.find(({ sku }) => sku === "a").boughtWith;
  expect(partner.sku).toBe("c");
  expect(partner.share).toBeNear((1 - 0.5 ** 1.24) / (1 - 0.5 ** 3.64), 0.03);
  expect(sum(plan.weeks, (week) => week.orders)).toBe(orders.length);
});
