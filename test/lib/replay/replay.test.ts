import { describe, expect, it } from "vitest";
import {
  backtestLane,
  makeLanePlan,
  planLane,
  planOrders,
  readOrders,
  recommendPolicy,
  replayLane,
  replayPolicy,
} from "../../../lib/index.ts";
import { describeReplay } from "../../../lib/report/describe-replay.ts";
import { ordersText } from "../../../scripts/generate.ts";
import { SWITCHING as ITEM, TABLE_4_1 } from "../../support/samples.ts";

const historyOf = (text, options) => readOrders([{ name: "orders", content: Buffer.from(text) }], options);
const ratio = ({ actual, forecast }, field) => actual[field] / forecast[field];

const FOUR_DAYS = await historyOf(`date,sku,region,quantity,ship mode
2026-03-01 12:00,A,North,3,Same Day
2026-03-02 06:00,A,North,9,Standard
2026-03-04 12:00,A,North,1,Same Day
2026-03-04 18:00,A,North,1,Standard`);

describe("four days worked by hand", () => {
  const lane = { shipmentCost: 10, promisedTime: 2, truckCapacity: 10, lockerCapacity: 2 };
  const planWith = (changes) => ({
    formatVersion: 1,
    lane,
    regions: [{ region: "NORTH", interval: 2, items: [{ sku: "a", stockTarget: 2, size: 1, ...ITEM }], ...changes }],
  });

  it("under a lane plan", () => {
    // The first load is 12, so it takes two trucks. The locker holds 2 for half a day, 0, 2 for 1.5 days, then 1.
    const { actual, lateOrders } = replayLane(FOUR_DAYS, planWith());
    expect(actual).toMatchObject({
      trucks: 3,
      overflows: 1,
      longestWait: 1.5,
      regularUnits: 11,
      premiumDemand: 4,
      premiumServed: 3,
      truckFill: 14 / 30,
    });
    expect([actual.profit, lateOrders]).toEqual([11 * 2 + 3 * 5 - 30 - (1 + 3 + 0.5), 0]);
  });

  it("under a plan from the library, made from rows or from a file", async () => {
    const items = [{ sku: "A", region: "North", ...ITEM }];
    const plan = await makeLanePlan(lane, items);
    expect(await makeLanePlan(lane, Buffer.from(JSON.stringify(items)))).toEqual(plan);
    expect(replayLane(FOUR_DAYS, plan).forecast.profitRate).toBeNear((await planLane(lane, items)).profitRate);
  });

  it("under a policy", () => {
    // Trucks leave when the locker empties, when 9 units wait, and at the end for the last order.
    const policy = { kind: "top-up", stockTarget: 2, regularLimit: 8, shipWhenEmpty: true };
    const { actual } = replayPolicy(FOUR_DAYS, {
      item: { ...ITEM, shipmentCost: 10, promisedTime: 2, truckCapacity: 10 },
      policy,
    });
    expect(actual).toMatchObject({ trucks: 3, overflows: 0, longestWait: 0.25, regularUnits: 10, premiumServed: 3 });
    expect(actual.profit).toBe(10 * 2 + 3 * 5 - 30 - (2 * 3.5 + 0.5));
  });

  it("values each line at its own profit, and reconciles with the file", async () => {
    const history = await historyOf(`date,sku,region,quantity,profit,ship mode
2026-03-01 12:00,A,North,3,30,Same Day
2026-03-02 06:00,A,North,9,-18,Standard
2026-03-04 12:00,other,North,1,5,Standard`);
    const replay = replayLane(history, planWith());
    // Two units sell same-day, for a fee of 3 each. The locker holds 2 for half a day, and again for the last two.
    expect(replay.reconciliation).toEqual({
      ordered: 17,
      fromFile: 17,
      demand: 0,
      fees: 6,
      holding: 5,
      trucks: 30,
      rent: 0,
    });
    expect(replay.actual.profit).toBe(17 + 6 - 5 - 30);
    expect(describeReplay(replay).headline).toMatch(/^On the real orders the locker (added|lost)/);
  });

  it("under a plan with a calendar, transit, packs, a tariff and rent", async () => {
    const tariff = [
      { upTo: 5, cost: 4 },
      { upTo: 20, cost: 9 },
    ];
    const settings = {
      lockerCapacity: 3,
      lockerCost: 0.5,
      departures: "tue,thu",
      transitTime: 1,
      promisedTime: 6,
      newDemand: 0.5,
      premiumFee: 3,
      regularMargin: 2,
      holdingCost: 1,
      tariff,
    };
    const plan = await planOrders(FOUR_DAYS, { ...settings, items: [{ sku: "A", minStock: 3, packSize: 2 }] });
    // Sunday's line takes all 3. Tuesday's truck has 9 units and a pack, of which Wednesday's line takes 1. Thursday's has 1 and a pack.
    const { actual, reconciliation } = replayLane(FOUR_DAYS, JSON.parse(JSON.stringify(plan)));
    expect(actual).toMatchObject({
      trucks: 2,
      premiumServed: 4,
      regularUnits: 10,
      refilled: 4,
      longestWait: 1.75,
      wholeOrderShare: 1,
    });
    expect(reconciliation).toMatchObject({
      ordered: 28,
      demand: 0,
      fees: 12,
      holding: 1.5 + 1 + 0.5,
      trucks: 9 + 4,
      rent: 6,
    });
  });

  it("refuses a plan whose regions send too many trucks between them", () => {
    const [region] = planWith({ interval: 4 / 6e6 }).regions;
    const regions = [region, { ...region, region: "South" }];
    expect(() => replayLane(FOUR_DAYS, { ...planWith(), regions })).toThrow("more than 10,000,000 trucks");
  });

  it("refuses a plan that would be late, or is for other orders", () => {
    expect(() => replayLane(FOUR_DAYS, planWith({ interval: 2.5 }))).toThrow("Orders would be late");
    expect(() => replayLane(FOUR_DAYS, planWith({ region: "South" }))).toThrow("No order line matches the plan");
  });
});

