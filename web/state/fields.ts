/** The page's fields. Each is a field of the request, and so also a flag of the command, whose name it bears. */
import { ASSUMPTIONS, type AssumptionName } from "../../lib/demand/assumptions.ts";
import { ROLES } from "../../lib/orders/roles.ts";
import { ASSUMPTION_UNITS, settingName } from "../../lib/report/assumption-words.ts";
import { brief, capitalised } from "../../lib/text/figures.ts";

export interface Field {
  name: string;
  label: string;
  kind: "number" | "percent" | "text" | "date" | "list" | "flag" | "choice" | "weekdays";
  /** Shown after the box. */
  unit?: string;
  /** What a blank means, and where that comes from. */
  blank?: string;
  source?: string;
  hint?: string;
  options?: [value: string, label: string][];
}

/** What is typed in each field, by its name. */
export type Texts = Record<string, string>;

const labelOf = (name: string) => capitalised(settingName(name));

const field =
  (kind: Field["kind"]) =>
  (name: string, more: Partial<Field> = {}): Field => ({ name, label: labelOf(name), kind, ...more });
export const [number, text, list, flag] = [field("number"), field("text"), field("list"), field("flag")];
export const date = field("date");
export const choice = (name: string, options: Texts, more: Partial<Field> = {}): Field =>
  field("choice")(name, { options: Object.entries(options), ...more });

const cost = (name: string, unit: string, hint: string) => number(name, { unit, hint, blank: "0", source: "default" });

function assumed(name: AssumptionName, hint: string): Field {
  const { fallback, range } = ASSUMPTIONS[name];
  const isShare = range.max === 1;
  const blank = brief(isShare ? 100 * fallback : fallback);
  return field(isShare ? "percent" : "number")(name, { unit: ASSUMPTION_UNITS[name], hint, blank, source: "default" });
}

export const CALENDARS: Record<string, Field> = {
  interval: number("interval", { unit: "days" }),
  departures: field("weekdays")("departures"),
  departureDays: field("weekdays")("departureDays"),
};

export const START: Texts = {
  lockerCapacity: "300",
  interval: "2",
  departures: "mon,thu",
  departureDays: "mon,tue,wed,thu,fri",
};

/** The sample shop's answers. */
export const SAMPLE: Texts = {
  ...START,
  area: "Leeds",
  regularBy: "parcel",
  orderFee: "4.99",
  deliveryCost: "6.5",
  lockerCapacity: "120",
  monthlyCost: "100",
  shipmentCost: "15",
  setupCost: "2000",
  premiumShare: "30",
};

/** The page's own field, which says which of the calendar's fields applies. */
export const CALENDAR = choice(
  "calendar",
  {
    "": "On the best calendar",
    departureDays: "On the best of some weekdays",
    departures: "On fixed weekdays",
    interval: "Every so many days",
  },
  { label: "Trucks leave" },
);

export const SERVING = choice("wholeOrders", {
  "": "Same-day only if the locker has the whole order",
  no: "Same-day for each unit that it has",
});

const SEVERAL = "Separate several with semicolons.";
export const AREA = list("area", { blank: "everywhere", hint: `Cities, states or starts of postcodes. ${SEVERAL}` });

