/** What a running locker is told. Fields that shipfold does not know are dropped, so nothing about a customer is kept. */
import * as z from "zod";
import { InputError } from "../input/errors.ts";
import { choice, figure, flag, keyText, listOf, nameText, wholeNumber } from "../input/fields.ts";
import { validate } from "../input/validate.ts";
import { COST, POSITIVE } from "../item.ts";
import { LIMITS } from "../limits.ts";
import type { Fact } from "./book.ts";
import type { ProductChange } from "./products.ts";

const idMend = { error: "Write up to 64 letters, digits, hyphens and underscores." };
export const lockerId = z.string(idMend).regex(/^[\w-]{1,64}$/, idMend);

const timeMend = { error: "Write an ISO time with its offset, such as 2026-11-09T14:30:00+01:00." };
const at = z.iso.datetime({ offset: true, ...timeMend }).refine((text) => /^(19[7-9]|2[01])/.test(text), timeMend);
const order = z.union([keyText(1), z.int()], { error: "Write the order's id, as the export has it." });
const anObject = { error: "Write a JSON object." };
const rowsOf = <Shape extends z.ZodRawShape>(shape: Shape, least: number, most: number) =>
  listOf(z.object(shape, anObject), most, `rows, each with ${Object.keys(shape).slice(0, 2).join(" and ")}`, least);
const sku = keyText(1);
const line = { sku, quantity: figure(POSITIVE, "the units") };
const common = { locker: lockerId, at };
const truck = z.object(
  {
    ...common,
    manifest: keyText(1),
    load: rowsOf({ sku, quantity: figure(COST, "the units") }, 0, LIMITS.ruleRows)
      .optional()
      .describe("Only if it differs from the manifest's."),
  },
  anObject,
);

export const LOCKER_EVENTS = {
  "Order Placed": z.object(
    {
      ...common,
      order,
      alias: keyText(1).optional().describe("Another id by which a cancellation may name the order."),
      sameDay: flag("whether the locker served it").default(false),
      lines: rowsOf({ ...line, price: figure(COST, "what one unit sold for").nullish() }, 1, LIMITS.lockerOrderLines),
    },
    anObject,
  ),
  "Order Cancelled": z.object(
    {
      ...common,
      order,
      lines: rowsOf(line, 1, LIMITS.lockerOrderLines).optional().describe("Only if the rest of the order stands."),
      restock: flag("whether a same-day order's units go back to the locker").default(true),
    },
    anObject,
  ),
  "Stock Counted": z.object(
    {
      ...common,
      stock: rowsOf({ sku, onHand: figure({ min: -1e12, max: 1e12 }, "the units in the locker") }, 0, LIMITS.ruleRows),
    },
    anObject,
  ),
  "Truck Departed": truck,
  "Truck Arrived": truck,
  "Catalog Product Changed": z.object(
    {
      sku,
      version: wholeNumber(0, Number.MAX_SAFE_INTEGER, "a number that rises with each change to the product"),
      at: at.optional().describe("When a change of inStock happened. Otherwise it is when the event arrives."),
      name: nameText.optional(),
      price: figure(COST, "what one unit sells for").optional(),
      cost: figure(COST, "what one unit costs the shop").optional(),
      size: figure(POSITIVE, "the space that one unit takes").optional(),
      packSize: wholeNumber(1, LIMITS.stockTarget, "the units in a pack").optional(),
      inStock: flag("whether the warehouse has any").optional(),
      discontinued: flag("whether it is no longer sold").optional(),
    },
    anObject,
  ),
};
export type LockerEventType = keyof typeof LOCKER_EVENTS;
export const LOCKER_EVENT_TYPES = Object.keys(LOCKER_EVENTS) as [LockerEventType, ...LockerEventType[]];

/** An event as a caller writes it. By a locker's own route, `locker` may be left out. */
export type LockerEvent = {
  [Type in LockerEventType]: {
    "detail-type": Type;
    detail: Omit<z.input<(typeof LOCKER_EVENTS)[Type]>, "locker"> & { locker?: string };
  };
}[LockerEventType];

const LOAD_CHARACTERS = 120_000;

export type News = Fact | ProductChange;

const envelope = z.object({ "detail-type": choice(LOCKER_EVENT_TYPES), detail: z.looseObject({}, anObject) }, anObject);

/** A product's change is for no locker, unless it came by the route of the locker `own`. */
export function readLockerEvent(
  event: unknown,
  now: number,
  own?: string,
): { locker: string | undefined; news: News[] } {
  const { "detail-type": type, detail: given } = validate(envelope, event, "The event");
  if (own && (given.locker ?? own) !== own)
    throw new InputError(`locker is not ${own}, whose route this is.`, "locker");
  const read = <Type extends LockerEventType>(type: Type) =>
    validate(LOCKER_EVENTS[type], { locker: own, ...given }, "detail") as z.output<(typeof LOCKER_EVENTS)[Type]>;
  if (type === "Catalog Product Changed") {
    const { sku, version, at, ...fields } = read(type);
    return { locker: own, news: [{ type: "product", sku, version, at: at ? Date.parse(at) : now, fields }] };
  }
  const timed = <Detail extends { locker: string; at: string }>(
    { locker, at, ...rest }: Detail,
    factsOf: (detail: Omit<Detail, "locker" | "at"> & { at: number }) => Fact[],
  ) => ({ locker, news: factsOf({ ...rest, at: Date.parse(at) }) });
  if (type === "Order Placed") return timed(read(type), (one) => [{ type: "order", ...one, order: String(one.order) }]);
  if (type === "Order Cancelled")
    return timed(read(type), (one) => [{ type: "cancellation", ...one, order: String(one.order) }]);
  if (type === "Stock Counted")
    return timed(read(type), ({ at, stock }) => stock.map((row) => ({ type: "count", at, ...row })));
  const notice = read(type);
  if (JSON.stringify(notice).length > LOAD_CHARACTERS)
    throw new InputError("load is too long for one event. Leave it out, and send a count.", "load");
  return timed(notice, (one) => [{ type: type === "Truck Departed" ? "departure" : "arrival", ...one }]);
}
