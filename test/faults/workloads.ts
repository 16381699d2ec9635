/** Small jobs that between them take every path through the handlers, and seeded schedules that mix them. */
import { catalogText } from "../../scripts/generate.ts";
import { sampleRequest, TABLE_4_1 } from "../support/samples.ts";
import { changeItem, playAndCheck, submit, upload } from "./clients.ts";
import { faultsFor } from "./faults.ts";
import { Schedule } from "./schedule.ts";

export const CATALOG_FILE = Buffer.from(`${[...catalogText(12)].join("")}BAD,North,x\n`);
const ORDER_FILE = Buffer.from(JSON.stringify(sampleRequest("plan").orders.filter((_, at) => at % 4 === 0)));
export const simulation = (shards) => ({ ...sampleRequest("simulate"), replications: 12, cycles: 50, shards });

/** Pairs of a request and, if it has one, its file. */
export async function smallJobs(world) {
  return [
    [sampleRequest("cycle")],
    [simulation(3)],
    [simulation(12)],
    [{ ...sampleRequest("premium-search"), shards: 2 }],
    [{ kind: "recommend", item: { ...TABLE_4_1, shipmentCost: 20, truckCapacity: 30 }, shards: 2 }],
    [{ ...sampleRequest("lane"), shards: 2 }],
    [{ ...sampleRequest("plan"), orders: undefined, upload: await upload(world, ORDER_FILE), shards: 2 }, ORDER_FILE],
    [sampleRequest("manifest")],
    [{ kind: "catalog", upload: await upload(world, CATALOG_FILE), shards: 2 }, CATALOG_FILE],
  ];
}

/** Up to three jobs and an item's changes at once, with faults at up to three calls in ten. */
export async function randomSchedule(world, requests, seed) {
  // Chance alone seldom fails a job, so in one schedule of four no shard is stored until one has.
  const isBlocked = ({ name, command }) =>
    seed % 4 === 0 && name === "worker" && command === "PutItem" && !schedule.metrics.includes("JobsFailed");
  const fault = (call) =>
    isBlocked(call) ? "throttled" : schedule.random() < rate ? schedule.pick(faultsFor(call)) : undefined;
  const schedule = new Schedule(world, { seed, fault, duplicates: 0.2 });
  const rate = schedule.pick([0.02, 0.05, 0.1, 0.2, 0.3]);
  const clients = Array.from({ length: schedule.pick([1, 2, 3]) }, () => {
    const [request, file] = schedule.pick(requests);
    const cancelAt = schedule.random() < 0.3 ? Math.floor(80 * schedule.random()) : undefined;
    return submit(schedule, request, { file, cancelAt });
  });
  const kinds = Array.from({ length: 3 }, () => schedule.pick(["cycle", "cycle", "regular", "removed"]));
  if (schedule.random() < 0.5) clients.push(changeItem(schedule, kinds, { resends: true }));
  try {
    return { schedule, jobs: await playAndCheck(schedule, clients, { redeliver: true }) };
  } catch (cause) {
    throw new Error(`The schedule with seed ${seed} broke the promise.`, { cause });
  }
}
