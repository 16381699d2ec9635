/** Shopify's webhooks as a locker's events. An address only chooses the locker, and nothing of a customer goes further. */
import * as z from "zod";
import { total } from "../../lib/numeric/total.ts";
import { isWithinAreas } from "../../lib/orders/area-matching.ts";
import { itemKey, nameAndVariant } from "../../lib/orders/codes.ts";
import { isSameDayMode } from "../../lib/orders/ship-modes.ts";
import type { LockerEvent } from "../../lib/running/events.ts";
import type { ShopifyMapping } from "../services.ts";
import type { InventoryEvent } from "./inventory.ts";

type Event = LockerEvent | InventoryEvent;

const text = z
  .string()
  .nullish()
  .transform((given) => given ?? "");
const id = z.union([z.string(), z.number()]).transform(String);
const time = z.iso.datetime({ offset: true });
const money = z.coerce.number().min(0);
const listOf = <Row extends z.ZodType>(row: Row) =>
  z
    .array(row)
    .nullish()
    .transform((rows) => rows ?? []);

const item = z.object({ sku: text, name: text, title: text, variant_title: text });
/** As the order export names it. */
const skuOf = ({ sku, name, title, variant_title }: z.output<typeof item>) =>
  itemKey(sku, "", name || title, name ? "" : variant_title)[0];

const order = z.object({
  id,
  name: text,
  created_at: time,
  cancelled_at: time.nullish(),
  shipping_address: z
    .object({ city: text, zip: text, province: text, province_code: text, country: text, country_code: text })
    .nullish(),
  shipping_lines: listOf(z.object({ title: text, code: text })),
  line_items: listOf(
    item.extend({
      quantity: z.number().min(0),
      price: money,
      gift_card: z.boolean().nullish(),
      requires_shipping: z.boolean().nullish(),
      discount_allocations: listOf(z.object({ amount: money })),
    }),
  ),
});

function orderEvents(payload: z.output<typeof order>, { lockers }: ShopifyMapping): Event[] {
  const { shipping_address: to, line_items: items, cancelled_at: cancelled } = payload;
  if (!to) return [];
  const place = {
    country: to.country_code || to.country,
    state: to.province_code || to.province,
    city: to.city,
    postcode: to.zip,
  };
  const [locker, { sameDayModes } = { sameDayModes: [] }] =
    Object.entries(lockers).find(([, { areas }]) => isWithinAreas(place, areas)) ?? [];
  // Some shops mark all their goods as needing no shipping.
  const isMarked = items.some((line) => line.requires_shipping);
  const lines = items
    .filter((line) => line.quantity > 0 && !line.gift_card && !(isMarked && line.requires_shipping === false))
    .map((line) => ({
      sku: skuOf(line),
      quantity: line.quantity,
      price: Math.max(0, line.price - total(line.discount_allocations, ({ amount }) => amount) / line.quantity),
    }));
  if (!locker || lines.length === 0) return [];
  const sameDay = payload.shipping_lines.some(({ title, code }) =>
    [title, code].some((mode) => isSameDayMode(mode, sameDayModes)),
  );
  const about = { locker, order: payload.name || payload.id };
  return [
    { "detail-type": "Order Placed", detail: { ...about, alias: payload.id, at: payload.created_at, sameDay, lines } },
    ...(cancelled ? [{ "detail-type": "Order Cancelled" as const, detail: { ...about, at: cancelled } }] : []),
  ];
}

const refund = z.object({
  order_id: id,
  created_at: time,
  refund_line_items: listOf(
    z.object({ quantity: z.number(), restock_type: text, location_id: id.nullish(), line_item: item }),
  ),
});

