/** Four weeks under a plan that holds two units and is refilled each midnight. Four orders a day ask for one unit each. */
import { describe, expect, it } from "vitest";
import { PlanningCases } from "../../../lib/planning/cases.ts";
import { CurrentRun } from "../../../lib/planning/current-run.ts";
import { reviewOf } from "../../../lib/planning/review.ts";
import { evidenceIn, growthOutside, learnedShare } from "../../../lib/planning/same-day-share.ts";
import { near } from "../../support/near.ts";
import { daily, historyOf, range, START } from "../demand/shops.ts";

const given = (values) => Object.entries(values).map(([name, value]) => ({ name, value, source: "given" }));
const planOf = (region, more) => ({
  firstDay: "2025-01-06",
  wholeOrders: true,
  assumptions: given({ premiumShare: 0.5, newDemand: 0.5, marginRate: 0.4, premiumFee: 0.25 }),
  regions: [
    {
      region: "",
      calendar: { interval: 1, departures: null },
      lane: { orderFee: 2.75, deliveryCost: 1 },
      stock: [{ sku: "A", stockTarget: 2, price: 10, regularMargin: 4, holdingCost: 0.1 }],
      forecast: { lockerGain: { mean: 3 }, emptyShelves: 0.5 },
      ...region,
    },
  ],
  ...more,
});
const shipped = (lines, isSameDay) =>
  lines.map((one, at) => ({ ...one, mode: isSameDay(at) ? "Same Day" : "Standard" }));
const runOf = (known, plan) => CurrentRun.of(known, plan, Float64Array.of(1));
const knownOf = async (lines) => [...new PlanningCases(await historyOf(lines)).inOrder(false)].at(-1).known;

describe("where the day's first two orders went same-day, at a price of 15", async () => {
  const known = await knownOf(shipped(daily("A", 0, 28, { count: 4, price: 15 }), (at) => at % 4 < 2));
  const evidence = { among: "servable", orders: 4, sameDayOrders: 3, since: START + 14 };
  const review = (plan, history = known) => reviewOf(runOf(known, plan), history, evidence);

  // An order adds 4 at the planned price and 5 at its own. The locker holds half a unit on average.
  it("each cause has its part", () =>
    expect(review(planOf())).toEqual({
      from: "2025-01-20",
      to: "2025-02-02",
      asShipped: true,
      forecast: { mean: 3 },
      causes: near({ orders: 8 - 0.05 - 3.5, sameDayShare: 17.5 - 10, prices: 10 - 8, emptyShelves: 0.5 - 7.5 }),
      sameDayShare: { planned: 0.5, seen: 0.75 },
      ...near({ outcome: 10 - 0.05, lostOrders: 1.5 }),
    }));

  it("lines missed in a stock-out move from the orders to the empty shelves", () => {
    const missed = { time: Float64Array.from(range(28, (day) => START + day + 0.5)), item: new Int32Array(28) };
    expect(review(planOf(), { ...known, missed }).causes).toMatchObject(near({ orders: 6.45, emptyShelves: -9 }));
  });

  it("a plan that did not record its empty shelves is taken to have expected them at its own share", () =>
    expect(review(planOf({ forecast: { lockerGain: { mean: 3 } } })).causes.emptyShelves).toBeNear(5 - 7.5));

  it("a margin that a rule sets does not move with the price", () =>
    expect(review(planOf({}, { items: [{ sku: "A", regularMargin: 4 }] })).causes.prices).toBe(0));

  it("the minimum basket is met at the orders' own prices", () =>
    expect(review(planOf({ minBasket: 12 })).causes.prices).toBeNear(10));

  it("no truck refills the locker on a day that the plan knew to be closed", () => {
    const servedWith = (closed) => {
      const { units } = runOf(known, planOf({}, { settings: { closed } })).asItWent();
      return units.reduce((sum, one) => sum + one);
    };
    expect([servedWith([]), servedWith(["2025-01-10..2025-01-13"])]).toEqual([2 * 28, 2 * 25]);
  });

  it("the plan counts from its first truck's arrival", () => {
    const from = (firstDeparture) =>
      runOf(known, planOf({ calendar: { interval: 28 }, firstDeparture, lane: { transitTime: 2 } }));
    expect([from("2025-01-09").start - START, from("2025-02-01")]).toEqual([5, undefined]);
  });
});

