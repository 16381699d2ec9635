import { afterAll, describe, expect, it } from "vitest";
import { changeItem, playAndCheck, submit, upload } from "../faults/clients.ts";
import { Schedule } from "../faults/schedule.ts";
import { CATALOG_FILE, simulation } from "../faults/workloads.ts";
import { startWorld } from "../faults/world.ts";

const world = await startWorld();
const catalog = { kind: "catalog", upload: await upload(world, CATALOG_FILE), shards: 1 };
afterAll(() => world.stop());

const loseFirstMessage = (call, index) =>
  call.command === "SendMessageBatch" && index < 3 ? "messagesLost" : undefined;

const SCENARIOS = [
  ["a sharded job", "succeeded", "api planner worker aggregator", (one) => submit(one, simulation(2))],
  [
    "an uploaded catalog",
    "succeeded",
    "api planner worker aggregator",
    (one) => submit(one, catalog, { file: CATALOG_FILE }),
  ],
  ["a cancel", "cancelled", "api planner", (one) => submit(one, simulation(1), { cancelAt: 0 })],
  [
    "catalog changes",
    "succeeded",
    "ingest planner worker aggregator",
    (one) => changeItem(one, ["removed", "cycle", "regular"]),
  ],
  [
    "a job whose message is lost",
    "succeeded",
    "api sweeper planner worker aggregator",
    (one) => submit(one, simulation(1)),
    loseFirstMessage,
  ],
];

describe.each(SCENARIOS)("%s", (_, status, functions, client, background = () => undefined) => {
  it.each(["crashBefore", "crashAfter"])(`ends as ${status} with a %s each call in turn`, async (crash) => {
    const crashed = new Set();
    for (let at = 0; ; at++) {
      const schedule = new Schedule(world, {
        fault: (call, index) => (index === at ? crash : background(call, index)),
      });
      const jobs = await playAndCheck(schedule, [client(schedule)]);
      expect([...new Set(jobs.map((job) => job.status))]).toEqual([status]);
      if (at >= schedule.trace.length) break;
      crashed.add(schedule.trace[at].name);
    }
    expect([...crashed]).toEqual(functions.split(" "));
  });
});
