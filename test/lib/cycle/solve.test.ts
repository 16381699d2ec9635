import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runJob, solveCycle } from "../../../lib/index.ts";
import { steadyItem } from "../../support/arbitraries.ts";
import { lehmer } from "../../support/order-by-order.ts";
import { cycleLoad, cycleProfit } from "../../support/plain-model.ts";
import { fixture, TABLE_3_1 } from "../../support/samples.ts";

const PHASES = {
  any: ["premiumOnly", "both", "regularOnly"],
  "regular-only": ["regularOnly"],
  "premium-only": ["premiumOnly"],
  "no-lost-regular": ["both", "regularOnly"],
};
const offers = fc.constantFrom(...Object.keys(PHASES));
const phasesOf = (item, offer) => PHASES[offer].filter((phase) => phase !== "premiumOnly" || item.premiumDemand > 0);

describe("the steady-demand optimum", () => {
  it("gives the thesis's answer for Table 3.1", () => {
    const result = solveCycle(TABLE_3_1);
    expect(result).toMatchObject({ operate: true, case: "3.4", subset: "BY" });
    expect(result.profitRate).toBeCloseTo(88.191721, 6);
    expect(result.gain).toBeNear(88.19172126751592 - (100 - 100 / 7.5));
    expect(result.index).toBeNear((140 - 260 / 3) / (260 / 3));
  });

  it("matches numerical search on an item of every case and subset", () => {
    for (const { item, profitRate, schedule, ...labels } of fixture("cycle")) {
      const result = solveCycle(item);
      expect(result.profitRate).toBeNear(profitRate, 1e-9);
      for (const phase of PHASES.any) expect(result.schedule[phase]).toBeNear(schedule[phase], 1e-4);
      expect(result).toMatchObject({ ...labels, operate: profitRate > 0 });
    }
  });

  it("is feasible, worth what it says, and meets the KKT conditions", () => {
    const property = fc.property(steadyItem, offers, (item, offer) => {
      const { schedule, profitRate, interval, shadowPrices } = solveCycle(item, offer);
      fc.pre(interval > 0);
      const slack = {
        promisedTime: item.promisedTime - schedule.both - schedule.regularOnly,
        truckCapacity: item.truckCapacity - cycleLoad(item, schedule),
      };
      expect(profitRate).toBeNear(cycleProfit(item, schedule));
      for (const limit of Object.keys(slack)) {
        expect(-slack[limit]).toBeAtMost(0);
        expect(shadowPrices[limit]).toBeGreaterThanOrEqual(0);
        expect(shadowPrices[limit] * slack[limit]).toBeNear(0, 1e-7);
      }
      const lagrangian = (times) =>
        cycleProfit(item, times) -
        shadowPrices.promisedTime * (times.both + times.regularOnly) -
        shadowPrices.truckCapacity * cycleLoad(item, times);
      for (const phase of PHASES.any) {
        expect(schedule[phase]).toBeGreaterThanOrEqual(0);
        if (!phasesOf(item, offer).includes(phase)) {
          expect(schedule[phase]).toBe(0);
          continue;
        }
        const moved = (share) => lagrangian({ ...schedule, [phase]: schedule[phase] + share * interval });
        const slope = (moved(1e-6) - moved(-1e-6)) / 2e-6 / (100 + Math.abs(profitRate));
        expect(schedule[phase] > 0 ? Math.abs(slope) : slope).toBeLessThan(1e-6);
      }
    });
    fc.assert(property, { numRuns: 3000 });
  });

  it("is beaten by no sampled feasible schedule", () => {
    const uniform = lehmer(7);
    const property = fc.property(steadyItem, offers, (item, offer) => {
      let best = -Infinity;
      for (let sample = 0; sample < 300; sample++) {
        const mix = { premiumOnly: 0, both: 0, regularOnly: 0 };
        for (const phase of phasesOf(item, offer)) mix[phase] = uniform() < 0.3 ? 0 : uniform() ** 3;
        const furthest = Math.min(
          item.promisedTime / (mix.both + mix.regularOnly),
          item.truckCapacity / cycleLoad(item, mix),
        );
        const scale = furthest * Math.min(1, 2 * uniform());
        for (const phase of PHASES.any) mix[phase] *= scale;
        if (cycleProfit(item, mix) > best) best = cycleProfit(item, mix);
      }
      expect(best).toBeAtMost(solveCycle(item, offer).profitRate);
    });
    fc.assert(property, { numRuns: 1500 });
  });

  it("prices each limit at what one more unit of it earns", () => {
    for (const { item } of fixture("cycle")) {
      const { profitRate, shadowPrices } = solveCycle(item);
      for (const limit of ["promisedTime", "truckCapacity"]) {
        const raised = solveCycle({ ...item, [limit]: item[limit] * (1 + 1e-7) });
        expect(shadowPrices[limit] * item[limit]).toBeNear((raised.profitRate - profitRate) / 1e-7, 1e-3);
      }
    }
  });

  it.each([
    ["premium demand", { premiumDemand: 0 }, 100 - 100 / 7.5],
    ["holding cost", { holdingCost: 0 }, 140 - 100 / 6],
    ["shipment cost", { shipmentCost: 0 }, 140],
    ["joint regular demand", { regularDemandWithPremium: 0, premiumMargin: 20 }, 300 - Math.sqrt(2 * 100 * 4 * 15)],
  ])("is right with no %s", (_, change, profitRate) => {
    expect(solveCycle({ ...TABLE_3_1, ...change }).profitRate).toBeNear(profitRate);
  });

  it("takes the first letter on a subset boundary", () => {
    expect(solveCycle({ ...TABLE_3_1, premiumDemand: 20, premiumMargin: 5 }).subset).toBe("AX");
    expect(solveCycle({ ...TABLE_3_1, premiumDemand: 10, premiumMargin: 5 }).subset).toBe("BY");
    const rounded = { regularDemand: 0.8, regularDemandWithPremium: 0.7, premiumDemand: 0.1, premiumMargin: 5 };
    expect(solveCycle({ ...TABLE_3_1, ...rounded }).subset).toBe("BY");
  });

  it("says not to operate at a loss, and has no index where regular delivery loses", () => {
    const result = solveCycle({ ...TABLE_3_1, shipmentCost: 2000 });
    expect(result).toMatchObject({ operate: false, gain: 0, index: null });
    expect(result.profitRate).toBeNear(cycleProfit({ ...TABLE_3_1, shipmentCost: 2000 }, result.schedule));
    expect(result.profitRate).toBeLessThan(0);
  });

  it("is the same from the plain function and from runJob", async () => {
    const property = fc.asyncProperty(steadyItem, offers, async (item, offer) => {
      expect(JSON.stringify(solveCycle(item, offer))).toBe(
        JSON.stringify(await runJob({ kind: "cycle", item, offer })),
      );
    });
    await fc.assert(property, { numRuns: 300 });
  });
});
