/** One export's rows into the draft, with every line that is left out counted by its reason. */

import { quote } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import type { ByteSource } from "../table/bytes.ts";
import { settleDecimal } from "../table/decimal.ts";
import { Dictionary, onceEach } from "../table/dictionary.ts";
import { columnName } from "../table/header.ts";
import type { Rows } from "../table/rows.ts";
import { cursorFor, type FileOptions, openTable, type Table, type Warn } from "../table/table.ts";
import { readDate } from "./dates.ts";
import { type Draft, type DraftFile, ZONED } from "./draft.ts";
import type { Ledger } from "./ledger.ts";
import { type ColumnChoices, knownNames, ROLES, type Role, recognise } from "./roles.ts";

export interface LineOptions extends FileOptions {
  columns?: ColumnChoices | undefined;
  /** Codes to leave out, beside the usual fee codes. */
  exclude?: string[] | undefined;
  keepFees?: boolean | undefined;
}

export interface Export {
  name: string;
  table: Table;
  columns: Partial<Record<Role, string>>;
  /** Each role's column, as `rowsOf` takes them. */
  slots: string[];
}

const FEE_CODES = /^(POST|POSTAGE|DOT|AMAZONFEE|BANK ?CHARGES|CRUK|SHIPPING)$/i;
/** Fees and adjustments in Online Retail. Elsewhere codes as short as these may well be products. */
const STOCK_CODE_FEES = /^(M|D|S|B|C2)$/i;
const VOID_STATUS =
  /^(wc-)?(cancell?ed|refunded|voided|failed|expired|trash|(checkout-|auto-)?draft|pending payment)$|^wc-pending$/i;
/** Small enough to stay in the processor's cache. */
const CHUNK_CHARACTERS = 1 << 16;
const SLOT = Object.fromEntries(ROLES.map((role, slot) => [role, slot])) as Record<Role, number>;

export async function openExport(name: string, source: ByteSource, options: LineOptions, warn: Warn): Promise<Export> {
  const choices = options.columns ?? {};
  const table = await openTable(source, knownNames(choices), options, warn);
  const columns = recognise(table.layout.header, choices);
  const slots = ROLES.map((role) => (columns[role] ? columnName(columns[role]) : "-"));
  await settleDecimal(
    table,
    [SLOT.quantity, SLOT.price, SLOT.total, SLOT.profit].map((slot) => slots[slot]!),
    options,
  );
  if (!columns.quantity)
    warn("No quantity column is recognised, so each line counts as one unit. Pass --quantity-column if there is one.");
  return { name, table, columns, slots };
}

/** `afterChunk` hears how many lines the file has had so far. */
export async function readLines(
  source: Export,
  options: LineOptions,
  draft: Draft,
  ledger: Ledger,
  afterChunk: (lines: number) => void,
) {
  const reader = new LineReader(source, options, draft, ledger);
  draft.files.push(reader.file);
  const rowsIn = cursorFor(source.table.layout, source.slots);
  for await (const chunk of source.table.chunks(() => CHUNK_CHARACTERS)) {
    reader.readAll(rowsIn(chunk));
    afterChunk(reader.file.lines);
  }
  reader.file.end = draft.count;
}

class LineReader {
  readonly file: DraftFile;
  private readonly has: Record<Role, boolean>;
  private readonly draft: Draft;
  private readonly ledger: Ledger;
  private readonly statuses = new Dictionary();
  private readonly isVoid = onceEach(this.statuses, (status) => VOID_STATUS.test(status));
  private readonly isLongRegion: (region: number) => boolean;
  private readonly skuFault: (sku: number) => string;
  // The order's own cells. Shopify writes them on its first line only.
  private order = 0;
  private dateText = "";
  private dateIsCarried = false;
  private date = readDate("");
  private region = 0;
  private shipMode = 0;
  private customer = 0;
  private status = 0;
  private cancelled = false;

  constructor({ name, columns, slots }: Export, options: LineOptions, draft: Draft, ledger: Ledger) {
    this.file = { name, columns, lines: 0, first: draft.count, end: draft.count, hasClock: false, dates: {} };
    this.has = Object.fromEntries(ROLES.map((role) => [role, role in columns])) as Record<Role, boolean>;
    this.draft = draft;
    this.ledger = ledger;
    const excluded = new Set(options.exclude?.map((code) => code.toUpperCase()));
    const isFee = (sku: string) =>
      FEE_CODES.test(sku) || (slots[SLOT.sku] === "stockcode" && STOCK_CODE_FEES.test(sku));
    this.isLongRegion = onceEach(draft.regions, (region) => region.length > LIMITS.keyCharacters);
    this.skuFault = onceEach(draft.skus, (sku) => {
      if (sku.length > LIMITS.keyCharacters) return "sku or region too long";
      if (excluded.has(sku.toUpperCase())) return "excluded code";
      return !options.keepFees && isFee(sku) ? "fee code, not a product" : "";
    });
  }

