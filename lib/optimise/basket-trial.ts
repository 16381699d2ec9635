/** Baskets drawn at random and served by a real locker, for the figures that the mean field only estimates. */
import type { Spread } from "../demand/popularity.ts";
import type { DemandClock } from "../demand/week.ts";
import type { Timetable } from "../locker/calendar.ts";
import { type ItemTerms, Locker } from "../locker/locker.ts";
import { isOffered } from "../locker/serve.ts";
import { gammaAt } from "../locker/trucks.ts";
import { positionsWhere } from "../numeric/arrays.ts";
import { GOLDEN } from "../numeric/search.ts";
import { total } from "../numeric/total.ts";
import { exponential } from "../simulation/continuous.ts";
import { Random } from "../simulation/random.ts";
import type { Baskets } from "./baskets.ts";
import { spreadOver } from "./expected-sales.ts";
import type { Stock } from "./targets.ts";

/** When demand comes, and when the locker is refilled. */
export interface Rhythm {
  timetable: Timetable;
  transitTime: number;
  clock: DemandClock;
  spread: Spread;
}

/** Enough gaps to meet quiet and busy ones, and few enough to be quick where most are empty. */
const GAPS = { least: 32, most: 6000 };

/** The standard normal score with the chance `u` below it, by Tukey's lambda approximation. */
const scoreAt = (u: number) => 4.91 * (u ** 0.14 - (1 - u) ** 0.14);

export class BasketTrial {
  private readonly baskets: Baskets;
  private readonly rates: Float64Array;
  private readonly locker: Locker;
  private readonly days: number;
  /** The orders, and for each truck when it leaves and how many orders came before it. */
  private readonly times: number[] = [];
  private readonly drawn: Int32Array;
  private readonly trucks: { time: number; orders: number }[] = [];

  /** `rates` replace the baskets' own. About `orders` are drawn, always with the same seed. */
  constructor(baskets: Baskets, rates: Float64Array, items: ItemTerms, rhythm: Rhythm, orders: number) {
    const { timetable, clock, transitTime, spread } = rhythm;
    const [random, rate] = [new Random(1), total(rates, Number)];
    const wanted = (orders * timetable.gaps.length) / timetable.cycle / rate;
    const gaps = Math.ceil(Math.max(GAPS.least, Math.min(GAPS.most, wanted)) / 7) * 7;
    const start = timetable.gaps[0]!.start;
    for (let gap = 0, time = start; gap < gaps; gap++) {
      const first = clock.demandBy(time);
      time = timetable.after(time);
      const last = clock.demandBy(time);
      const wait = 1 / (rate * gammaAt(1, spreadOver(spread, last - first), scoreAt((0.5 + gap * GOLDEN) % 1)));
      for (let at = first + wait * exponential(random); at < last; at += wait * exponential(random))
        this.times.push(clock.timeOf(at));
      this.trucks.push({ time, orders: this.times.length });
    }
    // Each basket is drawn as nearly as can be in proportion to its rate, in a random order.
    const drawn = new Int32Array(this.times.length);
    for (let at = 0, basket = -1, reached = 0; at < drawn.length; at++) {
      while (reached < ((at + 0.5) * rate) / drawn.length) reached += rates[++basket]!;
      const other = Math.floor(random.uniform() * (at + 1));
      drawn[at] = drawn[other]!;
      drawn[other] = basket;
    }
    const end = this.trucks.at(-1)!.time;
    [this.baskets, this.rates, this.drawn, this.days] = [baskets, rates, drawn, end - start];
    this.locker = new Locker(items, { start, end, transitTime });
  }

  /** By basket, the orders served a day; and a day's holding. */
  run({ targets, minBasket }: Stock): { served: Float64Array; holding: number } {
    const { baskets, locker, drawn, times, rates } = this;
    const [asked, met] = [new Int32Array(baskets.count), new Int32Array(baskets.count)];
    let next = 0;
    locker.open(targets);
    for (const { time, orders } of this.trucks) {
      for (; next < orders; next++) {
        const basket = drawn[next]!;
        asked[basket]!++;
        if (!isOffered(baskets.price[basket]!, minBasket)) continue;
        if (locker.serveWhole(baskets, baskets.starts[basket]!, baskets.starts[basket + 1]!, times[next]!))
          met[basket]!++;
      }
      locker.load(time);
    }
    // A basket too rare to be drawn fares as those that were drawn once.
    const once = positionsWhere(baskets.count, (basket) => asked[basket] === 1);
    const usual = once.length > 0 ? total(once, (basket) => met[basket]!) / once.length : 1;
    const served = rates.map((rate, basket) => rate * (asked[basket]! > 0 ? met[basket]! / asked[basket]! : usual));
    return { served, holding: locker.holdingCost / this.days };
  }
}
