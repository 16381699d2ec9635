/** Which lines are same-day. Where the export does not say, whole orders are drawn, many times over if there is time. */
import { gathered, positionsWhere } from "../numeric/arrays.ts";
import { groupStarts, groupsOf } from "../numeric/order.ts";
import { Pairs } from "../numeric/pairs.ts";
import { mix } from "../simulation/random.ts";

/** A region's lines over a period, in time order. */
export interface Lines {
  time: Float64Array;
  item: Int32Array;
  quantity: Float64Array;
  /** Numbered from 0 as they come. */
  order: Int32Array;
  premium: Uint8Array;
  /** Each line's own, for one unit, where they are needed. */
  price?: Float64Array | undefined;
  profit?: Float64Array | undefined;
}

/** Numbers the orders of `lines` afresh, so that a draw depends on no other line. One with no order id is an order. */
export function ordersAmong(order: Int32Array, lines: Int32Array): Int32Array {
  const pairs = new Pairs();
  const numbers = new Int32Array(lines.length);
  for (let at = 0, last = 0; at < lines.length; at++) {
    const id = order[lines[at]!]!;
    if (id === 0 || at === 0 || id !== order[lines[at - 1]!]) last = pairs.add(id, id === 0 ? lines[at]! : 0);
    numbers[at] = last;
  }
  return numbers;
}

export function linesWhere(lines: Lines, passes: (line: number) => boolean): Lines {
  const kept = positionsWhere(lines.time.length, passes);
  if (kept.length === lines.time.length) return lines;
  const columns = Object.entries(lines).map(([name, values]) => [name, values && gathered(values, kept)]);
  const ids = lines.order.map((order) => order + 1);
  return { ...Object.fromEntries(columns), order: ordersAmong(ids, kept) };
}

export function countOrders({ order }: Lines): number {
  let count = 0;
  for (let line = 0; line < order.length; line++) count = Math.max(count, order[line]! + 1);
  return count;
}

/**
 * The same lines, with each order's side by side at the time of its first. `from` gives each line's old place. An id that
 * comes again on another day is another order, as with a till that numbers its receipts afresh.
 */
export function wholeOrdersIn(given: Lines): { lines: Lines; from: Int32Array } {
  const pairs = new Pairs();
  const orderOf = new Int32Array(given.order.length);
  for (let line = 0; line < orderOf.length; line++)
    orderOf[line] = pairs.add(given.order[line]!, Math.floor(given.time[line]!));
  const next = groupStarts(orderOf, pairs.count);
  const from = new Int32Array(orderOf.length);
  const [times, premium] = [new Float64Array(pairs.count).fill(Infinity), new Uint8Array(pairs.count)];
  for (let line = 0; line < orderOf.length; line++) {
    const order = orderOf[line]!;
    from[next[order]!++] = line;
    times[order] = Math.min(times[order]!, given.time[line]!);
    premium[order]! |= given.premium[line]!;
  }
  const order = gathered(orderOf, from);
  const [item, quantity] = [gathered(given.item, from), gathered(given.quantity, from)];
  const [price, profit] = [given.price, given.profit].map((values) => values && gathered(values, from));
  return {
    from,
    lines: { time: gathered(times, order), item, quantity, order, premium: gathered(premium, order), price, profit },
  };
}

/** In each round a line falls in one of `ways` draws, or in none (−1). */
export interface Draws {
  rounds: number;
  ways: number;
  wayOf(line: number, round: number): number;
}

export const asShipped = (premium: Uint8Array): Draws => ({ rounds: 1, ways: 1, wayOf: (line) => premium[line]! - 1 });

/** Each draw's same-day lines, in time order. */
export function linesByDraw({ time }: Lines, { rounds, ways, wayOf }: Draws): Int32Array[] {
  const drawOf = new Int32Array(time.length);
  const draws: Int32Array[] = [];
  for (let round = 0; round < rounds; round++) {
    for (let line = 0; line < time.length; line++) drawOf[line] = wayOf(line, round) + 1;
    const group = groupsOf(drawOf, ways + 1);
    for (let way = 0; way < ways; way++) draws.push(group(way + 1));
  }
  return draws;
}

/** The orders and units of all the draws. */
export function askedIn(lines: Lines, draws: Int32Array[]): { orders: number; units: number } {
  const { order, quantity } = lines;
  const lastDraw = new Int32Array(countOrders(lines)).fill(-1);
  let orders = 0;
  let units = 0;
  for (let draw = 0; draw < draws.length; draw++) {
    const some = draws[draw]!;
    for (let at = 0; at < some.length; at++) {
      const line = some[at]!;
      if (lastDraw[order[line]!] !== draw) orders++;
      lastDraw[order[line]!] = draw;
      units += quantity[line]!;
    }
  }
  return { orders, units };
}

const MOST_DRAWS = 40;

/** The draws of a round share no order, which evens out their luck. Together they hold about `budget` lines, or one draw. */
export function drawn({ order }: Lines, share: number, seed: number, budget: number): Draws {
  const affordable = Math.max(1, Math.min(MOST_DRAWS, Math.floor(budget / (share * order.length || 1))));
  const ways = Math.min(affordable, 10, Math.floor(1 / share + 1e-9));
  const salt = mix(seed | 0);
  return {
    rounds: share === 1 ? 1 : Math.floor(affordable / ways),
    ways,
    wayOf(line, round) {
      const bits = mix(mix(order[line]! ^ salt) + Math.imul(round + 1, 0x9e3779b9));
      const way = Math.floor((bits >>> 0) / 2 ** 32 / share);
      return way < ways ? way : -1;
    },
  };
}
