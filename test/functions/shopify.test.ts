import { expect, it } from "vitest";
import { translate } from "../../functions/shopify/translate.ts";
import { CUSTOMER, MAPPING, orderWebhook, webhookOf } from "../support/shopify.ts";

const at = "2027-01-04T10:00:00+01:00";
const detailsOf = (topic, payload) =>
  translate(webhookOf(topic, payload).detail, MAPPING).events.map(({ detail }) => detail);

it("turns an order into its goods at their net prices, named as the export names them", () => {
  const lines = [
    { sku: "MUG", quantity: 2, price: 8.5 },
    { sku: "Tea - Green", quantity: 1, price: 4 },
  ];
  expect(detailsOf("orders/create", orderWebhook())).toEqual([
    { locker: "leeds", order: "#1001", alias: "5001", at, sameDay: true, lines },
  ]);
});

it.each([
  [{ city: "Bradford", zip: "BD1 1AA" }, "Standard", [["leeds", false]]],
  [{ city: "Bradford", zip: "BD10 1AA" }, "Same Day", []],
  [{ city: "York", zip: "YO1 7HH" }, "Bike", [["york", true]]],
  [{ city: "York", zip: "YO1 7HH" }, "Same Day", [["york", false]]],
  [null, "Same Day", []],
])("sends an order for %j by %s to %j", (shipping_address, title, expected) => {
  const details = detailsOf("orders/create", orderWebhook({ shipping_address, shipping_lines: [{ title }] }));
  expect(details.map(({ locker, sameDay }) => [locker, sameDay])).toEqual(expected);
});

it("gives a cancellation with its order, and a refund's lines by whether they came back to the locker", () => {
  expect(detailsOf("orders/cancelled", orderWebhook({ cancelled_at: at }))[1]).toEqual({
    locker: "leeds",
    order: "#1001",
    at,
  });
  const refund_line_items = [
    { quantity: 1, restock_type: "return", location_id: 11, line_item: { sku: "MUG" } },
    { quantity: 2, restock_type: "return", location_id: 10, line_item: { sku: "JUG" } },
    { quantity: 3, restock_type: "no_restock", location_id: null, line_item: { sku: "POT" } },
  ];
  const details = detailsOf("refunds/create", { order_id: 5001, created_at: at, note: CUSTOMER, refund_line_items });
  expect(
    details.map(({ locker, order, restock, lines }) => `${locker} ${order} ${restock} ${lines.map(({ sku }) => sku)}`),
  ).toEqual(["leeds 5001 true MUG", "leeds 5001 false JUG,POT", "york 5001 true MUG,JUG", "york 5001 false POT"]);
});

it("gives each variant of a product, and only the levels of locations that it knows", () => {
  const variants = [{ sku: "", title: "Green", price: "4.50", inventory_item_id: 7 }];
  const [sku, version] = ["Tea - Green", Date.parse(at)];
  expect(detailsOf("products/update", { title: "Tea", status: "archived", updated_at: at, variants })).toEqual([
    { sku, version, name: sku, price: 4.5, discontinued: true },
    { item: "7", sku, version },
  ]);
  const levelAt = (location_id) =>
    detailsOf("inventory_levels/update", { inventory_item_id: 7, location_id, available: 0, updated_at: at });
  expect([11, 10, 12].map((id) => levelAt(id).map(({ locker }) => locker))).toEqual([["leeds"], [undefined], []]);
});

it("reads headers in lower case without X-, and passes over other topics", () => {
  expect(
    translate({ payload: orderWebhook(), metadata: { "shopify-topic": "orders/create" } }, MAPPING).events,
  ).toHaveLength(1);
  expect(translate(webhookOf("customers/create", { email: CUSTOMER }).detail, MAPPING)).toEqual({
    topic: "customers/create",
    webhook: "w1",
  });
});
