import { InputError } from "../input/errors.ts";
import { fields, figure } from "../input/fields.ts";
import { flagOf } from "../input/suggest.ts";
import { COST, MEANINGS, POSITIVE } from "../item.ts";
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

export const TRUCK_FIELDS = ["shipmentCost", "promisedTime", "truckCapacity"] as const;
type TruckField = (typeof TRUCK_FIELDS)[number];

/** The truck's figures from a catalog that has them as columns, as `fit` writes it. Its rows must agree. */
export async function sharedSettings(file: ByteSource, wanted: TruckField[], options: FileOptions) {
  const found: Partial<Record<TruckField, number>> = {};
  if (wanted.length === 0) return found;
  const columns = wanted.map((name) => ({ name, range: POSITIVE, fallback: Number.NaN }));
  const table = await openCatalog(options, columns, file);
  for await (const chunk of table.chunks()) {
    for (const reader = new CatalogRows(table.layout, chunk, columns); reader.next(); ) {
      wanted.forEach((name, at) => {
        const value = reader.values[at]!;
        if (reader.rows.fault || Number.isNaN(value)) return;
        found[name] ??= value;
        if (found[name] === value) return;
        throw new InputError(
          `${name} is ${value} in row ${reader.rows.row} and ${found[name]} above it, but a lane has one truck. Pass ${flagOf(name)}.`,
          name,
        );
      });
    }
  }
  return found;
}
