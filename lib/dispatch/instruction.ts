import type { Policy } from "../policy.ts";
import { brief, counted, listed } from "../text/figures.ts";
import type { Speech } from "../text/units.ts";

/** The policy as a dispatcher would be told it. Without `say` it is the `instruction` of a result, which knows no units. */
export function instructionFor(policy: Policy, promisedTime: number, say?: Pick<Speech, "time">): string {
  const time = say?.time ?? brief;
  const units = (count: number) => (say ? counted(count, "unit") : brief(count));
  const triggers = [
    policy.regularLimit === 1 ? "when an order waits" : `when ${brief(policy.regularLimit)} orders wait`,
    ...(policy.regularLimit === 1 ? [] : [`when the oldest has waited ${time(promisedTime)}`]),
  ];
  let stock = "Offer regular delivery only.";
  if (policy.kind === "fixed") stock = `Put ${units(policy.premiumQuantity)} for the locker on every truck.`;
  if (policy.kind === "top-up") {
    stock = `Refill the locker to ${units(policy.stockTarget)}.`;
    if (policy.shipWhenEmpty) triggers.unshift(say ? "when the locker is empty" : "when it is empty");
    if (policy.maxInterval !== null) triggers.push(`${time(policy.maxInterval)} after the last truck`);
  }
  return `${stock} Send the truck ${listed(triggers, "or")}.`;
}
