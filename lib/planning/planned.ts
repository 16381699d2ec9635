/** The result of `plan`, which is also the plan file. Plans of earlier releases lack the optional fields. */

import type { Assumption } from "../demand/assumptions.ts";
import type { Calendar, Weekday } from "../locker/calendar.ts";
import type { TariffStep } from "../locker/trucks.ts";
import type { ItemRule, Site } from "../settings/rules.ts";
import type { BusinessCase } from "./business-case.ts";
import type { Range80 } from "./calibration.ts";
import type { Reading } from "./reading.ts";
import type { Review } from "./review.ts";
import type { SameDayShare } from "./same-day-share.ts";
import type { RecordedSettings, ShopAssumption } from "./settings.ts";
import type { BasketFacts } from "./stock-model.ts";
import type { Change, Named, StockFacts } from "./uncalibrated.ts";

export interface PlannerScore {
  name: string;
  lockerGain: number;
  netGain: number;
  shareOfHindsight: number | null;
  /** Of same-day units, and of same-day orders served whole. */
  servedShare: number | null;
  wholeOrderShare: number | null;
}

export interface PlannedStock extends StockFacts {
  /** What the item adds a day. With whole orders, it is the item's share of its orders. */
  gain: number;
  /** Whole orders only: what it earns from orders for it alone, and what would be lost without it, each after its holding. */
  aloneGain?: number;
  gainAtStake?: number;
  /** The items that are in most of its orders, with their shares of those. */
  boughtWith?: (Named & { share: number })[];
}

/** Of a plan for whole orders. Figures are a day's same-day orders, or shares of them. */
export interface PlannedBaskets extends Omit<BasketFacts, "orders" | "blockers"> {
  askedOrders: number;
  /** Items outside the locker, by the offered orders that hold them. `soleOrders` lack nothing else, and would earn `soleGain`. */
  blockers: (Named & { orders: number; soleOrders: number; soleGain: number })[];
  /** Why nothing is worth stocking, if that is so. */
  whyEmpty: "courier" | "large baskets" | "thin sales" | null;
}

type LaneField =
  "lockerCapacity" | "lockerCost" | "departureTime" | "transitTime" | "promisedTime" | "truckCapacity" | "shipmentCost";
type ShopField = "regularBy" | "existingDepartures" | "monthlyCost" | "setupCost" | "orderFee" | "deliveryCost";

/** Money and units are per day. */
export interface PlannedRegion {
  region: string;
  /** Whether the locker is expected to earn more than its rent and its extra trucks. */
  worthwhile: boolean;
  calendar: Calendar;
  /** The calendar's first truck. An interval is counted from it. */
  firstDeparture?: string;
  /** Whose stock this is: shipfold's, a baseline's that led in the backtest, or "nothing". */
  method?: string;
  sameDayShare?: SameDayShare;
  /** How the current plan did. */
  review?: Review | null;
  /** The least value of an order that is offered same-day. Null in a plan for single units. */
  minBasket?: number | null;
  /** No truck leaves outside `departureDays`, unless that is null. */
  lane: Pick<Site, LaneField> &
    Partial<Pick<Site, ShopField>> & {
      departureDays?: Weekday[] | null;
      tariff: TariffStep[] | null;
    };
  lockerUsed: number;
  stock: PlannedStock[];
  forecast: {
    days: number;
    lockerGain: Range80;
    netGain: Range80;
    servedShare: number;
    sameDayUnits: number;
    servedUnits: number;
    regularUnits: number;
    load: number;
    trucks: number;
    overflows: number;
    truckCost: number;
    rent: number;
    /** What the backtest multiplied the model's sales by. */
    scale: number;
    /** Of the `days`. The figures are means over all of them. */
    closedDays?: number;
    /** The gain that is expected to be lost at shelves that have run out. It is already taken off. */
    emptyShelves?: number;
  };
  businessCase?: BusinessCase;
  baskets?: PlannedBaskets | null;
  /** The best that the lane could do with no locker. */
  noLocker: { calendar: Calendar; truckCost: number; profit: number };
  backtest: {
    folds: {
      from: string;
      to: string;
      calendar: Calendar;
      stockedItems: number;
      stockedUnits: number;
      forecast: number;
      lockerGain: number;
      planners: PlannerScore[];
    }[];
    planners: PlannerScore[];
  };
  capacityCurve: { lockerCapacity: number; lockerGain: number; netGain: number }[];
  /** Null where space has no rent, since more of it is then never worse. */
  bestCapacity: number | null;
  alternatives: { calendar: Calendar; costsMore: number; trucks: number }[];
  /** What packs and least and most stock lose against a plan without them. */
  rulesCost: number | null;
  /** Against the current plan. `moveCost` is paid once. */
  changes: { in: Change[]; out: Change[]; gain: number; moveCost: number } | null;
}

export interface PlanResult extends Reading {
  formatVersion: 2;
  wholeOrders?: boolean;
  regions: PlannedRegion[];
  items: ItemRule[];
  assumptions: Assumption[];
  shopAssumptions?: ShopAssumption[];
  /** What the plan was asked with, less its item rules and the plan before it. */
  settings?: RecordedSettings;
  currency?: string;
}
