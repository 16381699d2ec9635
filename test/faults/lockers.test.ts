import { afterAll, describe, expect, it } from "vitest";
import { lockerSchedule } from "./locker-schedule.ts";
import { startMemoryWorld } from "./memory-world.ts";
import { Schedule } from "./schedule.ts";

const world = await startMemoryWorld();
afterAll(() => world.stop());

it.each([1, 2, 3, 4, 5, 6])(
  "ends a locker's schedule %i in the state that its events and manifests imply",
  async (seed) => {
    expect((await lockerSchedule(world, seed)).trucks.length).toBeGreaterThanOrEqual(3);
    expect(world.keysUnder("lockers/")).toEqual([]);
  },
);

describe("under load", async () => {
  const schedule = new Schedule(world);
  const skus = Array.from({ length: 40 }, (_, at) => `P${at}`);
  const orders = Array.from({ length: 400 }, (_, at) => ({
    date: new Date(schedule.now - at * 3_600_000).toISOString(),
    order: at,
    sku: skus[at % 40],
    quantity: 1,
    price: 20,
  }));
  const post = (type, detail) =>
    schedule.pending.push({
      queue: "catalogEvents",
      body: JSON.stringify({ "detail-type": type, detail }),
      id: crypto.randomUUID(),
      receives: 0,
    });
  const minute = async () => {
    schedule.now += 60_000;
    await schedule.play(schedule.start("sweeper", {}));
  };
  const look = async () => (await schedule.play(schedule.http("GET", "/v1/lockers/busy"))).body;

  it("takes each order with one write, spread over several keys, and keeps no record that grows", async () => {
    await schedule.play(
      schedule.http("PUT", "/v1/lockers/busy", { orders, lockerCapacity: 40, interval: 28, regularBy: "parcel" }),
    );
    await minute();
    schedule.services.settings = { ...schedule.services.settings, recentOrders: 300 };
    schedule.trace.length = 0;
    for (let at = 0; at < 1200; at++) {
      post("Order Placed", {
        locker: "busy",
        order: `n${at}`,
        at: new Date(schedule.now + at).toISOString(),
        lines: [{ sku: "P1", quantity: 1 }],
      });
      if (at % 40 === 39) await schedule.play();
      if (at % 400 === 399) await minute();
    }
    const calls = (name, command) =>
      schedule.trace.filter((call) => call.name === name && call.command === command).map(({ input }) => input);
    const byKey = Object.values(Object.groupBy(calls("ingest", "PutItem"), ({ Item }) => Item.id.S)).map(
      (writes) => writes.length,
    );
    expect([calls("ingest", "PutItem").length, calls("keeper", "DeleteItem").length, byKey.length]).toEqual([
      1200, 1200, 4,
    ]);
    expect(Math.max(...byKey)).toBeLessThan(360);
    expect(calls("ingest", "GetItem").length).toBeLessThan(1200 / 3);
    expect([calls("ingest", "UpdateItem").length, calls("keeper", "UpdateItem").length]).toEqual([0, 3]);
    const sizes = calls("keeper", "UpdateItem").map((input) =>
      Number(input.ExpressionAttributeValues[":state"].S.split(":")[1]),
    );
    expect(sizes.at(-1)).toBeLessThan(1.1 * sizes[0]);
    expect(
      Math.max(
        ...[...calls("ingest", "PutItem"), ...calls("keeper", "UpdateItem")].map(
          (input) => JSON.stringify(input).length,
        ),
      ),
    ).toBeLessThan(1500);
    expect((await look()).counts.orders).toBe(1200);
  });

  it("makes one plan of a burst of 10,000 changes, within 15 minutes, and none for an item that it has never sold", async () => {
    const [{ planVersion }, began] = [await look(), schedule.now];
    for (let at = 0; at < 10_000; at++) {
      post("Catalog Product Changed", { sku: at % 2 ? skus[at % 40] : `Q${at}`, version: at, price: 21 + at / 1000 });
      if (at % 20 === 19) await schedule.play();
      if (at % 2000 === 1999) await minute();
    }
    while (schedule.now < began + 15 * 60_000) await minute();
    const { plan } = await look();
    expect(plan.items.find(({ sku }) => sku === "P39").regularMargin).toBeNear(0.3 * 30.999);
    post("Catalog Product Changed", { sku: "Q0", version: 1e6, discontinued: true });
    for (let count = 0; count < 12; count++) await minute();
    expect([(await look()).planVersion, plan.items.length]).toEqual([planVersion + 1, 20]);
  });
});
