/**
 * The corners and edges of the feasible region.
 *
 * Holding cost depends on TP + TJ alone, so every face of two or more dimensions has a direction along which the
 * profit rate is a ratio of linear functions, and therefore monotone. An optimum thus lies on a corner or an edge,
 * which are the KKT cases that need no special relation between the parameters.
 */
import type { Item } from "../item.ts";
import { BINDING, type Offer, profitRateOf, type Schedule, stationaryStep } from "./model.ts";

/** Receives each corner and each edge's interior peak. `from` and `to` are corner numbers, equal for a corner. */
export interface PeakVisitor {
  visit(profitRate: number, TP: number, TJ: number, T0: number, from: number, to: number): void;
  /** Asked once every point with TP = 0 has been visited. True ends the walk. */
  rulesOutPremiumOnly?(item: Item): boolean;
}

// Corners are named by their positive times.
const [ORIGIN, R, J, JR, PR, PJ, P] = [0, 1, 2, 3, 4, 5, 6];
const corners = new Float64Array(21);

function corner(item: Item, visitor: PeakVisitor, id: number, TP: number, TJ: number, T0: number): void {
  corners[3 * id] = TP;
  corners[3 * id + 1] = TJ;
  corners[3 * id + 2] = T0;
  visitor.visit(profitRateOf(item, TP, TJ, T0), TP, TJ, T0, id, id);
}

function edge(item: Item, visitor: PeakVisitor, from: number, to: number): void {
  const TP = corners[3 * from]!;
  const TJ = corners[3 * from + 1]!;
  const T0 = corners[3 * from + 2]!;
  const dP = corners[3 * to]! - TP;
  const dJ = corners[3 * to + 1]! - TJ;
  const d0 = corners[3 * to + 2]! - T0;

  const premium = item.premiumMargin * item.premiumDemand;
  const joint = item.regularMargin * item.regularDemandWithPremium;
  const regular = item.regularMargin * item.regularDemand;
  const q = (item.holdingCost * item.premiumDemand) / 2;
  const stocked = TP + TJ;
  const dStocked = dP + dJ;
  const profit = (premium - q * stocked) * stocked + joint * TJ + regular * T0 - item.shipmentCost;
  const dProfit = (premium - 2 * q * stocked) * dStocked + joint * dJ + regular * d0;
  const rise = dProfit * (stocked + T0) - (dStocked + d0) * profit;
  const bend = q * dStocked * dStocked;
  // The edge has a peak inside only if the profit rate rises at its start and falls at its end.
  if (!(rise > 0 && rise < bend * (2 * (stocked + T0) + dStocked + d0))) return;

  const t = stationaryStep(bend, stocked + T0, dStocked + d0, rise);
  const leavesCorner = t * Math.abs(dStocked) > BINDING * (stocked + T0);
  if (!(leavesCorner && t < 1 - BINDING)) return;
  const x = TP + t * dP;
  const y = TJ + t * dJ;
  const z = T0 + t * d0;
  visitor.visit(profitRateOf(item, x, y, z), x, y, z, from, to);
}

/** Visits the corners that `offer` allows and the peaks inside the edges between them, those with TP = 0 first. */
export function walkSkeleton(item: Item, offer: Offer, visitor: PeakVisitor): void {
  const { premiumDemand: λP, regularDemand: λ0, promisedTime: τ, truckCapacity: C } = item;
  const λJ = λP + item.regularDemandWithPremium;
  const regularRoom = C - λ0 * τ;
  const jointRoom = C - λJ * τ;
  const tolerance = BINDING * C;

  if (offer === "premium-only") {
    if (λP === 0) return;
    corner(item, visitor, P, C / λP, 0, 0);
    edge(item, visitor, ORIGIN, P);
    return;
  }
  corner(item, visitor, R, 0, 0, Math.min(τ, C / λ0));
  if (offer === "regular-only") return;
  corner(item, visitor, J, 0, Math.min(τ, C / λJ), 0);
  const crosses = Math.min(regularRoom, jointRoom) < -tolerance && Math.max(regularRoom, jointRoom) > tolerance;
  if (crosses) corner(item, visitor, JR, 0, regularRoom / (λJ - λ0), jointRoom / (λ0 - λJ));

  edge(item, visitor, ORIGIN, J);
  edge(item, visitor, R, crosses ? JR : J);
  if (crosses) edge(item, visitor, JR, J);

  // Without premium demand, premium-only time sells nothing and could last for ever, so it is not offered.
  if (offer !== "any" || λP === 0 || visitor.rulesOutPremiumOnly?.(item)) return;
  const regularEnd = regularRoom > tolerance ? PR : R;
  const jointEnd = jointRoom > tolerance ? PJ : J;
  if (regularEnd === PR) corner(item, visitor, PR, regularRoom / λP, 0, τ);
  if (jointEnd === PJ) corner(item, visitor, PJ, jointRoom / λP, τ, 0);
  corner(item, visitor, P, C / λP, 0, 0);
  edge(item, visitor, ORIGIN, P);
  if (regularEnd === PR) edge(item, visitor, R, PR);
  if (jointEnd === PJ) edge(item, visitor, J, PJ);
  edge(item, visitor, regularEnd, P);
  edge(item, visitor, jointEnd, P);
  if (crosses) edge(item, visitor, JR, regularEnd === PR ? PR : PJ);
  else if (regularEnd === PR || jointEnd === PJ) edge(item, visitor, regularEnd, jointEnd);
}

/** Keeps the best point. Ties go to the point visited first. */
export class BestPeak implements PeakVisitor, Schedule {
  profitRate = -Infinity;
  premiumOnly = Number.NaN;
  both = Number.NaN;
  regularOnly = Number.NaN;
  private corner = -1;

  reset(): this {
    this.profitRate = -Infinity;
    this.corner = -1;
    return this;
  }

  /** If premium-only time would lower the best profit so far, that point meets the KKT conditions and is the optimum. */
  rulesOutPremiumOnly(item: Item): boolean {
    return (
      item.premiumDemand * (item.premiumMargin - item.holdingCost * this.both) < this.profitRate &&
      item.shipmentCost > 0
    );
  }

  visit(profitRate: number, TP: number, TJ: number, T0: number, from: number, to: number): void {
    // A peak inside an edge beats that edge's corners, even by less than rounding error. This keeps breakpoints sharp.
    const beatsOwnCorner = from !== to && (this.corner === from || this.corner === to);
    if (!(beatsOwnCorner || profitRate - 1e-15 * Math.abs(profitRate) > this.profitRate)) return;
    this.profitRate = profitRate;
    this.premiumOnly = TP;
    this.both = TJ;
    this.regularOnly = T0;
    this.corner = from === to ? from : -1;
  }
}
