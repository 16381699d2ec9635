/** What a same-day order gets from a locker. */

/** Single units: a line takes what there is. */
export const unitsServed = (asked: number, onHand: number) => Math.min(asked, onHand);

/** Lines side by side. An order's are those from `first` up to `end`, and may name an item twice. */
export interface OrderLines {
  item: ArrayLike<number>;
  quantity: ArrayLike<number>;
}

/** Whole orders: a basket is offered same-day from the minimum up. */
export const isOffered = (basket: number, minBasket: number) => basket >= minBasket - 1e-9;

/** Whole orders: one is served only if there is enough for every line. */
export function isInStock({ item, quantity }: OrderLines, first: number, end: number, onHand: Float64Array): boolean {
  for (let line = first; line < end; line++) if (quantity[line]! > onHand[item[line]!]!) return false;
  for (let line = first + 1; line < end; line++) {
    let asked = quantity[line]!;
    for (let other = first; other < line; other++) if (item[other] === item[line]) asked += quantity[other]!;
    if (asked > onHand[item[line]!]!) return false;
  }
  return true;
}
