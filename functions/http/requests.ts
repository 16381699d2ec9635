import { randomUUID } from "node:crypto";
import type { APIGatewayProxyEventV2 } from "aws-lambda";
import { LIMITS } from "../../lib/limits.ts";
import { parseJson } from "../../lib/table/decode.ts";
import { grouped } from "../../lib/text/figures.ts";
import { digest, idFor } from "../jobs/store.ts";
import { HttpError } from "./problems.ts";

export type HttpEvent = APIGatewayProxyEventV2;

export const bodyTooLarge = () =>
  new HttpError(
    413,
    `The body is larger than ${grouped(LIMITS.requestBytes)} bytes. Send a large catalog as a file: POST /v1/uploads.`,
  );

export function bodyOf(event: HttpEvent): unknown {
  const bytes = Buffer.from(event.body ?? "", event.isBase64Encoded ? "base64" : "utf8");
  if (bytes.length > LIMITS.requestBytes) throw bodyTooLarge();
  return parseJson(bytes, "The body");
}

interface Authorizer {
  iam?: { userArn?: string };
  jwt?: { claims?: { sub?: unknown } };
}

/** Who is calling, so that two callers' idempotency keys cannot collide. All sessions of one role are one caller. */
export function callerOf(event: HttpEvent): string {
  const { iam, jwt } = (event.requestContext as { authorizer?: Authorizer }).authorizer ?? {};
  return iam?.userArn?.replace(/(:assumed-role\/[^/]+)\/.*/, "$1") ?? String(jwt?.claims?.sub ?? "");
}

/** Short enough to be a key, and no name to whoever reads the table. */
export const ownerOf = (event: HttpEvent) => digest(callerOf(event)).slice(0, 32);

/** An upload's id ends in a digest of its start and its owner, so that nothing need be stored to know whose it is. */
export function uploadIdFor(owner: string, start: string = randomUUID()): string {
  return start.slice(0, 19) + idFor(start.slice(0, 19), owner).slice(19);
}
