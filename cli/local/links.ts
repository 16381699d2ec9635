/** fauxqs takes any link. S3 takes one only until it expires, and only with the method, key and size that were signed. */
import { createHash, createHmac } from "node:crypto";
import type { IncomingMessage, Server } from "node:http";
import { LOCAL_CREDENTIALS } from "./clients.ts";
import { intercept } from "./guard.ts";

const encoded = (text: string) =>
  encodeURIComponent(text).replace(/[!'()*]/g, (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`);

export const isLink = (url: string) => url.includes("X-Amz-Signature=");

/** Signature Version 4, for a signature in the query. */
function signatureFor({ method, headers }: IncomingMessage, { pathname, searchParams: query }: URL): string {
  const signed = query.get("X-Amz-SignedHeaders") ?? "";
  const parameters = [...query]
    .filter(([name]) => name !== "X-Amz-Signature")
    .map((pair) => pair.map(encoded))
    .sort(([a], [b]) => (a! < b! ? -1 : 1));
  const lines = signed.split(";").map((name) => `${name}:${headers[name] ?? ""}\n`);
  const canonical = [
    method,
    pathname,
    parameters.map((pair) => pair.join("=")).join("&"),
    lines.join(""),
    signed,
    "UNSIGNED-PAYLOAD",
  ].join("\n");
  const scope = (query.get("X-Amz-Credential") ?? "").split("/").slice(1);
  const text = [
    "AWS4-HMAC-SHA256",
    query.get("X-Amz-Date"),
    scope.join("/"),
    createHash("sha256").update(canonical).digest("hex"),
  ].join("\n");
  const sign = (key: Buffer, part: string): Buffer => createHmac("sha256", key).update(part).digest();
  return [...scope, text].reduce(sign, Buffer.from(`AWS4${LOCAL_CREDENTIALS.secretAccessKey}`)).toString("hex");
}

function refusalOf(request: IncomingMessage): [code: string, message: string] | undefined {
  const url = new URL(`http://local${request.url}`);
  if (!isLink(url.search))
    return request.headers.authorization || url.pathname.startsWith("/_fauxqs/")
      ? undefined
      : ["AccessDenied", "Access Denied"];
  const query = url.searchParams;
  if (query.get("X-Amz-Signature") !== signatureFor(request, url))
    return [
      "SignatureDoesNotMatch",
      "The request is not the one that was signed. An upload must have exactly the size that was stated.",
    ];
  const issued = Date.parse(query.get("X-Amz-Date")!.replace(/(....)(..)(..)T(..)(..)/, "$1-$2-$3T$4:$5:"));
  return Date.now() <= issued + 1000 * Number(query.get("X-Amz-Expires"))
    ? undefined
    : ["AccessDenied", "Request has expired"];
}

export function checkLinks(server: Server): void {
  intercept(server, (request, response, passOn) => {
    const refusal = refusalOf(request);
    if (!refusal) return passOn();
    // The body is read first, so that the client is still listening when the refusal comes.
    request.resume().once("end", () => {
      response
        .writeHead(403, { "content-type": "application/xml" })
        .end(`<Error><Code>${refusal[0]}</Code><Message>${refusal[1]}</Message></Error>`);
    });
  });
}

/** S3 answers with the type that a link names, which fauxqs ignores. */
export function typeAsLinked(server: Server): void {
  intercept(server, (request, response, passOn) => {
    const type = new URLSearchParams(request.url?.split("?")[1]).get("response-content-type");
    const writeHead = response.writeHead.bind(response);
    if (type)
      response.writeHead = (status, headers) =>
        writeHead(status, { ...Object(headers), ...(status < 300 && { "content-type": type }) });
    passOn();
  });
}
