/** Where most orders go, and whether one locker could reach them all. */

import { quote } from "../input/errors.ts";
import { bestBy } from "../numeric/compare.ts";
import { groupedBy } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import { listed, roughPercent } from "../text/figures.ts";
import { meaningsOf } from "./area-matching.ts";
import { byText } from "./columns.ts";
import { type Destinations, destinationsOf } from "./destinations.ts";
import { columnsOf, type History } from "./history.ts";
import type { PlacePart } from "./places.ts";
import { postcodeArea } from "./postcodes.ts";

export interface TopPlace {
  /** A text that works as an `area`. */
  place: string;
  part: PlacePart;
  orders: number;
  /** Of all orders, those with no address too. */
  share: number;
}

/** A courier's reach is about a city. */
const MOST_USEFUL_FIRST = ["city", "postcode", "state", "country"] as const;
/** These three are judgements. A place with this share of the orders is where the shop's customers are. */
const DOMINANT = 0.8;
/** Fewer cities than this may well be neighbours. */
const MANY_PLACES = 5;
const LEAST_ORDERS = 10;

interface Tally {
  key: string;
  orders: number;
  /** Its busiest destination, which lends it a spelling. */
  example: number;
}
interface Level {
  part: PlacePart;
  /** Most orders first. */
  tallies: Tally[];
  orders: number;
}

function levelOf({ keys, orders }: Destinations, among: Iterable<number>, part: PlacePart): Level {
  const keyOf = (at: number) =>
    orders[at] === 0 ? "" : part === "postcode" ? postcodeArea(keys.postcode[at]!) : keys[part][at]!;
  const tallies = Array.from(groupedBy(among, keyOf), ([key, all]) => ({
    key,
    orders: total(all, (at) => orders[at]!),
    example: bestBy(all, (at) => orders[at]!),
  }))
    .filter(({ key }) => key !== "")
    .sort((a, b) => b.orders - a.orders || byText(a.key, b.key));
  return { part, tallies, orders: total(tallies, (tally) => tally.orders) };
}

/** The parts that at least half as many orders give as give the commonest, the most useful first. */
function levelsOf(destinations: Destinations, among: Iterable<number>): Level[] {
  const levels = MOST_USEFUL_FIRST.map((part) => levelOf(destinations, among, part));
  const most = Math.max(...levels.map(({ orders }) => orders));
  return levels.filter(({ orders }) => orders > 0 && 2 * orders >= most);
}

function placesAt(destinations: Destinations, { part, tallies }: Level, all: number, most: number): TopPlace[] {
  return tallies.slice(0, most).map(({ key, orders, example }) => {
    const text = part === "postcode" ? key.toUpperCase() : destinations.text(example, part);
    const place = meaningsOf(destinations, text)[0]?.part === part ? text : `${part}:${text}`;
    return { place, part, orders, share: orders / all };
  });
}

export function topPlacesOf(destinations: Destinations, most: number): TopPlace[] {
  const [level] = levelsOf(destinations, [...destinations.orders.keys()]);
  return level ? placesAt(destinations, level, total(destinations.orders, Number), most) : [];
}

/** The places with most orders: cities, else postcode areas, else states, else countries. */
export const topPlaces = (history: History, most = 10) => topPlacesOf(destinationsOf(columnsOf(history)), most);

export const withShares = (places: TopPlace[]) =>
  listed(
    places.map(({ place, share }) => `${quote(place)} (${roughPercent(share)})`),
    "and",
  );

/** London has many postcode areas, and a postcode area many towns, so one of either that dominates settles it. */
function areFarApart(levels: Level[]): boolean {
  const isScattered = ({ tallies, orders }: Level) => tallies[0]!.orders < DOMINANT * orders;
  const isNarrow = ({ part }: Level) => part === "city" || part === "postcode";
  const [narrow, wide] = [levels.filter(isNarrow), levels.filter((level) => !isNarrow(level))];
  if (!levels.some(({ orders }) => orders >= LEAST_ORDERS) || !narrow.every(isScattered)) return false;
  return wide.some(isScattered) || (narrow.length > 0 && narrow.every(({ tallies }) => tallies.length >= MANY_PLACES));
}

/** One sentence, about the largest region whose orders look too far apart for one locker; none once areas have been chosen. */
export function farApartWarning(history: History): string[] {
  if (history.areas) return [];
  const destinations = destinationsOf(columnsOf(history));
  const selling = [...groupedBy(destinations.orders.keys(), (at) => destinations.region(at))]
    .map(([region, among]) => ({ region, among, orders: total(among, (at) => destinations.orders[at]!) }))
    .filter(({ orders }) => orders > 0)
    .sort((a, b) => b.orders - a.orders || a.region - b.region);
  for (const { region, among, orders } of selling) {
    const levels = levelsOf(destinations, among);
    if (!areFarApart(levels)) continue;
    const places = placesAt(destinations, levels[0]!, orders, 3);
    return [
      `The orders${selling.length > 1 ? ` of ${quote(destinations.columns.regions[region])}` : ""} look too far apart for one same-day locker, yet all count as within reach: ` +
        `the commonest places are ${withShares(places)}, so say where it delivers, as in --area ${quote(places[0]!.place)}.`,
    ];
  }
  return [];
}
