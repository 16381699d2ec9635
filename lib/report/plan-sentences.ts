/** A plan in words. The terminal, the report and the page all say these. */
import type { Assumption } from "../demand/assumptions.ts";
import { calendarText } from "../locker/calendar.ts";
import { total } from "../numeric/total.ts";
import type { PlannedRegion, PlannedStock, PlanResult, Range80 } from "../planning/planned.ts";
import { HINDSIGHT, OWN_PLANNER } from "../planning/planners.ts";
import type { ShopAssumption } from "../planning/settings.ts";
import { brief, capitalised, counted, listed, rough, roughPercent, withCurrency } from "../text/figures.ts";
import { baselineSentence, wholeOrdersHint, whyEmpty } from "./shop-sentences.ts";

const PLANNER_LABELS: Record<string, string> = {
  [OWN_PLANNER]: "This method",
  "best sellers": "Best sellers, by days of cover",
  "recent best": "Best plan for the 12 weeks before",
  "plain average": "Plain average of all the history",
  [HINDSIGHT]: "Hindsight (the best possible)",
};

export const plannerLabel = ({ wholeOrders }: Pick<PlanResult, "wholeOrders">, name: string) =>
  name === HINDSIGHT && wholeOrders ? "Hindsight (the best plan found)" : PLANNER_LABELS[name]!;

export type AnyAssumption = Assumption | ShopAssumption;

export const ASSUMPTION_LABELS: Record<AnyAssumption["name"], string> = {
  orderFee: "same-day fee an order",
  deliveryCost: "courier an order",
  monthlyCost: "rent and staff a month",
  premiumShare: "same-day share",
  newDemand: "new demand",
  regularMargin: "margin a unit",
  marginRate: "margin",
  premiumFee: "same-day fee a unit",
  holdingCost: "holding a unit a day",
  holdingRate: "holding a day",
  shipmentCost: "truck cost",
  promisedTime: "promise",
  truckCapacity: "truck size",
};

export function assumptionValue({ name, value }: Pick<AnyAssumption, "name" | "value">, currency?: string): string {
  const share = `${brief(100 * value)}%`;
  if (name === "premiumShare") return `${share} of orders`;
  if (name === "newDemand") return `${share} of same-day sales`;
  if (name === "marginRate" || name === "holdingRate") return `${share} of the price`;
  if (name === "promisedTime") return counted(value, "day");
  return name === "truckCapacity" ? counted(value, "unit") : withCurrency(brief(value), currency);
}

const SITE_ASSUMPTIONS: AnyAssumption["name"][] = ["shipmentCost", "promisedTime", "truckCapacity", "monthlyCost"];

export const assumptionsIn = (plan: PlanResult): AnyAssumption[] => [
  ...plan.assumptions,
  ...(plan.shopAssumptions ?? []),
];

export const unitsIn = ({ stock }: PlannedRegion) => total(stock, (row) => row.stockTarget);
export const standingOf = (worthwhile: boolean, netGain: Range80) =>
  worthwhile ? (netGain.low > 0 ? "pays" : "may pay") : "does not pay";

export class PlanWords {
  readonly defaults: AnyAssumption[];
  /** "*" after a figure that rests on a default: one of the locker's, or one that counts trucks and rent too. */
  readonly marks: { locker: string; net: string };
  private readonly plan: PlanResult;

  constructor(plan: PlanResult) {
    this.plan = plan;
    this.defaults = assumptionsIn(plan).filter(({ source }) => source === "default");
    const mark = (defaults: AnyAssumption[]) => (defaults.length > 0 ? "*" : "");
    this.marks = {
      locker: mark(this.defaults.filter(({ name }) => !SITE_ASSUMPTIONS.includes(name))),
      net: mark(this.defaults),
    };
  }

  readonly money = (value: number) => withCurrency(rough(value), this.plan.currency);
  readonly likely = ({ low, high }: Range80) => `${this.money(low)} to ${this.money(high)}`;

