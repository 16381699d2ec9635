/** A plain HTTP client of a running local stack. */
import { setTimeout as sleep } from "node:timers/promises";
import { EventBridgeClient, PutEventsCommand } from "@aws-sdk/client-eventbridge";

/** Asks again until the answer is truthy. */
export async function eventually(look, seconds = 120) {
  for (const start = Date.now(); Date.now() - start < 1000 * seconds; await sleep(40)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`Not seen in ${seconds} s: ${look}`);
}

export function clientOf(url) {
  async function call(method, path, payload, headers) {
    const isRaw = payload === undefined || typeof payload === "string" || payload instanceof Uint8Array;
    const response = await fetch(url + path, { method, headers, body: isRaw ? payload : JSON.stringify(payload) });
    const isJson = response.headers.get("content-type")?.includes("json");
    return { status: response.status, headers: response.headers, body: await response[isJson ? "json" : "text"]() };
  }
  const get = async (path) => (await call("GET", path)).body;
  const submit = async (request) => (await call("POST", "/v1/jobs", request)).body.id;
  const ended = (id) =>
    eventually(async () => {
      const job = await get(`/v1/jobs/${id}`);
      return job.status !== "queued" && job.status !== "running" && job;
    });
  const eventsOf = (id) =>
    eventually(async () => {
      const events = (await get("/local/events")).filter((event) => event.detail.jobId === id);
      return events.length > 0 && events;
    });

  async function upload(file) {
    const { body } = await call("POST", "/v1/uploads", { bytes: file.length });
    await fetch(body.url, { method: "PUT", body: file });
    return body.upload;
  }

  /** Through the SDK's own client, ten at a time. */
  async function putEvents(events) {
    const credentials = { accessKeyId: "test", secretAccessKey: "test" };
    const bus = new EventBridgeClient({ endpoint: url, region: "us-east-1", credentials });
    const entries = events.map((one) => ({
      Source: one.source,
      DetailType: one["detail-type"],
      Detail: JSON.stringify(one.detail),
    }));
    while (entries.length > 0) {
      const { FailedEntryCount } = await bus.send(new PutEventsCommand({ Entries: entries.splice(0, 10) }));
      if (FailedEntryCount) throw new Error("The bus refused an event.");
    }
    bus.destroy();
  }

  return {
    call,
    get,
    submit,
    ended,
    eventsOf,
    upload,
    putEvents,
    run: async (request) => ended(await submit(request)),
  };
}
