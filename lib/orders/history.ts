/** A history as callers see it, with a list of lines, and as shipfold holds it, in columns. */
import { Dictionary } from "../table/dictionary.ts";
import { type Columns, numberItems } from "./columns.ts";
import type { LeftOut } from "./ledger.ts";
import { type DeliveryPlace, PLACE_PARTS, Places } from "./places.ts";
import type { Audit } from "./reconciliation.ts";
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
  /** These too are there only if the export has them. `size` is the space that a unit takes. */
  size?: number;
  shipMode?: string;
  place?: DeliveryPlace;
}

export interface History {
  /** In time order. An order that was cancelled in full has quantity 0. The list is made when it is first read. */
  lines: Demand[];
  /** The start of the first day and the end of the last. */
  start: number;
  end: number;
  /** The ship modes that count as same-day. */
  premiumModes: string[];
  /** `layout` is the platform whose export the file was recognised as, and `joins` are the tables joined to it. */
  files: { name: string; lines: number; columns: Partial<Record<Role, string>>; layout?: string; joins?: string[] }[];
  leftOut: LeftOut[];
  warnings: string[];
  audit?: Audit;
  /** The regions that `area` or `areas` made, where the history holds only the orders within their reach. */
  areas?: string[];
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
  const [modes, places]: [string[], DeliveryPlace[]] = [[], []];
  return Array.from(columns.item, (item, at) => {
    if (columns.order[at] !== code) [code, order] = [columns.order[at]!, columns.orders.text(columns.order[at]!)];
    const name = columns.names[columns.skuOf[item]!];
    const [size, mode, place] = [columns.sizes[columns.skuOf[item]!], columns.shipMode[at]!, columns.place[at]!];
    modes[mode] ??= columns.shipModes.text(mode);
    places[place] ??= Object.freeze(columns.places.at(place));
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
      ...(size && { size }),
      ...(mode !== 0 && { shipMode: modes[mode] }),
      ...(place !== 0 && { place: places[place] }),
    };
  });
}

function columnsOfLines(given: Demand[]): Columns {
  const lines = given.toSorted((a, b) => a.time - b.time);
  const coded = (key: "sku" | "region" | "order" | "shipMode") => {
    const dictionary = new Dictionary();
    const codes = Int32Array.from(lines, (line) => dictionary.codeOf(String(line[key] ?? "")));
    return { codes, dictionary, text: (code: number) => dictionary.text(code) };
  };
  const figures = (key: "time" | "quantity" | "price" | "profit") => Float64Array.from(lines, (line) => line[key]);
  const [skus, orders, modes, places] = [coded("sku"), coded("order"), coded("shipMode"), new Places()];
  const lastSaid = <Key extends "name" | "size">(key: Key) =>
    new Map(lines.flatMap((line, at) => (line[key] ? [[skus.codes[at]!, line[key]] as const] : [])));
  const [names, sizes] = [lastSaid("name"), lastSaid("size")];
  const placeOf = ({ place }: Demand) => {
    const [country, state, city, postcode] = PLACE_PARTS.map((part) =>
      places.parts.codeOf(String(place?.[part] ?? "")),
    );
    return places.codeOf(country!, state!, city!, postcode!);
  };
  return {
    ...numberItems(
      { ...skus, name: (code) => names.get(code) ?? "", size: (code) => sizes.get(code) ?? 0 },
      coded("region"),
    ),
    shipMode: modes.codes,
    shipModes: modes.dictionary,
    place: Int32Array.from(lines, (line) => (line.place ? placeOf(line) : 0)),
    places,
    time: figures("time"),
    order: orders.codes,
    orders: orders.dictionary,
    quantity: figures("quantity"),
    price: figures("price"),
    profit: figures("profit"),
    premium: Uint8Array.from(lines, (line) => (line.premium ? 1 : 0)),
  };
}
