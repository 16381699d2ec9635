/** Makes the topology's tables, queues and bucket on the emulators, and does the housekeeping that AWS would. */
import { CreateTableCommand, DeleteItemCommand, DescribeTableCommand, paginateScan } from "@aws-sdk/client-dynamodb";
import { CreateBucketCommand, DeleteObjectCommand, paginateListObjectsV2 } from "@aws-sdk/client-s3";
import { CreateQueueCommand } from "@aws-sdk/client-sqs";
import type { Clients, Services, Settings } from "../../functions/services.ts";
import { MAX_RECEIVES, PREFIXES, QUEUES, type QueueName, TABLES, type TableShape } from "../../functions/topology.ts";
import { LOCAL_ACCOUNT, LOCAL_REGION } from "./clients.ts";

export const LOCAL_BUS = "shipfold";
const BUCKET = "shipfold";
const RETENTION_DAYS = 30;

export const queueArn = (name: string) => `arn:aws:sqs:${LOCAL_REGION}:${LOCAL_ACCOUNT}:${name}`;

const unless = (name: string) => (error: Error) => (error.name === name ? undefined : Promise.reject(error));

async function createTable({ dynamo }: Clients, TableName: string, { key, indexes }: TableShape): Promise<void> {
  const schemaOf = (names: string[]) =>
    names.map((AttributeName, at) => ({ AttributeName, KeyType: at ? ("RANGE" as const) : ("HASH" as const) }));
  const attributes = new Set([...key, ...Object.values(indexes).flatMap((index) => index.key)]);
  const secondary = Object.entries(indexes).map(([IndexName, { key, include }]) => ({
    IndexName,
    KeySchema: schemaOf(key),
    Projection:
      include.length > 0
        ? { ProjectionType: "INCLUDE" as const, NonKeyAttributes: include }
        : { ProjectionType: "KEYS_ONLY" as const },
  }));
  const command = new CreateTableCommand({
    TableName,
    BillingMode: "PAY_PER_REQUEST",
    AttributeDefinitions: [...attributes].map((AttributeName) => ({ AttributeName, AttributeType: "S" })),
    KeySchema: schemaOf(key),
    GlobalSecondaryIndexes: secondary.length > 0 ? secondary : undefined,
  });
  await dynamo.send(command).catch(unless("ResourceInUseException"));
  for (let look = 0; look < 500; look++) {
    if ((await dynamo.send(new DescribeTableCommand({ TableName }))).Table?.TableStatus === "ACTIVE") return;
  }
  throw new Error(`The local table ${TableName} did not become ready.`);
}

export async function createResources(clients: Clients): Promise<Settings> {
  const createQueue = async (QueueName: string, Attributes: Record<string, string> = {}) => {
    const command = new CreateQueueCommand({
      QueueName,
      Attributes: { MessageRetentionPeriod: String(14 * 86_400), ...Attributes },
    });
    return (await clients.sqs.send(command)).QueueUrl!;
  };
  const queues = { rejectedEvents: await createQueue("rejectedEvents") } as Record<QueueName, string>;
  for (const name of Object.keys(QUEUES) as QueueName[]) {
    await createQueue(`${name}Dead`);
    const redrive = { deadLetterTargetArn: queueArn(`${name}Dead`), maxReceiveCount: MAX_RECEIVES };
    queues[name] = await createQueue(name, { RedrivePolicy: JSON.stringify(redrive) });
  }
  const tables = { jobs: "jobs", items: "items", lockers: "lockers" };
  for (const [name, shape] of Object.entries<TableShape>(TABLES)) await createTable(clients, name, shape);
  await clients.s3.send(new CreateBucketCommand({ Bucket: BUCKET })).catch(unless("BucketAlreadyOwnedByYou"));
  return {
    environment: "local",
    tables,
    queues,
    bucket: BUCKET,
    bus: LOCAL_BUS,
    retentionDays: RETENTION_DAYS,
    retrySeconds: 1,
  };
}

/** Neither emulator expires anything by itself. */
export async function deleteExpired({ dynamo, s3, settings, now }: Services): Promise<void> {
  const TableName = settings.tables.jobs;
  const expired = {
    FilterExpression: "expiresAt < :now",
    ExpressionAttributeValues: { ":now": { N: String(Math.floor(now() / 1000)) } },
  };
  for await (const page of paginateScan({ client: dynamo }, { TableName, ...expired })) {
    for (const { id, part } of page.Items ?? [])
      await dynamo.send(new DeleteItemCommand({ TableName, Key: { id: id!, part: part! } }));
  }
  // An object's time is the real one, wherever the clock has been moved to.
  const oldest = Date.now() - (settings.retentionDays + 1) * 86_400_000;
  for await (const page of paginateListObjectsV2({ client: s3 }, { Bucket: settings.bucket })) {
    for (const { Key, LastModified } of page.Contents ?? []) {
      if (Key!.startsWith(PREFIXES.items) || Key!.startsWith(PREFIXES.lockers) || LastModified!.getTime() >= oldest)
        continue;
      await s3.send(new DeleteObjectCommand({ Bucket: settings.bucket, Key }));
    }
  }
}
