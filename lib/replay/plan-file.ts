/** The plan files: version 1 from `lane`, and version 2 from `plan`, which is its result. */

import * as z from "zod";
import type { Assumptions } from "../demand/assumptions.ts";
import { InputError } from "../input/errors.ts";
import { fields, figure, keyText, wholeNumber } from "../input/fields.ts";
import { validate } from "../input/validate.ts";
import { COST, MEANINGS, POSITIVE, STEADY_RANGES } from "../item.ts";
import type { LaneSettings } from "../lane/model.ts";
import { LANE_ITEM_FIELDS, type LaneRegion } from "../lane/read.ts";
import { laneSettingsSchema } from "../lane/settings.ts";
import type { LaneResult } from "../lane/solve.ts";
import { LIMITS } from "../limits.ts";
import { checkPromise, timetableOf, WEEKDAYS } from "../locker/calendar.ts";
import { FITS } from "../locker/load.ts";
import { remembered } from "../numeric/memory.ts";
import { groupedBy } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import { areaFields } from "../orders/area-fields.ts";
import { closedField, closuresIn, dayOf } from "../orders/closures.ts";
import {
  type ItemRule,
  indexByKey,
  indexBySku,
  inRegion,
  itemRuleSchema,
  itemRulesFor,
  siteFields,
  tariffStepSchema,
  weekdaysField,
} from "../settings/rules.ts";
import { brief } from "../text/figures.ts";

const figureOf = (field: (typeof LANE_ITEM_FIELDS)[number]) => figure(STEADY_RANGES[field], MEANINGS[field]);

const size = figure(POSITIVE, "the space that one unit takes");

const planItem = fields({
  sku: keyText(1),
  stockTarget: wholeNumber(0, 2 ** 30, "the stock to which each truck refills the locker"),
  size,
  ...(Object.fromEntries(LANE_ITEM_FIELDS.map((field) => [field, figureOf(field)])) as Record<
    (typeof LANE_ITEM_FIELDS)[number],
    ReturnType<typeof figureOf>
  >),
});

const mend = { error: "Give the file that `shipfold plan` or `shipfold lane` wrote with --out FILE.json." };

const laneRegion = fields({
  region: keyText(0),
  interval: figure(COST, "the time between trucks"),
  items: z.array(planItem, mend).min(1, mend),
});
export const lanePlanSchema = z.object(
  { formatVersion: z.literal(1, mend), lane: laneSettingsSchema, regions: z.array(laneRegion, mend).min(1, mend) },
  mend,
);

export type LanePlan = z.output<typeof lanePlanSchema>;

export function checkLanePlan(input: unknown): LanePlan {
  validate(z.looseObject({ formatVersion: lanePlanSchema.shape.formatVersion }, mend), input, "The plan");
  return validate(lanePlanSchema, input, "The plan");
}

export function lanePlanOf(lane: LaneSettings, regions: LaneRegion[], result: LaneResult): LanePlan {
  const stockIn = groupedBy(result.stock, ({ region }) => region);
  const planned = regions.map(({ region, items }) => {
    const targets = new Map(stockIn.get(region)?.map(({ sku, stockTarget }) => [sku, stockTarget]));
    const { interval } = result.regions.find((plan) => plan.region === region)!;
    return {
      region,
      interval,
      items: items.map(({ sku, ...item }) => ({ sku, stockTarget: targets.get(sku) ?? 0, ...item })),
    };
  });
  return { formatVersion: 1, lane, regions: planned };
}

export const isLanePlan = (input: unknown): input is LanePlan => Object(input).formatVersion === 1;

const amount = z.number(mend);
const stockRow = z.object(
  {
    sku: keyText(1),
    name: z.string(mend).optional(),
    stockTarget: wholeNumber(0, LIMITS.stockTarget, "the stock to which each truck refills the locker"),
    size: size.default(1),
    packSize: wholeNumber(1, LIMITS.stockTarget, "the units in a pack").default(1),
    price: amount.nullish(),
    regularMargin: amount.optional(),
    holdingCost: amount.default(0),
    unitGains: z.array(z.tuple([amount, amount], mend), mend).default([]),
  },
  mend,
);

export const calendarSchema = z
  .object({ interval: siteFields.interval.nullable(), departures: weekdaysField.nullable() }, mend)
  .refine(({ interval, departures }) => (interval === null) !== (departures === null), {
    error: "Write an interval or departures, and null for the other.",
  });

