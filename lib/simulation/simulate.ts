import { expectedInterval } from "../dispatch/interval.ts";
import { hasSteadyState } from "../dispatch/leftover.ts";
import { type Estimate, estimate } from "../numeric/estimate.ts";
import { type AnyPolicy, highestLimit, regularRate } from "../policy.ts";
import { AdaptiveStream } from "./adaptive-stream.ts";
import { type Scenario, Stream } from "./stream.ts";

export interface Experiment extends Omit<Scenario, "policy"> {
  policy: AnyPolicy;
  replications: number;
  cycles: number;
  warmup: number;
}

/** One replication's profit rate, average stock, lost premium share and mean interval. */
export type Replication = [number, number, number, number];

export interface SimulationResult {
  profitRate: Estimate;
  averageStock: Estimate;
  lostPremiumShare: Estimate;
  interval: Estimate;
  /** False when stock grows without end, so that the figures depend on how long the streams run. */
  steadyState: boolean;
  replications: number;
  cycles: number;
  warmup: number;
  seed: number;
  /** Locker stock over the first cycles of one further stream, with each cycle's sales drawn as a straight line. */
  samplePath: { time: number; stock: number }[];
}

const SAMPLE_CYCLES = 16;

const streamOf = ({ policy, ...scenario }: Experiment) =>
  policy.kind === "adaptive"
    ? new AdaptiveStream(scenario.item, policy, scenario.seed)
    : new Stream({ ...scenario, policy });

/** Replications `first` up to, but not including, `end`. Each is seeded from (seed, its index). */
export function replicate(experiment: Experiment, first: number, end: number): Replication[] {
  const { item, policy, cycles } = experiment;
  const stream = streamOf(experiment);
  const regular = item.regularMargin * regularRate(item, policy);
  const replications: Replication[] = [];
  for (let index = first; index < end; index++) {
    stream.restart(index);
    stream.advance(experiment.warmup);
    stream.advance(cycles);
    const { time, stockTime, demand, lost } = stream;
    const earned = item.premiumMargin * (demand - lost) - item.holdingCost * stockTime - item.shipmentCost * cycles;
    replications.push([regular + earned / time, stockTime / time, demand > 0 ? lost / demand : 0, time / cycles]);
  }
  return replications;
}

export function summarise(experiment: Experiment, results: Replication[]): SimulationResult {
  const { item, policy, replications, cycles, warmup, seed } = experiment;
  const column = (index: number) => estimate(results.map((replication) => replication[index]!));
  const interval = expectedInterval(regularRate(item, policy), item.promisedTime, highestLimit(policy));
  return {
    profitRate: column(0),
    averageStock: column(1),
    lostPremiumShare: column(2),
    interval: column(3),
    steadyState: policy.kind !== "fixed" || hasSteadyState(policy.premiumQuantity, item.premiumDemand * interval),
    replications,
    cycles,
    warmup,
    seed,
    samplePath: samplePath(experiment),
  };
}

function samplePath(experiment: Experiment): SimulationResult["samplePath"] {
  const stream = streamOf(experiment);
  stream.restart(-1);
  const path: SimulationResult["samplePath"] = [];
  for (let cycle = 0, time = 0; cycle < SAMPLE_CYCLES; cycle++) {
    path.push({ time, stock: stream.nextStock() });
    stream.advance(1);
    if (stream.lost > 0) path.push({ time: time + stream.time * (1 - stream.lost / stream.demand), stock: 0 });
    time += stream.time;
    path.push({ time, stock: stream.leftover });
  }
  return path;
}
