/** The orders that same-day reaches, as the regions of their lockers. */

import { InputError, quote } from "../input/errors.ts";
import { spellingOf } from "../input/suggest.ts";
import { gathered, type Numbers, positionsWhere } from "../numeric/arrays.ts";
import { remembered } from "../numeric/memory.ts";
import { counted, grouped, listed, percent, someOf } from "../text/figures.ts";
import { type AreaFields, type AreaRow, checkAreaChoice } from "./area-fields.ts";
import { type Meaning, matchRows, meaningsOf, placeOfRow, withoutLabel } from "./area-matching.ts";
import { cancellationsAmong } from "./cancellations.ts";
import { type Columns, numberItems } from "./columns.ts";
import { isoDate } from "./dates.ts";
import { type Destinations, destinationsOf } from "./destinations.ts";
import { aboutOf, columnsOf, type History, historyOf } from "./history.ts";
import { type LeftOut, NOTICEABLE } from "./ledger.ts";
import { isKnownState } from "./place-names.ts";
import { PLACE_PARTS } from "./places.ts";
import { inCents } from "./reconciliation.ts";
import { flagFor } from "./roles.ts";
import { topPlacesOf, withShares } from "./top-places.ts";

const OUTSIDE = "outside the same-day area";
const NO_ADDRESS = "no address to place in the same-day area";
const LONGEST_NAME = 40;

interface Reach {
  regions: string[];
  /** By destination: a position in `regions`, or −1 for one that is out of reach. */
  regionOf: Int32Array;
  warnings: string[];
}

/** The history of the orders within `area`, or within `areas`, over the same days. With neither it is the same history. */
export function withinAreas(history: History, { area, areas }: AreaFields): History {
  checkAreaChoice({ area, areas });
  if (!area && !areas) return history;
  const destinations = destinationsOf(columnsOf(history));
  const reach = area ? reachOfTexts(destinations, area) : reachOfRows(destinations, areas!);
  const hasPlaces = PLACE_PARTS.some((part) => destinations.has(part));
  const isUnplaced = Uint8Array.from(reach.regionOf, (region, at) =>
    Number(hasPlaces && region < 0 && !destinations.hasAddress(at)),
  );
  return historyOf(columnsWithin(destinations, reach), {
    ...aboutOf(history),
    areas: reach.regions,
    leftOut: [...history.leftOut, ...linesBeyond(destinations, reach, isUnplaced)],
    warnings: [...history.warnings, ...reach.warnings, ...unplacedWarning(destinations, isUnplaced)],
  });
}

function reachOfTexts(destinations: Destinations, given: string[]): Reach {
  const texts = [...new Set(given.map((text) => text.trim()))];
  const read = texts.map((text) => ({ text, meanings: meaningsOf(destinations, text) }));
  const chosen = read.flatMap(({ meanings }) => meanings[0] ?? []);
  const unmatched = read.filter(({ meanings }) => meanings.length === 0).map(({ text }) => text);
  const mend = unmatched.some((text) => text.includes(",")) ? " For several places, repeat --area." : "";
  const missing = unmatched.length > 0 ? [noOrderFrom(destinations, unmatched) + mend] : [];
  if (chosen.length === 0) throw new InputError(missing[0]!, "area");
  return {
    regions: [regionName(texts.map(withoutLabel))],
    regionOf: Int32Array.from(destinations.orders, (_, at) => (chosen.some(({ takes }) => takes(at)) ? 0 : -1)),
    warnings: [...missing, ...read.flatMap(({ text, meanings }) => doubtsAbout(destinations, text, meanings))],
  };
}

/** "Leeds + York", or "LS1 + LS2 + 9 more". */
function regionName(texts: string[]): string {
  const nameOf = (shown: number) =>
    [...texts.slice(0, shown), ...(shown < texts.length ? [`${texts.length - shown} more`] : [])].join(" + ");
  let shown = texts.length;
  while (shown > 1 && nameOf(shown).length > LONGEST_NAME) shown--;
  return nameOf(shown).slice(0, 2 * LONGEST_NAME);
}

/** A text may name places of two kinds, as New York does, or two cities, as Portland does. */
function doubtsAbout(destinations: Destinations, text: string, [chosen, ...others]: Meaning[]): string[] {
  if (!chosen) return [];
  const other = others.find(({ takes }) => destinations.ordersWhere((at) => takes(at) !== chosen.takes(at)) > 0);
  if (other)
    return [
      `${quote(text)} is read as the ${chosen.part}, with ${counted(chosen.orders, "order")}. ` +
        `For the ${other.part}, with ${grouped(other.orders)}, pass --area ${quote(`${other.part}:${text}`)}.`,
    ];
  if (chosen.part !== "city") return [];
  const cities = positionsWhere(destinations.count, (at) => destinations.orders[at]! > 0 && chosen.takes(at));
  for (const part of ["country", "state"] as const) {
    const examples = new Map(Array.from(cities, (at) => [destinations.keys[part][at]!, at]));
    const around = [...examples]
      .filter(([key]) => (part === "state" ? isKnownState(key) : key !== ""))
      .map(([, at]) => destinations.text(at, part));
    if (around.length > 1)
      return [
        `There is a ${quote(text)} in ${someOf(around.map(quote))}, and all are counted. For one alone, pass --area ${quote(`${text}, ${around[0]}`)}.`,
      ];
  }
  return [];
}

