import { spawn } from "node:child_process";
import { once } from "node:events";
import { setFlagsFromString } from "node:v8";
import { type Command, InvalidArgumentError } from "commander";
import { shopifyMappingSchema } from "../../functions/shopify/mapping.ts";
import { DEFAULT_CATALOG_SOURCE } from "../../functions/topology.ts";
import { validate } from "../../lib/input/validate.ts";
import { readJson } from "../files.ts";
import { collect, examples, wholeFrom } from "../options.ts";
import { beforeInterrupt } from "../signals.ts";

export const DEFAULT_PORT = 8787;

interface ServeFlags {
  port: number;
  dataDir?: string;
  catalogSource: string;
  verbose?: boolean;
  allowedOrigin?: string[];
  webhook?: string;
  ownJobsOnly?: boolean;
  shopify?: string;
}

function urlIn(text: string): URL {
  if (/^https?:\/\//.test(text) && URL.canParse(text)) return new URL(text);
  throw new InvalidArgumentError("Write a URL such as http://127.0.0.1:3000.");
}

export function addServe(program: Command): void {
  program
    .command("serve")
    .description("run the whole service on this machine, with no AWS account")
    .option("--port <n>", "0 picks a free one", wholeFrom(0, 65535), DEFAULT_PORT)
    .option("--data-dir <folder>", "where jobs and plans are kept (default: .shipfold)")
    .option("--catalog-source <name>", "the source of catalog events", DEFAULT_CATALOG_SOURCE)
    .option(
      "--allowed-origin <origin>",
      "let pages on this origin call the API; repeatable",
      (text, earlier?: string[]) => collect(text === "*" ? text : urlIn(text).origin, earlier),
    )
    .option(
      "--webhook <url>",
      "post jobs' and lockers' events here, with SHIPFOLD_WEBHOOK_KEY as their key",
      (text) => urlIn(text).href,
    )
    .option("--own-jobs-only", "show callers only their own jobs, uploads and lockers; a caller is its bearer token")
    .option("--shopify <file>", "take Shopify's webhooks on the bus, with this JSON of lockers and warehouse")
    .option("--verbose", "log every step, as JSON lines")
    .addHelpText("after", examples("shipfold serve", "shipfold serve --port 0 --data-dir trial"))
    .action(serve);
}

async function serve({ verbose, allowedOrigin, webhook, shopify, ...options }: ServeFlags): Promise<void> {
  const [major, minor] = process.versions.node.split(".").map(Number) as [number, number];
  if (major < 22 || (major === 22 && minor < 5)) {
    throw new Error(
      `shipfold serve needs Node 22.5 or later, and this is ${process.version}. Upgrade Node, or use npm start in a checkout. The other commands run here.`,
    );
  }
  if (!process.getBuiltinModule("node:sqlite") && !process.execArgv.includes(SQLITE_FLAG)) return serveInChild();

  // Large buffers set off a collection many times a second, and on heaps this small marking in steps doubles its cost.
  setFlagsFromString("--no-incremental-marking");
  const { startStack } = await import("../local/stack.ts");
  const stack = await startStack({
    ...options,
    allowedOrigins: allowedOrigin,
    shopify: shopify ? validate(shopifyMappingSchema, await readJson(shopify), shopify) : undefined,
    webhook: webhook ? { url: webhook, key: process.env.SHIPFOLD_WEBHOOK_KEY } : undefined,
    logLevel: verbose ? "INFO" : "WARN",
  });
  beforeInterrupt(stack.stop, 0);
  process.stderr.write(`keeping data in ${stack.folder}\n`);
  process.stdout.write(`listening on ${stack.url}\n`);
}

const SQLITE_FLAG = "--experimental-sqlite";

/** Up to Node 22.12, SQLite is behind a flag. */
async function serveInChild(): Promise<void> {
  const child = spawn(process.execPath, [...process.execArgv, SQLITE_FLAG, ...process.argv.slice(1)], {
    stdio: "inherit",
  });
  const ended = once(child, "exit");
  beforeInterrupt(() => Promise.all([ended, child.kill()]), 0);
  process.exitCode = (await ended)[0] ?? 1;
}
