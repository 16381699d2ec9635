/** `npm run soak -- [--schedules N] [--first-seed N] [--jobs N] [--in-memory] [--lockers]`. Exits with an error at the first broken promise. */

import { parseArgs } from "node:util";
import { load } from "./load.ts";
import { lockerSchedule } from "./locker-schedule.ts";
import { startMemoryWorld } from "./memory-world.ts";
import { randomSchedule, smallJobs } from "./workloads.ts";
import { startWorld } from "./world.ts";

const option = (value) => ({ type: "string", default: value });
const { values } = parseArgs({
  options: {
    schedules: option("1000"),
    "first-seed": option("1"),
    jobs: option("200"),
    "in-memory": { type: "boolean" },
    lockers: { type: "boolean" },
  },
});
const [schedules, firstSeed, jobs] = [values.schedules, values["first-seed"], values.jobs].map(Number);
if (![schedules, firstSeed, jobs].every((value) => Number.isInteger(value) && value >= 0) || jobs > 1000) {
  throw new Error("Each option is a whole number, and --jobs is at most 1,000.");
}

const totals = {};
const count = (name, by = 1) => Object.assign(totals, { [name]: (totals[name] ?? 0) + by });
let world = await (values["in-memory"] ? startMemoryWorld : startWorld)();
try {
  const requests = await smallJobs(world);
  for (let seed = firstSeed; seed < firstSeed + schedules; seed++) {
    if (values.lockers) {
      // Every locker reads the whole catalog, so the world starts afresh now and then.
      if (seed % 100 === 0 && values["in-memory"]) world = await world.stop().then(startMemoryWorld);
      const { schedule, trucks, plans, events } = await lockerSchedule(world, seed).catch((cause) =>
        Promise.reject(new Error(`The locker's schedule with seed ${seed} broke the promise.`, { cause })),
      );
      const faults = schedule.trace.filter(({ fault }) => fault).length;
      for (const [name, by] of Object.entries({
        schedules: 1,
        "AWS calls": schedule.trace.length,
        faults,
        plans,
        events,
      }))
        count(name, by);
      for (const { trigger } of trucks) count(`trucks: ${trigger}`);
      if (totals.schedules % 100 === 0) console.error(`${totals.schedules} schedules kept the promise`);
      continue;
    }
    const { schedule, jobs } = await randomSchedule(world, requests, seed);
    count("schedules");
    count("AWS calls", schedule.trace.length);
    count("sweeps", schedule.sweeps);
    for (const { fault } of schedule.trace) if (fault) count(`fault: ${fault}`);
    for (const { status, kind } of jobs) for (const name of [`jobs ${status}`, `kind: ${kind}`]) count(name);
    const versions = jobs.flatMap(({ version }) => version ?? []);
    count("failed changes restarted", versions.length - new Set(versions).size);
    if (totals.schedules % 100 === 0) console.error(`${totals.schedules} schedules kept the promise`);
  }
} finally {
  await world.stop();
}
console.table(Object.fromEntries(Object.entries(totals).sort()));
if (jobs > 0) console.table(await load(jobs));
