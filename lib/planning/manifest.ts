/** The day's truck: whether it should leave, what to load and what to bring back. */

import * as z from "zod";
import { HORIZON } from "../demand/level.ts";
import { InputError, quote } from "../input/errors.ts";
import { keyText, wholeNumber } from "../input/fields.ts";
import { spellingOf } from "../input/suggest.ts";
import { INSTANT } from "../locker/calendar.ts";
import type { Trigger } from "../locker/leave.ts";
import { type Loaded, loadByValue, type Shortage } from "../locker/load.ts";
import { costOf, trucksFor } from "../locker/trucks.ts";
import { remembered } from "../numeric/memory.ts";
import { total } from "../numeric/total.ts";
import { dayOf } from "../orders/closures.ts";
import { isoDate, isoTime } from "../orders/dates.ts";
import { type CheckedPlan, checkPlanFile, planFileSchema, timetableIn } from "../replay/plan-file.ts";
import { indexByKey, inRegion } from "../settings/rules.ts";
import { stockRowSchema, supplyRowSchema, waitingRowSchema } from "../settings/stock-files.ts";
import { csvLine } from "../table/csv.ts";
import { applying, brief, counted, naming, someOf } from "../text/figures.ts";
import { decide, type LockerToday, lockerOf } from "./locker-today.ts";
import { byRegion, lockerLocations } from "./places.ts";

const rowsOf = <Row extends z.ZodType>(row: Row) => z.array(row, { error: "Write a list of rows, each with a sku." });

export const manifestFields = {
  plan: planFileSchema,
  stock: rowsOf(stockRowSchema),
  on: z.iso.date({ error: "Write a date as YYYY-MM-DD." }).optional(),
  openOrders: rowsOf(waitingRowSchema).optional(),
  available: rowsOf(supplyRowSchema).optional(),
  location: z.array(z.string(), { error: 'Write a list such as ["North=Leeds locker"].' }).optional(),
  region: keyText(0).optional(),
  maxTrucks: wholeNumber(1, 10_000, "the most trucks that a region can have today").optional(),
};
type Request = z.output<z.ZodObject<typeof manifestFields>>;

interface Line {
  sku: string;
  name: string;
  quantity: number;
}

export interface RegionManifest {
  region: string;
  ship: boolean;
  trigger: Trigger;
  reason: string;
  /** Set where the stock file has none of the plan's items. */
  isFirstFill?: boolean;
  /** The refill, most valuable first, whether or not the truck should leave. `trucks` and `cost` are for it and the waiting orders. */
  load: (Line & { packs: number; packSize: number; onHand: number; incoming: number; stockTarget: number })[];
  takeBack: Line[];
  /** What the locker lacks and does not get today. */
  short: (Line & { cause: Shortage })[];
  trucks: number;
  cost: number;
  waiting: { units: number; space: number; oldest: string | null };
  /** The space that the whole load takes, and that the locker's stock will once it has arrived. */
  truckSpace: number;
  lockerSpace: number;
  nextDeparture: string;
}

export interface Manifest {
  on: string;
  regions: RegionManifest[];
  currency?: string;
  warnings: string[];
}

export const FIRST_FILL =
  "The stock file has none of the plan's items. That is right for a first fill, and otherwise it is the wrong file.";

const surplusOf = ({ onHand, incoming, stockTarget }: LockerToday["shelves"][number]) =>
  Math.max(0, Math.min(onHand, onHand + incoming - stockTarget));

/** The day of the calendar's first truck from `day` on, to one region or to any. */
export function nextDeparture(plan: CheckedPlan, day: string, region?: string): string {
  const from = Math.max(dayOf(day), dayOf(plan.firstDay)) - 3 * INSTANT;
  const regions = plan.regions.filter((one) => region === undefined || one.region === region);
  return isoDate(Math.min(...regions.map((one) => timetableIn(plan, one).after(from))));
}