  readAll(rows: Rows): void {
    while (rows.next()) {
      this.file.lines++;
      this.readOrder(rows);
      const sku = rows.code(SLOT.sku, this.draft.skus);
      const quantity = this.has.quantity ? rows.number(SLOT.quantity) : 1;
      const fault = this.faultOf(rows, sku, quantity);
      if (fault) this.ledger.leaveOut(fault[0], { file: this.file.name, row: rows.row }, () => fault[1]);
      else this.keep(rows, sku, quantity);
    }
  }

  private readOrder(rows: Rows): void {
    const { draft, has } = this;
    const order = rows.code(SLOT.order, draft.orders);
    const same = order !== 0 && order === this.order;
    this.order = order;
    if (!rows.repeats(SLOT.date) || (this.dateIsCarried && !same)) {
      const own = rows.text(SLOT.date);
      this.dateIsCarried = own === "";
      this.readTime(own || (same ? this.dateText : ""));
    }
    if (has.region) this.region = rows.code(SLOT.region, draft.regions) || (same ? this.region : 0);
    if (has.shipMode) this.shipMode = rows.code(SLOT.shipMode, draft.shipModes) || (same ? this.shipMode : 0);
    if (has.customer) this.customer = rows.code(SLOT.customer, draft.customers) || (same ? this.customer : 0);
    if (has.status) this.status = rows.code(SLOT.status, this.statuses) || (same ? this.status : 0);
    if (has.cancelledAt) this.cancelled = rows.text(SLOT.cancelledAt) !== "" || (same && this.cancelled);
  }

  private readTime(text: string): void {
    if (text !== this.dateText) this.date = readDate(text);
    this.dateText = text;
  }

  private faultOf(rows: Rows, sku: number, quantity: number): [reason: string, cell: string] | undefined {
    if (rows.fault) return ["malformed row", rows.fault];
    if (Number.isNaN(this.date.dayFirst) && Number.isNaN(this.date.monthFirst))
      return ["no readable date", this.dateText];
    if (sku === 0) return ["no sku", ""];
    if (this.has.region && this.isLongRegion(this.region)) return ["sku or region too long", ""];
    if (!(Math.abs(quantity) <= 1e9)) return ["no readable quantity", rows.text(SLOT.quantity)];
    if (quantity === 0) return ["quantity of 0", ""];
    if (this.skuFault(sku)) return [this.skuFault(sku), rows.text(SLOT.sku)];
    if (quantity > 0 && (this.cancelled || (this.has.status && this.isVoid(this.status))))
      return ["order marked cancelled, refunded, failed or draft", this.statuses.text(this.status)];
    return undefined;
  }

  /** A column that the export lacks is never written to, and so takes no memory. */
  private keep(rows: Rows, sku: number, quantity: number): void {
    const { draft, file, date } = this;
    const at = draft.count++;
    if (at === draft.row.length) draft.reserve(Math.ceil(1.5 * at) + 1024);
    draft.row[at] = rows.row;
    draft.time[at] = date.dayFirst;
    if (date.dayFirst !== date.monthFirst) {
      draft.monthFirst[at] = date.monthFirst;
      const kind = Number.isNaN(date.monthFirst) ? "dayFirst" : Number.isNaN(date.dayFirst) ? "monthFirst" : "open";
      file.dates[kind] ??= `${file.name} row ${rows.row} has ${quote(this.dateText)}`.trimStart();
    }
    if (date.offset !== undefined) draft.zone[at] = ZONED + Math.round(1440 * date.offset);
    file.hasClock ||= date.hasClock;
    draft.sku[at] = sku;
    draft.quantity[at] = quantity;
    draft.price[at] = this.has.price ? rows.number(SLOT.price) : rows.number(SLOT.total) / quantity;
    draft.profit[at] = this.has.profit ? rows.number(SLOT.profit) / quantity : Number.NaN;
    if (this.order) draft.order[at] = this.order;
    if (this.region) draft.region[at] = this.region;
    if (this.customer) draft.customer[at] = this.customer;
    if (this.shipMode) draft.shipMode[at] = this.shipMode;
    if (this.has.category) draft.category[at] = rows.code(SLOT.category, draft.categories);
    if (this.has.name && quantity > 0 && !draft.nameOf[sku]) draft.setName(sku, rows.code(SLOT.name, draft.names));
  }
}