it("believes a ship mode where the replay finds the shelf empty", async () => {
  const known = await knownOf(shipped(daily("A", 0, 28, { count: 2, quantity: 2 }), () => true));
  const evidence = { among: "servable", orders: 1, sameDayOrders: 1, since: START };
  const { outcome, lostOrders } = reviewOf(runOf(known, planOf()), known, evidence);
  expect([outcome, lostOrders]).toEqual([expect.closeTo(2 * (1.75 + 2 * 2.25) - 0.05, 6), 0]);
  for (const lacking of [{ stock: [] }, { forecast: undefined }])
    expect(reviewOf(runOf(known, planOf(lacking)), known, evidence)).toBeNull();
});

it("draws the same-day orders where no ship mode says", async () => {
  const known = await knownOf(daily("A", 0, 28, { count: 4 }));
  const { asShipped, outcome, causes } = reviewOf(runOf(known, planOf()), known, undefined);
  // Of 16 equal chances, 4 have one order and 11 have two or more.
  expect([asShipped, causes.sameDayShare, causes.prices]).toEqual([false, 0, 0]);
  expect(outcome).toBeNear((4 * (4 + 22)) / 16 - 0.1, 0.03);
});

describe("the share that is learned", () => {
  const known = { region: "", past: { end: START + 90 } };
  const evidence = { orders: 45, sameDayOrders: 9, since: START + 1, among: "all" };
  const carried = planOf({ sameDayShare: { source: "learned", mean: 0.4, orders: 100, since: "2024-12-01" } });

  it.each([
    ["the default", undefined, false, 9.1 / 46, 45, "2025-01-07"],
    ["a guess", undefined, true, 9.5 / 50, 45, "2025-01-07"],
    ["a plan's guess", planOf(), false, 11.5 / 50, 45, "2025-01-07"],
    ["a share learned 90 days before", carried, true, (9 + 55 * 0.4) / 100, 95, "2024-12-01"],
  ])("is drawn towards %s", (_, current, isGiven, mean, orders, since) =>
    expect(learnedShare(known, evidence, current, { value: 0.1, isGiven })).toMatchObject({
      ...near({ mean }),
      orders,
      since,
    }),
  );

  it("has a range whose ends would each see it as 1.28 standard errors away", () => {
    const { mean, low, high } = learnedShare(known, evidence, undefined, { value: 0.1, isGiven: true });
    const errors = [low, high].map((end) => (end - mean) / Math.sqrt((end * (1 - end)) / 50));
    expect(errors).toEqual([expect.closeTo(-1.281552, 6), expect.closeTo(1.281552, 6)]);
  });
});

describe("ship modes, with no plan", () => {
  const lines = daily("A", 0, 40, { count: 10 });
  const evidenceOf = async (all) => evidenceIn(await knownOf(all), undefined, false);

  it.each([
    ["four orders", [5, 105, 205, 305], undefined],
    ["five on two days", [1, 2, 3, 301, 302], undefined],
    ["five on three days", [1, 2, 151, 301, 302], 5],
    ["a twentieth of all, on two days", range(20), 20],
  ])("are weighed as a service with %s", async (_, places, count) =>
    expect((await evidenceOf(shipped(lines, (at) => places.includes(at))))?.sameDayOrders).toBe(count),
  );

  it.each([
    ["a tenth", 50, 20],
    ["a quarter", 20, 0],
  ])("date the service from a jump, if its share before was %s", async (_, every, since) => {
    const evidence = await evidenceOf(shipped(lines, (at) => (at < 200 ? at % every === 19 : at % 5 === 0)));
    expect([evidence.since - START, evidence.orders]).toEqual([since, 400 - 10 * since]);
  });

  it("count only the items on offer, and let the others grow by the new demand that those have shown", async () => {
    const known = await knownOf([
      ...shipped(lines, (at) => at % 2 === 0),
      ...shipped(daily("B", 0, 40, { count: 7 }), () => false),
    ]);
    const evidence = evidenceIn(known, undefined, false);
    expect(evidence).toMatchObject({ among: "offered", orders: 400, sameDayOrders: 200 });
    expect(growthOutside(known, evidence, 0.4)).toBeNear(1 / 0.8);
  });
});
