/** Every input of this folder's tests is built here. Times count from day 0 of the plain shop, a Monday. */
import { Sales } from "../../../lib/demand/sales.ts";
import { SizeCounts } from "../../../lib/demand/sizes.ts";
import { TradingDays } from "../../../lib/demand/trading-days.ts";
import { readOrders } from "../../../lib/index.ts";
import { columnsOf } from "../../../lib/orders/history.ts";
import { PlanningCases } from "../../../lib/planning/cases.ts";
import { csvOf } from "../../support/plain-shop.ts";

export const START = Date.UTC(2025, 0, 6) / 86_400_000;
export const range = (count, of = (at) => at) => Array.from({ length: count }, (_, at) => of(at));
export const sum = (values, of = (value) => value) => [...values].reduce((all, value, at) => all + of(value, at), 0);
export const line = (time, sku = "A", quantity = 1, more = {}) => ({ time, sku, quantity, price: 10, ...more });

/** `count` lines a day, at even times, from day `from` up to `until`. */
export const daily = (sku, from, until, { count = 1, ...more } = {}) =>
  range((until - from) * count, (at) => line(from + (at + 0.5) / count, sku, 1, more));

export const historyOf = (lines) =>
  readOrders([{ name: "shop.csv", content: csvOf(lines.toSorted((a, b) => a.time - b.time)) }]);
export const columnsFor = async (lines) => columnsOf(await historyOf(lines));

export const tradingDaysOf = async (lines) => new TradingDays(await columnsFor(lines));

export async function salesOf(lines) {
  const columns = await columnsFor(lines);
  const [sales, sizes] = [new Sales(columns), new SizeCounts(columns)];
  return { sales, sizes, moveTo: (day) => sales.moveTo(START + day, [sizes]) };
}

/** By region, the forecast from the whole history. */
export async function forecastsOf(lines) {
  const present = [...new PlanningCases(await historyOf(lines)).inOrder()].filter(({ later }) => !later);
  return Object.fromEntries(present.map(({ known }) => [known.region, known.forecast]));
}
