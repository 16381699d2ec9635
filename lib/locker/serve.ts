/** What a same-day order gets from a locker. */

/** Single units: a line takes what there is. */
export const unitsServed = (asked: number, onHand: number) => Math.min(asked, onHand);
