/** Cuts a history into cases: one region at one date, with all that a planner may know then, and apart from it what followed. */

import { type DemandForecast, Forecaster, type SkuPrices } from "../demand/forecast.ts";
import { HORIZON } from "../demand/level.ts";
import { MissedSales, OUT_FOR, type Outage } from "../demand/stock-outs.ts";
import { isProfit } from "../demand/totals.ts";
import { TradingDays } from "../demand/trading-days.ts";
import { InputError } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { firstAtLeast, gathered, pick, positionsWhere } from "../numeric/arrays.ts";
import { groupedBy, groupsOf } from "../numeric/order.ts";
import { asKnownOn } from "../orders/cancellations.ts";
import { type Closure, clipped, closedIn, closuresIn, dayOf, isWithin, joined } from "../orders/closures.ts";
import type { Columns } from "../orders/columns.ts";
import { columnsOf, type History } from "../orders/history.ts";
import { linesAt } from "../replay/calendar-plan.ts";
import { type Lines, linesWhere } from "../replay/draws.ts";
import type { Priced } from "../settings/assortment.ts";
import { indexByKey } from "../settings/rules.ts";
import type { StockOut } from "../settings/stock-outs.ts";
import { counted, grouped } from "../text/figures.ts";
import { LEAD } from "./track-record.ts";

/** Lines from `start` up to `end`. Their items are places in a list of skus that comes with them. */
export interface Window {
  start: number;
  end: number;
  lines: Lines;
  closures: Closure[];
  /** Days whose orders lack much, for items that were out of stock. */
  distorted: Closure[];
}

/** The window with its distorted days taken as closed, to learn from or to score on. */
export function undistorted<One extends Window>(window: One): One {
  const { lines, closures, distorted } = window;
  const kept = distorted.length > 0 ? linesWhere(lines, (line) => !isWithin(distorted, lines.time[line]!)) : lines;
  return { ...window, lines: kept, closures: joined([...closures, ...distorted]), distorted: [] };
}

export interface RegionHistory {
  region: string;
  forecast: Omit<DemandForecast, "skus"> & Priced;
  past: Window;
  /** The lines of that window that are thought to have been missed in stock-outs. */
  missed: Pick<Lines, "time" | "item">;
  /** A longer stretch of the past, to learn baskets from. */
  orders?: Lines | undefined;
}

export interface PlanningCase {
  known: RegionHistory;
  /** The present case has the skus' names. An earlier one has what followed it, at the prices known by its end. */
  names?: string[];
  /** Whether the present case has enough periods before it for a baseline to prove itself. */
  isTested?: boolean;
  later?: Window & Priced;
}

const FOLDS = 6;
const LOOK_BACK = 84;
const BASKETS = { days: 728, lines: 300_000 };
/** Two periods to learn from and one to test on, at the shorter length. */
export const DAYS_TO_TEST = 42;

/** Each sku's order lines in the last four weeks. */
export function recentLines({ forecast, past: { lines, end } }: RegionHistory): Int32Array {
  const recent = new Int32Array(forecast.skus.length);
  for (let line = lines.time.length - 1; lines.time[line]! >= end - HORIZON; line--) recent[lines.item[line]!]!++;
  return recent;
}

/** Each region's sold lines in a period. */
function linesByRegion({ time, item, quantity, regionOf, regions }: Columns, start: number, end: number) {
  const [first, last] = [firstAtLeast(time, start), firstAtLeast(time, end)];
  const sold = positionsWhere(last, (line) => quantity[line]! > 0, first);
  if (regions.length === 1) return () => sold;
  const regionOfLine = sold.map((line) => regionOf[item[line]!]!);
  const group = groupsOf(regionOfLine, regions.length);
  return (region: number) => gathered(sold, group(region));
}

/** What the orders cannot show. */
export interface KnownGaps {
  closed?: string[] | undefined;
  stockOuts?: StockOut[] | undefined;
}

