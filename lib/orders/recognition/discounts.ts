/** Which discounts are still in the prices, and how they come off. The file's own totals decide where they can. */
import { bestBy } from "../../numeric/compare.ts";
import { total } from "../../numeric/total.ts";
import { phrases } from "../statuses.ts";
import { type Equation, SUBTOTAL, Totals } from "./equation.ts";
import { isOfOrder } from "./evidence.ts";
import type { Findings } from "./findings.ts";

/** What a discount's figure takes off a line of `units` that comes to `gross`. */
export const DISCOUNT_FORMS = {
  line: (figure: number) => figure,
  unit: (figure: number, _: number, units: number) => figure * units,
  percent: (figure: number, gross: number) => (gross * figure) / 100,
  share: (figure: number, gross: number) => gross * figure,
};
export type DiscountForm = keyof typeof DISCOUNT_FORMS;

export interface Pricing {
  form: DiscountForm;
  /** Whether an order's discount holds those of its lines. */
  holdsLines: boolean;
  /** What the totals of whole orders should come to. */
  equation?: Equation & {
    /** Whether it is after the order's discount. */
    isNet: boolean;
    /** No column has the discounts, so they are what the total falls short by. */
    showsDiscount?: boolean;
  };
  /** The columns that a line's own total holds beside its goods, and whether it is after the line's discount. */
  lineTotal: { extras: number[]; isNet: boolean };
}

const DISCOUNT = new RegExp(
  `discount|^disc(amt|percent)?$|coupon|voucher|rabat|remise|reduction|descuento|desconto|indirim|iskonto|sconto|korting|sleva|diskon|${phrases("giảm giá, chiết khấu, ส่วนลด, скидка, 折扣, 优惠, 割引, 値引, 할인")}`,
);
const OF_OTHER = /ship|deliver|freight|envio|frete|versand|code|codigo|after|before|discounted|price|platform|tax|id$/;
const OF_ORDER = /order|cart|basket|coupon|voucher|^totaldiscounts|^discounttotal/;
const IS_AMOUNT = /amount|amt|total|value|betrag|tutar|montant|importe|valor/;
const IS_NET = /net|paid|after|^post|discounted|final|^sales$|revenue/;
/** An equation is believed if it holds for this share of the lines or orders. */
const ENOUGH = 0.6;

export function settleDiscounts(seen: Findings): Pricing {
  const { sample, found, platform, choices } = seen;
  const pricing: Pricing = { form: "line", holdsLines: false, lineTotal: { extras: [], isNet: false } };
  if (!seen.has("price") && !seen.has("total")) {
    for (const field of ["discount", "orderDiscount"] as const) delete found[field];
    return pricing;
  }
  const isFlagged = Boolean(choices.price || choices.total);
  const [subtotal] = platform?.netSubtotal ? sample.called(platform.netSubtotal) : [];
  pricing.holdsLines = platform?.netSubtotal !== undefined;
  if (subtotal !== undefined) return { ...pricing, equation: { total: subtotal, extras: [], isNet: true } };
  // A price that a flag names is taken as it stands, unless the file's totals say otherwise.
  for (const field of ["discount", "orderDiscount"] as const) if (isFlagged && !choices[field]) delete found[field];

  const evidence = new Evidence(seen, pricing);
  const isDeclared = (field: "discount" | "orderDiscount") => !isFlagged && platform?.columns[field] !== undefined;
  if (choices.discount) pricing.form = evidence.lineForm(found.discount!) ?? formByName(seen, found.discount!);
  const candidates = seen
    .freeLike(DISCOUNT)
    .filter((column) => !OF_OTHER.test(sample.names[column]!) && sample.isNumeric(column));
  const mayBe = (field: "discount" | "orderDiscount") => seen.isOpen(field) && !isDeclared(field);
  for (const column of candidates) {
    const form = mayBe("discount") ? evidence.lineForm(column) : undefined;
    if (form) [found.discount, pricing.form] = [column, form];
  }
  for (const column of candidates.filter(seen.isFree))
    if (mayBe("orderDiscount") && evidence.comesOffOrder(column)) found.orderDiscount = column;

  const base = sample.names[found.price ?? found.total!]!;
  const isSettled = seen.has("discount") || seen.has("orderDiscount") || seen.has("profit") || IS_NET.test(base);
  const isUsed = (column: number) => sample.numbers(column).some((value) => Math.abs(value) > 0);
  const unproved = candidates.filter((column) => !evidence.isInPrices(column));
  const column =
    isSettled || !(mayBe("discount") || mayBe("orderDiscount")) ? undefined : (unproved.find(isUsed) ?? unproved[0]);
  if (column !== undefined) takeByName(seen, pricing, column, isFlagged);
  return { ...pricing, equation: evidence.orderEquation(), lineTotal: evidence.lineEquation() };
}

function formByName({ sample }: Findings, column: number): DiscountForm {
  const figures = sample.numbers(column).filter((value) => Math.abs(value) > 0);
  const name = sample.names[column]!;
  if (sample.cells(column).some((cell) => cell.endsWith("%"))) return "percent";
  if (figures.length > 0 && figures.every((value) => value > 0 && value < 1) && !IS_AMOUNT.test(name)) return "share";
  return /percent|pct|rate/.test(name) ? "percent" : /unit/.test(name) ? "unit" : "line";
}

