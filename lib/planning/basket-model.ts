/** Whole orders: items are complements, so an item's gain depends on the rest of the stock. */

import { HORIZON } from "../demand/level.ts";
import { DemandClock } from "../demand/week.ts";
import type { Calendar } from "../locker/calendar.ts";
import { bestBy } from "../numeric/compare.ts";
import { remembered } from "../numeric/memory.ts";
import { total } from "../numeric/total.ts";
import { POLISH, polished } from "../optimise/basket-polish.ts";
import { BasketSearch } from "../optimise/basket-search.ts";
import { BasketTrial, type Rhythm } from "../optimise/basket-trial.ts";
import { type Baskets, canServe, sumOver } from "../optimise/baskets.ts";
import { MeanField, type TypicalGap, typicalGap } from "../optimise/mean-field.ts";
import type { Stock, Valued } from "../optimise/targets.ts";
import { type Assortment, spaceOf } from "../settings/assortment.ts";
import { expectedBaskets, leastBasket, observedBaskets } from "./basket-demand.ts";
import { basketFacts, itemsInBaskets, loadingOrder } from "./basket-facts.ts";
import type { Window } from "./cases.ts";
import type { RegionProblem, Trucking } from "./problem.ts";
import { type Care, type Figures, type ItemFigures, type Modeller, RARELY, type StockModel } from "./stock-model.ts";

/** The further past orders at which a need is trusted by two thirds. It keeps one-off baskets out. See docs/method.md. */
const DOUBT = 2.5;
/** With full care: the rounds of swelling and squeezing, and the orders that are simulated. */
const EFFORT = { rounds: 8, orders: 24_000 };
/** The capacity curve reaches this many times the locker. */
const LARGEST = 4;

interface SearchOptions extends Care {
  items: Assortment;
  gap: TypicalGap;
  doubt: number;
}

function searchOf(problem: RegionProblem, baskets: Baskets, { items, gap, doubt, care, current }: SearchOptions) {
  const { site } = problem;
  const keeping = site.moveCost / HORIZON;
  return new BasketSearch(new MeanField(baskets, items, gap, doubt), items, {
    minBasket: leastBasket(problem),
    isFixed: site.minBasket !== undefined,
    bonus: (item, target) =>
      keeping * Math.min(target, current?.[item] ?? 0) - RARELY * Math.abs(items.worth[item]!) * target,
    kept: keeping > 0 ? current : undefined,
    care,
  });
}

const rhythmOf = ({ site, demand }: RegionProblem, { timetable }: Pick<Trucking, "timetable">): Rhythm => ({
  timetable,
  transitTime: site.transitTime,
  clock: new DemandClock(demand.week),
  spread: demand.spread,
});

class BasketModel implements StockModel {
  readonly trucking: Trucking;
  private readonly problem: RegionProblem;
  private readonly baskets: Baskets;
  private readonly options: SearchOptions;
  private readonly search: BasketSearch;
  /** The best stock for the locker's own size, and the steps from a full locker down to it. */
  private solved: { best: Valued; above: Valued[] } | undefined;
  private readonly outcomes = new WeakMap<Float64Array, { served: Float64Array; holding: number }>();

  constructor(problem: RegionProblem, baskets: Baskets, trucking: Trucking, items: Assortment, care: Care) {
    [this.problem, this.baskets, this.trucking] = [problem, baskets, trucking];
    this.options = { ...care, items, gap: typicalGap(rhythmOf(problem, trucking)), doubt: DOUBT };
    const worth = baskets.worth.map((adds, basket) => adds - trucking.spaceCost * sumOver(baskets, basket, items.size));
    this.search = searchOf(problem, { ...baskets, worth }, this.options);
  }

  private trialOf(rates: Float64Array, orders = this.options.care * EFFORT.orders): BasketTrial {
    const rhythm = rhythmOf(this.problem, this.trucking);
    return new BasketTrial(this.baskets, rates, this.options.items, rhythm, orders);
  }

  private solve(): NonNullable<BasketModel["solved"]> {
    if (this.solved) return this.solved;
    const { search, options } = this;
    const room = this.problem.site.lockerCapacity;
    const above = search.fromFull(room, options.care === 1 ? LARGEST * room : room);
    let best = search.improve(above.at(-1)!, room, options.care * EFFORT.rounds);
    if (options.care === 1 && options.items.skus.length <= POLISH.items) {
      search.field.reset(search.terms.minBasket);
      const [rates, { worth }] = [search.field.trustedRates(), search.field.baskets];
      best = polished(search, best, room, (orders) => {
        const trial = this.trialOf(rates, orders);
        return (stock) => {
          const { served, holding } = trial.run(stock);
          return total(served, (often, basket) => often * worth[basket]!) - holding + search.bonusOf(stock.targets);
        };
      });
    }
    this.solved = { best, above };
    return this.solved;
  }

  best(room: number): Valued {
    const { best, above } = this.solve();
    const { lockerCapacity } = this.problem.site;
    if (room === lockerCapacity) return best;
    if (room < lockerCapacity) return this.search.improve(best, room, 2);
    const larger = above.findLast(({ targets }) => spaceOf(this.options.items, targets) >= room) ?? above[0]!;
    const found = this.search.improve(larger, room, 2);
    return found.gain > this.search.valued(best).gain ? found : best;
  }

