import type { AdaptivePolicy, AnyPolicy } from "../policy.ts";
import { applying, brief, counted, listed } from "../text/figures.ts";
import type { Speech } from "../text/units.ts";

export interface LimitBand {
  from: number;
  to: number;
  /** At the stock `from`. */
  limit: number;
  /** What the limit grows by with each unit of stock. */
  slope: number;
}

/** The limits as stretches of stock over which they stay level, or rise one for one. */
export function limitBands({ regularLimits }: AdaptivePolicy): LimitBand[] {
  const bands: LimitBand[] = [];
  for (let from = 0; from < regularLimits.length; from = bands.at(-1)!.to + 1) {
    const limit = regularLimits[from]!;
    const endOf = (slope: number) => {
      let to = from;
      while (regularLimits[to + 1] === limit + slope * (to + 1 - from)) to++;
      return to;
    };
    const slope = limit > 0 && endOf(1) >= from + 4 ? 1 : 0;
    bands.push({ from, to: endOf(slope), limit, slope });
  }
  return bands;
}

export const stockOf = ({ from, to }: LimitBand) => (from === to ? brief(from) : `${brief(from)} to ${brief(to)}`);
export function ordersOf({ from, limit, slope }: LimitBand): string {
  if (slope === 0) return brief(limit);
  return limit === from ? "the stock" : `the stock ${limit > from ? "plus" : "less"} ${brief(Math.abs(limit - from))}`;
}

/** A few limits are spelt out. Of more, the range is given, and the table has the rest. */
function adaptiveTriggers(policy: AdaptivePolicy): string[] {
  const bands = limitBands(policy);
  const low = bands[0]!.limit === 0 ? bands.shift()! : undefined;
  const [first, last] = [bands[0], bands.at(-1)];
  const each = bands.map((band) => `${ordersOf(band)} at a stock of ${stockOf(band)}`);
  const limits =
    bands.length <= 4
      ? each.join("; ")
      : `${brief(first!.limit)} with ${brief(first!.from)} in stock and ${brief(policy.regularLimits.at(-1)!)} with ${brief(last!.slope ? last!.to : last!.from)} or more; its table has those between`;
  const isLevel = bands.length === 1 && first!.slope === 0;
  return applying([
    low && (low.to === 0 ? "when the locker is empty" : `when the locker is down to ${counted(low.to, "unit")}`),
    first &&
      (isLevel
        ? `when ${brief(first.limit)} orders wait`
        : `when the waiting orders reach the limit for the stock (${limits})`),
  ]);
}

/** The policy as a dispatcher would be told it. Without `say` it is the `instruction` of a result, which knows no units. */
export function instructionFor(policy: AnyPolicy, promisedTime: number, say?: Pick<Speech, "time">): string {
  const time = say?.time ?? brief;
  const units = (count: number) => (say ? counted(count, "unit") : brief(count));
  if (policy.kind === "adaptive") {
    const triggers = [...adaptiveTriggers(policy), `when the oldest order has waited ${time(promisedTime)}`];
    return `Load the waiting orders, then refill the locker towards ${units(policy.stockTarget)} with the room that is left. Send the truck ${listed(triggers, "or")}.`;
  }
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
