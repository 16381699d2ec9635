import { DEFAULT_CATALOG_SOURCE } from "../functions/topology.ts";
import type { JwtProps, ShipfoldProps } from "./props.ts";

export interface Environment extends Omit<ShipfoldProps, "jwt"> {
  /** Part of every fixed resource name, so that environments can share an account. */
  name: string;
  /** Where to deploy. Left out, they come from the AWS profile in use. */
  account?: string;
  region?: string;
  /** `scopes` stands for both reading and writing. With no scopes at all, synthesis warns. */
  jwt?: Pick<JwtProps, "issuer" | "audience"> & Partial<JwtProps> & { scopes?: string[] };
}

export const ENVIRONMENTS: Record<string, Environment> = {
  dev: {
    name: "dev",
    keepData: false,
    retentionDays: 7,
    throttle: { rate: 20, burst: 40 },
    concurrency: { plan: 2, shards: 2, bulkShards: 2, merge: 2, catalogEvents: 2, lockers: 2 },
    catalogSource: DEFAULT_CATALOG_SOURCE,
  },
  staging: {
    name: "staging",
    keepData: false,
    retentionDays: 14,
    throttle: { rate: 50, burst: 100 },
    concurrency: { plan: 5, shards: 10, bulkShards: 20, merge: 5, catalogEvents: 5, lockers: 5 },
    catalogSource: DEFAULT_CATALOG_SOURCE,
  },
  prod: {
    name: "prod",
    keepData: true,
    retentionDays: 30,
    throttle: { rate: 200, burst: 400 },
    concurrency: { plan: 20, shards: 50, bulkShards: 100, merge: 20, catalogEvents: 10, lockers: 20 },
    catalogSource: DEFAULT_CATALOG_SOURCE,
  },
};

export function environmentNamed(name: unknown = "dev"): Environment {
  if (typeof name === "string" && Object.hasOwn(ENVIRONMENTS, name)) return ENVIRONMENTS[name]!;
  throw new Error(
    `env is ${JSON.stringify(name)}. Pass -c env=NAME, with one of ${Object.keys(ENVIRONMENTS).join(", ")}.`,
  );
}
