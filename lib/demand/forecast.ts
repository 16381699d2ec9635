/** What each region is expected to order in the weeks after a date, from the lines before that date alone. */
import { pick, positionsWhere, tabulated } from "../numeric/arrays.ts";
import { fallingOrder, groupStarts } from "../numeric/order.ts";
import { plainSum, total } from "../numeric/total.ts";
import type { Closure } from "../orders/closures.ts";
import type { Columns } from "../orders/columns.ts";
import { levelAt } from "./level.ts";
import { Popularity, type Spread, TRAINING_WEEKS } from "./popularity.ts";
import { RegionShares } from "./regions.ts";
import { Sales } from "./sales.ts";
import { SizeCounts, type SizeRows, sizeRows } from "./sizes.ts";
import type { TradingDays } from "./trading-days.ts";
import type { Week } from "./week.ts";
import { Worth } from "./worth.ts";

/** Skus by their codes in the history, rising, with what a unit of each sells and earns. NaN where no line says. */
export interface SkuPrices {
  skus: Int32Array;
  price: Float64Array;
  profit: Float64Array;
}

/** The lists follow `skus`. None of it depends on a setting or an assumption. */
export interface DemandForecast extends SkuPrices {
  /** The first day that it is for. */
  origin: number;
  week: Week;
  spread: Spread;
  /** All the region's lines on an average day, those of skus yet to come included. */
  linesADay: number;
  /** Lines a day. */
  rate: Float64Array;
  sizes: SizeRows;
  /** The row in `kinSizes` of items at a like price. */
  kin: Int32Array;
  kinSizes: SizeRows;
  /** The region's units over the open days so far, as a plain average would take them. */
  unitsADay: Float64Array;
  closures: Closure[];
}

/** Groups of prices, each e^(1/3), or 40%, above the last. Group 0 has no price. A judgement, as is `BORROWED`. */
const KINS = { count: 64, perLog: 3, atOne: 16 };
const kinOfPrice = (price: number) =>
  price > 0 ? Math.max(1, Math.min(KINS.count - 1, Math.round(KINS.perLog * Math.log(price)) + KINS.atOne)) : 0;

/** A region considers at least this many of the shop's best sellers, whether or not it has sold them. */
const BORROWED = 200;

/** Moves through a history a week at a time, learning as it goes. */
export class Forecaster {
  private readonly tradingDays: TradingDays;
  private readonly start: number;
  private readonly worth: Worth;
  private readonly sales: Sales;
  private readonly sizes: SizeCounts;
  private readonly popularity: Popularity;
  private readonly regionShares: RegionShares;
  private readonly itemStarts: Int32Array;
  private readonly weeks: number[];

  /** `origins` are the days that will be asked about. All but the last lie whole weeks before `wholeEnd`, the end of the last whole day. */
  constructor(
    columns: Columns,
    tradingDays: TradingDays,
    period: { start: number; wholeEnd: number; origins: number[] },
  ) {
    this.tradingDays = tradingDays;
    this.start = period.start;
    this.sales = new Sales(columns);
    this.sizes = new SizeCounts(columns);
    this.worth = new Worth(this.sales);
    this.popularity = new Popularity(this.sales);
    this.regionShares = new RegionShares(this.sales);
    this.itemStarts = groupStarts(columns.regionOf, columns.regions.length);
    const count = Math.floor((period.wholeEnd - period.origins[0]!) / 7) + TRAINING_WEEKS + 1;
    const weeks = Array.from({ length: count }, (_, back) => period.wholeEnd - 7 * back);
    this.weeks = weeks.filter((day) => day > period.start);
  }

  private moveTo(day: number): void {
    while (this.weeks.at(-1)! <= day) {
      const week = this.weeks.pop()!;
      this.regionShares.score(week);
      this.sales.moveTo(week, [this.sizes]);
      this.popularity.learn(week);
    }
    this.sales.moveTo(day, [this.sizes]);
  }