/** A refund has no address, so every locker hears of it. Only the one that has the order acts. */
function refundEvents(
  { order_id: order, created_at: at, refund_line_items: items }: z.output<typeof refund>,
  { lockers }: ShopifyMapping,
): Event[] {
  return Object.entries(lockers).flatMap(([locker, { location }]) =>
    [true, false].flatMap((restock) => {
      const isHere = (line: (typeof items)[number]) =>
        line.restock_type !== "no_restock" &&
        (location === undefined || (line.location_id ?? String(location)) === String(location));
      const lines = items
        .filter((line) => line.quantity > 0 && isHere(line) === restock)
        .map(({ line_item, quantity }) => ({ sku: skuOf(line_item), quantity }));
      return lines.length > 0
        ? { "detail-type": "Order Cancelled" as const, detail: { locker, order, at, lines, restock } }
        : [];
    }),
  );
}

const level = z.object({ inventory_item_id: id, location_id: id, available: z.number().nullish(), updated_at: time });

function levelEvents(payload: z.output<typeof level>, { lockers, warehouse }: ShopifyMapping): Event[] {
  const { inventory_item_id: item, location_id: location, available, updated_at: at } = payload;
  const locker = Object.keys(lockers).find((name) => String(lockers[name]!.location) === location);
  if (available == null || (!locker && String(warehouse) !== location)) return [];
  return [{ "detail-type": "Inventory Level Changed", detail: { item, location, locker, available, at } }];
}

const product = z.object({
  title: text,
  status: text,
  updated_at: time,
  variants: listOf(z.object({ sku: text, title: text, price: money, inventory_item_id: id.nullish() })),
});

function productEvents({ title, status, updated_at, variants }: z.output<typeof product>): Event[] {
  return variants.flatMap(({ price, inventory_item_id: item, ...variant }): Event[] => {
    const [name, version] = [nameAndVariant(title, variant.title), Date.parse(updated_at)];
    const [sku] = itemKey(variant.sku, "", title, variant.title);
    const discontinued = status === "archived" || status === "draft";
    return [
      { "detail-type": "Catalog Product Changed", detail: { sku, version, name, price, discontinued } },
      ...(item ? [{ "detail-type": "Inventory Item Named" as const, detail: { item, sku, version } }] : []),
    ];
  });
}

const inventoryItem = z.object({ id, sku: text, cost: money.nullish(), updated_at: time });

function itemEvents({ id: item, sku, cost, updated_at }: z.output<typeof inventoryItem>): Event[] {
  const version = Date.parse(updated_at);
  if (sku === "") return [];
  return [
    { "detail-type": "Inventory Item Named", detail: { item, sku, version } },
    ...(cost == null ? [] : [{ "detail-type": "Catalog Product Changed" as const, detail: { sku, version, cost } }]),
  ];
}

const by =
  <Schema extends z.ZodType>(
    schema: Schema,
    eventsOf: (payload: z.output<Schema>, mapping: ShopifyMapping) => Event[],
  ) =>
  (payload: unknown, mapping: ShopifyMapping) => {
    const { data, error } = schema.safeParse(payload);
    return error
      ? { faults: error.issues.map(({ path }) => path.join(".") || "the payload") }
      : { events: eventsOf(data, mapping) };
  };

const TOPICS = new Map([
  ["orders/create", by(order, orderEvents)],
  ["orders/cancelled", by(order, orderEvents)],
  ["refunds/create", by(refund, refundEvents)],
  ["inventory_levels/update", by(level, levelEvents)],
  ["inventory_items/create", by(inventoryItem, itemEvents)],
  ["inventory_items/update", by(inventoryItem, itemEvents)],
  ["products/create", by(product, productEvents)],
  ["products/update", by(product, productEvents)],
]);

/** `faults` are the names of fields, never their values. Other topics give nothing. */
export function translate(
  detail: unknown,
  mapping: ShopifyMapping,
): { topic: string; webhook: string; events?: Event[]; faults?: string[] } {
  const { metadata, payload } = Object(detail);
  const header = (name: string) =>
    String(
      Object.entries(Object(metadata)).find(
        ([key]) => key.toLowerCase().replace(/^x-/, "") === `shopify-${name}`,
      )?.[1] ?? "",
    );
  const topic = header("topic");
  return {
    topic,
    webhook: header("webhook-id"),
    ...(topic ? TOPICS.get(topic)?.(payload, mapping) : { faults: ["X-Shopify-Topic"] }),
  };
}
