/** The files that a warehouse keeps: item rules, regions and a tariff. */
import type { ByteSource } from "../table/bytes.ts";
import { csvOf } from "../table/csv.ts";
import { type RecordField, readRecords } from "../table/records.ts";
import type { FileOptions, Warn } from "../table/table.ts";
import { type ItemRule, itemRuleSchema, regionRuleSchema, siteFields, tariffStepSchema } from "./rules.ts";

export type Options = FileOptions & { warn?: Warn };

export const SKU: RecordField = {
  text: true,
  required: true,
  names:
    "variant sku, product sku, stock code, product id, item id, product code, item code, product variant sku, seller sku, msku",
};
export const REGION: RecordField = { text: true };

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

export const itemRulesCsv = (rules: ItemRule[]) => csvOf(Object.keys(ITEM_COLUMNS) as (keyof ItemRule)[], rules);

export function readRegionRules(file: ByteSource, options?: Options) {
  const columns = Object.fromEntries(
    Object.keys(siteFields).map((field) => [field, { text: /departure|regularBy/i.test(field) }]),
  );
  return readRecords(file, { region: { text: true, required: true }, ...columns }, regionRuleSchema, options);
}

export const readTariff = (file: ByteSource, options?: Options) =>
  readRecords(file, { upTo: { required: true }, cost: { required: true, names: "price" } }, tariffStepSchema, options);
