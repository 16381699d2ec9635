/** The replay of a plan from `lane`, whose items have steady rates and whose trucks leave at any interval. */
import { InputError } from "../input/errors.ts";
import { Lane, type LaneSettings } from "../lane/model.ts";
import { gathered } from "../numeric/arrays.ts";
import { total } from "../numeric/total.ts";
import type { Columns } from "../orders/columns.ts";
import { type History, showsPremium } from "../orders/history.ts";
import { indexBySku } from "../settings/rules.ts";
import { Random } from "../simulation/random.ts";
import { arrivalsOf, NEW, REGULAR } from "./arrivals.ts";
import { asShipped, linesByDraw, ordersAmong } from "./draws.ts";
import { LockerReplay, type Terms } from "./locker-replay.ts";
import type { LanePlan } from "./plan-file.ts";
import type { RegionReplayer, Valuer } from "./regions.ts";
import { checkTrucks, Tally } from "./tally.ts";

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

function forecastOf(settings: LaneSettings, { items, interval }: Region, days: number): Tally {
  const stock = Int32Array.from(items, (item) => item.stockTarget);
  const { profitRate, load, ...units } = new Lane(settings, items).valueOf(stock, interval);
  const tally = Object.assign(new Tally(), units, { trucks: 1 / interval, longestWait: interval, margins: profitRate });
  Object.assign(tally, { room: settings.truckCapacity / interval, load: load / interval }).scale(days);
  return tally;
}

/** `own` gives a line's margin where the line itself shows it. */
export function steadyReplayer(
  { lane: settings, regions }: LanePlan,
  history: History,
  columns: Columns,
  seed: number,
  own: Valuer,
): RegionReplayer {
  const { start, end } = history;
  const days = end - start;
  const late = regions.find(({ interval }) => interval > settings.promisedTime);
  if (late) {
    throw new InputError(
      `The plan's interval is ${late.interval}, above its promisedTime of ${settings.promisedTime}. Orders would be late.`,
      "interval",
    );
  }
  checkTrucks(total(regions, ({ interval }) => days / interval));
  const scheduleFor = (interval: number) => {
    checkTrucks(days / interval);
    const trucks = Math.max(1, Math.ceil(days / interval - 1e-9));
    const loadings = Array.from({ length: trucks }, (_, at) => {
      const time = at + 1 === trucks ? end : start + (at + 1) * interval;
      return { time, isAllowed: true, isPlanned: true, nextAllowed: time + interval };
    });
    return { start, end, transitTime: 0, promisedTime: settings.promisedTime, loadings, grace: 0 };
  };

  return (index, sold) => {
    const region = regions[index]!;
    const items = [...region.items, averageItem(region.items)];
    const stranger = region.items.length;
    const find = indexBySku(region.items);
    const places: number[] = [];
    const itemOf = (line: number) => {
      const sku = columns.skuOf[columns.item[line]!]!;
      places[sku] ??= (find(columns.skus[sku]!) + items.length) % items.length;
      return places[sku];
    };
    const ratesOf = (line: number) =>
      items[items[itemOf(line)]!.premiumDemand > 0 || !showsPremium(history) ? itemOf(line) : stranger]!;
    const marginOf = (line: number) => own(line) ?? items[itemOf(line)]!.regularMargin;
    const { line, time, wish } = arrivalsOf(history, columns, sold, ratesOf, new Random(seed, index));
    const premium = wish.map((one) => (one === REGULAR ? 0 : 1));
    const lines = {
      time,
      item: line.map(itemOf),
      quantity: gathered(columns.quantity, line),
      order: ordersAmong(columns.order, line),
      premium,
    };
    const terms: Terms = {
      size: items.map((item) => item.size),
      pack: items.map(() => 0),
      holding: items.map((item) => item.holdingCost),
      feeOf: (item) => items[item]!.premiumMargin - items[item]!.regularMargin,
      marginOf: (at) => marginOf(line[at]!),
      keptOf: (at) => (wish[at] === NEW ? 0 : 1),
      unseen: 0,
    };
    const trialAt = (interval: number) =>
      new LockerReplay(lines, linesByDraw(lines, asShipped(premium)), terms, scheduleFor(interval), settings);
    const targets = items.map((item) => item.stockTarget);
    const plain = new Lane(settings, region.items).withoutLocker();
    return {
      forecast: forecastOf(settings, region, days),
      // This model draws lines one by one, so it has no whole orders to count.
      actual: Object.assign(trialAt(region.interval).run(targets, 0, { withWaits: true }), { sameDayOrders: 0 }),
      noLocker: { forecast: plain.profitRate * days, actual: trialAt(plain.interval).run([]).profit },
      marginOf,
      unknown: total(sold, (one) => (itemOf(one) === stranger ? 1 : 0)),
    };
  };
}
