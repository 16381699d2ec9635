/** What was paid for each line of one export, and whether that agrees with the export's own totals. */
import { quote } from "../input/errors.ts";
import { widened } from "../numeric/arrays.ts";
import type { Rows } from "../table/rows.ts";
import { applying, percent } from "../text/figures.ts";
import { type Export, SLOT, type Slot } from "./export.ts";
import { isTip } from "./goods.ts";
import { NOTICEABLE } from "./ledger.ts";
import type { RawFile, RawLines } from "./raw-lines.ts";
import { DISCOUNT_FORMS } from "./recognition/discounts.ts";
import { Check } from "./reconciliation.ts";

/** An order's sums lie side by side. `GOODS` is after the lines' own discounts, and `STATED` is its total less the extras. */
const [GOODS, LINE_DISCOUNTS, TIPS, DISCOUNT, STATED, SUMS] = [0, 1, 2, 3, 4, 5];

const ADJUSTMENTS = ["discount", "lineCheck", "openDiscount", "listPrice", "orderValue"] as const;

const sumOf = (rows: Rows, slots: Slot[], from = 0) => {
  let sum = 0;
  for (let at = from; at < slots.length; at++) sum += rows.number(slots[at]!.slot) || 0;
  return sum;
};

export class Prices {
  /** Whether a line's price is all that is read. */
  private readonly isPlain: boolean;
  private readonly hasOrderSums: boolean;
  private readonly source: Export;
  private readonly lineCheck: Check;
  private readonly tips: boolean[] = [];
  private sums = new Float64Array(0);
  private gross = 0;
  private untaken = 0;

  constructor(source: Export) {
    const { has, pricing } = source;
    this.source = source;
    this.hasOrderSums = has.orderDiscount || pricing.equation !== undefined;
    this.isPlain = !this.hasOrderSums && !ADJUSTMENTS.some((field) => has[field]);
    this.lineCheck = new Check(source.headers.lineCheck ?? "", "lines");
  }

  /** Of a unit, after the line's own discount. It is negative where the amount is. `units` is the quantity as it is written. */
  read(rows: Rows, units: number, order: number, sku: number): number {
    const price = this.source.has.price ? rows.number(SLOT.price) : rows.number(SLOT.total) / units;
    return this.isPlain ? price : this.paid(rows, price, units, order, sku);
  }

  private paid(rows: Rows, written: number, units: number, order: number, sku: number): number {
    const { has, pricing } = this.source;
    if (has.orderValue) return this.noteValue(rows, units, order);
    const price = Number.isNaN(written) ? rows.number(SLOT.listPrice) : written;
    const count = Math.abs(units);
    const gross = Math.abs(price) * count;
    const discount = Math.min(gross, has.discount ? this.discountIn(rows, SLOT.discount, gross, count) : 0);
    if (price >= 0 && units > 0) {
      this.gross += gross;
      if (has.openDiscount) this.untaken += this.discountIn(rows, SLOT.openDiscount, gross, count);
      const stated = rows.number(SLOT.lineCheck) - sumOf(rows, this.source.lineExtras);
      if (stated > 0) this.lineCheck.add(stated, pricing.lineTotal.isNet ? gross - discount : gross);
    }
    // With no id, the line is the order.
    const alone = has.orderDiscount && order === 0 ? Math.abs(rows.number(SLOT.orderDiscount)) || 0 : 0;
    if (this.hasOrderSums && order !== 0 && units > 0)
      this.addToOrder(rows, order, sku, Math.sign(price) * (gross - discount) || 0, discount || 0);
    return discount + alone > 0 ? (Math.sign(price) * Math.max(0, gross - discount - alone)) / count : price;
  }

  /** Where only orders have a value, `GOODS` counts their units, and `settle` gives the price. */
  private noteValue(rows: Rows, units: number, order: number): number {
    const at = this.sumsOf(order);
    this.sums[at + GOODS]! += Math.max(0, units);
    this.sums[at + STATED] ||= rows.number(SLOT.orderValue) - (rows.number(SLOT.shipping) || 0);
    return Number.NaN;
  }

  private sumsOf(order: number): number {
    const at = SUMS * order;
    if (at >= this.sums.length) this.sums = widened(this.sums, 2 * (at + SUMS));
    return at;
  }

