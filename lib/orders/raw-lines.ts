/** Order lines as they are read, in the files' order: a column for each field, with texts as codes. */

import { type Numbers, widened } from "../numeric/arrays.ts";
import { Dictionary } from "../table/dictionary.ts";
import { cellDictionary, type KeySource } from "./codes.ts";
import type { LostUnits, Place } from "./ledger.ts";
import { Places } from "./places.ts";
import type { Platform } from "./platform.ts";
import type { Check } from "./reconciliation.ts";
import type { Role } from "./roles.ts";

export interface RawFile {
  name: string;
  columns: Partial<Record<Role, string>>;
  platform: Platform | undefined;
  /** The tables that are joined to it. */
  joins: string[];
  /** What its platform, or its other dates, say about the order of day and month. */
  dateOrder: "dmy" | "mdy" | undefined;
  /** Shared by the sheets or entries of one file. */
  source: object;
  /** All its lines, of which those kept are `first` up to `end` in the raw lines. */
  lines: number;
  first: number;
  end: number;
  hasClock: boolean;
  isZoned: boolean;
  /** Whether the raw lines have its units' costs in place of their profits, until `convertPrices`. */
  hasCosts: boolean;
  /** A date that can only be day first, one that can only be month first, one that can be both, and whether any is like 24-03-01. */
  dates: { dayFirst?: string; monthFirst?: string; open?: string; short?: boolean };
}

/** What the lines say about an item. */
export interface ItemFacts {
  /** A code in the raw lines' `names`. */
  name: number;
  namedBy?: KeySource;
  /** Those marked as needing shipping, and as needing none. */
  shippedLines: number;
  unshippedLines: number;
  /** Whether it is in the shop's catalog, and was not typed in by hand. */
  isListed: boolean;
  /** The space that a unit takes, or its volume in any unit. 0 or NaN if neither is known. */
  size: number;
  volume: number;
}

/** A reversal that may be taken only off a line of its own order. A ledger's may also be for a part of the price. */
export const [OF_ITS_ORDER, OF_LEDGER] = [1, 2];

/** Added to a zone's lead on UTC in minutes, so that 0 can stand for no zone. */
export const ZONED = 10_000;

/** What a line takes at the peak of reading and sorting, as measured on exports with most of the columns. */
export const BYTES_A_LINE = 90;

export class RawLines {
  count = 0;
  readonly files: RawFile[] = [];
  /** With several files, lines that are no sale are kept at first, with a quantity of 0. */
  keepsUnsold = false;
  /** `OF_ITS_ORDER`, `OF_LEDGER` or 0. */
  reversal = new Uint8Array(0);
  row = new Int32Array(0);
  /** Days since 1970, with the day read before the month until `settleTimes` knows better. */
  time = new Float64Array(0);
  /** The time with the month read first, or 0 if that is the same. */
  monthFirst = new Float64Array(0);
  zone = new Int16Array(0);
  sku = new Int32Array(0);
  region = new Int32Array(0);
  category = new Int32Array(0);
  order = new Int32Array(0);
  customer = new Int32Array(0);
  shipMode = new Int32Array(0);
  currency = new Int32Array(0);
  place = new Int32Array(0);
  /** What a discount on its order took off a unit. */
  discount = new Float32Array(0);
  quantity = new Float64Array(0);
  /** Per unit; NaN where the file does not say. */
  price = new Float64Array(0);
  profit = new Float64Array(0);
  readonly skus = new Dictionary();
  readonly regions = cellDictionary();
  readonly categories = new Dictionary();
  readonly orders = cellDictionary();
  readonly customers = cellDictionary();
  readonly shipModes = cellDictionary();
  readonly currencies = cellDictionary();
  readonly names = new Dictionary();
  readonly places = new Places();
  /** By sku, for those that the files say something about. */
  readonly facts: ItemFacts[] = [];
  readonly checks: Check[] = [];
  /** By order, what refunds that name no item paid back. Overlapping files repeat them, so each is under its date and amount. */
  readonly refunds = new Map<number, Map<string, number>>();

  reserve(lines: number): void {
    if (lines <= this.row.length) return;
    for (const [name, column] of Object.entries(this))
      if (ArrayBuffer.isView(column)) Object.assign(this, { [name]: widened(column as Numbers, lines) });
  }

  factsOf(sku: number): ItemFacts {
    this.facts[sku] ??= { name: 0, shippedLines: 0, unshippedLines: 0, isListed: false, size: 0, volume: 0 };
    return this.facts[sku];
  }

  addRefund(order: number, date: string, amount: number): void {
    if (order === 0 || !(amount > 0)) return;
    this.refunds.set(order, (this.refunds.get(order) ?? new Map()).set(`${date} ${amount}`, amount));
  }

  goodsOf(line: number, units = this.quantity[line]!): LostUnits {
    return { units: Math.max(0, units), price: this.price[line]!, currency: this.currency[line]! };
  }

  placeOf(line: number): Place {
    return { file: this.files.find(({ end }) => line < end)!.name, row: this.row[line]! };
  }
}
