/** Which of an export's amounts gives a unit's price. */
import { flagFor, ranksOf } from "../roles.ts";
import { LINE_COLUMNS } from "../unfold.ts";
import { isOfOrder, meaningOfAmount } from "./evidence.ts";
import type { Findings } from "./findings.ts";

const LIKE_PRICE = /price|preis|prix|precio|preco|prezzo|fiyat|ventas|vendas|ventes|amount|금액|金额|金額/;
const ORDER_VALUE = /^(order|grand)?(sub)?total(amount|price|value)?$|^order(amount|value)$/;
const SHIPPING = /^(order|total)?(shipping|delivery|freight)(amount|total|cost|fee)?$/;

export function settleAmounts(seen: Findings): void {
  const { choices, sample, platform } = seen;
  if (choices.price || choices.total) return;
  if (!platform && !sample.header.includes(LINE_COLUMNS.sku)) settleMeaning(seen);
  if (seen.has("price") && seen.has("total")) choosePriceOrTotal(seen);
  if (seen.has("profit") || !seen.isOpen("price") || !seen.isOpen("total")) return;
  const isOrders = (column: number) =>
    sample.levels[column] === "order" || isOfOrder(sample.cells(column), seen.cells("order"));
  const figures = (name: RegExp) => seen.freeLike(name).filter((column) => !platform && sample.isNumeric(column));
  const likely = figures(LIKE_PRICE).filter((column) => !isOrders(column));
  const [value] = likely.length > 0 ? [] : figures(ORDER_VALUE).filter(isOrders);
  if (value !== undefined) {
    seen.set("orderValue", value);
    if (!/sub|net/.test(sample.names[value]!)) seen.set("shipping", figures(SHIPPING).find(isOrders));
    seen.warnings.push(
      `The lines have no prices, so each order's ${seen.title(value)}${seen.has("shipping") ? `, less ${seen.title(seen.found.shipping)},` : ""} is shared equally among its units. Export the lines' prices for true margins.`,
    );
  }
  if (likely.length > 0)
    seen.warnings.push(
      `No price is recognised, so margins are assumed. Pass --price-column if the price of one unit, or --total-column if the total of a line, is among ${sample.listing(likely.slice(0, 6))}.`,
    );
}

/** "Price" and "Amount" may each be of a unit or of the line, so the cells are asked. */
function settleMeaning(seen: Findings): void {
  const { found, sample } = seen;
  const role = seen.has("price") ? "price" : "total";
  const column = found[role];
  if (column === undefined || sample.levels[column] !== "line" || !ranksOf(role)[1]!.includes(sample.names[column]!))
    return;
  const meaning = meaningOfAmount(sample.numbers(column), seen.items(), seen.units());
  const name = seen.title(column);
  if (meaning === undefined && role === "total" && !/total|summe|gesamt|toplam|gross|sales/.test(sample.names[column]!))
    seen.ask(
      "price",
      `It is not clear whether ${sample.listing([column])} is the price of a unit or the total of a line, whose quantities are ${sample.listing([found.quantity!])}. ` +
        `Pass --price-column ${name}, --total-column ${name}, or --total-column none to do without.`,
    );
  if (meaning !== (role === "price" ? "line" : "unit")) return;
  delete found[role];
  found[role === "price" ? "total" : "price"] = column;
  seen.warnings.push(
    `${name} ${role === "price" ? "rises" : "does not rise"} with the quantity, so it is read as the ${role === "price" ? "line's total" : "price of a unit"}. Pass ${flagFor(role)} ${name} if that is wrong.`,
  );
}

/** A unit's price is taken, and the line's total checks it, unless it is a list price or what the unit cost. */
function choosePriceOrTotal(seen: Findings): void {
  const { found } = seen;
  const [prices, units] = [seen.numbers("price"), seen.units()];
  const ratios = seen
    .numbers("total")
    .map((amount, row) => Math.abs(amount / units[row]! / prices[row]!))
    .filter((ratio) => ratio > 0 && ratio < Infinity);
  const [below, above] = [ratios.filter((one) => one < 0.99).length, ratios.filter((one) => one > 1.01).length];
  const [price, total] = [seen.title(found.price), seen.title(found.total)];
  const isCost = !seen.platform && /cost/i.test(price) && /sales|revenue/i.test(total) && above > 0.9 * ratios.length;
  if (isCost || below > 20 * above) {
    delete found.price;
    seen.warnings.push(
      `Prices are taken from ${total}, since ${price} ${isCost ? "looks like what a unit cost" : "is before discounts"}. Pass --price-column ${price} if that is wrong.`,
    );
  } else {
    found.lineCheck = found.total;
    delete found.total;
  }
}
