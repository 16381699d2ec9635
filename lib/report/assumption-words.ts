/** A plan's assumptions in words. Each is called by its flag's name, on the page too. */
import type { Assumption } from "../demand/assumptions.ts";
import { flagOf } from "../input/suggest.ts";
import type { PlanResult } from "../planning/planned.ts";
import type { ShopAssumption } from "../planning/settings.ts";
import { brief, counted, withCurrency } from "../text/figures.ts";

export type AnyAssumption = Assumption | ShopAssumption;

export const settingName = (name: string) =>
  flagOf(name).slice(2).replaceAll("-", " ").replace("same day", "same-day").replace("stock outs", "stock-outs");

export const ASSUMPTION_UNITS: Record<AnyAssumption["name"], string> = {
  orderFee: "an order",
  deliveryCost: "an order",
  monthlyCost: "a month",
  premiumShare: "% of orders",
  newDemand: "% of same-day sales",
  regularMargin: "a unit",
  marginRate: "% of the price",
  premiumFee: "a unit",
  holdingCost: "a unit a day",
  holdingRate: "% of the price a day",
  shipmentCost: "a truck",
  promisedTime: "days",
  truckCapacity: "units",
};

export function assumptionValue({ name, value }: Pick<AnyAssumption, "name" | "value">, currency?: string): string {
  const unit = ASSUMPTION_UNITS[name];
  if (unit.startsWith("%")) return `${brief(100 * value)}${unit}`;
  return unit.endsWith("s") ? counted(value, unit.slice(0, -1)) : `${withCurrency(brief(value), currency)} ${unit}`;
}

export const assumptionsIn = (plan: PlanResult): AnyAssumption[] => [
  ...plan.assumptions,
  ...(plan.shopAssumptions ?? []),
];
