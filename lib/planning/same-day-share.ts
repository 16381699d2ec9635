/**
 * The share of orders that want same-day delivery. Only an order that the locker could serve can show as same-day, so the
 * share is taken among those, since the service began. Whether an order counts never depends on its own ship mode.
 */

import { HORIZON } from "../demand/level.ts";
import { gathered } from "../numeric/arrays.ts";
import { total } from "../numeric/total.ts";
import { dayOf } from "../orders/closures.ts";
import { isoDate } from "../orders/dates.ts";
import { type Lines, wholeOrdersIn } from "../replay/draws.ts";
import type { Range80 } from "./calibration.ts";
import type { RegionHistory } from "./cases.ts";
import { type CurrentPlan, currentRegion, shareOfPlan } from "./current.ts";
import { type CurrentRun, eachOrder } from "./current-run.ts";

/** Its range is no wider than the figure unless that was learned. */
export interface SameDayShare extends Range80 {
  source: "given" | "default" | "learned";
  /** The orders that it rests on, with those of earlier plans faded, and the day of the first. */
  orders: number;
  since: string | null;
  /** Which orders counted: those that the current plan could serve, those of items seen to go same-day, or all. */
  among: "servable" | "offered" | "all" | null;
}

/** An order that could have gone same-day. */
interface Chance {
  day: number;
  isSameDay: boolean;
}

/** All judgements. Fewer same-day orders than this, or on fewer days, are trials, unless they are this share of all orders. */
const SERVICE = { orders: 5, days: 3, share: 0.05 };
/** The service began later than the orders if its share was under `before` of today's, with this much more log-likelihood. */
const LAUNCH = { before: 0.2, evidence: 4 };
/** What a guess counts as, in orders: an earlier plan's or the user's, and the default. */
const GUESS = { own: 5, none: 1 };
const HALF_LIFE = 90;
/** The 90% point of the normal distribution. */
const Z = 1.281552;

const sameDayIn = (chances: Chance[]) => total(chances, ({ isSameDay }) => Number(isSameDay));
const logLikelihood = (some: number, all: number) =>
  total([some, all - some], (count) => (count > 0 ? count * Math.log(count / all) : 0));

/** From the day on which the share jumps, if it does. */
function sinceLaunch(chances: Chance[]): Chance[] {
  const [all, count] = [sameDayIn(chances), chances.length];
  let [best, start, before] = [logLikelihood(all, count) + LAUNCH.evidence, 0, 0];
  chances.forEach(({ day, isSameDay }, at) => {
    if (at > 0 && day !== chances[at - 1]!.day && before / at < (LAUNCH.before * (all - before)) / (count - at)) {
      const fit = logLikelihood(before, at) + logLikelihood(all - before, count - at);
      if (fit > best) [best, start] = [fit, at];
    }
    before += Number(isSameDay);
  });
  return chances.slice(start);
}

/** Nothing, if the same-day orders are too few to be a service. */
function ofService(chances: Chance[]): Chance[] | undefined {
  const sameDay = chances.filter(({ isSameDay }) => isSameDay);
  const isMany = sameDay.length >= SERVICE.orders && new Set(sameDay.map(({ day }) => day)).size >= SERVICE.days;
  return isMany || (sameDay.length > 1 && sameDay.length >= SERVICE.share * chances.length)
    ? sinceLaunch(chances)
    : undefined;
}

/** One for each order whose lines are all eligible, or for each such line if the lines' own `modes` differ within an order. */
function chancesIn(lines: Lines, modes: Uint8Array, isEligible: (line: number) => boolean): Chance[] {
  const chances: Chance[] = [];
  const add = (first: number, end: number) => {
    for (let line = first; line < end; line++) if (!isEligible(line)) return;
    chances.push({ day: Math.floor(lines.time[first]!), isSameDay: modes[first] === 1 });
  };
  const isByLine = modes.some((mode, line) => mode !== lines.premium[line]);
  if (isByLine) for (let line = 0; line < lines.time.length; line++) add(line, line + 1);
  else eachOrder(lines, add);
  return chances;
}

/** With no plan to replay, an item is known to be offered if another of its lines went same-day. */
function chancesWithoutPlan(past: Lines, items: number) {
  const { lines, from } = wholeOrdersIn(past);
  const modes = gathered(past.premium, from);
  const all = ofService(chancesIn(lines, modes, () => true));
  if (!all) return undefined;
  const [sameDay, own] = [new Int32Array(items), new Int32Array(lines.time.length)];
  for (let line = 0; line < own.length; line++) sameDay[lines.item[line]!]! += modes[line]!;
  eachOrder(lines, (first, end) => {
    for (let line = first; line < end; line++)
      for (let other = first; modes[line] === 1 && other < end; other++)
        own[line]! += Number(lines.item[other] === lines.item[line]);
  });
  const isKnown = (line: number) => lines.time[line]! >= all[0]!.day && sameDay[lines.item[line]!]! > own[line]!;
  const offered = chancesIn(lines, modes, isKnown);
  const share = sameDayIn(all) / all.length;
  const isHigher =
    sameDayIn(offered) - share * offered.length >
    2 * Math.sqrt(share * (1 - share) * offered.length * (1 - offered.length / all.length));
  return isHigher
    ? { chances: offered, among: "offered" as const, isOffered: (item: number) => sameDay[item]! > 0 }
    : { chances: all, among: "all" as const, isOffered: () => true };
}

