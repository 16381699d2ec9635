/** A running locker as its callers see it. */
import { total } from "../numeric/total.ts";
import { dayOf } from "../orders/closures.ts";
import type { PlanResult } from "../planning/planned.ts";
import type { Review } from "../planning/review.ts";
import type { Book, Truck, Units } from "./book.ts";
import { LATEST_TRUCKS, orderCount, ordersIn, stockIn, trucksIn } from "./standing.ts";

export type PlanCause = "created" | "settings" | "export" | "catalog" | "schedule";

/** How one plan did, as the next one found. */
export type Period = Review & { planVersion: number };

export interface TruckView extends Pick<Truck, "manifest" | "on" | "trigger" | "trucks" | "orders" | "takeBack"> {
  at: string;
  /** "assumed" is a truck that nobody confirmed, and that counts as having arrived on time. */
  status: "called" | "departed" | "arrived" | "assumed";
  load: Units[];
}

export interface LockerView {
  id: string;
  /** 0 until the first plan is made. */
  planVersion: number;
  plan: PlanResult | null;
  /** The plan that is being made, whose job may be yet to start; and why the last attempt failed. */
  planning: { jobId: string | null; cause: PlanCause } | null;
  planError: { jobId: string; at: string; status: number; detail: string } | null;
  settings: Record<string, unknown>;
  stock: { sku: string; onHand: number; incoming: number }[];
  /** The regular orders that are on no manifest yet. */
  waiting: { orders: number; units: number; oldest: string | null };
  counts: { orders: number };
  /** The latest, newest first. */
  trucks: TruckView[];
  /** Sums over the periods: the gain that was forecast and that was made, and the orders that found a shelf empty. */
  results: { days: number; forecast: number; outcome: number; lostOrders: number; periods: Period[] };
}

const iso = (moment: number) => new Date(moment).toISOString();
export const daysOf = ({ from, to }: Period) => dayOf(to) - dayOf(from) + 1;

export const truckViews = (book: Book): TruckView[] =>
  trucksIn(book).map(({ truck: { type: _, due: __, ...truck }, status, load }) => ({
    ...truck,
    at: iso(truck.at),
    status,
    load,
  }));

export function standingOf(book: Book, plan: PlanResult | null, periods: Period[]) {
  const region = plan?.regions[0];
  const waiting = region?.lane.regularBy === "parcel" ? [] : ordersIn(book).filter(({ waits }) => waits);
  const known = stockIn(book);
  const skus = new Set(known.map(({ sku }) => sku));
  const unseen = (region?.stock ?? []).filter(({ sku }) => !skus.has(sku));
  const sum = (of: (period: Period) => number) => total(periods, (period) => daysOf(period) * of(period));
  return {
    stock: [...known, ...unseen.map(({ sku }) => ({ sku, onHand: 0, incoming: 0 }))],
    waiting: {
      orders: waiting.length,
      units: total(waiting, ({ left }) => total(left, Number)),
      oldest: waiting[0] ? iso(waiting[0].order.at) : null,
    },
    counts: { orders: orderCount(book) },
    trucks: truckViews(book).slice(-LATEST_TRUCKS).reverse(),
    results: {
      days: sum(() => 1),
      forecast: sum(({ forecast }) => forecast.mean),
      outcome: sum(({ outcome }) => outcome),
      lostOrders: sum(({ lostOrders }) => lostOrders),
      periods,
    },
  } satisfies Partial<LockerView>;
}
