/** A lane plan against real order lines. The locker starts full, and a last truck clears the orders at the end. */

import { groupBy } from "../demand/fit.ts";
import { InputError, quote } from "../input/errors.ts";
import { spellingOf } from "../input/suggest.ts";
import { Lane, type LaneSettings } from "../lane/model.ts";
import { total } from "../numeric/total.ts";
import { columnsOf, type Demand, type History, showsPremium } from "../orders/history.ts";
import { gapWarnings } from "../orders/period.ts";
import { Random } from "../simulation/random.ts";
import { counted } from "../text/figures.ts";
import { type Arrival, arrivalsOf } from "./arrivals.ts";
import { checkLanePlan, type LanePlan } from "./plan-file.ts";
import { checkTrucks, periodOf, type Replay, sumOf, Tally } from "./tally.ts";

type Region = LanePlan["regions"][number];
type PlanItem = Region["items"][number];

/** Stands for items that the plan has not seen: never stocked, and otherwise like the region's average unit. */
function averageItem(items: PlanItem[]): PlanItem {
  const regularDemand = total(items, (item) => item.regularDemand);
  const mean = (field: "regularMargin" | "size") =>
    regularDemand > 0 ? total(items, (item) => item.regularDemand * item[field]) / regularDemand : items[0]![field];
  return {
    ...items[0]!,
    stockTarget: 0,
    regularMargin: mean("regularMargin"),
    size: mean("size"),
    regularDemand,
    regularDemandWithPremium: total(items, (item) => item.regularDemandWithPremium),
    premiumDemand: total(items, (item) => item.premiumDemand),
  };
}

/** Gives the index of a line's region in the plan, or −1. A plan with no region takes every line. */
function regionFinder({ regions }: LanePlan): (line: Demand) => number {
  if (regions.length === 1 && regions[0]!.region === "") return () => 0;
  const exact = new Map(regions.map(({ region }, index) => [region, index]));
  const anyCase = new Map(regions.map(({ region }, index) => [spellingOf(region), index]));
  return ({ region }) => exact.get(region) ?? anyCase.get(spellingOf(region)) ?? -1;
}

function forecastOf(settings: LaneSettings, { items, interval }: Region, days: number): Tally {
  const lane = new Lane(settings, items);
  const { profitRate, load } = lane.valueOf(
    Int32Array.from(items, (item) => item.stockTarget),
    interval,
  );
  const tally = Object.assign(new Tally(), {
    trucks: days / interval,
    longestWait: interval,
    profit: profitRate * days,
  });
  tally.load = load * tally.trucks;
  items.forEach((item, index) => {
    lane.measure(index, item.stockTarget, interval);
    const stockedDays = lane.stockedTime * tally.trucks;
    tally.premiumDemand += item.premiumDemand * days;
    tally.premiumServed += item.premiumDemand * stockedDays;
    tally.regularUnits += item.regularDemandWithPremium * stockedDays + item.regularDemand * (days - stockedDays);
  });
  return tally;
}

function run(
  settings: LaneSettings,
  interval: number,
  stocked: PlanItem[],
  arrivals: Arrival[],
  itemOf: (line: Demand) => PlanItem,
  history: History,
) {
  const days = history.end - history.start;
  const trucks = Math.max(1, Math.ceil(days / interval - 1e-9));
  const tally = new Tally();
  for (const item of stocked) tally.profit -= item.holdingCost * item.stockTarget * days;
  const sold = new Map<PlanItem, number>();
  for (let truck = 1, next = 0; truck <= trucks; truck++) {
    const departure = truck === trucks ? history.end : history.start + truck * interval;
    let load = 0;
    for (; next < arrivals.length && arrivals[next]!.time <= departure; next++) {
      const { line, time, wish } = arrivals[next]!;
      const item = itemOf(line);
      const inStock = stocked.length > 0 ? item.stockTarget - (sold.get(item) ?? 0) : 0;
      const premium = wish === "regular" ? 0 : Math.min(line.quantity, inStock);
      const regular = wish === "new" ? 0 : line.quantity - premium;
      if (premium > 0) sold.set(item, (sold.get(item) ?? 0) + premium);
      if (regular > 0) tally.waited(departure - time, settings.promisedTime);
      if (wish !== "regular") tally.premiumDemand += line.quantity;
      tally.premiumServed += premium;
      tally.regularUnits += regular;
      // Holding was charged on the full target throughout, so a sale earns back the rest of its cycle.
      tally.profit +=
        premium * (item.premiumMargin + item.holdingCost * (departure - time)) + regular * item.regularMargin;
      load += item.size * (premium + regular);
    }
    if (sold.size > 0) sold.clear();
    tally.dispatch(load, settings);
  }
  return tally;
}

