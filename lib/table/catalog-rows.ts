/** Turns a table's rows into items, or into the reasons why they are none. `catalog` and `lane` share it. */

import * as z from "zod";
import { InputError, quote } from "../input/errors.ts";
import { describeRange, inRange, type Range, refuse } from "../input/fields.ts";
import { closestName, plainName } from "../input/suggest.ts";
import { type ItemField, MEANINGS, type Truck } from "../item.ts";
import { LIMITS } from "../limits.ts";
import type { ByteSource } from "./bytes.ts";
import { settleDecimal } from "./decimal.ts";
import { columnName, TOTAL, timeUnitsIn } from "./header.ts";
import { whyNoNumber } from "./numbers.ts";
import { openTable } from "./open.ts";
import type { RowProblem } from "./problems.ts";
import type { Chunk, Layout, Rows } from "./rows.ts";
import { type FileOptions, fileFields, rowsOf, type Table, tableOfRecords, type Warn } from "./table.ts";

export interface Column {
  name: ItemField | "size";
  range: Range;
  /** Fills a column that the file lacks, and its blank cells. */
  fallback?: number | undefined;
}

export const UPLOAD_ID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;
const uploadMend = { error: "Write the id that POST /v1/uploads returned." };
export const uploadField = z.string(uploadMend).regex(UPLOAD_ID, uploadMend);
export const noFile = () =>
  new InputError("upload names a file held by a service. Run the job there, or give the file itself.", "upload");
const itemsMend = { error: "Write a list of one or more objects, each with a sku and the item's fields." };

/** Where a request's rows come from. Rows are checked one by one as they are read, so that a bad one sinks no other. */
export const sourceFields = {
  items: z.array(z.unknown(), itemsMend).min(1, itemsMend).optional(),
  upload: uploadField.optional(),
  ...fileFields,
};

interface Source extends FileOptions {
  items?: unknown[] | undefined;
  upload?: string | undefined;
  defaults?: object;
}

export function checkOneSource({ items, upload }: Source, context: z.RefinementCtx): void {
  if (items && upload) refuse(context, "upload", "items and upload are both given. Remove one.");
  if (!items && !upload)
    refuse(context, "items", "items is missing. Write a list of items, or an upload id in upload.");
}

const SKU_NAMES = ["sku", "productid", "itemid", "stockcode", "productcode", "itemcode"];
const KNOWN = new Set([...SKU_NAMES, "region", "size", ...Object.keys(MEANINGS).map(plainName)]);

/** A code that ends in a digit, as most do, is spared the test for a total. */
const NINE = "9".charCodeAt(0);

function slotNames(layout: Layout, columns: Column[]): string[] {
  const header = layout.header.map(columnName);
  const sku = SKU_NAMES.find((name) => header.includes(name)) ?? "sku";
  return [sku, "region", ...columns.map((column) => plainName(column.name))];
}

/** Opens the request's rows and checks that every column is there or has a fallback. */
export async function openCatalog(request: Source, columns: Column[], file?: ByteSource, warn?: Warn): Promise<Table> {
  if (!request.items && !file) throw noFile();
  const table = request.items ? tableOfRecords(request.items) : await openTable(file!, KNOWN, request, warn);
  const { header } = table.layout;
  const names = slotNames(table.layout, columns);
  const strangers = header.filter((cell) => !KNOWN.has(columnName(cell)));
  const problems = ["sku", "region", ...columns.map((column) => column.name)].flatMap((field, slot) => {
    if (header.some((cell) => columnName(cell) === names[slot])) return [];
    const meant = strangers.find((cell) => field.length > 4 && closestName(cell, [field]));
    const hint = meant ? ` Did you mean ${field} by ${quote(meant)}?` : "";
    if (field === "region" || columns[slot - 2]?.fallback !== undefined) {
      if (meant) warn?.(`The column ${quote(meant)} is ignored.${hint}`);
      return [];
    }
    const found = header.slice(0, 12).map(quote).join(", ");
    const mend =
      field === "sku" ? `The columns are ${found}.` : `Add it, or pass --set ${field}=VALUE (defaults in a request).`;
    return [{ field, message: `There is no ${field} column.${hint} ${mend}` }];
  });
  if (problems.length > 0) throw new InputError(problems);
  const cellFor = (name: string) => header.find((cell) => columnName(cell) === plainName(name));
  for (const name of Object.keys(request.defaults ?? {}).filter(cellFor)) {
    warn?.(`There is a ${name} column, so the value set for it fills only blank cells.`);
  }
  const units = timeUnitsIn(columns.flatMap((column) => cellFor(column.name) ?? []));
  if (units.length > 1)
    warn?.(`The header names the time units ${units.join(" and ")}. Nothing is converted, so use one throughout.`);
  await settleDecimal(table, names.slice(2), request);
  return table;
}

