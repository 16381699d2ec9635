import { readFileSync, writeFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { afterAll, describe, expect, it } from "vitest";
import { jobEventSchema, jobListSchema, jobSchema } from "../../../functions/http/contract.ts";
import { runJob } from "../../../lib/index.ts";
import { catalogText } from "../../../scripts/generate.ts";
import { scratch, serve, shipfold } from "../../support/command.ts";
import { sampleNames, sampleRequest, TABLE_3_1 } from "../../support/samples.ts";
import { clientOf, eventually } from "../../support/service.ts";

const { at, remove } = scratch();
const server = await serve(at("data"), { flags: ["--verbose"] });
const service = clientOf(server.url);
afterAll(async () => {
  await server.stop();
  remove();
});

describe("a job over HTTP", () => {
  it.each(sampleNames("requests"))("gives the library's bytes for %s, and announces itself", async (name) => {
    const request = sampleRequest(name);
    const job = await service.run({ ...request, shards: 3 });
    expect(JSON.stringify(job.result)).toBe(JSON.stringify(await runJob(request)));
    expect(jobSchema.strict().parse(job).usage.estimatedCostUsd).toBeGreaterThan(0);
    const [event] = await service.eventsOf(job.id);
    expect(event).toMatchObject({ source: "shipfold", "detail-type": "Job Succeeded" });
    expect(jobEventSchema.strict().parse(event.detail)).toMatchObject({ kind: request.kind, status: "succeeded" });
  });

  it("gives the same bytes as the command, here and through --endpoint", async () => {
    const request = sampleRequest("simulate");
    const input = JSON.stringify(request);
    const routes = [[], ["--shards", "5"], ["--endpoint", server.url, "--shards", "7"]];
    const runs = await Promise.all(routes.map((flags) => shipfold(["run", "-", "--json", ...flags], { input })));
    expect(runs.map(({ stdout }) => stdout)).toEqual(Array(3).fill(`${JSON.stringify(await runJob(request))}\n`));
  });

  it("logs its steps as JSON with its id", async () => {
    const { id } = await service.run(sampleRequest("cycle"));
    const logged = () => server.log.map((line) => JSON.parse(line)).filter(({ jobId }) => jobId === id);
    await eventually(() => logged().length === 4);
    expect(
      logged()
        .map(({ message }) => message)
        .sort(),
    ).toEqual(["Job Succeeded", "Job accepted", "Job planned", "Shard done"]);
  });

  it.each([
    [
      "too large for a record",
      { kind: "sweep", item: TABLE_3_1, field: "shipmentCost", from: 1, to: 700, points: 4000 },
      (text) => text.length > 400_000,
    ],
    [
      "with a figure that DynamoDB refuses",
      {
        kind: "cycle",
        item: { ...TABLE_3_1, regularMargin: 1e-200, premiumMargin: 1e-200, shipmentCost: 0, holdingCost: 0 },
      },
      (text) => /e-(199|200)/.test(text),
    ],
  ])("returns a result %s", async (_, request, isSo) => {
    const text = JSON.stringify((await service.run(request)).result);
    expect(isSo(text)).toBe(true);
    expect(text).toBe(JSON.stringify(await runJob(request)));
  });

  it("can be cancelled once under way, and not once it has succeeded", async () => {
    const id = await service.submit({ ...sampleRequest("simulate"), replications: 400, cycles: 5e6, shards: 400 });
    await eventually(async () => (await service.get(`/v1/jobs/${id}`)).progress.done > 0);
    for (const _again of [1, 2]) {
      expect(await service.call("POST", `/v1/jobs/${id}/cancel`)).toMatchObject({
        status: 200,
        body: { status: "cancelled" },
      });
    }
    expect((await service.eventsOf(id))[0]["detail-type"]).toBe("Job Cancelled");
    expect((await service.call("GET", `/v1/jobs/${id}/report`)).status).toBe(409);
    const done = await service.run(sampleRequest("cycle"));
    expect((await service.call("POST", `/v1/jobs/${done.id}/cancel`)).status).toBe(409);
  });

  it("does not wait behind a large one", async () => {
    const large = await service.submit({ ...sampleRequest("simulate"), replications: 400, cycles: 1e7, shards: 400 });
    await eventually(async () => (await service.get(`/v1/jobs/${large}`)).progress.done > 0);
    expect((await service.run(sampleRequest("cycle"))).status).toBe("succeeded");
    expect((await service.call("POST", `/v1/jobs/${large}/cancel`)).body.progress.done).toBeLessThan(200);
  });

  it("has a report", async () => {
    const { id } = await service.run(sampleRequest("cycle"));
    const { headers, body } = await service.call("GET", `/v1/jobs/${id}/report`);
    expect(headers.get("content-security-policy")).toMatch("default-src 'none'");
    expect(body).toMatch(/88\.19.*<svg/s);
  });
});

describe("submitting", () => {
  it("finds the same job for a repeated key, however the body is laid out, and refuses another body", async () => {
    const post = (body) => service.call("POST", "/v1/jobs", body, { "idempotency-key": "order/7 é" });
    const [first, second] = await Promise.all([
      post({ kind: "cycle", item: TABLE_3_1 }),
      post({ item: TABLE_3_1, kind: "cycle" }),
    ]);
    expect([first.status, second.status, second.body.id]).toEqual([202, 202, first.body.id]);
    expect(first.headers.get("location")).toBe(`/v1/jobs/${first.body.id}`);
    expect((await post({ kind: "regular", item: TABLE_3_1 })).status).toBe(409);
  });

  it("reads a body in UTF-16", async () => {
    const body = Buffer.from(`\uFEFF${JSON.stringify(sampleRequest("cycle"))}`, "utf16le");
    expect((await service.run(body)).result.case).toBe("3.4");
  });

  it("names every faulty field in a problem document", async () => {
    const { holdingCost, ...item } = { ...TABLE_3_1, promisedTime: "2 days", holdngCost: 1 };
    const { status, headers, body } = await service.call("POST", "/v1/jobs", { kind: "cycle", item });
    expect([status, headers.get("content-type")]).toEqual([400, "application/problem+json"]);
    expect(body.detail).toMatch(/promisedTime is "2 days"/);
    expect(body.detail).toMatch(/holdngCost.*Did you mean holdingCost\?/);
  });

  it.each([
    [400, "POST", "/v1/jobs", "{", "not valid JSON"],
    [400, "POST", "/v1/jobs", { kind: "catalog", upload: "../jobs/x" }, "POST /v1/uploads returned"],
    [400, "POST", "/v1/jobs", { kind: "catalog", upload: crypto.randomUUID() }, "no such file has arrived"],
    [400, "POST", "/v1/jobs", { kind: "catalog", items: [{ sku: "A" }] }, "no regularMargin column"],
    [400, "POST", "/v1/uploads", { bytes: 2 ** 31 + 1 }, "bytes is 2147483649"],
    [400, "GET", "/v1/jobs?limit=0", undefined, "limit is 0"],
    [400, "GET", "/v1/jobs?cursor=x", undefined, "nextCursor"],
    [400, "GET", "/v1/items/100%", undefined, "%25"],
    [404, "GET", "/v1/jobs/nothing", undefined, "no job"],
    [404, "GET", "/v2", undefined, "no such route"],
    [405, "DELETE", "/v1/jobs", undefined, "POST and GET"],
    [413, "POST", "/v1/jobs", new Uint8Array(2 ** 22 + 1), "POST /v1/uploads"],
  ])("answers %i to %s %s (%#)", async (status, method, path, body, detail) => {
    expect((await service.call(method, path, body)).body).toMatchObject({
      status,
      detail: expect.stringContaining(detail),
    });
  });
});

it("lists jobs newest first, each once across pages", async () => {
  const ids = [];
  for (let count = 0; count < 5; count++) ids.unshift((await service.run(sampleRequest("regular"))).id);
  const listed = [];
  for (let cursor = ""; cursor !== undefined; ) {
    const page = jobListSchema.parse(await service.get(`/v1/jobs?limit=3${cursor && `&cursor=${cursor}`}`));
    listed.push(...page.jobs.map((job) => job.id));
    cursor = page.nextCursor;
  }
  expect(listed.slice(0, 5)).toEqual(ids);
  expect(listed).toEqual((await service.get("/v1/jobs?limit=100")).jobs.map((job) => job.id));
});

describe("an uploaded catalog", () => {
  it("gives the same files through rank --endpoint as in-process, across several upload parts", async () => {
    writeFileSync(at("catalog.csv"), `${[...catalogText(100_000)].join("")}BAD,North,x\n`);
    const rank = (name, ...flags) =>
      shipfold(["rank", at("catalog.csv"), "--json", "--out", at(`${name}.csv`), ...flags]);
    const [here, there] = await Promise.all([rank("here"), rank("there", "--endpoint", server.url, "--shards", "6")]);
    expect(JSON.parse(there.stdout).counts).toMatchObject({ rows: 100_001, ranked: 100_000, invalid: 1 });
    expect(there.stdout).toBe(here.stdout);
    expect(readFileSync(at("there.csv")).length).toBeGreaterThan(8 << 20);
    for (const end of [".csv", ".problems.csv"]) {
      expect(readFileSync(at(`there${end}`)).equals(readFileSync(at(`here${end}`)))).toBe(true);
    }
  });

  it.each(["application/x-www-form-urlencoded", "application/json", "text/csv"])(
    "arrives whole when sent as %s",
    async (type) => {
      const body = JSON.stringify([{ sku: "A+B&C", ...TABLE_3_1 }]);
      const { upload, url } = (await service.call("POST", "/v1/uploads", { bytes: body.length })).body;
      expect((await fetch(url, { method: "PUT", body, headers: { "content-type": type } })).status).toBe(200);
      expect((await service.run({ kind: "catalog", upload })).result.ranking[0].sku).toBe("A+B&C");
    },
  );

  it("fails, with the cause and an event, when the file cannot be used", async () => {
    const job = await service.run({ kind: "catalog", upload: await service.upload(Buffer.from("%PDF-1.7")) });
    expect(job).toMatchObject({ status: "failed", error: { status: 400, detail: expect.stringContaining("a PDF") } });
    expect((await service.eventsOf(job.id))[0].detail.error).toBe(job.error.detail);
  });

  it("links to a result too large for a response", async () => {
    const text = [...catalogText(9000)].join("").replaceAll("SKU-", "S".repeat(150));
    const job = await service.run({ kind: "catalog", upload: await service.upload(Buffer.from(text)), top: 9000 });
    expect(job).not.toHaveProperty("result");
    expect(JSON.parse(await buffer((await fetch(job.resultUrl)).body)).ranking).toHaveLength(9000);
  });
});
