/**
 * The stock that a `fixed` policy carries over. It follows Lindley's recursion W' = max(0, W + CP − D), with D one
 * cycle's premium demand. Spitzer's identity, summed under a contour integral, gives its long-run mean:
 *
 *     E[W] = −(1/π) ∫ Re[ ln(1 − φ(s)) k(s) ] dy,    s = θ + iy,    φ(s) = E[e^(s (CP − D))],    φ(θ) < 1
 *
 * For steady demand k = 1/s² and y runs over (0, ∞); for Poisson demand k = 1/(2 cosh s − 2) over (0, π). Unlike the
 * series or a Markov chain, its cost hardly grows as CP nears the mean demand.
 */
import { integrate } from "../numeric/quadrature.ts";
import { IntervalTransform } from "./interval-transform.ts";
import { WHOLE } from "./premium-search.ts";

export interface LockerFeed {
  regularRate: number;
  promisedTime: number;
  regularLimit: number;
  intervalMean: number;
  intervalVariance: number;
  quantity: number;
  premiumRate: number;
  poisson: boolean;
}

/** The error allowed in E[W], as a share of CP. Average stock is proportional to CP/2 + E[W]. */
const TOLERANCE = 2e-9;
/** Below this drift, in standard deviations of D, rounding error swamps 1 − φ. */
const LEAST_DRIFT = 5e-4;

/** Stock settles only if each truck brings less than a cycle's mean demand. */
export function hasSteadyState(quantity: number, meanDemand: number): boolean {
  return quantity === 0 || quantity < meanDemand * (1 - WHOLE);
}

function demandMoments({ premiumRate, intervalMean, intervalVariance, quantity, poisson }: LockerFeed) {
  const mean = premiumRate * intervalMean;
  return { drift: mean - quantity, variance: premiumRate ** 2 * intervalVariance + (poisson ? mean : 0) };
}

/** E[W] for a feed that has a steady state. */
export function meanLeftover(feed: LockerFeed): number {
  if (feed.quantity === 0) return 0;
  const { drift, variance } = demandMoments(feed);
  const safeDrift = LEAST_DRIFT * Math.sqrt(variance);
  if (drift >= safeDrift) return contourIntegral(feed);
  // In heavy traffic E[W] is variance / (2 drift) plus a term that is all but constant, taken from a safe drift.
  const safe = { ...feed, premiumRate: (feed.quantity + safeDrift) / feed.intervalMean };
  return variance / (2 * drift) + contourIntegral(safe) - demandMoments(safe).variance / (2 * safeDrift);
}

function contourIntegral(feed: LockerFeed): number {
  const { quantity, premiumRate: λP, poisson } = feed;
  const φ = new IntervalTransform(feed.regularRate, feed.promisedTime, feed.regularLimit);
  const evaluate = (θ: number, y: number): number => {
    const decay = Math.exp(-θ);
    const uRe = poisson ? -Math.expm1(-θ) + 2 * decay * Math.sin(y / 2) ** 2 : θ;
    φ.evaluate(λP * uRe, λP * (poisson ? decay * Math.sin(y) : y), θ * quantity, y * quantity);
    // Far beyond its least value φ overflows, and its terms cancel to NaN.
    return Number.isNaN(φ.re) ? Infinity : φ.re;
  };

  const tolerance = TOLERANCE * quantity;
  const { drift, variance } = demandMoments(feed);
  let θ = Math.min(drift / variance, poisson ? 1 : Infinity);
  let least = evaluate(θ, 0);
  for (const factor of [1.5, 1 / 1.5]) {
    for (let step = 0; step < 200 && least > 1e-18; step++) {
      const next = evaluate(θ * factor, 0);
      if (!(next < least) && (least < 1 || factor > 1)) break;
      [θ, least] = [θ * factor, next];
    }
  }
  // x⁺ ≤ e^(θx) / (eθ) bounds every term of Spitzer's series.
  if (least / ((1 - least) * Math.E * θ) < tolerance) return 0;

  let largest = 0;
  const [sinh, cosh] = [Math.sinh(θ / 2), Math.cosh(θ / 2)];
  const integrand = (y: number): number => {
    evaluate(θ, y);
    const squared = φ.re * φ.re + φ.im * φ.im;
    largest = Math.max(largest, squared);
    const logRe = squared < 0.25 ? Math.log1p(squared - 2 * φ.re) / 2 : Math.log((1 - φ.re) ** 2 + φ.im ** 2) / 2;
    const logIm = Math.atan2(-φ.im, 1 - φ.re);
    // k = 1 / (a + ib)²
    const a = poisson ? 2 * sinh * Math.cos(y / 2) : θ;
    const b = poisson ? 2 * cosh * Math.sin(y / 2) : y;
    return -(logRe * (a * a - b * b) + logIm * 2 * a * b) / (a * a + b * b) ** 2;
  };

  const end = poisson ? Math.PI : Infinity;
  let sum = 0;
  for (let from = 0, to = Math.min(θ, end); from < end; from = to, to = Math.min(3 * to, end)) {
    largest = 0;
    sum += integrate(integrand, from, to, tolerance, 1e-8);
    // |φ| only falls from here, and the kernel's tail integrates to about 1/y.
    if (!(Math.sqrt(largest) / to > tolerance)) break;
  }
  return Math.max(0, sum / Math.PI);
}
