/** Which destinations a text, or a table of areas, takes in. */
import { InputError, quote } from "../input/errors.ts";
import type { AreaRow } from "./area-fields.ts";
import { Destinations } from "./destinations.ts";
import { columnsOf, type History } from "./history.ts";
import { countryKey, nameKey, stateKeys } from "./place-names.ts";
import type { DeliveryPlace, PlacePart } from "./places.ts";
import { postcodeKey, startsPostcode } from "./postcodes.ts";

const NARROWEST_FIRST = ["postcode", "city", "state", "country"] as const;
/** Of two meanings of a text the narrower is taken, unless it has under this share of the other's orders, as a slip in an address would. */
const LEAST_OF_WIDER = 0.2;
const LABEL = /^\s*(postcode|city|state|country)\s*:\s*/i;

export const withoutLabel = (text: string) => text.replace(LABEL, "").trim();

/** One part of an address, by the keys that will do for it. */
interface Condition {
  part: PlacePart;
  keys: string[];
}

function conditionFor(part: PlacePart, text: string): Condition {
  const keys =
    part === "state" ? stateKeys(text) : [{ country: countryKey, city: nameKey, postcode: postcodeKey }[part](text)];
  return { part, keys: keys.filter((key) => key !== "") };
}

function meets({ keys: all }: Destinations, at: number, { part, keys }: Condition): boolean {
  const own = all[part][at]!;
  return part === "postcode" ? keys.length > 0 && startsPostcode(keys[0]!, own) : keys.includes(own);
}

/** Four digits that start no order's postcode may be five whose zero a spreadsheet dropped. */
function zeroMender({ keys }: Destinations): (condition: Condition) => Condition {
  let starts: Set<string> | undefined;
  return (condition) => {
    const [key = ""] = condition.keys;
    if (condition.part !== "postcode" || !/^[1-9]\d{3}$/.test(key)) return condition;
    starts ??= new Set(keys.postcode.map((postcode) => postcode.slice(0, 4)));
    return starts.has(key) ? condition : { part: "postcode", keys: [`0${key}`] };
  };
}

/** One way to read a text. */
export interface Meaning {
  part: PlacePart | "region";
  orders: number;
  takes(at: number): boolean;
}

/**
 * The meanings of a text that take some order, the likeliest first. "state:New York" has one meaning,
 * "Portland, OR" is a place within another, and a region's name counts only where no place has it.
 */
export function meaningsOf(destinations: Destinations, text: string): Meaning[] {
  const label = LABEL.exec(text)?.[1]?.toLowerCase() as PlacePart | undefined;
  const [name, mend] = [withoutLabel(text), zeroMender(destinations)];
  const meaning = (part: Meaning["part"], takes: Meaning["takes"]): Meaning[] => {
    const orders = destinations.ordersWhere(takes);
    return orders > 0 ? [{ part, orders, takes }] : [];
  };
  const asPlace = (place: string, ...around: string[]) => {
    const wider = around.map((one) => NARROWEST_FIRST.map((part) => conditionFor(part, one)));
    const isWithin = (at: number) => wider.every((ways) => ways.some((way) => meets(destinations, at, way)));
    return (label ? [label] : NARROWEST_FIRST).flatMap((part) => {
      const condition = mend(conditionFor(part, place));
      return meaning(part, (at) => meets(destinations, at, condition) && isWithin(at));
    });
  };
  const asRegion = () => {
    const isNamed = destinations.columns.regions.map(
      (region) => region !== "" && countryKey(region) === countryKey(name),
    );
    return meaning("region", (at) => isNamed[destinations.region(at)]!);
  };
  const [first, ...rest] = name.split(",").filter((piece) => piece.trim() !== "");
  let found = asPlace(name);
  if (found.length === 0 && rest.length > 0) found = asPlace(first!, ...rest);
  if (found.length === 0) return label ? [] : asRegion();
  const most = Math.max(...found.map(({ orders }) => orders));
  const likeliest = found.find(({ orders }) => orders >= LEAST_OF_WIDER * most)!;
  return [likeliest, ...found.filter((one) => one !== likeliest)];
}

/** Whether one address is in any of the areas, by any of their meanings. */
export function isWithinAreas(place: DeliveryPlace, areas: string[]): boolean {
  const line = { time: 0, sku: "", region: "", order: "", quantity: 1, price: 0, profit: 0, premium: false, place };
  const destinations = new Destinations(columnsOf({ lines: [line] } as History));
  return areas.some((area) => meaningsOf(destinations, area).length > 0);
}

export const placeOfRow = (row: AreaRow) => NARROWEST_FIRST.flatMap((part) => row[part] || []).join(", ");

/** A longer postcode is more specific than a shorter, any postcode than a city, a city than a state, and that than a country. */
const specificity = ({ part, keys }: Condition) =>
  ({ postcode: 8 * (keys[0]?.length ?? 0), city: 4, state: 2, country: 1 })[part];

/** For each destination the most specific row that matches it, the earlier of equals, or −1; and the rows that match some order. */
export function matchRows(destinations: Destinations, rows: AreaRow[]): { rowOf: Int32Array; isMatched: Uint8Array } {
  const mend = zeroMender(destinations);
  const conditions = rows.map((row) =>
    NARROWEST_FIRST.flatMap((part) => (row[part]?.trim() ? mend(conditionFor(part, row[part])) : [])),
  );
  checkRepeats(rows, conditions);
  const ranks = conditions.map((all) => all.reduce((sum, one) => sum + specificity(one), 0));
  const byNarrowest = new Map<string, number[]>();
  conditions.forEach(([narrowest], row) => {
    for (const key of narrowest!.keys) byNarrowest.set(key, [...(byNarrowest.get(key) ?? []), row]);
  });
  const lengths = new Set(
    conditions.flatMap(([first]) => (first!.part === "postcode" ? (first!.keys[0]?.length ?? []) : [])),
  );

  const [rowOf, isMatched] = [new Int32Array(destinations.count).fill(-1), new Uint8Array(rows.length)];
  const tryRows = (at: number, key: string) => {
    for (const row of byNarrowest.get(key) ?? []) {
      if (!conditions[row]!.every((condition) => meets(destinations, at, condition))) continue;
      if (destinations.orders[at]! > 0) isMatched[row] = 1;
      const best = rowOf[at]!;
      if (best < 0 || (ranks[row]! - ranks[best]! || best - row) > 0) rowOf[at] = row;
    }
  };
  const { country, state, city, postcode } = destinations.keys;
  for (let at = 0; at < destinations.count; at++) {
    for (const length of lengths) tryRows(at, postcode[at]!.slice(0, length));
    tryRows(at, city[at]!);
    tryRows(at, state[at]!);
    tryRows(at, country[at]!);
  }
  return { rowOf, isMatched };
}

function checkRepeats(rows: AreaRow[], conditions: Condition[][]): void {
  const regions = new Map<string, string>();
  rows.forEach((row, at) => {
    const place = JSON.stringify(conditions[at]);
    const earlier = regions.get(place) ?? row.region;
    if (nameKey(earlier) !== nameKey(row.region))
      throw new InputError(
        `The areas give ${quote(placeOfRow(row))} to both ${quote(earlier)} and ${quote(row.region)}. Remove one of the rows.`,
        "areas",
      );
    regions.set(place, earlier);
  });
}
