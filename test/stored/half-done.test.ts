import { UpdateItemCommand } from "@aws-sdk/client-dynamodb";
import { expect, it } from "vitest";
import { runJob } from "../../lib/index.ts";
import { ask } from "../faults/clients.ts";
import { Schedule } from "../faults/schedule.ts";
import { startWorld } from "../faults/world.ts";
import { sampleRequest } from "../support/samples.ts";

it("plans again a plan job whose shards an earlier release stored", async () => {
  const world = await startWorld();
  const request = { ...sampleRequest("plan"), shards: 2 };
  const stopped = new Schedule(world, {
    fault: ({ event }) => event.Records?.[0].body.includes('"shard":1') && "crashBefore",
  });
  stopped.mostSweeps = 0;
  const posted = stopped.http("POST", "/v1/jobs", request);
  await stopped.play().catch(() => {});
  const { id } = (await posted).body;
  // Such a job has no shard format, and shards that today's workers cannot read.
  await world.services.dynamo.send(
    new UpdateItemCommand({
      TableName: "jobs",
      Key: { id: { S: id }, part: { S: "job" } },
      UpdateExpression: "SET #plan = :plan REMOVE shardFormat",
      ExpressionAttributeNames: { "#plan": "plan" },
      ExpressionAttributeValues: { ":plan": { S: "[{},{}]" } },
    }),
  );
  const resumed = new Schedule(world);
  for (const { queue, body } of stopped.deadLetters) resumed.post(queue, body);
  await resumed.play();
  expect((await ask(world, "GET", `/v1/jobs/${id}`)).body).toMatchObject({
    status: "succeeded",
    result: await runJob(request),
  });
  await world.stop();
});
