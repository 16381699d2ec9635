/** How many units a line is for: the item's own lines, those of the same sku elsewhere, and those of items at a like price. */
import { tabulated, widened } from "../numeric/arrays.ts";
import { arrangedBy, groupsOf } from "../numeric/order.ts";
import { Pairs } from "../numeric/pairs.ts";
import type { Columns } from "../orders/columns.ts";
import type { Sizes } from "./compound.ts";
import type { Follower } from "./sales.ts";

const HALF_LIFE = 60;
/** What an item's own lines are topped up with, in lines. These, the half-life and the classes are judgements. */
const FROM_ELSEWHERE = 5;
const FROM_KIN = 4;

/** Whole sizes up to `exact` have a class each. Others share classes e^(1/16), or 6%, wide, each at the mean of its lines. */
const CLASSES = { exact: 32, perLog: 16, offset: 1000 };
const sharedClassOf = (units: number) => CLASSES.offset + Math.round(CLASSES.perLog * Math.log(Math.max(1e-6, units)));
const classOf = (units: number) => (units <= CLASSES.exact && Number.isInteger(units) ? units : sharedClassOf(units));

/** Lists of sizes with their weights in lines, as one array: row r is the pairs from `starts[r]` up to `starts[r + 1]`. */
export interface SizeRows {
  starts: Int32Array;
  pairs: Float64Array;
}

/** Adds up weighted sizes by class. */
export class Mixture {
  lines = 0;
  /** Its classes as they first came, with the lines and units of each. */
  private readonly classes: number[] = [];
  private readonly sums: number[] = [];

  add(size: number, lines: number): void {
    if (!(lines > 0)) return;
    const { classes, sums } = this;
    const key = classOf(size);
    const at = classes.indexOf(key);
    if (at < 0) {
      classes.push(key);
      sums.push(lines, lines * size);
    } else {
      sums[2 * at]! += lines;
      sums[2 * at + 1]! += lines * size;
    }
    this.lines += lines;
  }

  private sizeAt(at: number): number {
    return this.classes[at]! <= CLASSES.exact ? this.classes[at]! : this.sums[2 * at + 1]! / this.sums[2 * at]!;
  }

  /** Size, weight, size, weight and so on, with the weights scaled to `lines`. */
  pairs(lines = this.lines): number[] {
    const pairs: number[] = [];
    for (let at = 0; at < this.classes.length; at++)
      pairs.push(this.sizeAt(at), (this.sums[2 * at]! * lines) / this.lines);
    return pairs;
  }

  sizes(): Sizes {
    const [units, chances]: [number[], number[]] = [[], []];
    for (let at = 0; at < this.classes.length; at++) {
      units.push(this.sizeAt(at));
      chances.push(this.sums[2 * at]! / this.lines);
    }
    return { units, chances };
  }
}

export function sizeRows(rows: number[][]): SizeRows {
  const starts = new Int32Array(rows.length + 1);
  for (const [at, row] of rows.entries()) starts[at + 1] = starts[at]! + row.length;
  const pairs = new Float64Array(starts[rows.length]!);
  rows.forEach((row, at) => void pairs.set(row, starts[at]));
  return { starts, pairs };
}

/** One row from each table, mixed by their weights. */
export function sizesOf(...parts: [SizeRows, number][]): Sizes {
  const mixture = new Mixture();
  for (const [{ starts, pairs }, row] of parts)
    for (let at = starts[row]!; at < starts[row + 1]!; at += 2) mixture.add(pairs[at]!, pairs[at + 1]!);
  return mixture.sizes();
}

function sumsOf({ starts, pairs }: SizeRows) {
  const [lines, units] = [new Float64Array(starts.length - 1), new Float64Array(starts.length - 1)];
  for (let row = 0; row < lines.length; row++) {
    for (let at = starts[row]!; at < starts[row + 1]!; at += 2) {
      lines[row]! += pairs[at + 1]!;
      units[row]! += pairs[at]! * pairs[at + 1]!;
    }
  }
  return { lines, units };
}

/** The mean units of a line, for each row of `own` mixed with the row of `shared` that `kin` names. */
export function meanSizes(own: SizeRows, shared: SizeRows, kin: Int32Array): Float64Array {
  const [a, b] = [sumsOf(own), sumsOf(shared)];
  return tabulated(
    kin.length,
    (row) => (a.units[row]! + b.units[kin[row]!]!) / (a.lines[row]! + b.lines[kin[row]!]!) || 0,
  );
}

/** The lines of each item in each class of size. */
export class SizeCounts implements Follower {
  private readonly pairs = new Pairs();
  private lines = new Float64Array(64);
  private units = new Float64Array(64);
  private readonly columns: Columns;

  constructor(columns: Columns) {
    this.columns = columns;
  }

  fade(days: number): void {
    const by = 0.5 ** (days / HALF_LIFE);
    for (const sums of [this.lines, this.units]) for (let pair = 0; pair < this.pairs.count; pair++) sums[pair]! *= by;
  }

  add(first: number, end: number, age: number): void {
    const { item, quantity } = this.columns;
    const weight = 0.5 ** (age / HALF_LIFE);
    for (let line = first; line < end; line++) {
      const units = quantity[line]!;
      if (!(units > 0)) continue;
      const pair = this.pairs.add(item[line]!, classOf(units));
      if (pair === this.lines.length)
        [this.lines, this.units] = [widened(this.lines, 2 * pair), widened(this.units, 2 * pair)];
      this.lines[pair]! += weight;
      this.units[pair]! += weight * units;
    }
  }

  /** A whole size is not worked out from its faded sums, whose rounding would put it in a shared class. */
  private sizeOf(pair: number): number {
    const key = this.pairs.second[pair]!;
    return key <= CLASSES.exact ? key : this.units[pair]! / this.lines[pair]!;
  }

  /** The sizes as they stand. `kinOf` puts each sku in one of `kins` groups. */
  estimate(kinOf: Int32Array, kins: number) {
    const { skuOf, skus } = this.columns;
    const { starts, positions: byItem } = arrangedBy(this.pairs.first.subarray(0, this.pairs.count), skuOf.length);
    const addItem = (mixture: Mixture, item: number) => {
      for (let at = starts[item]!; at < starts[item + 1]!; at++)
        mixture.add(this.sizeOf(byItem[at]!), this.lines[byItem[at]!]!);
      return mixture;
    };
    const kin = Array.from({ length: kins }, () => new Mixture());
    skuOf.forEach((sku, item) => void addItem(kin[kinOf[sku]!]!, item));
    const itemsOf = groupsOf(skuOf, skus.length);
    const everywhere: Mixture[] = [];
    return {
      kin: sizeRows(kin.map((mixture) => mixture.pairs(FROM_KIN))),
      /** `item` is −1 for a sku that the region has not sold. */
      rowOf(sku: number, item: number): number[] {
        const own = item < 0 ? new Mixture() : addItem(new Mixture(), item);
        if (item >= 0 && itemsOf(sku).length === 1) return own.pairs();
        everywhere[sku] ??= itemsOf(sku).reduce(addItem, new Mixture());
        const pairs = everywhere[sku].pairs(Math.min(FROM_ELSEWHERE, everywhere[sku].lines - own.lines));
        for (let at = 0; at < pairs.length; at += 2) own.add(pairs[at]!, pairs[at + 1]!);
        return own.pairs();
      },
    };
  }
}
