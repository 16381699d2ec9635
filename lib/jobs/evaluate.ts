import * as z from "zod";
import { evaluatePolicy } from "../dispatch/evaluate.ts";
import { fields } from "../input/fields.ts";
import { completeItem } from "../item.ts";
import { checkPolicyFitsItem, policyFields } from "../policy.ts";
import { shardsField, singleStep } from "./kind.ts";

const schema = fields({ kind: z.literal("evaluate"), ...policyFields, shards: shardsField }).superRefine(
  checkPolicyFitsItem,
);

export const evaluate = singleStep(
  schema,
  ({ item, policy, premiumArrivals }) => evaluatePolicy(completeItem(item), policy, premiumArrivals),
  ({ steadyState, profitRate, lostPremiumShare }) => ({ steadyState, profitRate, lostPremiumShare }),
);
