/** Serves the built page. Only the files that are in its folder at the start can be asked for. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { close, listen } from "./guard.ts";

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".csv": "text/csv",
};

export async function serveFolder(folder: string, port: number) {
  if (!existsSync(join(folder, "index.html"))) throw new Error("The page is not built. Run npm run build.");
  const files = new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
  // A worker is bound by the policy that comes with its own script, and not by the page's.
  const policy = /http-equiv="Content-Security-Policy" content="([^"]+)"/.exec(String(files.get("index.html")))![1]!;
  const server = createServer(({ method, url = "/" }, response) => {
    const name = url.split("?")[0]!.slice(1) || "index.html";
    const body = files.get(name);
    if (method !== "GET" && method !== "HEAD") return void response.writeHead(405, { allow: "GET, HEAD" }).end();
    if (!body) return void response.writeHead(404, { "content-type": "text/plain" }).end("There is no such file.\n");
    response.writeHead(200, {
      "content-type": `${TYPES[extname(name)] ?? "text/plain"}; charset=utf-8`,
      "content-length": body.length,
      "content-security-policy": policy,
      "x-content-type-options": "nosniff",
      "cache-control": "no-cache",
    });
    response.end(body);
  });
  return { url: `http://127.0.0.1:${await listen(server, port)}`, stop: () => close(server) };
}
