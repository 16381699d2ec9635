/** What each function may do. `test/deployed/` holds the real bundles to it, and fails on a grant that nothing uses. */
import { PolicyStatement } from "aws-cdk-lib/aws-iam";
import { type FunctionName, PREFIXES, QUEUES, type QueueName, type WorkQueue } from "../functions/topology.ts";
import type { Messaging } from "./messaging.ts";
import type { Storage } from "./storage.ts";

type Folder = keyof typeof PREFIXES;
type TableAction = "GetItem" | "PutItem" | "UpdateItem" | "Query" | "DeleteItem";

interface Access {
  jobs?: TableAction[];
  items?: TableAction[];
  lockers?: TableAction[];
  indexes?: (keyof typeof INDEXES)[];
  read?: Folder[];
  write?: Folder[];
  remove?: Folder[];
  /** Also tells a missing upload from a forbidden one, for both of which S3 would answer 403. */
  lists?: boolean;
  send?: QueueName[];
  /** Queues whose length it reads. */
  watch?: QueueName[];
  emits?: boolean;
}

const INDEXES = { byTime: "jobs", open: "jobs", listed: "lockers" } as const;
const STEPS: QueueName[] = ["plan", "shards", "bulkShards", "merge"];

const ACCESS: Record<FunctionName, Access> = {
  api: {
    jobs: ["GetItem", "PutItem", "UpdateItem", "Query", "DeleteItem"],
    items: ["GetItem"],
    lockers: ["GetItem", "PutItem", "UpdateItem", "Query", "DeleteItem"],
    indexes: ["byTime", "listed"],
    read: ["jobs", "uploads", "items", "lockers", "replies"],
    write: ["jobs", "uploads", "lockers", "replies"],
    remove: ["jobs", "uploads", "lockers"],
    lists: true,
    send: ["plan", "lockers"],
    emits: true,
  },
  planner: {
    jobs: ["GetItem", "UpdateItem"],
    lockers: ["GetItem", "UpdateItem"],
    read: ["jobs", "uploads", "lockers"],
    write: ["jobs", "lockers"],
    lists: true,
    send: ["shards", "bulkShards", "merge"],
    emits: true,
  },
  worker: { jobs: ["GetItem", "PutItem", "UpdateItem"], read: ["jobs"], write: ["jobs"], send: ["merge"], emits: true },
  aggregator: {
    jobs: ["GetItem", "UpdateItem", "Query"],
    items: ["PutItem"],
    read: ["jobs"],
    write: ["jobs", "items"],
    emits: true,
  },
  ingest: {
    jobs: ["GetItem", "PutItem", "UpdateItem"],
    items: ["GetItem", "PutItem"],
    lockers: ["GetItem", "PutItem", "Query"],
    read: ["jobs"],
    write: ["jobs", "items", "rejected"],
    send: ["plan", "rejectedEvents"],
    emits: true,
  },
  sweeper: {
    jobs: ["GetItem", "UpdateItem"],
    indexes: ["open", "listed"],
    send: [...STEPS, "lockers"],
    watch: STEPS,
    emits: true,
  },
  keeper: {
    jobs: ["GetItem", "PutItem"],
    lockers: ["GetItem", "UpdateItem", "Query", "DeleteItem"],
    indexes: ["listed"],
    read: ["jobs", "lockers"],
    write: ["jobs", "lockers"],
    remove: ["lockers"],
    lists: true,
    send: ["plan"],
    emits: true,
  },
  shopify: { send: ["catalogEvents", "rejectedEvents"] },
};

/** The first three are Lambda's poller's. With the last, a handler hastens a retry. */
const CONSUMING = ["sqs:ReceiveMessage", "sqs:DeleteMessage", "sqs:GetQueueAttributes", "sqs:ChangeMessageVisibility"];

export function statementsFor(
  name: FunctionName,
  { tables, bucket }: Storage,
  { queues, bus }: Messaging,
): PolicyStatement[] {
  const {
    indexes = [],
    read = [],
    write = [],
    remove = [],
    lists,
    send = [],
    watch = [],
    emits,
    ...own
  } = ACCESS[name];
  const objects = (folders: Folder[]) => folders.map((folder) => bucket.arnForObjects(`${PREFIXES[folder]}*`));
  const arnsOf = (names: QueueName[]) => names.map((queue) => queues[queue].queueArn);
  const grants: [actions: string[], resources: string[]][] = [
    ...(["jobs", "items", "lockers"] as const).map((table): [string[], string[]] => [
      (own[table] ?? []).map((action) => `dynamodb:${action}`),
      [tables[table].tableArn],
    ]),
    [["dynamodb:Query"], indexes.map((index) => `${tables[INDEXES[index]].tableArn}/index/${index}`)],
    [["s3:GetObject"], objects(read)],
    [["s3:PutObject"], objects(write)],
    [["s3:DeleteObject"], objects(remove)],
    [["s3:ListBucket"], lists ? [bucket.bucketArn] : []],
    [["sqs:SendMessage"], arnsOf(send)],
    [["sqs:GetQueueAttributes"], arnsOf(watch)],
    [CONSUMING, arnsOf((Object.keys(QUEUES) as WorkQueue[]).filter((queue) => QUEUES[queue].consumer === name))],
    [["events:PutEvents"], emits ? [bus.eventBusArn] : []],
  ];
  return grants
    .filter((grant) => grant.every((list) => list.length > 0))
    .map(([actions, resources]) => new PolicyStatement({ actions, resources }));
}

export const foldersOf = (name: FunctionName) =>
  [...new Set([...(ACCESS[name].read ?? []), ...(ACCESS[name].write ?? [])])].map((folder) => PREFIXES[folder]);
