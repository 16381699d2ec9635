/** Cuts a history into cases: one region at one date, with all that a planner may know then, and apart from it what followed. */

import { type DemandForecast, Forecaster, type SkuPrices } from "../demand/forecast.ts";
import { HORIZON } from "../demand/level.ts";
import { type Closure, TradingDays } from "../demand/trading-days.ts";
import { InputError } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { firstAtLeast, pick, positionsWhere } from "../numeric/arrays.ts";
import { groupsOf } from "../numeric/order.ts";
import { total } from "../numeric/total.ts";
import type { Columns } from "../orders/columns.ts";
import { columnsOf, type History, showsPremium } from "../orders/history.ts";
import { linesAt } from "../replay/calendar-plan.ts";
import type { Lines } from "../replay/draws.ts";
import type { Priced } from "../settings/assortment.ts";
import { counted, grouped } from "../text/figures.ts";

/** Lines from `start` up to `end`. Their items are places in a list of skus that comes with them. */
export interface Window {
  start: number;
  end: number;
  lines: Lines;
  closures: Closure[];
}

export interface RegionHistory {
  region: string;
  /** Whether the lines say which were same-day. */
  measured: boolean;
  forecast: Omit<DemandForecast, "skus"> & Priced;
  past: Window;
  /** A longer stretch of the past, to learn baskets from. */
  orders?: Lines | undefined;
}

export interface PlanningCase {
  known: RegionHistory;
  /** The present case has the skus' names. An earlier one has what followed it, at the prices known by its end. */
  names?: string[];
  later?: Window & Priced;
}

const FOLDS = 6;
const LOOK_BACK = 84;
const BASKETS = { days: 728, lines: 300_000 };
/** Two periods to learn from and one to test on, at the shorter length. */
export const DAYS_TO_TEST = 42;

export const closedIn = ({ start, end, closures }: Omit<Window, "lines">) =>
  total(closures, ({ first, days }) => Math.max(0, Math.min(end, first + days) - Math.max(start, first)));

/** Each sku's order lines in the last four weeks. */
export function recentLines({ forecast, past: { lines, end } }: RegionHistory): Int32Array {
  const recent = new Int32Array(forecast.skus.length);
  for (let line = lines.time.length - 1; lines.time[line]! >= end - HORIZON; line--) recent[lines.item[line]!]!++;
  return recent;
}

/** Each region's sold lines in a period. */
function linesByRegion({ time, item, quantity, regionOf, regions }: Columns, start: number, end: number) {
  const first = firstAtLeast(time, start);
  const sold = positionsWhere(firstAtLeast(time, end) - first, (at) => quantity[first + at]! > 0).map(
    (at) => first + at,
  );
  if (regions.length === 1) return () => sold;
  const group = groupsOf(
    sold.map((line) => regionOf[item[line]!]!),
    regions.length,
  );
  return (region: number) => group(region).map((at) => sold[at]!);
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
  private readonly history: History;
  private readonly tradingDays: TradingDays;
  private readonly length: number;

  constructor(history: History) {
    const { start, end } = history;
    this.history = history;
    this.columns = columnsOf(history);
    const { regions } = this.columns;
    if (regions.length > LIMITS.laneRegions)
      throw new InputError(
        `There are ${counted(regions.length, "region")}, and the limit is ${grouped(LIMITS.laneRegions)}. Pass --region-column with a wider area, or --ignore-region.`,
      );
    const tradingDays = new TradingDays(this.columns);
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

  /** Earliest first, so that the history is walked once. */
  *inOrder(withBaskets: boolean): Generator<PlanningCase> {
    const { columns, history, wholeEnd, closures } = this;
    const origins = [...this.folds, history.end];
    const measured = showsPremium(history);
    const forecaster = new Forecaster(columns, this.tradingDays, { start: history.start, wholeEnd, origins }, measured);
    const priced = (prices: SkuPrices): Priced => ({
      price: prices.price,
      profit: prices.profit,
      size: Float64Array.from(prices.skus, (sku) => columns.sizes[sku]!),
      skus: Array.from(prices.skus, (sku) => columns.skus[sku]!),
    });
    const places = new Int32Array(columns.skus.length);
    const linesOf = (lines: Int32Array, { skus }: SkuPrices) => {
      skus.forEach((sku, at) => {
        places[sku] = at;
      });
      return linesAt(columns, lines, (sku) => places[sku]!);
    };
    const dayOf = (line: number) => Math.floor(columns.time[line]!);

    let waiting: [region: number, known: RegionHistory][] = [];
    for (const origin of origins) {
      const known = Math.min(origin, wholeEnd);
      const { forecastOf, pricesOf } = forecaster.at(origin, known);
      const followed = linesByRegion(columns, known - this.length, known);
      for (const [region, earlier] of waiting) {
        const [all, start, prices] = [followed(region), known - this.length, pricesOf(region)];
        const end = all.length > LIMITS.windowLines ? Math.max(start + 1, dayOf(all[LIMITS.windowLines]!)) : known;
        if (closedIn({ start, end, closures }) > (end - start) / 2) continue;
        const lines = linesOf(
          pick(all, (line) => columns.time[line]! < end),
          prices,
        );
        yield { known: earlier, later: { start, end, closures, lines, ...priced(prices) } };
      }
      waiting = [];
      const preceded = linesByRegion(columns, known - LOOK_BACK, known);
      const bought = withBaskets && linesByRegion(columns, known - BASKETS.days, known);
      for (const region of this.regions) {
        const forecast = forecastOf(region);
        if (!forecast) continue;
        const all = preceded(region);
        const start = Math.max(
          history.start,
          all.length > LIMITS.windowLines
            ? Math.min(known - 1, dayOf(all.at(-LIMITS.windowLines)!) + 1)
            : known - LOOK_BACK,
        );
        const past = {
          start,
          end: known,
          closures: forecast.closures,
          lines: linesOf(
            pick(all, (line) => columns.time[line]! >= start),
            forecast,
          ),
        };
        const regionHistory = {
          region: columns.regions[region]!,
          measured,
          forecast: { ...forecast, ...priced(forecast) },
          past,
          orders: bought ? linesOf(bought(region).slice(-BASKETS.lines), forecast) : undefined,
        };
        if (origin < history.end) waiting.push([region, regionHistory]);
        else yield { known: regionHistory, names: Array.from(forecast.skus, (sku) => columns.names[sku]!) };
      }
    }
  }
}
