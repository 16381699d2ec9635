/** Starts the local stack in a scratch folder, and takes the sample shop from its orders to a pick list over HTTP. */
import { setTimeout as sleep } from "node:timers/promises";
import { fileSource, readJson, scratchFolder, writeOutput } from "../cli/files.ts";
import type { Envelope } from "../cli/local/bus.ts";
import { startStack } from "../cli/local/stack.ts";
import { packageFile } from "../cli/package-files.ts";
import { runRemotely } from "../cli/remote.ts";
import { checkRequest } from "../lib/jobs/registry.ts";
import { discard, OWN_FILE } from "../lib/jobs/run.ts";
import { describeJob } from "../lib/report/describe.ts";
import { asText } from "../lib/report/description.ts";
import { jobPage } from "../lib/report/page.ts";
import { readStock } from "../lib/settings/stock-files.ts";

const stack = await startStack({ port: 0, dataDir: scratchFolder() });
const sample = (name: string) => fileSource(packageFile(`samples/${name}`));

/** Prints the first `tables` of the result's tables. */
async function submit(title: string, given: object, tables: number, file?: string) {
  const request = checkRequest(given);
  const result = await runRemotely(
    request,
    { endpoint: stack.url },
    { files: file ? [sample(file)] : [], save: discard, onProgress() {} },
  );
  const description = describeJob(request, result);
  const shown = description.tables.slice(0, tables).map((table) => ({ ...table, rows: table.rows.slice(0, 10) }));
  console.log(`== ${title}\n${asText({ ...description, tables: shown, notes: [] })}`);
  return { request, result };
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
  const settings = {
    kind: "plan",
    upload: OWN_FILE,
    area: ["Leeds"],
    regularBy: "parcel",
    orderFee: 4.99,
    deliveryCost: 6.5,
    lockerCapacity: 120,
    monthlyCost: 100,
    shipmentCost: 15,
    setupCost: 2000,
    premiumShare: 0.3,
    shards: 4,
  };
  const { request, result: plan } = await submit("A plan from samples/baskets.csv", settings, 6, "baskets.csv");
  await submit(
    "The first truck, from samples/locker.csv",
    { kind: "manifest", plan, stock: await readStock(sample("locker.csv")) },
    0,
  );
  await submit(
    "One item: the thesis's Table 4.1",
    (await readJson(packageFile("events/requests/recommend.json"))) as object,
    0,
  );
  console.log("== Completion events");
  for (const event of await completionEvents(3))
    console.log(`  ${event["detail-type"]}  ${event.detail.jobId}  ${event.detail.kind}`);
  await writeOutput("plan.html", jobPage(request, plan));
  console.log("\nThe plan's report is in plan.html.");
} finally {
  await stack.stop();
}
