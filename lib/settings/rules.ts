/** What a warehouse says about its lanes and items: the fields, and how those of a region or an item override the common ones. */
import * as z from "zod";
import type { Assumed } from "../demand/assumptions.ts";
import { InputError, quote } from "../input/errors.ts";
import { choice, fields, figure, keyText, nameText, refuse, wholeNumber } from "../input/fields.ts";
import { spellingOf } from "../input/suggest.ts";
import { COST, MARGIN, MEANINGS, POSITIVE } from "../item.ts";
import { LIMITS } from "../limits.ts";
import { type CalendarSettings, LONGEST_INTERVAL, WEEKDAY_NAMES, WEEKDAYS, type Weekday } from "../locker/calendar.ts";
import type { Fleet } from "../locker/trucks.ts";

/** "Mon, Thursday" is ["mon", "thu"], and "mon-fri" is five days. */
function weekdaysIn(given: unknown, context: z.RefinementCtx): unknown {
  const indexOf = (word: string) =>
    WEEKDAY_NAMES.findIndex((name) => word.length > 2 && name.toLowerCase().startsWith(word.toLowerCase()));
  const words = typeof given === "string" ? given.split(/[\s,;|/+]+/).filter(Boolean) : given;
  if (!Array.isArray(words)) return given;
  return words.flatMap((word) => {
    const ends = String(word).split("-").map(indexOf);
    if (ends.length > 2 || ends.includes(-1)) {
      context.addIssue({
        code: "custom",
        message: `${quote(word)} is no weekday. Write days such as mon,thu or mon-fri.`,
      });
      return [];
    }
    return Array.from({ length: ((ends.at(-1)! - ends[0]! + 7) % 7) + 1 }, (_, day) => WEEKDAYS[(ends[0]! + day) % 7]);
  });
}

const daysMend = { error: "Write weekdays such as mon,thu." };
export const weekdaysField = z.preprocess<
  unknown,
  z.ZodArray<ReturnType<typeof choice<typeof WEEKDAYS>>>,
  string | string[]
>(weekdaysIn, z.array(choice(WEEKDAYS), daysMend).min(1, daysMend));
const clockMend = { error: "Write a time of day as HH:MM, such as 14:30." };

export const SITE_MEANINGS = {
  monthlyCost: "the site's rent and staff for a month",
  orderFee: "what a customer pays for a same-day order",
  deliveryCost: "what the courier and the picking of a same-day order cost",
};

export const siteFields = {
  lockerCapacity: figure(COST, "the space in the locker"),
  lockerCost: figure(COST, "the daily rent of one unit of locker space"),
  interval: wholeNumber(1, LONGEST_INTERVAL, "the days between trucks"),
  departures: weekdaysField,
  departureDays: weekdaysField,
  departureTime: z.string(clockMend).regex(/^([01]?\d|2[0-3]):[0-5]\d$/, clockMend),
  transitTime: figure({ min: 0, max: 365 }, "the days that a truck travels"),
  promisedTime: figure(POSITIVE, "the longest wait of a regular order, in days"),
  truckCapacity: figure(POSITIVE, "the space on one truck"),
  shipmentCost: figure(POSITIVE, MEANINGS.shipmentCost),
  moveCost: figure(COST, "the cost of bringing one unit back"),
  regularBy: choice(["truck", "parcel"]),
  existingDepartures: weekdaysField,
  monthlyCost: figure(COST, SITE_MEANINGS.monthlyCost),
  setupCost: figure(COST, "what opening the site costs"),
  orderFee: figure(COST, SITE_MEANINGS.orderFee),
  deliveryCost: figure(COST, SITE_MEANINGS.deliveryCost),
  minBasket: figure(COST, "the least value of an order that is offered same-day"),
};
export const optionalSiteFields = z.object(siteFields).partial().shape;
const CALENDAR_FIELDS = ["interval", "departures", "departureDays"] as const;

export function checkOneCalendar(
  given: Partial<Record<(typeof CALENDAR_FIELDS)[number], unknown>>,
  context: z.RefinementCtx,
): void {
  const [first, second] = CALENDAR_FIELDS.filter((field) => given[field] !== undefined);
  if (second) refuse(context, second, `${second} and ${first} are both given, and each sets the calendar. Remove one.`);
}

const units = (least: number, meaning: string) => wholeNumber(least, LIMITS.stockTarget, meaning).optional();

export const itemRuleSchema = fields({
  sku: keyText(1),
  region: keyText(0).optional(),
  name: nameText.optional(),
  size: figure(POSITIVE, "the space that one unit takes").optional(),
  packSize: units(1, "the units in a pack"),
  minStock: units(0, "the least stock target"),
  maxStock: units(0, "the most stock, where 0 keeps the item out"),
  regularMargin: figure(MARGIN, MEANINGS.regularMargin).optional(),
  holdingCost: figure(COST, "the cost of one unit in the locker for a day").optional(),
});
export type ItemRule = z.output<typeof itemRuleSchema>;

export const regionRuleSchema = fields({ region: keyText(0), ...optionalSiteFields }).superRefine(checkOneCalendar);
export type RegionRule = z.output<typeof regionRuleSchema>;

