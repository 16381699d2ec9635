/** Places of delivery, numbered. None is finer than a postcode. */
import { Pairs } from "../numeric/pairs.ts";
import { cellDictionary, unwrapped } from "./codes.ts";

export const PLACE_PARTS = ["country", "state", "city", "postcode"] as const;
export type PlacePart = (typeof PLACE_PARTS)[number];
/** A part that the export does not give is empty. */
export type DeliveryPlace = Record<PlacePart, string>;

/** Place 0 has no parts. */
export class Places {
  readonly parts = cellDictionary();
  private readonly halves = new Pairs();
  private readonly wholes = new Pairs();

  constructor() {
    this.codeOf(0, 0, 0, 0);
  }

  get count(): number {
    return this.wholes.count;
  }

  /** Takes codes in `parts`. */
  codeOf(country: number, state: number, city: number, postcode: number): number {
    return this.wholes.add(this.halves.add(country, state), this.halves.add(city, postcode));
  }

  /** A code in `parts`. */
  partOf(code: number, part: PlacePart): number {
    const half = (part === "country" || part === "state" ? this.wholes.first : this.wholes.second)[code]!;
    return (part === "country" || part === "city" ? this.halves.first : this.halves.second)[half]!;
  }

  partText(partCode: number): string {
    return unwrapped(this.parts.text(partCode));
  }

  at(code: number): DeliveryPlace {
    const text = (part: PlacePart) => this.partText(this.partOf(code, part));
    return { country: text("country"), state: text("state"), city: text("city"), postcode: text("postcode") };
  }
}
