/** One region's locker and waiting orders on the day, and whether they send a truck. */
import type * as z from "zod";
import { InputError, quote } from "../input/errors.ts";
import { calendarText, INSTANT, Timetable, timeOfDay, WEEKDAY_NAMES } from "../locker/calendar.ts";
import { total } from "../numeric/total.ts";
import { isoDate, isoTime, readDate, weekdayOf } from "../orders/dates.ts";
import type { CheckedPlan } from "../replay/plan-file.ts";
import type { stockRowSchema, waitingRowSchema } from "../settings/rule-files.ts";
import { indexByKey, itemRulesFor } from "../settings/rules.ts";
import { brief, counted } from "../text/figures.ts";

export type Trigger = "calendar" | "promise" | "full" | null;

function timeOf(date: string): number {
  const { dayFirst, monthFirst } = readDate(date);
  if (dayFirst === monthFirst) return dayFirst + (date.includes(":") ? 0 : 0.5);
  throw new InputError(`An open order's date is ${quote(date)}. Write YYYY-MM-DD HH:MM.`, "openOrders");
}

/** One locker as it stands. */
export function lockerOf(
  plan: CheckedPlan,
  region: CheckedPlan["regions"][number],
  stock: z.output<typeof stockRowSchema>[],
  orders: z.output<typeof waitingRowSchema>[],
) {
  const rules = itemRulesFor(region.region, plan.items);
  const [findPlanned, findRule] = [
    indexByKey(region.stock.map(({ sku }) => sku)),
    indexByKey(rules.map(({ sku }) => sku)),
  ];
  const shelves = region.stock.map((row) => ({ ...row, name: row.name ?? "", onHand: 0, incoming: 0, listed: false }));
  const others = new Map<string, (typeof shelves)[number]>();
  const shelfOf = (sku: string) => {
    const { size = 1, name = "" } = rules[findRule(sku)] ?? {};
    const blank = {
      sku,
      name,
      size,
      stockTarget: 0,
      packSize: 1,
      holdingCost: 0,
      unitGains: [],
      onHand: 0,
      incoming: 0,
      listed: true,
    };
    return shelves[findPlanned(sku)] ?? others.get(sku) ?? others.set(sku, blank).get(sku)!;
  };
  for (const { sku, onHand, incoming } of stock) {
    const shelf = shelfOf(sku);
    shelf.onHand += Math.max(0, onHand);
    shelf.incoming += Math.max(0, incoming);
    shelf.listed = true;
  }
  const all = [...shelves, ...others.values()];
  return {
    ...region,
    shelves: all,
    used: total(all, ({ size, onHand, incoming }) => size * (onHand + incoming)),
    units: total(orders, ({ quantity }) => quantity),
    space: total(orders, ({ sku, quantity }) => quantity * shelfOf(sku).size),
    oldest: orders.reduce(
      (first, { date, quantity }) => (date && quantity > 0 ? Math.min(first, timeOf(date)) : first),
      Infinity,
    ),
  };
}
export type Locker = ReturnType<typeof lockerOf>;

const dayName = (time: number) => `${WEEKDAY_NAMES[weekdayOf(time)]} ${isoDate(time)}`;

/** Whether the truck should leave on `day`, with a load that takes `space`. */
export function decide({ calendar, lane, oldest }: Locker, firstDay: number, day: number, space: number) {
  const timetable = new Timetable(calendar, firstDay, lane.departureTime);
  const now = day + timeOfDay(lane.departureTime);
  const [next, latest] = [timetable.after(now), oldest + lane.promisedTime - lane.transitTime + INSTANT];
  const order = () => `The oldest order, of ${isoTime(oldest)},`;
  const triggers: [Trigger, boolean, () => string][] = [
    [
      "calendar",
      timetable.after(now - 0.5) < now + 0.5,
      () => `The calendar has a truck ${calendarText(calendar)}, and ${dayName(day)} is one of its days.`,
    ],
    [
      "promise",
      latest < now + 1,
      () =>
        `${order()} ${latest < now ? "is already too late for" : "would tomorrow be too late for"} the promise of ${counted(lane.promisedTime, "day")}.`,
    ],
    [
      "full",
      space >= lane.truckCapacity * (1 - 1e-9),
      () => `The load takes a space of ${brief(space)}, which fills a truck of ${brief(lane.truckCapacity)}.`,
    ],
    [
      null,
      latest < next,
      () =>
        `No truck is due today. ${order()} must leave by ${dayName(latest - (now - day))}, before the calendar's next truck on ${dayName(next)}.`,
    ],
    [
      null,
      true,
      () =>
        `No truck is due today, no order is at risk and the load does not fill a truck. The next leaves on ${dayName(next)}.`,
    ],
  ];
  const [trigger, , reason] = triggers.find(([, applies]) => applies)!;
  return { ship: trigger !== null, trigger, reason: reason(), nextDeparture: isoDate(next) };
}
