/** The current plan, run over the orders since it began: which of them its locker could have served. */
import { isPrice } from "../demand/totals.ts";
import { INSTANT, timetableOf } from "../locker/calendar.ts";
import { Locker } from "../locker/locker.ts";
import { isInStock, isOffered, unitsServed } from "../locker/serve.ts";
import { gathered } from "../numeric/arrays.ts";
import { dayOf } from "../orders/closures.ts";
import { type Lines, linesWhere, wholeOrdersIn } from "../replay/draws.ts";
import { indexBySku } from "../settings/rules.ts";
import type { RegionHistory } from "./cases.ts";
import { type CurrentPlan, type CurrentRegion, currentRegion, currentStock } from "./current.ts";

/** Calls `visit` with each order's first line and the line after its last. The lines must be whole orders. */
export function eachOrder({ order }: Lines, visit: (first: number, end: number) => void): void {
  for (let first = 0, end = 1; first < order.length; end++) {
    if (order[end] === order[first]) continue;
    visit(first, end);
    first = end;
  }
}

export class CurrentRun {
  readonly plan: CurrentPlan;
  readonly region: CurrentRegion;
  readonly stock: ReturnType<typeof currentStock>;
  /** From the first truck's arrival, before which the locker did not hold this plan's stock. */
  readonly start: number;
  readonly end: number;
  /** Whole orders. An item is a place in `stock`, or its length for one that is not there. */
  readonly lines: Lines;
  /** Each line's own ship mode. In `lines`, an order is same-day if any of its lines is. */
  readonly modes: Uint8Array;
  /** For each of the forecast's skus, likewise. */
  readonly places: Int32Array;
  private readonly targets: Float64Array;
  private readonly departures: number[] = [];

  /** Nothing, if there is no such plan or none of its days are in the history. */
  static of(known: RegionHistory, plan: CurrentPlan | undefined): CurrentRun | undefined {
    const region = currentRegion(plan, known.region);
    const run = plan?.firstDay && region?.calendar && new CurrentRun(known, plan, region);
    return run && run.start < run.end ? run : undefined;
  }

  private constructor({ past, forecast }: RegionHistory, plan: CurrentPlan, region: CurrentRegion) {
    [this.plan, this.region, this.stock, this.end] = [plan, region, currentStock(region), past.end];
    const { departureTime = "00:00", transitTime = 0 } = region.lane ?? {};
    const firstDay = dayOf(plan.firstDay!);
    const timetable = timetableOf(region.calendar!, dayOf(region.firstDeparture ?? plan.firstDay!), { departureTime });
    this.start = Math.max(past.start, timetable.after(firstDay - 3 * INSTANT) + transitTime);
    for (let time = timetable.after(this.start); time < this.end; time = timetable.after(time))
      this.departures.push(time);
    const find = indexBySku(this.stock);
    this.places = Int32Array.from(forecast.skus, (sku) => (find(sku) < 0 ? this.stock.length : find(sku)));
    const since = linesWhere(past.lines, (line) => past.lines.time[line]! >= this.start);
    const { lines, from } = wholeOrdersIn(since);
    this.modes = plan.wholeOrders ? lines.premium : gathered(since.premium, from);
    this.lines = { ...lines, item: lines.item.map((item) => this.places[item]!) };
    this.targets = Float64Array.from([...this.stock, { stockTarget: 0 }], ({ stockTarget }) => stockTarget);
  }

  plannedPrice(line: number): number {
    return this.stock[this.lines.item[line]!]?.price ?? 0;
  }

  ownPrice(line: number): number {
    return isPrice(this.lines.price![line]!) ? this.lines.price![line]! : this.plannedPrice(line);
  }

  /** Writes into `units` what each line of an order would get from `onHand`. */
  private offer(
    first: number,
    end: number,
    onHand: Float64Array,
    priceOf: (line: number) => number,
    units: Float64Array,
  ) {
    const { item, quantity } = this.lines;
    let basket = 0;
    for (let line = first; line < end; line++) basket += quantity[line]! * priceOf(line);
    const isWhole = () => isOffered(basket, this.region.minBasket ?? 0) && isInStock(this.lines, first, end, onHand);
    if (this.plan.wholeOrders && !isWhole()) return;
    for (let line = first; line < end; line++) units[line] = unitsServed(quantity[line]!, onHand[item[line]!]!);
  }

  /** By line, the units that a full locker would serve. */
  whenFull(priceOf = (line: number) => this.ownPrice(line)): Float64Array {
    const units = new Float64Array(this.lines.time.length);
    eachOrder(this.lines, (first, end) => this.offer(first, end, this.targets, priceOf, units));
    return units;
  }

  /** By line, the units that the locker could serve at that moment, where the same-day lines take theirs. And the cost of holding. */
  asItWent(isSameDay: (line: number) => boolean): { units: Float64Array; holding: number } {
    const { lines, stock, departures, start, end } = this;
    const each = (of: (row: (typeof stock)[number]) => number) => [...stock.map(of), 1];
    const terms = {
      size: each(() => 1),
      pack: each((row) => row.packSize ?? 1),
      holding: each((row) => row.holdingCost ?? 0),
    };
    const locker = new Locker(terms, { start, end, transitTime: this.region.lane?.transitTime ?? 0 });
    const units = new Float64Array(lines.time.length);
    let next = 0;
    locker.open(this.targets);
    eachOrder(lines, (first, last) => {
      const now = lines.time[first]!;
      while (departures[next]! <= now + INSTANT) locker.load(departures[next++]!);
      this.offer(first, last, locker.stockAt(now), (line) => this.ownPrice(line), units);
      for (let line = first; line < last; line++)
        if (isSameDay(line)) locker.serve(lines.item[line]!, units[line]!, now);
    });
    for (const time of departures.slice(next)) locker.load(time);
    return { units, holding: locker.holdingCost };
  }
}