/** With no totals to go by, a discount comes off only if its name says how. Another is watched, and warned of. */
function takeByName(seen: Findings, pricing: Pricing, column: number, isFlagged: boolean): void {
  const { sample, found } = seen;
  const [name, form] = [sample.names[column]!, formByName(seen, column)];
  const orders = seen.cells("order").map((order, row) => (Math.abs(sample.numbers(column)[row]!) > 0 ? order : ""));
  const isRepeated = new Set(orders).size > 3 && isOfOrder(sample.cells(column), orders);
  const isOrders = form === "line" && (sample.levels[column] === "order" || OF_ORDER.test(name) || isRepeated);
  // A line's total is more often after its own discount than before.
  const isClear =
    isOrders || (seen.has("price") && (form !== "line" || IS_AMOUNT.test(name) || /line|item/.test(name)));
  const field = isOrders ? "orderDiscount" : "discount";
  found[isClear && !isFlagged && seen.isOpen(field) ? field : "openDiscount"] = column;
  pricing.form = form;
}

/** Tries each reading of a discount against the totals of lines and orders. */
class Evidence {
  private readonly seen: Findings;
  private readonly pricing: Pricing;
  private readonly lines: Totals;
  private readonly orders: Totals;
  private readonly gross: number[];
  private readonly units: number[];

  constructor(seen: Findings, pricing: Pricing) {
    [this.seen, this.pricing, this.units] = [seen, pricing, seen.units()];
    [this.lines, this.orders] = [new Totals(seen, "line"), new Totals(seen, "order")];
    this.gross = seen.has("price")
      ? seen.numbers("price").map((price, row) => price * this.units[row]!)
      : seen.numbers("total");
  }

  private grossOf = (rows: number[]) => total(rows, (row) => this.gross[row]! || 0);

  private netOf(rows: number[], column = this.seen.found.discount, form = this.pricing.form): number {
    const figures = this.seen.sample.numbers(column);
    const off = (row: number) => DISCOUNT_FORMS[form](Math.abs(figures[row]!), this.gross[row]!, this.units[row]!) || 0;
    return this.grossOf(rows) - total(rows, off);
  }

  private paidFor(rows: number[], column = this.seen.found.orderDiscount, holdsLines = this.pricing.holdsLines) {
    const discount = column === undefined ? 0 : Math.abs(this.orders.figureOf(column, rows)) || 0;
    return holdsLines ? Math.min(this.netOf(rows), this.grossOf(rows) - discount) : this.netOf(rows) - discount;
  }

  /** How often a value is right, among the groups that have this discount. */
  private support(totals: Totals, column: number, goodsOf: (rows: number[]) => number, among?: number[]): number {
    const discounted = totals.groups.filter((rows) => Math.abs(totals.figureOf(column, rows)) > 0);
    return totals.bestFit(goodsOf, discounted, among)?.holds ?? 0;
  }

  lineForm(column: number): DiscountForm | undefined {
    if (this.seen.sample.levels[column] !== "line") return undefined;
    const supportOf = (goodsOf: (rows: number[]) => number) =>
      Math.max(this.support(this.lines, column, goodsOf), this.support(this.orders, column, goodsOf));
    const forms = (Object.keys(DISCOUNT_FORMS) as DiscountForm[]).map((form) => ({
      form,
      support: supportOf((rows) => this.netOf(rows, column, form)),
    }));
    const best = bestBy(forms, (one) => one.support);
    const asOrders = this.support(this.orders, column, (rows) => this.paidFor(rows, column));
    const isOrders = asOrders >= best.support && !this.seen.choices.discount && !this.seen.has("lineCheck");
    return best.support >= ENOUGH && !isOrders && !this.isInPrices(column) ? best.form : undefined;
  }

  comesOffOrder(column: number): boolean {
    const [apart, holding] = [false, true].map((holdsLines) =>
      this.support(this.orders, column, (rows) => this.paidFor(rows, column, holdsLines)),
    ) as [number, number];
    const comesOff = Math.max(apart, holding) >= ENOUGH && !this.isInPrices(column);
    if (comesOff) this.pricing.holdsLines = holding > apart;
    return comesOff;
  }

  /** Whether the final totals are right without it, so that the prices are already after it. */
  isInPrices(column: number): boolean {
    const finals = this.orders.columns.filter((one) => !SUBTOTAL.test(this.seen.sample.names[one]!));
    const without = this.support(this.orders, column, (rows) => this.netOf(rows), finals);
    return (
      without >= ENOUGH && without >= this.support(this.orders, column, (rows) => this.paidFor(rows, column), finals)
    );
  }

  orderEquation(): Pricing["equation"] {
    const { seen, orders } = this;
    const [net, gross] = [orders.bestFit((rows) => this.paidFor(rows)), orders.bestFit((rows) => this.netOf(rows))];
    if (!net || !gross) return undefined;
    const isNet = net.holds >= gross.holds - 0.02;
    const { holds, lower, ...equation } = isNet ? net : gross;
    const isShort = lower > 0 && holds >= 0.05 && holds + lower >= 0.95;
    if (isShort && seen.isOpen("orderDiscount") && !seen.has("discount") && !seen.choices.price && !seen.choices.total)
      return { ...equation, isNet, showsDiscount: true };
    // A final total that is merely higher may hold tax or shipping that no column shows.
    const isTelling = holds >= 0.5 || lower > 0.2 || SUBTOTAL.test(seen.sample.names[equation.total]!);
    return isTelling ? { ...equation, isNet } : undefined;
  }

  lineEquation(): Pricing["lineTotal"] {
    const [net, gross] = [this.lines.bestFit((rows) => this.netOf(rows)), this.lines.bestFit(this.grossOf)];
    const isNet = (net?.holds ?? 0) > (gross?.holds ?? 0);
    const fit = isNet ? net : gross;
    return { extras: fit && fit.holds >= ENOUGH ? fit.extras : [], isNet };
  }
}
