/** One export's rows into the raw lines, with every line that is left out counted by its reason. */

import { quote } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { onceEach } from "../table/dictionary.ts";
import { columnName, TOTAL } from "../table/header.ts";
import type { Chunk, Rows } from "../table/rows.ts";
import type { Table } from "../table/table.ts";
import { type Export, SLOT } from "./export.ts";
import { feeFinder, type GoodsOptions } from "./goods.ts";
import { ItemCells } from "./item-cells.ts";
import { type Ledger, NO_SALE, NO_SKU, NOTE, UNREADABLE } from "./ledger.ts";
import { OrderCells } from "./order-cells.ts";
import { Prices } from "./prices.ts";
import { OF_ITS_ORDER, OF_LEDGER, type RawFile, type RawLines, ZONED } from "./raw-lines.ts";
import { NOTHING } from "./recognition/status-columns.ts";
import { Check } from "./reconciliation.ts";
import { tableFrom } from "./sections.ts";
import { type StatusOptions, Verdicts } from "./verdicts.ts";

export type LineOptions = StatusOptions & GoodsOptions;

/** `counts` is for a line whose units would otherwise have been sold. */
type Reason = [reason: string, cell: string, counts?: boolean];
const NO_UNITS: Reason = ["quantity of 0", ""];
const TRIMMING = "a total, or the header again";
const OWN_ROW = "no item: an order's own row, or a payment";

/** Small enough to stay in the processor's cache. */
const CHUNK_CHARACTERS = 1 << 16;

/** `afterChunk` hears how many lines the file has had so far. Gives warnings, and the table that follows if the file has a second. */
export async function readLines(
  source: Export,
  options: LineOptions,
  raw: RawLines,
  ledger: Ledger,
  afterChunk: (lines: number) => void,
): Promise<{ warnings: string[]; next?: { row: number; table: Table } | undefined }> {
  const reader = new LineReader(source, options, raw, ledger);
  raw.files.push(reader.file);
  for await (const chunk of source.table.chunks(() => CHUNK_CHARACTERS, source.used)) {
    reader.readAll(chunk);
    afterChunk(reader.file.lines);
    if (reader.next) break;
  }
  return { warnings: reader.finish(), next: reader.next };
}

class LineReader {
  readonly file: RawFile;
  next: { row: number; table: Table } | undefined;
  private readonly source: Export;
  private readonly raw: RawLines;
  private readonly ledger: Ledger;
  private readonly order: OrderCells;
  private readonly items: ItemCells;
  private readonly verdicts: Verdicts;
  private readonly prices: Prices;
  private readonly isJudged: boolean;
  private readonly describesItems: boolean;
  private readonly isLongRegion: (region: number) => boolean;
  private readonly skuFault: (sku: number) => string;
  /** The quantities of the lines, and of the rows of sums among them. */
  private writtenUnits = 0;
  private readonly statedUnits: number[] = [];
  // The current line.
  private quantity = 0;
  private reversal = 0;

  constructor(source: Export, options: LineOptions, raw: RawLines, ledger: Ledger) {
    const { name, columns, platform, has, joins, dateOrder } = source;
    this.file = {
      name,
      columns,
      platform,
      joins,
      dateOrder,
      source: source.source,
      lines: 0,
      first: raw.count,
      end: raw.count,
      hasClock: false,
      isZoned: false,
      hasCosts: has.cost && !has.profit,
      dates: {},
    };
    [this.source, this.raw, this.ledger] = [source, raw, ledger];
    [this.order, this.items] = [new OrderCells(source, raw), new ItemCells(source, raw)];
    [this.verdicts, this.prices] = [new Verdicts(options, source), new Prices(source)];
    const undoes = has.cancelledAt || has.cancelledQuantity || has.refundedQuantity || has.parent;
    this.isJudged = undoes || source.statuses.length > 0 || source.reverses || platform?.voidName !== undefined;
    this.describesItems = has.name || has.isShipped || has.size || has.length;
    this.isLongRegion = onceEach(raw.regions, (region) => region.length > LIMITS.keyCharacters);
    const feeIn = feeFinder(options, columnName(columns.sku ?? "") === "stockcode");
    this.skuFault = onceEach(raw.skus, (sku) =>
      sku.length > LIMITS.keyCharacters ? "sku or region too long" : feeIn(sku),
    );
  }

