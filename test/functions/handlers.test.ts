import { GetItemCommand, PutItemCommand, QueryCommand, UpdateItemCommand } from "@aws-sdk/client-dynamodb";
import { PutEventsCommand } from "@aws-sdk/client-eventbridge";
import {
  ChangeMessageVisibilityCommand,
  GetQueueAttributesCommand,
  SendMessageBatchCommand,
} from "@aws-sdk/client-sqs";
import { describe, expect, it } from "vitest";
import { invoke } from "../../functions/handlers/index.ts";
import { describeUsage } from "../../functions/jobs/usage.ts";
import { changeEvent } from "../faults/clients.ts";
import { sampleRequest } from "../support/samples.ts";
import { awsError, inputsOf, jobItem, mocked, NOW } from "./mocks.ts";

const queuesSentTo = (sqs) => inputsOf(sqs, SendMessageBatchCommand).map(({ QueueUrl }) => QueueUrl.split("/").at(-1));

describe("api", () => {
  it("accepts a stored job even when the queue is out of reach", async () => {
    const { http, sqs, dynamo } = mocked();
    sqs.rejects(awsError("ServiceUnavailable"));
    expect((await http("POST", "/v1/jobs", sampleRequest("cycle"))).statusCode).toBe(202);
    expect(inputsOf(dynamo, PutItemCommand)[0].Item).toMatchObject({ open: { S: "open" }, formatVersion: { N: "1" } });
  });

  it("answers 500, without the fault's own text, when the job cannot be stored", async () => {
    const { http, sqs, dynamo } = mocked();
    dynamo.rejects(new Error("arn:aws:dynamodb:secret"));
    expect(await http("POST", "/v1/jobs", sampleRequest("cycle"))).toMatchObject({
      statusCode: 500,
      body: expect.not.stringContaining("secret"),
    });
    expect(sqs.calls()).toEqual([]);
  });

  it("signs the size into an upload link, and no checksum", async () => {
    const { url, upload } = JSON.parse((await mocked().http("POST", "/v1/uploads", { bytes: 5 })).body);
    const { pathname, searchParams } = new URL(url);
    expect([pathname, searchParams.get("X-Amz-SignedHeaders")]).toEqual([
      `/files/uploads/${upload}`,
      "content-length;host",
    ]);
    expect(url).not.toMatch(/checksum/i);
  });
});

describe("planner", () => {
  it("sends only the missing shards, ten to a batch, and repeats the entries that SQS refuses", async () => {
    const { deliver, dynamo, sqs } = mocked();
    dynamo.on(GetItemCommand).resolves({ Item: jobItem({ total: 14, done: [0, 5] }) });
    sqs
      .on(SendMessageBatchCommand)
      .resolvesOnce({ Failed: [{ Id: "1" }, { Id: "9" }] })
      .resolves({});
    expect(await deliver("plan", [{ jobId: "j1" }])).toEqual({ batchItemFailures: [] });
    const shards = inputsOf(sqs, SendMessageBatchCommand).map(({ Entries }) =>
      Entries.map((entry) => JSON.parse(entry.MessageBody).shard),
    );
    expect(shards).toEqual([
      [1, 2, 3, 4, 6, 7, 8, 9, 10, 11],
      [2, 11],
      [12, 13],
    ]);
    expect(new Set(queuesSentTo(sqs))).toEqual(new Set(["bulkShards"]));
  });
});

describe("worker", () => {
  it.each([
    [[0], []],
    [[0, 1], ["merge"]],
  ])("with shards %j of two done, sends to %j", async (done, queues) => {
    const { deliver, dynamo, sqs } = mocked();
    dynamo.on(GetItemCommand).resolves({ Item: jobItem({ total: 2 }) });
    dynamo.on(UpdateItemCommand).resolves({ Attributes: jobItem({ total: 2, done }) });
    await deliver("shards", [{ jobId: "j1", shard: 0 }]);
    expect(inputsOf(dynamo, GetItemCommand)[0].ConsistentRead).toBe(true);
    expect(inputsOf(dynamo, UpdateItemCommand)[0].ExpressionAttributeValues[":shard"]).toEqual({ NS: ["0"] });
    expect(queuesSentTo(sqs)).toEqual(queues);
  });

  it("does no work for a cancelled job", async () => {
    const { deliver, dynamo } = mocked();
    dynamo.on(GetItemCommand).resolves({ Item: jobItem({ status: "cancelled" }) });
    await deliver("shards", [{ jobId: "j1", shard: 0 }]);
    expect(inputsOf(dynamo, PutItemCommand)).toEqual([]);
  });

  it.each([
    [1, 5],
    [2, 20],
    [4, 320],
  ])("brings a message that fails attempt %i back after %i s", async (attempt, seconds) => {
    const { deliver, dynamo, sqs } = mocked();
    dynamo.rejects(awsError("ThrottlingException"));
    expect(await deliver("bulkShards", [{ jobId: "j1", shard: 0 }], attempt)).toEqual({
      batchItemFailures: [{ itemIdentifier: "m0" }],
    });
    expect(inputsOf(sqs, ChangeMessageVisibilityCommand)).toEqual([
      { QueueUrl: expect.stringMatching(/bulkShards$/), ReceiptHandle: "r0", VisibilityTimeout: seconds },
    ]);
  });
});

