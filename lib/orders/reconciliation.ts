/** What a history comes to, and whether its files' own totals agree. */

import { quote } from "../input/errors.ts";
import { remembered } from "../numeric/memory.ts";
import { groupedBy } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import { brief, counted, percent } from "../text/figures.ts";
import { type Columns, orderCounter } from "./columns.ts";
import { NOTICEABLE } from "./ledger.ts";
import { isNear } from "./recognition/evidence.ts";

/** A column of the files' own totals, against what the lines that were read come to. */
export interface TotalCheck {
  column: string;
  /** Whether it totals whole orders, single lines, or the units of the whole file. */
  of: "orders" | "lines" | "units";
  checked: number;
  differing: number;
  stated: number;
  read: number;
  /** Whether the differences, whichever way they go, come to under 1% of what is stated. */
  agrees: boolean;
}

export class Check {
  readonly column: string;
  readonly of: TotalCheck["of"];
  checked = 0;
  differing = 0;
  stated = 0;
  read = 0;
  gap = 0;

  constructor(column: string, of: TotalCheck["of"]) {
    [this.column, this.of] = [column, of];
  }

  add(stated: number, read: number): void {
    this.checked++;
    this.stated += stated;
    this.read += read;
    this.gap += Math.abs(read - stated);
    if (!isNear(read, stated)) this.differing++;
  }
}

export const inCents = (value: number) => Math.round(100 * value) / 100;

/** One for each column, over all the files. */
export function totalChecks(all: Check[]): TotalCheck[] {
  const used = all.filter(({ checked }) => checked > 0);
  return Array.from(groupedBy(used, ({ column, of }) => `${of} ${column}`).values(), (like) => {
    const sum = (field: "checked" | "differing" | "stated" | "read" | "gap") => total(like, (one) => one[field]);
    return {
      column: like[0]!.column,
      of: like[0]!.of,
      checked: sum("checked"),
      differing: sum("differing"),
      stated: inCents(sum("stated")),
      read: inCents(sum("read")),
      agrees: sum("gap") <= NOTICEABLE * sum("stated"),
    };
  });
}

export function checkSentence({ column, of, checked, differing, stated, read, agrees }: TotalCheck): string {
  const own = `the file's own ${quote(column)}`;
  if (of === "units")
    return agrees
      ? `The units agree with the sum of ${own}.`
      : `The lines hold ${counted(read, "unit")}, and the sum of ${own} is ${brief(stated)}. Check that the file is whole.`;
  const all = counted(checked, of.slice(0, -1));
  if (differing === 0) return `The prices agree with ${own} on ${checked > 1 ? "all " : ""}${all}.`;
  const sums = `they come to ${brief(read)}, against ${brief(stated)} (${read < stated ? "-" : "+"}${percent(Math.abs(read / stated - 1))})`;
  return agrees
    ? `The prices agree with ${own} on ${brief(checked - differing)} of ${all}; ${sums}.`
    : `The prices differ from ${own} on ${brief(differing)} of ${all}: ${sums}. Tax, shipping, a discount or an edited order can cause that. Check the columns of price, quantity and discount.`;
}

/** What reading the files found, over their whole period. */
export interface Audit {
  /** The code of the main currency, where the files have one. */
  currency: string | null;
  /** What discounts on whole orders took off the lines that count. */
  orderDiscounts: number;
  /** Items with no sku, by what names them instead. */
  itemsById: number;
  itemsByName: number;
  checks: TotalCheck[];
}

export interface OrderReconciliation extends Audit {
  /** Those that hold goods. A line with no order id is an order. */
  orders: number;
  units: number;
  /** After discounts, and without the `unpricedUnits`. */
  revenue: number;
  unpricedUnits: number;
}

const NO_AUDIT: Audit = { currency: null, orderDiscounts: 0, itemsById: 0, itemsByName: 0, checks: [] };

/** The reader and then the result each ask for the same sums. */
const summed = new WeakMap<Columns, ReturnType<typeof sumsOf>>();

export function reconcile(columns: Columns, audit = NO_AUDIT): OrderReconciliation {
  return { ...remembered(summed, columns, () => sumsOf(columns)), ...audit };
}

function sumsOf(columns: Columns) {
  const [{ quantity, price }, ordersAt] = [columns, orderCounter(columns)];
  let orders = 0;
  let units = 0;
  let revenue = 0;
  let unpricedUnits = 0;
  for (let line = 0; line < quantity.length; line++) {
    if (!(quantity[line]! > 0)) continue;
    orders += ordersAt(line);
    units += quantity[line]!;
    if (Number.isFinite(price[line])) revenue += quantity[line]! * price[line]!;
    else unpricedUnits += quantity[line]!;
  }
  return { orders, units: inCents(units), revenue: inCents(revenue), unpricedUnits: inCents(unpricedUnits) };
}