export const tariffStepSchema = fields({
  upTo: figure(POSITIVE, "the largest load at this price"),
  cost: figure(COST, "the price of one truck with that load"),
});

export interface RuleSettings extends Omit<RegionRule, "region"> {
  items?: ItemRule[] | undefined;
  regions?: RegionRule[] | undefined;
  tariff?: z.output<typeof tariffStepSchema>[] | undefined;
}

/** One region's settings, with nothing left to a default. */
export interface Site extends CalendarSettings, Omit<Fleet, keyof CalendarSettings> {
  lockerCapacity: number;
  lockerCost: number;
  departureTime: string;
  moveCost: number;
  monthlyCost: number;
  setupCost: number;
  orderFee: number;
  deliveryCost: number;
  /** Only if it is given. */
  minBasket: number | undefined;
}

export const DAYS_A_MONTH = 365 / 12;

/** What a site with so much space costs a day. */
export const rentOf = (site: Pick<Site, "lockerCost" | "monthlyCost">, space: number) =>
  site.lockerCost * space + site.monthlyCost / DAYS_A_MONTH;

/** Finds a key as it is written, or failing that, however it is spelt. */
export function indexByKey(keys: string[]): (key: string) => number {
  const exact = new Map(keys.map((key, at) => [key, at]));
  let loose: Map<string, number> | undefined;
  return (key) => {
    if (exact.has(key)) return exact.get(key)!;
    loose ??= new Map(keys.map((one, at) => [spellingOf(one), at]));
    return loose.get(spellingOf(key)) ?? -1;
  };
}

export const indexBySku = (rows: { sku: string }[]) => indexByKey(rows.map(({ sku }) => sku));

export const sameRegion = (a: string, b: string) => spellingOf(a) === spellingOf(b);
export const inRegion = (region: string) => (region ? `${region}: ` : "");

/** A region's own calendar replaces the common one, and its own truck cost the tariff. */
export function siteFor(region: string, common: RuleSettings, assumed: Assumed): Site {
  const own: Partial<RegionRule> = common.regions?.find((rule) => sameRegion(rule.region, region)) ?? {};
  const { interval, departures, departureDays } = CALENDAR_FIELDS.some((field) => own[field]) ? own : common;
  const lockerCapacity = own.lockerCapacity ?? common.lockerCapacity;
  if (lockerCapacity === undefined)
    throw new InputError(
      `The region ${quote(region)} has no lockerCapacity. Add it to the regions, or pass --locker-capacity.`,
      "lockerCapacity",
    );
  const tariff = (own.shipmentCost === undefined && common.tariff?.toSorted((a, b) => a.upTo - b.upTo)) || null;
  const stated = own.truckCapacity ?? common.truckCapacity;
  const regularBy = own.regularBy ?? common.regularBy ?? "truck";
  const existingDepartures = own.existingDepartures ?? common.existingDepartures ?? null;
  const withExisting = (days: Weekday[] | undefined) =>
    days && existingDepartures ? WEEKDAYS.filter((day) => [...days, ...existingDepartures].includes(day)) : days;
  return {
    lockerCapacity,
    lockerCost: own.lockerCost ?? common.lockerCost ?? 0,
    interval,
    // Regular orders take every truck that runs.
    departures: regularBy === "truck" ? withExisting(departures) : departures,
    departureDays: withExisting(departureDays),
    existingDepartures,
    regularBy,
    departureTime: (own.departureTime ?? common.departureTime ?? "00:00").padStart(5, "0"),
    transitTime: own.transitTime ?? common.transitTime ?? 0,
    promisedTime:
      own.promisedTime ?? (regularBy === "truck" ? assumed.get("promisedTime") : assumed.peek("promisedTime")),
    truckCapacity: tariff
      ? Math.min(stated ?? Infinity, tariff.at(-1)!.upTo)
      : (own.truckCapacity ?? assumed.get("truckCapacity")),
    shipmentCost: tariff ? tariff.at(-1)!.cost : (own.shipmentCost ?? assumed.get("shipmentCost")),
    tariff,
    moveCost: own.moveCost ?? common.moveCost ?? 0,
    monthlyCost: own.monthlyCost ?? common.monthlyCost ?? 0,
    setupCost: own.setupCost ?? common.setupCost ?? 0,
    orderFee: own.orderFee ?? common.orderFee ?? 0,
    deliveryCost: own.deliveryCost ?? common.deliveryCost ?? 0,
    minBasket: own.minBasket ?? common.minBasket,
  };
}

/** One rule for each sku. A rule that names the region wins, field by field, over one that names none. */
export function itemRulesFor(region: string, rules: ItemRule[] = []): ItemRule[] {
  const merged = new Map<string, ItemRule>();
  const own = rules.filter((rule) => rule.region && sameRegion(rule.region, region));
  for (const { region: _, ...rule } of [...rules.filter((one) => !one.region), ...own]) {
    const given = Object.entries(rule).filter(([, value]) => value !== undefined);
    merged.set(rule.sku, { ...merged.get(rule.sku), ...(Object.fromEntries(given) as ItemRule) });
  }
  return [...merged.values()];
}
