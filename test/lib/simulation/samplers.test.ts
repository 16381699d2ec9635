import { describe, expect, it } from "vitest";
import { erlang, exponential, fillExponential, Gamma, normal } from "../../../lib/simulation/continuous.ts";
import { fillPoisson } from "../../../lib/simulation/counts.ts";
import { Random } from "../../../lib/simulation/random.ts";
import { masses, range, simpson, sum } from "../../support/plain-model.ts";

const DRAWS = 400_000;

/** Pearson's statistic in standard deviations (Wilson and Hilferty), for the cells that `edges` bound. */
function misfit(draws, edges, cdf) {
  const counts = new Array(edges.length + 1).fill(0);
  let cell = 0;
  for (const draw of draws.sort()) {
    while (draw > edges[cell]) cell++;
    counts[cell]++;
  }
  const levels = [0, ...edges.map(cdf), 1];
  const cells = counts
    .map((count, at) => [count, draws.length * (levels[at + 1] - levels[at])])
    .filter(([, mean]) => mean > 5);
  const spread = 2 / (9 * (cells.length - 1));
  const statistic = sum(cells.map(([count, mean]) => (count - mean) ** 2 / mean));
  return (Math.cbrt(statistic / (cells.length - 1)) - 1 + spread) / Math.sqrt(spread);
}

const grid = (from, to) => range(80, 1).map((at) => from + ((to - from) * at) / 80);
const oneByOne = (draw) => {
  const random = new Random(11);
  return Float64Array.from({ length: DRAWS }, () => draw(random));
};
const inBatches = (fill) => {
  const [random, draws] = [new Random(12), new Float64Array(DRAWS)];
  for (let at = 0; at < DRAWS; at += 250) fill(random, draws.subarray(at, at + 250), 250);
  return draws;
};
const erlangCdf = (shape) => (x) => 1 - sum(masses(x, shape));
const normalCdf = (x) => 0.5 + simpson((t) => Math.exp((-t * t) / 2), 0, x, 200) / Math.sqrt(2 * Math.PI);

describe("a chi-square test", () => {
  it("passes the uniform generator, within a stream and across streams", () => {
    expect(
      misfit(
        oneByOne((random) => random.uniform()),
        grid(0, 1),
        (x) => x,
      ),
    ).toBeLessThan(3.5);
    const firsts = Float64Array.from({ length: 50_000 }, (_, stream) => new Random(1, stream).uniform());
    expect(misfit(firsts, grid(0, 1), (x) => x)).toBeLessThan(3.5);
  });

  it("passes the exponential samplers, far into the tail", () => {
    for (const draws of [oneByOne(exponential), inBatches(fillExponential)]) {
      expect(misfit(draws, grid(0, 10), erlangCdf(1))).toBeLessThan(3.5);
    }
  });

  it("fails a sampler that is 2% off", () => {
    expect(
      misfit(
        oneByOne((random) => 1.02 * exponential(random)),
        grid(0, 10),
        erlangCdf(1),
      ),
    ).toBeGreaterThan(3.5);
  });

  it("passes the normal sampler", () => {
    expect(misfit(oneByOne(normal), grid(-4.2, 4.2), normalCdf)).toBeLessThan(3.5);
  });

  it.each([1, 2, 7, 91])("passes both gamma samplers at shape %i", (shape) => {
    const edges = grid(Math.max(0, shape - 4 * Math.sqrt(shape)), shape + 6 * Math.sqrt(shape));
    const gamma = new Gamma(shape);
    expect(misfit(inBatches(gamma.fill.bind(gamma)), edges, erlangCdf(shape))).toBeLessThan(3.5);
    expect(
      misfit(
        oneByOne((random) => erlang(random, shape)),
        edges,
        erlangCdf(shape),
      ),
    ).toBeLessThan(3.5);
  });

  it("passes the gamma sampler at shape 1/2, which is half a squared normal", () => {
    const gamma = new Gamma(0.5);
    const cdf = (x) => 2 * normalCdf(Math.sqrt(2 * x)) - 1;
    expect(misfit(inBatches(gamma.fill.bind(gamma)), grid(0, 6), cdf)).toBeLessThan(3.5);
  });

  it.each([0.06, 0.99, 7.3, 69.12, 511.99, 512, 650.5])("passes the Poisson sampler at mean %d", (mean) => {
    const draws = inBatches((random, out, count) =>
      fillPoisson(random, mean, new Float64Array(count).fill(1), out, count),
    );
    const cdf = (n) => sum(masses(mean, n + 1));
    expect(misfit(draws, range(Math.ceil(mean + 5 * Math.sqrt(mean) + 3)), cdf)).toBeLessThan(3.5);
  });
});

it("draws the same bits in a batch as one by one", () => {
  const single = new Random(5, 9);
  expect([...new Random(5, 9).batch(100)]).toEqual(range(100).map(() => single.bits()));
});