describe("generated Poisson orders agree with the forecast", () => {
  const streams = Array.from({ length: 12 }, (_, at) => ({
    sku: `S${at}`,
    region: at % 2 ? "North" : "South",
    price: 20 + at,
  })).flatMap((item, at) => [
    { ...item, shipMode: "Standard", rate: 1 + at / 4 },
    { ...item, shipMode: "Same Day", rate: 0.3 + at / 10 },
  ]);
  const orders = ordersText(streams, 2000);
  const lane = { shipmentCost: 30, promisedTime: 3, truckCapacity: 200, lockerCapacity: 15 };

  // About 40,000 orders are replayed, of which 7,000 are served same-day, so 2% and 4% are some three standard errors.
  it.each([
    ["with a ship mode", {}],
    ["without one", { columns: { shipMode: null } }],
  ])("for a lane fitted on the first half, %s", async (_, options) => {
    const replay = await backtestLane(await historyOf(orders, options), { split: 0.5, lane });
    expect(ratio(replay, "profit")).toBeNear(1, 0.02);
    expect(ratio(replay, "premiumServed")).toBeNear(1, 0.04);
    expect(ratio(replay, "trucks")).toBeNear(1, 0.005);
    expect(replay.actual.longestWait).toBeAtMost(3);
    expect(replay).toMatchObject({ lateOrders: 0, days: 1000, regions: [{ region: "North" }, { region: "South" }] });
  });

  it.each([
    ["top-up", recommendPolicy(TABLE_4_1).policy],
    ["fixed", { kind: "fixed", regularLimit: 92, premiumQuantity: 55 }],
    ["regular-only", { kind: "regular-only", regularLimit: 150 }],
  ])("for a %s policy", async (_, policy) => {
    const modes = [
      ["Standard", 20],
      ["Same Day", 15],
    ].map(([shipMode, rate]) => ({ sku: "A", region: "", price: 1, shipMode, rate }));
    const replay = replayPolicy(await historyOf(ordersText(modes, 2000)), { item: TABLE_4_1, policy });
    for (const field of ["profit", "trucks", "truckFill", "regularUnits", "premiumDemand", "premiumServed"])
      expect(replay.actual[field], field).toBeNear(replay.forecast[field], 0.02);
    expect(replay.actual).toMatchObject({ overflows: 0, longestWait: expect.toSatisfy((wait) => wait <= 8) });
  });
});
