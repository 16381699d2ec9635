/** The files that a warehouse keeps: item rules, regions, a tariff, and stock. */
import * as z from "zod";
import { fields, figure, keyText } from "../input/fields.ts";
import { itemKey } from "../orders/codes.ts";
import type { ByteSource } from "../table/bytes.ts";
import { csvLine } from "../table/csv.ts";
import { type RecordField, type RecordOptions, readRecords } from "../table/records.ts";
import type { FileOptions, Warn } from "../table/table.ts";
import { type ItemRule, itemRuleSchema, regionRuleSchema, siteFields, tariffStepSchema } from "./rules.ts";

type Options = FileOptions & { warn?: Warn };

const SKU: RecordField = {
  text: true,
  required: true,
  names: "variant sku, product sku, stock code, product id, item id, product code, item code",
};
const REGION: RecordField = { text: true };

const ITEM_COLUMNS = {
  sku: SKU,
  region: REGION,
  name: { text: true, names: "product name, title" },
  size: {},
  packSize: { names: "pack, case size" },
  minStock: { names: "min, minimum stock" },
  maxStock: { names: "max, maximum stock" },
  regularMargin: { names: "margin" },
  holdingCost: {},
} satisfies Record<keyof ItemRule, RecordField>;

export const readItemRules = (file: ByteSource, options?: Options) =>
  readRecords(file, ITEM_COLUMNS, itemRuleSchema, options);

export function itemRulesCsv(rules: ItemRule[]): string {
  const columns = Object.keys(ITEM_COLUMNS) as (keyof ItemRule)[];
  return csvLine(columns) + rules.map((rule) => csvLine(columns.map((column) => rule[column] ?? ""))).join("");
}

export function readRegionRules(file: ByteSource, options?: Options) {
  const columns = Object.fromEntries(
    Object.keys(siteFields).map((field) => [field, { text: /departure|regularBy/i.test(field) }]),
  );
  return readRecords(file, { region: { text: true, required: true }, ...columns }, regionRuleSchema, options);
}

export const readTariff = (file: ByteSource, options?: Options) =>
  readRecords(file, { upTo: { required: true }, cost: { required: true, names: "price" } }, tariffStepSchema, options);

/** A count below 0 is stock that was sold before it was booked in. */
const count = (meaning: string) => figure({ min: -1e12, max: 1e12 }, meaning).default(0);
const place = { sku: keyText(1), region: keyText(0).optional(), location: keyText(0).optional() };

export const stockRowSchema = fields({
  ...place,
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
const ITEM = {
  sku: { ...SKU, or: ["productId", "name"] },
  productId: aside("parent sku, variant id, listing id, item number, asin"),
  handle: aside("url handle"),
  name: aside("title, product name, product title, item name, product, item"),
  variant: aside("variant title, variant name, variation name, option1 value"),
  option2Value: aside("option 2 value"),
  option3Value: aside("option 3 value"),
};
const PLACE = { ...ITEM, region: REGION, location: { text: true } };
const COUNTS = "stock on hand, stock, in stock, stock level, quantity, qty, units";

/** Names each row's item as an order line's is named. Shopify gives a product's title on its first row only. */
function itemNamer(): RecordOptions["reshape"] {
  const titles = new Map<string, string>();
  return (cells) => {
    const { sku, productId, handle, name, variant, option2Value, option3Value, ...rest } = cells as Record<
      string,
      string
    >;
    if (handle && name) titles.set(handle, name);
    const options = [variant, option2Value, option3Value].filter(Boolean).join(" / ");
    const [key] = itemKey(sku ?? "", productId ?? "", name ?? titles.get(handle ?? "") ?? "", options);
    return key === "" ? undefined : { sku: key, ...rest };
  };
}

export function readStock(file: ByteSource, options?: Options) {
  const onHand = { required: true, read, names: `on hand (current), quantity on hand, ${COUNTS}, available` };
  const columns = { ...PLACE, onHand, incoming: { read, names: "in transit, on its way" } };
  return readRecords(file, columns, stockRowSchema, { ...options, reshape: itemNamer() });
}

export function readSupply(file: ByteSource, options?: Options) {
  const available = { required: true, read, names: `on hand (current), on hand, ${COUNTS}` };
  return readRecords(file, { ...PLACE, available }, supplyRowSchema, { ...options, reshape: itemNamer() });
}

/** Waiting orders as a plain list, with no dates. */
export function readWaiting(file: ByteSource, options?: Options) {
  const [columns, named] = [{ ...ITEM, region: REGION, quantity: { names: "qty, units" } }, itemNamer()!];
  return readRecords(file, columns, waitingRowSchema, { ...options, reshape: (cells) => named(cells) ?? cells });
}
