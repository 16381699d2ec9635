import type { Policy } from "../policy.ts";
import { brief, listed } from "../text/figures.ts";

/** The policy as a dispatcher would be told it. */
export function instructionFor(policy: Policy, promisedTime: number): string {
  const triggers = [
    policy.regularLimit === 1 ? "when an order waits" : `when ${brief(policy.regularLimit)} orders wait`,
    ...(policy.regularLimit === 1 ? [] : [`when the oldest has waited ${brief(promisedTime)}`]),
  ];
  let stock = "Offer regular delivery only.";
  if (policy.kind === "fixed") stock = `Put ${brief(policy.premiumQuantity)} for the locker on every truck.`;
  if (policy.kind === "top-up") {
    stock = `Refill the locker to ${brief(policy.stockTarget)}.`;
    if (policy.shipWhenEmpty) triggers.unshift("when it is empty");
    if (policy.maxInterval !== null) triggers.push(`${brief(policy.maxInterval)} after the last truck`);
  }
  return `${stock} Send the truck ${listed(triggers, "or")}.`;
}
