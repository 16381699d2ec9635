import { describe, expect, it } from "vitest";
import { orderFields } from "../../lib/orders/request.ts";
import { planFields } from "../../lib/planning/settings.ts";
import { ALL_FIELDS, CALENDAR, COLUMN_FIELDS, PLAN_FIELDS, READING_FIELDS } from "../../web/state/fields.ts";
import { commandFor, inPageWords, numberIn, valuesOf } from "../../web/state/form.ts";
import { rulesIn, withBounds } from "../../web/state/rules.ts";
import { fieldsOfPlan } from "../../web/state/saved.ts";

it("has a field on the page for each setting of the command", () => {
  const names = ALL_FIELDS.filter((field) => field !== CALENDAR).map(({ name }) => name);
  expect(names.sort()).toEqual(Object.keys({ ...planFields, ...orderFields }).sort());
});

it("brings every setting of a saved plan back as it was", () => {
  const typed = {
    premiumShare: 0.125,
    holdingRate: 0.0007,
    orderFee: 1234.5,
    departureDays: ["mon", "wed"],
    existingDepartures: ["sat"],
    area: ["Portland, OR", "LS1"],
    closed: ["2026-12-24..2027-01-02"],
    regularBy: "parcel",
  };
  const read = { skuColumn: "Thing", notSale: ["on hold"], keepFees: true, dateOrder: "dmy" };
  const tariff = [{ upTo: 5, cost: 2 }];
  const { texts, reading, rules } = fieldsOfPlan({ regions: [], settings: { ...typed, ...read, tariff } });
  expect(valuesOf(PLAN_FIELDS, texts).values).toMatchObject({
    ...typed,
    calendar: "departureDays",
    departureDays: "mon,wed",
    existingDepartures: "sat",
    learnShare: true,
  });
  expect([valuesOf([...COLUMN_FIELDS, ...READING_FIELDS], reading).values, rules.tariff]).toEqual([read, tariff]);
});

it.each([
  ["1,500", 1500],
  ["1,5", 1.5],
  ["0,125", 0.125],
  ["1 200.5", 1200.5],
  ["ten", Number.NaN],
])("reads %s as %d", (text, value) => expect(numberIn(text)).toBe(value));

it("puts labels for flags and fields, but leaves the user's text", () => {
  expect(inPageWords('lockerCapacity is "--sheet". Pass --sku-column NAME, or raise --promised-time.')).toBe(
    '“Locker capacity” is "--sheet". Set “Sku column”, or raise “Promised time”.',
  );
});

it("quotes the command for a shell", () => {
  expect(commandFor("plan", ["-a b.csv"], { notSale: ["it's", "$x"], keepFees: true })).toBe(
    `shipfold plan './-a b.csv' --not-sale 'it'\\''s' --not-sale '$x' --keep-fees`,
  );
});

describe("a change to an item's bounds", () => {
  const rules = [
    { sku: "a", packSize: 6, minStock: 12 },
    { sku: "B", maxStock: 0 },
  ];

  it("keeps its other fields and the other items", () => {
    expect(withBounds(rules, { sku: "A", region: "", regions: [""] }, { maxStock: 0 })).toEqual([
      rules[1],
      { sku: "a", packSize: 6, maxStock: 0 },
    ]);
    expect(withBounds(rules, { sku: "B", region: "North", regions: ["North"] }, {})).toEqual([rules[0]]);
  });

  it("holds in its region alone", () => {
    const changed = withBounds(rules, { sku: "A", region: "North", regions: ["North", "South"] }, { maxStock: 0 });
    expect(rulesIn("North", changed).get("A")).toEqual({ sku: "a", packSize: 6, maxStock: 0 });
    expect(rulesIn("South", changed).get("A")).toEqual(rules[0]);
  });
});
