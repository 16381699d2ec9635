import { describe, expect, it } from "vitest";
import { replayPolicy } from "../../../lib/index.ts";
import { SWITCHING } from "../../support/samples.ts";
import { historyOf, line } from "../demand/shops.ts";

const item = { ...SWITCHING, shipmentCost: 10, promisedTime: 3, truckCapacity: 6 };
const [sameDay, regular] = ["Same Day", "Standard"].map((mode) => (time, units) => line(time, "A", units, { mode }));
const actualOf = async (policy, ...lines) => replayPolicy(await historyOf(lines), { item, policy }).actual;

describe("a few days worked by hand", () => {
  it("send a truck after the longest interval, and for the promise", async () => {
    const lines = [sameDay(0.5, 2), regular(1.5, 1), sameDay(6.5, 1)];
    const topUp = { kind: "top-up", stockTarget: 2, regularLimit: 4 };
    // Trucks leave on days 2, 4 and 6. The locker is empty from 0.5 to 2, and has 1 from 6.5.
    expect(await actualOf({ ...topUp, maxInterval: 2 }, ...lines)).toMatchObject({
      trucks: 3,
      longestWait: 0.5,
      truckFill: 3 / 18,
      profit: 2 + 3 * 5 - 30 - (1 + 9 + 0.5),
    });
    // One truck leaves at 4.5.
    expect(await actualOf(topUp, ...lines)).toMatchObject({
      trucks: 1,
      longestWait: 3,
      profit: 17 - 10 - (1 + 4 + 0.5),
    });
  });

  it("bring a fixed quantity, whatever is left", async () => {
    const policy = { kind: "fixed", regularLimit: 4, premiumQuantity: 1 };
    const actual = await actualOf(policy, regular(0.5, 4), sameDay(0.75, 9));
    expect(actual).toMatchObject({ trucks: 1, truckFill: 5 / 6, premiumDemand: 9, premiumServed: 2 });
  });

  it("carry same-day orders as regular ones where there is no locker", async () => {
    const actual = await actualOf({ kind: "regular-only", regularLimit: 4 }, sameDay(0.25, 1), regular(0.5, 3));
    expect(actual).toMatchObject({ trucks: 1, regularUnits: 4, premiumDemand: 0, profit: 8 - 10 });
  });

  describe("under limits that follow the stock", () => {
    const policy = { kind: "adaptive", stockTarget: 3, regularLimits: [1, 3, 5, 5] };

    it("refill only into the room that the orders leave", async () => {
      // 11 units take two trucks, with room for 1 more.
      const actual = await actualOf(policy, sameDay(0.25, 3), regular(0.5, 11), sameDay(0.75, 3));
      expect(actual).toMatchObject({ trucks: 2, overflows: 1, truckFill: 1, premiumServed: 3 + 1 });
    });

    it("leave when a sale brings the limit down to what is waiting", async () => {
      const actual = await actualOf(policy, regular(0.25, 3), sameDay(0.5, 1), sameDay(0.75, 1), sameDay(1.5, 3));
      expect(actual).toMatchObject({ trucks: 1, longestWait: 0.5, premiumServed: 5 });
    });
  });
});

describe("the item's lines", async () => {
  const sold = (sku, region, units) => line(0.5, sku, units, { region, mode: "Standard" });
  const history = await historyOf([sold("mug", "North", 1), sold("mug", "South", 2), sold("tea", "South", 4)]);
  const replayOf = (which) =>
    replayPolicy(history, { item, policy: { kind: "regular-only", regularLimit: 4 }, ...which });

  it.each([
    [{ sku: "mug", region: "South" }, 2],
    [{ sku: "tea" }, 4],
  ])("are chosen by %j", (which, regularUnits) =>
    expect(replayOf(which).regions).toMatchObject([{ region: "South", actual: { regularUnits } }]),
  );

  it.each([
    [{}, 'The orders have 2 values of sku. Pass --sku with one such as "mug", "tea".'],
    [{ sku: "mug", region: "Sout" }, 'No order has the region "Sout". Did you mean "South"?'],
  ])("are not chosen by %j", (which, message) => expect(() => replayOf(which)).toThrow(message));
});