describe("aggregator", () => {
  it("keeps the event owed while EventBridge answers 200 and refuses it", async () => {
    const { deliver, dynamo, events } = mocked();
    dynamo.on(GetItemCommand).resolves({ Item: jobItem({ status: "succeeded" }) });
    events.on(PutEventsCommand).resolves({ FailedEntryCount: 1, Entries: [{ ErrorCode: "ThrottlingException" }] });
    expect((await deliver("merge", [{ jobId: "j1" }])).batchItemFailures).toHaveLength(1);
    expect(inputsOf(dynamo, UpdateItemCommand)).toEqual([]);
  });

  it("stores no result when a partial is missing", async () => {
    const { deliver, dynamo } = mocked();
    dynamo.on(GetItemCommand).resolves({ Item: jobItem({ done: [0] }) });
    expect((await deliver("merge", [{ jobId: "j1" }])).batchItemFailures).toHaveLength(1);
    expect(inputsOf(dynamo, UpdateItemCommand)).toEqual([]);
  });
});

describe("ingest", () => {
  it("sets aside an event whose region is misspelt, rather than apply it to no region", async () => {
    const { deliver, dynamo, sqs } = mocked();
    const event = changeEvent("A", 1, "removed");
    await deliver("catalogEvents", [{ ...event, detail: { ...event.detail, Region: "North" } }]);
    expect([queuesSentTo(sqs), dynamo.calls()]).toEqual([["rejectedEvents"], []]);
  });

  it("reports only the message that failed, and sets the malformed one aside", async () => {
    const { deliver, dynamo, sqs } = mocked();
    dynamo.on(PutItemCommand, { TableName: "items" }).rejectsOnce(awsError("ThrottlingException")).resolves({});
    const batch = [changeEvent("A", 1, "removed"), "not an event", changeEvent("B", 1, "removed")];
    expect(await deliver("catalogEvents", batch)).toEqual({ batchItemFailures: [{ itemIdentifier: "m0" }] });
    expect(queuesSentTo(sqs)).toEqual(["rejectedEvents"]);
    expect(inputsOf(dynamo, PutItemCommand).flatMap(({ Item }) => Item.sku?.S ?? [])).toEqual(["A", "B"]);
  });
});

describe("sweeper", () => {
  it.each([
    [19, 0, []],
    [21, 0, ["shards"]],
    [21, 50, []],
    [181, 50, ["shards"]],
  ])("after %i idle minutes, with %i messages waiting, sends to %j", async (minutes, waiting, queues) => {
    const { services, dynamo, sqs } = mocked();
    dynamo.on(QueryCommand).resolves({ Items: [] });
    dynamo.on(QueryCommand, { IndexName: "open" }).resolves({ Items: [{ id: { S: "j1" } }] });
    dynamo.on(GetItemCommand).resolves({ Item: jobItem({ updatedAt: NOW - minutes * 60_000 }) });
    dynamo.on(UpdateItemCommand).resolves({ Attributes: jobItem({ resumes: 1 }) });
    sqs.on(GetQueueAttributesCommand).resolves({ Attributes: { ApproximateNumberOfMessages: String(waiting) } });
    await invoke(services, "sweeper", {});
    expect(queuesSentTo(sqs)).toEqual(queues);
  });
});

it("prices 1,000 GB-seconds at Lambda's arm64 rate", () => {
  expect(describeUsage({ computeMs: 5e5, megabyteMs: 2048 * 5e5, steps: 0 })).toEqual({
    computeSeconds: 500,
    estimatedCostUsd: 0.0133,
  });
});
