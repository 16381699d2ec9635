/** Which region's locker a row of a stock or order file belongs to. */
import { InputError, quote } from "../input/errors.ts";
import { spellingOf } from "../input/suggest.ts";
import { indexByRegion } from "../replay/regions.ts";
import { indexByKey } from "../settings/rules.ts";

export interface Placed {
  region?: string | undefined;
  /** A platform's name for a place that holds stock, which may be a locker or not. */
  location?: string | undefined;
}

const wordsOf = (text: string) =>
  ` ${spellingOf(text)
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim()} `;

/**
 * Each region's location. `given` has entries such as "North=Leeds locker", or with one region just the location.
 * Otherwise it is the location of the region's name, the only one with that name in it, or a lone region's only one.
 */
export function lockerLocations(regions: string[], stock: Placed[], given: string[] = []): (string | undefined)[] {
  const locations = [...new Set(stock.flatMap(({ region, location }) => (region ? [] : (location ?? []))))];
  const listing =
    locations.length > 0
      ? `The stock's locations are ${locations.slice(0, 10).map(quote).join(", ")}.`
      : "The stock has no location column.";
  const [findLocation, findRegion] = [indexByKey(locations), indexByKey(regions)];
  const chosen = regions.map((region): string | undefined => {
    const alike = locations.filter(
      (location) => region && wordsOf(location).includes(wordsOf(region)) && findRegion(location) < 0,
    );
    return (
      locations[findLocation(region)] ??
      (alike.length === 1 ? alike[0] : regions.length === 1 && locations.length === 1 ? locations[0] : undefined)
    );
  });
  for (const entry of given) {
    const cut = regions.length === 1 && findLocation(entry) >= 0 ? -1 : entry.indexOf("=");
    const region = cut < 0 ? (regions.length === 1 ? 0 : -1) : findRegion(entry.slice(0, cut).trim());
    const location = locations[findLocation(entry.slice(cut + 1).trim())];
    if (region < 0)
      throw new InputError(
        `location is ${quote(entry)}, which names none of the plan's regions. Write REGION=LOCATION.`,
        "location",
      );
    if (!location)
      throw new InputError(`location is ${quote(entry)}, which the stock does not have. ${listing}`, "location");
    chosen[region] = location;
  }
  if (locations.length > 0 && chosen.every((location) => location === undefined))
    throw new InputError(
      `It is not clear which location is the locker. ${listing} Pass --location ${regions.length > 1 ? "REGION=NAME for each region" : "NAME"}.`,
      "location",
    );
  return chosen;
}

/** The rows of each region, and the names of the places that are none's. */
export function byRegion<Row extends Placed>(
  rows: Row[],
  regions: string[],
  locations: (string | undefined)[],
  field: string,
) {
  const [findRegion, lists, others] = [indexByRegion(regions), regions.map((): Row[] => []), new Set<string>()];
  for (const row of rows) {
    const { region, location } = row;
    if (!region && !location && regions.length > 1 && !regions.includes(""))
      throw new InputError(
        `${field} does not say which of the plan's ${regions.length} regions each row is for. Add a region column, or pass --region.`,
        field,
      );
    const at =
      !region && location ? locations.indexOf(location) : region || regions.length > 1 ? findRegion(region ?? "") : 0;
    if (at >= 0) lists[at]!.push(row);
    else others.add(region || location!);
  }
  return { lists, others: [...others] };
}
