/** One export's rows into the draft, with every line that is left out counted by its reason. */

import { quote } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { onceEach } from "../table/dictionary.ts";
import { columnName, TOTAL } from "../table/header.ts";
import type { Rows } from "../table/rows.ts";
import { columnsNamed, cursorFor } from "../table/table.ts";
import { readDate, withClock } from "./dates.ts";
import { type Draft, type DraftFile, ZONED } from "./draft.ts";
import type { Export } from "./export.ts";
import { type Ledger, NO_SKU, NOTE, UNREADABLE } from "./ledger.ts";
import { ROLES, type Role } from "./roles.ts";
import { NOTHING } from "./side-columns.ts";
import { type StatusOptions, Verdicts } from "./verdicts.ts";

export interface LineOptions extends StatusOptions {
  /** Codes to leave out, beside the usual fee codes. */
  exclude?: string[] | undefined;
  keepFees?: boolean | undefined;
}

type Reason = [reason: string, cell: string];
const NO_UNITS: Reason = ["quantity of 0", ""];

const FEE_CODES = /^(POST|POSTAGE|DOT|AMAZONFEE|BANK ?CHARGES|CRUK|SHIPPING)$/i;
/** Fees and adjustments in Online Retail. Elsewhere codes as short as these may well be products. */
const STOCK_CODE_FEES = /^(M|D|S|B|C2)$/i;
/** Small enough to stay in the processor's cache. */
const CHUNK_CHARACTERS = 1 << 16;
const SLOT = Object.fromEntries(ROLES.map((role, slot) => [role, slot])) as Record<Role, number>;
const [ROW_KIND, DISCOUNT, FIRST_SIDE] = [ROLES.length, ROLES.length + 1, ROLES.length + 2];

/** `afterChunk` hears how many lines the file has had so far. Gives warnings. */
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
  for await (const chunk of source.table.chunks(
    () => CHUNK_CHARACTERS,
    columnsNamed(source.table.layout, source.slots),
  )) {
    reader.readAll(rowsIn(chunk));
    afterChunk(reader.file.lines);
  }
  reader.file.end = draft.count;
  return reader.verdicts.warnings();
}

class LineReader {
  readonly file: DraftFile;
  readonly verdicts: Verdicts;
  private readonly has: Record<Role, boolean>;
  private readonly source: Export;
  private readonly draft: Draft;
  private readonly ledger: Ledger;
  private readonly isJudged: boolean;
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
  private sideStatuses: number[] = [];
  /** The side column that is ticked, if any. */
  private ticked = "";
  // What `judge` makes of the line.
  private quantity = 0;
  private needsOwnOrder = false;

