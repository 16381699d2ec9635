import * as z from "zod";
import { evaluatePolicy } from "../dispatch/evaluate.ts";
import { fixedPolicy, PremiumSearch, type QuantityBound, type SearchPoint } from "../dispatch/premium-search.ts";
import { fields, figure } from "../input/fields.ts";
import { completeItem, ITEM_FIELDS, itemSchema, poissonRanges } from "../item.ts";
import { LIMITS } from "../limits.ts";
import { bestBy } from "../numeric/compare.ts";
import type { FixedPolicy } from "../policy.ts";
import { computation, shardsField } from "./kind.ts";

export interface PremiumSearchResult {
  operate: boolean;
  /** The thesis's approximation, which the search maximises. */
  profitRate: number;
  policy: FixedPolicy;
  expectedInterval: number;
  /** The bounds on the premium quantity that hold with equality. */
  bindingBounds: QuantityBound[];
  /** What the policy really earns. Null when it has no steady state. */
  trueProfitRate: { steady: number | null; poisson: number | null };
  curve: SearchPoint[];
}

const CURVE_POINTS = 500;

const schema = fields({
  kind: z.literal("premium-search"),
  item: itemSchema(
    ITEM_FIELDS.filter((field) => field !== "regularDemand"),
    poissonRanges(LIMITS.wholeCapacity, "regularDemandWithPremium"),
  ),
  alpha: figure({ min: 0, max: 1 }, "the largest share of a cycle's mean premium demand that a truck may bring"),
  shards: shardsField,
});

export const premiumSearch = computation({
  schema,
  work: ({ item }) => ({ units: item.truckCapacity, seconds: 2e-8 * item.truckCapacity }),

  run({ item, alpha }, { first, end }) {
    const search = new PremiumSearch(completeItem(item), alpha);
    const stride = Math.ceil(item.truckCapacity / CURVE_POINTS);
    const curve: SearchPoint[] = [];
    for (let unit = Math.ceil(first / stride) * stride; unit < end; unit += stride) curve.push(search.at(unit + 1));
    return { best: search.best(first + 1, end), curve };
  },

  merge(request, parts): PremiumSearchResult {
    const item = completeItem(request.item);
    const search = new PremiumSearch(item, request.alpha);
    const best = bestBy(parts, (part) => part.best.profitRate).best;
    const points = [...parts.flatMap((part) => part.curve), best, search.at(item.truckCapacity)];
    const policy = fixedPolicy(best);
    return {
      operate: best.profitRate > 0,
      profitRate: best.profitRate,
      policy,
      expectedInterval: search.intervals.mean(best.regularLimit),
      bindingBounds: search.bindingBounds(best),
      trueProfitRate: {
        steady: evaluatePolicy(item, policy, "steady").profitRate,
        poisson: evaluatePolicy(item, policy, "poisson").profitRate,
      },
      curve: [...new Map(points.map((point) => [point.regularLimit, point])).values()].sort(
        (a, b) => a.regularLimit - b.regularLimit,
      ),
    };
  },

  summary: ({ profitRate, policy: { regularLimit, premiumQuantity } }) => ({
    profitRate,
    regularLimit,
    premiumQuantity,
  }),
});
