import fc from "fast-check";
import { parseHTML } from "linkedom";
import { expect, it } from "vitest";
import { runJob } from "../../../lib/index.ts";
import { jobReport } from "../../../lib/report/index.ts";
import { MARKUP, REPORTS } from "../../support/reports.ts";
import { TABLE_3_1 } from "../../support/samples.ts";

it.each(["marked-catalog", "marked-lane", "marked-fit", "marked-plan", "marked-manifest"])(
  "keeps users' text as text in the %s report",
  async (name) => {
    const { document } = parseHTML(await REPORTS[name]());
    expect(document.querySelectorAll("script, img")).toHaveLength(0);
    expect([...document.querySelectorAll("td")].some((cell) => cell.textContent.includes(MARKUP))).toBe(true);
  },
);

it("draws every kind for items with zeros and losses, with no NaN", async () => {
  const policy = { kind: "top-up", regularLimit: 5, stockTarget: 3 };
  const requestsFor = (item) => [
    { kind: "cycle", item, explain: true },
    { kind: "sweep", item, field: "premiumMargin", from: -1, to: 9, points: 5 },
    { kind: "regular", item },
    { kind: "premium-search", item, alpha: 0.8 },
    { kind: "evaluate", item, policy },
    { kind: "evaluate", item, policy: { kind: "fixed", regularLimit: 1, premiumQuantity: 19 } },
    { kind: "simulate", item, policy, replications: 2, cycles: 5 },
    { kind: "recommend", item },
    { kind: "catalog", items: [{ sku: "A", ...item }] },
    {
      kind: "lane",
      items: [{ sku: "A", ...item }],
      lane: { shipmentCost: 9, promisedTime: 2, truckCapacity: 99, lockerCapacity: item.holdingCost },
    },
  ];
  const odd = { regularMargin: -1, premiumMargin: 0, premiumDemand: 0, shipmentCost: 0, holdingCost: 0 };
  const drawn = new Set();
  const property = fc.asyncProperty(fc.subarray(Object.entries(odd)), async (changes) => {
    for (const request of requestsFor({ ...TABLE_3_1, truckCapacity: 20, ...Object.fromEntries(changes) })) {
      const result = await runJob(request).catch((error) => void expect(error.name).toBe("InputError"));
      if (!result) continue;
      expect(jobReport(request, result)).not.toMatch(/NaN|undefined|Infinity/);
      drawn.add(request.kind);
    }
  });
  await fc.assert(property, { numRuns: 8 });
  expect(drawn.size).toBe(9);
});
