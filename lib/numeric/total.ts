/** Summed in the order given, so that the rounding is the same on every run. */
export function total<Row>(rows: ArrayLike<Row>, of: (row: Row, at: number) => number): number {
  let sum = 0;
  for (let at = 0; at < rows.length; at++) sum += of(rows[at]!, at);
  return sum;
}
