export interface Rule {
  /** On [0, 1]. */
  nodes: Float64Array;
  weights: Float64Array;
}

/** The Gauss–Legendre rule with `order` nodes: Newton's method on the Legendre polynomial. */
function gaussLegendre(order: number): Rule {
  const rule = { nodes: new Float64Array(order), weights: new Float64Array(order) };
  for (let i = 0; i < order; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (order + 0.5));
    let slope = 0;
    for (let step = 0; step < 8; step++) {
      let [value, previous] = [x, 1];
      for (let n = 2; n <= order; n++) [value, previous] = [((2 * n - 1) * x * value - (n - 1) * previous) / n, value];
      slope = (order * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    rule.nodes[i] = (1 - x) / 2;
    rule.weights[i] = 1 / ((1 - x * x) * slope * slope);
  }
  return rule;
}

export const GAUSS = gaussLegendre(12);

function panel(f: (x: number) => number, from: number, to: number): number {
  let sum = 0;
  for (let i = 0; i < GAUSS.nodes.length; i++) sum += GAUSS.weights[i]! * f(from + (to - from) * GAUSS.nodes[i]!);
  return sum * (to - from);
}

/** ∫ f over [from, to], halving each panel until its halves agree with it to within `absolute` or `relative`. */
export function integrate(f: (x: number) => number, from: number, to: number, absolute: number, relative = 0): number {
  const refine = (a: number, b: number, whole: number, depth: number): number => {
    const middle = (a + b) / 2;
    const [left, right] = [panel(f, a, middle), panel(f, middle, b)];
    const error = Math.abs(left + right - whole);
    if (depth === 12 || !(error > Math.max(absolute, relative * Math.abs(whole)))) return left + right;
    return refine(a, middle, left, depth + 1) + refine(middle, b, right, depth + 1);
  };
  return refine(from, to, panel(f, from, to), 0);
}
