import type { APIGatewayProxyEventV2 } from "aws-lambda";
import { LIMITS } from "../../lib/limits.ts";
import { parseJson } from "../../lib/table/decode.ts";
import { grouped } from "../../lib/text/figures.ts";
import { ROUTES } from "../topology.ts";
import { HttpError } from "./problems.ts";

export type HttpEvent = APIGatewayProxyEventV2;

export const bodyTooLarge = () =>
  new HttpError(
    413,
    `The body is larger than ${grouped(LIMITS.requestBytes)} bytes. Send orders or a catalog as a file (POST /v1/uploads), and a plan, stock or rules as {"upload": ID} in their field.`,
  );

export function bodyOf(event: HttpEvent): unknown {
  const bytes = Buffer.from(event.body ?? "", event.isBase64Encoded ? "base64" : "utf8");
  if (bytes.length > LIMITS.requestBytes) throw bodyTooLarge();
  return parseJson(bytes, "The body");
}

const PATTERNS = ROUTES.map((routeKey) => {
  const [method, path] = routeKey.split(" ") as [string, string];
  const pattern = path
    .replaceAll(".", "\\.")
    .replace(/\{(\w+)(\+?)\}/g, (_, name, greedy) => `(?<${name}>${greedy ? ".+" : "[^/]+"})`);
  return { routeKey, method, pattern: new RegExp(`^${pattern}$`) };
});

export const routesOf = (path: string) => PATTERNS.filter(({ pattern }) => pattern.test(path));

/** For a call that matches no route. */
export function unrouted(path: string): HttpError {
  const methods = routesOf(path).map(({ method }) => method);
  return methods.length > 0
    ? new HttpError(405, `This path takes ${methods.join(" and ")}.`)
    : new HttpError(404, `There is no such route. The routes are ${ROUTES.join(", ")}.`);
}