function outagesOf({ skus, regions, skuOf, regionOf }: Columns, stockOuts: StockOut[]): Outage[] {
  if (stockOuts.length === 0) return [];
  const [findSku, findRegion, itemsOf] = [indexByKey(skus), indexByKey(regions), groupsOf(skuOf, skus.length)];
  return stockOuts.flatMap(({ sku, from, until, region }) =>
    [...(findSku(sku) < 0 ? [] : itemsOf(findSku(sku)))]
      .filter((item) => !region || regions.join() === "" || regionOf[item] === findRegion(region))
      .map((item) => ({ item, first: dayOf(from), end: until ? dayOf(until) : Infinity })),
  );
}

export class PlanningCases {
  readonly columns: Columns;
  /** The end of the last whole day. */
  readonly wholeEnd: number;
  readonly partDays: { first: boolean; last: boolean };
  readonly closures: Closure[];
  /** The first days of the backtest's periods. */
  readonly folds: number[];
  /** Those with a sale. */
  readonly regions: number[];
  readonly missedSales: MissedSales;
  private readonly history: History;
  private readonly tradingDays: TradingDays;
  private readonly closed: Closure[];
  private readonly outages: Outage[];
  private readonly length: number;

  constructor(history: History, { closed, stockOuts = [] }: KnownGaps = {}) {
    const { start, end } = history;
    this.history = history;
    this.columns = columnsOf(history);
    const { regions } = this.columns;
    if (regions.length > LIMITS.laneRegions)
      throw new InputError(
        `There are ${counted(regions.length, "region")}, and the limit is ${grouped(LIMITS.laneRegions)}. Pass --region-column with a wider area, or --ignore-region.`,
      );
    [this.closed, this.outages] = [closuresIn(closed), outagesOf(this.columns, stockOuts)];
    this.missedSales = new MissedSales(this.columns, this.outages);
    const tradingDays = new TradingDays(this.missedSales.columns, this.closed);
    this.tradingDays = tradingDays;
    this.regions = [...regions.keys()].filter((region) => tradingDays.regionLines[region]!.some(Boolean));
    if (this.regions.length === 0)
      throw new InputError("Every order was cancelled, so there is no demand to plan for.");
    this.partDays = {
      first: tradingDays.days[0] === start && tradingDays.isPartDay("first"),
      last: tradingDays.days.at(-1) === end - 1 && tradingDays.isPartDay("last"),
    };
    this.wholeEnd = this.partDays.last ? end - 1 : end;
    this.closures = tradingDays.openDays(start, this.wholeEnd).closures;
    this.length = this.wholeEnd - start >= 5 * HORIZON ? HORIZON : HORIZON / 2;
    this.folds = Array.from({ length: FOLDS }, (_, at) => this.wholeEnd - (FOLDS - at) * this.length).filter(
      (day) => day - start >= 2 * this.length,
    );
  }

  /** The history as the plans at `origins` see it. */
  private viewOf(columns: Columns, origins: number[]) {
    const isOwn = columns === this.columns;
    const missed = isOwn ? this.missedSales : new MissedSales(columns, this.outages);
    const days = isOwn ? this.tradingDays : new TradingDays(missed.columns, this.closed);
    const period = { start: this.history.start, wholeEnd: this.wholeEnd, origins };
    return { columns, missed, forecaster: new Forecaster(missed.columns, days, period) };
  }

  /** The items that have been out so long at `origin` that they are taken as discontinued. Only the present knows of returns to come. */
  droppedAt(origin: number, missed = this.missedSales): Set<number> {
    const isDropped = ({ first, end }: Outage) =>
      origin - first >= OUT_FOR.dropped && (end === Infinity || origin < this.history.end);
    return new Set(missed.outOn(origin).flatMap((outage) => (isDropped(outage) ? outage.item : [])));
  }

