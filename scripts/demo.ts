/** Starts the local stack in a scratch folder and walks through the thesis's examples over HTTP. */
import { setTimeout as sleep } from "node:timers/promises";
import { readJson, scratchFolder } from "../cli/files.ts";
import type { Envelope } from "../cli/local/bus.ts";
import { startStack } from "../cli/local/stack.ts";
import { packageFile } from "../cli/package-files.ts";
import { runRemotely } from "../cli/remote.ts";
import { checkRequest, type JobResult, type Kind } from "../lib/jobs/registry.ts";
import { discard } from "../lib/jobs/run.ts";
import { describeJob } from "../lib/report/describe.ts";
import { asText } from "../lib/report/description.ts";

const stack = await startStack({ port: 0, dataDir: scratchFolder() });

async function submit<K extends Kind>(title: string, kind: K, changes: object = {}) {
  const request = checkRequest({
    ...((await readJson(packageFile(`events/requests/${kind}.json`))) as object),
    ...changes,
  });
  let shards = 0;
  const onProgress = (_: number, total: number) => {
    shards = total;
  };
  const result = await runRemotely(request, { endpoint: stack.url }, { save: discard, onProgress });
  const text = asText({ ...describeJob(request, result), notes: [] });
  return {
    result: result as JobResult<K>,
    text: `== ${title} (${kind}, ${shards} ${shards === 1 ? "shard" : "shards"})\n${text}`,
  };
}

async function completionEvents(count: number): Promise<Envelope[]> {
  for (let look = 0; look < 200; look++, await sleep(50)) {
    const events: Envelope[] = await (await fetch(`${stack.url}/local/events`)).json();
    if (events.length >= count) return events;
  }
  throw new Error("The completion events did not arrive.");
}

try {
  console.log(`The local stack is listening on ${stack.url}\n`);
  console.log((await submit("Table 3.1 of the thesis: steady demand", "cycle")).text);
  const search = await submit("Table 4.1: the thesis's search", "premium-search", { shards: 4 });
  console.log(search.text);
  console.log((await submit("That answer, simulated", "simulate", { policy: search.result.policy, shards: 4 })).text);
  const recommendation = await submit("Beyond the thesis: the recommendation for Table 4.1", "recommend", {
    shards: 2,
  });

  console.log("== Completion events");
  for (const event of await completionEvents(4))
    console.log(`  ${event["detail-type"]}  ${event.detail.jobId}  ${event.detail.kind}`);
  console.log(`\n${recommendation.text}`);
} finally {
  await stack.stop();
}
