/** What the catalog says of each product. Each field keeps its highest version, so changes may come in any order. */
import { ASSUMPTIONS } from "../demand/assumptions.ts";
import { spellingOf } from "../input/suggest.ts";
import { isoDate } from "../orders/dates.ts";
import type { PlannedStock } from "../planning/planned.ts";
import type { PlanSettings } from "../planning/settings.ts";
import { type ItemRule, indexBySku, itemRulesFor } from "../settings/rules.ts";
import type { StockOut } from "../settings/stock-outs.ts";
import type { ShopClock } from "./clock.ts";

type Value = string | number | boolean;

export interface ProductChange {
  type: "product";
  sku: string;
  version: number;
  at: number;
  fields: Record<string, Value | undefined>;
}

export interface Product {
  sku: string;
  fields: Record<string, [version: number, value: Value]>;
  /** The latest changes of `inStock`, by version. */
  supply: [version: number, inStock: boolean, at: number][];
}

const SUPPLY_CHANGES = 200;

/** The field that a removal from one region sets. */
export const removalField = (region: string) => (region ? `removed from ${spellingOf(region)}` : "discontinued");

export function productOf({ sku, version, at, fields: { inStock, ...rest } }: ProductChange): Product {
  const given = Object.entries(rest).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, [version, value]]],
  );
  return {
    sku,
    fields: Object.fromEntries(given),
    supply: inStock === undefined ? [] : [[version, inStock === true, at]],
  };
}

/** At equal versions the greater value wins, and so a removal beats a change. */
export function merged(a: Product | undefined, b: Product): Product {
  const fields = [...Object.entries(a?.fields ?? {}), ...Object.entries(b.fields)].sort(
    ([, one], [, other]) => one[0] - other[0] || (one[1] < other[1] ? -1 : Number(one[1] > other[1])),
  );
  const supply = [...(a?.supply ?? []), ...b.supply]
    .sort((one, other) => one[0] - other[0] || one[2] - other[2] || Number(one[1]) - Number(other[1]))
    .filter(([version], at, all) => version !== all[at - 1]?.[0]);
  return {
    sku: b.sku,
    fields: Object.fromEntries([...new Map(fields)].sort(([one], [other]) => (one < other ? -1 : 1))),
    supply: supply.slice(-SUPPLY_CHANGES),
  };
}

/** As it stands for a locker that goes by these names. */
export function factsOf(product: Product | undefined, names: string[]) {
  const { fields = {}, supply = [] } = product ?? {};
  const figure = (name: string) => fields[name]?.[1] as number | undefined;
  const [version, isOver] = fields.discontinued ?? [-1, false];
  return {
    price: figure("price"),
    cost: figure("cost"),
    size: figure("size"),
    packSize: figure("packSize"),
    inStock: supply.at(-1)?.[1] ?? true,
    discontinued: isOver === true || names.some((name) => name && (fields[removalField(name)]?.[0] ?? -2) >= version),
  };
}

type CatalogSettings = Pick<
  PlanSettings,
  "items" | "stockOuts" | "marginRate" | "regularMargin" | "holdingRate" | "holdingCost"
>;

/** A new price moves the margin by as much, where the cost is known from the export. */
function economicsOf(
  { price, cost }: ReturnType<typeof factsOf>,
  row: PlannedStock | undefined,
  settings: CatalogSettings,
  hasCosts: boolean,
) {
  const { marginRate = ASSUMPTIONS.marginRate.fallback, holdingRate = ASSUMPTIONS.holdingRate.fallback } = settings;
  const sellsAt = price ?? row?.price ?? undefined;
  const costs = cost ?? (price !== undefined && hasCosts && row?.price ? row.price - row.regularMargin : undefined);
  const byRate =
    price !== undefined && !hasCosts && settings.regularMargin === undefined ? marginRate * price : undefined;
  return {
    regularMargin: sellsAt !== undefined && costs !== undefined ? sellsAt - costs : byRate,
    holdingCost: price !== undefined && settings.holdingCost === undefined ? holdingRate * price : undefined,
  };
}

function stockOutsOf({ sku, supply }: Product, clock: ShopClock): StockOut[] {
  const turns = supply.filter(([, inStock], at) => inStock !== (supply[at - 1]?.[1] ?? true));
  return turns.flatMap(([, inStock, at], place) => {
    const [from, back] = [isoDate(clock.dayAt(at)), turns[place + 1]?.[2]];
    const until = back === undefined ? undefined : isoDate(clock.dayAt(back));
    return inStock || (until && until <= from) ? [] : { sku, from, ...(until && { until }) };
  });
}

interface Context {
  /** The locker's id, and last its region. */
  names: string[];
  stock: PlannedStock[];
  hasCosts: boolean;
  clock: ShopClock;
}

/** The settings' rules and stock-outs with the catalog's. A rule of the settings wins, unless its item is discontinued. */
export function withCatalog(
  settings: CatalogSettings,
  products: Product[],
  { names, stock, hasCosts, clock }: Context,
) {
  if (products.length === 0) return { items: settings.items, stockOuts: settings.stockOuts };
  const own = itemRulesFor(names.at(-1)!, settings.items);
  const rules = new Map(own.map(({ region: _, ...rule }): [string, ItemRule] => [spellingOf(rule.sku), rule]));
  const findRow = indexBySku(stock);
  for (const product of products) {
    const [{ sku }, facts] = [product, factsOf(product, names)];
    const rule = Object.entries({
      sku,
      name: product.fields.name?.[1],
      size: facts.size,
      packSize: facts.packSize,
      ...economicsOf(facts, stock[findRow(sku)], settings, hasCosts),
      ...rules.get(spellingOf(sku)),
      ...(facts.discontinued && { minStock: undefined, maxStock: 0 }),
    }).filter(([, value]) => value !== undefined);
    if (rule.length > 1) rules.set(spellingOf(sku), Object.fromEntries(rule) as ItemRule);
  }
  const stockOuts = [...(settings.stockOuts ?? []), ...products.flatMap((product) => stockOutsOf(product, clock))];
  return {
    items: rules.size > 0 ? [...rules.values()] : undefined,
    stockOuts: stockOuts.length > 0 ? stockOuts : undefined,
  };
}
