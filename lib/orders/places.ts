/** Places of delivery, numbered. None is finer than a postcode. */
import { Pairs } from "../numeric/pairs.ts";
import { cellDictionary, unwrapped } from "./codes.ts";

export const PLACE_PARTS = ["country", "state", "city", "postcode"] as const;
/** A part that the export does not give is empty. */
export type DeliveryPlace = Record<(typeof PLACE_PARTS)[number], string>;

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

  at(code: number): DeliveryPlace {
    const { halves, wholes } = this;
    const [wide, near] = [wholes.first[code]!, wholes.second[code]!];
    const text = (part: number | undefined) => unwrapped(this.parts.text(part!));
    return {
      country: text(halves.first[wide]),
      state: text(halves.second[wide]),
      city: text(halves.first[near]),
      postcode: text(halves.second[near]),
    };
  }
}