/** `seed` decides which lines count as same-day, where the history does not say. */
export function replayLane(history: History, given: LanePlan, seed = 1): Replay {
  const plan = checkLanePlan(given);
  const { lane: settings } = plan;
  const days = history.end - history.start;
  const late = plan.regions.find(({ interval }) => interval > settings.promisedTime);
  if (late) {
    throw new InputError(
      `The plan's interval is ${late.interval}, above its promisedTime of ${settings.promisedTime}. Orders would be late.`,
      "interval",
    );
  }
  checkTrucks(plan.regions.reduce((sum, { interval }) => sum + days / interval, 0));

  const sold = history.lines.filter((line) => line.quantity > 0);
  const regionOf = regionFinder(plan);
  const linesIn = new Map(groupBy(sold, regionOf).map((lines) => [regionOf(lines[0]!), lines]));
  let [planned, unknown] = [0, 0];
  const outcomes = plan.regions.map((region, index) => {
    const lines = linesIn.get(index) ?? [];
    const exact = new Map(region.items.map((item) => [item.sku, item]));
    const anyCase = new Map(region.items.map((item) => [spellingOf(item.sku), item]));
    const average = averageItem(region.items);
    const itemOf = (line: Demand) => exact.get(line.sku) ?? anyCase.get(spellingOf(line.sku)) ?? average;
    const ratesOf = (line: Demand) =>
      itemOf(line).premiumDemand > 0 || !showsPremium(history) ? itemOf(line) : average;
    const arrivals = arrivalsOf(history, lines, ratesOf, new Random(seed, index));
    const plain = new Lane(settings, region.items).withoutLocker();
    checkTrucks(days / plain.interval);
    planned += lines.length;
    unknown += lines.filter((line) => itemOf(line) === average).length;
    return {
      region: region.region,
      forecast: forecastOf(settings, region, days),
      actual: run(settings, region.interval, region.items, arrivals, itemOf, history),
      noLocker: {
        forecast: plain.profitRate * days,
        actual: run(settings, plain.interval, [], arrivals, itemOf, history).profit,
      },
    };
  });
  if (planned === unknown) {
    const [line, region] = [sold[0], plan.regions[0]!];
    throw new InputError(
      `No order line matches the plan. It has ${quote(region.items[0]!.sku)} in ${quote(region.region)}; the orders have ` +
        `${quote(line?.sku)} in ${quote(line?.region)}. Pass the same --pool and column flags as to fit.`,
    );
  }

  const figures = (tallies: Tally[]) => sumOf(tallies).figures(settings.truckCapacity, days);
  const noLocker = (side: "forecast" | "actual") => outcomes.reduce((sum, outcome) => sum + outcome.noLocker[side], 0);
  const unplanned = linesIn.get(-1)?.[0];
  const outside = unplanned
    ? [{ reason: "region with no plan", lines: sold.length - planned, example: quote(unplanned.region) }]
    : [];
  const strangers = `${counted(unknown, "line")} of ${planned} are for items that the plan does not know. They ride as regular orders at the region's mean margin.`;
  return {
    ...periodOf(history),
    forecast: figures(outcomes.map((outcome) => outcome.forecast)),
    actual: figures(outcomes.map((outcome) => outcome.actual)),
    lateOrders: sumOf(outcomes.map((outcome) => outcome.actual)).lateOrders,
    noLocker: { forecast: noLocker("forecast"), actual: noLocker("actual") },
    regions: outcomes.map(({ region, forecast, actual }) => ({
      region,
      forecast: figures([forecast]),
      actual: figures([actual]),
    })),
    leftOut: [...history.leftOut, ...outside],
    warnings: [
      ...history.warnings,
      ...gapWarnings(history, columnsOf(history)),
      ...outside.map(
        ({ lines, example }) =>
          `Left out ${counted(lines, "line")} in regions that the plan lacks, such as ${example}.`,
      ),
      ...(unknown > 0 ? [strangers] : []),
    ],
  };
}
