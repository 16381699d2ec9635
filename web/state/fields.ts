/** The page's fields. Each is a field of the request, and so also a flag of the command. */
import { ASSUMPTIONS, type AssumptionName } from "../../lib/demand/assumptions.ts";
import { wordsOf } from "../../lib/input/suggest.ts";
import { ROLES } from "../../lib/orders/roles.ts";
import { brief, capitalised } from "../../lib/text/figures.ts";

export interface Field {
  name: string;
  label: string;
  kind: "number" | "percent" | "text" | "list" | "flag" | "choice" | "weekdays";
  /** Shown after the box. */
  unit?: string;
  /** What a blank means. */
  blank?: string;
  hint?: string;
  options?: [value: string, label: string][];
}

/** What is typed in each field, by its name. */
export type Texts = Record<string, string>;

const field =
  (kind: Field["kind"]) =>
  (name: string, label: string, more: Partial<Field> = {}) => ({
    name,
    label,
    kind,
    ...more,
  });
export const [number, text, list, flag] = [field("number"), field("text"), field("list"), field("flag")];
export const choice = (name: string, label: string, options: Texts): Field =>
  field("choice")(name, label, { options: Object.entries(options) });

function assumed(name: AssumptionName, label: string, unit: string, hint?: string): Field {
  const { fallback, range } = ASSUMPTIONS[name];
  const isShare = range.max === 1;
  return field(isShare ? "percent" : "number")(name, label, {
    unit,
    hint,
    blank: brief(isShare ? 100 * fallback : fallback),
  });
}

const CALENDARS: Record<string, Field> = {
  interval: number("interval", "Days between trucks", { unit: "days" }),
  departures: field("weekdays")("departures", "Truck days"),
  departureDays: field("weekdays")("departureDays", "Days allowed"),
};

export const START: Texts = {
  lockerCapacity: "300",
  interval: "2",
  departures: "mon,thu",
  departureDays: "mon,tue,wed,thu,fri",
};

/** The page's own field, which says which of the calendar's fields applies. */
export const CALENDAR = choice("calendar", "Trucks leave", {
  "": "On the best calendar",
  departureDays: "On the best of some weekdays",
  departures: "On fixed weekdays",
  interval: "Every so many days",
});

export function planGroups({ calendar = "" }: Texts): Record<string, Field[]> {
  return {
    Locker: [
      number("lockerCapacity", "Locker capacity", { unit: "units" }),
      number("lockerCost", "Rent", { unit: "a unit a day", blank: "0" }),
      number("monthlyCost", "Rent and staff", { unit: "a month", blank: "0" }),
      number("setupCost", "Set-up cost", { blank: "0" }),
      text("currency", "Currency", { hint: "Such as £ or USD. It labels the figures." }),
    ],
    "Same-day sales": [
      flag("wholeOrders", "An order goes same-day whole or not at all"),
      number("orderFee", "Same-day fee an order", { blank: "0" }),
      number("deliveryCost", "Courier", { unit: "an order", blank: "0" }),
      number("minBasket", "Minimum basket", { blank: "the best" }),
      assumed("premiumShare", "Same-day share", "% of orders", "If blank, the ship mode gives it where it can."),
      assumed("newDemand", "New demand", "% of same-day", "Sales that would not be made otherwise."),
      assumed("premiumFee", "Same-day fee", "a unit"),
      assumed("marginRate", "Margin", "% of price"),
      assumed("holdingRate", "Holding", "% of price a day"),
    ],
    Trucks: [
      choice("regularBy", "Regular orders go", { "": "On these trucks", parcel: "By parcel carrier" }),
      text("existingDepartures", "Trucks that run anyway", { hint: "Such as mon-fri." }),
      CALENDAR,
      ...(Object.hasOwn(CALENDARS, calendar) ? [CALENDARS[calendar]!] : []),
      assumed("shipmentCost", "Truck cost", "a trip"),
      assumed("truckCapacity", "Truck size", "units"),
      assumed("promisedTime", "Promise", "days", "The longest wait of a regular order."),
      number("transitTime", "Transit", { unit: "days", blank: "0" }),
      text("departureTime", "Loading time", { blank: "00:00" }),
    ],
    "More costs": [
      assumed(
        "regularMargin",
        "Flat margin",
        "a unit",
        "For exports with no prices. If given, it replaces the percentage.",
      ),
      assumed("holdingCost", "Flat holding", "a unit a day", "Likewise."),
      number("moveCost", "Move cost", {
        unit: "a unit",
        blank: "0",
        hint: "Of bringing back stock of the plan in force.",
      }),
    ],
  };
}

const PARTED = "Part several with semicolons.";

export const READING_FIELDS: Field[] = [
  list("area", "Where same-day reaches", { hint: PARTED }),
  text("from", "First day", { blank: "YYYY-MM-DD" }),
  text("until", "Day after the last", { blank: "YYYY-MM-DD" }),
  choice("dateOrder", "Date order", {
    "": "As the dates show",
    dmy: "Day first (dmy)",
    mdy: "Month first (mdy)",
    ymd: "Year first (ymd)",
  }),
  text("timeZone", "Time zone", { hint: "The shop's own, such as Europe/Istanbul." }),
  choice("decimal", "Decimal mark", { "": "As the figures show", point: "Point", comma: "Comma" }),
  text("encoding", "Encoding", { blank: "detected" }),
  text("sheet", "Sheet", { blank: "detected" }),
  choice("pool", "Pool items", { "": "No", category: "By category", region: "By region" }),
  list("notSale", "Statuses that are no sales", { hint: PARTED }),
  list("sale", "Statuses that are sales", { hint: PARTED }),
  list("premiumMode", "Same-day ship modes", { hint: PARTED }),
  list("exclude", "Codes that are no products", { hint: PARTED }),
  list("keep", "Codes or names that are products", { hint: PARTED }),
  list("exchangeRate", "Exchange rates", { hint: `Such as EUR=0.85. ${PARTED}` }),
  flag("ignoreRegion", "Treat all regions as one"),
  flag("keepFees", "Treat fees and downloads as products"),
  flag("keepCase", "Keep apart codes that differ by case"),
  flag("allowUnreadable", "Go on without unreadable lines"),
];

export const COLUMN_FIELDS = ROLES.map((role) => choice(`${role}Column`, `${capitalised(wordsOf(role))} column`, {}));

/** The settings that come from files, and the name that each file has in the command. */
export const RULE_FILES = {
  items: { label: "Item rules", file: "item-rules.csv" },
  regions: { label: "Regions' settings", file: "regions.csv" },
  tariff: { label: "Tariff", file: "tariff.csv" },
  current: { label: "Plan in force", file: "current.json" },
};

export const ALL_FIELDS: Pick<Field, "name" | "label">[] = [
  ...Object.values(planGroups({})).flat(),
  ...Object.values(CALENDARS),
  ...READING_FIELDS,
  ...COLUMN_FIELDS,
  ...Object.entries(RULE_FILES).map(([name, { label }]) => ({ name, label })),
];
