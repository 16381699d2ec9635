/** What API Gateway does: it matches a route and turns the request into a Lambda event. */
import type { IncomingMessage, ServerResponse } from "node:http";
import { HttpError } from "../../functions/http/problems.ts";
import { bodyTooLarge, type HttpEvent } from "../../functions/http/requests.ts";
import type { Reply } from "../../functions/http/responses.ts";
import { ROUTES } from "../../functions/topology.ts";
import { LIMITS } from "../../lib/limits.ts";

const PATTERNS = ROUTES.map((routeKey) => {
  const [method, path] = routeKey.split(" ") as [string, string];
  const pattern = path
    .replaceAll(".", "\\.")
    .replace(/\{(\w+)(\+?)\}/g, (_, name, greedy) => `(?<${name}>${greedy ? ".+" : "[^/]+"})`);
  return { routeKey, method, pattern: new RegExp(`^${pattern}$`) };
});

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new HttpError(400, "The path has a % that starts no escape. Write a percent sign as %25.");
  }
}

/** The local stack checks no credentials. A caller is a token's subject, or else the token or the access key itself. */
export function callerIn({ authorization = "" }: IncomingMessage["headers"]): string {
  const [, token = "", key] = /^Bearer (.+)|Credential=([^/]+)/.exec(authorization) ?? [];
  return /"sub":\s*"([^"]+)"/.exec(Buffer.from(token.split(".")[1] ?? "", "base64url").toString())?.[1] ?? key ?? token;
}

export function toEvent(
  method: string,
  target: string,
  headers: IncomingMessage["headers"],
  body: Buffer,
  caller = "",
): HttpEvent {
  const [rawPath, rawQueryString = ""] = target.split(/\?(.*)/s) as [string, string?];
  const matches = PATTERNS.filter(({ pattern }) => pattern.test(rawPath));
  const route = matches.find((match) => match.method === method);
  if (!route && matches.length > 0)
    throw new HttpError(405, `This path takes ${matches.map((match) => match.method).join(" and ")}.`);
  if (!route) throw new HttpError(404, `There is no such route. The routes are ${ROUTES.join(", ")}.`);
  const parameters = Object.entries(route.pattern.exec(rawPath)!.groups ?? {});
  return {
    version: "2.0",
    routeKey: route.routeKey,
    rawPath,
    rawQueryString,
    headers: Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, String(value)])),
    queryStringParameters: Object.fromEntries(new URLSearchParams(rawQueryString)),
    pathParameters: Object.fromEntries(parameters.map(([name, value]) => [name, decoded(value)])),
    requestContext: {
      http: { method, path: rawPath },
      authorizer: { jwt: { claims: { sub: caller } } },
    } as unknown as HttpEvent["requestContext"],
    body: body.toString("base64"),
    isBase64Encoded: true,
  };
}

/** A body past the limit is read and dropped, so that the client is still listening when the refusal comes. */
export async function readBody(request: IncomingMessage): Promise<Buffer> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const part of request) {
    size += part.length;
    if (size <= LIMITS.requestBytes) parts.push(part);
  }
  if (size > LIMITS.requestBytes) throw bodyTooLarge();
  return Buffer.concat(parts);
}

export function respond(response: ServerResponse, { statusCode, headers, body }: Reply): void {
  response.writeHead(statusCode, { ...headers, "content-length": Buffer.byteLength(body) }).end(body);
}
