import * as z from "zod";
import { betterLeaders, PolicySearch, STRIPES, searchSeconds } from "../dispatch/policy-search.ts";
import { RECOMMEND_RANGES, type Recommendation, recommendFrom } from "../dispatch/recommend.ts";
import { fields, figure, flag, wholeNumber } from "../input/fields.ts";
import { ITEM_FIELDS, itemSchema } from "../item.ts";
import { LIMITS } from "../limits.ts";
import { premiumArrivalsSchema } from "../policy.ts";
import { computation, shardsField } from "./kind.ts";

export const recommendOptions = {
  premiumArrivals: premiumArrivalsSchema,
  lockerCapacity: wholeNumber(0, LIMITS.wholeCapacity, "the most units that the locker holds").optional(),
  minServedShare: figure({ min: 0, max: 1 }, "the least share of premium demand to serve").optional(),
  adaptive: flag("Also search the policies whose truck leaves by the stock as well as the waiting orders.").optional(),
};

const schema = fields({
  kind: z.literal("recommend"),
  item: itemSchema(ITEM_FIELDS, RECOMMEND_RANGES),
  ...recommendOptions,
  shards: shardsField,
});

export const recommend = computation({
  schema,
  work: ({ item }) => ({ units: STRIPES, seconds: searchSeconds(item.truckCapacity) }),
  run(request, { first, end }) {
    const search = new PolicySearch(request);
    const seed = search.seed();
    return Array.from({ length: end - first }, (_, i) => search.stripe(first + i, seed)).reduce(betterLeaders);
  },
  // Typed as a request without `adaptive` gets it, so that programs which know three kinds of policy still compile.
  merge: (request, parts) => recommendFrom(request, parts.reduce(betterLeaders)) as Recommendation,
  summary: ({ operate, profitRate, upperBound, instruction }) => ({ operate, profitRate, upperBound, instruction }),
});
