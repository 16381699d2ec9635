/** Whether a truck leaves at a day's loading time. */
import { INSTANT, type Loading } from "./calendar.ts";

export type Trigger = "calendar" | "promise" | "full" | null;

export const fillsTruck = (space: number, truckCapacity: number) => space >= truckCapacity * (1 - 1e-9);

/**
 * `space` is that of the waiting orders and the refill. `deadline` is the last moment at which the oldest order can
 * leave. A calendar that is kept always meets that, so a simulation need not give it.
 */
export function triggerAt(loading: Loading, space: number, truckCapacity: number, deadline = Infinity): Trigger {
  if (!loading.isAllowed) return null;
  if (loading.isPlanned) return "calendar";
  if (deadline + INSTANT < loading.nextAllowed) return "promise";
  return fillsTruck(space, truckCapacity) ? "full" : null;
}