  trucks({ calendar, lane }: PlannedRegion): string {
    const from = (calendar.interval ?? 1) > 1 ? ` from ${this.plan.firstDay}` : "";
    return `${calendarText(calendar)}${lane.departureTime === "00:00" ? "" : ` at ${lane.departureTime}`}${from}`;
  }

  /** The decision. Where the locker does not pay, that comes first. */
  verdict(region: PlannedRegion): string {
    const { stock, forecast, noLocker, worthwhile } = region;
    const { lockerGain, netGain } = forecast;
    const start = (text: string) => (region.region ? `${region.region}: ${text}` : capitalised(text));
    const least = region.minBasket
      ? `. Offer same-day on orders of ${withCurrency(brief(region.minBasket), this.plan.currency)} or more`
      : "";
    const plan = `stock ${counted(unitsIn(region), "unit")} of ${counted(stock.length, "item")}, with trucks ${this.trucks(region)}${least}`;
    const plain =
      region.lane.regularBy === "parcel"
        ? "Stock nothing."
        : `Send regular orders alone, ${calendarText(noLocker.calendar)}.`;
    if (stock.length === 0)
      return `${start("the locker does not pay.")} ${whyEmpty(region, this.plan.currency)} ${plain}`;
    if (!worthwhile) {
      const costs = [
        forecast.rent > 0 && "rent",
        forecast.truckCost > noLocker.truckCost + 1e-9 && "extra trucks",
      ].filter((cost) => cost !== false);
      const after = costs.length > 0 ? `, after ${listed(costs, "and")}` : "";
      const mark = this.marks.net;
      return `${start("the locker does not pay.")} Expect it to lose about ${this.money(-netGain.mean)}${mark} a day${after} (a result of ${this.likely(netGain)} is likely). If you run it all the same, ${plan}.`;
    }
    return `${start(plan)}. Expect the locker to add about ${this.money(lockerGain.mean)}${this.marks.locker} a day (likely ${this.likely(lockerGain)}).`;
  }

  headline(): string {
    const { regions } = this.plan;
    if (regions.length === 1) return this.verdict(regions[0]!);
    const paying = regions.filter((region) => region.worthwhile);
    if (paying.length === 0) return `A locker does not pay in any of the ${regions.length} regions.`;
    const sum = (field: keyof Range80) => total(paying, ({ forecast }) => forecast.netGain[field]);
    const where =
      paying.length === regions.length
        ? `A locker pays in all ${regions.length} regions.`
        : `A locker does not pay in ${regions.length - paying.length} of the ${regions.length} regions, and pays in ${paying.length}.`;
    return `${where} Where it pays, expect about ${this.money(sum("mean"))}${this.marks.net} a day in all, after rent and extra trucks (likely ${this.likely({ mean: 0, low: sum("low"), high: sum("high") })}).`;
  }