const { lockerCapacity, lockerCost, departureTime, transitTime, promisedTime, truckCapacity } = siteFields;
const regionSchema = z.object(
  {
    region: keyText(0),
    calendar: calendarSchema,
    firstDeparture: z.iso.date(mend).optional(),
    sameDayShare: z.object({ mean: figure({ min: 0, max: 1 }, "the same-day share") }, mend).optional(),
    changes: z
      .object({ out: z.array(z.object({ sku: z.string(), name: z.string() })) })
      .nullish()
      .catch(null),
    minBasket: siteFields.minBasket.nullable().default(null),
    lane: z.object(
      {
        lockerCapacity,
        lockerCost,
        departureTime,
        departureDays: weekdaysField.nullish(),
        existingDepartures: weekdaysField.nullable().default(null),
        regularBy: siteFields.regularBy.default("truck"),
        monthlyCost: siteFields.monthlyCost.default(0),
        orderFee: siteFields.orderFee.default(0),
        deliveryCost: siteFields.deliveryCost.default(0),
        transitTime,
        promisedTime,
        truckCapacity,
        shipmentCost: figure(COST, MEANINGS.shipmentCost),
        tariff: z.array(tariffStepSchema, mend).min(1, mend).nullable(),
      },
      mend,
    ),
    stock: z.array(stockRow, mend),
    forecast: z.object(
      {
        netGain: z.object({ mean: amount }, mend),
        sameDayUnits: amount,
        servedUnits: amount,
        regularUnits: amount,
        load: amount,
        trucks: amount,
        overflows: amount,
      },
      mend,
    ),
    noLocker: z.object({ calendar: calendarSchema, profit: amount }, mend),
  },
  mend,
);

/** What `replay`, `manifest` and a later `plan` read of a plan. They ignore its other fields. */
export const planFileSchema = z.object(
  {
    formatVersion: z.literal(2, { error: "Give the file that `shipfold plan --out FILE.json` wrote." }),
    firstDay: z.iso.date(mend),
    settings: z.object({ ...areaFields, closed: closedField }, mend).default({}),
    wholeOrders: z.boolean(mend).default(false),
    currency: z.string(mend).max(20, mend).optional(),
    regions: z.array(regionSchema, mend).min(1, mend),
    items: z.array(itemRuleSchema, mend).default([]),
    sizes: z.array(z.tuple([z.string(mend), amount.positive(mend)], mend), mend).default([]),
    assumptions: z.array(z.object({ name: z.string(mend), value: amount, source: z.string(mend) }, mend), mend),
  },
  mend,
);
export type PlanFile = z.input<typeof planFileSchema>;
export type CheckedPlan = z.output<typeof planFileSchema>;

export function checkPlanFile(input: unknown): CheckedPlan {
  validate(z.looseObject({ formatVersion: planFileSchema.shape.formatVersion }, mend), input, "The plan");
  const plan = validate(planFileSchema, input, "The plan");
  for (const { region, calendar, lane, stock } of plan.regions) {
    checkPromise(calendar, lane, inRegion(region));
    if (lane.departureDays && !(calendar.departures ?? WEEKDAYS).every((day) => lane.departureDays!.includes(day)))
      throw new InputError(`${inRegion(region)}The plan's calendar has a truck outside its departureDays.`, "calendar");
    const space = total(stock, (row) => row.size * row.stockTarget);
    if (space > lane.lockerCapacity * FITS)
      throw new InputError(
        `${inRegion(region)}The plan's stock takes a space of ${brief(space)}, and its locker has ${brief(lane.lockerCapacity)}.`,
        "stock",
      );
  }
  return plan;
}

/** The assumptions that the plan was given. */
export const givenTo = ({ assumptions }: Pick<CheckedPlan, "assumptions">): Assumptions =>
  Object.fromEntries(assumptions.filter(({ source }) => source === "given").map(({ name, value }) => [name, value]));

const sizeIndexes = new WeakMap<CheckedPlan, (sku: string) => number>();

/** Finds any item's rule in a region. Its size is the rule's, or else the export's. */
export function rulesIn(plan: CheckedPlan, region: string): (sku: string) => ItemRule & { size: number } {
  const rules = itemRulesFor(region, plan.items);
  const findRule = indexBySku(rules);
  const findSize = remembered(sizeIndexes, plan, () => indexByKey(plan.sizes.map(([sku]) => sku)));
  return (sku) => Object.assign({ size: plan.sizes[findSize(sku)]?.[1] ?? 1 }, rules[findRule(sku)], { sku });
}

/** When a region's trucks leave, on its own calendar or another. None does while the shop is shut. */
export const timetableIn = (plan: CheckedPlan, region: CheckedPlan["regions"][number], calendar = region.calendar) =>
  timetableOf(calendar, dayOf(region.firstDeparture ?? plan.firstDay), region.lane, closuresIn(plan.settings.closed));
