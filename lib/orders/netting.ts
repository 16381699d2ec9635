import { pick } from "../numeric/arrays.ts";
import { Pairs } from "../numeric/pairs.ts";
import { total } from "../numeric/total.ts";
import type { Cancellation } from "./cancellations.ts";
import { type Ledger, type LostUnits, NO_SALE } from "./ledger.ts";
import { OF_LEDGER, type RawLines } from "./raw-lines.ts";

export const CANCELLED = "order cancelled in full";
/** An order is looked for among this many of the latest open ones, which keeps a best seller's netting linear. */
const LOOK_BACK = 200;
/** A refund of less than this share of the price makes up for something, and the buyer keeps the goods. */
const RETURNED_SHARE = 0.5;

/** The earlier sales that share a sku and one more column with some cancellation, as lists that run back in time. */
class EarlierSales {
  private readonly keys = new Pairs();
  private readonly raw: RawLines;
  private readonly column: Int32Array;
  /** Both hold a line plus one, and 0 for none. */
  private readonly latest: Int32Array;
  private readonly before: Int32Array;

  /** Only the cancellations that `seek` a sale by this column count. */
  constructor(raw: RawLines, column: Int32Array, cancellations: Int32Array, seek: (line: number) => boolean) {
    this.raw = raw;
    this.column = column;
    for (const line of cancellations) if (seek(line)) this.keys.add(raw.sku[line]!, column[line]!);
    this.latest = new Int32Array(this.keys.count);
    this.before = new Int32Array(raw.count);
  }

  add(line: number): void {
    const key = this.keyOf(line);
    if (key < 0) return;
    this.before[line] = this.latest[key]!;
    this.latest[key] = line + 1;
  }

  hasAnyLike(line: number): boolean {
    return this.keyOf(line) >= 0 && this.latest[this.keyOf(line)] !== 0;
  }

  /** Those with units left, latest first. Spent ones are unlinked on the way. */
  *like(line: number): Generator<number> {
    const { before, raw } = this;
    for (let sale = this.latest[this.keyOf(line)]! - 1; sale >= 0; sale = before[sale]! - 1) {
      if (raw.quantity[sale]! > 0) yield sale;
      while (before[sale] !== 0 && raw.quantity[before[sale]! - 1] === 0) before[sale] = before[before[sale]! - 1]!;
    }
  }

  private keyOf(line: number): number {
    return this.keys.find(this.raw.sku[line]!, this.column[line]!);
  }
}

/**
 * Takes each cancellation off the order that it cancels: one with the same order id, else the same customer's latest
 * of that size, else their latest. Lines must be in time order. Orders cancelled in full stay, with quantity 0.
 */
export function netCancellations(
  raw: RawLines,
  lines: Int32Array,
  ledger: Ledger,
): { lines: Int32Array; later: Cancellation[] } {
  const { quantity, order, customer } = raw;
  const cancellations = pick(lines, (line) => quantity[line]! < 0);
  const later: Cancellation[] = [];
  if (cancellations.length === 0) return { lines, later };
  const byOrder = new EarlierSales(raw, order, cancellations, (line) => order[line] !== 0);
  const byCustomer = new EarlierSales(raw, customer, cancellations, (line) => customer[line] !== 0);
  const byRegion = new EarlierSales(raw, raw.region, cancellations, (line) => customer[line] === 0);
  const leaveOut = (reason: string, line: number, goods?: LostUnits) =>
    ledger.leaveOut(reason, raw.placeOf(line), () => raw.skus.text(raw.sku[line]!), goods);

  const cancel = (line: number) => {
    const isOfOrder = byOrder.hasAnyLike(line) || (raw.reversal[line] !== 0 && order[line] !== 0);
    const sales = isOfOrder ? byOrder : customer[line] ? byCustomer : byRegion;
    let left = -quantity[line]!;
    let [exact, looked]: [number[] | undefined, number] = [undefined, 0];
    for (const sale of sales.like(line)) {
      if (quantity[sale] === left) exact = [sale];
      if (exact || ++looked === LOOK_BACK) break;
    }
    const [latest] = raw.reversal[line] === OF_LEDGER ? sales.like(line) : [];
    if (latest !== undefined && raw.price[line]! < RETURNED_SHARE * raw.price[latest]!)
      return leaveOut("refund of a part of the price, with the goods kept", line);
    for (const sale of exact ?? sales.like(line)) {
      const taken = Math.min(left, quantity[sale]!);
      quantity[sale]! -= taken;
      left -= taken;
      if (raw.time[line]! >= Math.floor(raw.time[sale]!) + 1)
        later.push({ line: sale, units: taken, time: raw.time[line]! });
      if (quantity[sale] === 0) leaveOut(CANCELLED, sale);
      if (left === 0) break;
    }
    const netted = -quantity[line]! - left;
    if (netted > 0) leaveOut("cancellation, netted against its order", line, raw.goodsOf(line, netted));
    else leaveOut("cancellation with no order in these files", line, raw.goodsOf(line, left));
  };

  for (const line of lines) {
    if (quantity[line]! > 0) {
      byOrder.add(line);
      byCustomer.add(line);
      byRegion.add(line);
      // Damage and stock counts are booked as negative lines with no price and no customer.
    } else if (raw.price[line] === 0 && customer[line] === 0) leaveOut("stock adjustment, not a cancellation", line);
    else cancel(line);
  }
  const kept = pick(lines, (line) => quantity[line]! >= 0);
  const placeOf = new Int32Array(later.length > 0 ? raw.count : 0);
  for (let at = 0; later.length > 0 && at < kept.length; at++) placeOf[kept[at]!] = at;
  return { lines: kept, later: later.map((one) => ({ ...one, line: placeOf[one.line]! })) };
}

/** Takes the time away from orders that were refunded whole, by refunds that name no item. */
export function dropRefunded(raw: RawLines, ledger: Ledger): void {
  const linesOf = new Map([...raw.refunds.keys()].map((order) => [order, [] as number[]]));
  for (let line = linesOf.size > 0 ? 0 : raw.count; line < raw.count; line++)
    if (raw.quantity[line]! > 0 && !Number.isNaN(raw.time[line])) linesOf.get(raw.order[line]!)?.push(line);
  for (const [order, lines] of linesOf) {
    const refunded = total([...raw.refunds.get(order)!.values()], Number);
    if (!(refunded >= 0.99 * total(lines, (line) => raw.quantity[line]! * raw.price[line]!))) continue;
    for (const line of lines) {
      raw.time[line] = Number.NaN;
      ledger.leaveOut(NO_SALE.void, raw.placeOf(line), () => "refunded in full", raw.goodsOf(line));
    }
  }
}