  readAll(chunk: Chunk): void {
    const { order, source } = this;
    for (const rows = source.rowsIn(chunk); rows.next(); ) {
      this.file.lines++;
      const sku = this.items.read(rows);
      order.read(rows, sku);
      if (this.isJudged) this.verdicts.read(rows, order);
      const written = source.has.quantity ? rows.number(SLOT.quantity) : 1;
      this.quantity = written;
      this.reversal = 0;
      const fault = this.faultOf(rows, sku);
      if (fault) {
        if (fault[0] !== OWN_ROW && this.startsTable(chunk, rows)) return;
        this.leaveOut(rows, fault, written, Number.NaN);
        continue;
      }
      this.writtenUnits += written || 0;
      const price = this.prices.read(rows, written, order.id, sku);
      const fee = this.skuFault(sku);
      const unsold: Reason | undefined = fee
        ? [fee, this.raw.skus.text(sku), true]
        : ((this.isJudged ? this.judge(rows, price) : undefined) ?? (this.quantity === 0 ? NO_UNITS : undefined));
      if (unsold) this.leaveOut(rows, unsold, written, price);
      // A line that is no sale still shows that this export has its order, and so overrules an earlier export.
      if (!unsold || (!fee && this.raw.keepsUnsold)) this.keep(rows, sku, unsold ? 0 : this.quantity, written, price);
    }
  }

  private leaveOut(rows: Rows, [reason, cell, counts]: Reason, units: number, price: number): void {
    const goods = counts && units > 0 ? { units, price, currency: this.order.currency } : undefined;
    this.ledger.leaveOut(reason, { file: this.file.name, row: rows.row }, () => cell, goods);
  }

  /** Whether the row is the header of another table, where this one ends. */
  private startsTable(chunk: Chunk, rows: Rows): boolean {
    const { table, joins, columns } = this.source;
    const cell = this.order.dateText;
    if (cell === "" || cell === columns.date || joins.length > 0 || !table.layout.header.includes(cell)) return false;
    const next = tableFrom(table, chunk, rows.row);
    if (!next) return false;
    this.next = { row: rows.row, table: next };
    this.file.lines--;
    return true;
  }

  /** Why the row is no order line at all. */
  private faultOf(rows: Rows, sku: number): Reason | undefined {
    const { order, source } = this;
    if (rows.fault) return [UNREADABLE.row, rows.fault];
    const { platform } = source;
    if (platform?.lineRow && !platform.lineRow.includes(rows.text(SLOT.rowKind)))
      return ["a fee or tax, not an order line", rows.text(SLOT.rowKind)];
    if (Number.isNaN(order.date.dayFirst) && Number.isNaN(order.date.monthFirst)) return this.undated(rows, sku);
    // A refund with no item or no quantity says only how much went back. So does a column of refunds beside the sales.
    const isBare = this.verdicts.meaning === "reversal" && (sku === 0 || Number.isNaN(this.quantity));
    if (isBare || (source.has.refunded && !platform)) {
      const amount = Math.abs(rows.number(source.has.refunded ? SLOT.refunded : SLOT.total));
      this.raw.addRefund(order.id, isBare ? `${order.dateText} ${sku}` : "", amount);
    }
    if (sku === 0) return platform || (source.has.name && !(this.quantity > 0)) ? [OWN_ROW, ""] : [NO_SKU, "", true];
    if (source.has.region && this.isLongRegion(order.region)) return ["sku or region too long", "", true];
    if (Math.abs(this.quantity) <= 1e9 || this.skuFault(sku)) return undefined;
    // Some platforms leave the quantity of a cancelled line, or of a refund, blank.
    const isUnsold = this.verdicts.meaning !== "sale" && NOTHING.test(rows.text(SLOT.quantity));
    this.quantity = 0;
    return isUnsold ? undefined : [UNREADABLE.quantity, rows.text(SLOT.quantity)];
  }

  private undated(rows: Rows, sku: number): Reason {
    const cells = [SLOT.date, SLOT.order, SLOT.sku, SLOT.name].map((slot) => rows.text(slot));
    const [first, isSum] = [cells.find(Boolean) ?? "", cells.some((cell) => TOTAL.test(cell))];
    if ((isSum || first === "") && this.quantity > 0 && this.source.has.quantity) this.statedUnits.push(this.quantity);
    if (isSum || cells[0] === this.file.columns.date) return [TRIMMING, first];
    const isLegend = this.file.lines === 1 && !/\d/.test(cells[0]!) && Number.isNaN(this.quantity);
    if (sku === 0 || isLegend) return [NOTE, first];
    const { meaning, text } = this.verdicts;
    if (meaning in NO_SALE) return [NO_SALE[meaning as keyof typeof NO_SALE], text, true];
    return this.source.hasJoinedDate && cells[0] === ""
      ? [UNREADABLE.join, cells[1]!]
      : [UNREADABLE.date, this.order.dateText];
  }

