import type { Context } from "aws-lambda";
import type { Services } from "../services.ts";
import type { FunctionName } from "../topology.ts";
import { createAggregator } from "./aggregator.ts";
import { createApi } from "./api.ts";
import { createIngest } from "./ingest.ts";
import { createKeeper } from "./keeper.ts";
import { createPlanner } from "./planner.ts";
import { createShopify } from "./shopify.ts";
import { createSweeper } from "./sweeper.ts";
import { createWorker } from "./worker.ts";

const FACTORIES = {
  api: createApi,
  planner: createPlanner,
  worker: createWorker,
  aggregator: createAggregator,
  ingest: createIngest,
  sweeper: createSweeper,
  keeper: createKeeper,
  shopify: createShopify,
} satisfies Record<FunctionName, unknown>;

/** Calls a handler as Lambda would, for hosts that run them all. */
export function invoke(
  services: Services,
  name: FunctionName,
  event: unknown,
  context: Partial<Context> = {},
): Promise<unknown> {
  const handler = FACTORIES[name](services) as (event: unknown, context: Context) => Promise<unknown>;
  return handler(event, { functionName: name, awsRequestId: crypto.randomUUID(), ...context } as Context);
}
