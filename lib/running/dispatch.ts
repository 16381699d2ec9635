/** When a running locker calls its truck. The rules are those of `manifest`, applied at each day's loading time. */
import { INSTANT } from "../locker/calendar.ts";
import { dayOf } from "../orders/closures.ts";
import { isoDate, isoTime } from "../orders/dates.ts";
import { manifestOf } from "../planning/manifest.ts";
import { type CheckedPlan, timetableIn } from "../replay/plan-file.ts";
import type { Book, Truck, Units } from "./book.ts";
import { DAY, type ShopClock } from "./clock.ts";
import type { factsOf } from "./products.ts";
import { ordersIn, stockIn } from "./standing.ts";

export interface Dispatch {
  plan: CheckedPlan;
  clock: ShopClock;
  factsOf(sku: string): ReturnType<typeof factsOf>;
  /** Ends each manifest's id. */
  mark: string;
  /** When the plan came into use, when trucks were last looked at, and the present. */
  since: number;
  lookedAt: number;
  now: number;
}

/** A day has one truck. Of the calendar's trucks that were missed while the service was down, only the last is called. */
function loadingsToTry(book: Book, { plan, clock, since, lookedAt, now }: Dispatch): number[] {
  const [last, today] = [book.all("truck").at(-1), clock.dayAt(now)];
  const from = Math.max(clock.dayAt(since), last ? dayOf(last.on) + 1 : 0) - 3 * INSTANT;
  const loadings = timetableIn(plan, plan.regions[0]!).loadings(from, today);
  const latest = loadings.at(-1);
  // An order that comes late may yet fill today's truck.
  const isOpen = latest && (latest.time >= Math.floor(today) || latest.time > clock.dayAt(lookedAt));
  return [...new Set([loadings.findLast(({ isPlanned }) => isPlanned), isOpen && latest])].flatMap((one) =>
    one ? one.time : [],
  );
}

export const nextLoading = ({ plan, clock, now }: Pick<Dispatch, "plan" | "clock" | "now">) =>
  clock.momentOf(timetableIn(plan, plan.regions[0]!).loadingAt(clock.dayAt(now)).nextAllowed);

const unitsIn = (rows: Units[]) => rows.map(({ sku, quantity }) => ({ sku, quantity }));

/** Enters the truck that is due in the book, if there is one, with the orders that it takes. */
export function callTruck(book: Book, dispatch: Dispatch): Truck | undefined {
  const { plan, clock, factsOf, mark } = dispatch;
  const region = plan.regions[0]!;
  const waiting = () => ordersIn(book).filter(({ waits }) => waits);
  if (region.lane.regularBy === "parcel") for (const { order } of waiting()) order.isSent = true;
  const stock = region.stock.map((row) => (factsOf(row.sku).discontinued ? { ...row, stockTarget: 0 } : row));
  for (const time of loadingsToTry(book, dispatch)) {
    const [at, on] = [clock.momentOf(time), isoDate(time)];
    const riding = waiting().filter(({ order }) => order.at < at);
    const manifest = manifestOf({
      plan: { ...plan, regions: [{ ...region, stock }] },
      on,
      stock: [...stock.map(({ sku }) => ({ sku, onHand: 0, incoming: 0 })), ...stockIn(book, at)],
      openOrders: riding.flatMap(({ order, left }) =>
        order.lines.map(({ sku }, line) => ({ sku, quantity: left[line]!, date: isoTime(clock.dayAt(order.at)) })),
      ),
      available: [...stock, ...riding.flatMap(({ order }) => order.lines)].map(({ sku }) => ({
        sku,
        available: factsOf(sku).inStock ? 1e12 : 0,
      })),
    });
    const { trigger, trucks, load, takeBack } = manifest.regions[0]!;
    if (!trigger) continue;
    const truck: Truck = {
      type: "truck",
      manifest: `${on}-${mark}`,
      at,
      on,
      due: at + Math.round(DAY * region.lane.transitTime),
      trigger,
      trucks,
      orders: riding.length,
      load: unitsIn(load),
      takeBack: unitsIn(takeBack),
    };
    for (const { order } of riding) order.isSent = true;
    book.enter(truck);
    return truck;
  }
  return undefined;
}
