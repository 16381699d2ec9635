import { readdirSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { makeManifest, runJob } from "../../lib/index.ts";
import { catalogText } from "../../scripts/generate.ts";
import { itemAt } from "../faults/clients.ts";
import { CATALOG_FILE, simulation } from "../faults/workloads.ts";
import { ROOT, sampleRequest, TABLE_3_1 } from "../support/samples.ts";
import { client, cloud, finished, http, send, withFault } from "./deployment.ts";

const eventsOf = (id) => cloud.events.filter(({ jobId }) => jobId === id).map(({ type }) => type);

describe("jobs", () => {
  const samples = readdirSync(join(ROOT, "events", "requests")).map((name) => name.replace(".json", ""));

  it.each(samples.filter((name) => !name.startsWith("figure")))(
    "give the library's result for the sample %s",
    async (name) => {
      const job = await finished(sampleRequest(name));
      expect([job.result, eventsOf(job.id)]).toEqual([await runJob(sampleRequest(name)), ["Job Succeeded"]]);
      expect(await http.get(`/v1/jobs/${job.id}/report`)).toMatch(/^<!doctype html>/);
      await client.delete(job.id);
    },
  );

  it("take a large upload in many shards, and give its file", async () => {
    const large = Buffer.from([...catalogText(30_000)].join("").replaceAll("SKU-", "S".repeat(190)));
    const { downloads } = await finished({ kind: "catalog", upload: await client.upload(large), shards: 6 });
    expect(String(await buffer(client.download(downloads["ranking.csv"]))).split("\n")).toHaveLength(30_002);
  });

  it("read a gzip file of small members in about as few calls as its CSV", async () => {
    const text = [...catalogText(3000)].join("");
    const callsFor = async (file) => {
      const [upload, before] = [await client.upload(file), cloud.proxy.calls.length];
      expect((await finished({ kind: "catalog", upload })).result.counts.ranked).toBe(3000);
      return cloud.proxy.calls.slice(before).filter((call) => call.includes("/uploads/")).length;
    };
    const members = Buffer.concat(text.match(/[\s\S]{1,1000}/g).map((part) => gzipSync(part)));
    expect(await callsFor(members)).toBeAtMost((await callsFor(Buffer.from(text))) + 2);
  });

  it("fail on an upload that was deleted, which is then refused at once", async () => {
    const upload = await client.upload(CATALOG_FILE);
    const { id } = await client.submit({ kind: "catalog", upload });
    await client.deleteUpload(upload);
    await cloud.drain();
    expect([(await client.get(id)).error.detail, eventsOf(id)]).toEqual([
      expect.stringContaining("no such file"),
      ["Job Failed"],
    ]);
    await expect(client.submit({ kind: "catalog", upload })).rejects.toThrow("no such file");
  });

  it("are cancelled, and listed", async () => {
    const { id } = await client.submit(simulation(1));
    await client.cancel(id);
    await cloud.drain();
    expect([eventsOf(id), (await client.list({ limit: 1 })).jobs[0].id]).toEqual([["Job Cancelled"], id]);
  });

  it("take a plan by its job's id, and stock as an uploaded table", async () => {
    const { id, result: plan } = await finished(sampleRequest("plan"));
    const { sku } = plan.regions[0].stock[0];
    const upload = await client.upload(Buffer.from(`Product;Stock on hand\n${sku};1\n`));
    const { result } = await finished({ kind: "manifest", plan: { job: id }, stock: { upload } });
    expect(result).toEqual(makeManifest({ plan, stock: [{ sku, onHand: 1 }] }));
    const next = await finished({ ...sampleRequest("plan"), current: { job: id } });
    expect(next.result.regions[0].changes).toMatchObject({ in: [], out: [] });
    await expect(client.submit({ kind: "manifest", plan: { job: "none" }, stock: [] })).rejects.toThrow(
      "must be a plan",
    );
  });

  it("take a manifest of 1,000 regions, and answer with a link where a reply would pass 6 MB", async () => {
    const { plan } = sampleRequest("manifest");
    const stock = Array.from({ length: 50 }, (_, at) => ({
      sku: `S${at}`,
      name: `Item ${at} ${"x".repeat(90)}`,
      stockTarget: 1,
    }));
    const [first] = plan.regions;
    const regions = Array.from({ length: 1000 }, (_, at) => ({
      ...first,
      region: `R${at}`,
      lane: { ...first.lane, lockerCapacity: 50 },
      stock,
    }));
    const request = { kind: "manifest", plan: { ...plan, regions }, stock: [], on: "2026-05-11" };
    expect(JSON.stringify(request).length).toBeGreaterThan(6 << 20);
    const { id } = await finished(request);
    expect((await client.wait(id)).result.regions).toHaveLength(1000);
    expect((await client.request(id)).plan.regions).toHaveLength(1000);
    const report = await fetch(`${cloud.url}/v1/jobs/${id}/report`);
    expect([report.redirected, report.headers.get("content-type")]).toEqual([true, "text/html; charset=utf-8"]);
    expect(await report.text()).toMatch(/R999.*<\/html>/s);
  });

  it("have a code for a call that matches no route", async () => {
    const codes = [await http.call("GET", "/v1/nothing"), await http.call("PUT", "/v1/jobs", {})].map(
      ({ body }) => body.code,
    );
    expect(codes).toEqual(["no-route", "wrong-method"]);
  });
});

describe("the rare paths", () => {
  it.each([
    ["planner", 1],
    ["worker", 1],
    ["worker", 12],
    ["aggregator", 1],
  ])("try a failed step of the %s again (%i shards), and fail a job whose step never works", async (name, shards) => {
    const run = (action, times) =>
      withFault(new RegExp(`^${name} dynamodb:${action}`), "fail", times, () => finished(simulation(shards)));
    expect((await run("GetItem", 1)).status).toBe("succeeded");
    if (name === "worker") expect(eventsOf((await run("PutItem", 99)).id)).toContain("Job Failed");
  });

  it.each([
    ["Plan", 1],
    ["Shards", 1],
    ["BulkShards", 12],
    ["Merge", 1],
  ])("resume a job whose messages to %s were lost", async (queue, shards) => {
    const { id, status } = await withFault(new RegExp(`SendMessage .*:Messaging${queue}`), "lose", 99, () =>
      finished(simulation(shards)),
    );
    await cloud.wait(21);
    expect([status === "succeeded", (await client.get(id)).status]).toEqual([false, "succeeded"]);
  });

  it("fail a job that restarts do not move", async () => {
    const id = await withFault(/SendMessage .*:MessagingPlan/, "lose", 99, async () => {
      const { id } = await finished(simulation(1));
      for (let sweep = 0; sweep < 4; sweep++) await cloud.wait(5);
      return id;
    });
    expect([(await client.get(id)).error.code, eventsOf(id)]).toEqual(["stalled", ["Job Failed"]]);
  });

  it("ask for the merge when planning is repeated after the last shard", async () => {
    const { id } = await client.submit(simulation(1));
    const planning = { ...cloud.messages.at(-1) };
    await withFault(/^worker sqs:SendMessage/, "lose", 1, cloud.drain);
    cloud.messages.push(planning);
    await cloud.drain();
    expect((await client.get(id)).status).toBe("succeeded");
  });
});

describe("catalog events", () => {
  it("keep an item's plan, and set aside what is malformed", async () => {
    const change = (version, kind) =>
      send("Catalog Item Changed", { sku: "LAMP", version, kind, item: itemAt(version) });
    await withFault(/^ingest dynamodb:/, "fail", 1, () => change(1, "cycle"));
    await change(2, "regular");
    expect((await http.get("/v1/items/LAMP")).version).toBe(2);
    await send("Catalog Item Removed", { sku: "LAMP", version: 3 });
    expect((await http.get("/v1/items/LAMP")).code).toBe("item-removed");
    await send("Catalog Item Changed", { padding: "x".repeat(300_000) });
    expect(JSON.parse(cloud.messages.pop().body).event).toMatch(/^s3:\d+:rejected\//);
  });

  it("finish a repeated change whose job has a large result and is still unannounced", async () => {
    const sweep = {
      sku: "LARGE",
      version: 1,
      kind: "sweep",
      item: TABLE_3_1,
      field: "shipmentCost",
      from: 1,
      to: 99,
      points: 900,
    };
    await withFault(/^aggregator events:/, "fail", 99, () => send("Catalog Item Changed", sweep));
    await send("Catalog Item Changed", sweep);
    const { jobId, result } = await http.get("/v1/items/LARGE");
    expect([eventsOf(jobId), result.points.length]).toEqual([["Job Succeeded"], 900]);
    cloud.deadLetters.length = 0;
  });

  it("start a plan with long settings from a file", async () => {
    const upload = await client.upload(Buffer.from(JSON.stringify(sampleRequest("plan").orders)));
    const items = Array.from({ length: 200 }, (_, at) => ({ sku: `S${at}`, size: 2 }));
    await send("Catalog File Uploaded", { kind: "plan", upload, lockerCapacity: 5, interval: 2, items });
    expect(cloud.events.at(-1)).toMatchObject({ type: "Job Succeeded", upload });
  });
});
