/** The last point of [low, high] at which `holds` is true, given that it is true at `low` and turns false once. */
export function lastTrue(low: number, high: number, holds: (x: number) => boolean, precision = 1e-13): number {
  let [good, bad] = [low, high];
  for (let step = 0; step < 200 && Math.abs(bad - good) > precision * Math.abs(bad); step++) {
    const middle = (good + bad) / 2;
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/** The same over whole numbers; `low − 1` when it holds nowhere. */
export function lastTrueWhole(low: number, high: number, holds: (n: number) => boolean): number {
  let [good, bad] = [low - 1, high + 1];
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2);
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

export const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Golden-section search for the peak of a function with one peak inside [low, high]. */
export function peakOf(f: (x: number) => number, low: number, high: number, steps: number): number {
  let [a, b] = [low, high];
  let [left, right] = [b - GOLDEN * (b - a), a + GOLDEN * (b - a)];
  let [atLeft, atRight] = [f(left), f(right)];
  for (let step = 0; step < steps; step++) {
    if (atLeft >= atRight) {
      [b, right, atRight] = [right, left, atLeft];
      left = b - GOLDEN * (b - a);
      atLeft = f(left);
    } else {
      [a, left, atLeft] = [left, right, atRight];
      right = a + GOLDEN * (b - a);
      atRight = f(right);
    }
  }
  return atLeft >= atRight ? left : right;
}
