import { GetQueueAttributesCommand } from "@aws-sdk/client-sqs";
import { afterAll, expect, it } from "vitest";
import { localClients } from "../../../cli/local/clients.ts";
import { startStack } from "../../../cli/local/stack.ts";
import { itemViewSchema } from "../../../functions/http/contract.ts";
import { recommendPolicy, solveCycle } from "../../../lib/index.ts";
import { changeEvent, itemAt } from "../../faults/clients.ts";
import { CATALOG_FILE } from "../../faults/workloads.ts";
import { scratch, shipfold } from "../../support/command.ts";
import { lehmer } from "../../support/order-by-order.ts";
import { sampleEvent } from "../../support/samples.ts";
import { clientOf, eventually } from "../../support/service.ts";

const { folder, remove } = scratch();
const server = await startStack({ port: 0, dataDir: folder, logLevel: "SILENT" });
const service = clientOf(server.url);
afterAll(async () => {
  await server.stop();
  remove();
});

const planOf = (path) => eventually(() => service.get(`/v1/items/${path}`).then((plan) => plan.result && plan));

/** Waits until no catalog event is waiting or being handled. */
async function drained() {
  const { sqs } = localClients(server.config.ports);
  const AttributeNames = ["ApproximateNumberOfMessages", "ApproximateNumberOfMessagesNotVisible"];
  const lengths = new GetQueueAttributesCommand({
    QueueUrl: server.config.settings.queues.catalogEvents,
    AttributeNames,
  });
  await eventually(async () => Object.values((await sqs.send(lengths)).Attributes).join() === "0,0");
  sqs.destroy();
}

it("follows the sample events, sent by the command", async () => {
  const send = (name) =>
    shipfold(["send", "-", "--endpoint", server.url], { input: JSON.stringify(sampleEvent(name)) });
  expect((await send("item-changed")).stdout).toMatch("Sent 1 event");
  await service.putEvents([sampleEvent("item-changed-recommend")]);
  const north = itemViewSchema.strict().parse(await planOf("KETTLE?region=North"));
  expect(north).toMatchObject({ sku: "KETTLE", version: 1, result: { case: "3.4" } });
  expect((await service.eventsOf(north.jobId))[0].detail).toMatchObject({ sku: "KETTLE", region: "North", version: 1 });
  expect((await planOf("KETTLE?region=South")).result).toEqual(
    recommendPolicy(sampleEvent("item-changed-recommend").detail.item),
  );

  await service.putEvents([sampleEvent("item-removed")]);
  await eventually(async () => (await service.get("/v1/items/KETTLE?region=North")).status === 404);
  expect((await service.get("/v1/items/KETTLE?region=North")).detail).toMatch("removed at version 2");
});

it("starts one catalog job for a file, however often it is announced", async () => {
  const event = sampleEvent("file-uploaded");
  event.detail.upload = await service.upload(CATALOG_FILE);
  await service.putEvents([event, event, event]);
  await drained();
  const jobs = (await service.get("/v1/jobs")).jobs.filter((job) => job.kind === "catalog");
  expect(jobs).toHaveLength(1);
  expect((await service.ended(jobs[0].id)).result.counts).toMatchObject({ ranked: 12, invalid: 1 });
});

it("sets a malformed event aside with its reason, handles the rest of its batch, and ignores other sources", async () => {
  const bad = changeEvent("BAD", 1, "cycle");
  bad.detail.item.holdingCost = -1;
  await service.putEvents([
    { ...changeEvent("OTHER", 1, "cycle"), source: "billing" },
    bad,
    changeEvent("GOOD", 1, "cycle"),
  ]);
  await planOf("GOOD");
  const [rejected] = await eventually(() => service.get("/local/rejected").then((list) => list.length > 0 && list));
  expect(rejected.reason).toMatch("item.holdingCost is -1");
  expect(JSON.parse(rejected.event).detail).toEqual(bad.detail);
  expect((await service.get("/v1/items/OTHER")).status).toBe(404);
});

it("keeps awkward skus and regions apart", async () => {
  const keys = [
    ["a/b#c", ""],
    ["a", "b#c"],
    ["007", "İzmir & Co"],
    ["7", "İzmir & Co"],
    ["50% ?", "r:"],
    ["__proto__", ""],
  ];
  const events = keys.map(([sku, region], at) => {
    const event = changeEvent(sku, at + 1, "cycle");
    return { ...event, detail: { ...event.detail, region } };
  });
  await service.putEvents(events);
  for (const [at, [sku, region]] of keys.entries()) {
    const plan = await planOf(`${encodeURIComponent(sku)}?${new URLSearchParams({ region })}`);
    expect(plan).toMatchObject({ sku, region, version: at + 1 });
  }
});

it("leaves every item at its newest version after 1,000 shuffled and duplicated events", async () => {
  const random = lehmer(7);
  const isRemoved = (item, version) => (item + version) % 5 === 0;
  const distinct = Array.from({ length: 700 }, (_, at) => {
    const [item, version] = [at % 70, 1 + Math.floor(at / 70)];
    return changeEvent(`BURST-${item}`, version, isRemoved(item, version) ? "removed" : "cycle");
  });
  const repeats = Array.from({ length: 300 }, () => distinct[Math.floor(700 * random())]);
  const shuffled = [...distinct, ...repeats].map((event) => [random(), event]).sort(([a], [b]) => a - b);
  await service.putEvents(shuffled.map(([, event]) => event));
  await drained();
  for (let item = 0; item < 70; item++) {
    const plan = await service.get(`/v1/items/BURST-${item}`);
    if (isRemoved(item, 10)) expect(plan.detail).toMatch("removed at version 10");
    else expect(plan).toMatchObject({ version: 10, result: solveCycle(itemAt(10)) });
  }
});