  /** Each step from the stock down to an empty locker. */
  private below(stock: Stock): Valued[] {
    return this.search.squeeze(this.search.valued(stock), 0, new Float64Array(stock.targets.length));
  }

  spaceWorth(rent: number, room: number): number {
    const { best, above } = this.solve();
    const spaceIn = ({ targets }: Stock) => spaceOf(this.options.items, targets);
    const smallestFirst = [...above, ...this.below(best)].reverse();
    return Math.min(room, spaceIn(bestBy(smallestFirst, (step) => step.gain - rent * spaceIn(step))));
  }

  /** By basket, the orders served a day; and a day's holding. */
  private outcomeOf(stock: Stock) {
    const { baskets, search, outcomes } = this;
    return remembered(outcomes, stock.targets, () => {
      search.valued(stock);
      const rates = search.field.trustedRates().map((rate, basket) => (canServe(baskets, basket, stock) ? rate : 0));
      return this.trialOf(rates).run(stock);
    });
  }

  figuresOf(stock: Stock): Figures {
    const { baskets, problem } = this;
    const { served, holding } = this.outcomeOf(stock);
    const sum = (of: (basket: number) => number) => total(served, (orders, basket) => orders && orders * of(basket));
    const ones = problem.items.size.map(() => 1);
    const sumOfUnits = (figures: Float64Array) => sum((basket) => sumOver(baskets, basket, figures));
    const [servedOrders, servedUnits] = [sum(() => 1), sumOfUnits(ones)];
    return {
      sales: sum((basket) => baskets.worth[basket]!),
      fees: problem.site.orderFee * servedOrders + problem.assumed.unitFee * servedUnits,
      couriers: problem.site.deliveryCost * servedOrders,
      holding,
      servedUnits,
      servedOrders,
      ...problem.truckFigures(this.trucking.calendar, sumOfUnits(problem.items.size)),
    };
  }

  itemsOf(stock: Stock): ItemFigures[] {
    const { items, gap } = this.options;
    const stepsOf = loadingOrder(items, this.below(stock));
    return itemsInBaskets(this.baskets, items, stock, this.outcomeOf(stock), gap.meanWait).map((row) => {
      const unitGains = stepsOf(row.item);
      return { ...row, unitGains, unitSales: unitGains.map(([, gain]) => gain) };
    });
  }

  salesAt(stock: Stock, multiple: number): number {
    const { items, gap } = this.options;
    const free = { ...items, holding: items.holding.map(() => 0) };
    const field = new MeanField(this.baskets, free, { ...gap, demand: multiple * gap.demand }, DOUBT);
    field.reset(stock.minBasket);
    return multiple * field.settle(stock, 4);
  }

  itemCurve(stock: Stock, item: number, targets: number[]) {
    const { field } = this.search;
    field.reset(stock.minBasket);
    field.settle(stock, 4);
    const holding = this.options.items.holding[item]!;
    return field
      .salesAt(item, stock.targets[item]!, targets)
      .map((sales, at) => ({ sales, holding: holding * targets[at]! }));
  }

  basketFacts(stock: Stock) {
    return basketFacts(this.baskets, stock, leastBasket(this.problem));
  }
}

export function basketModeller(problem: RegionProblem, care: Care): Modeller {
  const { items, site } = problem;
  const baskets = expectedBaskets(problem);
  return {
    on: (calendar, some = items) => new BasketModel(problem, baskets, problem.truckingOn(calendar), some, care),
    // A calendar's gain depends mostly on its typical gap, so gaps of 1, 2, 4 and so on days are planned, each from the last.
    estimator() {
      const gapOn = (calendar: Calendar) => typicalGap(rhythmOf(problem, { timetable: problem.timetableOf(calendar) }));
      const knots: Valued[] = [];
      const gainAt = (knot: number): number => {
        for (let at = knots.length; at <= knot; at++) {
          const gap = gapOn({ interval: 2 ** at, departures: null });
          const search = searchOf(problem, baskets, { ...care, care: 0.25, items, gap, doubt: DOUBT });
          search.field.reset(search.terms.minBasket);
          const start = knots.at(-1) ?? search.fromFull(site.lockerCapacity).at(-1)!;
          knots.push(search.improve(start, site.lockerCapacity, 1));
        }
        return knots[knot]!.gain;
      };
      return (calendar) => {
        const place = Math.log2(Math.max(1, gapOn(calendar).demand - 2 * site.transitTime));
        const knot = Math.floor(place);
        return gainAt(knot) + (place > knot ? (place - knot) * (gainAt(knot + 1) - gainAt(knot)) : 0);
      };
    },
  };
}

/** The best stock that is found for the orders of a period, taken as they were. */
export function bestForOrders(problem: RegionProblem, trucking: Trucking, items: Assortment, period: Window): Stock {
  const spread = { ...problem.demand.spread, lasting: 0 };
  const gap = typicalGap({ ...rhythmOf(problem, trucking), spread });
  const search = searchOf(problem, observedBaskets(problem, items, period), { items, gap, doubt: 0, care: 0.25 });
  const room = problem.site.lockerCapacity;
  return search.improve(search.fromFull(room).at(-1)!, room, 2);
}
