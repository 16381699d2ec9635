/** Exports that do not have a row for each order line, rewritten so that they do. */
import { bareName } from "../input/suggest.ts";
import { recordOf } from "../table/json.ts";
import { cellsAt, type Table, table, wholeRowCursor } from "../table/table.ts";

/** The columns that an unfolded table gains. */
export const LINE_COLUMNS = {
  sku: "Line SKU",
  quantity: "Line quantity",
  price: "Line price",
  total: "Line total",
  name: "Line name",
  productId: "Line product id",
  variant: "Line variant",
};
/** The keys or headers that fill them, in the same order. */
const PATTERNS = [
  /^(sku|sellersku|skureferenceno|code|ugs|artikelnummer|商品選項貨號)$/,
  /^(qty|quantity|quantityordered|menge|anzahl|quantite|cantidad|quantidade|adet|數量)$/,
  /^(unitprice|price|cost|preis|prix|precio|preco|fiyat|價格)$/,
  /^(total|totalprice|linetotal)$/,
  /^(name|title|商品名稱)$/,
  /^((product|variant|variation)id|parentskureferenceno|主商品貨號)$/,
  /^(varianttitle|variant|variationdetails|variationname|商品選項名稱)$/,
];
const [SKU, QUANTITY, TOTAL, NAME, PRODUCT_ID] = [0, 1, 3, 4, 5];
const namesItem = (line: unknown[]) => [SKU, NAME, PRODUCT_ID].some((field) => (line[field] ?? "") !== "");

function fieldOf(key: string): number {
  const name = bareName(key);
  const short = name.replace(/^(product|item|line|order)+/, "");
  return PATTERNS.findIndex((pattern) => pattern.test(name) || pattern.test(short));
}

type Cell = string | number;
/** The lines in a row, each with a cell for each of `LINE_COLUMNS`. */
type Unfolder = { used: number[]; linesIn(cells: string[]): Cell[][] };

/** "Product Item 2 SKU", "Qty 2": the same few columns again and again. */
function numbered(header: string[]): Unfolder | undefined {
  const groups = new Map<string, number[]>();
  header.forEach((cell, column) => {
    const [, before, number, after] = /^(\D+?)(\d{1,3})(\D*)$/.exec(cell) ?? [];
    const field = number ? fieldOf(`${before}${after}`) : -1;
    if (field >= 0) (groups.get(number!) ?? groups.set(number!, []).get(number!)!)[field] ??= column;
  });
  const lines = [...groups.values()].filter((group) => namesItem(group) && group[QUANTITY] !== undefined);
  if (lines.length === 0 || (lines.length === 1 && header.some((cell) => bareName(cell) === "sku"))) return undefined;
  return {
    used: lines.flat(),
    linesIn: (cells) => lines.map((group) => PATTERNS.map((_, field) => cells[group[field]!] ?? "")),
  };
}