function lockerWarnings(locker: LockerToday, { isFirstFill }: RegionManifest, openOrders: number, maxTrucks: number) {
  const { region, shelves, used, space, lane } = locker;
  const unlisted = shelves.flatMap(({ sku, listed }) => (listed ? [] : quote(sku)));
  return applying([
    isFirstFill && FIRST_FILL,
    lane.regularBy === "parcel" && openOrders > 0 && "Regular orders go by parcel, so the open orders are not loaded.",
    !isFirstFill && naming(unlisted, (skus) => `The stock file lacks ${skus}, so the locker is assumed to have none.`),
    used > lane.lockerCapacity * (1 + 1e-9) &&
      `The stock on hand and incoming takes a space of ${brief(used)}, and the locker has ${brief(lane.lockerCapacity)}.`,
    space > maxTrucks * lane.truckCapacity && `The waiting orders alone need more than ${counted(maxTrucks, "truck")}.`,
  ]).map((warning) => inRegion(region) + warning);
}

export function manifestOf(request: Request): Manifest {
  const plan = checkPlanFile(request.plan);
  const { on = plan.firstDay, openOrders = [], available, maxTrucks = Infinity } = request;
  const all = plan.regions.map(({ region }) => region);
  const chosen = request.region === undefined ? plan.regions : [plan.regions[indexByKey(all)(request.region)]];
  if (chosen[0] === undefined)
    throw new InputError(`region is ${quote(request.region)}, and the plan has ${someOf(all.map(quote))}.`, "region");
  const names = chosen.map((one) => one!.region);
  const locations = lockerLocations(names, request.stock, request.location);
  const [stock, orders] = [
    byRegion(request.stock, names, locations, "stock"),
    byRegion(openOrders, names, [], "openOrders"),
  ];
  const lockers = chosen.map((region, at) => lockerOf(plan, region!, stock.lists[at]!, orders.lists[at]!));

  // The warehouse is every place in its file that is no locker.
  const inWarehouse = new Map<string, number>();
  const count = (sku: string, units: number) =>
    inWarehouse.set(spellingOf(sku), (inWarehouse.get(spellingOf(sku)) ?? 0) + units);
  for (const row of available ?? [])
    if (!row.location || !locations.includes(row.location)) count(row.sku, Math.max(0, row.available));
  const unlisted = available
    ? lockers.flatMap(({ stock }) => stock.map(({ sku }) => sku)).filter((sku) => !inWarehouse.has(spellingOf(sku)))
    : [];
  for (const { sku, quantity } of openOrders) count(sku, -quantity);

  /** The groups take their turns at the supply. */
  const loadsOf = (groups: LockerToday[][]) => {
    const supplies = new Map<string, { units: number }>();
    const supplyOf = (key: string) =>
      remembered(supplies, key, () => ({ units: available ? Math.max(0, inWarehouse.get(key) ?? 0) : Infinity }));
    const lacksOf = (locker: LockerToday) => {
      const { lane, used, space } = locker;
      const freed = total(locker.shelves, (shelf) => shelf.size * surplusOf(shelf));
      const room = { locker: lane.lockerCapacity - used, freed, trucks: maxTrucks * lane.truckCapacity - space };
      return locker.shelves.map((shelf) => ({
        ...shelf,
        position: shelf.onHand + shelf.incoming,
        locker,
        room,
        supply: supplyOf(spellingOf(shelf.sku)),
      }));
    };
    return groups.flatMap((group) => loadByValue(group.flatMap(lacksOf)));
  };
  const spaceOf = (loads: Loaded<{ size: number }>[]) => total(loads, ({ lack, quantity }) => lack.size * quantity);
  const day = dayOf(on);
  if (Number.isNaN(day)) throw new InputError(`on is ${quote(on)}. Write a date from 1970 to 2199.`, "on");
  const decisions = lockers.map((locker) => decide(locker, day, locker.space + spaceOf(loadsOf([[locker]]))));
  const loads = loadsOf([true, false].map((ship) => lockers.filter((_, at) => decisions[at]!.ship === ship)));

  const regions = lockers.map((locker, at): RegionManifest => {
    const own = loads.filter(({ lack }) => lack.locker === locker);
    const truckSpace = locker.space + spaceOf(own);
    return {
      region: locker.region,
      ...decisions[at]!,
      ...(locker.stock.length > 0 &&
        !locker.shelves.some(({ stockTarget, listed }) => listed && stockTarget > 0) && { isFirstFill: true }),
      load: own
        .filter(({ quantity }) => quantity > 0)
        .map(({ lack: { sku, name, packSize, onHand, incoming, stockTarget }, quantity }) => ({
          sku,
          name,
          quantity,
          packs: quantity / packSize,
          packSize,
          onHand,
          incoming,
          stockTarget,
        })),
      takeBack: locker.shelves
        .map((shelf) => ({ sku: shelf.sku, name: shelf.name, quantity: surplusOf(shelf) }))
        .filter(({ quantity }) => quantity > 0),
      short: own
        .filter(({ short }) => short > 0)
        .map(({ lack: { sku, name }, short, cause }) => ({ sku, name, quantity: short, cause: cause! })),
      trucks: trucksFor(locker.lane, truckSpace),
      cost: costOf(locker.lane, truckSpace),
      waiting: {
        units: locker.units,
        space: locker.space,
        oldest: locker.oldest < Infinity ? isoTime(locker.oldest) : null,
      },
      truckSpace,
      lockerSpace: locker.used + spaceOf(own),
    };
  });

  const age = day - dayOf(plan.firstDay);
  const unplanned = (places: string[]) => places.filter((place) => indexByKey(all)(place) < 0).map(quote);
  const lacking = openOrders.flatMap(({ sku }) =>
    available && inWarehouse.get(spellingOf(sku))! < 0 ? quote(sku) : [],
  );
  const warnings = applying([
    // A plan is for four weeks. A week more allows for planning once a month.
    age > HORIZON + 7 &&
      `The plan is ${counted(age, "day")} old: it was made for the ${HORIZON} days from ${plan.firstDay}. Make a new one with shipfold replan, or under Next month on the page.`,
    age < -7 && `The plan is for the days from ${plan.firstDay}, and this list is for ${on}. Check the day.`,
    ...lockers.flatMap((locker, at) => lockerWarnings(locker, regions[at]!, orders.lists[at]!.length, maxTrucks)),
    naming(unplanned(stock.others), (places) => `Stock at ${places} is left out, since the plan has no locker there.`),
    naming(
      unplanned(orders.others),
      (some) => `Open orders for ${some} are left out, since the plan has no such region.`,
    ),
    naming(unlisted.map(quote), (skus) => `The warehouse's file lacks ${skus}, so it is assumed to have none.`),
    naming(lacking, (skus) => `The warehouse's file has too little of ${skus} for the waiting orders.`),
    openOrders.some(({ date }) => !date) && "Some open orders have no date, so their promise is not checked.",
  ]);
  return { on, regions, ...(plan.currency && { currency: plan.currency }), warnings };
}

/** One row for each thing that moves. A region with no truck today has none, since a stock system would book them. */
export function transfersCsv({ on, regions }: Manifest): string {
  const rows = regions
    .filter(({ ship }) => ship)
    .flatMap(({ region, load, takeBack }) => [
      ...load.map(({ sku, name, quantity, packs }) => csvLine([sku, quantity, "load", region, name, packs, on, "yes"])),
      ...takeBack.map(({ sku, name, quantity }) => csvLine([sku, quantity, "take back", region, name, "", on, "yes"])),
    ]);
  return csvLine(["sku", "quantity", "action", "region", "name", "packs", "date", "ship"]) + rows.join("");
}
