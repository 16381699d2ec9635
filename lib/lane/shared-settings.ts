import { CatalogRows, openCatalog } from "../catalog/reader.ts";
import { InputError } from "../input/errors.ts";
import { flagOf } from "../input/suggest.ts";
import { POSITIVE } from "../item.ts";
import type { ByteSource } from "../table/bytes.ts";
import type { FileOptions } from "../table/table.ts";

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