function reachOfRows(destinations: Destinations, rows: AreaRow[]): Reach {
  if (!PLACE_PARTS.some((part) => destinations.has(part))) throw new InputError(noPlaceColumns(), "areas");
  const { rowOf, isMatched } = matchRows(destinations, rows);
  const unmatched = rows.filter((_, row) => isMatched[row] === 0);
  const missing = unmatched.length > 0 ? [noOrderFrom(destinations, unmatched.map(placeOfRow))] : [];
  if (unmatched.length === rows.length) throw new InputError(missing[0]!, "areas");

  const [regions, positions] = [[] as string[], new Map<string, number>()];
  const regionOfRow = rows.map(({ region }) =>
    remembered(positions, spellingOf(region), () => regions.push(region) - 1),
  );
  const regionOf = rowOf.map((row) => (row < 0 ? -1 : regionOfRow[row]!));
  const selling = new Set(regionOf.filter((_, at) => destinations.orders[at]! > 0));
  const idle = regions.filter((_, region) => !selling.has(region)).map(quote);
  const unplanned = idle.length > 0 ? [`No order falls to ${someOf(idle)}, so no locker is planned there.`] : [];
  return { regions, regionOf, warnings: [...missing, ...unplanned] };
}

const noPlaceColumns = () =>
  `The orders have no place of delivery to match an area with. If a column holds one, name it with ${listed(PLACE_PARTS.map(flagFor), "or")}.`;

function noOrderFrom(destinations: Destinations, texts: string[]): string {
  const none = `No order is from ${someOf(texts.map(quote))}.`;
  const places = topPlacesOf(destinations, 5);
  if (places.length === 0) {
    const regions = destinations.columns.regions.filter(Boolean).map(quote);
    return regions.length === 0 ? noPlaceColumns() : `${none} The regions are ${someOf(regions)}. ${noPlaceColumns()}`;
  }
  const lacking = PLACE_PARTS.filter((part) => !destinations.has(part));
  const unread = lacking.length > 0 ? ` The orders give no ${listed(lacking, "or")}.` : "";
  return `${none} The commonest ${places.length > 1 ? "places are" : "place is"} ${withShares(places)}.${unread}`;
}

function columnsWithin(destinations: Destinations, { regions, regionOf }: Reach): Columns {
  const all = destinations.columns;
  const lines = positionsWhere(all.time.length, (line) => regionOf[destinations.ofLine(line)]! >= 0);
  const kept = <Values extends Numbers>(values: Values) =>
    lines.length === values.length ? values : gathered(values, lines);
  const skus = {
    codes: lines.map((line) => all.skuOf[all.item[line]!]!),
    text: (sku: number) => all.skus[sku]!,
    name: (sku: number) => all.names[sku]!,
    size: (sku: number) => all.sizes[sku]!,
  };
  const codes = lines.map((line) => regionOf[destinations.ofLine(line)]!);
  const names = ["time", "order", "quantity", "price", "profit", "premium", "shipMode", "place"] as const;
  return {
    ...all,
    ...Object.fromEntries(names.map((name) => [name, kept(all[name])])),
    ...numberItems(skus, { codes, text: (region) => regions[region]! }),
    cancellations: cancellationsAmong(lines, all.cancellations),
  };
}

function linesBeyond(destinations: Destinations, { regionOf }: Reach, isUnplaced: Uint8Array): LeftOut[] {
  const { time, quantity, price, regions } = destinations.columns;
  const entries = [OUTSIDE, NO_ADDRESS].map((reason) => ({ reason, lines: 0, example: "", units: 0, revenue: 0 }));
  const exampleOf = (line: number, at: number) =>
    isUnplaced[at] === 1
      ? isoDate(time[line]!)
      : PLACE_PARTS.flatMap((part) => destinations.text(at, part) || [])
          .reverse()
          .join(", ") || regions[destinations.region(at)]!;
  for (let line = 0; line < time.length; line++) {
    const at = destinations.ofLine(line);
    if (regionOf[at]! >= 0 || !(quantity[line]! > 0)) continue;
    const entry = entries[isUnplaced[at]!]!;
    if (entry.lines++ === 0) entry.example = exampleOf(line, at);
    entry.units += quantity[line]!;
    if (Number.isFinite(price[line])) entry.revenue += quantity[line]! * price[line]!;
  }
  return entries
    .filter(({ lines }) => lines > 0)
    .map((entry) => ({ ...entry, units: inCents(entry.units), revenue: inCents(entry.revenue) }));
}

function unplacedWarning(destinations: Destinations, isUnplaced: Uint8Array): string[] {
  const [unplaced, all] = [
    destinations.ordersWhere((at) => isUnplaced[at] === 1),
    destinations.ordersWhere(() => true),
  ];
  if (unplaced <= NOTICEABLE * all) return [];
  return [
    `There is no address on ${grouped(unplaced)} of ${counted(all, "order")} (${percent(unplaced / all)}). Such orders count as out of reach, so local demand may be higher.`,
  ];
}
