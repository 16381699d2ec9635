import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, it } from "vitest";
import { toEvent } from "../../cli/local/gateway.ts";
import { toSqsEvent } from "../../cli/local/poller.ts";
import { buildBundles } from "../../infra/bundles.ts";
import { runJob } from "../../lib/index.ts";
import { changeEvent, eventsOf } from "../faults/clients.ts";
import { startWorld } from "../faults/world.ts";
import { execute, scratch } from "../support/command.ts";
import { sampleRequest } from "../support/samples.ts";

const { folder, remove } = scratch();
const bundles = buildBundles(folder);
const world = await startWorld();
afterAll(() => Promise.all([world.stop(), remove()]));

const at = (port) => `http://127.0.0.1:${port}`;
const env = {
  SHIPFOLD_SETTINGS: JSON.stringify(world.services.settings).replaceAll(/http:\/\/[^/]+/g, at(world.ports.fauxqs)),
  AWS_ENDPOINT_URL: at(world.ports.fauxqs),
  AWS_ENDPOINT_URL_DYNAMODB: at(world.ports.dynamo),
  AWS_ENDPOINT_URL_EVENTBRIDGE: at(world.ports.events),
  AWS_REGION: "us-east-1",
  AWS_ACCESS_KEY_ID: "test",
  AWS_SECRET_ACCESS_KEY: "test",
  AWS_PROFILE: undefined,
};

/** Loads the bundle in a new process, away from node_modules, as Lambda would. */
async function lambda(name, event) {
  const input = `const { handler } = await import("${pathToFileURL(join(bundles[name], "index.mjs"))}");
    const answer = await handler(${JSON.stringify(event)}, { getRemainingTimeInMillis: () => 600000 });
    console.log(JSON.stringify({ answer }));`;
  const { code, stdout, stderr } = await execute(process.execPath, ["--input-type=module"], {
    input,
    cwd: folder,
    env,
  });
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  const lines = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  return { ...lines.at(-1), lines };
}

const api = async (method, path, body = "") =>
  (await lambda("api", toEvent(method, path, {}, Buffer.from(body)))).answer;

async function deliver(name, queue, body) {
  const output = await lambda(
    name,
    toSqsEvent(queue, [{ Body: JSON.stringify(body), Attributes: { ApproximateReceiveCount: "1" } }]),
  );
  expect(output.answer).toEqual({ batchItemFailures: [] });
  return output.lines;
}

it("takes a job from submission to its report through the real bundles", async () => {
  const request = sampleRequest("catalog");
  const { id: jobId } = JSON.parse((await api("POST", "/v1/jobs", JSON.stringify(request))).body);
  await deliver("planner", "plan", { jobId });
  await lambda("sweeper", { resumeAll: true });
  await deliver("worker", "shards", { jobId, shard: 0 });
  const lines = await deliver("aggregator", "merge", { jobId });
  expect(lines).toContainEqual(expect.objectContaining({ JobsSucceeded: 1, service: "shipfold-local" }));
  expect(JSON.parse((await api("GET", `/v1/jobs/${jobId}`)).body).result).toEqual(await runJob(request));
  expect((await api("GET", `/v1/jobs/${jobId}/report`)).body).toMatch(/KETTLE.*<svg/s);
  expect(eventsOf(world, jobId)).toHaveLength(1);
});

it("follows a catalog change through the real bundles", async () => {
  await deliver("ingest", "catalogEvents", changeEvent("LAMP", 3, "cycle"));
  expect(JSON.parse((await api("GET", "/v1/items/LAMP")).body).version).toBe(3);
});

it.each([
  ["the plotting library", "api", "plot-d6a7b5"],
  ["the Parquet library", "planner", "footer != PAR1"],
])("puts %s in the %s bundle alone", (_, only, mark) => {
  const has = (code) => readdirSync(code).some((file) => readFileSync(join(code, file), "utf8").includes(mark));
  expect(Object.keys(bundles).filter((name) => has(bundles[name]))).toEqual([only]);
});