  /** What bears on the decision, a sentence each. `tested` is false while the backtest is still running. */
  support(region: PlannedRegion, tested = true): string[] {
    const { forecast, worthwhile, bestCapacity, rulesCost, changes, lane, stock } = region;
    const { netGain, lockerGain } = forecast;
    const { money } = this;
    const sentences: string[] = [];
    if (worthwhile && lockerGain.mean - netGain.mean > 0.005 * lockerGain.mean) {
      sentences.push(
        `After ${forecast.rent > 0 ? "rent and " : ""}the trucks that it adds, about ${money(netGain.mean)}${this.marks.net} a day is left (likely ${this.likely(netGain)}).`,
      );
    }
    if (worthwhile && netGain.low <= 0) sentences.push("That is a close call: the locker could well lose money.");
    sentences.push(baselineSentence(region));
    if (tested && stock.length > 0) sentences.push(this.record(region));
    const hasOrders = this.plan.files.some(({ columns }) => columns.order);
    if (tested && stock.length > 0 && !this.plan.wholeOrders && hasOrders) sentences.push(wholeOrdersHint(region));
    if (bestCapacity !== null) {
      const best = region.capacityCurve.find((size) => size.lockerCapacity === bestCapacity);
      if (bestCapacity === 0 || !best) sentences.push("At this rent no size of locker pays.");
      else if (bestCapacity === lane.lockerCapacity) sentences.push("At this rent the locker is the best size.");
      else
        sentences.push(
          `At this rent the best size of locker is ${counted(bestCapacity, "unit")}, which would leave about ${money(best.netGain)} a day.`,
        );
    }
    if (forecast.overflows > 0.05 * forecast.trucks) {
      const each = forecast.trucks / (forecast.trucks - forecast.overflows);
      sentences.push(
        `The load often does not fit a truck of ${counted(lane.truckCapacity, "unit")}: a departure takes ${rough(each)} trucks on average.`,
      );
    }
    if (rulesCost !== null)
      sentences.push(
        rulesCost < 0.001 * Math.abs(lockerGain.mean)
          ? "The item rules cost next to nothing."
          : `The item rules cost about ${money(rulesCost)} a day, against the best plan without them.`,
      );
    if (changes) {
      const moved = (rows: typeof changes.in) =>
        `${counted(
          total(rows, ({ from, to }) => Math.abs(to - from)),
          "unit",
        )} of ${counted(rows.length, "item")}`;
      const cost =
        changes.moveCost > 0
          ? `, for ${money(changes.moveCost)} once`
          : changes.out.length > 0
            ? ", with moves taken as free (see --move-cost)"
            : "";
      sentences.push(
        changes.in.length + changes.out.length === 0
          ? "Keep the plan in force: no change pays for its move."
          : `Against the plan in force, ${moved(changes.in)} come in and ${moved(changes.out)} go out. That ${changes.gain < 0 ? "loses" : "adds"} about ${money(Math.abs(changes.gain))} a day${cost}.`,
      );
    }
    return sentences;
  }

  private record({ backtest: { folds, planners } }: PlannedRegion): string {
    if (folds.length === 0) return "The history is too short to test this on, so the range is wide.";
    const [own, ...others] = planners.slice(0, -1);
    const rival = others.reduce((a, b) => (b.lockerGain > a.lockerGain ? b : a));
    const tried = `Tried on ${counted(folds.length, "past period")} from ${folds[0]!.from}, this method`;
    if (!(own!.lockerGain > 0))
      return `${tried} ${own!.lockerGain < 0 ? `lost ${this.money(-own!.lockerGain)} a day` : "earned nothing"}.`;
    const simple = rival.lockerGain > 0 ? roughPercent(rival.shareOfHindsight) : "nothing";
    return `${tried} earned ${roughPercent(own!.shareOfHindsight)} of ${this.plan.wholeOrders ? "the best plan found in hindsight" : "what hindsight could"}; the best of three simple methods earned ${simple}.`;
  }

  defaultsNote(): string[] {
    const parts = this.defaults.map(
      (one) => `${ASSUMPTION_LABELS[one.name]} (${assumptionValue(one, this.plan.currency)})`,
    );
    return parts.length > 0
      ? [
          `* Rests on default assumptions, which are not from your orders: ${listed(parts, "and")}. Give your own before you decide.`,
        ]
      : [];
  }

  why({
    rule,
    recentLines,
    lineUnits,
    sameDayUnits,
    servedUnits,
    gain,
    gainAtStake = gain,
    boughtWith,
  }: PlannedStock): string {
    const sales = `${counted(recentLines, "line")} in 4 weeks${lineUnits >= 1.5 ? `, about ${brief(Math.round(lineUnits))} units each` : ""}`;
    if (sameDayUnits === 0)
      return rule === "minStock" ? "put in by its rule; no sales yet" : "kept from the plan in force";
    const held =
      rule === "minStock"
        ? "at its least stock; "
        : rule === "maxStock"
          ? "at its most stock; "
          : gainAtStake < 0
            ? "marginal; "
            : "";
    const partners = boughtWith
      ?.filter(({ share }) => share >= 0.1)
      .map(({ sku, name, share }) => `${name || sku} (${roughPercent(share)})`);
    if (partners?.length) return `${held}bought with ${listed(partners.slice(0, 2), "and")}`;
    return `${held}${recentLines > 0 ? sales : "sold earlier or in other regions"}; serves ${roughPercent(Math.min(1, servedUnits / sameDayUnits))}`;
  }
}
