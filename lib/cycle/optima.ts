import type { Item } from "../item.ts";
import { caseOf, type Offer, PHASES, type Schedule } from "./model.ts";
import { walkSkeleton } from "./skeleton.ts";
import type { CycleSolution } from "./solve.ts";

export interface Optimum {
  case: string;
  schedule: Schedule;
}

/** The size of the terms in the profit rate, against which a difference counts as rounding error. */
export function profitScale(item: Item, profitRate: number): number {
  const regular = Math.abs(item.regularMargin) * Math.max(item.regularDemand, item.regularDemandWithPremium);
  return Math.abs(profitRate) + regular + Math.abs(item.premiumMargin) * item.premiumDemand;
}

/**
 * One optimal schedule for every case that has one, the solver's first. The optimal set is convex, so it is spanned
 * by the corners and edge peaks that tie, and the centres of their subsets reach all its faces.
 */
export function allOptima(item: Item, offer: Offer, solution: CycleSolution): Optimum[] {
  const tied: { schedule: Schedule; corner: number }[] = [];
  const beaten = new Set<number>();
  const least = solution.profitRate - 1e-13 * profitScale(item, solution.profitRate);
  walkSkeleton(item, offer, {
    visit(profitRate, premiumOnly, both, regularOnly, from, to) {
      if (from !== to) beaten.add(from).add(to);
      const corner = from === to ? from : -1;
      if (profitRate >= least) tied.push({ schedule: { premiumOnly, both, regularOnly }, corner });
    },
  });
  const spanning = tied.filter(({ corner }) => !beaten.has(corner)).map(({ schedule }) => schedule);
  // With free trucks, an optimal schedule that pays for no stock is as good when scaled down.
  const freeToShrink = (schedule: Schedule) =>
    item.shipmentCost === 0 && item.holdingCost * item.premiumDemand * (schedule.premiumOnly + schedule.both) === 0;

  const optima = new Map([[solution.case, solution.schedule]]);
  for (let subset = 1; subset < 2 ** spanning.length; subset++) {
    const members = spanning.filter((_, i) => subset & (1 << i));
    for (const scale of members.every(freeToShrink) ? [1, 0.5] : [1]) {
      const centre = { premiumOnly: 0, both: 0, regularOnly: 0 };
      for (const phase of PHASES) for (const one of members) centre[phase] += (scale * one[phase]) / members.length;
      if (!optima.has(caseOf(item, centre))) optima.set(caseOf(item, centre), centre);
    }
  }
  return [...optima].map(([label, schedule]) => ({ case: label, schedule }));
}
