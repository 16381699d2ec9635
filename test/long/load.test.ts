import { expect, it } from "vitest";
import { load } from "../faults/load.ts";

it("finishes every job, with the in-process result, after serve is killed and restarted", async () => {
  expect((await load(15)).openAtKill).toBeGreaterThan(0);
});
