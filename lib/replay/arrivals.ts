/** What each historical line would have been, had same-day delivery been on offer. */
import type { Item } from "../item.ts";
import { type Demand, type History, showsPremium } from "../orders/history.ts";
import { poisson } from "../simulation/counts.ts";
import type { Random } from "../simulation/random.ts";

/** A `switcher` takes same-day delivery if it can, and regular otherwise. A `new` order wants same-day or nothing. */
export type Wish = "regular" | "switcher" | "new";

export interface Arrival {
  line: Demand;
  time: number;
  wish: Wish;
}

export type Rates = Pick<Item, "regularDemand" | "regularDemandWithPremium" | "premiumDemand">;

/** The part of premium demand that would otherwise be regular. */
export function switchingRate({ regularDemand, regularDemandWithPremium, premiumDemand }: Rates): number {
  return Math.max(0, Math.min(premiumDemand, regularDemand - regularDemandWithPremium));
}

/**
 * With a ship mode, same-day lines are known and only their split into switchers and new demand is drawn. Without one,
 * switchers are drawn from the lines, and new demand, which left no trace, is added as copies at random times.
 */
export function arrivalsOf(
  history: History,
  lines: Demand[],
  ratesOf: (line: Demand) => Rates,
  random: Random,
): Arrival[] {
  const arrivals: Arrival[] = [];
  for (const line of lines) {
    const rates = ratesOf(line);
    const switching = switchingRate(rates);
    let wish: Wish = "regular";
    if (showsPremium(history)) {
      if (line.premium) wish = random.uniform() * rates.premiumDemand <= switching ? "switcher" : "new";
    } else if (rates.regularDemand > 0) {
      if (random.uniform() * rates.regularDemand < switching) wish = "switcher";
      const copies = poisson(random, Math.min(100, (rates.premiumDemand - switching) / rates.regularDemand));
      for (let copy = 0; copy < copies; copy++) {
        arrivals.push({ line, time: history.start + random.uniform() * (history.end - history.start), wish: "new" });
      }
    }
    arrivals.push({ line, time: line.time, wish });
  }
  return arrivals.sort((a, b) => a.time - b.time);
}
