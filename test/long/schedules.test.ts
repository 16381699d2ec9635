import { afterAll, expect, it } from "vitest";
import { FAULTS } from "../faults/faults.ts";
import { randomSchedule, smallJobs } from "../faults/workloads.ts";
import { startWorld } from "../faults/world.ts";

const world = await startWorld();
afterAll(() => world.stop());

it("keeps the promise through seeded schedules that use every fault", async () => {
  const requests = await smallJobs(world);
  const [faults, endings] = [new Set(), new Set()];
  for (let seed = 1; seed <= 16; seed++) {
    const { schedule, jobs } = await randomSchedule(world, requests, seed);
    for (const { fault } of schedule.trace) faults.add(fault);
    for (const { status } of jobs) endings.add(status);
  }
  expect([...faults]).toEqual(expect.arrayContaining(Object.keys(FAULTS)));
  expect([...endings]).toEqual(expect.arrayContaining(["succeeded", "cancelled"]));
});
