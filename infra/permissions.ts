/** What each function may do. The tests record every call that the functions make, and check this list both ways. */
import { PolicyStatement } from "aws-cdk-lib/aws-iam";
import { type FunctionName, PREFIXES, type QueueName } from "../functions/topology.ts";
import type { Messaging } from "./messaging.ts";
import type { Storage } from "./storage.ts";

type Folder = keyof typeof PREFIXES;
type TableAction = "GetItem" | "PutItem" | "UpdateItem" | "Query" | "DeleteItem";

interface Access {
  jobs: TableAction[];
  index?: "byTime" | "open";
  items?: TableAction[];
  read?: Folder[];
  write?: Folder[];
  remove?: Folder[];
  send: QueueName[];
  /** Reads the length of the queues that it sends to. */
  watches?: boolean;
}

const ACCESS: Record<FunctionName, Access> = {
  api: {
    jobs: ["GetItem", "PutItem", "UpdateItem", "Query", "DeleteItem"],
    remove: ["jobs"],
    index: "byTime",
    items: ["GetItem"],
    read: ["jobs", "uploads", "items"],
    write: ["jobs", "uploads"],
    send: ["plan"],
  },
  planner: {
    jobs: ["GetItem", "UpdateItem"],
    read: ["jobs", "uploads"],
    write: ["jobs"],
    send: ["shards", "bulkShards", "merge"],
  },
  worker: { jobs: ["GetItem", "PutItem", "UpdateItem"], read: ["jobs"], write: ["jobs"], send: ["merge"] },
  aggregator: {
    jobs: ["GetItem", "UpdateItem", "Query"],
    items: ["PutItem"],
    read: ["jobs"],
    write: ["jobs", "items"],
    send: [],
  },
  ingest: {
    jobs: ["GetItem", "PutItem", "UpdateItem"],
    items: ["GetItem", "PutItem"],
    write: ["jobs", "rejected"],
    send: ["plan", "rejectedEvents"],
  },
  sweeper: {
    jobs: ["GetItem", "UpdateItem"],
    index: "open",
    send: ["plan", "shards", "bulkShards", "merge"],
    watches: true,
  },
};

export function statementsFor(
  name: FunctionName,
  { tables, bucket }: Storage,
  { queues, bus }: Messaging,
): PolicyStatement[] {
  const { jobs, index, items = [], read = [], write = [], remove = [], send, watches } = ACCESS[name];
  const dynamodb = (actions: TableAction[]) => actions.map((action) => `dynamodb:${action}`);
  const objects = (folders: Folder[]) => folders.map((folder) => bucket.arnForObjects(`${PREFIXES[folder]}*`));
  const grants: [actions: string[], resources: string[]][] = [
    [dynamodb(jobs), [tables.jobs.tableArn]],
    [dynamodb(["Query"]), index ? [`${tables.jobs.tableArn}/index/${index}`] : []],
    [dynamodb(items), [tables.items.tableArn]],
    [["s3:GetObject"], objects(read)],
    [["s3:PutObject"], objects(write)],
    [["s3:DeleteObject"], objects(remove)],
    // Without this, S3 answers 403 for a missing upload, which cannot be told from a real refusal.
    [["s3:ListBucket"], read.includes("uploads") ? [bucket.bucketArn] : []],
    [["sqs:SendMessage", ...(watches ? ["sqs:GetQueueAttributes"] : [])], send.map((queue) => queues[queue].queueArn)],
    [["events:PutEvents"], [bus.eventBusArn]],
  ];
  return grants
    .filter((grant) => grant.every((list) => list.length > 0))
    .map(([actions, resources]) => new PolicyStatement({ actions, resources }));
}

export const foldersOf = (name: FunctionName) =>
  [...new Set([...(ACCESS[name].read ?? []), ...(ACCESS[name].write ?? [])])].map((folder) => PREFIXES[folder]);
