/** How far the model's forecasts have been off, and so how far to trust this one. */
import { total } from "../numeric/total.ts";

/** The scale is pulled towards 1 by this many periods, and the error towards `USUAL_ERROR` by that many. */
const PRIOR_PERIODS = 1.5;
const USUAL_ERROR = 0.2;
const ERROR_PERIODS = 2;
/** The 90% point of Student's t, from 2 degrees of freedom. */
const T_POINTS = [1.885618, 1.637744, 1.533206, 1.475884, 1.439756, 1.414924, 1.396815];

/** `low` to `high` is an 80% range. */
export interface Range80 {
  mean: number;
  low: number;
  high: number;
}

export interface Calibration {
  /** What the model's sales are multiplied by. */
  scale: number;
  /** Half the width of the 80% range, as a share of the sales. */
  margin: number;
}

/**
 * `orders`: the same-day orders that the forecast rests on, since with few of them the level itself is in doubt.
 * `shareMargin`: the like of `margin` for a same-day share that was learned.
 */
export function calibrate(
  periods: { expected: number; actual: number }[],
  orders: number,
  shareMargin = 0,
): Calibration {
  const tested = periods.filter(({ expected }) => expected > 0);
  const count = tested.length;
  const usual = total(tested, ({ expected }) => expected) / count || 1;
  const scale = Math.max(0, total(tested, ({ actual }) => actual) / usual + PRIOR_PERIODS) / (count + PRIOR_PERIODS);
  // An error is taken against the mean of its own forecast and the usual one, so that a tiny forecast cannot rule.
  const squares = total(
    tested,
    ({ expected, actual }) => ((actual - scale * expected) / ((scale * (expected + usual)) / 2)) ** 2 || 0,
  );
  const prior = USUAL_ERROR ** 2 + 1 / (orders + 1);
  const variance = (squares + ERROR_PERIODS * prior) / (count + ERROR_PERIODS);
  const t = T_POINTS[Math.min(count, T_POINTS.length - 1)]!;
  return {
    scale,
    margin: Math.min(10, Math.hypot(shareMargin, t * Math.sqrt(variance * (1 + 1 / (count + PRIOR_PERIODS))))),
  };
}
