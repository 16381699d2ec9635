/** Poisson variates whose mean changes from draw to draw. */
import { logPoissonMass, poissonMasses, poissonSpan } from "../numeric/poisson.ts";
import { exponential } from "./continuous.ts";
import { type Random, toUniform } from "./random.ts";

/** Means below this use an alias table for the nearest lower multiple of 1 / TABLES_PER_UNIT. */
const TABLED_MEANS = 512;
const TABLES_PER_UNIT = 8;

/** Walker's alias tables, built on first use: per column, a threshold on 31 bits, its own count and its alias. */
const tables = new Array<Int32Array | undefined>(TABLED_MEANS * TABLES_PER_UNIT).fill(undefined);

function buildTable(index: number): Int32Array {
  const mean = index / TABLES_PER_UNIT;
  const { first } = poissonSpan(mean);
  const masses = poissonMasses(mean);
  const heights = masses.map((mass) => mass * masses.length);
  const table = new Int32Array(3 * masses.length);
  const [short, tall]: [number[], number[]] = [[], []];
  heights.forEach((height, column) => {
    (height < 1 ? short : tall).push(column);
    table.set([0, first + column, first + column], 3 * column);
  });
  while (short.length > 0 && tall.length > 0) {
    const [column, donor] = [short.pop()!, tall.pop()!];
    table[3 * column] = Math.floor(heights[column]! * 2 ** 31);
    table[3 * column + 2] = first + donor;
    heights[donor]! -= 1 - heights[column]!;
    (heights[donor]! < 1 ? short : tall).push(donor);
  }
  tables[index] = table;
  return table;
}

/** For each of `count` intervals, the arrivals in it at this rate. */
export function fillPoisson(
  random: Random,
  rate: number,
  intervals: Float64Array,
  out: Float64Array,
  count: number,
): void {
  const bits = random.batch(3 * count);
  for (let i = 0; i < count; i++) {
    const mean = rate * intervals[i]!;
    if (mean >= TABLED_MEANS) {
      out[i] = transformedRejection(random, mean);
      continue;
    }
    const index = (mean * TABLES_PER_UNIT) | 0;
    const table = tables[index] ?? buildTable(index);
    const at = 3 * ((toUniform(bits[3 * i]!) * table.length * (1 / 3)) | 0);
    // A sign bit picks the column's own count or its alias. A branch here would be mispredicted half the time.
    let arrivals = table[at + 2 - (((bits[3 * i + 1]! >>> 1) - table[at]!) >>> 31)]!;
    // What the table leaves of the mean is a short stretch of a unit-rate process, whose arrivals are counted.
    // The first comes after −ln(1 − u) ≥ u, which is mostly too late.
    const stretch = mean - index / TABLES_PER_UNIT;
    const u = toUniform(bits[3 * i + 2]!);
    if (u < stretch) for (let rest = stretch + Math.log1p(-u); rest > 0; arrivals++) rest -= exponential(random);
    out[i] = arrivals;
  }
}

const [ONE, single] = [Float64Array.of(1), new Float64Array(1)];

export function poisson(random: Random, mean: number): number {
  fillPoisson(random, mean, ONE, single, 1);
  return single[0]!;
}

/** Hörmann's PTRS (1993), with its published constants. */
function transformedRejection(random: Random, mean: number): number {
  const b = 0.931 + 2.53 * Math.sqrt(mean);
  const a = -0.059 + 0.02483 * b;
  const surelyAccepted = 0.9277 - 3.6224 / (b - 2);
  for (;;) {
    const u = random.uniform() - 0.5;
    const v = random.uniform();
    const toEdge = 0.5 - Math.abs(u);
    const count = Math.floor(((2 * a) / toEdge + b) * u + mean + 0.43);
    if (toEdge >= 0.07 && v <= surelyAccepted) return count;
    if (count < 0 || (toEdge < 0.013 && v > toEdge)) continue;
    const hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (toEdge * toEdge) + b);
    if (Math.log(v * hat) <= logPoissonMass(mean, count)) return count;
  }
}
