/** All 32 KKT cases, each solved from its own equations: the report of the thesis's Algorithm 1. */
import type { Item } from "../item.ts";
import { brief } from "../text/figures.ts";
import { loadOf, type Offer, PHASES, phaseValues, profitRateOf, type Schedule, stationaryStep } from "./model.ts";
import { type Optimum, profitScale } from "./optima.ts";
import { multipliers, phaseCharges } from "./shadow-prices.ts";

export interface CaseReport {
  case: string;
  /** `feasible`: the candidate meets every constraint but fails an optimality condition. */
  status: "optimal" | "feasible" | "infeasible" | "no-candidate";
  candidate: { schedule: Schedule; profitRate: number | null } | null;
  /** The conditions that fail, in words. Empty for an optimal case. */
  violations: string[];
}

type Vector = [number, number, number];

/** The positive times of cases i.1 to i.8, as indices into PHASES. */
const POSITIVE_TIMES = [[2], [1], [0], [1, 2], [0, 2], [0, 1], [0, 1, 2], []];
const ALLOWED_TIMES: Record<Offer, number[]> = {
  any: [0, 1, 2],
  "regular-only": [2],
  "premium-only": [0],
  "no-lost-regular": [1, 2],
};
const TOLERANCE = 1e-11;

const toSchedule = ([premiumOnly, both, regularOnly]: Vector): Schedule => ({ premiumOnly, both, regularOnly });
const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const along = (a: Vector, t: number, b: Vector): Vector => [a[0] + t * b[0], a[1] + t * b[1], a[2] + t * b[2]];

export function reportCases(item: Item, offer: Offer, optima: Optimum[], profitRate: number): CaseReport[] {
  return [1, 2, 3, 4].flatMap((i) =>
    POSITIVE_TIMES.map((times, j): CaseReport => {
      const label = `${i}.${j + 1}`;
      const optimum = optima.find((one) => one.case === label);
      if (optimum) {
        return {
          case: label,
          status: "optimal",
          candidate: { schedule: optimum.schedule, profitRate },
          violations: [],
        };
      }
      const binds = { promise: i === 1 || i === 2, capacity: i === 1 || i === 3 };
      const point = candidateOf(item, offer, times, binds, label);
      if (typeof point === "string")
        return { case: label, status: "no-candidate", candidate: null, violations: [point] };
      const schedule = toSchedule(point);
      const infeasible = brokenConstraints(item, schedule, times, binds);
      if (infeasible.length > 0) {
        return { case: label, status: "infeasible", candidate: { schedule, profitRate: null }, violations: infeasible };
      }
      const candidate = { schedule, profitRate: profitRateOf(item, ...point) };
      const violations = brokenOptimality(item, offer, candidate, binds);
      if (violations.length === 0) violations.push("it differs from the optimum by rounding error alone");
      return { case: label, status: "feasible", candidate, violations };
    }),
  );
}

interface Binding {
  promise: boolean;
  capacity: boolean;
}

function allowedTimes(item: Item, offer: Offer): number[] {
  return ALLOWED_TIMES[offer].filter((time) => time !== 0 || item.premiumDemand > 0);
}

/** The point at which the case's equations hold, or why there is none. */
function candidateOf(item: Item, offer: Offer, times: number[], binds: Binding, label: string): Vector | string {
  if (times.length === 0) return "a cycle of no length has no profit rate";
  const barred = times.find((time) => !allowedTimes(item, offer).includes(time));
  if (barred !== undefined) {
    return `${PHASES[barred]} must be 0 ${offer === "any" ? "without premium demand" : `under the offer ${offer}`}`;
  }
  const { premiumDemand: λP, regularDemandWithPremium: λ1, regularDemand: λ0 } = item;
  const equations: [Vector, number, string][] = [];
  if (binds.promise) equations.push([[0, 1, 1], item.promisedTime, "wait"]);
  if (binds.capacity) equations.push([[λP, λP + λ1, λ0], item.truckCapacity, "load"]);

  // The solutions are `point` plus any mix of `directions`. Each equation uses up one direction.
  let point: Vector = [0, 0, 0];
  let directions = times.map((time) => [0, 1, 2].map((axis) => Number(axis === time)) as Vector);
  for (const [row, limit, name] of equations) {
    const size = (direction: Vector) => dot(row, direction.map(Math.abs) as Vector);
    const pivot = directions.find((direction) => Math.abs(dot(row, direction)) > TOLERANCE * size(direction));
    if (pivot) {
      point = along(point, (limit - dot(row, point)) / dot(row, pivot), pivot);
      directions = directions.filter((d) => d !== pivot).map((d) => along(d, -dot(row, d) / dot(row, pivot), pivot));
    } else if (Math.abs(dot(row, point) - limit) > TOLERANCE * limit) {
      return `the ${name} is ${brief(dot(row, point))}, and the case needs it to be exactly ${brief(limit)}`;
    }
  }
  if (directions.length > 1) return specialRelation(item, label);
  return directions[0] ? peakOnLine(item, point, directions[0]) : point;
}

