/** What same-day delivery adds. A retailer can always decline to operate, so each profit rate is floored at 0. */
export function gainOver(profitRate: number, regularOnly: number): number {
  return Math.max(0, Math.max(0, profitRate) - Math.max(0, regularOnly));
}

/** part / whole, or null where the whole is not positive and the share has no meaning. */
export function shareOf(part: number, whole: number): number | null {
  return whole > 0 && Number.isFinite(part / whole) ? part / whole : null;
}

/** The row with the highest score, and the first of equals. */
export const bestBy = <Row>(rows: readonly Row[], scoreOf: (row: Row) => number) =>
  rows.reduce((a, b) => (scoreOf(b) > scoreOf(a) ? b : a));
