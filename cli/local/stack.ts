/** The whole service on one machine: the real handlers, through the real SDK, against emulators on loopback. */

import { setMaxListeners } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { PurgeQueueCommand, SendMessageCommand } from "@aws-sdk/client-sqs";
import { invoke } from "../../functions/handlers/index.ts";
import { HttpError, problemFor } from "../../functions/http/problems.ts";
import { json, problemReply, type Reply, reply } from "../../functions/http/responses.ts";
import type { Services, ShopifyMapping } from "../../functions/services.ts";
import { CORS, DEFAULT_CATALOG_SOURCE, QUEUES, type WorkQueue } from "../../functions/topology.ts";
import { parseJson } from "../../lib/table/decode.ts";
import { siblingOf, Threads } from "../threads.ts";
import { Bus } from "./bus.ts";
import { destroyClients, type LocalConfig, localClients, localServices } from "./clients.ts";
import { LocalClock } from "./clock.ts";
import { claimFolder } from "./data-folder.ts";
import { startEmulators } from "./emulators.ts";
import { callerIn, readBody, respond, toEvent } from "./gateway.ts";
import { close, listen } from "./guard.ts";
import type { Invocation } from "./handler-thread.ts";
import { poll, toSqsEvent } from "./poller.ts";
import { createResources, deleteExpired } from "./resources.ts";
import { Webhook } from "./webhook.ts";

export interface StackOptions {
  port: number;
  dataDir?: string | undefined;
  catalogSource?: string | undefined;
  allowedOrigins?: string[] | undefined;
  ownJobsOnly?: boolean | undefined;
  shopify?: ShopifyMapping | undefined;
  webhook?: { url: string; key?: string | undefined } | undefined;
  logLevel?: LocalConfig["logLevel"];
}

const CORES = Math.min(8, availableParallelism());
const CONCURRENCY: Record<WorkQueue, number> = {
  plan: 2,
  shards: CORES,
  bulkShards: CORES,
  merge: 2,
  catalogEvents: 2,
  lockers: 1,
};

