/** Poisson probabilities that keep their relative accuracy for means in the millions and far into both tails. */

const SMALL_LOG_FACTORIALS = [0];
for (let n = 1; n < 32; n++) SMALL_LOG_FACTORIALS.push(SMALL_LOG_FACTORIALS[n - 1]! + Math.log(n));

/** ln n! − (n ln n − n), by Stirling's series. For n ≥ 32. */
function stirlingRemainder(n: number): number {
  const r = 1 / (n * n);
  return 0.5 * Math.log(2 * Math.PI * n) + (1 / 12 - r * (1 / 360 - r * (1 / 1260 - r / 1680))) / n;
}

/** n ln(n / mean) + mean − n. Near the mean its terms cancel, so it is summed as a series in (n − mean) / (n + mean). */
function deviance(n: number, mean: number): number {
  const v = (n - mean) / (n + mean);
  if (Math.abs(v) > 0.1) return n * Math.log(n / mean) + mean - n;
  let sum = (n - mean) * v;
  let power = 2 * n * v;
  for (let odd = 3; odd < 20; odd += 2) {
    power *= v * v;
    sum += power / odd;
  }
  return sum;
}

export function logPoissonMass(mean: number, n: number): number {
  if (n === 0) return -mean;
  if (n < 32) return n * Math.log(mean) - mean - SMALL_LOG_FACTORIALS[n]!;
  return -deviance(n, mean) - stirlingRemainder(n);
}

export function poissonMass(mean: number, n: number): number {
  return n < 0 ? 0 : Math.exp(logPoissonMass(mean, n));
}

/** P(N < n) / P(N = n), for n ≤ mean. */
function ratioBelow(mean: number, n: number): number {
  const inverse = 1 / mean;
  let sum = 0;
  for (let k = n, term = 1; k > 0 && term > 1e-17 * sum; k--) {
    term *= k * inverse;
    sum += term;
  }
  return sum;
}

/** P(N ≥ n) / P(N = n), for n > mean. */
function ratioFrom(mean: number, n: number): number {
  let sum = 1;
  for (let k = n + 1, term = 1; term > 1e-17; k++) {
    term *= mean / k;
    sum += term;
  }
  return sum;
}

/** P(N < n). */
export function poissonBelow(mean: number, n: number): number {
  if (n <= 0) return 0;
  return n <= mean ? poissonMass(mean, n) * ratioBelow(mean, n) : 1 - poissonAtLeast(mean, n);
}

/** P(N ≥ n). */
export function poissonAtLeast(mean: number, n: number): number {
  if (n <= 0) return 1;
  return n > mean ? poissonMass(mean, n) * ratioFrom(mean, n) : 1 - poissonBelow(mean, n);
}

/** ln P(N < n), finite where the probability itself underflows. */
export function logPoissonBelow(mean: number, n: number): number {
  if (n > mean || n <= 0) return Math.log(poissonBelow(mean, n));
  return logPoissonMass(mean, n) + Math.log(ratioBelow(mean, n));
}

/** The counts outside which a Poisson distribution has less than 1e-20 of its mass. */
export function poissonSpan(mean: number): { first: number; last: number } {
  const spread = 10 * Math.sqrt(mean);
  return { first: Math.max(0, Math.floor(mean - spread)), last: Math.ceil(mean + spread + 25) };
}

/** P(N = first), …, P(N = last) over `poissonSpan`, by recurrence from the mode. */
export function poissonMasses(mean: number): Float64Array {
  const { first, last } = poissonSpan(mean);
  const masses = new Float64Array(last - first + 1);
  const mode = Math.floor(mean);
  masses[mode - first] = poissonMass(mean, mode);
  for (let n = mode + 1; n <= last; n++) masses[n - first] = masses[n - first - 1]! * (mean / n);
  for (let n = mode; n > first; n--) masses[n - first - 1] = masses[n - first]! * (n / mean);
  return masses;
}
