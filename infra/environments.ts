import { DEFAULT_CATALOG_SOURCE, type WorkQueue } from "../functions/topology.ts";

export interface Environment {
  /** Part of every fixed resource name, so that environments can share an account. */
  name: string;
  /** Where to deploy. Left out, they come from the AWS profile in use. */
  account?: string;
  region?: string;
  /** Keep the tables and the bucket when the stack is deleted, and turn on point-in-time recovery. */
  keepData: boolean;
  /** How long jobs and their files are kept. */
  retentionDays: number;
  /** Calls a second, and the burst above that, for each route. */
  throttle: { rate: number; burst: number };
  /** The most functions that each queue runs at once, from 2 to 1,000. None is reserved, which a new account may refuse. */
  concurrency: Record<WorkQueue, number>;
  /** The name of a bus to use for events in and out. Left out, the stack makes its own. */
  existingBus?: string;
  /** The `source` of catalog events. */
  catalogSource: string;
  /** Authorise every route by JWT, in place of IAM. */
  jwt?: { issuer: string; audience: string[]; scopes?: string[] };
  /** Subscribed to the alarm topic. */
  alarmEmails?: string[];
}

export const ENVIRONMENTS: Record<string, Environment> = {
  dev: {
    name: "dev",
    keepData: false,
    retentionDays: 7,
    throttle: { rate: 20, burst: 40 },
    concurrency: { plan: 2, shards: 2, bulkShards: 2, merge: 2, catalogEvents: 2 },
    catalogSource: DEFAULT_CATALOG_SOURCE,
  },
  staging: {
    name: "staging",
    keepData: false,
    retentionDays: 14,
    throttle: { rate: 50, burst: 100 },
    concurrency: { plan: 5, shards: 10, bulkShards: 20, merge: 5, catalogEvents: 5 },
    catalogSource: DEFAULT_CATALOG_SOURCE,
  },
  prod: {
    name: "prod",
    keepData: true,
    retentionDays: 30,
    throttle: { rate: 200, burst: 400 },
    concurrency: { plan: 20, shards: 50, bulkShards: 100, merge: 20, catalogEvents: 10 },
    catalogSource: DEFAULT_CATALOG_SOURCE,
  },
};

export function environmentNamed(name: unknown = "dev"): Environment {
  if (typeof name === "string" && Object.hasOwn(ENVIRONMENTS, name)) return ENVIRONMENTS[name]!;
  throw new Error(
    `env is ${JSON.stringify(name)}. Pass -c env=NAME, with one of ${Object.keys(ENVIRONMENTS).join(", ")}.`,
  );
}
