import { readFileSync, writeFileSync } from "node:fs";
import { ReceiveMessageCommand } from "@aws-sdk/client-sqs";
import { afterAll, describe, expect, it } from "vitest";
import { ShipfoldClient } from "../../../cli/client/index.ts";
import { localClients } from "../../../cli/local/clients.ts";
import { startStack } from "../../../cli/local/stack.ts";
import { scratch, shipfold } from "../../support/command.ts";
import { clientOf, eventually } from "../../support/service.ts";

const { at, remove } = scratch();
const start = () => startStack({ port: 0, dataDir: at("data"), logLevel: "SILENT" });
let server = await start();
let [service, client] = [clientOf(server.url), new ShipfoldClient({ endpoint: server.url })];
afterAll(() => server.stop().then(remove));

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
/** A Monday in the future, since the clock only moves forward. Tokyo is nine hours ahead. */
const MONDAY = Date.UTC(2100, 0, 4);
const iso = (moment) => new Date(moment).toISOString();
const moveTo = (moment) => service.call("POST", "/local/clock", { now: iso(moment) });
const command = (...args) => shipfold([...args, "--endpoint", server.url]);
const heard = async (type) =>
  (await service.get("/local/events")).filter((one) => one["detail-type"] === type).map(({ detail }) => detail);
const event = (type, detail) => ({ source: "catalog", "detail-type": type, detail });
const unitsOf = (rows, name = "quantity") => Object.fromEntries(rows.map((row) => [row.sku, row[name]]));

/** Twelve orders a day for four weeks, of three items in turn. */
const rows = Array.from(
  { length: 336 },
  (_, order) => `${iso(MONDAY - (order + 1) * 2 * HOUR).slice(0, 16)},${order},${"ABC"[order % 3]},1,50\n`,
);
writeFileSync(at("orders.csv"), `date,order,sku,quantity,price\n${rows.join("")}`);
await moveTo(MONDAY - HOUR);