  /** Days must be asked for in order, and each answer used before the next. A region with no line yet has no forecast, and `dropped` items will not sell. */
  at(origin: number, wholeEnd = origin, dropped = new Set<number>()) {
    this.moveTo(origin);
    const { sales, tradingDays, itemStarts } = this;
    const { skuOf, skus: texts, regionOf } = sales.columns;
    // Regions that have yet to order do not count, or the future would show.
    const selling = positionsWhere(regionOf.length, (item) => sales.itemUnits[item]! > 0);
    const isAlone = selling.every((item) => regionOf[item] === regionOf[selling[0]!]);
    const { shares, spread } = this.popularity.forecast(origin);
    const [worth, favour] = [this.worth.at(origin), this.regionShares.favour()];
    const kinOf = new Int32Array(texts.length).map((_, sku) => kinOfPrice(worth.price(sku, -1)));
    const sizes = this.sizes.estimate(kinOf, KINS.count);
    const { open, closures } = tradingDays.openDays(this.start, wholeEnd);
    const shopWeek = tradingDays.weekOf(open);
    const [ranked, known] = [fallingOrder(isAlone ? new Float64Array(0) : shares), plainSum(shares)];
    const openDays = origin - this.start - total(closures, ({ days }) => days);

    const listOf = (region: number) => {
      const [first, own] = [itemStarts[region]!, skuOf.subarray(itemStarts[region], itemStarts[region + 1])];
      const sold = positionsWhere(own.length, (at) => sales.itemUnits[first + at]! > 0).map((at) => own[at]!);
      const borrowed = pick(ranked.subarray(0, Math.max(BORROWED, sold.length)), (sku) => sales.lines[sku]! > 0);
      const skus = isAlone || sold.length === 0 ? sold : Int32Array.from(new Set([...sold, ...borrowed])).sort();
      let place = 0;
      const items = skus.map((sku) => {
        while (own[place]! < sku) place++;
        return own[place] === sku ? first + place : -1;
      });
      const each = (of: (sku: number, item: number) => number) =>
        tabulated(skus.length, (at) => of(skus[at]!, items[at]!));
      return { prices: { skus, price: each(worth.price), profit: each(worth.profit) }, items, each };
    };

    const forecastOf = (region: number): DemandForecast | undefined => {
      const { prices, items, each } = listOf(region);
      if (items.length === 0) return undefined;
      const lines = tradingDays.regionLines[region]!;
      const week = isAlone ? shopWeek : tradingDays.weekOf(open, lines, shopWeek);
      const linesADay = levelAt(origin, open, lines, week);
      const liking = each((sku, item) => shares[sku]! * favour(region, sku, sales.itemLines[item] ?? 0));
      const listed = new Set(isAlone ? [] : prices.skus);
      const unlisted = (share: number, sku: number) => (listed.has(sku) ? 0 : share * favour(region, sku, 0));
      // rate = lines a day · the share of known skus · share · favour / Σ share · favour, over all skus.
      const all = total(liking, Number) + (isAlone ? 0 : total(shares, unlisted));
      const rate = liking.map((one) => (linesADay * known * one) / all || 0);
      return {
        ...prices,
        origin,
        week,
        spread,
        linesADay: linesADay - total(rate, (one, at) => (dropped.has(items[at]!) ? one : 0)),
        rate: rate.map((one, at) => (dropped.has(items[at]!) ? 0 : one)),
        sizes: sizeRows(Array.from(prices.skus, (sku, at) => sizes.rowOf(sku, items[at]!))),
        kin: prices.skus.map((sku) => kinOf[sku]!),
        kinSizes: sizes.kin,
        unitsADay: each((_, item) => (sales.itemUnits[item] ?? 0) / openDays),
        closures,
      };
    };
    return { forecastOf, pricesOf: (region: number): SkuPrices => listOf(region).prices };
  }
}
