/** Exponential, normal and gamma variates. The first two use Marsaglia and Tsang's ziggurat with 256 layers. */
import type { Random } from "./random.ts";

interface Ziggurat {
  /** The right edge of each layer, from the base (index 0) up to 0 at the peak (index 256). */
  edges: Float64Array;
  heights: Float64Array;
}

/** Stacks layers of equal `area` under the density, starting from the one whose tail begins at `tailStart`. */
function ziggurat(tailStart: number, area: number, f: (x: number) => number, inverse: (y: number) => number): Ziggurat {
  const edges = new Float64Array(257);
  edges[0] = area / f(tailStart);
  edges[1] = tailStart;
  for (let i = 2; i < 256; i++) edges[i] = inverse(f(edges[i - 1]!) + area / edges[i - 1]!);
  return { edges, heights: edges.map(f) };
}

const EXPONENTIAL_TAIL = 7.69711747013105;
const NORMAL_TAIL = 3.654152885361009;
const { edges: EXPONENTIAL_EDGES, heights: EXPONENTIAL_HEIGHTS } = ziggurat(
  EXPONENTIAL_TAIL,
  (EXPONENTIAL_TAIL + 1) * Math.exp(-EXPONENTIAL_TAIL),
  (x) => Math.exp(-x),
  (y) => -Math.log(y),
);
const { edges: NORMAL_EDGES, heights: NORMAL_HEIGHTS } = ziggurat(
  NORMAL_TAIL,
  0.00492867323399,
  (x) => Math.exp((-x * x) / 2),
  (y) => Math.sqrt(-2 * Math.log(y)),
);

function underDensity(random: Random, heights: Float64Array, layer: number, density: number): boolean {
  return heights[layer]! + random.uniform() * (heights[layer + 1]! - heights[layer]!) < density;
}

/** Mean 1. The low 8 bits of one draw pick the layer and the other 24 the place in it. */
export function exponential(random: Random): number {
  const bits = random.bits();
  const layer = bits & 255;
  const x = ((bits >>> 8) + 0.5) * 2 ** -24 * EXPONENTIAL_EDGES[layer]!;
  return x < EXPONENTIAL_EDGES[layer + 1]! ? x : exponentialAtEdge(random, layer, x);
}

function exponentialAtEdge(random: Random, layer: number, x: number): number {
  if (layer === 0) return EXPONENTIAL_TAIL - Math.log(random.uniform());
  return underDensity(random, EXPONENTIAL_HEIGHTS, layer, Math.exp(-x)) ? x : exponential(random);
}

export function normal(random: Random): number {
  const bits = random.bits();
  const layer = bits & 255;
  const x = ((bits >> 8) + 0.5) * 2 ** -23 * NORMAL_EDGES[layer]!;
  return Math.abs(x) < NORMAL_EDGES[layer + 1]! ? x : normalAtEdge(random, layer, x);
}

function normalAtEdge(random: Random, layer: number, x: number): number {
  if (layer > 0) return underDensity(random, NORMAL_HEIGHTS, layer, Math.exp((-x * x) / 2)) ? x : normal(random);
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

  draw(random: Random): number {
    const value = cubeOfNormal(random, this.d, this.c);
    return this.power === 0 ? value : value * random.uniform() ** this.power;
  }
}

/** A gamma variate of whole shape and scale 1. */
export function erlang(random: Random, shape: number): number {
  return cubeOfNormal(random, shape - 1 / 3, 1 / Math.sqrt(9 * shape - 3));
}

function cubeOfNormal(random: Random, d: number, c: number): number {
  for (;;) {
    const x = normal(random);
    const e = c * x;
    const root = 1 + e;
    const v = root * root * root;
    const u = random.uniform();
    // The log of the acceptance ratio is 3d (ln(1 + e) − e + e²/2 − e³/3), and at least −(3/4) d e⁴ / min(1, 1 + e).
    if ((1 - u) * Math.min(1, root) > 0.75 * d * e * e * e * e) return d * v;
    if (root > 0 && Math.log(u) < (x * x) / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}
