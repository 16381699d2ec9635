/**
 * Shopify's inventory levels name an item by an id, and other webhooks give that id's sku. Each side is stored before it
 * looks for the other, so whichever comes second makes the event.
 */
import type { LockerEvent } from "../../lib/running/events.ts";
import { Table } from "../aws/table.ts";
import type { Services } from "../services.ts";

/** A level with no locker is the warehouse's. */
interface Level {
  location: string;
  locker?: string | undefined;
  available: number;
  at: string;
}

export type InventoryEvent =
  | { "detail-type": "Inventory Level Changed"; detail: Level & { item: string } }
  | { "detail-type": "Inventory Item Named"; detail: { item: string; sku: string; version: number } };

export const isInventoryEvent = (event: unknown): event is InventoryEvent =>
  ["Inventory Level Changed", "Inventory Item Named"].includes(Object(event)["detail-type"]);

const eventOf = (sku: string, { locker, available, at }: Level): LockerEvent =>
  locker
    ? { "detail-type": "Stock Counted", detail: { locker, at, stock: [{ sku, onHand: available }] } }
    : {
        "detail-type": "Catalog Product Changed",
        detail: { sku, version: Date.parse(at), at, inStock: available > 0 },
      };

export async function inventoryEvents(services: Services, event: InventoryEvent): Promise<LockerEvent[]> {
  const [table, id] = [new Table(services, "lockers"), `inventory ${event.detail.item}`];
  const isLevel = event["detail-type"] === "Inventory Level Changed";
  const row = isLevel
    ? { ...event.detail, part: `level ${event.detail.location}`, version: Date.parse(event.detail.at) }
    : { ...event.detail, part: "sku" };
  await table.put({ id, ...row }, "attribute_not_exists(#id) OR #version <= :version", { version: row.version });
  const rows: (Level & { sku?: string })[] = [];
  for await (const one of table.query<(typeof rows)[number]>("#id = :id", { id })) rows.push(one);
  const sku = rows.find((one) => one.sku)?.sku;
  return sku ? (isLevel ? [event.detail] : rows.filter((one) => !one.sku)).map((level) => eventOf(sku, level)) : [];
}
