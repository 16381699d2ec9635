/** Which of an export's amounts gives a unit's price. */
import { InputError, quote } from "../input/errors.ts";
import { columnName } from "../table/header.ts";
import { isNumeric, meaningOfAmount, numberIn } from "./evidence.ts";
import type { Recognition } from "./recognise.ts";
import { flagFor, ranksOf } from "./roles.ts";

const DISCOUNT = /discount|rabatt|remise|descuento|desconto|indirim|sconto/;
const LIKE_PRICE = /price|preis|prix|precio|preco|prezzo|fiyat|ventas|vendas|ventes/;

export function settleAmounts(seen: Recognition): void {
  const { found, choices, header } = seen;
  if (choices.price || choices.total) return;
  if (!seen.platform && !header.includes("Line SKU")) settleMeaning(seen);
  if (found.price !== undefined) settleDiscounts(seen);
  else if (
    found.total === undefined &&
    found.profit === undefined &&
    choices.price !== null &&
    choices.total !== null
  ) {
    const likely = seen.freeLike(LIKE_PRICE).filter((column) => isNumeric(seen.cells(column)));
    if (likely.length > 0)
      seen.warn(
        `No price is recognised, so margins are assumed. Pass --price-column or --total-column if it is ${seen.listing(likely.slice(0, 6))}.`,
      );
  }
}

/** "Price" and "Amount" may each be of a unit or of the line, so the cells are asked. */
function settleMeaning(seen: Recognition): void {
  const { found, header } = seen;
  const role = found.price === undefined ? "total" : "price";
  const column = found[role];
  if (column === undefined || !ranksOf(role)[1]!.includes(columnName(header[column]!))) return;
  const meaning =
    found.quantity === undefined
      ? "either"
      : meaningOfAmount(seen.cells(column), seen.cells(found.sku), seen.cells(found.quantity));
  const name = quote(header[column]);
  if (meaning === undefined && role === "total" && !/total|summe|gesamt|toplam/.test(columnName(header[column]!))) {
    throw new InputError(
      `It is not clear whether ${seen.listing([column])} is the price of a unit or the total of a line, whose quantities are ${seen.listing([found.quantity!])}. ` +
        `Pass --price-column ${name}, --total-column ${name}, or --total-column none to do without.`,
      "price",
    );
  }
  if (meaning !== (role === "price" ? "line" : "unit")) return;
  delete found[role];
  found[role === "price" ? "total" : "price"] = column;
  seen.warn(
    `${name} ${role === "price" ? "rises" : "does not rise"} with the quantity, so it is read as the ${role === "price" ? "line's total" : "price of a unit"}. Pass ${flagFor(role)} ${name} if that is wrong.`,
  );
}

/** A unit's price is taken before the line's total, unless it is a list price or what the unit cost. */
function settleDiscounts(seen: Recognition): void {
  const { found, header } = seen;
  const [prices, totals, units] = [found.price, found.total, found.quantity].map((column) =>
    seen.cells(column).map((cell) => Math.abs(numberIn(cell))),
  ) as [number[], number[], number[]];
  const ratios = totals
    .map((amount, row) => amount / units[row]! / prices[row]!)
    .filter((one) => one > 0 && one < Infinity);
  const [below, above] = [ratios.filter((one) => one < 0.99).length, ratios.filter((one) => one > 1.01).length];
  const discount = seen
    .freeLike(DISCOUNT)
    .find((column) => seen.cells(column).some((cell) => Math.abs(numberIn(cell)) > 0));
  const [price, total] = [quote(header[found.price!]), quote(header[found.total ?? -1])];
  const isCost = !seen.platform && /cost/i.test(price) && /sales|revenue/i.test(total) && above > 0.9 * ratios.length;
  if (isCost || (discount !== undefined && below > 0 && above === 0)) {
    delete found.price;
    seen.warn(
      `Prices are taken from ${total}, since ${price} ${isCost ? "looks like what a unit cost" : "is before discounts"}. Pass --price-column ${price} if that is wrong.`,
    );
  } else if (discount !== undefined && found.profit === undefined && ratios.length === 0 && !/discounted/i.test(price))
    seen.warn(
      `${quote(header[discount])} is not taken off ${price}. If that is before discounts, margins come out too high.`,
    );
}
