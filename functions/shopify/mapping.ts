import * as z from "zod";
import { fields } from "../../lib/input/fields.ts";
import { areaFields } from "../../lib/orders/area-fields.ts";
import { lockerId } from "../../lib/running/events.ts";

/** The mapping is in the function's environment, which holds 4 KB in all. */
const MOST_BYTES = 3000;

const location = z.union([z.string(), z.int()], { error: "Write the id of a location in Shopify." }).optional();
const locker = fields({ areas: areaFields.area.unwrap(), location, sameDayModes: z.array(z.string()).optional() });

export const shopifyMappingSchema = fields({
  lockers: z.record(lockerId, locker, {
    error: 'Write each locker by its id, as { "leeds": { "areas": ["Leeds"] } }.',
  }),
  warehouse: location,
}).refine((mapping) => Buffer.byteLength(JSON.stringify(mapping)) <= MOST_BYTES, {
  error: `Keep it within ${MOST_BYTES} bytes of JSON, with shorter starts of postcodes.`,
});
