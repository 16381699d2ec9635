/** Days out of stock are not days of no demand, so the lines that were missed are put back before anything is learned. */
import { firstAtLeast, gathered } from "../numeric/arrays.ts";
import { total } from "../numeric/total.ts";
import { type Closure, joined } from "../orders/closures.ts";
import type { Columns } from "../orders/columns.ts";
import { daysIn } from "../orders/period.ts";

/** `end` is the first day back, or Infinity if that is not known. */
export interface Outage {
  item: number;
  first: number;
  end: number;
}

/** In days, and all judgements. An item's share of the lines has this half-life, and rests on at least `leastDays` of trade. */
const SHARE = { halfLife: 30, leastDays: 14 };
/** An item that is still out after `dropped` days is taken to be discontinued. Nothing is put back after `filled`. */
export const OUT_FOR = { dropped: 28, filled: 91 };
/** A day is distorted if it lacks this much more of its lines than the median of the last `days` does. */
const DISTORTED = { share: 0.05, days: 182 };
/** A missed line copies the size of one of the item's last so many. */
const SIZES = 16;

/** What is known of an item that is out at some time, from the days on which it was in stock. */
interface Tracked {
  item: number;
  /** The latest first. */
  outages: Outage[];
  lines: number;
  exposure: number;
  sizes: number[];
  today: number;
  owed: number;
  filled: number;
}

export class MissedSales {
  /** The history with the missed lines in it. They have no price. */
  readonly columns: Columns;
  /** The missed lines alone, each with the real line that it follows. */
  readonly missed: { after: number; item: number; quantity: number }[] = [];
  /** With an end at the first sale after one that had none. */
  private readonly outages: Outage[];
  private readonly shares: { day: number; share: number }[] = [];

  constructor(real: Columns, outages: Outage[]) {
    this.outages = outages.map((one) => ({ ...one }));
    if (outages.length > 0) this.fill(real);
    this.columns = this.missed.length > 0 ? this.merged(real) : real;
  }

  /** Day by day: missed lines = the item's share · the lines of items in stock / (1 − the shares of all that are out). */
  private fill({ time, item, quantity }: Columns): void {
    const tracked = new Map<number, Tracked>();
    for (const outage of this.outages.toSorted((a, b) => b.first - a.first)) {
      const blank = { item: outage.item, outages: [], lines: 0, exposure: 0, sizes: [], today: 0, owed: 0, filled: 0 };
      (tracked.get(outage.item) ?? tracked.set(outage.item, blank).get(outage.item)!).outages.push(outage);
    }
    const keep = 0.5 ** (1 / SHARE.halfLife);
    let [shopLines, shopDays] = [0, 0];
    for (const day of daysIn(time)) {
      const sold: number[] = [];
      for (let line = firstAtLeast(time, day); time[line]! < day + 1; line++) {
        if (!(quantity[line]! > 0)) continue;
        sold.push(line);
        const one = tracked.get(item[line]!);
        if (one) one.today++;
        if (one && one.sizes.push(quantity[line]!) > SIZES) one.sizes.shift();
      }
      const out = new Set<Tracked>();
      for (const one of tracked.values()) {
        for (let next = one.outages.at(-1); next && next.first <= day; next = one.outages.at(-1)) {
          if (next.end === Infinity && next.first < day && one.today > 0) next.end = day;
          if (next.end > day) out.add(one);
          if (next.end > day) break;
          one.outages.pop();
        }
      }
      const shareOf = (one: Tracked) =>
        day - one.outages.at(-1)!.first < OUT_FOR.filled
          ? one.lines / Math.max(one.exposure, (SHARE.leastDays * shopLines) / shopDays) || 0
          : 0;
      const all = (sold.length - total([...out], ({ today }) => today)) / Math.max(0.1, 1 - total([...out], shareOf));
      const missed = [...out].flatMap((one) => {
        one.owed = Math.max(0, one.owed + shareOf(one) * all - one.today);
        const count = Math.floor(one.owed);
        one.owed -= count;
        return Array.from({ length: count }, (_, at) => ({
          after: sold[Math.floor(((at + 0.5) * sold.length) / count)]!,
          item: one.item,
          quantity: one.sizes[one.filled++ % one.sizes.length]!,
        }));
      });
      for (const line of missed.sort((a, b) => a.after - b.after)) this.missed.push(line);
      this.shares.push({ day, share: missed.length / (missed.length + sold.length) || 0 });
      for (const one of tracked.values()) {
        if (!out.has(one) && one.sizes.length > 0)
          [one.lines, one.exposure] = [keep * one.lines + one.today, keep * one.exposure + all];
        one.today = 0;
      }
      [shopLines, shopDays] = [keep * shopLines + all, keep * shopDays + 1];
    }
  }

  private merged(real: Columns): Columns {
    const from = new Int32Array(real.time.length + this.missed.length);
    const places = this.missed.map(({ after }, at) => after + at + 1);
    for (let [at, next] = [0, 0]; at < from.length; at++) {
      if (at === places[next]) next++;
      from[at] = at - next;
    }
    const names = ["time", "item", "order", "quantity", "price", "profit"] as const;
    const columns: Columns = {
      ...real,
      ...Object.fromEntries(names.map((name) => [name, gathered(real[name], from)])),
    };
    this.missed.forEach(({ item, quantity }, at) => {
      const line = places[at]!;
      [columns.item[line], columns.quantity[line]] = [item, quantity];
      columns.price[line] = columns.profit[line] = Number.NaN;
    });
    return columns;
  }

  /** The days before `end` whose orders are unlike the shop's usual ones, for what they lack. */
  distortedBefore(end: number): Closure[] {
    const known = this.shares.filter(({ day }) => day < end);
    const recent = known.slice(-DISTORTED.days).map(({ share }) => share);
    const usual = recent.sort((a, b) => a - b)[recent.length >> 1]!;
    return joined(
      known.filter(({ share }) => share > usual + DISTORTED.share).map(({ day }) => ({ first: day, days: 1 })),
    );
  }

  /** Those that are out at the start of `day`, with no sign yet of their end. */
  outOn(day: number): Outage[] {
    return this.outages.filter(({ first, end }) => first < day && end > day);
  }
}
