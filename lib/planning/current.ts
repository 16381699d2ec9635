/** What a new plan reads of the one that is running. Only its regions and their stock are required, in either format. */
import * as z from "zod";
import { keyText, wholeNumber } from "../input/fields.ts";
import { calendarSchema } from "../replay/plan-file.ts";
import { indexByRegion } from "../replay/regions.ts";
import { itemRuleSchema, optionalSiteFields, tariffStepSchema } from "../settings/rules.ts";

const mend = { error: "Give a plan that `shipfold plan` or `shipfold lane` wrote." };
/** A plan that was edited or made by hand may lack the field, or hold something else there. */
const ifThere = <Schema extends z.ZodType>(schema: Schema) => schema.optional().catch(undefined);
const [amount, share] = [ifThere(z.number()), z.number().min(0).max(1)];

const stockRows = z.array(
  z.object(
    {
      sku: keyText(1),
      name: ifThere(z.string()),
      stockTarget: wholeNumber(0, 2 ** 30, "the stock target"),
      size: ifThere(z.number().positive()),
      packSize: ifThere(z.int().min(1)),
      price: amount,
      regularMargin: amount,
      holdingCost: amount,
    },
    mend,
  ),
  mend,
);

const laneSchema = z.object({
  ...optionalSiteFields,
  departureDays: ifThere(optionalSiteFields.departureDays),
  existingDepartures: ifThere(optionalSiteFields.existingDepartures),
  shipmentCost: ifThere(optionalSiteFields.shipmentCost),
  tariff: ifThere(z.array(tariffStepSchema)),
});

const regionSchema = z.object(
  {
    region: keyText(0),
    minBasket: z.number(mend).nullish(),
    stock: stockRows.optional(),
    items: stockRows.optional(),
    calendar: ifThere(calendarSchema),
    firstDeparture: ifThere(z.iso.date()),
    lane: ifThere(laneSchema),
    sameDayShare: ifThere(
      z.object({ mean: share, orders: z.number().min(0), source: z.string(), since: z.iso.date().nullable() }),
    ),
    forecast: ifThere(
      z.object({
        lockerGain: z.object({ mean: z.number(), low: z.number(), high: z.number() }),
        sameDayUnits: z.number(),
        servedUnits: z.number(),
        regularUnits: z.number(),
        emptyShelves: amount,
      }),
    ),
  },
  mend,
);

export const currentSchema = z.object(
  {
    formatVersion: amount,
    firstDay: ifThere(z.iso.date()),
    wholeOrders: ifThere(z.boolean()),
    currency: ifThere(z.string()),
    lane: ifThere(laneSchema),
    settings: ifThere(z.record(z.string(), z.unknown())),
    items: ifThere(z.array(itemRuleSchema)),
    premiumModes: ifThere(z.array(z.string())),
    assumptions: ifThere(z.array(z.object({ name: z.string(), value: z.number(), source: z.string() }))),
    regions: z.array(
      regionSchema.refine((one) => one.stock ?? one.items, mend),
      mend,
    ),
  },
  mend,
);
export type CurrentPlan = z.output<typeof currentSchema>;
export type CurrentRegion = CurrentPlan["regions"][number];

export const currentRegion = (current: CurrentPlan | undefined, region: string): CurrentRegion | undefined =>
  current?.regions[indexByRegion(current.regions.map((one) => one.region))(region)];

export const currentStock = (region: CurrentRegion | undefined) => region?.stock ?? region?.items ?? [];

/** The same-day share that the plan rested on. A plan that does not say gives it by its forecast. */
export function shareOfPlan(
  { assumptions }: CurrentPlan,
  { sameDayShare, forecast }: CurrentRegion,
): number | undefined {
  const implied = forecast && Math.min(1, forecast.sameDayUnits / (forecast.regularUnits + forecast.servedUnits) || 0);
  return sameDayShare?.mean ?? assumptions?.find(({ name }) => name === "premiumShare")?.value ?? implied;
}
