/** Where a history's orders go. Names are compared once for each distinct place, however many lines it has. */
import { remembered } from "../numeric/memory.ts";
import { Pairs } from "../numeric/pairs.ts";
import { type Columns, orderCounter } from "./columns.ts";
import { countryKey, nameKey, stateKey } from "./place-names.ts";
import { PLACE_PARTS, type PlacePart } from "./places.ts";
import { hasFiveDigits, postcodeKey, withLeadingZeros } from "./postcodes.ts";

/** A destination is a place of delivery in a region of the file. They are numbered as they first come. */
export class Destinations {
  /** By destination: the orders that hold goods. */
  readonly orders: number[] = [];
  /** By part and destination: what all spellings share; empty where the export does not say. */
  readonly keys: Record<PlacePart, string[]>;
  readonly columns: Columns;
  private readonly pairs = new Pairs();

  constructor(columns: Columns) {
    this.columns = columns;
    const [{ place, item, regionOf }, ordersAt] = [columns, orderCounter(columns)];
    for (let line = 0; line < place.length; line++) {
      const at = this.pairs.add(place[line]!, regionOf[item[line]!]!);
      if (at === this.orders.length) this.orders.push(0);
      this.orders[at]! += ordersAt(line);
    }
    const country = this.keysOf("country", countryKey);
    const state = this.keysOf("state", stateKey, country);
    const postcode = mendZeros(this.keysOf("postcode", postcodeKey), country, state);
    this.keys = { country, state, city: this.keysOf("city", nameKey), postcode };
  }

  get count(): number {
    return this.pairs.count;
  }

  ofLine(line: number): number {
    const { place, item, regionOf } = this.columns;
    return this.pairs.find(place[line]!, regionOf[item[line]!]!);
  }

  /** A position in the columns' regions. */
  region(at: number): number {
    return this.pairs.second[at]!;
  }

  /** As the file writes it. */
  text(at: number, part: PlacePart): string {
    return this.columns.places.at(this.pairs.first[at]!)[part];
  }

  hasAddress(at: number): boolean {
    return PLACE_PARTS.some((part) => this.keys[part][at] !== "");
  }

  /** Whether any order gives this part. */
  has(part: PlacePart): boolean {
    return this.keys[part].some((key) => key !== "");
  }

  ordersWhere(passes: (at: number) => boolean): number {
    return this.orders.reduce((sum, orders, at) => (orders > 0 && passes(at) ? sum + orders : sum), 0);
  }

  private keysOf(part: PlacePart, keyOf: (text: string, country: string) => string, countries?: string[]): string[] {
    const { places } = this.columns;
    const known = new Map<string, string[]>();
    return this.orders.map((_, at) => {
      const [code, country] = [places.partOf(this.pairs.first[at]!, part), countries?.[at] ?? ""];
      const keys = remembered(known, country, () => (countries ? [] : new Array(places.parts.count)));
      keys[code] ??= keyOf(places.partText(code), country);
      return keys[code];
    });
  }
}

/** Where an address does not show how long its code should be, most of the others with no country do. */
function mendZeros(postcodes: string[], countries: string[], states: string[]): string[] {
  const countLike = (pattern: RegExp) =>
    postcodes.reduce((count, key, at) => (countries[at] === "" && pattern.test(key) ? count + 1 : count), 0);
  const areMostFive = countLike(/^\d{5}(\d{4})?$/) > countLike(/^\d{4}$/);
  return postcodes.map((key, at) => {
    const country = countries[at]!;
    return hasFiveDigits(country, states[at]!) || (country === "" && areMostFive)
      ? withLeadingZeros(key, country)
      : key;
  });
}

const surveyed = new WeakMap<Columns, Destinations>();

export const destinationsOf = (columns: Columns) => remembered(surveyed, columns, () => new Destinations(columns));
