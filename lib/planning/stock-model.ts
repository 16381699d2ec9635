/** What the planner asks of a serving rule. Single units and whole orders each answer it, and all else is shared. */
import type { Calendar } from "../locker/calendar.ts";
import type { Stock, Valued } from "../optimise/targets.ts";
import type { Assortment } from "../settings/assortment.ts";
import type { TruckFigures, Trucking } from "./problem.ts";

/** A unit that would sell less often than this, a day, is not worth its place however free that is. */
export const RARELY = 1e-4;

/** A day's expected figures. */
export interface Figures extends TruckFigures {
  /** What same-day sales add before holding: the fees and the margin of new demand, less the couriers. */
  sales: number;
  fees: number;
  couriers: number;
  holding: number;
  servedUnits: number;
  /** For single units, those served in part count in part. */
  servedOrders: number;
}

/** What an item does in a plan for whole orders, a day. */
export interface BasketRole {
  /** The part of its sales that comes from orders for it alone. */
  aloneSales: number;
  /** The sales of all the orders that it is in, which would go without it. */
  orderSales: number;
  /** Other items, with the share of its orders that hold each. */
  boughtWith: [item: number, share: number][];
}

/** A day's figures. The items' add up to the plan's. */
export interface ItemFigures {
  item: number;
  sold: number;
  sales: number;
  holding: number;
  /** Steps of [up to this many units, what each of them gains], and the part of that which is sales. */
  unitGains: [number, number][];
  unitSales: number[];
  role?: BasketRole;
}

/** Of a day's same-day orders. */
export interface BasketFacts {
  orders: number;
  linesAnOrder: number;
  /** The shares that reach the minimum basket, and that would earn something if they were served. */
  offeredShare: number;
  payingShare: number;
  /** Items outside the locker: the offered orders that hold each, and those that it alone stops, with their sales. */
  blockers: { item: number; orders: number; soleOrders: number; soleSales: number }[];
}

/** One calendar's model of the coming weeks. */
export interface StockModel {
  readonly trucking: Trucking;
  best(room: number): Valued;
  figuresOf(stock: Stock): Figures;
  itemsOf(stock: Stock): ItemFigures[];
  /** Sales at a multiple of the same-day demand, quickly: only their ratios count. */
  salesAt(stock: Stock, multiple: number): number;
  /** One item's sales and holding at each of rising targets, with the rest of the stock as it is. */
  itemCurve(stock: Stock, item: number, targets: number[]): { sales: number; holding: number }[];
  /** The space that gains more than its rent, up to `room`. */
  spaceWorth(rent: number, room: number): number;
  basketFacts?(stock: Stock): BasketFacts;
}

export interface Modeller {
  on(calendar: Calendar, items?: Assortment): StockModel;
  /** Gives the locker's gain on any calendar, roughly and quickly. */
  estimator(): (calendar: Calendar) => number;
}

export interface Care {
  /** 1 for a plan that will be run, and less for one of the backtest's. */
  care: number;
  /** The current plan's targets. Keeping one of their units saves the cost of its move. */
  current?: Float64Array | undefined;
}
