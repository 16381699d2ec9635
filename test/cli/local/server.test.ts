import { once } from "node:events";
import { createServer, request } from "node:http";
import { Server } from "node:net";
import { afterAll, expect, it, vi } from "vitest";
import { close, listen } from "../../../cli/local/guard.ts";
import { deleteExpired } from "../../../cli/local/resources.ts";
import { startStack } from "../../../cli/local/stack.ts";
import { ask, changeEvent, playAndCheck, submit } from "../../faults/clients.ts";
import { Schedule } from "../../faults/schedule.ts";
import { simulation } from "../../faults/workloads.ts";
import { startWorld } from "../../faults/world.ts";
import { scratch, serve, shipfold } from "../../support/command.ts";
import { sampleRequest } from "../../support/samples.ts";
import { clientOf, eventually } from "../../support/service.ts";

const { at, remove } = scratch();
afterAll(remove);

async function statusWith(port, headers) {
  const [response] = await once(request({ host: "127.0.0.1", port, path: "/v1/jobs", headers }).end(), "response");
  response.resume();
  return response.statusCode;
}

it("binds each of its servers to loopback, and each refuses a foreign Host or Origin", async () => {
  const listening = vi.spyOn(Server.prototype, "listen");
  const stack = await startStack({ port: 0, dataDir: at("guarded") });
  try {
    expect(listening.mock.contexts.map((server) => server.address().address)).toEqual(Array(3).fill("127.0.0.1"));
    for (const port of Object.values(stack.config.ports)) {
      expect(await statusWith(port, { host: "shop.example" })).toBe(403);
      expect(await statusWith(port, { origin: "https://shop.example" })).toBe(403);
    }
    expect(await statusWith(stack.config.ports.events, { origin: stack.url })).toBe(200);
  } finally {
    listening.mockRestore();
    await stack.stop();
  }
});

it("keeps its data across a restart, runs beside another, and ignores the AWS settings around it", async () => {
  const strays = [];
  const decoy = createServer((call, response) => response.writeHead(500).end(String(strays.push(call.url))));
  const elsewhere = `http://127.0.0.1:${await listen(decoy, 0)}`;
  const env = {
    AWS_ENDPOINT_URL: elsewhere,
    AWS_CONTAINER_CREDENTIALS_FULL_URI: elsewhere,
    AWS_PROFILE: "absent",
    AWS_USE_FIPS_ENDPOINT: "true",
  };
  const [first, other] = await Promise.all([serve(at("kept"), { env }), serve(at("other"))]);
  const before = clientOf(first.url);
  const job = await before.run(sampleRequest("catalog"));
  const ranking = await (await fetch(job.downloads["ranking.csv"])).text();
  await before.putEvents([changeEvent("KEPT", 4, "cycle")]);
  await eventually(async () => (await before.get("/v1/items/KEPT")).result);
  expect((await clientOf(other.url).get("/v1/jobs")).jobs).toEqual([]);
  const clashes = await Promise.all([
    shipfold(["serve", "--port", "0", "--data-dir", at("kept")]),
    shipfold(["serve", "--port", new URL(other.url).port, "--data-dir", at("third")]),
  ]);
  expect(clashes).toMatchObject([
    { code: 1, stderr: expect.stringContaining("Another shipfold server is using") },
    { code: 1, stderr: expect.stringContaining("is in use") },
  ]);
  expect(await Promise.all([first.stop(), other.stop("SIGINT")])).toEqual([0, 0]);

  const second = await serve(at("kept"));
  try {
    const after = clientOf(second.url);
    const again = await after.get(`/v1/jobs/${job.id}`);
    expect(again.result).toEqual(job.result);
    expect(await (await fetch(again.downloads["ranking.csv"])).text()).toBe(ranking);
    expect((await after.get("/v1/items/KEPT")).version).toBe(4);
    expect(await after.eventsOf(job.id)).toHaveLength(1);
    expect(strays).toEqual([]);
  } finally {
    await Promise.all([second.stop(), close(decoy)]);
  }
});

it("answers 404 for an expired job while its record remains, and then deletes the record", async () => {
  const world = await startWorld();
  try {
    const schedule = new Schedule(world);
    const [job] = await playAndCheck(schedule, [submit(schedule, simulation(2))]);
    const statusOn = async (day) => {
      schedule.now = Date.parse(job.createdAt) + day * 86_400_000;
      return (await schedule.play(schedule.http("GET", `/v1/jobs/${job.id}`))).status;
    };
    expect([await statusOn(29.99), await statusOn(30.01)]).toEqual([200, 404]);
    expect((await schedule.play(schedule.http("GET", "/v1/jobs"))).body.jobs).toEqual([]);
    expect((await ask(world, "GET", `/v1/jobs/${job.id}`)).status).toBe(200);
    await deleteExpired(schedule.services);
    expect((await ask(world, "GET", `/v1/jobs/${job.id}`)).status).toBe(404);
  } finally {
    await world.stop();
  }
});