/** "Product Qty: 2, Product SKU: A|Product Qty: …", "sku:A|quantity:2", or a JSON list of objects. */
function itemsIn(cell: string): Cell[][] {
  let items: [string, unknown][][] = [];
  if (/^\[\s*\{/.test(cell))
    items = ((recordOf(`{"list":${cell}}`)?.list ?? []) as unknown[]).map((item) => Object.entries(Object(item)));
  else {
    const keys = [...cell.matchAll(/(?:^|[,|;\n]\s*)(?:\[\d+\] )?([\p{L}_][\p{L}\w .]{0,30}):/gu)];
    keys.forEach(({ 0: whole, 1: key, index }, at) => {
      if (key === keys[0]![1]) items.push([]);
      const value = cell.slice(index + whole.length, keys[at + 1]?.index);
      items.at(-1)!.push([key!, value.replace(/;\s*$/, "").trim()]);
    });
  }
  return items.map((pairs) => {
    const line = PATTERNS.map((): Cell => "");
    // A variant's id tells more than its product's.
    for (const [key, value] of [
      ...pairs.toReversed(),
      ...pairs.filter(([key, id]) => /^varia.*id$/i.test(key) && Number(id)),
    ])
      if (fieldOf(key) >= 0 && (typeof value === "string" || typeof value === "number")) line[fieldOf(key)] = value;
    return line;
  });
}

function packed(header: string[], sample: string[][]): Unfolder | undefined {
  const holdsItems = (cell = "") =>
    /(qty|quantity|sku|數量)"?\s*:/i.test(cell) &&
    itemsIn(cell).some((line) => namesItem(line) && line[QUANTITY] !== "");
  const stem = (cell: string) => cell.replace(/\d+/, "");
  const stems = header
    .filter((cell, column) => !/refund|fulfil|return/i.test(cell) && sample.some((cells) => holdsItems(cells[column])))
    .map(stem);
  const used = [...header.keys()].filter((column) => stem(header[column]!) === stems[0]);
  if (used.length === 0 || header.some((cell) => bareName(cell).replace(/^(product|item|line)+/, "") === "sku"))
    return undefined;
  return { used, linesIn: (cells) => used.flatMap((column) => itemsIn(cells[column]!)) };
}

/** "2× Mug, 1× Tea, loose", as WooCommerce's analytics write an order. Its sales are a line's only if it has one line. */
function listed(header: string[], sample: string[][]): Unfolder | undefined {
  const isList = (column: number) =>
    sample.filter((cells) => /^\d+× /.test(cells[column]!)).length > 0.8 * sample.length;
  const [list, sales] = [[...header.keys()].find(isList), header.findIndex((cell) => bareName(cell) === "netsales")];
  if (list === undefined) return undefined;
  return {
    used: [list, sales],
    linesIn: (cells) =>
      cells[list]!.split(/, (?=\d+× )/).map((entry, _, all) => {
        const [, quantity = "", name = ""] = /^(\d+)× (.*)$/s.exec(entry) ?? [];
        const line = { [QUANTITY]: quantity, [NAME]: name, [TOTAL]: all.length === 1 ? cells[sales] : "" };
        return PATTERNS.map((_, field) => line[field] ?? "");
      }),
  };
}

/** A row that cannot be read gets a cell too many, and so stays unreadable. */
function rewritten(source: Table, header: string[], rewriter: () => (cells: string[]) => Cell[][]): Table {
  async function* lines() {
    const [rowsIn, rewrite] = [wholeRowCursor(source.layout), rewriter()];
    for await (const chunk of source.chunks(() => 1 << 16)) {
      let text = "";
      for (const rows = rowsIn(chunk); rows.next(); ) {
        const made = rows.fault ? [[...header, ""]] : rewrite(cellsAt(source.layout, rows));
        for (const cells of made) text += `${JSON.stringify([rows.row, ...cells])}\n`;
      }
      yield text;
    }
  }
  return table({ ...source.layout, format: "cells", header, strict: true }, lines, 0, source.size);
}

/** An address that is a JSON object gains a column for each part of its place. */
function addressesIn(header: string[], sample: string[][]) {
  const parts = header.flatMap((name, column) => {
    const records = /address|^shipping$|^billing$/i.test(name)
      ? sample.map((cells) => recordOf(cells[column]!) ?? {})
      : [];
    const keys = [...new Set(records.flatMap(Object.keys))].filter((key) =>
      /^(country|province|state|city|zip|post)/i.test(key),
    );
    return keys.map((key) => ({ column, key, name: `${name} ${key}` }));
  });
  return {
    header: parts.map(({ name }) => name),
    cellsIn: (cells: string[]) => parts.map(({ column, key }) => String(recordOf(cells[column]!)?.[key] ?? "")),
  };
}

/** Shopify's bulk operations write an order, and later its lines, which name it. */
function withParents(source: Table, sample: string[][]): Table {
  const addresses = addressesIn(source.layout.header, sample);
  const header = [...source.layout.header, ...addresses.header];
  const [id, parent] = [header.indexOf("id"), header.indexOf("__parentId")];
  const ofOrder = header.map((key) => !/^(sku|quantity|currentQuantity|title|name|id)$/.test(key));
  // A money bag, such as {"shopMoney":{"amount":"4.5"}}, stands for its amount.
  const plain = (cell: string) => (cell[0] === "{" && /"amount":"?([-\d.]+)/.exec(cell)?.[1]) || cell;
  return rewritten(source, header, () => {
    const orders = new Map<string, string[]>();
    return (own) => {
      const cells = [...own, ...addresses.cellsIn(own)];
      if (cells[parent] === "") {
        orders.set(cells[id]!, cells);
        // Lines follow their order closely, if not always at once.
        if (orders.size > 100_000) orders.delete(orders.keys().next().value!);
        return [header.map((_, column) => (column === parent ? cells[id]! : ofOrder[column] ? cells[column]! : ""))];
      }
      const order = orders.get(cells[parent]!);
      return [cells.map((cell, column) => plain(cell || (ofOrder[column] && order?.[column]) || ""))];
    };
  });
}

/** Amazon's first kind of settlement report has a line's quantity on one row, and its price on a later one. */
function withQuantities(source: Table): Table {
  const { header } = source.layout;
  const [line, quantity, type] = ["order-item-code", "quantity-purchased", "transaction-type"].map((name) =>
    header.indexOf(name),
  );
  return rewritten(source, header, () => {
    let above: string[] = [];
    return (cells) => {
      const isSame = cells[line!] === above[line!] && cells[type!] === above[type!];
      above = isSame && cells[quantity!] === "" ? cells.with(quantity!, above[quantity!]!) : cells;
      return [above];
    };
  });
}

/** The same table if it already has a line a row, or if `named` has a column that unfolding would take away. */
export function unfolded(source: Table, sample: string[][], named: (column: number) => boolean): Table {
  const { header } = source.layout;
  if (header.includes("__parentId") && header.includes("id")) return withParents(source, sample);
  if (["order-item-code", "quantity-purchased", "price-type"].every((name) => header.includes(name)))
    return withQuantities(source);
  const unfolder = numbered(header) ?? packed(header, sample) ?? listed(header, sample);
  if (!unfolder || unfolder.used.some(named)) return source;
  const kept = [...header.keys()].filter((column) => !unfolder.used.includes(column));
  const addresses = addressesIn(header, sample);
  const columns = [...kept.map((column) => header[column]!), ...addresses.header, ...Object.values(LINE_COLUMNS)];
  return rewritten(source, columns, () => (cells) => {
    const lines = unfolder.linesIn(cells).filter((line) => line.some((cell) => cell !== ""));
    const own = [...kept.map((column) => cells[column]!), ...addresses.cellsIn(cells)];
    return (lines.length > 0 ? lines : [PATTERNS.map(() => "")]).map((line) => [...own, ...line]);
  });
}
