import type * as z from "zod";
import { fields, figure, type Range } from "./input/fields.ts";
import { LIMITS } from "./limits.ts";

/** One product in one region. Any one time unit, used throughout. */
export interface Item {
  /** r0: earned per regular unit. */
  regularMargin: number;
  /** rP: earned per premium unit. */
  premiumMargin: number;
  /** λ0: regular demand rate when only regular delivery is offered. */
  regularDemand: number;
  /** λ1: regular demand rate when both are offered. */
  regularDemandWithPremium: number;
  /** λP: premium (same-day) demand rate. */
  premiumDemand: number;
  /** K: cost of one truck. */
  shipmentCost: number;
  /** h: cost of one unit in the locker per unit of time. */
  holdingCost: number;
  /** τ: longest wait of a regular order. */
  promisedTime: number;
  /** C: units per truck. */
  truckCapacity: number;
}

export type ItemField = keyof Item;
export const TRUCK_FIELDS = ["shipmentCost", "promisedTime", "truckCapacity"] as const;
export type Truck = Pick<Item, (typeof TRUCK_FIELDS)[number]>;
export const truckOf = ({ shipmentCost, promisedTime, truckCapacity }: Truck) => ({
  shipmentCost,
  promisedTime,
  truckCapacity,
});
export type ItemRanges = Record<ItemField, Range>;

const { largestFigure, smallestRate } = LIMITS;
export const POSITIVE: Range = { min: smallestRate, max: largestFigure };
export const COST: Range = { min: 0, max: largestFigure };
export const MARGIN: Range = { min: -largestFigure, max: largestFigure };
const RATE: Range = { ...POSITIVE, orZero: true };

/** What the steady-demand model accepts. */
export const STEADY_RANGES: ItemRanges = {
  regularMargin: MARGIN,
  premiumMargin: MARGIN,
  regularDemand: RATE,
  regularDemandWithPremium: RATE,
  premiumDemand: RATE,
  shipmentCost: COST,
  holdingCost: COST,
  promisedTime: POSITIVE,
  truckCapacity: POSITIVE,
};

/** With Poisson orders, units are whole and a truck waits for its first regular order, so one must come. */
export function poissonRanges(capacity: number, ...positive: ItemField[]): ItemRanges {
  const rates = Object.fromEntries(positive.map((field) => [field, POSITIVE]));
  return { ...STEADY_RANGES, ...rates, truckCapacity: { min: 1, max: capacity, whole: true } };
}

export const ITEM_FIELDS = Object.keys(STEADY_RANGES) as [ItemField, ...ItemField[]];

export const MEANINGS: Record<ItemField, string> = {
  regularMargin: "what one regular unit earns",
  premiumMargin: "what one same-day unit earns",
  regularDemand: "regular units per unit of time when same-day is not offered",
  regularDemandWithPremium: "regular units per unit of time when same-day is offered too",
  premiumDemand: "same-day units per unit of time",
  shipmentCost: "the cost of one truck",
  holdingCost: "the cost of one unit in the locker per unit of time",
  promisedTime: "the longest wait of a regular order, in the time unit of the demand rates",
  truckCapacity: "the units that one truck carries",
};

export type ItemWith<Required extends ItemField> = Pick<Item, Required> & Partial<Item>;

/** An item that must have the `required` fields. It may carry the others, which the kind then ignores. */
export function itemSchema<Required extends ItemField>(required: readonly Required[], ranges = STEADY_RANGES) {
  const shape = Object.fromEntries(
    ITEM_FIELDS.map((field) => {
      const schema = figure(ranges[field], MEANINGS[field]);
      return [field, required.includes(field as Required) ? schema : schema.optional()];
    }),
  );
  return fields(shape) as unknown as z.ZodType<ItemWith<Required>, ItemWith<Required>>;
}

/** The fields that a kind does not use, set to 0 so that formulas can read a whole item. */
export function completeItem(item: Partial<Item>): Item {
  return Object.fromEntries(ITEM_FIELDS.map((field) => [field, item[field] ?? 0])) as Record<ItemField, number>;
}