  /** Earliest first, so that the history is walked once. */
  *inOrder(withBaskets: boolean): Generator<PlanningCase> {
    const { columns, history, wholeEnd, closures, folds } = this;
    const origins = [...folds, history.end];
    // An order that was cancelled after a period began was still an order when that period was planned.
    const early = this.viewOf(asKnownOn(columns, folds), origins);
    const priced = (prices: SkuPrices): Priced => ({
      price: prices.price,
      profit: prices.profit,
      size: gathered(columns.sizes, prices.skus),
      skus: Array.from(prices.skus).map((sku) => columns.skus[sku]!),
    });
    const places = new Int32Array(columns.skus.length);
    const linesOf = (from: Columns, lines: Int32Array, { skus }: SkuPrices) => {
      for (let at = 0; at < skus.length; at++) places[skus[at]!] = at;
      return linesAt(from, lines, (sku) => places[sku]!);
    };
    const hasProfits = columns.profit.some(isProfit);
    const pricesAt = (lines: Int32Array) => ({
      price: gathered(columns.price, lines),
      profit: hasProfits ? gathered(columns.profit, lines) : undefined,
    });
    const namesOf = ({ skus }: SkuPrices) => Array.from(skus, (sku) => columns.names[sku]!);
    const dayAt = (line: number) => Math.floor(columns.time[line]!);

    let waiting: [region: number, known: RegionHistory][] = [];
    for (const origin of origins) {
      const known = Math.min(origin, wholeEnd);
      const view = origin < history.end || early.columns === columns ? early : this.viewOf(columns, [wholeEnd]);
      const { forecastOf, pricesOf } = view.forecaster.at(origin, known, this.droppedAt(origin, view.missed));
      const distorted = view.missed.distortedBefore(known);
      const followed = linesByRegion(columns, known - this.length, known);
      for (const [region, earlier] of waiting) {
        const [all, start, prices] = [followed(region), known - this.length, pricesOf(region)];
        const end = all.length > LIMITS.windowLines ? Math.max(start + 1, dayAt(all[LIMITS.windowLines]!)) : known;
        if (closedIn({ start, end, closures: joined([...closures, ...distorted]) }) > (end - start) / 2) continue;
        const kept = all.subarray(0, firstAtLeast(all, firstAtLeast(columns.time, end)));
        const lines = { ...linesOf(columns, kept, prices), ...pricesAt(kept) };
        const later = { start, end, closures, distorted: clipped(distorted, start, end), lines, ...priced(prices) };
        yield { known: earlier, later: undistorted(later) };
      }
      waiting = [];
      const preceded = linesByRegion(view.columns, known - LOOK_BACK, known);
      const bought = withBaskets && linesByRegion(view.columns, known - BASKETS.days, known);
      const missed = view.missed.missed.filter(
        ({ after }) => dayAt(after) >= known - LOOK_BACK && dayAt(after) < known,
      );
      const missedIn = groupedBy(missed, ({ item }) => columns.regionOf[item]);
      for (const region of this.regions) {
        const forecast = forecastOf(region);
        if (!forecast) continue;
        const all = preceded(region);
        const start = Math.max(
          history.start,
          all.length > LIMITS.windowLines
            ? Math.min(known - 1, dayAt(all.at(-LIMITS.windowLines)!) + 1)
            : known - LOOK_BACK,
        );
        const kept = all.subarray(firstAtLeast(all, firstAtLeast(columns.time, start)));
        const lines = { ...linesOf(view.columns, kept, forecast), ...pricesAt(kept) };
        const isUsual = (line: number) => !isWithin(distorted, columns.time[line]!);
        const regionHistory = {
          region: columns.regions[region]!,
          forecast: { ...forecast, ...priced(forecast) },
          past: { start, end: known, closures: forecast.closures, distorted: clipped(distorted, start, known), lines },
          missed: {
            time: Float64Array.from(missedIn.get(region) ?? [], ({ after }) => columns.time[after]!),
            item: Int32Array.from(missedIn.get(region) ?? [], ({ item }) => places[columns.skuOf[item]!]!),
          },
          orders: bought
            ? linesOf(view.columns, pick(bought(region).subarray(-BASKETS.lines), isUsual), forecast)
            : undefined,
        };
        if (origin < history.end) waiting.push([region, regionHistory]);
        else yield { known: regionHistory, names: namesOf(forecast), isTested: folds.length >= LEAD.periods };
      }
    }
  }
}
