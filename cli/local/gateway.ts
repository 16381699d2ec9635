/** What API Gateway does: it matches a route and turns the request into a Lambda event. */
import type { IncomingMessage, ServerResponse } from "node:http";
import { HttpError } from "../../functions/http/problems.ts";
import { bodyTooLarge, type HttpEvent, routesOf } from "../../functions/http/requests.ts";
import type { Reply } from "../../functions/http/responses.ts";
import { LIMITS } from "../../lib/limits.ts";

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
  const route = routesOf(rawPath).find((match) => match.method === method);
  const parameters = Object.entries(route?.pattern.exec(rawPath)?.groups ?? {});
  return {
    version: "2.0",
    routeKey: route?.routeKey ?? "$default",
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