export interface Evidence {
  orders: number;
  sameDayOrders: number;
  since: number;
  among: NonNullable<SameDayShare["among"]>;
  isOffered(item: number): boolean;
}

/** What the ship modes show, if they show a service. With a current plan, only the orders since it began are new. */
export function evidenceIn(
  { past, forecast }: RegionHistory,
  run: CurrentRun | undefined,
  isCarried: boolean,
): Evidence | undefined {
  if (!past.lines.premium.includes(1)) return undefined;
  const ofRun = (run: CurrentRun) => {
    const { units } = run.asItWent();
    const chances = ofService(chancesIn(run.lines, run.modes, (line) => units[line] === run.lines.quantity[line]));
    const isOffered = (item: number) => run.places[item]! < run.stock.length;
    return chances && { chances, among: "servable" as const, isOffered };
  };
  const found = (run && ofRun(run)) || (isCarried ? undefined : chancesWithoutPlan(past.lines, forecast.skus.length));
  if (!found) return undefined;
  const { chances, ...rest } = found;
  return { orders: chances.length, sameDayOrders: sameDayIn(chances), since: chances[0]!.day, ...rest };
}

/** Wilson's interval: (mean + w / 2 ± √(w · mean · (1 − mean) + w² / 4)) / (1 + w), where w = Z² / orders. */
function rangeOf(mean: number, orders: number) {
  const w = (Z * Z) / orders;
  const edge = (side: number) => (mean + w / 2 + side * Math.sqrt(w * mean * (1 - mean) + (w * w) / 4)) / (1 + w);
  return { mean, low: Math.max(0, edge(-1)), high: Math.min(1, edge(1)) };
}

export const assumedShare = (mean: number, source: "given" | "default"): SameDayShare => ({
  mean,
  low: mean,
  high: mean,
  source,
  orders: 0,
  since: null,
  among: null,
});

/** The share that the current plan had learned. */
export function carriedShare(current: CurrentPlan | undefined, region: string) {
  const earlier = currentRegion(current, region)?.sameDayShare;
  return earlier?.source === "learned" ? earlier : undefined;
}

/**
 * share = (same-day orders + weight · earlier share) / (orders + weight). The earlier share is the current plan's, or else
 * `guess`. Its weight is a few orders, and the faded orders that it was learned from. Nothing, if there is nothing to learn from.
 */
export function learnedShare(
  { region, past }: RegionHistory,
  evidence: Evidence | undefined,
  current: CurrentPlan | undefined,
  guess: { value: number; isGiven: boolean },
): SameDayShare | undefined {
  const [running, carried] = [currentRegion(current, region), carriedShare(current, region)];
  if (!evidence && !carried) return undefined;
  const earlier = carried?.mean ?? (guess.isGiven ? guess.value : running && shareOfPlan(current!, running));
  const age = Math.max(0, past.end - dayOf(current?.firstDay ?? "") || 0);
  const kept = (carried?.orders ?? 0) * 0.5 ** (age / HALF_LIFE);
  const weight = kept + (earlier === undefined ? GUESS.none : GUESS.own);
  const { orders = 0, sameDayOrders = 0, among = null } = evidence ?? {};
  return {
    ...rangeOf((sameDayOrders + weight * (earlier ?? guess.value)) / (orders + weight), orders + weight),
    source: "learned",
    orders: Math.round(orders + kept),
    since: carried?.since ?? (evidence ? isoDate(evidence.since) : null),
    among,
  };
}

/**
 * Same-day orders hold new demand, which an item outside the locker has had no chance to show. Offered, its lines would grow
 * by 1 / (1 − newDemand · f), where f is the share of the offered items' recent lines that went same-day.
 */
export function growthOutside(
  { past: { lines, end } }: RegionHistory,
  { isOffered }: Evidence,
  newDemand: number,
): number {
  const counts = (line: number) => Number(lines.time[line]! >= end - HORIZON && isOffered(lines.item[line]!));
  const share =
    total(lines.premium, (isSameDay, line) => isSameDay * counts(line)) /
    total(lines.premium, (_, line) => counts(line));
  return 1 / Math.max(0.5, 1 - newDemand * (share || 0));
}
