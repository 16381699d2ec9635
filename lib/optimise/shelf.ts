/** One item's place in the locker, run against its same-day lines. The forecast, the backtest and the replay all use this. */

import { INSTANT } from "../locker/calendar.ts";
import { refillOf } from "../locker/load.ts";

/** Same-day lines, in runs: each run is one item's lines over the period, in time order. */
export interface Path {
  time: Float64Array;
  units: Float64Array;
  /** When the next truck leaves. */
  due: Float64Array;
}

export interface Period {
  start: number;
  end: number;
  transitTime: number;
}

export class Shelf {
  /** Set by `run`: the units sold, and the unit-days in the locker. */
  sold = 0;
  held = 0;
  /** Set by `run` for each of its lines: the units it got, and the refill on the next truck if it is the last line before that. */
  readonly served: Float64Array;
  readonly loaded: Float64Array;
  private readonly path: Path;
  private readonly period: Period;

  constructor(path: Path, period: Period) {
    this.path = path;
    this.period = period;
    this.served = new Float64Array(path.time.length);
    this.loaded = new Float64Array(path.time.length);
  }

  /** The shelf starts full. A line takes what there is. */
  run(first: number, last: number, target: number, pack: number): void {
    const { served, loaded } = this;
    const { time, units, due } = this.path;
    const { start, end, transitTime } = this.period;
    let onHand = target;
    let position = target;
    let sold = 0;
    let held = target * (end - start);
    for (let line = first, landed = first; line < last; line++) {
      const now = time[line]!;
      // A refill follows every line that was due on its own truck, even one placed as the truck leaves.
      for (; due[landed] !== due[line] && due[landed]! + transitTime <= now + INSTANT; landed++)
        onHand += loaded[landed]!;
      const taken = Math.min(units[line]!, onHand);
      onHand -= taken;
      position -= taken;
      sold += taken;
      const refill = line + 1 < last && due[line + 1] === due[line] ? 0 : refillOf(target, position, pack);
      position += refill;
      held += refill * Math.max(0, end - due[line]! - transitTime) - taken * (end - now);
      served[line] = taken;
      loaded[line] = refill;
    }
    this.sold = sold;
    this.held = held;
  }
}
