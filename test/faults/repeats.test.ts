import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, describe, expect, it } from "vitest";
import { toSqsEvent } from "../../cli/local/poller.ts";
import { openObject } from "../../functions/aws/objects.ts";
import { invoke } from "../../functions/handlers/index.ts";
import { mergeRuns, RunWriter } from "../../lib/catalog/runs.ts";
import { ByteWriter } from "../../lib/table/byte-writer.ts";
import { mocked } from "../functions/mocks.ts";
import { ask, changeEvent } from "./clients.ts";
import { Schedule } from "./schedule.ts";
import { startWorld } from "./world.ts";

const world = await startWorld();
afterAll(() => world.stop());

async function send(event, fault) {
  const schedule = new Schedule(world, { fault: (call) => fault?.(call, schedule) });
  schedule.post("catalogEvents", JSON.stringify(event));
  await schedule.play();
  return schedule;
}
const itemOf = async (sku) => (await ask(world, "GET", `/v1/items/${sku}`)).body;
const eventsOf = (sku) => world.bus.recent.map(({ detail }) => detail).filter((detail) => detail.sku === sku);

describe("a catalog change", () => {
  it("whose job fails shows that on its item, is counted for the alarm, and restarts when it is sent again", async () => {
    await send(changeEvent("A", 1, "cycle"));
    const event = changeEvent("A", 2, "regular");
    const { metrics } = await send(
      event,
      ({ name, command }) => name === "worker" && command === "PutItem" && "throttled",
    );
    expect(metrics).toContain("JobsFailed");
    const stale = {
      version: 1,
      stale: true,
      latest: { version: 2, status: "failed", error: expect.stringContaining("Shard 0") },
    };
    expect(await itemOf("A")).toMatchObject(stale);
    await send(event);
    expect(await itemOf("A")).toMatchObject(stale);
    await send(changeEvent("A", 2, "regular"));
    expect(await itemOf("A")).toMatchObject({ version: 2, stale: false, latest: { version: 2, status: "succeeded" } });
    expect(eventsOf("A").map(({ applied }) => applied)).toEqual([true, false, true]);
  });

  it("whose job is cancelled restarts too", async () => {
    const schedule = new Schedule(world);
    const message = {
      MessageId: "m",
      ReceiptHandle: "m",
      Body: JSON.stringify(changeEvent("B", 1, "regular")),
      Attributes: { ApproximateReceiveCount: "1" },
    };
    await invoke(world.services, "ingest", toSqsEvent("catalogEvents", [message]));
    const { latest } = JSON.parse(
      (await invoke(world.services, "api", { routeKey: "GET /v1/items", queryStringParameters: { sku: "B" } })).body,
    );
    expect(latest.status).toBe("queued");
    await schedule.play(schedule.http("POST", `/v1/jobs/${latest.jobId}/cancel`));
    expect(await itemOf("B")).toMatchObject({ code: "no-item", latest: { status: "cancelled" } });
    await send(changeEvent("B", 1, "regular"));
    expect(await itemOf("B")).toMatchObject({ version: 1, stale: false });
  });

  it("that a removal overtakes is announced as not applied", async () => {
    let removed = false;
    await send(changeEvent("C", 1, "regular"), ({ name, command, input }, schedule) => {
      if (name === "planner" && !removed)
        schedule.post("catalogEvents", JSON.stringify(changeEvent("C", 2, "removed")));
      removed ||= name === "planner";
      const isRemoved = schedule.trace.some((call) => call.name === "ingest" && call.input.Item?.version?.N === "2");
      return name === "aggregator" && command === "PutItem" && input.Item.sku && !isRemoved && "throttled";
    });
    expect(eventsOf("C")).toMatchObject([{ status: "succeeded", applied: false }]);
  });
});

it("lets a step that nears its function's timeout run on, and does not answer while it does", async () => {
  const { dynamo, services } = mocked();
  let ended = false;
  dynamo.onAnyCommand().callsFake(async () => {
    await sleep(40);
    ended = true;
    return {};
  });
  const message = {
    MessageId: "m",
    ReceiptHandle: "m",
    Body: '{"jobId":"j"}',
    Attributes: { ApproximateReceiveCount: "1" },
  };
  const answer = await invoke(services, "worker", toSqsEvent("shards", [message]), {
    getRemainingTimeInMillis: () => 10,
  });
  expect([answer, ended]).toEqual([{ batchItemFailures: [] }, true]);
});

describe("a merge of 1,000 runs", () => {
  const RUNS = 1000;
  /** All rows tie, so the runs are used up one after another. */
  function runOf(index, rows) {
    const [writer, run] = [new RunWriter(), new ByteWriter()];
    for (let row = 0; row < rows; row++) writer.add(0, index * rows + row, "x".repeat(8000));
    writer.sortInto(run);
    return run.bytes.subarray(0, run.size);
  }

  it("keeps its reads within the SDK's sockets, and repeats a range whose body breaks", async () => {
    const [runs, { services }] = [Array.from({ length: RUNS }, (_, index) => runOf(index, 1)), mocked()];
    let [open, most, calls] = [0, 0, 0];
    const send = async ({ input }) => {
      const breaks = ++calls % 7 === 0;
      most = Math.max(most, ++open);
      await sleep(1);
      const transformToByteArray = async () => {
        open--;
        return breaks ? Promise.reject(new Error("ECONNRESET")) : runs[input.Key];
      };
      return { Body: { transformToByteArray } };
    };
    const s3 = { send };
    const rows = [];
    for await (const _ of mergeRuns(
      runs.map((run, index) => openObject({ ...services, s3 }, `s3:${run.length}:${index}`)),
      ({ row }) => rows.push(row),
    ));
    expect(rows).toEqual([...runs.keys()]);
    expect(most).toBeLessThan(50);
  });

  it("reads tied rows ahead, so that it waits for far fewer calls than there are runs", async () => {
    // Every call takes one tick of a clock that moves only when the merge can go no further.
    const bytes = runOf(0, 100);
    let [ticks, due, merged, count] = [0, [], false, 0];
    const source = {
      size: bytes.length,
      read: (start, end) => new Promise((answer) => due.push(() => answer(bytes.subarray(start, end)))),
    };
    const numbered = (index) => ({
      ...source,
      async read(start, end) {
        const part = new Uint8Array(await source.read(start, end));
        for (let row = Math.ceil((start - 16) / 8024); 8024 * row + 20 <= end; row++)
          new DataView(part.buffer).setUint32(8024 * row + 16 - start, 100 * index + row, true);
        return part;
      },
    });
    const merging = (async () => {
      for await (const _ of mergeRuns(
        Array.from({ length: RUNS }, (_, index) => numbered(index)),
        ({ row }) => expect(row === count++ || row).toBe(true),
      ));
    })().finally(() => {
      merged = true;
    });
    for (; !merged; ticks++) {
      await new Promise(setImmediate);
      for (const answer of due.splice(0)) answer();
    }
    await merging;
    // Read a block at a time, each run would take 16 calls in a row.
    expect([count, ticks < RUNS / 2]).toEqual([100 * RUNS, true]);
  });
});
