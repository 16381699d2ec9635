/** Each case repeats, with invented values, a fault that a real export showed. */
import { describe, expect, it } from "vitest";
import { fitCatalog } from "../../../lib/index.ts";
import { fixtureIn, read, revenueOf, unitsOf } from "../../support/orders.ts";
import { readJson } from "../../support/samples.ts";

const CASES = Object.entries(readJson("test", "fixtures", "field", "expected.json"));

describe.each(CASES)("%s", (_, expected) => {
  it("gives its units, revenue and orders with no flags", async () => {
    const history = await read(expected.files.map(fixtureIn("field")));
    const fit = fitCatalog(history);
    if (expected.partial) expect(unitsOf(fit)).toMatchObject(expected.units);
    else {
      expect(unitsOf(fit)).toEqual(expected.units);
      const revenue = Object.entries(expected.revenue).map(([sku, sum]) => [sku, expect.closeTo(sum, 1)]);
      expect(revenueOf(history)).toEqual(Object.fromEntries(revenue));
    }
    if (expected.orders) expect(fit.counts.orders).toBe(expected.orders);
    if (expected.premiumUnits) expect(fit.counts.premiumUnits).toBe(expected.premiumUnits);
    if (expected.regions)
      expect(Object.fromEntries(fit.regions.map(({ region, units }) => [region, units]))).toEqual(expected.regions);
    if (expected.mention) expect(fit.warnings.join()).toContain(expected.mention);
    expect(fit.counts.used + fit.counts.leftOut).toBe(fit.counts.lines);
    expect(fit.reconciliation.checks.filter(({ agrees }) => !agrees)).toEqual([]);
  });
});
