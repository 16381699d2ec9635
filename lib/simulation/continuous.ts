/** Exponential, normal and gamma variates. The first two use Marsaglia and Tsang's ziggurat. */
import { lastTrue } from "../numeric/search.ts";
import { type Random, toUniform } from "./random.ts";

/** With 1,024 layers, under 1% of draws need more than a multiplication and a comparison. */
const LAYER_BITS = 10;
const LAYERS = 2 ** LAYER_BITS;

/**
 * Stacks layers of equal area under the density f. `edges` holds the right edge of each, from the base up to 0 at the
 * peak. The tail starts where that makes the layers end exactly at the peak.
 */
function ziggurat(f: (x: number) => number, inverse: (y: number) => number, tailArea: (x: number) => number) {
  const edges = new Float64Array(LAYERS + 1);
  const staysBelowPeak = (tailStart: number) => {
    const area = tailStart * f(tailStart) + tailArea(tailStart);
    edges.set([area / f(tailStart), tailStart]);
    let height = f(tailStart);
    for (let i = 1; i < LAYERS && height < 1; i++) {
      height += area / edges[i]!;
      if (i + 1 < LAYERS) edges[i + 1] = inverse(height);
    }
    return height < 1;
  };
  const tail = lastTrue(12, 3, staysBelowPeak);
  staysBelowPeak(tail);
  return { tail, edges, heights: edges.map(f) };
}

const decay = (x: number) => Math.exp(-x);
const bell = (x: number) => Math.exp((-x * x) / 2);

/** The area under `bell` beyond x, by Laplace's continued fraction. */
function bellTail(x: number): number {
  let fraction = x;
  for (let k = 60; k > 0; k--) fraction = x + k / fraction;
  return bell(x) / fraction;
}

const {
  tail: EXPONENTIAL_TAIL,
  edges: EXPONENTIAL_EDGES,
  heights: EXPONENTIAL_HEIGHTS,
} = ziggurat(decay, (y) => -Math.log(y), decay);
const {
  tail: NORMAL_TAIL,
  edges: NORMAL_EDGES,
  heights: NORMAL_HEIGHTS,
} = ziggurat(bell, (y) => Math.sqrt(-2 * Math.log(y)), bellTail);

function underDensity(random: Random, heights: Float64Array, layer: number, density: number): boolean {
  return heights[layer]! + random.uniform() * (heights[layer + 1]! - heights[layer]!) < density;
}

/** Mean 1. The low bits of one draw pick the layer, and the others the place in it. */
export function exponential(random: Random): number {
  const bits = random.bits();
  const layer = bits & (LAYERS - 1);
  const x = ((bits >>> LAYER_BITS) + 0.5) * (LAYERS / 2 ** 32) * EXPONENTIAL_EDGES[layer]!;
  return x < EXPONENTIAL_EDGES[layer + 1]! ? x : exponentialAtEdge(random, layer, x);
}

/** `exponential`, `count` times. */
export function fillExponential(random: Random, out: Float64Array, count: number): void {
  const [bits, edges] = [random.batch(count), EXPONENTIAL_EDGES];
  for (let i = 0; i < count; i++) {
    const layer = bits[i]! & (LAYERS - 1);
    const x = ((bits[i]! >>> LAYER_BITS) + 0.5) * (LAYERS / 2 ** 32) * edges[layer]!;
    out[i] = x;
    if (x >= edges[layer + 1]!) out[i] = exponentialAtEdge(random, layer, x);
  }
}

function exponentialAtEdge(random: Random, layer: number, x: number): number {
  if (layer === 0) return EXPONENTIAL_TAIL - Math.log(random.uniform());
  return underDensity(random, EXPONENTIAL_HEIGHTS, layer, decay(x)) ? x : exponential(random);
}

export function normal(random: Random): number {
  const bits = random.bits();
  const layer = bits & (LAYERS - 1);
  const x = ((bits >> LAYER_BITS) + 0.5) * (LAYERS / 2 ** 31) * NORMAL_EDGES[layer]!;
  return Math.abs(x) < NORMAL_EDGES[layer + 1]! ? x : normalAtEdge(random, layer, x);
}

function normalAtEdge(random: Random, layer: number, x: number): number {
  if (layer > 0) return underDensity(random, NORMAL_HEIGHTS, layer, bell(x)) ? x : normal(random);
  for (;;) {
    const beyond = -Math.log(random.uniform()) / NORMAL_TAIL;
    if (-2 * Math.log(random.uniform()) > beyond * beyond) return Math.sign(x) * (NORMAL_TAIL + beyond);
  }
}

/** Scale 1, by Marsaglia and Tsang's cube of a normal variate. The constants are computed once per shape. */
export class Gamma {
  private readonly d: number;
  private readonly c: number;
  /** Shapes below 1 are drawn at shape + 1 and multiplied by a uniform variate to this power. */
  private readonly power: number;

  constructor(shape: number) {
    this.d = (shape < 1 ? shape + 1 : shape) - 1 / 3;
    this.c = 1 / Math.sqrt(9 * this.d);
    this.power = shape < 1 ? 1 / shape : 0;
  }

  /** The loop handles the draws that pass both quick tests, which is nearly all, and calls nothing for them. */
  fill(random: Random, out: Float64Array, count: number): void {
    const { d, c, power } = this;
    const [bits, edges] = [random.batch(2 * count), NORMAL_EDGES];
    for (let i = 0; i < count; i++) {
      const layer = bits[2 * i]! & (LAYERS - 1);
      const x = ((bits[2 * i]! >> LAYER_BITS) + 0.5) * (LAYERS / 2 ** 31) * edges[layer]!;
      const u = toUniform(bits[2 * i + 1]!);
      const e = c * x;
      out[i] = d * (1 + e) * (1 + e) * (1 + e);
      const inside = Math.abs(x) < edges[layer + 1]!;
      if (inside && surelyAccepted(d, e, u)) continue;
      out[i] = cubeOfNormal(random, d, c, inside ? x : normalAtEdge(random, layer, x), u);
    }
    for (let i = 0; power > 0 && i < count; i++) out[i]! *= random.uniform() ** power;
  }
}

/** A gamma variate of whole shape and scale 1. */
export function erlang(random: Random, shape: number): number {
  return cubeOfNormal(random, shape - 1 / 3, 1 / Math.sqrt(9 * shape - 3), normal(random), random.uniform());
}

/** The log of the acceptance ratio is 3d (ln(1 + e) − e + e²/2 − e³/3), and at least −(3/4) d e⁴ / (1 − |e|). */
function surelyAccepted(d: number, e: number, u: number): boolean {
  return (1 - u) * (1 - Math.abs(e)) > 0.75 * d * (e * e) * (e * e);
}

/** Tests the normal variate x against the uniform u, and draws both afresh until a pair passes. */
function cubeOfNormal(random: Random, d: number, c: number, x: number, u: number): number {
  const v = (1 + c * x) * (1 + c * x) * (1 + c * x);
  if (surelyAccepted(d, c * x, u) || (v > 0 && Math.log(u) < (x * x) / 2 + d * (1 - v + Math.log(v)))) return d * v;
  return cubeOfNormal(random, d, c, normal(random), random.uniform());
}
