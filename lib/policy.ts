import * as z from "zod";
import { choice, fields, figure, flag, refuse, wholeNumber } from "./input/fields.ts";
import { ITEM_FIELDS, type Item, type ItemField, itemSchema, MEANINGS, POSITIVE, poissonRanges } from "./item.ts";
import { LIMITS } from "./limits.ts";

const regularLimit = wholeNumber(1, LIMITS.wholeCapacity, "the number of waiting orders that sends the truck");

export const policySchema = z.discriminatedUnion(
  "kind",
  [
    fields({ kind: z.literal("regular-only"), regularLimit }),
    fields({
      kind: z.literal("fixed"),
      regularLimit,
      premiumQuantity: wholeNumber(0, LIMITS.wholeCapacity, "the units that each truck brings to the locker"),
    }),
    fields({
      kind: z.literal("top-up"),
      regularLimit,
      stockTarget: wholeNumber(0, LIMITS.wholeCapacity, "the stock to which each truck refills the locker"),
      shipWhenEmpty: flag("Send the truck as soon as the locker is empty.").default(false),
      maxInterval: figure(POSITIVE, "the longest time between trucks, or null for no limit").nullable().default(null),
    }),
    fields({
      kind: z.literal("adaptive"),
      stockTarget: wholeNumber(0, LIMITS.adaptiveStock, "the stock towards which each truck refills the locker"),
      regularLimits: z.array(
        wholeNumber(0, LIMITS.wholeCapacity, "the waiting orders that send the truck at that stock"),
        {
          error: "Write a list with one limit for each stock level from 0 to stockTarget.",
        },
      ),
    }),
  ],
  { error: "Write a policy whose kind is regular-only, fixed, top-up or adaptive." },
);

export type AnyPolicy = z.output<typeof policySchema>;
export type AdaptivePolicy = Extract<AnyPolicy, { kind: "adaptive" }>;
/** The kinds with one regular limit. A result holds no other unless its request asks for `adaptive`. */
export type Policy = Exclude<AnyPolicy, AdaptivePolicy>;
export type RegularOnlyPolicy = Extract<Policy, { kind: "regular-only" }>;
export type FixedPolicy = Extract<Policy, { kind: "fixed" }>;
export type TopUpPolicy = Extract<Policy, { kind: "top-up" }>;

export type PremiumArrivals = "steady" | "poisson";
export const premiumArrivalsSchema = choice(["steady", "poisson"]).default("poisson");

/** The fields of a request that puts a value on one policy. Check them together with `checkPolicyFitsItem`. */
export const policyFields = {
  item: itemSchema(["regularMargin", "shipmentCost", "promisedTime"], poissonRanges(LIMITS.wholeCapacity)),
  policy: policySchema,
  premiumArrivals: premiumArrivalsSchema,
};

/** The stock that a truck brings, or refills the locker to. */
export function lockerLoad(policy: AnyPolicy): number {
  if (policy.kind === "regular-only") return 0;
  return policy.kind === "fixed" ? policy.premiumQuantity : policy.stockTarget;
}

/** λ1 whenever the policy offers premium, λ0 otherwise. */
export function regularRate(item: Item, policy: AnyPolicy): number {
  return policy.kind === "regular-only" ? item.regularDemand : item.regularDemandWithPremium;
}

export function checkPolicyFitsItem(
  { item, policy, premiumArrivals }: { item: Partial<Item>; policy: AnyPolicy; premiumArrivals?: PremiumArrivals },
  context: z.RefinementCtx,
): void {
  const rate = policy.kind === "regular-only" ? "regularDemand" : "regularDemandWithPremium";
  const used: ItemField[] =
    policy.kind === "regular-only" ? [rate] : [rate, "premiumMargin", "premiumDemand", "holdingCost"];
  for (const field of ITEM_FIELDS.filter((name) => used.includes(name) && item[name] === undefined)) {
    refuse(context, `item.${field}`, `item.${field} is missing. A ${policy.kind} policy needs it: ${MEANINGS[field]}.`);
  }
  if (item[rate] === 0) {
    refuse(context, `item.${rate}`, `item.${rate} is 0. Write a rate above 0: the truck waits for a regular order.`);
  }
  if (policy.kind === "adaptive") {
    checkAdaptive(item, policy, premiumArrivals, context);
    return;
  }
  const load = policy.regularLimit + lockerLoad(policy);
  if (item.truckCapacity !== undefined && load > item.truckCapacity) {
    const stock = policy.kind === "fixed" ? "premiumQuantity" : "stockTarget";
    const locker = policy.kind === "regular-only" ? "" : ` and policy.${stock} is ${lockerLoad(policy)}`;
    refuse(
      context,
      "policy.regularLimit",
      `policy.regularLimit is ${policy.regularLimit}${locker}, so a truck may need to carry ${load}, but ` +
        `item.truckCapacity is ${item.truckCapacity}. Lower the policy's figures or raise the capacity.`,
    );
  }
  if (policy.kind === "top-up" && policy.shipWhenEmpty && policy.stockTarget === 0) {
    refuse(
      context,
      "policy.stockTarget",
      "policy.stockTarget is 0 with shipWhenEmpty, so trucks would leave without pause. Write 1 or more.",
    );
  }
}

/** The most orders that ever wait. */
export const highestLimit = (policy: AnyPolicy) =>
  policy.kind === "adaptive" ? Math.max(1, ...policy.regularLimits) : policy.regularLimit;

function checkAdaptive(
  { truckCapacity }: Partial<Item>,
  policy: AdaptivePolicy,
  arrivals: PremiumArrivals | undefined,
  context: z.RefinementCtx,
): void {
  const { stockTarget, regularLimits } = policy;
  const over = regularLimits.findIndex((limit) => limit > (truckCapacity ?? Infinity));
  const fault = (field: string, message: string) => refuse(context, field, `${field} ${message}`);
  if (arrivals === "steady")
    fault("premiumArrivals", 'is "steady", but an adaptive policy is solved for Poisson demand alone. Leave it out.');
  if (truckCapacity === undefined)
    fault(
      "item.truckCapacity",
      "is missing. An adaptive policy needs it: the refill takes the room that the orders leave.",
    );
  if (regularLimits.length !== stockTarget + 1)
    fault(
      "policy.regularLimits",
      `has ${regularLimits.length} limits. Write ${stockTarget + 1}, one for each stock level from 0 to ${stockTarget}.`,
    );
  if (over >= 0)
    fault(
      "policy.regularLimits",
      `has ${regularLimits[over]} at a stock of ${over}, but item.truckCapacity is ${truckCapacity}. Lower it.`,
    );
}
