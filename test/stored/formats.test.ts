import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { UpdateItemCommand } from "@aws-sdk/client-dynamodb";
import { unzipSync } from "fflate";
import { afterAll, describe, expect, it } from "vitest";
import { JobStore } from "../../functions/jobs/store.ts";
import { FORMAT_VERSION } from "../../functions/topology.ts";
import { planLane, readOrders, replayLane } from "../../lib/index.ts";
import { changeEvent, checkJob, eventsOf } from "../faults/clients.ts";
import { Schedule } from "../faults/schedule.ts";
import { startWorld } from "../faults/world.ts";
import { scratch } from "../support/command.ts";
import { ROOT, sampleRequest } from "../support/samples.ts";

describe.each([1, 2])("a data folder of release %i", async (version) => {
  const { at, remove } = scratch();
  for (const [name, bytes] of Object.entries(
    unzipSync(readFileSync(join(ROOT, "test", "fixtures", `stored-${version}.zip`))),
  )) {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), bytes);
  }
  const { now, answers, underWay, messages, keyed } = JSON.parse(readFileSync(at("expected.json"), "utf8"));
  const world = await startWorld(at("data"));
  const schedule = Object.assign(new Schedule(world), { now });
  const call = async (...request) => (await schedule.play(schedule.http(...request))).body;
  afterAll(() => world.stop().then(remove));

  it("finishes the jobs that were under way, from their old messages and partials", async () => {
    for (const { queue, body } of messages) schedule.post(queue, body);
    await schedule.play();
    expect([underWay.length, schedule.sweeps]).toEqual([2, 0]);
    for (const { id, request } of underWay) {
      const job = await call("GET", `/v1/jobs/${id}`);
      expect(job.status).toBe("succeeded");
      await checkJob(job, eventsOf(world, id), request, request.upload && readFileSync(at("upload.csv")));
    }
  });

  it("answers for its jobs, files and items as it did", async () => {
    for (const [path, { body, files }] of Object.entries(answers)) {
      const answer = await call("GET", path);
      expect(answer).toMatchObject(body);
      for (const [name, text] of Object.entries(files))
        expect(await (await fetch(answer.downloads[name])).text()).toBe(text);
      if (body.status === "succeeded") expect(await call("GET", `${path}/report`)).toMatch("<svg");
    }
  });

  it("remembers its idempotency keys and its removals", async () => {
    const { id } = await call("POST", "/v1/jobs", keyed, { "idempotency-key": "cycle" });
    expect(answers).toHaveProperty([`/v1/jobs/${id}`]);
    schedule.post("catalogEvents", JSON.stringify(changeEvent("GONE", 4, "cycle")));
    await schedule.play();
    expect((await call("GET", "/v1/items/GONE")).status).toBe(404);
  });

  it("takes a running locker, for which it had no table", async () => {
    await call("PUT", "/v1/lockers/new", sampleRequest("plan"));
    await schedule.play(schedule.start("sweeper", {}));
    expect((await call("GET", "/v1/lockers/new")).planVersion).toBe(1);
  });

  it("replays its plan file and plans from its fitted catalog", async () => {
    const plan = JSON.parse(readFileSync(at("plan.json"), "utf8"));
    const history = await readOrders([{ name: "orders", content: readFileSync(join(ROOT, "samples", "orders.csv")) }]);
    const fresh = await planLane(plan.lane, readFileSync(at("catalog.csv")));
    expect(replayLane(history, plan).forecast.profitRate).toBeNear(fresh.profitRate, 1e-3);
  });

  it("refuses a record from a later release, and says to upgrade", async () => {
    const [{ id }] = underWay;
    const Key = { id: { S: id }, part: { S: "job" } };
    const later = {
      UpdateExpression: "SET formatVersion = :v",
      ExpressionAttributeValues: { ":v": { N: String(FORMAT_VERSION + 1) } },
    };
    await world.services.dynamo.send(new UpdateItemCommand({ TableName: "jobs", Key, ...later }));
    await expect(new JobStore(schedule.services).get(id)).rejects.toThrow("Upgrade to read it");
  });
});