  constructor(source: Export, options: LineOptions, draft: Draft, ledger: Ledger) {
    const { name, columns, platform } = source;
    this.file = {
      name,
      columns,
      platform,
      source: source.source,
      lines: 0,
      first: draft.count,
      end: draft.count,
      hasClock: false,
      dates: {},
    };
    this.has = Object.fromEntries(ROLES.map((role) => [role, role in columns])) as Record<Role, boolean>;
    [this.source, this.draft, this.ledger] = [source, draft, ledger];
    this.verdicts = new Verdicts(options, platform);
    this.isJudged =
      (
        ["status", "cancelledAt", "type", "lineStatus", "cancelledQuantity", "refundedQuantity", "parent"] as const
      ).some((role) => this.has[role]) ||
      source.reverses ||
      source.sides.some(({ kind }) => kind !== "currency");
    const excluded = new Set(options.exclude?.map((code) => code.toUpperCase()));
    const isFee = (sku: string) =>
      FEE_CODES.test(sku) || (columnName(columns.sku!) === "stockcode" && STOCK_CODE_FEES.test(sku));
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
      const sku = rows.code(SLOT.sku, this.draft.skus);
      this.readOrder(rows, sku);
      this.quantity = this.has.quantity ? rows.number(SLOT.quantity) : 1;
      this.needsOwnOrder = false;
      const fault = this.faultOf(rows, sku);
      const unsold =
        fault ?? (this.isJudged ? this.judge(rows) : undefined) ?? (this.quantity === 0 ? NO_UNITS : undefined);
      if (unsold) this.ledger.leaveOut(unsold[0], { file: this.file.name, row: rows.row }, () => unsold[1]);
      if (unsold) this.quantity = 0;
      // A line that is no sale still shows that this export has its order, and so overrules an earlier export.
      if (!unsold || (!fault && this.draft.keepsUnsold)) this.keep(rows, sku);
    }
  }

  private readOrder(rows: Rows, sku: number): void {
    const { draft, has } = this;
    let order = rows.code(SLOT.order, draft.orders);
    if (order === 0 && this.source.continues && rows.text(SLOT.date) === "" && !TOTAL.test(draft.skus.text(sku)))
      order = this.order;
    const same = order !== 0 && order === this.order;
    this.order = order;
    if (!rows.repeats(SLOT.date) || (this.dateIsCarried && !same) || has.time) {
      const own = rows.text(SLOT.date);
      this.dateIsCarried = own === "";
      this.readTime(own && has.time ? withClock(own, rows.text(SLOT.time)) : own || (same ? this.dateText : ""));
    }
    if (has.region) this.region = rows.code(SLOT.region, draft.regions) || (same ? this.region : 0);
    if (has.shipMode) this.shipMode = rows.code(SLOT.shipMode, draft.shipModes) || (same ? this.shipMode : 0);
    if (has.customer) this.customer = rows.code(SLOT.customer, draft.customers) || (same ? this.customer : 0);
    if (has.status) this.status = rows.code(SLOT.status, this.verdicts.values) || (same ? this.status : 0);
    if (has.cancelledAt) this.cancelled = !NOTHING.test(rows.text(SLOT.cancelledAt)) || (same && this.cancelled);
    // A row that continues an order leaves these blank too.
    if (this.source.sides.length > 0 && !(same && this.dateIsCarried)) this.readSides(rows);
  }

  private readSides(rows: Rows): void {
    [this.sideStatuses, this.ticked] = [[], ""];
    this.source.sides.forEach(({ name, kind }, at) => {
      const slot = FIRST_SIDE + at;
      if (kind === "status") this.sideStatuses.push(rows.code(slot, this.verdicts.values));
      else if (kind === "currency") rows.code(slot, this.draft.currencies);
      else if (!NOTHING.test(rows.text(slot))) this.ticked = name;
    });
  }

  private readTime(text: string): void {
    if (text !== this.dateText) this.date = readDate(text, this.source.table.layout.date1904);
    this.dateText = text;
  }

  /** Why the row is no order line at all. */
  private faultOf(rows: Rows, sku: number): Reason | undefined {
    if (rows.fault) return [UNREADABLE.row, rows.fault];
    if (Number.isNaN(this.date.dayFirst) && Number.isNaN(this.date.monthFirst)) {
      const cells = [SLOT.date, SLOT.order, SLOT.sku].map((slot) => rows.text(slot));
      if (cells[0] === this.file.columns.date || cells.some((cell) => TOTAL.test(cell)))
        return ["a total, or the header again", cells.find(Boolean)!];
      return sku === 0 ? [NOTE, cells.find(Boolean) ?? ""] : [UNREADABLE.date, this.dateText];
    }
    const { platform } = this.source;
    if (platform?.onlyRowsWith && rows.text(ROW_KIND) !== platform.onlyRowsWith.value)
      return ["a fee or tax, not an order line", rows.text(ROW_KIND)];
    if (sku === 0) {
      const isItem = !this.has.name || (rows.text(SLOT.name) !== "" && !platform?.ledger);
      return [isItem ? NO_SKU : "no item: an order's own row, or a payment", ""];
    }
    if (this.has.region && this.isLongRegion(this.region)) return ["sku or region too long", ""];
    if (this.skuFault(sku)) return [this.skuFault(sku), rows.text(SLOT.sku)];
    if (Math.abs(this.quantity) <= 1e9) return undefined;
    // Some platforms leave the quantity of a cancelled line, or of a refund, blank.
    const isBlank = this.isJudged && rows.text(SLOT.quantity) === "";
    if (isBlank) this.quantity = Number.MIN_VALUE;
    const isUnsold = isBlank && (this.judge(rows, false) !== undefined || this.quantity < 0);
    this.quantity = 0;
    return isUnsold ? undefined : [UNREADABLE.quantity, rows.text(SLOT.quantity)];
  }

  /** Why the line is no sale. It may instead change the line's quantity. */
  private judge(rows: Rows, counts = true): Reason | undefined {
    const { has, verdicts, status } = this;
    const isLedger = this.source.platform?.ledger === true;
    const [type, lineStatus] = [rows.code(SLOT.type, verdicts.values), rows.code(SLOT.lineStatus, verdicts.values)];
    if (has.parent && !NOTHING.test(rows.text(SLOT.parent))) return ["part of another line", rows.text(SLOT.sku)];
    if (isLedger && verdicts.meaningOf(type) === undefined)
      return ["a transaction that is no sale or refund", verdicts.values.text(type)];
    const codes = [type, status, lineStatus, ...this.sideStatuses];
    const voided = codes.find((code) => verdicts.meaningOf(code) === "void");
    const reversal = codes.find((code) => verdicts.meaningOf(code) === "reversal");
    if (reversal !== undefined || this.quantity < 0 || this.source.reverses) {
      // A status may mark the sale itself, which leaves nothing to take the line off.
      this.needsOwnOrder = isLedger || (this.quantity > 0 && reversal !== type && !this.source.reverses);
      this.quantity = -Math.abs(this.quantity);
      return undefined;
    }
    if (this.cancelled || this.ticked || voided !== undefined)
      return [
        "order marked cancelled, refunded, failed or draft",
        voided === undefined ? this.ticked || this.file.columns.cancelledAt! : verdicts.values.text(voided),
      ];
    const ordered = this.quantity;
    for (const role of ["cancelledQuantity", "refundedQuantity"] as const)
      if (has[role]) this.quantity = Math.max(0, this.quantity - (Math.abs(rows.number(SLOT[role])) || 0));
    if (this.quantity === 0 && ordered > 0) return ["line cancelled or refunded in full", rows.text(SLOT.sku)];
    if (counts && this.quantity > 0) for (const code of new Set(codes)) verdicts.count(code);
    return undefined;
  }

  /** A column that the export lacks is never written to, and so takes no memory. */
  private keep(rows: Rows, sku: number): void {
    const { draft, file, date, has } = this;
    const at = draft.count++;
    if (at === draft.row.length) draft.reserve(Math.ceil(1.5 * at) + 1024);
    draft.row[at] = rows.row;
    draft.time[at] = date.dayFirst;
    if (date.dayFirst !== date.monthFirst) {
      draft.monthFirst[at] = date.monthFirst;
      const kind = Number.isNaN(date.monthFirst) ? "dayFirst" : Number.isNaN(date.dayFirst) ? "monthFirst" : "open";
      file.dates[kind] ??= `${file.name} row ${rows.row} has ${quote(this.dateText)}`.trimStart();
    }
    if (date.isShort) file.dates.short = true;
    if (date.offset !== undefined) draft.zone[at] = ZONED + Math.round(1440 * date.offset);
    file.hasClock ||= date.hasClock;
    // A line's total and profit are of the quantity that stands beside them, before anything is taken off it.
    const written = this.isJudged && has.quantity ? rows.number(SLOT.quantity) : this.quantity;
    const price = has.price ? rows.number(SLOT.price) : rows.number(SLOT.total) / written;
    // Money that goes back, for units that are not written as negative.
    const isRefund = price < 0 && written > 0 && this.quantity > 0;
    draft.sku[at] = sku;
    draft.quantity[at] = isRefund ? -this.quantity : this.quantity;
    const discount = this.source.isDiscounted ? Math.abs(rows.number(DISCOUNT) / written) || 0 : 0;
    draft.price[at] = Math.max(0, Math.abs(price) - discount);
    draft.profit[at] = has.profit ? rows.number(SLOT.profit) / written : Number.NaN;
    if (this.needsOwnOrder) draft.needsOwnOrder[at] = 1;
    if (this.order) draft.order[at] = this.order;
    if (this.region) draft.region[at] = this.region;
    if (this.customer) draft.customer[at] = this.customer;
    if (this.shipMode) draft.shipMode[at] = this.shipMode;
    if (has.category) draft.category[at] = rows.code(SLOT.category, draft.categories);
    if (has.name && this.quantity > 0 && !draft.nameOf[sku]) draft.setName(sku, rows.code(SLOT.name, draft.names));
  }
}
