export interface Estimate {
  mean: number;
  /** Half the width of the 95% confidence interval. */
  halfWidth: number;
}

const FIRST_T_QUANTILES = [12.706205, 4.302653, 3.182446, 2.776445, 2.570582, 2.446912, 2.364624, 2.306004, 2.262157];

/** The 97.5% point of Student's t: tabulated up to 9 degrees of freedom, then Fisher's expansion (error below 1e-5). */
export function studentQuantile(degrees: number): number {
  const z = 1.959963984540054;
  const terms = [
    (z ** 3 + z) / 4,
    (5 * z ** 5 + 16 * z ** 3 + 3 * z) / 96,
    (3 * z ** 7 + 19 * z ** 5 + 17 * z ** 3 - 15 * z) / 384,
    (79 * z ** 9 + 776 * z ** 7 + 1482 * z ** 5 - 1920 * z ** 3 - 945 * z) / 92160,
  ];
  return FIRST_T_QUANTILES[degrees - 1] ?? terms.reduce((sum, term, i) => sum + term / degrees ** (i + 1), z);
}

/** The mean of independent samples, summed in the order given. */
export function estimate(samples: readonly number[]): Estimate {
  const n = samples.length;
  const mean = samples.reduce((sum, x) => sum + x, 0) / n;
  const squares = samples.reduce((sum, x) => sum + (x - mean) ** 2, 0);
  return { mean, halfWidth: studentQuantile(n - 1) * Math.sqrt(squares / (n - 1) / n) };
}
