/** What an order history cannot tell, and so must be assumed. */
import type * as z from "zod";
import { fields, figure, type Range } from "../input/fields.ts";
import { flagOf } from "../input/suggest.ts";
import { COST, MARGIN, MEANINGS, POSITIVE } from "../item.ts";
import { brief } from "../text/figures.ts";

const SHARE: Range = { min: 0, max: 1 };

export const ASSUMPTIONS = {
  premiumShare: { range: SHARE, fallback: 0.2, meaning: "same-day demand as a share of today's demand" },
  newDemand: { range: SHARE, fallback: 0.3, meaning: "the share of same-day demand that would not buy otherwise" },
  regularMargin: { range: MARGIN, fallback: 5, meaning: MEANINGS.regularMargin },
  marginRate: { range: SHARE, fallback: 0.3, meaning: "the regular margin as a share of the price" },
  premiumFee: { range: MARGIN, fallback: 1, meaning: "what a same-day unit earns on top of the regular margin" },
  holdingCost: { range: COST, fallback: 0.02, meaning: "the cost of one unit in the locker for a day" },
  holdingRate: { range: SHARE, fallback: 0.001, meaning: "the daily holding cost as a share of the price" },
  shipmentCost: { range: POSITIVE, fallback: 100, meaning: MEANINGS.shipmentCost },
  promisedTime: { range: POSITIVE, fallback: 5, meaning: "the longest wait of a regular order, in days" },
  truckCapacity: { range: POSITIVE, fallback: 1000, meaning: MEANINGS.truckCapacity },
};

export type AssumptionName = keyof typeof ASSUMPTIONS;
export type Assumptions = Partial<Record<AssumptionName, number | undefined>>;

export const assumptionFields = Object.fromEntries(
  Object.entries(ASSUMPTIONS).map(([name, { range, meaning }]) => [name, figure(range, meaning).optional()]),
) as Record<AssumptionName, z.ZodOptional<ReturnType<typeof figure>>>;
export const assumptionsSchema = fields(assumptionFields);

/** Beyond these a share is allowed, and is more likely a percentage typed without its sign. */
const LIKELY_BELOW = { holdingRate: 0.02, premiumShare: 1, newDemand: 1, marginRate: 1 };

export const assumptionWarnings = (given: Assumptions): string[] =>
  Object.entries(LIKELY_BELOW).flatMap(([name, limit]) => {
    const value = given[name as AssumptionName] ?? 0;
    const meaning = name === "holdingRate" ? ` of the price each day, or ${brief(36_500 * value)}% a year` : "";
    return value < limit
      ? []
      : `${flagOf(name)} is ${brief(100 * value)}%${meaning}. Is that right? If you meant ${brief(value)}%, write ${brief(value)}%.`;
  });

export interface Assumption {
  name: AssumptionName;
  value: number;
  meaning: string;
  source: "given" | "default";
}

/** Hands out assumed values and remembers which were needed, so that the fit can list exactly those. */
export class Assumed {
  private readonly given: Assumptions;
  private readonly used: { [Name in AssumptionName]?: true } = {};
  /** Whether an order goes same-day whole or not at all. */
  readonly wholeOrders: boolean;

  constructor(given: Assumptions, wholeOrders = false) {
    [this.given, this.wholeOrders] = [given, wholeOrders];
  }

  /** A whole order pays its own fee, so its units pay one only if that is given. */
  get unitFee(): number {
    return this.wholeOrders && !this.has("premiumFee") ? 0 : this.get("premiumFee");
  }

  has(name: AssumptionName): boolean {
    return this.given[name] !== undefined;
  }

  get(name: AssumptionName): number {
    this.used[name] = true;
    return this.peek(name);
  }

  /** For a value that is recorded, and that no figure rests on. */
  peek(name: AssumptionName): number {
    return this.given[name] ?? ASSUMPTIONS[name].fallback;
  }

  list(): Assumption[] {
    const used = (Object.keys(ASSUMPTIONS) as AssumptionName[]).filter((name) => this.used[name]);
    return used.map((name) => {
      const source = this.has(name) ? "given" : "default";
      return { name, value: this.get(name), meaning: ASSUMPTIONS[name].meaning, source };
    });
  }
}
