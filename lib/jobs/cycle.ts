import * as z from "zod";
import { type CaseReport, reportCases } from "../cycle/cases.ts";
import { OFFERS } from "../cycle/model.ts";
import { compareOffers, type OfferComparison } from "../cycle/offers.ts";
import { allOptima, type Optimum } from "../cycle/optima.ts";
import { type CycleSolution, optimalCycle } from "../cycle/solve.ts";
import { choice, fields, flag } from "../input/fields.ts";
import { ITEM_FIELDS, itemSchema } from "../item.ts";
import { shardsField, singleStep } from "./kind.ts";

export interface CycleResult extends CycleSolution {
  explanation?: { cases: CaseReport[]; alternativeOptima: Optimum[]; offers: OfferComparison[] };
}

export const offerField = choice(OFFERS).default("any");

const schema = fields({
  kind: z.literal("cycle"),
  item: itemSchema(ITEM_FIELDS),
  offer: offerField,
  explain: flag("Report all 32 KKT cases, other optima and the cost of each restricted offer.").default(false),
  shards: shardsField,
});

export const cycle = singleStep(
  schema,
  ({ item, offer, explain }): CycleResult => {
    const result = optimalCycle(item, offer);
    if (!explain) return result;
    const optima = allOptima(item, offer, result);
    const cases = reportCases(item, offer, optima, result.profitRate);
    return { ...result, explanation: { cases, alternativeOptima: optima.slice(1), offers: compareOffers(item) } };
  },
  (result) => ({ operate: result.operate, profitRate: result.profitRate, gain: result.gain, case: result.case }),
);
