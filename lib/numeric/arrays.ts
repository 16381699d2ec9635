export type Numbers = Float64Array | Float32Array | Int32Array | Int16Array | Uint8Array;

export function blankLike<Values extends Numbers>(values: Values, length: number): Values {
  return new (values.constructor as new (length: number) => Values)(length);
}

/** The same values with room for `length`. Pages that nothing has written to take no memory, so trailing zeros are not copied. */
export function widened<Values extends Numbers>(values: Values, length: number): Values {
  let end = values.length;
  while (end > 0 && values[end - 1] === 0) end--;
  const wider = blankLike(values, length);
  wider.set(values.subarray(0, end));
  return wider;
}

export function appended<Values extends Numbers>(values: Values, more: ArrayLike<number>): Values {
  const longer = widened(values, values.length + more.length);
  longer.set(more, values.length);
  return longer;
}

export function gathered<Values extends Numbers>(
  values: Values,
  positions: Int32Array,
  into = blankLike(values, positions.length),
): Values {
  for (let at = 0; at < positions.length; at++) into[at] = values[positions[at]!]!;
  return into;
}

/** `of` each position. `Float64Array.from` takes several times as long. */
export function tabulated(length: number, of: (at: number) => number): Float64Array {
  const values = new Float64Array(length);
  for (let at = 0; at < length; at++) values[at] = of(at);
  return values;
}

/** The first position in rising `values` that holds at least `least`, among those after the `skipped`. */
export function firstAtLeast(values: ArrayLike<number>, least: number, skipped = 0): number {
  let first = skipped;
  for (let end = values.length; first < end; ) {
    const middle = (first + end) >>> 1;
    if (values[middle]! < least) first = middle + 1;
    else end = middle;
  }
  return first;
}

/** The positions from `first` up to `end` that pass. */
export function positionsWhere(end: number, passes: (at: number) => boolean, first = 0): Int32Array {
  const positions = new Int32Array(Math.max(0, end - first));
  let found = 0;
  for (let at = first; at < end; at++) if (passes(at)) positions[found++] = at;
  return positions.subarray(0, found);
}

/** `filter`, which for a typed array collects its result on the JavaScript heap. */
export function pick(values: Int32Array, passes: (value: number) => boolean): Int32Array {
  const positions = positionsWhere(values.length, (at) => passes(values[at]!));
  return gathered(values, positions, positions);
}
