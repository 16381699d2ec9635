/** Which lines are same-day. Where the export does not say, whole orders are drawn, many times over if there is time. */
import { groupsOf } from "../numeric/order.ts";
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
}

/** Numbers the orders of `lines` afresh, so that a draw depends on no other line. One with no order id is an order. */
export function ordersAmong(order: Int32Array, lines: Int32Array): Int32Array {
  const pairs = new Pairs();
  let last = 0;
  return lines.map((line, at) => {
    if (order[line] === 0 || order[line] !== order[lines[at - 1] ?? -1])
      last = pairs.add(order[line]!, order[line] === 0 ? line : 0);
    return last;
  });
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
  return Array.from({ length: rounds }, (_, round) => {
    for (let line = 0; line < time.length; line++) drawOf[line] = wayOf(line, round) + 1;
    const group = groupsOf(drawOf, ways + 1);
    return Array.from({ length: ways }, (_, way) => group(way + 1).slice());
  }).flat();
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
      const way = Math.floor(
        (mix(mix(order[line]! ^ salt) + Math.imul(round + 1, 0x9e3779b9)) >>> 0) / 2 ** 32 / share,
      );
      return way < ways ? way : -1;
    },
  };
}
