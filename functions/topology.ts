/** The service's parts and their settings, declared once. The CDK stack and the local stack both build from this. */
import { LOCKER_EVENT_TYPES } from "../lib/running/events.ts";

/** 1,769 MB is one whole vCPU. The planner and the aggregator stream files of up to 2 GiB. */
export const FUNCTIONS = {
  api: { timeoutSeconds: 29, memoryMb: 1024 },
  planner: { timeoutSeconds: 900, memoryMb: 3008 },
  worker: { timeoutSeconds: 600, memoryMb: 1769 },
  aggregator: { timeoutSeconds: 900, memoryMb: 3008 },
  ingest: { timeoutSeconds: 60, memoryMb: 512 },
  sweeper: { timeoutSeconds: 120, memoryMb: 512 },
  keeper: { timeoutSeconds: 240, memoryMb: 3008 },
  /** Deployed only with the `shopify` prop. */
  shopify: { timeoutSeconds: 60, memoryMb: 512 },
} as const;
export type FunctionName = keyof typeof FUNCTIONS;

/** Each has a dead-letter queue. Large jobs have a shard queue of their own, so that small ones never wait behind them. */
export const QUEUES = {
  plan: { consumer: "planner", batchSize: 1 },
  shards: { consumer: "worker", batchSize: 1 },
  bulkShards: { consumer: "worker", batchSize: 1 },
  merge: { consumer: "aggregator", batchSize: 1 },
  catalogEvents: { consumer: "ingest", batchSize: 10 },
  lockers: { consumer: "keeper", batchSize: 1 },
} as const satisfies Record<string, { consumer: FunctionName; batchSize: number }>;
export type WorkQueue = keyof typeof QUEUES;
/** `rejectedEvents` has no consumer: it keeps malformed events, with their reasons, for people to read. */
export type QueueName = WorkQueue | "rejectedEvents";

/** A job with more shards than this goes to `bulkShards`. */
export const SMALL_JOB_SHARDS = 4;
/** A step is tried this often. One more delivery is allowed, on which the handler only records the failure. */
export const ATTEMPTS = 5;
export const MAX_RECEIVES = ATTEMPTS + 1;
export const visibilitySeconds = (queue: WorkQueue) => 6 * FUNCTIONS[QUEUES[queue].consumer].timeoutSeconds;

export interface TableShape {
  key: [partition: string, sort: string];
  indexes: Record<string, { key: [partition: string, sort: string]; include: string[] }>;
  expiry?: string;
}

/** Every key attribute is a string. */
export const TABLES = {
  jobs: {
    key: ["id", "part"],
    indexes: {
      byTime: { key: ["listing", "listKey"], include: ["kind", "status", "createdAt", "expiresAt"] },
      open: { key: ["open", "listKey"], include: [] },
    },
    expiry: "expiresAt",
  },
  items: { key: ["sku", "regionKey"], indexes: {} },
  lockers: {
    key: ["id", "part"],
    indexes: { listed: { key: ["listing", "listKey"], include: ["owner", "planVersion", "product"] } },
    expiry: "expiresAt",
  },
} satisfies Record<string, TableShape>;
export type TableName = keyof typeof TABLES;

export const PREFIXES = {
  uploads: "uploads/",
  jobs: "jobs/",
  items: "items/",
  rejected: "rejected/",
  lockers: "lockers/",
  replies: "replies/",
} as const;

export const ROUTES = [
  "POST /v1/jobs",
  "GET /v1/jobs",
  "GET /v1/jobs/{id}",
  "DELETE /v1/jobs/{id}",
  "POST /v1/jobs/{id}/cancel",
  "GET /v1/jobs/{id}/report",
  "GET /v1/jobs/{id}/request",
  "POST /v1/uploads",
  "DELETE /v1/uploads/{id}",
  "PUT /v1/lockers/{id}",
  "GET /v1/lockers",
  "GET /v1/lockers/{id}",
  "DELETE /v1/lockers/{id}",
  "POST /v1/lockers/{id}/events",
  "GET /v1/lockers/{id}/report",
  "GET /v1/lockers/{id}/manifests/{manifest}",
  // Greedy, because a sku may contain a slash.
  "GET /v1/items/{sku+}",
  // For a sku that the gateway's decoding of a path would cut, such as one with a question mark.
  "GET /v1/items",
  "GET /v1/health",
  "GET /v1/openapi.json",
] as const;
export type Route = (typeof ROUTES)[number];

export const isReading = (route: Route) => route.startsWith("GET ");

/** What a page on an allowed origin may send and read. */
export const CORS = {
  methods: ["GET", "POST", "PUT", "DELETE"],
  headers: [
    "authorization",
    "content-type",
    "idempotency-key",
    "x-amz-content-sha256",
    "x-amz-date",
    "x-amz-security-token",
  ],
  exposed: ["location", "retry-after"],
  maxAgeSeconds: 3600,
};

/** The header that carries the webhook's key. */
export const WEBHOOK_HEADER = "x-shipfold-key";

export const JOB_EVENT_TYPES = ["Job Succeeded", "Job Failed", "Job Cancelled"] as const;
export const LOCKER_EVENTS_OUT = ["Locker Planned", "Truck Due"] as const;
export const EVENTS_OUT: string[] = [...JOB_EVENT_TYPES, ...LOCKER_EVENTS_OUT];
export const EVENT_SOURCE = "shipfold";
export const DEFAULT_CATALOG_SOURCE = "catalog";
export const CATALOG_EVENT_TYPES = ["Catalog Item Changed", "Catalog Item Removed", "Catalog File Uploaded"] as const;
export const EVENTS_IN: string[] = [...CATALOG_EVENT_TYPES, ...LOCKER_EVENT_TYPES];
export const SHOPIFY_EVENT_TYPE = "shopifyWebhook";

/** The sweeper also wakes each locker's keeper, whose truck must be called within five minutes. */
export const SWEEP_MINUTES = 1;
export const METRIC_NAMESPACE = "shipfold";
export type Metric = "JobsSucceeded" | "JobsFailed" | "JobsCancelled" | "JobsStalled" | "EventsRejected" | "StepErrors";

/** Carried by every stored record, queue message and event. */
export const FORMAT_VERSION = 1;

/**
 * Raise a kind's number when its shards or partials change shape. A job that an earlier release left half done is then
 * planned again from its request.
 */
export const SHARD_FORMATS: Partial<Record<string, number>> = { plan: 3 };
