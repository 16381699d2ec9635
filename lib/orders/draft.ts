/** Order lines as they are read, in the files' order: a column for each field, with texts as codes. */

import { widened } from "../numeric/arrays.ts";
import { Dictionary } from "../table/dictionary.ts";
import type { Place } from "./ledger.ts";
import type { Platform } from "./platform.ts";
import type { Role } from "./roles.ts";

export interface DraftFile {
  name: string;
  columns: Partial<Record<Role, string>>;
  platform: Platform | undefined;
  /** Shared by the sheets or entries of one file. */
  source: object;
  /** All its lines, of which those kept are `first` up to `end` in the draft. */
  lines: number;
  first: number;
  end: number;
  hasClock: boolean;
  /** A date that can only be day first, one that can only be month first, one that can be both, and whether any is like 24-03-01. */
  dates: { dayFirst?: string; monthFirst?: string; open?: string; short?: boolean };
}

/** Added to a zone's lead on UTC in minutes, so that 0 can stand for no zone. */
export const ZONED = 10_000;

/** What a line takes at the peak of reading and sorting, as measured on exports with most of the columns. */
export const BYTES_A_LINE = 90;

export class Draft {
  count = 0;
  readonly files: DraftFile[] = [];
  /** With several files, lines that are no sale are kept at first, with a quantity of 0. */
  keepsUnsold = false;
  /** 1 for a reversal that may be taken only off a line of its own order. */
  needsOwnOrder = new Uint8Array(0);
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
  quantity = new Float64Array(0);
  /** Per unit; NaN where the file does not say. */
  price = new Float64Array(0);
  profit = new Float64Array(0);
  readonly skus = new Dictionary();
  readonly regions = new Dictionary();
  readonly categories = new Dictionary();
  readonly orders = new Dictionary();
  readonly customers = new Dictionary();
  readonly shipModes = new Dictionary();
  readonly currencies = new Dictionary();
  readonly names = new Dictionary();
  /** By sku. */
  nameOf = new Int32Array(64);

  reserve(lines: number): void {
    if (lines <= this.row.length) return;
    const columns = [
      "row",
      "needsOwnOrder",
      "time",
      "monthFirst",
      "zone",
      "sku",
      "region",
      "category",
      "order",
      "customer",
      "shipMode",
      "quantity",
      "price",
      "profit",
    ] as const;
    for (const name of columns) Object.assign(this, { [name]: widened(this[name], lines) });
  }

  setName(sku: number, name: number): void {
    if (sku >= this.nameOf.length) this.nameOf = widened(this.nameOf, 2 * sku);
    this.nameOf[sku] = name;
  }

  placeOf(line: number): Place {
    return { file: this.files.find(({ end }) => line < end)!.name, row: this.row[line]! };
  }
}