export async function startStack({
  port,
  dataDir,
  catalogSource = DEFAULT_CATALOG_SOURCE,
  logLevel = "WARN",
  allowedOrigins: origins = [],
  ownJobsOnly,
  shopify,
  webhook: hook,
}: StackOptions) {
  process.env.AWS_EC2_METADATA_DISABLED = "true";
  const undo: (() => unknown)[] = [];
  const stop = async () => {
    for (let step = undo.pop(); step; step = undo.pop()) await step();
  };
  try {
    const folder = claimFolder(dataDir);
    undo.push(folder.release);
    const emulators = await startEmulators(folder.path, origins);
    undo.push(emulators.stop);

    // The handlers' clients need the server's port, so the server listens first and holds early calls.
    const ready = Promise.withResolvers<(request: IncomingMessage) => Promise<Reply>>();
    const server = createServer(async (request, response) => {
      respond(response, await (await ready.promise)(request).catch((error) => problemReply(problemFor(error))));
    });
    const ports = {
      ...emulators.ports,
      events: await listen(server, port, { origins, opens: (path) => path.startsWith("/v1/"), methods: CORS.methods }),
    };
    undo.push(() => close(server));
    const clients = localClients(ports);
    undo.push(() => destroyClients(clients));
    const clock = new LocalClock(join(folder.path, "clock"));
    const settings = { ...(await createResources(clients)), ownJobsOnly, shopify };
    const config = { ports, settings, logLevel, lead: clock.lead };
    const services = localServices(config, clients);
    const threads = new Threads<Invocation, unknown>(siblingOf(import.meta.url, "handler-thread"), {
      workerData: config,
    });
    undo.push(() => threads.stop());
    threads.warm(1);

    const QueueUrl = config.settings.queues.catalogEvents;
    const bus = new Bus(join(folder.path, "events.jsonl"), catalogSource, (event) =>
      clients.sqs.send(new SendMessageCommand({ QueueUrl, MessageBody: JSON.stringify(event) })),
    );
    const webhook = hook && new Webhook(hook.url, hook.key, join(folder.path, "webhook"));
    bus.onCompletion = (event) => webhook?.send(event);
    if (shopify) bus.onShopify = (event) => invoke(services, "shopify", event);
    undo.push(() => webhook?.stop());
    // A job's record says all that its messages did, so the last run's messages are dropped and sent afresh.
    for (const queue of ["plan", "shards", "bulkShards", "merge", "lockers"] as const) {
      await clients.sqs.send(new PurgeQueueCommand({ QueueUrl: config.settings.queues[queue] }));
    }
    const keep = (locker: string) => {
      const message = { Body: JSON.stringify({ locker }), Attributes: { ApproximateReceiveCount: "1" } };
      return threads.call({ name: "keeper", event: toSqsEvent("lockers", [message]) });
    };
    const own: OwnRoutes = {
      "GET /local/events": () => bus.recent,
      "GET /local/rejected": () => rejectedEvents(ports.fauxqs),
      "GET /local/undelivered": () => webhook?.stored("dead") ?? [],
      "GET /local/clock": () => ({ now: new Date(services.now()).toISOString() }),
      "POST /local/clock": async (body) => ({ now: await clock.move(parseJson(body, "The body"), services, keep) }),
    };
    ready.resolve((request) => route(request, services, bus, own));
    await invoke(services, "sweeper", { resumeAll: true });
    undo.push(runBackground(services, threads));
    return { url: `http://127.0.0.1:${ports.events}`, folder: folder.path, config, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** Starts the pollers and the timers, and returns what stops them. */
function runBackground(services: Services, threads: Threads<Invocation, unknown>): () => Promise<unknown> {
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const pollers = (Object.keys(QUEUES) as WorkQueue[]).flatMap((queue) =>
    Array.from({ length: CONCURRENCY[queue] }, () =>
      poll(services, queue, (event) => threads.call({ name: QUEUES[queue].consumer, event }), stopping.signal),
    ),
  );
  const warn = (error: Error) => stopping.signal.aborted || services.log.warn("Housekeeping failed", { error });
  const expire = () => deleteExpired(services).catch(warn);
  const timers = [
    setInterval(() => invoke(services, "sweeper", {}).catch(warn), 30_000),
    setInterval(() => invoke(services, "sweeper", { lockersOnly: true }).catch(warn), 1000),
    setInterval(expire, 3_600_000),
  ];
  const expiring = expire();
  return () => {
    stopping.abort();
    timers.forEach(clearInterval);
    return Promise.all([threads.stop(), expiring, ...pollers]);
  };
}

type OwnRoutes = Record<string, (body: Buffer) => object | Promise<object>>;

async function route(request: IncomingMessage, services: Services, bus: Bus, own: OwnRoutes): Promise<Reply> {
  const { method = "GET", url = "/", headers } = request;
  const body = await readBody(request);
  const call = `${method} ${url.split("?")[0]}`;
  if (call === "POST /") {
    if (headers["x-amz-target"] !== "AWSEvents.PutEvents")
      throw new HttpError(400, "Only EventBridge's PutEvents is answered on this path.");
    const { status, answer } = await bus.putEvents(body.toString());
    return reply(status, "application/x-amz-json-1.1", JSON.stringify(answer));
  }
  if (Object.hasOwn(own, call)) return json(200, await own[call]!(body));
  return (await invoke(
    services,
    "api",
    toEvent(method, url, headers, body, services.settings.ownJobsOnly ? callerIn(headers) : ""),
  )) as Reply;
}

/** Read through fauxqs's own inspection route, which leaves the messages in their queue. */
async function rejectedEvents(fauxqsPort: number): Promise<object[]> {
  const queue = await (await fetch(`http://127.0.0.1:${fauxqsPort}/_fauxqs/queues/rejectedEvents`)).json();
  return queue.messages.ready.map((message: { body: string }) => JSON.parse(message.body));
}
