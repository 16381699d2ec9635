/** How a request, or a file, says where same-day reaches. */
import * as z from "zod";
import { InputError, quote } from "../input/errors.ts";
import { fields, keyText, listOf, refuse } from "../input/fields.ts";
import { LIMITS } from "../limits.ts";
import type { ByteSource } from "../table/bytes.ts";
import { type RecordField, readRecords } from "../table/records.ts";
import type { FileOptions, Warn } from "../table/table.ts";
import { PLACE_PARTS } from "./places.ts";

/** Each text is held against every place in turn, where a table's rows are looked up. */
const MOST_TEXTS = 200;

const part = keyText(0).optional();
const areaRowSchema = fields({
  region: keyText(1),
  country: part,
  state: part,
  city: part,
  postcode: part,
}).superRefine((row, context) => {
  if (PLACE_PARTS.some((name) => row[name]?.trim())) return;
  refuse(context, "region", `The area of ${quote(row.region)} has no place. Give a country, state, city or postcode.`);
});
export type AreaRow = z.output<typeof areaRowSchema>;

const placeMend = { error: "Write a city, a state, a country or the start of a postcode." };
const place = z.string(placeMend).max(LIMITS.keyCharacters, placeMend).regex(/\S/, placeMend);
const AREA_ROWS = "rows, each with a region and any of country, state, city and postcode";

export const areaFields = {
  area: listOf(place, MOST_TEXTS, 'places, such as ["Leeds", "BD1"]').optional(),
  areas: listOf(areaRowSchema, LIMITS.ruleRows, AREA_ROWS).optional(),
};
export type AreaFields = z.output<z.ZodObject<typeof areaFields>>;

export function checkAreaChoice({ area, areas }: { area?: unknown; areas?: unknown }): void {
  if (area !== undefined && areas !== undefined)
    throw new InputError(
      "--area and --areas are both given. Keep --area for one locker, or --areas for several.",
      "areas",
    );
}

const AREA_COLUMNS = {
  region: { text: true, required: true, names: "locker, area, zone" },
  country: { text: true, names: "country code" },
  state: { text: true, names: "province, county" },
  city: { text: true, names: "town" },
  postcode: { text: true, names: "postcodes, postal code, postcode prefix, postcode district, zip, zip code" },
} satisfies Record<keyof AreaRow, RecordField>;

export async function readAreas(file: ByteSource, options?: FileOptions & { warn?: Warn }): Promise<AreaRow[]> {
  const rows = await readRecords(file, AREA_COLUMNS, areaRowSchema, options);
  if (rows.length > 0) return rows;
  throw new InputError(
    "There is a header and nothing below it. Write a row for each place that a locker reaches.",
    "areas",
  );
}
