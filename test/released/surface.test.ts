import { expect, it } from "vitest";
import { pinned, surface } from "./surface.ts";

it("keeps every released export, flag, route, event and field", async () => {
  const today = await surface();
  expect(pinned().length).toBeGreaterThan(1000);
  expect(pinned().filter((fact) => !today.has(fact))).toEqual([]);
});
