import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError, runJob } from "../../../lib/index.ts";
import { checkRequest, stepsOf } from "../../../lib/jobs/registry.ts";
import { sampleNames, sampleRequest, TABLE_4_1 } from "../../support/samples.ts";

const shardsOf = async (request) => Array.fromAsync(stepsOf(request.kind).plan(checkRequest(request), {}));

describe("sharding", () => {
  it.each(sampleNames("requests"))("leaves the bytes of %s unchanged", async (name) => {
    const texts = new Set();
    for (const shards of [1, 3, 1000]) texts.add(JSON.stringify(await runJob({ ...sampleRequest(name), shards })));
    expect(texts.size).toBe(1);
  });

  it.each(["premium-search", "simulate", "sweep", "recommend", "catalog", "lane", "plan"])(
    "does split %s",
    async (name) => {
      expect((await shardsOf({ ...sampleRequest(name), shards: 3 })).length).toBeGreaterThan(1);
    },
  );

  it("gives cheap work one shard, and long work many whatever it asks for", async () => {
    expect(await shardsOf({ kind: "recommend", item: TABLE_4_1 })).toHaveLength(1);
    const longest = { ...sampleRequest("simulate"), replications: 1000, cycles: 1e7, warmup: 0 };
    expect((await shardsOf({ ...longest, shards: 1 })).length).toBeGreaterThan(15);
    expect((await shardsOf({ ...longest, shards: undefined })).length).toBeLessThanOrEqual(1000);
  });
});

describe("at the edges of the allowed ranges", () => {
  const rate = fc.constantFrom(1e-12, 1e-3, 1, 1e3, 1e12);
  const cost = fc.constantFrom(0, 1e-200, 1, 1e12);
  const margin = fc.constantFrom(-1e12, 0, 1e-200, 5, 1e12);
  const item = fc.record({
    regularMargin: margin,
    premiumMargin: margin,
    regularDemand: rate,
    regularDemandWithPremium: rate,
    premiumDemand: fc.oneof(rate, rate, fc.constant(0)),
    shipmentCost: cost,
    holdingCost: cost,
    promisedTime: rate,
    truckCapacity: fc.constantFrom(3, 12),
  });
  const sampled = { replications: 2, cycles: 20 };
  const [fixed, topUp] = [
    { kind: "fixed", regularLimit: 2, premiumQuantity: 1 },
    { kind: "top-up", regularLimit: 2, stockTarget: 1 },
  ];

  it.each([
    { kind: "cycle", explain: true },
    { kind: "regular" },
    { kind: "premium-search", alpha: 0.8 },
    { kind: "evaluate", policy: fixed },
    { kind: "evaluate", policy: topUp },
    { kind: "simulate", policy: fixed, ...sampled },
    { kind: "simulate", policy: topUp, ...sampled },
    { kind: "recommend" },
    { kind: "recommend", premiumArrivals: "steady", minServedShare: 0.5 },
  ])("%j gives finite figures", async (request) => {
    const property = fc.asyncProperty(item, async (item) => {
      const result = await runJob({ ...request, item });
      if (result.steadyState !== false) expect(Number.isFinite(result.profitRate.mean ?? result.profitRate)).toBe(true);
    });
    await fc.assert(property, { numRuns: 150 });
  });
});

describe("bad input", () => {
  const refusal = (request) =>
    runJob(request).then(
      () => expect.unreachable(),
      (error) => error,
    );

  it("is refused with every faulty field, its value and the mend", async () => {
    const { holdingCost, ...rest } = TABLE_4_1;
    const error = await refusal({
      kind: "cycle",
      item: { ...rest, holdingCots: holdingCost, promisedTime: "2 days", truckCapacity: -1 },
    });
    expect(error).toBeInstanceOf(InputError);
    expect(Object.fromEntries(error.problems.map(({ field, message }) => [field, message]))).toEqual({
      "item.holdingCost": expect.stringMatching(/is missing\. Write a number/),
      "item.holdingCots": expect.stringMatching(/Did you mean holdingCost\?/),
      "item.promisedTime": expect.stringMatching(/"2 days", which is text, not a number\. Write/),
      "item.truckCapacity": expect.stringMatching(/is -1\. Write a number from/),
    });
  });

  const policy = { kind: "fixed", regularLimit: 92, premiumQuantity: 55 };
  it.each([
    [null, /Write a JSON object/],
    [{ kind: "cycel" }, /Did you mean "cycle"/],
    [{ kind: "cycle", item: { ...TABLE_4_1, holdingCost: Number.NaN } }, /holdingCost is NaN/],
    [{ kind: "regular", item: { ...TABLE_4_1, truckCapacity: 1.5 } }, /whole number/],
    [{ kind: "recommend", item: { ...TABLE_4_1, truckCapacity: 50_001 } }, /to 50,000/],
    [{ kind: "premium-search", item: TABLE_4_1, alpha: 2 }, /alpha is 2/],
    [{ kind: "evaluate", item: TABLE_4_1, policy: { ...policy, regularLimit: 100 } }, /may need to carry 155/],
    [{ kind: "simulate", item: TABLE_4_1, policy, replications: 1e5, cycles: 1e8 }, /the limit is 10,000,000,000/],
    [{ kind: "sweep", item: TABLE_4_1, field: "holdingCost", from: 3, to: 1 }, /range that rises/],
    [{ kind: "catalog" }, /items is missing/],
    [{ kind: "catalog", upload: "../jobs/x" }, /POST \/v1\/uploads/],
  ])("%# names its cause", async (request, cause) => {
    expect((await refusal(request)).message).toMatch(cause);
  });

  it("does not include a field that the kind has no use for", async () => {
    const item = { regularMargin: 5, regularDemand: 20, shipmentCost: 100, promisedTime: 8, truckCapacity: 1 };
    expect((await runJob({ kind: "regular", item })).profitRate).toBeNear(100 - 2000);
  });
});
