/** Services whose clients are aws-sdk-client-mock's. Each call succeeds with an empty answer until a test says otherwise. */
import { mockClient } from "aws-sdk-client-mock";
import { localClients, localServices } from "../../cli/local/clients.ts";
import { toEvent } from "../../cli/local/gateway.ts";
import { toSqsEvent } from "../../cli/local/poller.ts";
import { invoke } from "../../functions/handlers/index.ts";
import { QUEUES } from "../../functions/topology.ts";
import { checkRequest } from "../../lib/jobs/registry.ts";
import { TABLE_3_1 } from "../support/samples.ts";

export const NOW = Date.UTC(2026, 0, 1);
export const awsError = (name) => Object.assign(new Error(name), { name });

export function mocked() {
  const ports = { dynamo: 1, fauxqs: 1, events: 1 };
  const queues = Object.fromEntries(
    [...Object.keys(QUEUES), "rejectedEvents"].map((name) => [name, `http://127.0.0.1:1/0/${name}`]),
  );
  const settings = {
    environment: "test",
    tables: { jobs: "jobs", items: "items" },
    queues,
    bucket: "files",
    bus: "bus",
    retentionDays: 7,
    retrySeconds: 5,
  };
  const clients = localClients(ports);
  const mocks = Object.fromEntries(Object.entries(clients).map(([name, client]) => [name, mockClient(client)]));
  for (const mock of Object.values(mocks)) mock.resolves({});
  const services = { ...localServices({ ports, settings, logLevel: "SILENT" }, clients), now: () => NOW };
  return {
    ...mocks,
    services,
    http: (method, path, body, headers = {}) =>
      invoke(services, "api", toEvent(method, path, headers, Buffer.from(JSON.stringify(body ?? "")))),
    deliver(queue, bodies, attempt = 1) {
      const messages = bodies.map((body, at) => ({
        MessageId: `m${at}`,
        ReceiptHandle: `r${at}`,
        Body: JSON.stringify(body),
        Attributes: { ApproximateReceiveCount: String(attempt) },
      }));
      return invoke(services, QUEUES[queue].consumer, toSqsEvent(queue, messages));
    },
  };
}

export const inputsOf = (mock, command) => mock.commandCalls(command).map(({ args }) => args[0].input);

/** A running job of one shard, as DynamoDB returns it. */
export function jobItem(changes = {}) {
  const request = JSON.stringify(checkRequest({ kind: "cycle", item: TABLE_3_1 }));
  const job = {
    id: "j1",
    kind: "cycle",
    status: "running",
    nonce: "n",
    open: "open",
    request,
    plan: '[{"value":null}]',
    total: 1,
    updatedAt: NOW,
    expiresAt: NOW / 1000 + 1e6,
    ...changes,
  };
  const attribute = (value) =>
    Array.isArray(value) ? { NS: value.map(String) } : { [typeof value === "number" ? "N" : "S"]: String(value) };
  return Object.fromEntries(Object.entries(job).map(([name, value]) => [name, attribute(value)]));
}
