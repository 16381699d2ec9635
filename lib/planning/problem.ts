/** What a planner knows: one region's past, under the settings. Nothing here comes from after the plan's date. */

import { Assumed } from "../demand/assumptions.ts";
import type { Sizes } from "../demand/compound.ts";
import { HORIZON } from "../demand/level.ts";
import { meanSizes, sizesOf } from "../demand/sizes.ts";
import { DemandClock } from "../demand/week.ts";
import { type Calendar, calendarsFor, calendarText, type Timetable, timetableOf } from "../locker/calendar.ts";
import { gathered } from "../numeric/arrays.ts";
import { hashOf } from "../numeric/hash.ts";
import { remembered } from "../numeric/memory.ts";
import { dot, plainSum, total } from "../numeric/total.ts";
import type { SameDayDemand } from "../optimise/expected-sales.ts";
import { clipped, closuresIn, dayOf } from "../orders/closures.ts";
import { sameDayTerms } from "../replay/calendar-plan.ts";
import { type Assortment, assortmentOf } from "../settings/assortment.ts";
import { type ItemRule, inRegion, itemRulesFor, type Site, siteFor } from "../settings/rules.ts";
import { averageDay } from "./average-day.ts";
import type { RegionHistory } from "./cases.ts";
import { currentRegion } from "./current.ts";
import { CurrentRun } from "./current-run.ts";
import { type Departures, ExpectedDepartures } from "./departures.ts";
import {
  assumedShare,
  carriedShare,
  type Evidence,
  evidenceIn,
  growthOutside,
  learnedShare,
  type SameDayShare,
} from "./same-day-share.ts";
import { type PlanSettings, plansWholeOrders } from "./settings.ts";

export interface Trucking {
  calendar: Calendar;
  /** With the trucks that are expected to leave early. */
  timetable: Timetable;
  /** A day's trucks on this calendar, if the locker sold nothing. */
  plainCost: number;
  spaceCost: number;
}

/** A day's. `extraLoad` is the truck space that the locker adds. */
export type TruckFigures = Record<"extraLoad" | "trucks" | "overflows" | "truckCost", number>;

export class RegionProblem {
  readonly known: RegionHistory;
  readonly assumed: Assumed;
  readonly site: Site;
  readonly rules: ItemRule[];
  readonly items: Assortment;
  readonly settings: PlanSettings;
  /** The current plan over the orders since it began, and what the ship modes show. */
  readonly run: CurrentRun | undefined;
  readonly evidence: Evidence | undefined;
  readonly share: SameDayShare;
  readonly demand: SameDayDemand;
  readonly day: ReturnType<typeof averageDay> & { sameDayUnits: number };
  private readonly departures: ExpectedDepartures;
  private readonly lineSizes: Float64Array;
  private readonly growth: number;
  private readonly plainTrucks = new Map<string, Departures>();

  constructor(known: RegionHistory, settings: PlanSettings) {
    const { forecast, region } = known;
    [this.known, this.settings] = [known, settings];
    this.assumed = new Assumed(settings, plansWholeOrders(settings));
    this.site = siteFor(region, settings, this.assumed);
    this.rules = itemRulesFor(region, settings.items);
    this.items = assortmentOf(forecast, this.rules, this.assumed);
    const { assumed } = this;
    this.run = CurrentRun.of(known, settings.current, this.items.size);
    this.evidence = evidenceIn(known, this.run, carriedShare(settings.current, region) !== undefined);
    const guess = { value: assumed.peek("premiumShare"), isGiven: assumed.has("premiumShare") };
    const learned =
      guess.isGiven && !settings.learnShare ? undefined : learnedShare(known, this.evidence, settings.current, guess);
    this.share = learned ?? assumedShare(assumed.get("premiumShare"), guess.isGiven ? "given" : "default");
    this.growth = learned && this.evidence ? growthOutside(known, this.evidence, assumed.get("newDemand")) : 1;
    this.lineSizes = meanSizes(forecast.sizes, forecast.kinSizes, forecast.kin);
    const [{ rate, sameDayUnits }, sizes] = [this.sameDayAt(forecast), new Map<number, Sizes>()];
    this.demand = {
      rate,
      sizesOf: (item) =>
        remembered(sizes, item, () => sizesOf([forecast.sizes, item], [forecast.kinSizes, forecast.kin[item]!])),
      seedOf: (item) => 2 ** 32 * hashOf(this.items.skus[item]!),
      week: forecast.week,
      spread: forecast.spread,
    };
    const { keptOf } = sameDayTerms(known.past.lines, this.share.source === "learned", assumed);
    this.day = { ...averageDay(known, this.items, keptOf), sameDayUnits };
    const { load, variance } = this.day;
    // A refill alone is taken to vary, for its size, as the region's orders do.
    const varianceOf =
      this.site.regularBy === "truck" ? () => variance : (refill: number) => (variance * refill) / load || 0;
    this.departures = new ExpectedDepartures(this.site, forecast.week, varianceOf);
  }

