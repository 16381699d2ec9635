/** The current plan, run over the orders since it began: which of them its locker could have served. */
import { Assumed } from "../demand/assumptions.ts";
import { priceOr } from "../demand/totals.ts";
import { INSTANT, timetableOf } from "../locker/calendar.ts";
import { isInStock, isOffered, unitsServed } from "../locker/serve.ts";
import { gathered, positionsWhere } from "../numeric/arrays.ts";
import { closedField, closuresIn, dayOf } from "../orders/closures.ts";
import { sameDayTerms, scheduleOf } from "../replay/calendar-plan.ts";
import { type Lines, linesWhere, wholeOrdersIn } from "../replay/draws.ts";
import { LockerReplay, type TruckSchedule, type Watch } from "../replay/locker-replay.ts";
import { givenTo } from "../replay/plan-file.ts";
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
  readonly assumed: Assumed;
  /** From the first truck's arrival, before which the locker did not hold this plan's stock. */
  readonly start: number;
  readonly end: number;
  /** Whole orders. An item is a place in `stock`, or lies past its end. */
  readonly lines: Lines;
  /** Each line's own ship mode. In `lines`, an order is same-day if any of its lines is. */
  readonly modes: Uint8Array;
  /** For each of the forecast's skus, likewise. */
  readonly places: Int32Array;
  private readonly targets: Float64Array;
  private readonly sizes: Float64Array;
  private readonly schedule: TruckSchedule;

  /** Nothing, if there is no such plan or none of its days are in the history. `sizes` are by the forecast's skus. */
  static of(known: RegionHistory, plan: CurrentPlan | undefined, sizes: Float64Array): CurrentRun | undefined {
    const region = currentRegion(plan, known.region);
    const run = plan?.firstDay && region?.calendar && new CurrentRun(known, plan, region, sizes);
    return run && run.start < run.end ? run : undefined;
  }

  private constructor(
    { past, forecast }: RegionHistory,
    plan: CurrentPlan,
    region: CurrentRegion,
    sizes: Float64Array,
  ) {
    [this.plan, this.region, this.stock, this.end] = [plan, region, currentStock(region), past.end];
    this.assumed = new Assumed(givenTo({ assumptions: plan.assumptions ?? [] }), plan.wholeOrders);
    const { departureTime = "00:00", transitTime = 0, departureDays } = region.lane ?? {};
    const lane = { departureTime, transitTime, departureDays, promisedTime: Infinity };
    const closed = closuresIn(closedField.catch(undefined).parse(plan.settings?.closed));
    const timetable = timetableOf(region.calendar!, dayOf(region.firstDeparture ?? plan.firstDay!), lane, closed);
    this.start = Math.max(past.start, timetable.after(dayOf(plan.firstDay!) - 3 * INSTANT) + lane.transitTime);
    this.schedule = scheduleOf(timetable, lane, this.start, this.end);
    const find = indexBySku(this.stock);
    this.places = Int32Array.from(forecast.skus, (sku, item) => (find(sku) < 0 ? this.stock.length + item : find(sku)));
    this.sizes = Float64Array.from([...this.stock.map(({ size = 1 }) => size), ...sizes]);
    this.targets = this.sizes.map((_, item) => this.stock[item]?.stockTarget ?? 0);
    const since = linesWhere(past.lines, (line) => past.lines.time[line]! >= this.start);
    const { lines, from } = wholeOrdersIn(since);
    this.modes = plan.wholeOrders ? lines.premium : gathered(since.premium, from);
    this.lines = { ...lines, item: lines.item.map((item) => this.places[item]!) };
  }

  plannedPrice(line: number): number {
    return this.stock[this.lines.item[line]!]?.price ?? 0;
  }

  ownPrice(line: number): number {
    return priceOr(this.lines.price![line]!, this.plannedPrice(line));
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

  /**
   * By line, the units that the locker could serve at that moment, and the cost of holding. The lines that take their units
   * are `drawn`, or else those that were shipped same-day.
   */
  asItWent(drawn?: Int32Array): { units: Float64Array; holding: number } {
    const { lines, modes, stock, sizes, plan, region } = this;
    const priceOf = (line: number) => this.ownPrice(line);
    const terms = {
      size: sizes,
      pack: stock.map((row) => row.packSize ?? 1),
      holding: stock.map((row) => row.holdingCost ?? 0),
      marginOf: () => 0,
      ...sameDayTerms({ ...lines, premium: modes }, !drawn, this.assumed),
      whole: plan.wholeOrders ? { orderFee: 0, deliveryCost: 0, priceOf } : undefined,
    };
    const sameDay = drawn ?? positionsWhere(modes.length, (line) => modes[line] === 1);
    const fleet = { truckCapacity: Infinity, shipmentCost: 0, ...region.lane };
    const units = new Float64Array(modes.length);
    const replay = new LockerReplay(lines, [sameDay], terms, this.schedule, fleet);
    const watch: Watch = (first, end, onHand) => this.offer(first, end, onHand, priceOf, units);
    return { units, holding: replay.run(this.targets, region.minBasket ?? 0, { watch }).holding };
  }
}
