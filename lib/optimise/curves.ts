/** An item's sales and stock at each of several targets. */

import { MOST_STEPS } from "../demand/compound.ts";
import { Locker, type Period } from "../locker/locker.ts";
import { accumulate } from "../numeric/total.ts";

/** Same-day lines, in runs: each run is one item's lines over the period, in time order. `due` is when the next truck leaves. */
export type Path = Record<"time" | "units" | "due", Float64Array>;

/** Units sold a day, and the mean stock in the locker, at each target asked for. */
export interface Curve {
  sold: number[];
  held: number[];
}

/** The targets rise, and none is 0. */
export type Curves = (item: number, targets: number[]) => Curve;

const [SOLD, FREED] = [new Float64Array(MOST_STEPS + 3), new Float64Array(MOST_STEPS + 3)];

/** Zeros in which to add up a curve's sales and freed stock. Curves are made by the hundred thousand, so the next call reuses them. */
export const blankSums = (length: number) =>
  [SOLD.subarray(0, length).fill(0), FREED.subarray(0, length).fill(0)] as const;

/** From the units sold and the stock freed at 0, `step`, 2 `step` and so on, times `scale`. It is linear between them. */
export function curveOf(sold: Float64Array, freed: Float64Array, step: number, targets: number[], scale = 1): Curve {
  const curve: Curve = { sold: [], held: [] };
  for (let at = 0; at < targets.length; at++) {
    const below = Math.min(sold.length - 2, Math.floor(targets[at]! / step));
    const part = targets[at]! / step - below;
    curve.sold.push(scale * (sold[below]! + part * (sold[below + 1]! - sold[below]!)));
    curve.held.push(targets[at]! - scale * (freed[below]! + part * (freed[below + 1]! - freed[below]!)));
  }
  return curve;
}

/** Linear between points that rise from an implied (0, 0). */
export function interpolated(xs: number[], ys: number[], targets: number[]): number[] {
  let at = 0;
  return targets.map((target) => {
    while (at < xs.length - 1 && xs[at]! < target) at++;
    const [x, y] = [xs[at - 1] ?? 0, ys[at - 1] ?? 0];
    return y + ((target - x) * (ys[at]! - y)) / (xs[at]! - x);
  });
}

/** The runs of one item in a path: run r lies from `bounds[r]` up to `bounds[r + 1]`. */
export type Runs = ArrayLike<number>;

/** Starts (1) or ends (−1) a line's sales at a depth of stock. These are second differences, so a line costs the same whatever its size. */
function bend(sold: Float64Array, freed: Float64Array, depth: number, sign: number, days: number): void {
  const whole = Math.floor(depth);
  const part = depth - whole;
  sold[whole + 1]! += sign * (1 - part);
  sold[whole + 2]! += sign * part;
  freed[whole + 1]! += sign * days * (1 - part);
  freed[whole + 2]! += sign * days * part;
}

/** With no transit and no packs every gap starts full, so one pass over the lines gives all targets at once. */
export function instantCurve(
  { time, units, due }: Path,
  { start, end }: Period,
  bounds: Runs,
  targets: number[],
): Curve {
  const step = Math.ceil(targets.at(-1)! / MOST_STEPS);
  const steps = Math.ceil(targets.at(-1)! / step);
  const [sold, freed] = blankSums(steps + 3);
  for (let run = 0; run + 1 < bounds.length; run++) {
    for (let line = bounds[run]!, taken = 0; line < bounds[run + 1]!; line++) {
      if (line > bounds[run]! && due[line] !== due[line - 1]) taken = 0;
      if (taken >= steps) continue;
      const days = Math.min(end, due[line]!) - time[line]!;
      bend(sold, freed, taken, 1, days);
      taken += units[line]! / step;
      bend(sold, freed, Math.min(steps, taken), -1, days);
    }
  }
  const perDay = step / (bounds.length - 1) / (end - start);
  return curveOf(accumulate(accumulate(sold)), accumulate(accumulate(freed)), step, targets, perDay);
}

/** The targets at which an item is simulated, when each takes a pass: the first few, then steps of `growth`. */
export function knotsAmong(targets: number[], growth: number): number[] {
  const knots: number[] = [];
  targets.forEach((target, at) => {
    const past = (one: number) => one - targets[0]! + 1;
    if (at === 0 || at === targets.length - 1 || past(target) >= growth * past(knots.at(-1)!)) knots.push(target);
  });
  return knots;
}

/** The item alone, at each of the `knots`. Each is an item of one locker, so that one pass serves them all. */
export function simulatedCurve(
  { time, units, due }: Path,
  period: Period,
  bounds: Runs,
  knots: number[],
  pack: number,
): Curve {
  const each = (value: number) => new Float64Array(knots.length).fill(value);
  const [ones, sold, held] = [each(1), each(0), each(0)];
  const locker = new Locker({ size: ones, pack: each(pack), holding: ones }, period);
  locker.open(new Float64Array(knots));
  for (let run = 0; run + 1 < bounds.length; run++) {
    for (let line = bounds[run]!, end = bounds[run + 1]!; line < end; line++) {
      for (let knot = 0; knot < sold.length; knot++) sold[knot]! += locker.serve(knot, units[line]!, time[line]!);
      if (line + 1 === end || due[line + 1] !== due[line]) locker.load(due[line]!);
    }
    for (let knot = 0; knot < held.length; knot++) held[knot]! += locker.unitDays[knot]!;
    locker.reopen();
  }
  const days = (bounds.length - 1) * (period.end - period.start);
  return { sold: knots.map((_, knot) => sold[knot]! / days), held: knots.map((_, knot) => held[knot]! / days) };
}

export const filledIn = (knots: number[], { sold, held }: Curve, targets: number[]): Curve => ({
  sold: interpolated(knots, sold, targets),
  held: interpolated(knots, held, targets),
});
