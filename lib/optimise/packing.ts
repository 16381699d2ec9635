/** From prices to whole stock targets at one interval. */
import type { Prices, Units } from "./prices.ts";

class Packing {
  gain = 0;
  space = 0;
  load = 0;
  readonly stock: Int32Array;
  private readonly units: Units;

  /** Starts with every unit that is worth more than its price. */
  constructor(units: Units, prices: Prices) {
    this.units = units;
    this.stock = new Int32Array(units.offsets.length - 1);
    for (let item = 0; item < this.stock.length; item++) {
      while (this.hasNext(item) && units.ratio(this.next(item), prices.truck) > prices.locker) this.change(item, 1);
    }
  }

  next(item: number): number {
    return this.units.offsets[item]! + this.stock[item]!;
  }

  hasNext(item: number): boolean {
    return this.next(item) < this.units.offsets[item + 1]!;
  }

  change(item: number, by: 1 | -1): void {
    const unit = this.next(item) - (by < 0 ? 1 : 0);
    this.stock[item]! += by;
    this.gain += by * this.units.gains[unit]!;
    this.space += by * this.units.sizes[unit]!;
    this.load += by * this.units.loads[unit]!;
  }
}

/** Spends the space that the prices leave, best unit first, and drops loss-making units that the truck does not need. */
export function fillGreedily(units: Units, prices: Prices): Packing {
  const packing = new Packing(units, prices);
  const { gains, loads, sizes } = units;
  const wanted = (item: number) => {
    const unit = packing.next(item);
    if (!packing.hasNext(item) || packing.space + sizes[unit]! > units.lockerRoom) return false;
    if (packing.load > units.truckRoom) return loads[unit]! < 0;
    return gains[unit]! > 0 && packing.load + loads[unit]! <= units.truckRoom;
  };
  let items = [...packing.stock.keys()];
  for (const item of items) {
    for (let last = packing.next(item) - 1; last >= units.offsets[item]!; last--) {
      if (gains[last]! > 0 || packing.load - loads[last]! > units.truckRoom) break;
      packing.change(item, -1);
    }
  }
  // The steps under one edge of an envelope tie, and are better than any that the rounds below would share out.
  for (const item of units.envelope ? items : [])
    while (wanted(item) && units.ratio(packing.next(item), prices.truck) >= prices.locker * (1 - 1e-9))
      packing.change(item, 1);
  for (items = items.filter(wanted); items.length > 0; items = items.filter(wanted)) {
    const ranked = items.map((item) => ({ item, ratio: units.ratio(packing.next(item), prices.truck) }));
    for (const { item } of ranked.sort((a, b) => b.ratio - a.ratio)) if (wanted(item)) packing.change(item, 1);
  }
  return packing;
}

/** Another target for one item, and what it changes. `regret` is the priced profit that it gives up. */
interface Move {
  item: number;
  by: number;
  regret: number;
  gain: number;
  space: number;
  load: number;
}

const MOVES_AN_ITEM = 20;
const MOVABLE_ITEMS = 60;
const MOST_TRIALS = 30_000;

function movesOf(units: Units, prices: Prices, priced: Packing, item: number, gap: number): Move[] {
  const moves: Move[] = [];
  for (const step of [1, -1]) {
    let [gain, space, load] = [0, 0, 0];
    for (let by = step; Math.abs(by) <= MOVES_AN_ITEM; by += step) {
      const unit = priced.next(item) + by - (step > 0 ? 1 : 0);
      if (unit < units.offsets[item]! || unit >= units.offsets[item + 1]!) break;
      gain += step * units.gains[unit]!;
      space += step * units.sizes[unit]!;
      load += step * units.loads[unit]!;
      const regret = prices.locker * space + prices.truck * load - gain;
      if (regret < gap) moves.push({ item, by, regret, gain, space, load });
      else if (!units.envelope) break;
    }
  }
  return moves.sort((a, b) => a.regret - b.regret);
}

/**
 * The best whole targets that can be found, or undefined when none fits the truck.
 *
 * A plan falls short of the bound by at least the sum of its moves' regrets. So only sets of moves whose regrets add
 * up to less than the gap can win; these are tried, fewest moves first. On a small lane that is all of them.
 */
export function pack(units: Units, best: Prices & { bound: number }, safe: Prices) {
  const greedy = fillGreedily(units, safe);
  let record = greedy.load <= units.truckRoom ? greedy.gain : -Infinity;
  const enough = best.bound - 1e-10 * Math.abs(best.bound);
  if (record >= enough) return { stock: greedy.stock, gain: record };

  const priced = new Packing(units, best);
  const choices = Array.from(priced.stock, (_, item) => movesOf(units, best, priced, item, enough - record))
    .filter((moves) => moves.length > 0)
    .sort((a, b) => a[0]!.regret - b[0]!.regret)
    .slice(0, MOVABLE_ITEMS);
  const taken: Move[] = [];
  let winner: Move[] | undefined;
  let trials = 0;
  let deeper = true;
  const extend = (from: number, depth: number, regret: number, gain: number, space: number, load: number): void => {
    if (gain > record && space <= units.lockerRoom && load <= units.truckRoom) [record, winner] = [gain, [...taken]];
    for (let at = from; at < choices.length && regret + choices[at]![0]!.regret < enough - record; at++) {
      deeper ||= depth === 0;
      for (const move of choices[at]!) {
        if (depth === 0 || regret + move.regret >= enough - record || ++trials > MOST_TRIALS) break;
        taken.push(move);
        extend(at + 1, depth - 1, regret + move.regret, gain + move.gain, space + move.space, load + move.load);
        taken.pop();
      }
      if (depth === 0 || trials > MOST_TRIALS) return;
    }
  };
  for (let depth = 1; deeper && trials <= MOST_TRIALS; depth++) {
    deeper = false;
    extend(0, depth, 0, priced.gain, priced.space, priced.load);
  }
  if (!winner) return record === -Infinity ? undefined : { stock: greedy.stock, gain: record };
  for (const { item, by } of winner) priced.stock[item]! += by;
  return { stock: priced.stock, gain: record };
}
