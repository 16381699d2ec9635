/** Poisson regression, with a pull towards prior coefficients. */

/** Judgements. A step is measured in a row's log mean, and the one after `lastStep` would be about its square. */
const NEWTON = { longestStep: 2, lastStep: 0.25, rounds: 25 };

export interface CountRows {
  /** Row after row. */
  inputs: Float64Array;
  counts: Float64Array;
  /** The mean count is `exposure` · exp(inputs · coefficients). */
  exposure: number;
  weights: Float64Array;
}

export function linear(inputs: Float64Array, row: number, coefficients: Float64Array): number {
  let sum = 0;
  for (let j = 0, at = row * coefficients.length; j < coefficients.length; j++) sum += inputs[at++]! * coefficients[j]!;
  return sum;
}

/** Solves A x = b in place, for a positive definite A of which the lower triangle is filled. */
function solveByCholesky(A: Float64Array, b: Float64Array): Float64Array {
  const n = b.length;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = A[i * n + j]!;
      for (let k = 0; k < j; k++) sum -= A[i * n + k]! * A[j * n + k]!;
      A[i * n + j] = i === j ? Math.sqrt(Math.max(sum, 1e-12)) : sum / A[j * n + j]!;
    }
    for (let k = 0; k < i; k++) b[i]! -= A[i * n + k]! * b[k]!;
    b[i]! /= A[i * n + i]!;
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let k = i + 1; k < n; k++) b[i]! -= A[k * n + i]! * b[k]!;
    b[i]! /= A[i * n + i]!;
  }
  return b;
}

/** Adds Σ weight · (count − μ) · x to `score`, and Σ weight · μ · x xᵀ to the lower triangle of `information`. */
function addRows(
  { inputs, counts, exposure, weights }: CountRows,
  coefficients: Float64Array,
  score: Float64Array,
  information: Float64Array,
): void {
  const n = score.length;
  // Rows go four at a time, which quarters the writes. The last are made up with rows of no weight.
  const curvatures = new Float64Array(counts.length + 3);
  for (let row = 0; row < counts.length; row++) {
    const μ = exposure * Math.exp(linear(inputs, row, coefficients));
    const slope = weights[row]! * (counts[row]! - μ);
    for (let i = 0; i < n; i++) score[i]! += slope * inputs[row * n + i]!;
    curvatures[row] = weights[row]! * μ;
  }
  const last = (counts.length - 1) * n;
  for (let row = 0; row < counts.length; row += 4) {
    const a = row * n;
    const b = Math.min(last, a + n);
    const c = Math.min(last, a + 2 * n);
    const d = Math.min(last, a + 3 * n);
    for (let i = 0; i < n; i++) {
      const xa = curvatures[row]! * inputs[a + i]!;
      const xb = curvatures[row + 1]! * inputs[b + i]!;
      const xc = curvatures[row + 2]! * inputs[c + i]!;
      const xd = curvatures[row + 3]! * inputs[d + i]!;
      for (let j = 0; j <= i; j++)
        information[i * n + j]! +=
          xa * inputs[a + j]! + xb * inputs[b + j]! + xc * inputs[c + j]! + xd * inputs[d + j]!;
    }
  }
}

/** The most that a step moves any row's log mean. */
function largestChange({ inputs, counts }: CountRows, step: Float64Array): number {
  let largest = 0;
  for (let row = 0; row < counts.length; row++) largest = Math.max(largest, Math.abs(linear(inputs, row, step)));
  return largest;
}

/**
 * Maximises Σ weight · (count · ln μ − μ) − Σ pull · (coefficient − prior)² / 2 by Newton's method. A step is cut
 * short where it would change some row's mean more than e²-fold, which keeps the method from overshooting.
 */
export function fitCounts(tables: CountRows[], prior: number[], pull: number[], start = prior): number[] {
  const n = prior.length;
  let coefficients = Float64Array.from(start);
  for (let round = 0; round < NEWTON.rounds; round++) {
    const information = new Float64Array(n * n);
    const score = Float64Array.from(prior, (value, j) => pull[j]! * (value - coefficients[j]!));
    for (let j = 0; j < n; j++) information[j * n + j] = pull[j]!;
    for (const table of tables) addRows(table, coefficients, score, information);
    const step = solveByCholesky(information, score);
    const largest = Math.max(0, ...tables.map((table) => largestChange(table, step)));
    coefficients = coefficients.map((value, j) => value + step[j]! * Math.min(1, NEWTON.longestStep / largest));
    if (largest < NEWTON.lastStep) break;
  }
  return [...coefficients];
}