  /** Why the line is no sale. It may instead change the line's quantity. */
  private judge(rows: Rows, price: number): Reason | undefined {
    const { has, platform, reverses } = this.source;
    const { meaning, text, isType } = this.verdicts;
    if (has.parent && !NOTHING.test(rows.text(SLOT.parent))) return ["part of another line", rows.text(SLOT.sku)];
    if (meaning === "other") return ["a transaction that is no sale or refund", text];
    if (meaning === "reversal" || this.quantity < 0 || reverses) {
      // A status may mark the sale itself, which leaves nothing to take the line off.
      const isMarked = this.quantity > 0 && !isType && !reverses;
      this.reversal = platform?.ledger ? OF_LEDGER : isMarked ? OF_ITS_ORDER : 0;
      this.quantity = -Math.abs(this.quantity);
      return undefined;
    }
    if (meaning in NO_SALE) return [NO_SALE[meaning as keyof typeof NO_SALE], text, true];
    if (platform?.voidName?.test(rows.text(SLOT.name))) return [NO_SALE.void, "Voided", true];
    const ordered = this.quantity;
    for (const role of ["cancelledQuantity", "refundedQuantity"] as const)
      if (has[role]) this.quantity = Math.max(0, this.quantity - (Math.abs(rows.number(SLOT[role])) || 0));
    if (this.quantity === 0 && ordered > 0) return ["line cancelled or refunded in full", rows.text(SLOT.sku), true];
    if (this.quantity < ordered)
      this.ledger.takeOff({ units: ordered - this.quantity, price, currency: this.order.currency });
    if (this.quantity > 0) this.verdicts.count();
    return undefined;
  }

  /** A column that the export lacks is never written to, and so takes no memory. */
  private keep(rows: Rows, sku: number, quantity: number, written: number, price: number): void {
    const { raw, file, order } = this;
    const { date } = order;
    const { has } = this.source;
    const at = raw.count++;
    if (at === raw.row.length) raw.reserve(Math.ceil(1.5 * at) + 1024);
    raw.row[at] = rows.row;
    raw.time[at] = date.dayFirst;
    if (date.dayFirst !== date.monthFirst) {
      raw.monthFirst[at] = date.monthFirst;
      const kind = Number.isNaN(date.monthFirst) ? "dayFirst" : Number.isNaN(date.dayFirst) ? "monthFirst" : "open";
      file.dates[kind] ??= `${file.name} row ${rows.row} has ${quote(order.dateText)}`.trimStart();
    }
    if (date.isShort) file.dates.short = true;
    if (date.offset !== undefined) raw.zone[at] = ZONED + Math.round(1440 * date.offset);
    file.isZoned ||= date.offset !== undefined;
    file.hasClock ||= date.hasClock;
    raw.sku[at] = sku;
    // Money that goes back, for units that are not written as negative.
    raw.quantity[at] = price < 0 && written > 0 && quantity > 0 ? -quantity : quantity;
    raw.price[at] = Math.abs(price);
    // A line's profit is of the quantity that stands beside it, before anything is taken off that.
    if (has.profit || has.cost)
      raw.profit[at] = has.profit ? rows.number(SLOT.profit) / written : rows.number(SLOT.cost);
    if (this.reversal) raw.reversal[at] = this.reversal;
    if (order.id) raw.order[at] = order.id;
    if (order.region) raw.region[at] = order.region;
    if (order.customer) raw.customer[at] = order.customer;
    if (order.shipMode) raw.shipMode[at] = order.shipMode;
    if (order.currency) raw.currency[at] = order.currency;
    if (order.place) raw.place[at] = order.place;
    if (has.category) raw.category[at] = rows.code(SLOT.category, raw.categories);
    if (this.describesItems && quantity > 0) this.items.learn(rows, sku);
  }

  finish(): string[] {
    const { raw, file, statedUnits, writtenUnits, items } = this;
    file.end = raw.count;
    this.prices.settle(raw, file);
    if (statedUnits.length > 0) {
      // The last row of sums is the grand total, unless they are all subtotals.
      const [last, all] = [statedUnits.at(-1)!, statedUnits.reduce((sum, units) => sum + units)];
      const check = new Check(file.columns.quantity!, "units");
      check.add(Math.abs(all - writtenUnits) < Math.abs(last - writtenUnits) ? all : last, writtenUnits);
      raw.checks.push(check);
    }
    // A column that stands in for the sku is shown only if it had to.
    if (items.namedBy.productId === 0) delete file.columns.productId;
    if (items.namedBy.name === 0) delete file.columns.variant;
    return [this.verdicts, this.order, items, this.prices].flatMap((part) => part.warnings());
  }
}
