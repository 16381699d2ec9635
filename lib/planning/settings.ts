/** What `plan` is told, beside the orders. */
import * as z from "zod";
import { type Assumption, assumptionFields } from "../demand/assumptions.ts";
import { quote } from "../input/errors.ts";
import { fields, flag, listOf, refuse } from "../input/fields.ts";
import { spellingOf } from "../input/suggest.ts";
import { LIMITS } from "../limits.ts";
import { closedField } from "../orders/closures.ts";
import { type OrderFields, orderFields } from "../orders/request.ts";
import {
  checkOneCalendar,
  itemRuleSchema,
  optionalSiteFields,
  regionRuleSchema,
  SITE_MEANINGS,
  tariffStepSchema,
} from "../settings/rules.ts";
import { stockOutSchema } from "../settings/stock-outs.ts";
import { currentSchema } from "./current.ts";

const currencyMend = { error: "Write a symbol or a code, such as £ or USD." };
export const currencyField = z.string(currencyMend).min(1, currencyMend).max(8, currencyMend).optional();

export const planFields = {
  ...assumptionFields,
  ...optionalSiteFields,
  wholeOrders: flag("whether an order goes same-day whole or not at all").optional(),
  items: listOf(itemRuleSchema, LIMITS.ruleRows, "item rules").optional(),
  regions: listOf(regionRuleSchema, LIMITS.ruleRows, "regions' settings").optional(),
  tariff: listOf(tariffStepSchema, LIMITS.ruleRows, "steps, each with upTo and cost").optional(),
  stockOuts: listOf(stockOutSchema, LIMITS.ruleRows, "stock-outs, each with sku and from", 0).optional(),
  closed: closedField,
  learnShare: flag("whether premiumShare is only a first guess, which the ship modes correct").optional(),
  current: currentSchema.optional(),
  currency: currencyField,
};
export type PlanSettings = z.output<z.ZodObject<typeof planFields>>;

const { items: _, current: __, learnShare: ____, ...lasting } = planFields;
const { until: ___, ...reading } = orderFields;
export const recordedSchema = z.object({ ...lasting, ...reading });
export type RecordedSettings = z.output<typeof recordedSchema>;

/** In a fixed order, whatever the request's. */
export const recorded = (request: PlanSettings & Partial<OrderFields>): RecordedSettings =>
  Object.fromEntries(
    Object.keys(recordedSchema.shape).flatMap((name) => {
      const value = request[name as keyof RecordedSettings];
      // A share of one history would be another day in the next.
      const isShare = name === "from" && !/^\d{4}-/.test(String(value));
      return value === undefined || isShare ? [] : [[name, value]];
    }),
  );

const ORDER_FIELDS = ["orderFee", "deliveryCost", "minBasket"] as const;

/** Whether a site's field is given, for all regions or for any. */
export const isGiven = (settings: PlanSettings, field: keyof typeof optionalSiteFields) =>
  [settings, ...(settings.regions ?? [])].some((one) => one[field] !== undefined);

export const plansWholeOrders = (settings: PlanSettings) =>
  settings.wholeOrders ?? ORDER_FIELDS.some((field) => isGiven(settings, field));

/** One of the shop's own costs. Unless it is given it is taken as 0, which is a guess like any other default. */
export interface ShopAssumption extends Omit<Assumption, "name"> {
  name: "orderFee" | "deliveryCost" | "monthlyCost";
}

/** Those that hold in all regions. A rent by the unit of space stands in for the monthly cost. */
export function shopAssumptionsOf(settings: PlanSettings): ShopAssumption[] {
  const byOrder = plansWholeOrders(settings) ? (["orderFee", "deliveryCost"] as const) : [];
  return [...byOrder, "monthlyCost" as const].flatMap((name): ShopAssumption[] => {
    const [value, meaning] = [settings[name], SITE_MEANINGS[name]];
    if (value !== undefined) return [{ name, value, meaning, source: "given" }];
    const isSaid = isGiven(settings, name) || (name === "monthlyCost" && isGiven(settings, "lockerCost"));
    return isSaid ? [] : [{ name, value: 0, meaning, source: "default" }];
  });
}

export function checkPlanSettings(settings: PlanSettings, context: z.RefinementCtx): void {
  const { lockerCapacity, regions, items, tariff, shipmentCost, moveCost, current } = settings;
  checkOneCalendar(settings, context);
  if (lockerCapacity === undefined && !regions?.some((region) => region.lockerCapacity !== undefined))
    refuse(
      context,
      "lockerCapacity",
      "lockerCapacity is missing. Write the space in each region's locker: a unit takes 1 unless a rule gives its size.",
    );
  if (tariff && shipmentCost !== undefined)
    refuse(context, "shipmentCost", "shipmentCost and a tariff are both given, and each prices the truck. Remove one.");
  const byOrder = ORDER_FIELDS.find((field) => isGiven(settings, field));
  if (byOrder && settings.wholeOrders === false)
    refuse(context, byOrder, `${byOrder} is for whole orders, and wholeOrders is false. Remove one.`);
  if (moveCost !== undefined && !current)
    refuse(context, "moveCost", "moveCost has no effect without the current plan. Give that as current.");
  const keys = {
    regions: regions?.map(({ region }) => JSON.stringify(spellingOf(region))),
    items: items?.map(({ sku, region }) => JSON.stringify(sku) + (region ? ` in ${quote(region)}` : "")),
    tariff: tariff?.map(({ upTo }) => `a load of ${upTo}`),
  };
  for (const [field, own] of Object.entries(keys)) {
    const seen = new Set<string>();
    const twice = own?.find((key) => seen.size === seen.add(key).size);
    if (twice !== undefined) refuse(context, field, `${field} lists ${twice} twice. Keep one row.`);
  }
}

export const planSettingsSchema = fields(planFields).superRefine(checkPlanSettings);
