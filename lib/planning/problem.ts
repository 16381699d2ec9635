/** What a planner knows: one region's past, under the settings. Nothing here comes from after the plan's date. */
import { Assumed } from "../demand/assumptions.ts";
import { sizesOf } from "../demand/sizes.ts";
import { type Calendar, type Timetable, timetableOf } from "../locker/calendar.ts";
import { hashOf } from "../numeric/hash.ts";
import { total } from "../numeric/total.ts";
import type { SameDayDemand } from "../optimise/expected-sales.ts";
import { sameDayTerms } from "../replay/calendar-plan.ts";
import { type Assortment, assortmentOf } from "../settings/assortment.ts";
import { type ItemRule, itemRulesFor, type Site, siteFor } from "../settings/rules.ts";
import { closedIn, type RegionHistory } from "./cases.ts";
import { type Departures, ExpectedDepartures } from "./departures.ts";
import type { PlanSettings } from "./settings.ts";

export class RegionProblem {
  readonly known: RegionHistory;
  readonly assumed: Assumed;
  readonly site: Site;
  readonly rules: ItemRule[];
  readonly items: Assortment;
  /** Whether same-day lines are taken from the ship mode. */
  readonly measured: boolean;
  readonly demand: SameDayDemand;
  /** An average day with no locker: its units, their margins and their load, the variance of that load, and its same-day units. */
  readonly day: { units: number; margins: number; load: number; variance: number; sameDayUnits: number };
  private readonly departures: ExpectedDepartures;

  constructor(known: RegionHistory, settings: PlanSettings) {
    const { forecast, region } = known;
    this.known = known;
    this.assumed = new Assumed(settings);
    this.site = siteFor(region, settings, this.assumed);
    this.rules = itemRulesFor(region, settings.items);
    this.items = assortmentOf(forecast, this.rules, this.assumed);
    this.measured = known.measured && !this.assumed.has("premiumShare");
    this.demand = {
      rate: Float64Array.from(this.items.skus, (_, item) => (forecast.rate[item] ?? 0) * this.sameDayShare(item)),
      sizesOf: (item) => sizesOf([forecast.sizes, item], [forecast.kinSizes, forecast.kin[item]!]),
      seedOf: (item) => 2 ** 32 * hashOf(this.items.skus[item]!),
      week: this.measured ? forecast.sameDayWeek : forecast.week,
      spread: forecast.spread,
    };
    this.day = this.averageDay();
    this.departures = new ExpectedDepartures(this.site, forecast.week, this.day.variance);
  }

  /** Whether every gap starts with a full locker, which makes a target's worth far quicker to work out. */
  get startsFull(): boolean {
    return this.site.transitTime === 0 && this.items.pack.every((pack) => pack === 1);
  }

  sameDayShare(item: number): number {
    return this.measured ? (this.known.forecast.sameDay![item] ?? 0) : this.assumed.get("premiumShare");
  }

  /** The mean units of an item's line. */
  lineSize(item: number): number {
    const { units, chances } = this.demand.sizesOf(item);
    return total(units, (size, at) => size * chances[at]!);
  }

  /** Some of the items, numbered afresh. */
  among(some: number[]): { items: Assortment; demand: SameDayDemand } {
    const { items, demand } = this;
    const pick = <Values extends Float64Array | unknown[]>(values: Values) =>
      (Array.isArray(values)
        ? some.map((item) => values[item])
        : Float64Array.from(some, (item) => values[item] as number)) as Values;
    return {
      items: Object.fromEntries(
        Object.entries(items).map(([key, values]) => [key, pick(values)]),
      ) as unknown as Assortment,
      demand: {
        ...demand,
        rate: pick(demand.rate),
        sizesOf: (at) => demand.sizesOf(some[at]!),
        seedOf: (at) => demand.seedOf(some[at]!),
      },
    };
  }

  timetableOf(calendar: Calendar): Timetable {
    return timetableOf(calendar, this.known.forecast.origin, this.site);
  }

  /** `extra` is what the locker adds to a day's load. */
  trucksOn(calendar: Calendar, extra: number): Departures {
    return this.departures.on(this.timetableOf(calendar), this.day.load + extra);
  }

  private averageDay(): RegionProblem["day"] {
    const { past, forecast } = this.known;
    const { time, item, quantity } = past.lines;
    const { keptOf } = sameDayTerms(past.lines, this.measured, this.assumed);
    const loads = new Float64Array(past.end - past.start);
    let [units, margins, squares] = [0, 0, 0];
    for (let line = 0; line < time.length; line++) {
      const kept = quantity[line]! * keptOf(line);
      const load = kept * this.items.size[item[line]!]!;
      units += kept;
      margins += kept * this.items.margin[item[line]!]!;
      squares += load * load;
      loads[Math.floor(time[line]!) - past.start]! += load;
    }
    const isOpen = (day: number) => closedIn({ ...past, start: past.start + day, end: past.start + day + 1 }) === 0;
    const changes = [...loads.keys()]
      .filter((day) => day >= 7 && isOpen(day) && isOpen(day - 7))
      .map((day) => (loads[day]! - loads[day - 7]!) ** 2 / 2);
    const scale = forecast.linesADay / time.length;
    const aDay = (sum: number) => (time.length > 0 ? sum * scale : 0);
    const openDays = loads.length - closedIn(past);
    const sameDayUnits = total(forecast.rate, (_, one) => this.demand.rate[one]! * this.lineSize(one));
    return {
      units: aDay(units),
      margins: aDay(margins),
      load: aDay(total(loads, Number)),
      variance: aDay(changes.length >= 14 ? (total(changes, Number) / changes.length) * openDays : squares),
      sameDayUnits: (sameDayUnits * forecast.linesADay) / total(forecast.rate, Number) || 0,
    };
  }
}
