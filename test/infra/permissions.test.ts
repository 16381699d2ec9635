/** Emulators enforce no IAM. So the handlers' calls are recorded, and compared with the synthesised roles both ways. */
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { FUNCTIONS } from "../../functions/topology.ts";
import { ENVIRONMENTS } from "../../infra/environments.ts";
import { capitalised } from "../../infra/messaging.ts";
import { catalogText } from "../../scripts/generate.ts";
import { ask, changeEvent, changeItem, playAndCheck, submit, upload } from "../faults/clients.ts";
import { Schedule } from "../faults/schedule.ts";
import { simulation, smallJobs } from "../faults/workloads.ts";
import { startWorld } from "../faults/world.ts";
import { sampleRequest, TABLE_3_1 } from "../support/samples.ts";
import { grantsOf, templateOf } from "./templates.ts";

const world = await startWorld();
const template = templateOf(ENVIRONMENTS.prod);
afterAll(() => world.stop());

/** From AWS's service authorization reference, where a call's action is not its own name. */
const ACTIONS = {
  SendMessageBatch: "SendMessage",
  HeadObject: "GetObject",
  DeleteObjects: "DeleteObject",
  CreateMultipartUpload: "PutObject",
  UploadPart: "PutObject",
  CompleteMultipartUpload: "PutObject",
};

function needOf({ command, input: { TableName, IndexName, QueueUrl, Delete, Key = Delete?.Objects[0].Key } }) {
  if (command === "ListObjectsV2") return "s3:ListBucket StorageFiles";
  const action = ACTIONS[command] ?? command;
  if (TableName) return `dynamodb:${action} Storage${capitalised(TableName)}${IndexName ? `/index/${IndexName}` : ""}`;
  if (QueueUrl) return `sqs:${action} Messaging${capitalised(QueueUrl.split("/").at(-1))}`;
  return Key ? `s3:${action} StorageFiles/${Key.split("/")[0]}/*` : `events:${action} MessagingBus`;
}

/** A presigned link acts with the role of the function that signed it. */
const recordLink = (command, url) =>
  world.calls.push({ name: "api", command, input: { Key: new URL(url).pathname.replace("/shipfold/", "") } });

async function play(client, fault) {
  const schedule = new Schedule(world, { fault: (call) => fault?.(call, schedule) });
  return playAndCheck(schedule, [client(schedule)]);
}

async function send(event, fault) {
  const schedule = new Schedule(world, { fault });
  schedule.post("catalogEvents", JSON.stringify(event));
  await schedule.play();
}

async function exercise() {
  world.recording = true;
  const large = Buffer.from([...catalogText(30_000)].join("").replaceAll("SKU-", "S".repeat(190)));
  const long = { ...sampleRequest("catalog"), items: Array(20).fill(sampleRequest("catalog").items[0]) };
  for (const [request, file] of [
    ...(await smallJobs(world)),
    [long],
    [{ kind: "catalog", upload: await upload(world, large) }, large],
  ]) {
    const [job] = await play((one) => submit(one, request, { file }));
    for (const url of Object.values(job.downloads ?? {})) recordLink("GetObject", url);
    await ask(world, "DELETE", `/v1/jobs/${job.id}`);
  }
  recordLink("PutObject", (await ask(world, "POST", "/v1/uploads", { bytes: 1 })).body.url);
  await ask(world, "GET", "/v1/jobs");
  await play((one) => submit(one, simulation(1), { cancelAt: 0 }));
  await play((one) => changeItem(one, ["removed", "cycle", "regular"]));

  const sweep = changeEvent("LARGE", 1, "sweep");
  await send({
    ...sweep,
    detail: { ...sweep.detail, item: TABLE_3_1, field: "shipmentCost", from: 1, to: 99, points: 900 },
  });
  await ask(world, "GET", "/v1/items/LARGE");
  await send({ ...sweep, detail: { padding: "x".repeat(300_000) } });

  // Each function meets a fault on each of its queues, and fails a job.
  for (const shards of [1, 12]) {
    const seen = new Set();
    const once = ({ name, command }) => command === "GetItem" && !seen.has(name) && seen.add(name) && "throttled";
    await play((one) => submit(one, simulation(shards)), once);
  }
  await send(changeEvent("RETRIED", 1, "cycle"), (_, index) => index === 0 && "throttled");
  await send(changeEvent("RETRIED", 1, "cycle"));
  await ask(world, "POST", "/v1/jobs", { kind: "catalog", upload: await upload(world, Buffer.from("%PDF-")) });
  await play(
    (one) => submit(one, simulation(1)),
    ({ name, command }) => name === "worker" && command === "PutItem" && "throttled",
  );
  for (const [queue, shards] of [
    ["plan", 1],
    ["shards", 1],
    ["bulkShards", 12],
    ["merge", 1],
  ]) {
    await play(
      (one) => submit(one, simulation(shards)),
      ({ input }) => input.Entries && input.QueueUrl?.endsWith(`/${queue}`) && "messagesLost",
    );
  }
  // A repeated planning message, once every shard is done, asks for the merge.
  await play(
    (one) => submit(one, simulation(1)),
    ({ name, input }, schedule) => {
      if (name !== "worker" || !input.QueueUrl) return undefined;
      schedule.post("plan", schedule.sent[0].body);
      return "messagesLost";
    },
  );
}

beforeAll(exercise);

/** Grants that no recorded call accounts for, with their reasons. */
const OTHER_USES = [
  // The runtime writes the function's log.
  /^\w+ logs:(CreateLogStream|PutLogEvents) Compute\w+Logs$/,
  // Lambda's poller uses the function's role, on the queues that feed it.
  /^(planner|worker|aggregator|ingest) sqs:(ReceiveMessage|DeleteMessage|GetQueueUrl|GetQueueAttributes) /,
  // Whoever creates a job puts a request above 2 KB in the bucket, though an event's is rarely that long.
  /^ingest s3:PutObject StorageFiles\/jobs\//,
];

describe.each(Object.keys(FUNCTIONS))("the %s role", (name) => {
  const grants = grantsOf(template, name);
  const needs = () => {
    const calls = world.calls.filter((call) => call.name === name);
    // S3 tells a missing object from a forbidden one only to a role that may list the bucket.
    const listing = calls.some(({ command }) => command === "HeadObject") ? ["s3:ListBucket StorageFiles"] : [];
    return [...new Set([...calls.map(needOf), ...listing])];
  };

  it("allows every call that the function makes", () => {
    expect(needs().filter((need) => !grants.includes(need))).toEqual([]);
  });

  it("allows nothing else, and has no wildcard action", () => {
    const spare = grants.filter(
      (grant) => !needs().includes(grant) && !OTHER_USES.some((use) => use.test(`${name} ${grant}`)),
    );
    expect(spare).toEqual([]);
    expect(grants.filter((grant) => /^\S*\*| \*$/.test(grant))).toEqual([]);
  });
});
