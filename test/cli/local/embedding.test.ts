import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { ListObjectsV2Command, PutObjectCommand } from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import { afterAll, describe, expect, it } from "vitest";
import { ShipfoldClient } from "../../../cli/client/index.ts";
import { localClients } from "../../../cli/local/clients.ts";
import { close, listen } from "../../../cli/local/guard.ts";
import { startStack } from "../../../cli/local/stack.ts";
import { makeLanePlan, planLane } from "../../../lib/index.ts";
import { changeEvent } from "../../faults/clients.ts";
import { scratch, shipfold } from "../../support/command.ts";
import { ROOT, sampleRequest, TABLE_3_1 } from "../../support/samples.ts";
import { clientOf, eventually } from "../../support/service.ts";

const posts = [];
const receiver = createServer(async (request, response) => {
  const { detail } = JSON.parse(await text(request));
  const isRepeat = posts.some(({ jobId }) => jobId === detail.jobId);
  posts.push({ ...detail, key: request.headers["x-shipfold-key"] });
  response
    .writeHead(detail.reference === "refused" ? 400 : detail.reference === "flaky" && !isRepeat ? 503 : 200)
    .end();
});
const ORIGIN = "https://plans.example.com";
const { folder, at, remove } = scratch();
const webhook = { url: `http://127.0.0.1:${await listen(receiver, 0)}/done`, key: "secret" };
const server = await startStack({
  port: 0,
  dataDir: at("data"),
  logLevel: "SILENT",
  allowedOrigins: [ORIGIN],
  ownJobsOnly: true,
  webhook,
});
const { s3 } = localClients(server.config.ports);
afterAll(async () => {
  s3.destroy();
  await Promise.all([server.stop(), close(receiver)]);
  remove();
});
const service = clientOf(server.url);
const clientFor = (token) => new ShipfoldClient({ endpoint: server.url, token });
const codeOf = (work) =>
  work.then(
    () => "none",
    (error) => error.problem?.code ?? error.message,
  );
const SHOP = join(ROOT, "samples", "shop.csv");

describe("plan through the service", () => {
  it("gives the command's own bytes, from several files", async () => {
    const words = [
      "plan",
      SHOP,
      join(ROOT, "samples", "waiting.csv"),
      "--locker-capacity",
      "60",
      "--interval",
      "3",
      "--json",
    ];
    const [here, there] = await Promise.all([
      shipfold(words),
      shipfold([...words, "--endpoint", server.url, "--shards", "3", "--out", "stock.csv"], { cwd: folder }),
    ]);
    expect([there.code, there.stdout]).toEqual([0, here.stdout]);
    expect(readFileSync(at("stock.csv"), "utf8")).toMatch(`${JSON.parse(here.stdout).regions[0].stock[0].sku},North,`);
  });

  it("starts from an event that came before its file once that is sent again, and echoes what was sent", async () => {
    const file = Buffer.from(JSON.stringify(sampleRequest("plan").orders));
    const { upload, url } = (await service.call("POST", "/v1/uploads", { bytes: file.length })).body;
    const event = {
      source: "catalog",
      "detail-type": "Catalog File Uploaded",
      detail: { upload, kind: "plan", lockerCapacity: 9, reference: "week 12" },
    };
    const heard = (status) => eventually(() => posts.find((post) => post.upload === upload && post.status === status));
    await service.putEvents([event]);
    const failed = await heard("failed");
    await fetch(url, { method: "PUT", body: file });
    await service.putEvents([event]);
    expect(await heard("succeeded")).toMatchObject({
      reference: "week 12",
      kind: "plan",
      jobId: expect.not.stringContaining(failed.jobId),
    });
  });
});

it("takes a lane's truck from its catalog, over HTTP and in the library", async () => {
  const [items, client] = [[{ sku: "A", ...TABLE_3_1 }], clientFor("lane")];
  const whole = { lockerCapacity: 9, shipmentCost: 100, promisedTime: 8, truckCapacity: 150 };
  const { id } = await client.submit({ kind: "lane", lane: { lockerCapacity: 9 }, items });
  expect((await client.wait(id)).result).toEqual(await planLane(whole, items));
  expect(await makeLanePlan({ lockerCapacity: 9 }, items)).toEqual(await makeLanePlan(whole, items));
});

