/** The settings that come from files, and item rules as the item table changes them. */
import * as z from "zod";
import { inFile } from "../../lib/input/errors.ts";
import { spellingOf } from "../../lib/input/suggest.ts";
import { validate } from "../../lib/input/validate.ts";
import { areaFields, readAreas } from "../../lib/orders/area-fields.ts";
import { DATE_ORDERS } from "../../lib/orders/times.ts";
import { planFields } from "../../lib/planning/settings.ts";
import { readItemRules, readRegionRules, readTariff } from "../../lib/settings/rule-files.ts";
import { type ItemRule, itemRulesFor, sameRegion } from "../../lib/settings/rules.ts";
import { readStockOuts } from "../../lib/settings/stock-outs.ts";
import type { Warn } from "../../lib/table/table.ts";
import { sourceOfFile } from "../work/files.ts";

const { items, regions, tariff, stockOuts, current } = planFields;
export const rulesSchema = z.object({ items, regions, tariff, stockOuts, areas: areaFields.areas, current });
export type Rules = z.output<typeof rulesSchema>;

const READERS = {
  items: readItemRules,
  regions: readRegionRules,
  tariff: readTariff,
  stockOuts: readStockOuts,
  areas: readAreas,
};
export type RuleFileName = keyof typeof READERS;

export function readRules(name: RuleFileName, file: File, warn: Warn, order?: string): Promise<Rules> {
  const read = async () => {
    const options = { warn, dateOrder: DATE_ORDERS.find((one) => one === order) };
    const rows = await READERS[name](sourceOfFile(file), options);
    return validate(rulesSchema, { [name]: name !== "tariff" && rows.length === 0 ? undefined : rows });
  };
  return inFile(file.name, read());
}

export type Bounds = Pick<ItemRule, "minStock" | "maxStock">;

/** What holds for each sku in a region, by its spelling. */
export const rulesIn = (region: string, rules?: ItemRule[]) =>
  new Map(itemRulesFor(region, rules).map((rule) => [spellingOf(rule.sku), rule]));

/**
 * The rules with an item's least and most stock in `region` replaced, and all else kept. A rule that names no region
 * may be what held the item, so its bounds are first handed to each of the `regions`.
 */
export function withBounds(
  rules: ItemRule[],
  { sku, region, regions }: { sku: string; region: string; regions: string[] },
  bounds: Bounds,
): ItemRule[] {
  const isOwn = (rule: ItemRule) => spellingOf(rule.sku) === spellingOf(sku);
  const own = rules.filter(isOwn);
  const common = own.find((rule) => !rule.region);
  const name = own[0]?.sku ?? sku;
  const perRegion = (regions.length > 1 ? regions : []).filter(Boolean).map((one) => {
    const rule = own.find((other) => other.region && sameRegion(other.region, one));
    const { minStock = common?.minStock, maxStock = common?.maxStock } = rule ?? {};
    const kept = { ...rule, sku: name, region: one, minStock, maxStock };
    return one === region ? { ...kept, minStock: bounds.minStock, maxStock: bounds.maxStock } : kept;
  });
  const isCommon = regions.length === 1 || region === "";
  const others = own
    .filter((rule) => rule.region && !perRegion.some((one) => sameRegion(one.region, rule.region!)))
    .map((rule) => (sameRegion(rule.region!, region) ? { ...rule, minStock: undefined, maxStock: undefined } : rule));
  const changed = [
    { ...common, sku: name, minStock: undefined, maxStock: undefined, ...(isCommon && bounds) },
    ...perRegion,
    ...others,
  ].map((rule) => Object.fromEntries(Object.entries(rule).filter(([, value]) => value !== undefined)) as ItemRule);
  const saysMore = (rule: ItemRule) => Object.keys(rule).some((key) => key !== "sku" && key !== "region");
  return [...rules.filter((rule) => !isOwn(rule)), ...changed.filter(saysMore)];
}