/** The first group is the few questions that every shop must answer. */
export function planGroups({ calendar = "" }: Texts, isWhole: boolean): Record<string, Field[]> {
  const unitFee = assumed("premiumFee", "What does each same-day unit earn on top of its margin?");
  return {
    Questions: [
      choice(
        "regularBy",
        { "": "The truck that refills the locker", parcel: "Parcel carrier" },
        { label: "Regular orders go by" },
      ),
      ...(isWhole
        ? [
            cost("orderFee", "an order", "What does a customer pay for same-day?"),
            cost("deliveryCost", "an order", "What do the courier and the picking cost you?"),
          ]
        : [unitFee]),
      number("lockerCapacity", { unit: "units", hint: "How much space is there?" }),
      cost("monthlyCost", "a month", "What do its rent and staff cost?"),
      assumed("shipmentCost", "What does a trip from the warehouse cost?"),
    ],
    "Same-day sales": [
      assumed("premiumShare", "How many orders would ask for same-day?"),
      flag("learnShare", { hint: "Treat that as a first guess, which the ship modes correct." }),
      assumed("newDemand", "Sales that would not be made otherwise."),
      SERVING,
      ...(isWhole
        ? [number("minBasket", { blank: "the best", hint: "The least order that is offered same-day." })]
        : []),
      ...(isWhole ? [{ ...unitFee, blank: "0" }] : []),
    ],
    "Trucks and closures": [
      CALENDAR,
      ...(Object.hasOwn(CALENDARS, calendar) ? [CALENDARS[calendar]!] : []),
      text("existingDepartures", { blank: "none", hint: "Trucks that run anyway, such as mon-fri." }),
      assumed("truckCapacity", "The space on one truck."),
      assumed("promisedTime", "The longest wait of a regular order."),
      cost("transitTime", "days", "How long a truck travels."),
      text("departureTime", { blank: "00:00", source: "default", hint: "When it is loaded." }),
      list("closed", {
        blank: "never",
        hint: `The first day shut and the first day open, as 2026-12-24..2027-01-02. ${SEVERAL}`,
      }),
    ],
    "Margins and other costs": [
      assumed("marginRate", "Where the export has no costs."),
      assumed("holdingRate", "The cost of keeping stock: 0.1 is 36.5% a year."),
      assumed("regularMargin", "For exports with no prices. If given, it replaces the margin rate."),
      assumed("holdingCost", "Likewise, for the holding rate."),
      cost("setupCost", "once", "What opening the site costs."),
      cost("lockerCost", "a unit of space a day", "Rent that grows with the space."),
      cost("moveCost", "a unit", "Bringing back stock of the current plan."),
      text("currency", { hint: "Such as £ or USD. It labels the figures." }),
    ],
  };
}

export const READING_FIELDS: Field[] = [
  list("notSale", { hint: `Statuses whose lines are no sales. ${SEVERAL}` }),
  list("sale", { hint: "Statuses whose lines are sales." }),
  list("premiumMode", { hint: "Ship modes that are same-day." }),
  list("exclude", { hint: "Codes that are no products." }),
  list("keep", { hint: "Codes or names that are products." }),
  text("from", { blank: "YYYY-MM-DD", hint: "The first day to read." }),
  text("until", { blank: "YYYY-MM-DD", hint: "The day after the last." }),
  choice("dateOrder", {
    "": "As the dates show",
    dmy: "Day first (dmy)",
    mdy: "Month first (mdy)",
    ymd: "Year first (ymd)",
  }),
  text("timeZone", { hint: "The shop's own, such as Europe/Istanbul." }),
  choice("decimal", { "": "As the figures show", point: "Point", comma: "Comma" }),
  text("encoding", { blank: "detected" }),
  text("sheet", { blank: "detected" }),
  choice("pool", { "": "Keep items apart", category: "By category", region: "By region" }),
  list("exchangeRate", { hint: "Such as EUR=0.85." }),
  flag("ignoreRegion", { hint: "Treat all regions as one." }),
  flag("keepFees", { hint: "Treat fees and downloads as products." }),
  flag("keepCase", { hint: "Keep apart codes that differ by case." }),
  flag("allowUnreadable", { hint: "Go on without the lines that cannot be read." }),
];

export const COLUMN_FIELDS = ROLES.map((role) => choice(`${role}Column`, {}));

/** The settings that come from files, and the name that each file has in the command. */
export const RULE_FILES = {
  items: { label: "Item rules", file: "item-rules.csv" },
  stockOuts: { label: "Stock-outs", file: "stock-outs.csv" },
  areas: { label: "Areas", file: "areas.csv" },
  regions: { label: "Regions", file: "regions.csv" },
  tariff: { label: "Tariff", file: "tariff.csv" },
  current: { label: "Saved plan", file: "current.json" },
};

export const PLAN_FIELDS = [AREA, ...Object.values(planGroups({}, true)).flat(), ...Object.values(CALENDARS)];

export const ALL_FIELDS: Pick<Field, "name" | "label">[] = [
  ...PLAN_FIELDS,
  ...READING_FIELDS,
  ...COLUMN_FIELDS,
  ...Object.entries(RULE_FILES).map(([name, { label }]) => ({ name, label })),
];
