/** The date, the order and the quantity, where their names are not known or their cells say more. */
import { bareName } from "../../input/suggest.ts";
import { flagFor, ranksOf } from "../roles.ts";
import { LINE_COLUMNS } from "../unfold.ts";
import { distinct, filled, groupsBy, isNear, isPosition, mostly, steadiness, timeIn } from "./evidence.ts";
import type { Findings } from "./findings.ts";

const LATER_DATE =
  /ship|deliver|due|paid|pay|cancel|refund|return|updat|modif|expir|birth|listing|liefer|versand|zahlung|livraison|expedi|paiement|envio|entrega|pag[oa]|teslim|kargo|odeme/;
const LIKE_QUANTITY = /qty|quantit|quantid|cantidad|menge|anzahl|adet|miktar|pieces|^count$|^amount$|^units|^jumlah$/;
const LIKE_ID = /(id|no|nr|num|number|numero|ref|reference|kod|code)$|^(no|nr|nro|num|numero|so|ma)/;
const OF_OTHERS = /custom|client|buyer|user|phone|zip|post|track|product|item|line|hsn|tax/;

export function dateColumns(seen: Findings): number[] {
  const { sample } = seen;
  return seen
    .freeLike(/./)
    .filter((column) => mostly(sample.cells(column).slice(0, 50), (cell) => timeIn(cell) > 0))
    .filter((column) => !sample.isNumeric(column));
}

/** An order's date comes before its shipping or its payment. */
export function findDate(seen: Findings): void {
  if (!seen.isOpen("date")) return;
  const dates = dateColumns(seen);
  const own = dates.filter((column) => !LATER_DATE.test(bareName(seen.sample.header[column]!)));
  const candidates = own.length > 0 ? own : dates;
  const times = (column: number) => seen.sample.cells(column).map(timeIn);
  const first = own.filter((one) =>
    own.every((other) => {
      const later = times(other);
      return (
        other === one || times(one).filter((time, row) => time < later[row]! || !later[row]).length > 0.9 * later.length
      );
    }),
  );
  if (own.length === 1) seen.infer("date", own[0]!, "the order's date");
  else if (first.length === 1 && seen.sample.rows.length >= 10)
    seen.infer("date", first[0]!, "the order's date", "it comes before the other dates");
  else if (candidates.length > 0) seen.askWhich("date", candidates);
}

/** An order's id repeats on rows of one date, and on those alone. */
export function findOrder(seen: Findings): void {
  if (!seen.isOpen("order") || !seen.has("date")) return;
  const { sample } = seen;
  const dates = seen.cells("date");
  const [column] = seen.freeLike(LIKE_ID, ["line"]).filter((one) => {
    const cells = sample.cells(one);
    const baskets = groupsBy(cells).filter((rows) => rows.length > 1);
    return (
      !OF_OTHERS.test(sample.names[one]!) &&
      baskets.length >= 3 &&
      filled(cells).length >= 0.9 * cells.length &&
      distinct(cells) >= Math.max(4, 0.9 * distinct(dates)) &&
      steadiness(cells, dates) >= 0.98 &&
      steadiness(cells, seen.items()) < 0.5
    );
  });
  if (column !== undefined) seen.infer("order", column, "the order's id", "it repeats on rows of one date");
}

/** Whether order numbers start again, as a till's do each day, so that an order is its number and its day. */
export function reusesOrderIds(seen: Findings): boolean {
  if (seen.platform || seen.sample.levels[seen.found.date ?? -1] !== "line") return false;
  const [types, units] = [seen.cells("type"), seen.numbers("quantity")];
  const sales = seen.cells("order").map((order, row) => (units[row]! < 0 || types[row] !== types[0] ? "" : order));
  const days = seen.cells("date").map((cell) => cell && String(Math.floor(timeIn(cell))));
  return groupsBy(sales).filter((rows) => rows.length > 1).length >= 5 && steadiness(sales, days) < 0.5;
}

/** Quantity times price is a total: finds whichever of the three have no known name. */
function findProduct(seen: Findings): void {
  const { sample, found } = seen;
  const figures = seen.freeLike(/./, ["line"]).filter((column) => sample.isNumeric(column));
  const among = (field: "quantity" | "price" | "total") =>
    seen.has(field) ? [found[field]!] : seen.isOpen(field) ? figures.slice(0, 40) : [];
  const median = (column: number) => {
    const values = sample.numbers(column).filter(Number.isFinite);
    return values.sort((a, b) => a - b)[values.length >> 1]!;
  };
  const isCount = (column: number) =>
    sample.numbers(column).every((value) => Number.isNaN(value) || Number.isInteger(value)) &&
    !isPosition(sample.cells(column), seen.cells("order"));
  for (const quantity of among("quantity").filter((column) => seen.has("quantity") || isCount(column))) {
    const units = sample.numbers(quantity);
    const telling = [...units.keys()].filter((row) => units[row]! > 1).slice(0, 200);
    for (const price of among("price")) {
      for (const total of among("total")) {
        const [prices, totals] = [sample.numbers(price), sample.numbers(total)];
        const fitting = telling.filter((row) => prices[row]! > 0 && isNear(units[row]! * prices[row]!, totals[row]!));
        if (new Set([quantity, price, total]).size < 3 || fitting.length < Math.max(2, 0.7 * telling.length)) continue;
        // Whole prices could pass for quantities.
        if (!seen.has("quantity") && !seen.has("price") && isCount(price) && median(price) < median(quantity)) continue;
        const reason = `${seen.title(quantity)} times ${seen.title(price)} is ${seen.title(total)}`;
        if (!seen.has("quantity")) seen.infer("quantity", quantity, "the quantity", reason);
        if (!seen.has("price")) seen.infer("price", price, "the price of a unit", reason);
        found.total = total;
        return;
      }
    }
  }
}

export function settleQuantity(seen: Findings): void {
  const { sample, found, choices } = seen;
  if (!seen.has("quantity") || !(seen.has("price") || seen.has("total"))) findProduct(seen);
  if (seen.isOpen("quantity")) {
    const isWhole = (column: number) => sample.numbers(column).every((value) => !(value % 1));
    const candidates = [...seen.freeLike(LIKE_QUANTITY, ["line"]), ...(seen.has("total") ? [found.total!] : [])].filter(
      (column) =>
        LIKE_QUANTITY.test(sample.names[column]!) &&
        sample.isNumeric(column) &&
        (column !== found.total || isWhole(column)),
    );
    if (candidates.length > 0)
      seen.askWhich(
        "quantity",
        candidates,
        `Pass ${flagFor("quantity")} NAME, or none to count each line as one unit.`,
      );
    else
      seen.warnings.push(
        "No quantity column is recognised, so each line counts as one unit. Pass --quantity-column if there is one.",
      );
  }
  // What was cancelled or refunded comes off the quantity ordered, and off no other.
  const name = sample.header[found.quantity ?? -1] ?? "";
  const isNet = ranksOf("quantity")[0]!.includes(bareName(name)) || /refund|return|net|shipped|billed/i.test(name);
  for (const role of ["cancelledQuantity", "refundedQuantity"] as const)
    if ((isNet || name === "") && name !== LINE_COLUMNS.quantity && !choices[role]) delete found[role];
}
