import type { Item, ItemField } from "../item.ts";
import { lastTrue, peakOf } from "../numeric/search.ts";
import { type Offer, PHASES, phaseValues, type Schedule } from "./model.ts";
import { profitScale } from "./optima.ts";
import { phaseCharges } from "./shadow-prices.ts";
import { type CycleSolution, optimalCycle } from "./solve.ts";

export interface Sweep {
  item: Item;
  offer: Offer;
  field: ItemField;
  from: number;
  to: number;
  scale: "linear" | "log";
}

export interface SweepPoint {
  value: number;
  operate: boolean;
  profitRate: number;
  case: string;
  schedule: Schedule;
}

export interface Breakpoint {
  at: number;
  from: string;
  to: string;
}

export interface ZeroCrossing {
  at: number;
  /** Whether operating pays just above `at`. */
  profitableAbove: boolean;
}

/** Changes are looked for on a grid of their own, so that they do not depend on how many points are reported. */
const SCAN_STEPS = 4096;
/** A case narrower than this, relatively, holds at a single value, as case 1.1 does. */
const SINGLE_VALUE = 2e-11;

/** The value `step / steps` of the way along the range. */
export function valueAt({ from, to, scale }: Pick<Sweep, "from" | "to" | "scale">, step: number, steps: number) {
  if (step === 0 || step === steps) return step === 0 ? from : to;
  return scale === "log" ? from * (to / from) ** (step / steps) : from + ((to - from) * step) / steps;
}

export function sweepPoint(sweep: Sweep, value: number): SweepPoint {
  const { operate, profitRate, case: label, schedule } = solveAt(sweep, value);
  return { value, operate, profitRate, case: label, schedule };
}

const itemAt = (sweep: Sweep, value: number): Item => ({ ...sweep.item, [sweep.field]: value });
const solveAt = (sweep: Sweep, value: number) => optimalCycle(itemAt(sweep, value), sweep.offer);

export function findChanges(sweep: Sweep): { breakpoints: Breakpoint[]; zeroCrossings: ZeroCrossing[] } {
  const grid = scanGrid(sweep);
  return {
    breakpoints: changesAlong(grid, (value) => solveAt(sweep, value).case),
    zeroCrossings: changesAlong(grid, (value) => solveAt(sweep, value).operate).map(({ at, to }) => ({
      at,
      profitableAbove: to,
    })),
  };
}

/** Every change of `label` between neighbours of the grid, however many lie between two of them. */
function changesAlong<Label>(grid: number[], label: (value: number) => Label) {
  const changes: { at: number; from: Label; to: Label }[] = [];
  let current = label(grid[0]!);
  for (let i = 1; i < grid.length; i++) {
    const end = grid[i]!;
    const target = label(end);
    for (let start = grid[i - 1]!; current !== target; ) {
      const from = current;
      const at = lastTrue(start, end, (value) => label(value) === from);
      start = Math.min(end, at + Math.max(SINGLE_VALUE * Math.abs(at), 1e-15 * (end - grid[i - 1]!)));
      current = label(start);
      if (current === from) continue;
      const previous = changes.at(-1);
      const joins = previous && at - previous.at <= 1e3 * SINGLE_VALUE * Math.abs(at) && previous.from === current;
      if (joins) changes.pop();
      else if (previous && at - previous.at <= SINGLE_VALUE * Math.abs(at)) previous.to = current;
      else changes.push({ at, from, to: current });
    }
  }
  return changes;
}

/**
 * A linear and a logarithmic grid, plus the bottom of every dip in a KKT margin. A case that comes and goes between
 * two grid values, with the same case on both sides, shows as such a dip.
 */
function scanGrid(sweep: Sweep): number[] {
  const lowest = sweep.from > 0 ? sweep.from : sweep.to * 1e-9;
  const ranges = [{ ...sweep, scale: "linear" as const }];
  const logarithmic = sweep.to > 0 ? [{ from: lowest, to: sweep.to, scale: "log" as const }] : [];
  const values = [...ranges, ...logarithmic].flatMap((range) =>
    Array.from({ length: SCAN_STEPS + 1 }, (_, step) => valueAt(range, step, SCAN_STEPS)),
  );
  const grid = [...new Set(values)].sort((a, b) => a - b);
  const marginsAt = (value: number) => kktMargins(itemAt(sweep, value), solveAt(sweep, value));
  const margins = grid.map(marginsAt);
  const dips: number[] = [];
  for (let i = 1; i < grid.length - 1; i++) {
    margins[i]!.forEach((margin, which) => {
      const [before, after] = [margins[i - 1]![which]! - margin, margins[i + 1]![which]! - margin];
      if (Math.min(before, after) < 0 || Math.max(before, after) < 1e-12 || margin > 0.01) return;
      dips.push(peakOf((value) => -marginsAt(value)[which]!, grid[i - 1]!, grid[i + 1]!, 40));
    });
  }
  return [...grid, ...dips].sort((a, b) => a - b);
}

/** For each complementary pair of the KKT conditions, its positive member, scaled: 0 means that the case changes. */
function kktMargins(item: Item, { schedule, profitRate, shadowPrices, interval, load }: CycleSolution): number[] {
  if (interval === 0) return [1, 1, 1, 1, 1];
  const scale = profitScale(item, profitRate) || 1;
  const [μ, ν] = [shadowPrices.promisedTime * interval, shadowPrices.truckCapacity * interval];
  const charges = phaseCharges(item, μ, ν);
  const values = phaseValues(item, schedule, profitRate);
  return [
    ...PHASES.map((phase, i) => schedule[phase] / interval + Math.abs(charges[i]! - values[phase]) / scale),
    1 - (schedule.both + schedule.regularOnly) / item.promisedTime + μ / scale,
    1 - load / item.truckCapacity + (ν * load) / interval / scale,
  ];
}
