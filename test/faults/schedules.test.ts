import { afterAll, describe, expect, it } from "vitest";
import { Table } from "../../functions/aws/table.ts";
import { JobStore } from "../../functions/jobs/store.ts";
import { ATTEMPTS } from "../../functions/topology.ts";
import { checkRequest } from "../../lib/jobs/registry.ts";
import { ask, changeItem, checkJob, eventsOf, playAndCheck, submit } from "./clients.ts";
import { Schedule } from "./schedule.ts";
import { simulation } from "./workloads.ts";
import { startWorld } from "./world.ts";

const world = await startWorld();
afterAll(() => world.stop());

const statuses = (jobs) => jobs.map((job) => job.status);
const shardOf = ({ event }) => event.Records && JSON.parse(event.Records[0].body).shard;

it("settles a race between cancel and completion one way, wherever the cancel falls", async () => {
  const endings = [];
  for (let cancelAt = 0; cancelAt < 26; cancelAt++) {
    const schedule = new Schedule(world, { seed: cancelAt });
    endings.push(...statuses(await playAndCheck(schedule, [submit(schedule, simulation(2), { cancelAt })])));
  }
  expect([endings[0], endings.at(-1)]).toEqual(["cancelled", "succeeded"]);
});

it("spends nothing on the shards of a cancelled job", async () => {
  const schedule = new Schedule(world);
  const [job] = await playAndCheck(schedule, [submit(schedule, simulation(12), { cancelAt: 6 })]);
  const byWorkers = schedule.trace.filter(({ name }) => name === "worker");
  expect(job.status).toBe("cancelled");
  expect(new Set(byWorkers.map(shardOf)).size).toBe(12);
  expect(byWorkers.filter(({ command }) => command === "PutItem").length).toBeLessThan(6);
});

it("counts each shard once when every message is repeated and the workers finish together", async () => {
  const schedule = new Schedule(world, { duplicates: 0.6, fault: ({ command }) => command === "Query" && "shortPage" });
  const [job] = await playAndCheck(schedule, [submit(schedule, simulation(4))], { redeliver: true });
  const partials = schedule.trace.filter(({ name, command }) => name === "worker" && command === "PutItem");
  expect(partials.length).toBeGreaterThan(4);
  expect(job).toMatchObject({ status: "succeeded", progress: { done: 4, total: 4 } });
});

it("loses no catalog event when whole batches fail until they are dead letters", async () => {
  const schedule = new Schedule(world, { fault: (_, index) => index < 60 && "throttled" });
  const jobs = await playAndCheck(schedule, [changeItem(schedule, ["cycle", "removed", "cycle"])]);
  expect(jobs.at(-1)).toMatchObject({ version: 3, status: "succeeded" });
  expect(schedule.sent.filter(({ queue }) => queue === "catalogEvents").length).toBeGreaterThan(4);
});

it("announces a job however long EventBridge refuses", async () => {
  const fault = ({ command }) => command === "PutEvents" && schedule.sweeps < 5 && "eventRefused";
  const schedule = new Schedule(world, { fault });
  expect(statuses(await playAndCheck(schedule, [submit(schedule, simulation(1))]))).toEqual(["succeeded"]);
  expect(schedule.sweeps).toBe(5);
});

describe("a job that cannot finish fails with its cause", () => {
  it("when a shard kills its worker every time, while other jobs go on", async () => {
    const fault = (call) => shardOf(call) === 2 && call.command === "PutItem" && "crashBefore";
    const schedule = new Schedule(world, { fault });
    const jobs = await playAndCheck(schedule, [submit(schedule, simulation(3)), submit(schedule, simulation(2))]);
    expect(statuses(jobs)).toEqual(["failed", "succeeded"]);
    expect(jobs[0].error.detail).toMatch(`Shard 2 did not finish in ${ATTEMPTS} attempts.`);
  });

  it("at once when a shard throws", async () => {
    const schedule = new Schedule(world);
    const plan = { status: "running", plan: '[{"value":null}]', total: 1 };
    await new JobStore(world.services).create("poison", checkRequest(simulation(1)), plan);
    schedule.post("shards", JSON.stringify({ jobId: "poison", shard: 0 }));
    expect(statuses(await playAndCheck(schedule, [submit(schedule, simulation(2))]))).toEqual(["succeeded"]);
    const { body: job } = await ask(world, "GET", "/v1/jobs/poison");
    expect(job.error.detail).toMatch(/^Shard 0 failed: .*null/);
    expect(eventsOf(world, "poison").map(({ detail }) => detail.error)).toEqual([job.error.detail]);
    expect(schedule.sent[0].receives).toBe(2);
  });

  it("when its messages keep vanishing", async () => {
    const fault = ({ input }) => input.QueueUrl?.endsWith("/shards") && input.Entries && "messagesLost";
    const schedule = new Schedule(world, { fault });
    const [job] = await playAndCheck(schedule, [submit(schedule, simulation(2))]);
    expect(job.error.detail).toBe("The job stalled at shard 0, and 3 restarts did not move it.");
    expect(schedule.metrics).toEqual([...Array(4).fill("JobsStalled"), "JobsFailed"]);
  });
});

it("has checks that notice a wrong result, a missing event and a stuck job", async () => {
  const schedule = new Schedule(world);
  const [job] = await playAndCheck(schedule, [submit(schedule, simulation(2))]);
  const events = eventsOf(world, job.id);
  await expect(checkJob(job, events, { ...simulation(2), seed: 2 })).rejects.toThrow();
  await expect(checkJob(job, [], simulation(2))).rejects.toThrow();

  const table = new Table(world.services, "jobs");
  const record = await table.get({ id: job.id, part: "job" });
  await table.put({ ...record, status: "running", open: "open" });
  await expect(new Schedule(world, { fault: () => "crashBefore" }).play()).rejects.toThrow("still open");
  await table.put(record);
});