describe("a running locker", () => {
  const look = () => client.getLocker("tokyo");
  const targets = async () => unitsOf((await look()).plan.regions[0].stock, "stockTarget");

  it("is made from an export, with plan's flags", async () => {
    const flags = "--locker-capacity 30 --interval 1 --shipment-cost 1 --departure-time 14:00 --shop-zone Asia/Tokyo";
    const made = await command("locker", "create", "tokyo", at("orders.csv"), ...flags.split(" "), "--json");
    const planned = await shipfold(["plan", at("orders.csv"), ...flags.split(" ").slice(0, -2), "--json"]);
    expect(await targets()).toEqual(unitsOf(JSON.parse(planned.stdout).regions[0].stock, "stockTarget"));
    expect([JSON.parse(made.stdout).planVersion, (await command("locker", "list")).stdout]).toEqual([1, "tokyo\n"]);
  });

  it("calls its truck at the loading time in the shop's zone, with what the shelves lack", async () => {
    const { A, B, C } = await targets();
    writeFileSync(
      at("count.json"),
      JSON.stringify(event("Stock Counted", { at: iso(MONDAY), stock: [{ sku: "A", onHand: 1 }] })),
    );
    await command("locker", "send", "tokyo", at("count.json"));
    await moveTo(MONDAY + 5 * HOUR - MINUTE);
    expect(await heard("Truck Due")).toEqual([]);
    await moveTo(MONDAY + 5 * HOUR);
    const [truck] = await heard("Truck Due");
    expect([truck.at, truck.trigger, unitsOf(truck.load)]).toEqual([
      iso(MONDAY + 5 * HOUR),
      "calendar",
      { A: A - 1, B, C },
    ]);
    await client.sendEvents("tokyo", [
      event("Truck Arrived", { manifest: truck.manifest, at: iso(MONDAY + 6 * HOUR) }),
    ]);
    expect(unitsOf((await look()).stock, "onHand")).toEqual({ A, B, C });
  });

  it("brings back an item that is discontinued, and does not load one that the warehouse lacks", async () => {
    const { A } = await targets();
    await moveTo(MONDAY + 7 * HOUR);
    const lines = [..."BC"].map((sku) => ({ sku, quantity: 1, price: 50 }));
    await service.putEvents([
      event("Catalog Product Changed", { sku: "A", version: 1, discontinued: true }),
      event("Catalog Product Changed", { sku: "B", version: 1, inStock: false }),
      event("Order Placed", { locker: "tokyo", order: "new", at: iso(MONDAY + 7 * HOUR), sameDay: true, lines }),
    ]);
    await moveTo(MONDAY + 7 * HOUR + 5 * MINUTE);
    expect((await heard("Locker Planned")).at(-1)).toMatchObject({ planVersion: 2, cause: "catalog" });
    await moveTo(MONDAY + DAY + 5 * HOUR);
    const { load, takeBack } = (await heard("Truck Due")).at(-1);
    expect([unitsOf(takeBack).A, load.filter(({ sku }) => sku !== "C")]).toEqual([A, []]);
  });

  it("counts once an order that is in two exports and an event, and keeps its settings", async () => {
    const again = [..."BC"].map((sku) => `${iso(MONDAY + 16 * HOUR).slice(0, 16)},new,${sku},1,50\n`);
    writeFileSync(at("more.csv"), `date,order,sku,quantity,price\n${[...again, ...rows.slice(0, 20)].join("")}`);
    expect(await command("locker", "update", "tokyo", at("more.csv"))).toMatchObject({ code: 0 });
    const { plan, settings } = await look();
    expect([plan.counts.orders, settings.shopZone, settings.lockerCapacity]).toEqual([337, "Asia/Tokyo", 30]);
  });

  it("keeps its last plan when the next fails, and says why", async () => {
    const { plan, settings } = await look();
    await client.putLocker("tokyo", { ...settings, upload: await client.upload(Buffer.from("%PDF-")) });
    const failed = await eventually(() => look().then((locker) => locker.planError && locker));
    expect([failed.plan, failed.planError.detail]).toEqual([plan, expect.stringContaining("PDF")]);
    await command("locker", "show", "tokyo", "--html", at("locker.html"));
    expect(readFileSync(at("locker.html"), "utf8")).toContain("PDF");
  });

  it("sets aside an event that is malformed or for no locker, with the reason", async () => {
    const order = { order: 1, at: iso(MONDAY), lines: [{ sku: "A", quantity: 1 }] };
    await service.putEvents([
      event("Order Placed", { ...order, locker: "osaka" }),
      event("Order Placed", { ...order, locker: "tokyo", at: "Monday" }),
    ]);
    const [{ sqs }, reasons] = [localClients(server.config.ports), []];
    const next = new ReceiveMessageCommand({ QueueUrl: server.config.settings.queues.rejectedEvents });
    await eventually(async () => {
      const { Messages = [] } = await sqs.send(next);
      return reasons.push(...Messages.map(({ Body }) => JSON.parse(Body).reason)) === 2;
    });
    sqs.destroy();
    expect(reasons).toEqual(expect.arrayContaining(["osaka", "ISO time"].map((text) => expect.stringContaining(text))));
  });

  it("outlives a restart, and is then deleted", async () => {
    const before = await look();
    server = await server.stop().then(start);
    [service, client] = [clientOf(server.url), new ShipfoldClient({ endpoint: server.url })];
    expect(await look()).toEqual(before);
    await command("locker", "delete", "tokyo");
    expect((await service.get("/v1/lockers/tokyo")).code).toBe("no-locker");
  });
});

describe("shipfold check", () => {
  it("passes on the local stack, and leaves nothing", async () => {
    const { code, stdout } = await command("check");
    expect([code, stdout.match(/^ok /gm).length, await client.listLockers()]).toEqual([0, 6, { lockers: [] }]);
  });

  it("explains an endpoint with a path", async () =>
    expect(await shipfold(["check", "--endpoint", `${server.url}/prod`])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("Endpoint output"),
    }));
});
