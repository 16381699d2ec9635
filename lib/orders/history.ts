/** A history as callers see it, with a list of lines, and as shipfold holds it, in columns. */
import { Dictionary } from "../table/dictionary.ts";
import { type Columns, numberItems } from "./columns.ts";
import type { LeftOut } from "./ledger.ts";
import type { Role } from "./roles.ts";

/** One line of demand. */
export interface Demand {
  /** Days since 1970-01-01. */
  time: number;
  sku: string;
  region: string;
  order: string;
  quantity: number;
  /** Per unit; NaN where the file does not say. */
  price: number;
  profit: number;
  premium: boolean;
  /** The product's name, where the export has one. */
  name?: string;
}

export interface History {
  /** In time order. An order that was cancelled in full has quantity 0. The list is made when it is first read. */
  lines: Demand[];
  /** The start of the first day and the end of the last. */
  start: number;
  end: number;
  /** The ship modes that count as same-day. */
  premiumModes: string[];
  /** `layout` is the platform whose export the file was recognised as. */
  files: { name: string; lines: number; columns: Partial<Record<Role, string>>; layout?: string }[];
  leftOut: LeftOut[];
  warnings: string[];
}

/** Whether the ship mode tells same-day lines from regular ones. */
export const showsPremium = (history: History) => history.premiumModes.length > 0;

export type About = Omit<History, "lines">;

/** The histories whose lines nobody has asked for. Once someone has, they may change them, so the list then rules. */
const unlisted = new WeakMap<History, Columns>();

export function historyOf(columns: Columns, about: About): History {
  let lines: Demand[] | undefined;
  const history = {
    get lines() {
      unlisted.delete(history);
      lines ??= linesOf(columns);
      return lines;
    },
    set lines(given) {
      unlisted.delete(history);
      lines = given;
    },
    ...about,
  };
  unlisted.set(history, columns);
  return history;
}

/** All but the lines, which a spread would list. */
export function aboutOf(history: History): About {
  const keys = Object.keys(history).filter((key) => key !== "lines") as (keyof About)[];
  return Object.fromEntries(keys.map((key) => [key, history[key]])) as About;
}

export const isListed = (history: History) => !unlisted.has(history);

export const columnsOf = (history: History): Columns => unlisted.get(history) ?? columnsOfLines(history.lines);

function linesOf(columns: Columns): Demand[] {
  let [code, order] = [0, ""];
  return Array.from(columns.item, (item, at) => {
    if (columns.order[at] !== code) [code, order] = [columns.order[at]!, columns.orders.text(columns.order[at]!)];
    const name = columns.names[columns.skuOf[item]!];
    return {
      time: columns.time[at]!,
      sku: columns.skus[columns.skuOf[item]!]!,
      region: columns.regions[columns.regionOf[item]!]!,
      order,
      quantity: columns.quantity[at]!,
      price: columns.price[at]!,
      profit: columns.profit[at]!,
      premium: columns.premium[at] === 1,
      ...(name && { name }),
    };
  });
}

function columnsOfLines(given: Demand[]): Columns {
  const lines = given.toSorted((a, b) => a.time - b.time);
  const coded = (key: "sku" | "region" | "order") => {
    const dictionary = new Dictionary();
    const codes = Int32Array.from(lines, (line) => dictionary.codeOf(String(line[key] ?? "")));
    return { codes, dictionary, text: (code: number) => dictionary.text(code) };
  };
  const figures = (key: "time" | "quantity" | "price" | "profit") => Float64Array.from(lines, (line) => line[key]);
  const [skus, orders] = [coded("sku"), coded("order")];
  const names = new Map<number, string>();
  lines.forEach(({ name }, at) => void (name && names.set(skus.codes[at]!, name)));
  return {
    ...numberItems({ ...skus, name: (code) => names.get(code) ?? "" }, coded("region")),
    time: figures("time"),
    order: orders.codes,
    orders: orders.dictionary,
    quantity: figures("quantity"),
    price: figures("price"),
    profit: figures("profit"),
    premium: Uint8Array.from(lines, (line) => (line.premium ? 1 : 0)),
  };
}