function peakOnLine(item: Item, point: Vector, direction: Vector): Vector | string {
  const premium = item.premiumMargin * item.premiumDemand;
  const joint = premium + item.regularMargin * item.regularDemandWithPremium;
  const revenue: Vector = [premium, joint, item.regularMargin * item.regularDemand];
  const q = (item.holdingCost * item.premiumDemand) / 2;
  const [stocked, dStocked] = [point[0] + point[1], direction[0] + direction[1]];
  const [length, dLength] = [stocked + point[2], dStocked + direction[2]];
  const profit = dot(revenue, point) - item.shipmentCost - q * stocked ** 2;
  const rise = (dot(revenue, direction) - 2 * q * stocked * dStocked) * length - dLength * profit;
  const step = stationaryStep(q * dStocked ** 2, length, dLength, rise);
  if (Number.isFinite(step)) return along(point, step, direction);
  return "profit has no stationary point: it moves one way until another case takes over";
}

/** A case with two free directions has more stationarity equations than unknowns. */
function specialRelation(item: Item, label: string): string {
  const regular = item.regularMargin * item.regularDemand;
  const joint = item.regularMargin * item.regularDemandWithPremium;
  const needs = (rate: number) =>
    `stationarity needs a peak at a profit rate of exactly ${brief(rate)}, and there is none`;
  if (label === "2.7") return needs(regular - joint);
  if (label === "3.7") return needs(0);
  if (label === "4.4" || label === "4.5" || joint === 0) return needs(regular);
  return `stationarity needs regular orders to earn nothing while both are offered, and they earn ${brief(joint)}`;
}

function brokenConstraints(item: Item, schedule: Schedule, times: number[], binds: Binding): string[] {
  const broken = times
    .map((time) => PHASES[time]!)
    .filter((phase) => !(schedule[phase] > 0))
    .map((phase) => `${phase} is ${brief(schedule[phase])}, which is not positive`);
  const wait = schedule.both + schedule.regularOnly;
  if (!binds.promise && wait >= item.promisedTime * (1 - TOLERANCE)) {
    broken.push(`orders wait ${brief(wait)}, which is not below the promised ${brief(item.promisedTime)}`);
  }
  const load = loadOf(item, schedule);
  if (!binds.capacity && load >= item.truckCapacity * (1 - TOLERANCE)) {
    broken.push(`the load is ${brief(load)}, which is not below the capacity of ${brief(item.truckCapacity)}`);
  }
  return broken;
}

function brokenOptimality(
  item: Item,
  offer: Offer,
  { schedule, profitRate }: { schedule: Schedule; profitRate: number },
  binds: Binding,
): string[] {
  const prices = multipliers(item, offer, schedule, profitRate, binds.promise, binds.capacity);
  const { promisedTime: μ, truckCapacity: ν } = prices;
  const charges = phaseCharges(item, μ, ν);
  const values = phaseValues(item, schedule, profitRate);
  const noise = TOLERANCE * profitScale(item, profitRate);
  const broken = allowedTimes(item, offer)
    .filter((time) => schedule[PHASES[time]!] === 0 && values[PHASES[time]!] - charges[time]! > noise)
    .map((time) => `some ${PHASES[time]} time would raise profit`);
  if (μ < 0) broken.push(`the promise's multiplier is ${brief(μ)}: a shorter wait would raise profit`);
  if (ν < 0) broken.push(`the capacity's multiplier is ${brief(ν)}: a lighter load would raise profit`);
  return broken;
}
