/** What a load costs to send. */
import type { Haulage } from "./calendar.ts";

export interface TariffStep {
  upTo: number;
  cost: number;
}

export interface Fleet extends Partial<Haulage> {
  truckCapacity: number;
  shipmentCost: number;
  /** Rising. It replaces `shipmentCost`, and reaches `truckCapacity`. */
  tariff?: TariffStep[] | null | undefined;
}

const SNUG = 1 - 1e-12;

function priceOfOne({ tariff, shipmentCost }: Fleet, load: number): number {
  return tariff ? (tariff.find(({ upTo }) => load * SNUG <= upTo) ?? tariff.at(-1)!).cost : shipmentCost;
}

export const trucksFor = (fleet: Fleet, load: number) => Math.max(1, Math.ceil((load / fleet.truckCapacity) * SNUG));

/** Full trucks and one with the rest. A departure with nothing to carry still costs a truck. */
export function costOf(fleet: Fleet, load: number): number {
  const full = trucksFor(fleet, load) - 1;
  return full * priceOfOne(fleet, fleet.truckCapacity) + priceOfOne(fleet, load - full * fleet.truckCapacity);
}

/** Even steps of a standard normal variable, and their chances. */
const POINTS = Array.from({ length: 161 }, (_, at) => (at - 80) / 20);
const DENSITIES = POINTS.map((z) => Math.exp((-z * z) / 2));
const MASS = DENSITIES.reduce((sum, density) => sum + density);

/** A gamma variable at the standard normal score `z`, by Wilson and Hilferty's cube. */
export function gammaAt(mean: number, variance: number, z: number): number {
  const ninth = mean > 0 ? Math.min(0.5, variance / (9 * mean * mean)) : 0;
  return mean * Math.max(0, 1 - ninth + z * Math.sqrt(ninth)) ** 3;
}

/** The mean trucks and cost of a load with a gamma distribution. */
export function expectedDeparture(fleet: Fleet, mean: number, variance: number): { trucks: number; cost: number } {
  let [trucks, cost] = [0, 0];
  for (let at = 0; at < POINTS.length; at++) {
    const load = gammaAt(mean, variance, POINTS[at]!);
    trucks += DENSITIES[at]! * (trucksFor(fleet, load) - 1);
    cost += DENSITIES[at]! * (costOf(fleet, load) - priceOfOne(fleet, 0));
  }
  return { trucks: 1 + trucks / MASS, cost: priceOfOne(fleet, 0) + cost / MASS };
}