/** How many rows of a catalog from `fit` carry each of its warnings. */
export interface Caveats {
  thin: number;
  lumpy: number;
  /** The truck's figures, which may be placeholders. */
  truck?: Truck;
}

/** A cursor over one chunk. After `next`, either `problems` is empty and `values` holds the columns, or it says why not. */
export class CatalogRows {
  sku = "";
  region = "";
  problems: RowProblem[] = [];
  readonly values: Float64Array;
  readonly rows: Rows;
  /** Of the rows so far. Undefined unless the catalog came from `fit`. */
  readonly caveats: Caveats | undefined;
  private readonly layout: Layout;
  private readonly columns: Column[];

  constructor(layout: Layout, chunk: Chunk, columns: Column[]) {
    const isFitted = layout.header.includes("warning") && layout.header.includes("dispersion");
    this.rows = rowsOf(layout, chunk, [...slotNames(layout, columns), ...(isFitted ? ["=warning"] : [])]);
    this.caveats = isFitted ? { thin: 0, lumpy: 0 } : undefined;
    this.layout = layout;
    this.columns = columns;
    this.values = new Float64Array(columns.length);
  }

  next(): boolean {
    const { rows, columns, values } = this;
    if (!rows.next()) return false;
    if (this.problems.length > 0) this.problems = [];
    this.sku = rows.text(0);
    this.region = rows.text(1);
    if (rows.fault) {
      this.report("", rows.fault);
      return true;
    }
    if (this.sku === "") this.report("sku", "sku is blank. Write the item's code.");
    if (this.sku.charCodeAt(this.sku.length - 1) > NINE && this.isTotal()) {
      this.report(
        "sku",
        `sku is ${quote(this.sku)}, so the row looks like a sum of others. Rename it if it is an item.`,
      );
    }
    if (this.sku.length > LIMITS.keyCharacters) this.reportLong("sku");
    if (this.region.length > LIMITS.keyCharacters) this.reportLong("region");
    for (let index = 0; index < columns.length; index++) {
      const value = rows.number(index + 2);
      values[index] = inRange(value, columns[index]!.range) ? value + 0 : this.mend(index, value);
    }
    if (this.caveats && this.problems.length === 0)
      for (const kind of ["thin", "lumpy"] as const)
        if (rows.text(columns.length + 2).includes(kind)) this.caveats[kind]++;
    return true;
  }

  report(column: string, message: string): void {
    const [sku, region] = [this.sku.slice(0, LIMITS.keyCharacters), this.region.slice(0, LIMITS.keyCharacters)];
    this.problems.push({ row: this.rows.row, column, sku, region, message });
  }

  private isTotal(): boolean {
    return this.layout.format !== "objects" && TOTAL.test(this.sku);
  }

  private reportLong(key: "sku" | "region"): void {
    this.report(key, `${key} has ${this[key].length} characters. Shorten it to ${LIMITS.keyCharacters}.`);
  }

  private mend(index: number, value: number): number {
    const { name, range, fallback } = this.columns[index]!;
    const cell = this.rows.text(index + 2);
    if (cell === "" && fallback !== undefined && inRange(fallback, range)) return fallback;
    const meaning = name === "size" ? "the space that one unit takes" : MEANINGS[name];
    let fault = `${value}.`;
    if (cell === "") fault = `${fallback ?? "blank"}.`;
    else if (Number.isNaN(value)) fault = `${quote(cell)}, ${whyNoNumber(cell, this.layout.decimal)}`;
    this.report(name, `${name} is ${fault} Write ${describeRange(range)}: ${meaning}.`);
    return Number.NaN;
  }
}

export function addCaveats(sum: Caveats | undefined, more: Caveats | undefined): Caveats | undefined {
  return sum && more ? { ...more, ...sum, thin: sum.thin + more.thin, lumpy: sum.lumpy + more.lumpy } : (sum ?? more);
}
