/** An item's fields in plain words. */
import type { ItemField } from "../item.ts";
import { counted, percent } from "../text/figures.ts";
import type { Speech } from "../text/units.ts";
import { tableOf } from "./description.ts";

export const FIELD_LABELS: Record<ItemField | "lockerCapacity" | "maxFill", string> = {
  regularMargin: "Margin of a regular unit",
  premiumMargin: "Margin of a same-day unit",
  regularDemand: "Regular demand, with no same-day on offer",
  regularDemandWithPremium: "Regular demand, with same-day on offer",
  premiumDemand: "Same-day demand",
  shipmentCost: "Shipment cost",
  holdingCost: "Cost of holding a unit",
  promisedTime: "Longest wait of a regular order",
  truckCapacity: "Truck capacity",
  lockerCapacity: "Locker capacity",
  maxFill: "Mean truck fill allowed",
};
export type Field = keyof typeof FIELD_LABELS;

/** The unit that a field is written in, as it follows a label. */
export function unitOf(field: Field, say: Speech): string {
  if (field.includes("Demand")) return `units ${say.per}`;
  if (field.endsWith("Capacity")) return "units";
  if (field === "promisedTime") return say.times;
  return field === "holdingCost" ? `${say.currency ?? "money"} ${say.per}` : (say.currency ?? "money");
}

export function fieldValue(field: Field, value: number, say: Speech): string {
  if (field.includes("Demand")) return `${counted(value, "unit")} ${say.per}`;
  if (field.endsWith("Capacity")) return counted(value, "unit");
  if (field === "promisedTime") return say.time(value);
  if (field === "maxFill") return percent(value);
  return field === "holdingCost" ? say.rate(value) : say.money(value);
}

/** `placeholders` are the fields that hold a default of `fit`. */
export function inputsTable(inputs: Partial<Record<Field, number>>, say: Speech, placeholders: string[] = []) {
  return tableOf("Inputs", Object.entries(inputs).filter(([, value]) => value !== undefined) as [Field, number][], {
    Input: ([field]) => FIELD_LABELS[field],
    Value: ([field, value]) =>
      `${fieldValue(field, value, say)}${placeholders.includes(field) ? " (placeholder)" : ""}`,
  });
}
