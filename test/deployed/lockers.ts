import { describe, expect, it } from "vitest";
import { sampleRequest } from "../support/samples.ts";
import { CUSTOMER, orderWebhook, webhookOf } from "../support/shopify.ts";
import { client, cloud, http, send, withFault } from "./deployment.ts";

describe("a running locker", () => {
  const { orders, kind: _, departures: __, ...settings } = sampleRequest("plan");
  const { sku } = orders[0];
  const now = () => new Date(cloud.now()).toISOString();
  const heard = (type) => cloud.events.filter((event) => event.type === type);

  it("is planned from an upload, and calls its truck", async () => {
    const items = Array.from({ length: 4000 }, (_, at) => ({ sku: `S${at}`, size: 2 }));
    await client.putLocker("leeds", {
      ...settings,
      interval: 1,
      items,
      upload: await client.upload(Buffer.from(JSON.stringify(orders))),
    });
    await withFault(/^keeper dynamodb:/, "fail", 1, cloud.drain);
    await cloud.wait(1);
    await send("Stock Counted", { locker: "leeds", at: now(), stock: [{ sku, onHand: 1 }] });
    await cloud.wait(24 * 60);
    const [{ manifest, load }] = heard("Truck Due");
    expect([heard("Locker Planned").length, (await client.getManifest("leeds", manifest)).load]).toEqual([1, load]);
    expect(await http.get("/v1/lockers/leeds/report")).toContain("The latest trucks");
  });

  it("follows Shopify, and neither stores nor logs a customer", async () => {
    const queued = [];
    const put = async (event) => {
      cloud.disabled.add("CatalogEvents");
      await cloud.put("partner", event);
      queued.push(...cloud.messages.map(({ body }) => body));
      cloud.disabled.clear();
      await cloud.drain();
    };
    await put(
      webhookOf("inventory_levels/update", { inventory_item_id: 7, location_id: 11, available: 40, updated_at: now() }),
    );
    await put(webhookOf("inventory_items/update", { id: 7, sku: "MUG", cost: "2.00", updated_at: now() }));
    await cloud.wait(1);
    await put(webhookOf("orders/create", orderWebhook({ created_at: now() })));
    await put(webhookOf("orders/create", orderWebhook({ created_at: CUSTOMER })));
    expect(JSON.parse(cloud.messages.pop().body).reason).toBe("A Shopify webhook has no usable created_at.");
    const locker = await client.getLocker("leeds");
    expect([locker.counts.orders, locker.stock.find((row) => row.sku === "MUG").onHand]).toEqual([1, 38]);
    expect(cloud.logs.join()).toContain("Event rejected");
    expect(JSON.stringify([queued, cloud.logs, locker, cloud.events])).not.toContain(CUSTOMER);
  });

  it("is deleted with its inbox", async () => {
    await client.sendEvents("leeds", [{ "detail-type": "Order Cancelled", detail: { order: "#1001", at: now() } }]);
    await client.deleteLocker("leeds");
    expect(await client.listLockers()).toEqual({ lockers: [] });
  });
});
