/** Many jobs at once on a real `shipfold serve`, which is killed and restarted while they run. */
import assert from "node:assert/strict";
import { scratch, serve } from "../support/command.ts";
import { clientOf, eventually } from "../support/service.ts";
import { checkJob } from "./clients.ts";
import { simulation } from "./workloads.ts";

/** Each job has a seed of its own, so that a result given to the wrong job is noticed. */
export async function load(count) {
  const { folder, remove } = scratch();
  let server = await serve(folder);
  try {
    const requests = Array.from({ length: count }, (_, seed) => ({
      ...simulation([1, 3, 6][seed % 3]),
      cycles: 20_000,
      seed,
    }));
    const first = clientOf(server.url);
    const ids = await Promise.all(requests.map(first.submit));
    await eventually(async () => (await first.get("/local/events")).length > 0);
    const endedBefore = new Set((await first.get("/local/events")).map((event) => event.detail.jobId)).size;
    await server.stop("SIGKILL");

    const restart = performance.now();
    server = await serve(folder);
    const client = clientOf(server.url);
    const known = (await client.get("/local/events")).length;
    await eventually(async () => (await client.get("/local/events")).length > known || known >= count);
    const resumeSeconds = (performance.now() - restart) / 1000;
    for (const [at, id] of ids.entries()) {
      const job = await client.ended(id);
      assert.equal(job.status, "succeeded");
      await checkJob(job, await client.eventsOf(id), requests[at]);
    }
    return { jobs: count, openAtKill: count - endedBefore, resumeSeconds };
  } finally {
    await server.stop();
    remove();
  }
}
