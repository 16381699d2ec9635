/** A history's lines as columns, which is how everything in shipfold reads them. */
import { firstAtLeast } from "../numeric/arrays.ts";
import { Pairs } from "../numeric/pairs.ts";
import type { Dictionary } from "../table/dictionary.ts";
import type { Cancellation } from "./cancellations.ts";
import type { Places } from "./places.ts";

/** An item is a sku in a region. Skus, regions and items are each numbered in the order of their texts, items by region first. */
export interface Items {
  skus: string[];
  /** By sku; empty where the export has none. */
  names: string[];
  /** By sku: the space that a unit takes. NaN where the export does not say. */
  sizes: Float64Array;
  regions: string[];
  skuOf: Int32Array;
  regionOf: Int32Array;
}

/** The lines are in time order. */
export interface Columns extends Items {
  /** Days since 1970-01-01. */
  time: Float64Array;
  item: Int32Array;
  /** A code in `orders`; 0 for none. */
  order: Int32Array;
  orders: Pick<Dictionary, "count" | "text">;
  /** 0 for an order that was cancelled in full. */
  quantity: Float64Array;
  /** Per unit; NaN where the file does not say. */
  price: Float64Array;
  profit: Float64Array;
  /** 1 for a line that was shipped same-day. */
  premium: Uint8Array;
  /** Codes in `shipModes` and `places`; 0 for none. */
  shipMode: Int32Array;
  shipModes: Pick<Dictionary, "text">;
  place: Int32Array;
  places: Places;
  /** They are already taken off `quantity`. */
  cancellations?: Cancellation[] | undefined;
}

/** A code for each line, and what the codes stand for. */
interface Coded {
  codes: Int32Array;
  text(code: number): string;
  name?(code: number): string;
  size?(code: number): number;
}

/** Gives 1 for the first line that it is asked about of each order that holds goods. A line with no order id is an order. */
export function orderCounter({ order, orders, quantity }: Columns): (line: number) => number {
  const isSeen = new Uint8Array(orders.count);
  return (line) => {
    if (!(quantity[line]! > 0) || isSeen[order[line]!] === 1) return 0;
    isSeen[order[line]!] = order[line] === 0 ? 0 : 1;
    return 1;
  };
}

export const byText = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

function ranked(codes: Int32Array, { text }: Coded) {
  const sorted = [...new Set(codes)].map((code) => ({ code, text: text(code) })).sort((a, b) => byText(a.text, b.text));
  const rankOf = new Map(sorted.map(({ code }, rank) => [code, rank]));
  return { sorted, ranks: codes.map((code) => rankOf.get(code)!) };
}

/** Overwrites the skus' codes with the lines' items. `check` hears how many those are before their texts are made. */
export function numberItems(
  skus: Coded,
  regions: Coded,
  check?: (items: number) => void,
): Items & { item: Int32Array } {
  const [pairs, item] = [new Pairs(), skus.codes];
  for (let at = 0; at < item.length; at++) item[at] = pairs.add(item[at]!, regions.codes[at]!);
  check?.(pairs.count);
  const sku = ranked(pairs.first.subarray(0, pairs.count), skus);
  const region = ranked(pairs.second.subarray(0, pairs.count), regions);
  const order = sku.ranks
    .map((_, pair) => pair)
    .sort((a, b) => region.ranks[a]! - region.ranks[b]! || sku.ranks[a]! - sku.ranks[b]!);
  const itemOf = new Int32Array(pairs.count);
  for (let at = 0; at < order.length; at++) itemOf[order[at]!] = at;
  for (let at = 0; at < item.length; at++) item[at] = itemOf[item[at]!]!;
  return {
    item,
    skus: sku.sorted.map(({ text }) => text),
    names: sku.sorted.map(({ code }) => skus.name?.(code) ?? ""),
    sizes: Float64Array.from(sku.sorted, ({ code }) => skus.size?.(code) || Number.NaN),
    regions: region.sorted.map(({ text }) => text),
    skuOf: order.map((pair) => sku.ranks[pair]!),
    regionOf: order.map((pair) => region.ranks[pair]!),
  };
}

/** The lines from `start` up to `end`, in the same memory. */
export function between(columns: Columns, start: number, end: number): Columns {
  const [first, last] = [firstAtLeast(columns.time, start), firstAtLeast(columns.time, end)];
  const names = ["time", "item", "order", "quantity", "price", "profit", "premium", "shipMode", "place"] as const;
  return {
    ...columns,
    ...Object.fromEntries(names.map((name) => [name, columns[name].subarray(first, last)])),
    cancellations: columns.cancellations
      ?.filter(({ line }) => line >= first && line < last)
      .map((one) => ({ ...one, line: one.line - first })),
  };
}
