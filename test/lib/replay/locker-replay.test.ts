import { describe, expect, it } from "vitest";
import { askedIn, drawn, linesByDraw, linesWhere, ordersAmong, wholeOrdersIn } from "../../../lib/replay/draws.ts";
import { LockerReplay } from "../../../lib/replay/locker-replay.ts";
import { near } from "../../support/near.ts";
import { range, sum } from "../demand/shops.ts";

/** Each row is [time, item, units, order, whether it is same-day]. */
const linesOf = (rows) => ({
  time: Float64Array.from(rows, (row) => row[0]),
  item: Int32Array.from(rows, (row) => row[1]),
  quantity: Float64Array.from(rows, (row) => row[2]),
  order: Int32Array.from(rows, (row) => row[3]),
  premium: Uint8Array.from(rows, (row) => row[4] ?? 0),
});

describe("four days, with trucks due on the second and the fourth", () => {
  const lines = linesOf([
    [0.5, 0, 2, 0],
    [0.5, 1, 1, 0],
    [1.25, 0, 2, 1],
    [2.5, 1, 1, 2],
    [3.5, 0, 1, 3],
  ]);
  const loadings = [1, 2, 3, 4].map((time) => ({ time, isAllowed: true, isPlanned: time % 2 === 0 }));
  const schedule = { start: 0, end: 4, transitTime: 0, promisedTime: 1, loadings, grace: 0 };
  const terms = {
    size: [1, 3],
    pack: [1, 1],
    holding: [0.1, 0],
    feeOf: (item) => 1 + item,
    marginOf: (line) => 10 * (line + 1),
    keptOf: () => 1,
    unseen: 0.25,
  };
  const whole = { orderFee: 5, deliveryCost: 2, priceOf: () => 4 };
  const replayOf = (draws, more, fleet) =>
    new LockerReplay(
      lines,
      draws.map((draw) => Int32Array.from(draw)),
      { ...terms, ...more },
      schedule,
      {
        truckCapacity: 20,
        shipmentCost: 7,
        ...fleet,
      },
    );
  const FIRST_THREE = [[0, 1, 2, 3]];

  it("serve single units as far as they go, and a quarter of them are new demand", () =>
    expect(replayOf(FIRST_THREE).run([3, 1], 0, { withWaits: true })).toMatchObject(
      near({
        ...{ premiumDemand: 6, premiumServed: 5, sameDayOrders: 3, wholeOrders: 2, refilled: 5, fees: 3 + 4 },
        ...{ margins: 190, newMargins: (20 + 20 + 30 + 40) / 4, regularUnits: 7 - 0.75 * 5, load: 11 + 9 / 4 },
        ...{ holding: 0.1 * (1.5 + 0.75 + 6), trucks: 2, longestWait: 0.75, lateOrders: 0 },
      }),
    ));

  it("serve whole orders that are in stock and reach the minimum", () =>
    expect(replayOf(FIRST_THREE, { whole }).run([3, 1], 8, { withWaits: true })).toMatchObject(
      near({
        premiumServed: 3,
        wholeOrders: 1,
        fees: 4 + 5,
        couriers: 2,
        load: 11 + 5 / 4,
        longestWait: 1.5,
        lateOrders: 1,
      }),
    ));

  it("count an order once, however many of its lines fall short", () =>
    expect(replayOf([[0, 1]]).run([1, 0])).toMatchObject({ sameDayOrders: 1, wholeOrders: 0 }));

  it("give the mean over the draws, each from a full locker", () =>
    expect(replayOf([[4], [4], [2]]).run([1, 0])).toMatchObject(
      near({ premiumServed: 1, wholeOrders: 2 / 3, trucks: 2 }),
    ));

  it("lose the new demand in a same-day line that is not served", () =>
    expect(replayOf([[0]], { keptOf: (line) => (line === 0 ? 0.5 : 1), unseen: 0 }).run([1, 0])).toMatchObject(
      near({ margins: 180, newMargins: 5, regularUnits: 5.5, load: 10.5 }),
    ));

  it("send a full truck early, and by parcel only the refill", () => {
    expect(replayOf([[]], {}, { truckCapacity: 5 }).run([])).toMatchObject({ trucks: 3, overflows: 0, load: 11 });
    const byParcel = replayOf(FIRST_THREE, {}, { regularBy: "parcel" });
    expect([byParcel.run([3, 1]), byParcel.run([0, 0])]).toMatchObject([{ trucks: 2, load: 9 }, { trucks: 0 }]);
  });
});

describe("orders", () => {
  it("are numbered as they come, and a line with no id is one", () =>
    expect([...ordersAmong(Int32Array.of(7, 0, 0, 9, 7, 7, 3), Int32Array.of(0, 1, 2, 3, 4, 5))]).toEqual([
      0, 1, 2, 3, 0, 0,
    ]));

  const lines = linesOf([
    [0.25, 0, 1, 0],
    [0.5, 1, 2, 1],
    [0.75, 2, 3, 0, 1],
    [1.5, 3, 4, 0],
  ]);

  it("are gathered at their first line's time, within a day", () => {
    const { lines: whole, from } = wholeOrdersIn(lines);
    expect([from, whole.time, whole.order, whole.premium].map((values) => [...values])).toEqual([
      [0, 2, 1, 3],
      [0.25, 0.25, 0.5, 1.5],
      [0, 0, 1, 2],
      [1, 1, 0, 0],
    ]);
  });

  it("stay apart when some lines are dropped, and are counted in each draw", () => {
    expect([...linesWhere(lines, (line) => line > 0).order]).toEqual([0, 1, 1]);
    expect(askedIn(lines, [Int32Array.of(0, 1, 2), Int32Array.of(3)])).toEqual({ orders: 3, units: 10 });
  });
});

it.each([
  [0.25, 1e9, 10, 4],
  [0.3, 1e9, 13, 3],
  [0.02, 1e9, 4, 10],
  [0.25, 4000, 2, 4],
  [0.25, 0, 1, 1],
  [1, 1e9, 1, 1],
])("draws a share of %d within %d lines in %i rounds of %i", (share, budget, rounds, ways) => {
  const lines = linesOf(range(2000, (at) => [at, 0, 1, at >> 1]));
  const draws = linesByDraw(lines, drawn(lines, share, 1, budget));
  expect(draws).toHaveLength(rounds * ways);
  expect(sum(draws, ({ length }) => length) / draws.length / 2000 / share).toBeNear(1, 0.1);
  const round = draws.slice(0, ways).flatMap((draw) => [...draw]);
  expect([new Set(round).size, 2 * new Set(round.map((line) => line >> 1)).size]).toEqual([round.length, round.length]);
  expect(new Set(draws.map(String)).size).toBe(draws.length);
});
