import * as z from "zod";
import { REGULAR_FIELDS, regularService } from "../dispatch/regular.ts";
import { fields } from "../input/fields.ts";
import { itemSchema, poissonRanges } from "../item.ts";
import { LIMITS } from "../limits.ts";
import { shardsField, singleStep } from "./kind.ts";

const schema = fields({
  kind: z.literal("regular"),
  item: itemSchema(REGULAR_FIELDS, poissonRanges(LIMITS.wholeCapacity, "regularDemand")),
  shards: shardsField,
});

export const regular = singleStep(
  schema,
  ({ item }) => regularService(item),
  ({ operate, profitRate, expectedInterval }) => ({ operate, profitRate, expectedInterval }),
);
