/** The local stack's emulators and bus, with no pollers, so that a test decides what is delivered when. */
import assert from "node:assert/strict";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { PurgeQueueCommand } from "@aws-sdk/client-sqs";
import { Bus } from "../../cli/local/bus.ts";
import { destroyClients, localClients, localServices } from "../../cli/local/clients.ts";
import { startEmulators } from "../../cli/local/emulators.ts";
import { close, listen } from "../../cli/local/guard.ts";
import { createResources } from "../../cli/local/resources.ts";

export const download = async (url) => Buffer.from(await (await fetch(url)).arrayBuffer());

export async function startWorld(folder) {
  process.env.AWS_EC2_METADATA_DISABLED = "true";
  const emulators = await startEmulators(folder);
  const bus = new Bus(undefined, "catalog", async () => {});
  const server = createServer(async (request, response) => {
    const { status, answer } = await bus.putEvents(await text(request));
    response.writeHead(status).end(JSON.stringify(answer));
  });
  const ports = { ...emulators.ports, events: await listen(server, 0) };
  const clients = localClients(ports, 1);
  const settings = await createResources(clients);
  let names = 0;
  return {
    bus,
    ports,
    services: localServices({ ports, settings, logLevel: "SILENT" }, clients),
    /** Every call that a handler has made: `{ name, command, input }`. Kept only while `recording` is set. */
    calls: [],
    recording: false,
    freshName: () => `n${names++}`,
    put: async (url, body) => assert.equal((await fetch(url, { method: "PUT", body })).status, 200),
    download,
    async purgeQueues() {
      for (const QueueUrl of Object.values(settings.queues))
        await clients.sqs.send(new PurgeQueueCommand({ QueueUrl }));
    },
    async stop() {
      destroyClients(clients);
      await Promise.all([emulators.stop(), close(server)]);
    },
  };
}