describe("the API", () => {
  it("shows callers their own jobs and uploads alone", async () => {
    const [one, other] = [clientFor("one"), clientFor("other")];
    const upload = await one.upload(readFileSync(join(ROOT, "samples", "catalog.csv")));
    expect(await codeOf(other.submit({ kind: "catalog", upload }))).toMatch("no such file");
    const { id } = await one.submit({ kind: "catalog", upload, reference: "mine" });
    expect(await one.wait(id)).toMatchObject({ upload, reference: "mine" });
    expect(await Promise.all(["get", "cancel", "delete", "request"].map((verb) => codeOf(other[verb](id))))).toEqual(
      Array(4).fill("no-job"),
    );
    expect([(await other.list()).jobs, (await one.list()).jobs.map((job) => job.id)]).toEqual([[], [id]]);
  });

  it("filters the list, gives a request back, and deletes an ended job with its files", async () => {
    const client = clientFor("lister");
    const ids = [];
    for (const kind of ["catalog", "cycle", "cycle"])
      ids.unshift((await client.wait((await client.submit(sampleRequest(kind))).id)).id);
    const long = await service.call(
      "POST",
      "/v1/jobs",
      { ...sampleRequest("simulate"), cycles: 200_000 },
      { authorization: "Bearer lister" },
    );
    expect([long.headers.get("retry-after"), await codeOf(client.delete(long.body.id))]).toEqual([
      "1",
      "job-not-ended",
    ]);
    await client.cancel(long.body.id);

    const first = await client.list({ kind: "cycle", limit: 1 });
    const second = await client.list({ kind: "cycle", limit: 1, cursor: first.nextCursor });
    expect([first.jobs[0].id, second.jobs[0].id, second.nextCursor]).toEqual([ids[0], ids[1], undefined]);
    expect((await client.list({ status: "cancelled" })).jobs).toMatchObject([{ id: long.body.id }]);
    expect(await client.request(ids[2])).toMatchObject(sampleRequest("catalog"));

    const files = async () =>
      (await s3.send(new ListObjectsV2Command({ Bucket: "shipfold", Prefix: `jobs/${ids[2]}/` }))).KeyCount;
    expect(await files()).toBeGreaterThan(1);
    await client.delete(ids[2]);
    expect([await files(), await codeOf(client.get(ids[2])), (await client.list({ kind: "catalog" })).jobs]).toEqual([
      0,
      "no-job",
      [],
    ]);
  });

  it("answers for its health, and takes a sku in the query", async () => {
    expect(await service.get("/v1/health")).toEqual({ status: "ok", environment: "local" });
    await service.putEvents([changeEvent("what?/#1", 1, "cycle")]);
    const item = await eventually(() =>
      service.get(`/v1/items?sku=${encodeURIComponent("what?/#1")}`).then((one) => one.result && one),
    );
    expect(item).toMatchObject({ sku: "what?/#1", stale: false, latest: { version: 1, status: "succeeded" } });
  });

  it("opens itself and its links to the allowed origin, and nothing else to it", async () => {
    const { url } = (await service.call("POST", "/v1/uploads", { bytes: 1 })).body;
    const allowed = async (target, origin) =>
      (await fetch(target, { method: "OPTIONS", headers: { origin } })).headers.get("access-control-allow-origin");
    const targets = [`${server.url}/v1/jobs`, url, `${server.url}/local/events`];
    expect(await Promise.all(targets.map((target) => allowed(target, ORIGIN)))).toEqual([ORIGIN, ORIGIN, null]);
    expect(await allowed(targets[0], "https://other.example.com")).toBe(null);
  });
});

it("takes an upload only at its signed size, and until its link expires", async () => {
  const { url } = (await service.call("POST", "/v1/uploads", { bytes: 3 })).body;
  const old = await getSignedUrl(s3, new PutObjectCommand({ Bucket: "shipfold", Key: "uploads/old" }), {
    expiresIn: 60,
    signingDate: new Date(Date.now() - 61_000),
  });
  const statusOf = async (link, body) => (await fetch(link, { method: "PUT", body })).status;
  const tries = [
    [url, "four"],
    [old, "abc"],
    [old.replace("Expires=60", "Expires=600"), "abc"],
    [url.split("?")[0], "abc"],
    [url, "abc"],
  ];
  expect(await Promise.all(tries.map((one) => statusOf(...one)))).toEqual([403, 403, 403, 403, 200]);
});

it("posts to the webhook with its key, tries again after a server error, and keeps what is refused", async () => {
  for (const reference of ["flaky", "refused"])
    await clientFor("hooked").submit({ ...sampleRequest("cycle"), reference });
  const postsOf = (name) => posts.filter(({ reference }) => reference === name);
  await eventually(() => postsOf("flaky").length >= 2);
  expect(postsOf("flaky")[1]).toMatchObject({ key: "secret", status: "succeeded" });
  const kept = await eventually(() => service.get("/local/undelivered").then((events) => events.length > 0 && events));
  expect(new Set(kept.map(({ detail }) => detail.reference))).toEqual(new Set(["refused"]));
});
