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

export function linear(inputs: Float64Array, row: number, coefficients: ArrayLike<number>): number {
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

/**
 * Maximises Σ weight · (count · ln μ − μ) − Σ pull · (coefficient − prior)² / 2 by Newton's method. A step is cut
 * short where it would change some row's mean more than e²-fold, which keeps the method from overshooting.
 */
export function fitCounts(tables: CountRows[], prior: number[], pull: number[], start = prior): number[] {
  const n = prior.length;
  let coefficients = start;
  for (let round = 0; round < NEWTON.rounds; round++) {
    const information = new Float64Array(n * n);
    const score = Float64Array.from(prior, (value, j) => pull[j]! * (value - coefficients[j]!));
    for (let j = 0; j < n; j++) information[j * n + j] = pull[j]!;
    for (const { inputs, counts, exposure, weights } of tables) {
      for (let row = 0, at = 0; row < counts.length; row++, at += n) {
        const μ = exposure * Math.exp(linear(inputs, row, coefficients));
        const weight = weights[row]!;
        for (let i = 0; i < n; i++) {
          const x = weight * inputs[at + i]!;
          score[i]! += x * (counts[row]! - μ);
          for (let j = 0, scaled = x * μ; j <= i; j++) information[i * n + j]! += scaled * inputs[at + j]!;
        }
      }
    }
    const step = solveByCholesky(information, score);
    let largest = 0;
    for (const { inputs, counts } of tables)
      for (let row = 0; row < counts.length; row++) largest = Math.max(largest, Math.abs(linear(inputs, row, step)));
    coefficients = coefficients.map((value, j) => value + step[j]! * Math.min(1, NEWTON.longestStep / largest));
    if (largest < NEWTON.lastStep) break;
  }
  return coefficients;
}
