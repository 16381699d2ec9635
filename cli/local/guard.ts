/** The local servers have no authentication, so they bind loopback and refuse calls that a web page could make. */

import type { IncomingHttpHeaders, IncomingMessage, Server, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { problemOf } from "../../functions/http/problems.ts";
import { CORS } from "../../functions/topology.ts";

/** A foreign Host means DNS rebinding; a foreign Origin means another site's script, even one on another local port. */
export function foreignHeader({ host = "", origin }: IncomingHttpHeaders): string | undefined {
  if (!/^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(host)) return "Host";
  return origin === undefined || origin === `http://${host}` ? undefined : "Origin";
}

type Interceptor = (request: IncomingMessage, response: ServerResponse, passOn: () => void) => void;

/** Puts `handle` in front of whatever already answers the server's requests. */
export function intercept(server: Server, handle: Interceptor): void {
  const listeners = server.listeners("request");
  server.removeAllListeners("request").on("request", (request, response) => {
    handle(request, response, () => {
      for (const listener of listeners) listener.call(server, request, response);
    });
  });
}

/** Pages on `origins` may call the paths that `opens` names, as CORS on the API and the bucket lets them. */
export interface Cors {
  origins: string[];
  opens(path: string): boolean;
  methods: string[];
}

export function guard(server: Server, cors?: Cors): void {
  intercept(server, (request, response, passOn) => {
    const { origin = "" } = request.headers;
    const isAllowed =
      origin !== "" && cors?.origins.some((one) => one === origin || one === "*") && cors.opens(request.url ?? "");
    const header = foreignHeader({ ...request.headers, ...(isAllowed && { origin: undefined }) });
    if (header) {
      const problem = problemOf(
        403,
        `The ${header} header names another site. Call this server as 127.0.0.1 or localhost.`,
      );
      return void response.writeHead(403, { "content-type": "application/problem+json" }).end(JSON.stringify(problem));
    }
    if (!isAllowed) return passOn();
    response
      .setHeader("access-control-allow-origin", origin)
      .setHeader("access-control-expose-headers", CORS.exposed.join())
      .setHeader("vary", "origin");
    if (request.method !== "OPTIONS") return passOn();
    const allowed = {
      "access-control-allow-methods": cors!.methods.join(),
      "access-control-allow-headers": CORS.headers.join(),
      "access-control-max-age": String(CORS.maxAgeSeconds),
    };
    response.writeHead(204, allowed).end();
  });
}

export function listen(server: Server, port: number, cors?: Cors): Promise<number> {
  guard(server, cors);
  // A client that reuses a connection just as the server drops it gets a reset, and threads sit idle for long.
  server.keepAliveTimeout = 600_000;
  return new Promise((resolve, reject) => {
    server.once("error", (error: NodeJS.ErrnoException) => {
      reject(
        error.code === "EADDRINUSE"
          ? new Error(`Port ${port} is in use. Pass another with --port, or 0 for any free one.`)
          : error,
      );
    });
    server.listen(port, "127.0.0.1", () => resolve((server.address() as AddressInfo).port));
  });
}

export function close(server: Server): Promise<void> {
  return new Promise((resolve) => {
    server.close(() => resolve());
    server.closeAllConnections();
  });
}
