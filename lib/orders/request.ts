/** How to read order exports, in the flat fields that commands and requests share. */
import * as z from "zod";
import { areaFields, checkAreaChoice } from "./area-fields.ts";
import { withinAreas } from "./areas.ts";
import type { History } from "./history.ts";
import { historyOptionsSchema } from "./options.ts";
import { asItStood } from "./period.ts";
import { type OrderFile, readOrders } from "./read.ts";
import { ROLES, type Role } from "./roles.ts";
import type { Watch } from "./room.ts";

const { columns: _, premiumModes, ...shared } = historyOptionsSchema.shape;
const dayMend = { error: "Write a date as YYYY-MM-DD, or a share of the history such as 0.75." };
const day = z.union([z.string(), z.number()], dayMend).optional();
const column = z.string({ error: "Write a column's name, or none." }).optional();

export const orderFields = {
  ...shared,
  premiumMode: premiumModes,
  from: day,
  until: day,
  ...areaFields,
  ...(Object.fromEntries(ROLES.map((role) => [`${role}Column`, column])) as Record<`${Role}Column`, typeof column>),
};
export type OrderFields = z.output<z.ZodObject<typeof orderFields>>;

/** Of every place and day. */
export function wholeHistoryFor(files: OrderFile[], fields: OrderFields, watch?: Watch): Promise<History> {
  const options = Object.fromEntries(Object.keys(shared).map((name) => [name, fields[name as keyof typeof shared]]));
  const columns = Object.fromEntries(
    ROLES.map((role) => [role, fields[`${role}Column`] === "none" ? null : fields[`${role}Column`]]),
  );
  return readOrders(files, { ...options, columns, premiumModes: fields.premiumMode }, watch);
}

export function narrowed(all: History, fields: OrderFields): History {
  const history = withinAreas(all, fields);
  return fields.from === undefined && fields.until === undefined ? history : asItStood(history, fields);
}

export async function historyFor(files: OrderFile[], fields: OrderFields, watch?: Watch): Promise<History> {
  checkAreaChoice(fields);
  return narrowed(await wholeHistoryFor(files, fields, watch), fields);
}
