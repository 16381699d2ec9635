/** What each restricted offer gives up: the measures of the thesis's section 3.2.2, as percentages. */
import type { Item } from "../item.ts";
import { shareOf } from "../numeric/compare.ts";
import { idealProfitRate, regularOnlyProfitRate } from "./gain.ts";
import { OFFERS, type Offer, profitRateOf, type Schedule } from "./model.ts";
import { optimalCycle } from "./solve.ts";

/** Each is null where its denominator is not positive. */
export interface OfferMeasures {
  /** PC = (C* − CS) / C*: the profit lost by the restriction. */
  pc: number | null;
  /** IPC = (C* − CS) / CS: the profit won by lifting it. */
  ipc: number | null;
  /** (C* − CS) / (C* − CN), with CN the regular-only optimum. */
  pcNominal: number | null;
  /** (C* − CS) / (CS − CN). */
  ipcNominal: number | null;
}

export interface OfferComparison extends OfferMeasures {
  offer: Offer;
  profitRate: number;
  case: string;
  schedule: Schedule;
  /** The same measures with C* at its ceiling and CS at a floor. */
  worstCase: OfferMeasures;
}

function measures(best: number, special: number, nominal: number): OfferMeasures {
  const lost = 100 * Math.max(0, best - special);
  return {
    pc: shareOf(lost, best),
    ipc: shareOf(lost, special),
    pcNominal: shareOf(lost, best - nominal),
    ipcNominal: shareOf(lost, special - nominal),
  };
}

export function compareOffers(item: Item): OfferComparison[] {
  const best = optimalCycle(item).profitRate;
  const nominal = regularOnlyProfitRate(item);
  // The thesis takes rP λP + r0 λ1, having assumed that it is the largest of the three revenue rates.
  const ceiling = Math.max(
    idealProfitRate(item),
    item.regularMargin * item.regularDemand,
    item.premiumMargin * item.premiumDemand,
  );
  const fullTruckOfPremium =
    item.premiumDemand > 0 ? profitRateOf(item, item.truckCapacity / item.premiumDemand, 0, 0) : 0;
  return OFFERS.filter((offer) => offer !== "any").map((offer) => {
    const { profitRate, schedule, case: label } = optimalCycle(item, offer);
    const floor = offer === "premium-only" ? fullTruckOfPremium : nominal;
    return {
      offer,
      profitRate,
      case: label,
      schedule,
      ...measures(best, profitRate, nominal),
      worstCase: measures(ceiling, floor, nominal),
    };
  });
}
