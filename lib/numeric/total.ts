/** Summed in the order given, so that the rounding is the same on every run. */
export function total<Row>(rows: ArrayLike<Row>, of: (row: Row, at: number) => number): number {
  let sum = 0;
  for (let at = 0; at < rows.length; at++) sum += of(rows[at]!, at);
  return sum;
}

/** The plain sum, several times quicker than `total`. */
export function plainSum(values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at]!;
  return sum;
}

/** Σ a · b, over the length of `a`. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at]! * b[at]!;
  return sum;
}

/** Turns the values into their running sums. */
export function accumulate(values: Float64Array): Float64Array {
  for (let at = 1; at < values.length; at++) values[at]! += values[at - 1]!;
  return values;
}
