import { pick } from "../numeric/arrays.ts";
import { Pairs } from "../numeric/pairs.ts";
import type { Draft } from "./draft.ts";
import type { Ledger } from "./ledger.ts";

/** An order is looked for among this many of the latest open ones, which keeps a best seller's netting linear. */
const LOOK_BACK = 200;

/** The earlier sales that share a sku and one more column with some cancellation, as lists that run back in time. */
class EarlierSales {
  private readonly keys = new Pairs();
  private readonly draft: Draft;
  private readonly column: Int32Array;
  /** Both hold a line plus one, and 0 for none. */
  private readonly latest: Int32Array;
  private readonly before: Int32Array;

  constructor(draft: Draft, column: Int32Array, cancellations: Int32Array) {
    this.draft = draft;
    this.column = column;
    for (const line of cancellations) this.keys.add(draft.sku[line]!, column[line]!);
    this.latest = new Int32Array(this.keys.count);
    this.before = new Int32Array(draft.count);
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
    const { before, draft } = this;
    for (let sale = this.latest[this.keyOf(line)]! - 1; sale >= 0; sale = before[sale]! - 1) {
      if (draft.quantity[sale]! > 0) yield sale;
      while (before[sale] !== 0 && draft.quantity[before[sale]! - 1] === 0) before[sale] = before[before[sale]! - 1]!;
    }
  }

  private keyOf(line: number): number {
    return this.keys.find(this.draft.sku[line]!, this.column[line]!);
  }
}

/**
 * Takes each cancellation off the order that it cancels: one with the same order id, else the same customer's latest
 * of that size, else their latest. Lines must be in time order. Orders cancelled in full stay, with quantity 0.
 */
export function netCancellations(draft: Draft, lines: Int32Array, ledger: Ledger): Int32Array {
  const { quantity, order, customer } = draft;
  const cancellations = pick(lines, (line) => quantity[line]! < 0);
  if (cancellations.length === 0) return lines;
  const byOrder = new EarlierSales(
    draft,
    order,
    pick(cancellations, (line) => order[line] !== 0),
  );
  const byCustomer = new EarlierSales(
    draft,
    customer,
    pick(cancellations, (line) => customer[line] !== 0),
  );
  const byRegion = new EarlierSales(
    draft,
    draft.region,
    pick(cancellations, (line) => customer[line] === 0),
  );
  const leaveOut = (reason: string, line: number) =>
    ledger.leaveOut(reason, draft.placeOf(line), () => draft.skus.text(draft.sku[line]!));

  const cancel = (line: number) => {
    const sales =
      byOrder.hasAnyLike(line) || (draft.needsOwnOrder[line] === 1 && order[line] !== 0)
        ? byOrder
        : customer[line]
          ? byCustomer
          : byRegion;
    let left = -quantity[line]!;
    let [exact, looked]: [number[] | undefined, number] = [undefined, 0];
    for (const sale of sales.like(line)) {
      if (quantity[sale] === left) exact = [sale];
      if (exact || ++looked === LOOK_BACK) break;
    }
    for (const sale of exact ?? sales.like(line)) {
      const taken = Math.min(left, quantity[sale]!);
      quantity[sale]! -= taken;
      left -= taken;
      if (quantity[sale] === 0) leaveOut("order cancelled in full", sale);
      if (left === 0) break;
    }
    const matched = left < -quantity[line]!;
    leaveOut(matched ? "cancellation, netted against its order" : "cancellation with no order in these files", line);
  };

  for (const line of lines) {
    if (quantity[line]! > 0) {
      byOrder.add(line);
      byCustomer.add(line);
      byRegion.add(line);
      // Damage and stock counts are booked as negative lines with no price and no customer.
    } else if (draft.price[line] === 0 && customer[line] === 0) leaveOut("stock adjustment, not a cancellation", line);
    else cancel(line);
  }
  return pick(lines, (line) => quantity[line]! >= 0);
}
