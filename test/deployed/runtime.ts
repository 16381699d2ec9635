/** What Lambda's runtime does for one bundle: it loads the handler, calls it, and collects its log. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { workerData } from "node:worker_threads";
import { answerCalls } from "../../cli/threads.ts";

const { folder, handler, lead } = workerData;
const [realNow, lines] = [Date.now, []];
Date.now = () => realNow() + lead[0];
for (const stream of [process.stdout, process.stderr]) stream.write = (text) => lines.push(String(text)) > 0;

const [file, name] = handler.split(".");
const loaded = await import(pathToFileURL(join(folder, `${file}.mjs`)).href);
answerCalls(async (event) => ({
  answer: await loaded[name](event, { getRemainingTimeInMillis: () => 600_000 }),
  lines: lines.splice(0),
}));
