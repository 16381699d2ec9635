/**
 * `node test/stored/write-fixture.ts N` writes the fixture of the Nth release: a local stack's data folder, and what it should
 * answer. A fixture that has been released is never written again.
 */
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { ask, changeEvent, upload } from "../faults/clients.ts";
import { Schedule } from "../faults/schedule.ts";
import { CATALOG_FILE, simulation } from "../faults/workloads.ts";
import { startWorld } from "../faults/world.ts";
import { scratch, shipfold } from "../support/command.ts";
import { ROOT, sampleRequest, TABLE_3_1 } from "../support/samples.ts";

const { folder, at, remove } = scratch();
const world = await startWorld(at("data"));
const catalog = { kind: "catalog", upload: await upload(world, CATALOG_FILE), shards: 2 };
const post = async (request, key) =>
  (await ask(world, "POST", "/v1/jobs", request, { "idempotency-key": key })).body.id;

const sweep = { kind: "sweep", item: TABLE_3_1, field: "shipmentCost", from: 1, to: 700, points: 5 };
const failing = { kind: "catalog", upload: await upload(world, Buffer.from("%PDF-")) };
const finished = { cycle: sampleRequest("cycle"), sweep, catalog, failing };
const paths = ["/v1/items/KEPT", "/v1/items/GONE"];
for (const [key, request] of Object.entries(finished)) paths.push(`/v1/jobs/${await post(request, key)}`);

const changes = new Schedule(world);
for (const event of [changeEvent("KEPT", 3, "cycle"), changeEvent("GONE", 5, "removed")])
  changes.post("catalogEvents", JSON.stringify(event));
const cancelled = changes.http("POST", "/v1/jobs", simulation(2)).then(({ headers }) => {
  paths.push(headers.location);
  return changes.http("POST", `${headers.location}/cancel`);
});
await changes.play(cancelled);

const answers = {};
for (const path of paths) {
  const { downloads = {}, ...body } = (await ask(world, "GET", path)).body;
  const files = {};
  for (const [name, url] of Object.entries(downloads)) files[name] = await (await fetch(url)).text();
  answers[path] = { body, files };
}

// These jobs are left with shard 0 done and shard 1 waiting.
const stopped = new Schedule(world, {
  fault: ({ event }) => event.Records?.[0].body.includes('"shard":1') && "crashBefore",
});
stopped.mostSweeps = 0;
const underWay = [];
for (const request of [simulation(2), catalog]) {
  stopped.http("POST", "/v1/jobs", request).then(({ body }) => underWay.push({ id: body.id, request }));
}
await stopped.play().catch(() => {});
await world.stop();

const orders = join(ROOT, "samples", "orders.csv");
await shipfold(["fit", orders, "--out", "catalog.csv"], { cwd: folder });
await shipfold(["lane", "catalog.csv", "--locker-capacity", "40", "--out", "plan.json"], { cwd: folder });
writeFileSync(at("upload.csv"), CATALOG_FILE);
const messages = stopped.deadLetters.map(({ queue, body }) => ({ queue, body }));
writeFileSync(
  at("expected.json"),
  JSON.stringify({ now: Date.now(), answers, underWay, messages, keyed: finished.cycle }),
);

const names = readdirSync(folder, { recursive: true }).filter(
  (name) => statSync(at(name)).isFile() && !/LOG$/.test(name),
);
const archive = zipSync(Object.fromEntries(names.map((name) => [name, readFileSync(at(name))])));
writeFileSync(join(ROOT, "test", "fixtures", `stored-${process.argv[2]}.zip`), archive, { flag: "wx" });
remove();