  private sameDayAt({ rate: all, linesADay }: RegionHistory["forecast"]) {
    const growthOf = (item: number) => (this.evidence?.isOffered(item) ? 1 : this.growth);
    const rate = this.items.size.map((_, item) => (all[item] ?? 0) * this.share.mean * growthOf(item));
    return { rate, sameDayUnits: (dot(this.lineSizes, rate) * linesADay) / plainSum(all) || 0 };
  }

  /** Had the forecast these rates of lines. All that does not rest on them is shared. */
  withRates(rates: Float64Array): RegionProblem {
    const known = { ...this.known, forecast: { ...this.known.forecast, rate: rates } };
    const { rate, sameDayUnits } = this.sameDayAt(known.forecast);
    const own = { known, demand: { ...this.demand, rate }, day: { ...this.day, sameDayUnits } };
    return Object.assign(Object.create(RegionProblem.prototype), this, own);
  }

  /** The mean units of an item's line. */
  lineSize(item: number): number {
    return this.lineSizes[item] ?? 0;
  }

  /** Some of the items, numbered afresh. */
  among(some: Int32Array): { items: Assortment; demand: SameDayDemand } {
    const { items, demand } = this;
    const pick = (values: Float64Array | unknown[]) =>
      Array.isArray(values) ? Array.from(some, (item) => values[item]) : gathered(values, some);
    const [sizesOf, seedOf] = [(at: number) => demand.sizesOf(some[at]!), (at: number) => demand.seedOf(some[at]!)];
    return {
      items: { ...items, ...Object.fromEntries(Object.entries(items).map(([key, values]) => [key, pick(values)])) },
      demand: { ...demand, rate: gathered(demand.rate, some), sizesOf, seedOf },
    };
  }

  /** An interval that the current plan has too keeps its rhythm. */
  timetableOf(calendar: Calendar): Timetable {
    const { current } = this.settings;
    const running = currentRegion(current, this.known.region);
    const since = running?.calendar?.interval === calendar.interval && (running.firstDeparture ?? current!.firstDay);
    const { origin } = this.known.forecast;
    const late = since && calendar.interval ? (dayOf(since) - origin) % calendar.interval : 0;
    return timetableOf(calendar, origin + (late < 0 ? late + calendar.interval! : late), this.site);
  }

  /** Of the coming weeks: the days on which the shop is shut, and the share of the demand that falls on the others. */
  closedAhead(): { closedDays: number; openShare: number } {
    const { origin, week } = this.known.forecast;
    const closed = clipped(closuresIn(this.settings.closed), origin, origin + HORIZON);
    const lost = total(closed, ({ first, days }) => new DemandClock(week).demandIn(first, first + days));
    return { closedDays: total(closed, ({ days }) => days), openShare: Math.max(0, 1 - lost / HORIZON) };
  }

  /** The share of the locker's sales that adds to the trucks' load. The rest would have ridden as regular orders. */
  get loadShare(): number {
    return this.site.regularBy === "truck" ? this.assumed.get("newDemand") : 1;
  }

  /** A day's load with no locker. */
  get plainLoad(): number {
    return this.site.regularBy === "truck" ? this.day.load : 0;
  }

  /** `extra` is what the locker adds to a day's load. */
  trucksOn(calendar: Calendar, extra: number): Departures {
    const find = () => this.departures.on(this.timetableOf(calendar), this.plainLoad + extra);
    return extra === 0 ? remembered(this.plainTrucks, calendarText(calendar), find) : find();
  }

  /** A calendar's trucks, and the price of truck space over the range that a locker could add, for each unit of space sold. */
  truckingOn(calendar: Calendar): Trucking {
    const { day, site, loadShare } = this;
    const extra = loadShare * Math.min(day.sameDayUnits * (day.load / day.units || 1), site.lockerCapacity / 3);
    const [laden, plain] = [this.trucksOn(calendar, extra), this.trucksOn(calendar, 0)];
    const spacePrice = extra > 0 ? (laden.cost - plain.cost) / extra : 0;
    return { calendar, timetable: laden.timetable(), plainCost: plain.cost, spaceCost: spacePrice * loadShare };
  }

  /** The trucks of a day on which the locker sells goods that take `space`. */
  truckFigures(calendar: Calendar, space: number): TruckFigures {
    const { trucks, cost, occasions } = this.trucksOn(calendar, this.loadShare * space);
    return { extraLoad: this.loadShare * space, trucks, overflows: Math.max(0, trucks - occasions), truckCost: cost };
  }

  /** What a locker is counted against: the trucks that run anyway, the cheapest that keep the promise, or by parcel none. */
  withoutLocker(): { calendar: Calendar } & TruckFigures {
    const { site, known } = this;
    const [cheapest] = calendarsFor(site, inRegion(known.region))
      .plain.map((calendar) => ({ calendar, ...this.truckFigures(calendar, 0) }))
      .sort((a, b) => a.truckCost - b.truckCost);
    const needsTrucks = site.regularBy === "truck" || site.existingDepartures !== null;
    return needsTrucks ? cheapest! : { ...cheapest!, trucks: 0, truckCost: 0 };
  }
}
