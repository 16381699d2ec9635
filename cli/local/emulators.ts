/** dynalite for DynamoDB, and fauxqs for SQS and S3. Without a folder they keep everything in memory. */

import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { existsSync, readdirSync, rmSync, statSync } from "node:fs";
import type { Server } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { startFauxqs } from "fauxqs";
import { LIMITS } from "../../lib/limits.ts";
import { LOCAL_REGION } from "./clients.ts";
import { close, guard, intercept, listen } from "./guard.ts";
import { checkLinks, isLink, typeAsLinked } from "./links.ts";
import { serveRanges } from "./ranges.ts";

type Dynalite = (options: { path: string | undefined; createTableMs: number }) => Server;

interface Fastify {
  server: Server;
  listen(options: object): Promise<string>;
  addHook(name: "onRoute", hook: (route: { bodyLimit?: number }) => void): void;
}

export async function startEmulators(folder: string | undefined, origins: string[] = []) {
  const dynalite: Dynalite = createRequire(import.meta.url)("dynalite");
  const dynamo = dynalite({ path: folder && join(folder, "dynamodb"), createTableMs: 0 });
  const dynamoPort = await listen(dynamo, 0);
  const fauxqs = await startOnLoopback(folder, origins).catch(async (error) => {
    await close(dynamo);
    throw error;
  });
  return {
    ports: { dynamo: dynamoPort, fauxqs: fauxqs.port },
    async stop() {
      await Promise.all([fauxqs.stop(), close(dynamo)]);
    },
  };
}

/** fauxqs binds every interface whatever it is told, and caps bodies at 11 MiB. Both are changed as its server is made. */
async function startOnLoopback(folder: string | undefined, origins: string[]) {
  if (folder) dropTornObjects(join(folder, "s3"));
  const adjust = (message: unknown) => {
    const { fastify } = message as { fastify: Fastify };
    const start = fastify.listen.bind(fastify);
    fastify.listen = (options) => start({ ...options, host: "127.0.0.1" });
    fastify.addHook("onRoute", (route) => {
      route.bodyLimit = LIMITS.fileBytes;
    });
    if (folder) serveRanges(fastify.server, join(folder, "s3"));
    takeObjectsAsBytes(fastify.server);
    typeAsLinked(fastify.server);
    checkLinks(fastify.server);
    guard(fastify.server, { origins, opens: isLink, methods: ["GET", "PUT"] });
  };
  const storage = folder ? { dataDir: join(folder, "sqs"), s3StorageDir: join(folder, "s3") } : {};
  subscribe("fastify.initialization", adjust);
  try {
    // The server is made before the first await. The empty `init` keeps fauxqs from reading FAUXQS_INIT.
    return startFauxqs({ port: 0, host: "", logger: false, defaultRegion: LOCAL_REGION, init: {}, ...storage });
  } finally {
    unsubscribe("fastify.initialization", adjust);
  }
}

/** S3 stores a body whatever its type. fauxqs would parse a form, which is curl's default, or JSON. */
function takeObjectsAsBytes(server: Server): void {
  intercept(server, (request, _, passOn) => {
    if (request.method === "PUT") request.headers["content-type"] = "application/octet-stream";
    passOn();
  });
}

/** A kill between creating an object's record and filling it leaves an empty file, on which fauxqs would not start. */
function dropTornObjects(folder: string): void {
  for (const name of existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : []) {
    if (name.endsWith(".json") && statSync(join(folder, name)).size === 0) rmSync(join(folder, name));
  }
}
