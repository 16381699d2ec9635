import { createReadStream, readFileSync, statSync } from "node:fs";
import type { Server } from "node:http";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { intercept } from "./guard.ts";

/**
 * fauxqs reads a whole object from disk for every ranged GET, which makes reading a large file quadratic. This answers
 * the plain ones from its files, and leaves every other request, and every failure, to it.
 */
export function serveRanges(server: Server, folder: string): void {
  intercept(server, (request, response, passOn) => {
    const [, bucket, key] = /^\/([\w-]+)((?:\/[\w-]+)+)(?:\?x-id=GetObject)?$/.exec(request.url ?? "") ?? [];
    const [start = 0, end = -1] =
      /^bytes=(\d+)-(\d+)$/
        .exec(request.headers.range ?? "")
        ?.slice(1)
        .map(Number) ?? [];
    if (request.method !== "GET" || !key || end < start) return passOn();

    const path = join(folder, "buckets", bucket!, "objects", key);
    const record =
      statSync(`${path}.meta.json`, { throwIfNoEntry: false }) && JSON.parse(readFileSync(`${path}.meta.json`, "utf8"));
    if (!(end < record?.contentLength) || (request.headers["if-match"] ?? record.etag) !== record.etag) return passOn();
    response.writeHead(206, {
      "content-length": end - start + 1,
      "content-range": `bytes ${start}-${end}/${record.contentLength}`,
    });
    pipeline(createReadStream(`${path}.data`, { start, end, highWaterMark: 1 << 20 }), response, () => {});
  });
}
