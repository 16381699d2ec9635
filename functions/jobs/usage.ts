import { FUNCTIONS, type FunctionName } from "../topology.ts";

/** What a job's steps have used. A step that ran twice counts twice, as it does on the bill. */
export interface Usage {
  computeMs: number;
  megabyteMs: number;
  steps: number;
}

export const NO_USAGE: Usage = { computeMs: 0, megabyteMs: 0, steps: 0 };

/** Starts timing a step. The function that it returns gives the usage so far. */
export function meter(name: FunctionName): () => Usage {
  const start = performance.now();
  return () => {
    const computeMs = Math.ceil(performance.now() - start);
    return { computeMs, megabyteMs: computeMs * FUNCTIONS[name].memoryMb, steps: 1 };
  };
}

/** List prices in US East, in dollars. */
const GB_SECOND = 0.0000133334;
/** A step's Lambda call, 3 SQS requests, about 6 DynamoDB write units and a read, and 2 S3 writes and 8 reads. */
const STEP = 0.2e-6 + 3 * 0.4e-6 + 6 * 0.625e-6 + 0.125e-6 + 2 * 5e-6 + 8 * 0.4e-6;

export function describeUsage({ computeMs, megabyteMs, steps }: Usage) {
  const cost = (megabyteMs / 1024 / 1000) * GB_SECOND + steps * STEP;
  return { computeSeconds: computeMs / 1000, estimatedCostUsd: Number(cost.toPrecision(3)) };
}