  private discountIn(rows: Rows, slot: number, gross: number, units: number): number {
    const { form } = this.source.pricing;
    const written = rows.number(slot);
    const figure = Math.abs(
      Number.isNaN(written) && form === "percent" ? Number.parseFloat(rows.text(slot).replace(",", ".")) : written,
    );
    // A ledger's rebate may be free shipping.
    const shipping = this.source.has.shipping ? Math.abs(rows.number(SLOT.shipping)) : 0;
    return DISCOUNT_FORMS[form](figure >= shipping ? figure - shipping : figure, gross, units) || 0;
  }

  private addToOrder(rows: Rows, order: number, sku: number, net: number, discount: number): void {
    const { orderTotal } = this.source;
    const at = this.sumsOf(order);
    const { sums } = this;
    this.tips[sku] ??= isTip(rows.text(SLOT.name) || rows.text(SLOT.sku));
    sums[at + (this.tips[sku] ? TIPS : GOODS)]! += net;
    sums[at + LINE_DISCOUNTS]! += discount;
    sums[at + DISCOUNT] ||= Math.abs(rows.number(SLOT.orderDiscount)) || 0;
    const total = orderTotal.length > 0 && sums[at + STATED] === 0 ? rows.number(orderTotal[0]!.slot) : 0;
    if (total > 0) sums[at + STATED] = total - sumOf(rows, orderTotal, 1);
  }

  /** What comes off an order's lines beyond their own discounts. */
  private discountOf(at: number): number {
    const { sums } = this;
    const { equation, holdsLines } = this.source.pricing;
    const [goods, stated] = [sums[at + GOODS]!, sums[at + STATED]!];
    const shortfall = stated > 0 ? Math.max(0, goods - stated) : undefined;
    if (equation?.showsDiscount) return shortfall ?? 0;
    const written = Math.max(0, sums[at + DISCOUNT]! - (holdsLines ? sums[at + LINE_DISCOUNTS]! : 0));
    // A code for free shipping is written as a discount, and leaves the subtotal as it was.
    const isSubtotal = equation?.isNet && equation.extras.length === 0 && sums[at + TIPS] === 0;
    return Math.min(written, isSubtotal ? (shortfall ?? goods) : goods);
  }

  /** Shares each order's discount among its lines by their value, and holds the orders against their totals. */
  settle(raw: RawLines, file: RawFile): void {
    const { sums, source } = this;
    const { equation } = source.pricing;
    const check = new Check(source.orderTotal[0]?.name ?? "", "orders");
    for (let line = file.first; source.has.orderValue && line < file.end; line++) {
      const at = SUMS * raw.order[line]!;
      if (at > 0) raw.price[line] = Math.max(0, sums[at + STATED]! / sums[at + GOODS]!);
    }
    const isChecked = new Uint8Array(sums.length / SUMS);
    for (let line = file.first; this.hasOrderSums && line < file.end; line++) {
      const order = raw.order[line]!;
      const at = SUMS * order;
      if (!(raw.quantity[line]! > 0 && sums[at + GOODS]! > 0)) continue;
      const [goods, stated, discount] = [sums[at + GOODS]!, sums[at + STATED]!, this.discountOf(at)];
      if (discount > 0 && raw.price[line]! > 0) {
        raw.discount[line] = (raw.price[line]! * discount) / goods;
        raw.price[line]! *= 1 - discount / goods;
      }
      if (isChecked[order] === 1 || !(stated > 0) || equation!.showsDiscount) continue;
      isChecked[order] = 1;
      const read = goods - (equation!.isNet ? discount : 0);
      const withTips = read + sums[at + TIPS]!;
      check.add(stated, Math.abs(withTips - stated) < Math.abs(read - stated) ? withTips : read);
    }
    raw.checks.push(check, this.lineCheck);
  }

  warnings(): string[] {
    const { headers, pricing, orderTotal } = this.source;
    const name = quote(headers.openDiscount);
    return applying([
      this.untaken > NOTICEABLE * this.gross &&
        `${name} is not taken off ${quote(headers.price ?? headers.total)}, since no total in the file shows how it applies. It may come to ${percent(this.untaken / this.gross)} of the revenue. ` +
          `If the prices are before it, pass --discount-column ${name} for a discount on each line, or --order-discount-column ${name} for one on the whole order.`,
      pricing.equation?.showsDiscount &&
        `Many orders' lines come to more than their ${quote(orderTotal[0]!.name)}, and the difference is read as a discount. Pass --order-discount-column none if it is not one.`,
    ]);
  }
}
