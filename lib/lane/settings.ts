import * as z from "zod";
import { InputError } from "../input/errors.ts";
import { fields, figure } from "../input/fields.ts";
import { flagOf } from "../input/suggest.ts";
import { validate } from "../input/validate.ts";
import { COST, type Item, MEANINGS, POSITIVE, TRUCK_FIELDS, type Truck } from "../item.ts";
import type { ByteSource } from "../table/bytes.ts";
import { CatalogRows, openCatalog } from "../table/catalog-rows.ts";
import type { FileOptions } from "../table/table.ts";

export const laneSettingsSchema = fields({
  shipmentCost: figure(POSITIVE, MEANINGS.shipmentCost),
  promisedTime: figure(POSITIVE, MEANINGS.promisedTime),
  truckCapacity: figure(POSITIVE, "the space on one truck"),
  lockerCapacity: figure(COST, "the space in the locker"),
  maxFill: figure({ min: 0.01, max: 1 }, "the share of the truck that the mean load may take").default(0.9),
});

/** In a request the truck's figures may be left to the catalog. */
export const laneRequestSchema = fields({
  ...laneSettingsSchema.shape,
  ...z.object(laneSettingsSchema.shape).pick({ shipmentCost: true, promisedTime: true, truckCapacity: true }).partial()
    .shape,
});

interface LaneRequest extends FileOptions {
  lane: z.output<typeof laneRequestSchema>;
  items?: unknown[] | undefined;
  defaults: Partial<Item>;
}

/** What `lane` leaves out comes from the catalog's columns, and then from `defaults`. */
export async function settledLane(
  request: LaneRequest,
  file?: ByteSource,
): Promise<z.output<typeof laneSettingsSchema>> {
  const wanted = TRUCK_FIELDS.filter((field) => request.lane[field] === undefined);
  const found = await sharedSettings(request, wanted, file);
  const lane = {
    ...request.lane,
    ...Object.fromEntries(wanted.map((field) => [field, found[field] ?? request.defaults[field]])),
  };
  return validate(fields({ lane: laneSettingsSchema }), { lane }).lane;
}

/** The truck's figures from a catalog that has them as columns, as `fit` writes it. Its rows must agree. */
async function sharedSettings({ defaults: _, ...source }: LaneRequest, wanted: (keyof Truck)[], file?: ByteSource) {
  const found: Partial<Truck> = {};
  if (wanted.length === 0) return found;
  const columns = wanted.map((name) => ({ name, range: POSITIVE, fallback: Number.NaN }));
  const table = await openCatalog(source, columns, file);
  for await (const chunk of table.chunks()) {
    for (const reader = new CatalogRows(table.layout, chunk, columns); reader.next(); ) {
      wanted.forEach((name, at) => {
        const value = reader.values[at]!;
        if (reader.rows.fault || Number.isNaN(value)) return;
        found[name] ??= value;
        if (found[name] === value) return;
        throw new InputError(
          `${name} is ${value} in row ${reader.rows.row} and ${found[name]} above it, but a lane has one truck. Pass ${flagOf(name)} (lane.${name} in a request).`,
          name,
        );
      });
    }
  }
  return found;
}
