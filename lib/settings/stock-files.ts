/** The day's files: a locker's stock, the warehouse's supply and the waiting orders. */
import * as z from "zod";
import { InputError } from "../input/errors.ts";
import { fields, figure, keyText, nameText } from "../input/fields.ts";
import { itemKey } from "../orders/codes.ts";
import type { ByteSource } from "../table/bytes.ts";
import { type RecordField, readRecords } from "../table/records.ts";
import { type Options, REGION, SKU } from "./rule-files.ts";

/** A count below 0 is stock that was sold before it was booked in. */
const count = (meaning: string) => figure({ min: -1e12, max: 1e12 }, meaning).default(0);
const place = { sku: keyText(1), region: keyText(0).optional(), location: keyText(0).optional() };

export const stockRowSchema = fields({
  ...place,
  name: nameText.optional(),
  onHand: count("the units in the locker"),
  incoming: count("the units on their way to it"),
});
export const supplyRowSchema = fields({ ...place, available: count("the units that the warehouse can send") });
export const waitingRowSchema = fields({
  sku: keyText(1),
  region: keyText(0).optional(),
  quantity: figure({ min: 0, max: 1e12 }, "the units ordered").default(1),
  date: z.string({ error: "Write when it was ordered, as YYYY-MM-DD HH:MM." }).optional(),
});

const read = (cell: string) => (/^not stocked$/i.test(cell) ? 0 : undefined);
const aside = (names: string): RecordField => ({ text: true, isAside: true, names });
export const ITEM_COLUMNS = {
  sku: { ...SKU, or: ["productId", "name"] },
  productId: aside("parent sku, variant id, listing id, item number, asin"),
  handle: aside("url handle"),
  name: aside("title, product name, product title, item name, product, item"),
  variant: aside("variant title, variant name, variation name, option1 value"),
  option2Value: aside("option 2 value"),
  option3Value: aside("option 3 value"),
};
const PLACE = { ...ITEM_COLUMNS, region: REGION, location: { text: true } };
const COUNTS = "stock on hand, stock, in stock, stock level, quantity, qty, units";
export const COUNT_COLUMN = {
  required: true,
  read,
  names: `on hand (current), quantity on hand, ${COUNTS}, available`,
};

/** Names each row's item as an order line's is named. Shopify gives a product's title on its first row only. */
export function itemNamer(withName = false) {
  const titles = new Map<string, string>();
  return (cells: Record<string, unknown>): Record<string, unknown> | undefined => {
    const { sku, productId, handle, name, variant, option2Value, option3Value, ...rest } = cells as Record<
      string,
      string
    >;
    if (handle && name) titles.set(handle, name);
    const options = [variant, option2Value, option3Value].filter(Boolean).join(" / ");
    const title = name ?? titles.get(handle ?? "") ?? "";
    const [key] = itemKey(sku ?? "", productId ?? "", title, options);
    return key === ""
      ? undefined
      : { sku: key, ...(withName && sku && title && { name: title.slice(0, 200) }), ...rest };
  };
}

/** Headers to use for the item and its count, where they are not recognised. */
export interface StockColumns {
  skuColumn?: string | undefined;
  onHandColumn?: string | undefined;
}

export async function readStock(file: ByteSource, options?: Options & StockColumns) {
  const columns = {
    ...PLACE,
    sku: { ...PLACE.sku, header: options?.skuColumn, flag: "--sku-column" },
    onHand: { ...COUNT_COLUMN, header: options?.onHandColumn, flag: "--on-hand-column" },
    incoming: { read, names: "in transit, on its way" },
  };
  const named = itemNamer(true);
  let hasStock = false;
  const reshape = (cells: Record<string, unknown>) => {
    hasStock ||= Number(cells.onHand) > 0;
    return named(cells);
  };
  const rows = await readRecords(file, columns, stockRowSchema, { ...options, reshape });
  // It would pass for an empty locker, and the truck would fill it twice.
  if (hasStock && rows.length === 0)
    throw new InputError("No row has a sku or a name. Fill that column in, or pass --sku-column to name another.");
  return rows;
}

export function readSupply(file: ByteSource, options?: Options) {
  const available = { required: true, read, names: `on hand (current), on hand, ${COUNTS}` };
  return readRecords(file, { ...PLACE, available }, supplyRowSchema, { ...options, reshape: itemNamer() });
}

/** Waiting orders as a plain list, with no dates. */
export function readWaiting(file: ByteSource, options?: Options) {
  const [columns, named] = [{ ...ITEM_COLUMNS, region: REGION, quantity: { names: "qty, units" } }, itemNamer()];
  return readRecords(file, columns, waitingRowSchema, { ...options, reshape: (cells) => named(cells) ?? cells });
}
