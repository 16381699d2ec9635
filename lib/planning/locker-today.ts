/** One region's locker and waiting orders on the day, and whether they send a truck. */
import type * as z from "zod";
import { InputError, quote } from "../input/errors.ts";
import { calendarText, INSTANT, timeOfDay, WEEKDAY_NAMES } from "../locker/calendar.ts";
import { triggerAt } from "../locker/leave.ts";
import { total } from "../numeric/total.ts";
import { isoDate, isoTime, readDate, weekdayOf } from "../orders/dates.ts";
import { type CheckedPlan, rulesIn, timetableIn } from "../replay/plan-file.ts";
import { indexBySku } from "../settings/rules.ts";
import type { stockRowSchema, waitingRowSchema } from "../settings/stock-files.ts";
import { brief, counted } from "../text/figures.ts";

function timeOf({ date, quantity }: z.output<typeof waitingRowSchema>): number {
  if (!date || quantity === 0) return Infinity;
  const { dayFirst, monthFirst } = readDate(date);
  if (dayFirst === monthFirst) return dayFirst + (date.includes(":") ? 0 : 0.5);
  throw new InputError(`An open order's date is ${quote(date)}. Write YYYY-MM-DD HH:MM.`, "openOrders");
}

const UNPLANNED = { stockTarget: 0, minStock: 0, packSize: 1, holdingCost: 0, onHand: 0, incoming: 0, listed: true };

/** One locker as it stands. */
export function lockerOf(
  plan: CheckedPlan,
  region: CheckedPlan["regions"][number],
  stock: z.output<typeof stockRowSchema>[],
  waiting: z.output<typeof waitingRowSchema>[],
) {
  const orders = region.lane.regularBy === "truck" ? waiting : [];
  const [findPlanned, ruleOf] = [indexBySku(region.stock), rulesIn(plan, region.region)];
  const shelves = region.stock.map((row) => ({
    ...row,
    name: row.name ?? "",
    minStock: ruleOf(row.sku).minStock ?? 0,
    onHand: 0,
    incoming: 0,
    listed: false,
  }));
  const leaving = region.changes?.out ?? [];
  const findLeaving = indexBySku(leaving);
  const others = new Map<string, (typeof shelves)[number]>();
  const shelfOf = (sku: string) => {
    const { size, name = leaving[findLeaving(sku)]?.name ?? "" } = ruleOf(sku);
    const blank = { ...UNPLANNED, sku, name, size, unitGains: [] };
    return shelves[findPlanned(sku)] ?? others.get(sku) ?? others.set(sku, blank).get(sku)!;
  };
  for (const { sku, name = "", onHand, incoming } of stock) {
    const shelf = shelfOf(sku);
    shelf.onHand += Math.max(0, onHand);
    shelf.incoming += Math.max(0, incoming);
    shelf.name ||= name;
    shelf.listed = true;
  }
  const all = [...shelves, ...others.values()];
  return {
    ...region,
    timetable: timetableIn(plan, region),
    shelves: all,
    used: total(all, ({ size, onHand, incoming }) => size * (onHand + incoming)),
    units: total(orders, ({ quantity }) => quantity),
    space: total(orders, ({ sku, quantity }) => quantity * shelfOf(sku).size),
    oldest: orders.reduce((first, order) => Math.min(first, timeOf(order)), Infinity),
  };
}
export type LockerToday = ReturnType<typeof lockerOf>;

const dayName = (time: number) => `${WEEKDAY_NAMES[weekdayOf(time)]} ${isoDate(time)}`;

/** Whether the truck should leave on `day`, with a load that takes `space`. */
export function decide({ calendar, timetable, lane, oldest, stock }: LockerToday, day: number, space: number) {
  const loading = timetable.loadingAt(day + timeOfDay(lane.departureTime));
  const [next, deadline] = [timetable.after(loading.time), oldest + lane.promisedTime - lane.transitTime];
  if (lane.regularBy === "parcel" && stock.length === 0) {
    const reason = "The plan stocks nothing, and regular orders go by parcel.";
    return { ship: false, trigger: null, reason, nextDeparture: isoDate(next) };
  }
  const trigger = triggerAt(loading, space, lane.truckCapacity, deadline);
  const order = oldest < Infinity ? `The oldest order, of ${isoTime(oldest)},` : "";
  const later = loading.nextAllowed - loading.time < 1.5 ? "tomorrow" : `on ${dayName(loading.nextAllowed)}`;
  const lateness = deadline + INSTANT < loading.time ? "is already too late" : `would ${later} be too late`;
  const reasons = {
    calendar: `The calendar has a truck ${calendarText(calendar)}, and ${dayName(day)} is one of its days.`,
    promise: `${order} ${lateness} for the promise of ${counted(lane.promisedTime, "day")}.`,
    full: `The load takes a space of ${brief(space)}, which fills a truck of ${brief(lane.truckCapacity)}.`,
  };
  const waiting = !loading.isAllowed
    ? `No truck leaves ${timetable.isClosed(loading.time) ? "while the shop is shut" : `on a ${WEEKDAY_NAMES[weekdayOf(day)]}`}.${deadline + INSTANT < loading.nextAllowed ? ` ${reasons.promise}` : ""} The calendar's next is on ${dayName(next)}.`
    : deadline + INSTANT < next
      ? `No truck is due today. ${order} must leave by ${dayName(timetable.loadingAt(deadline).time)}, before the calendar's next truck on ${dayName(next)}.`
      : `No truck is due today, no order is at risk and the load does not fill a truck. The next leaves on ${dayName(next)}.`;
  return {
    ship: trigger !== null,
    trigger,
    reason: trigger ? reasons[trigger] : waiting,
    nextDeparture: isoDate(next),
  };
}
