import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { explainCycle } from "../../../lib/index.ts";
import { steadyItem } from "../../support/arbitraries.ts";
import { cycleLoad, cycleProfit } from "../../support/plain-model.ts";
import { fixture, TABLE_3_1 } from "../../support/samples.ts";

describe("the explanation of a cycle", () => {
  it("lists all 32 cases, and finds the reference's case optimal", () => {
    for (const reference of fixture("cycle")) {
      const { cases } = explainCycle(reference.item).explanation;
      expect(new Set(cases.map((one) => one.case)).size).toBe(32);
      expect(cases.filter((one) => one.status === "optimal").map((one) => one.case)).toEqual([reference.case]);
      expect(cases.flatMap((one) => one.violations).join()).not.toMatch(/rounding|NaN|Infinity/);
    }
  });

  it("gives every other case a reason, and no candidate that beats the optimum", () => {
    const property = fc.property(steadyItem, (item) => {
      const { profitRate, explanation, interval } = explainCycle(item);
      for (const { status, candidate, violations } of explanation.cases) {
        expect(violations.length === 0).toBe(status === "optimal");
        if (status === "feasible") expect(cycleProfit(item, candidate.schedule)).toBeAtMost(profitRate);
      }
      for (const { schedule } of interval > 0 ? explanation.alternativeOptima : []) {
        expect(cycleProfit(item, schedule)).toBeNear(profitRate);
        expect(cycleLoad(item, schedule)).toBeAtMost(item.truckCapacity);
      }
    });
    fc.assert(property, { numRuns: 600 });
  });

  it("finds the other optima when both-services and premium-only time are worth the same", () => {
    const result = explainCycle({ ...TABLE_3_1, regularDemandWithPremium: 0, premiumMargin: 20 });
    const labels = [result, ...result.explanation.alternativeOptima].map((one) => one.case);
    expect(labels.sort()).toEqual(["4.2", "4.3", "4.6"]);
  });

  it("measures each restricted offer against the optimum and the regular-only profit", () => {
    const [best, nominal, ideal] = [88.19172126751592, 260 / 3, 140];
    const premiumOnly = 90 - Math.sqrt(2 * 100 * 4 * 15);
    const [regular, premium, noLost] = explainCycle(TABLE_3_1).explanation.offers;
    expect(regular.pc).toBeNear((100 * (best - nominal)) / best);
    expect(regular.ipc).toBeNear((100 * (best - nominal)) / nominal);
    expect(regular).toMatchObject({ pcNominal: expect.closeTo(100, 9), ipcNominal: null });
    expect(regular.worstCase.pc).toBeNear((100 * (ideal - nominal)) / ideal);
    expect(premium.profitRate).toBeNear(premiumOnly);
    expect(premium.ipc).toBeNull();
    expect(noLost.pc).toBeNear(0);
  });

  it("never finds a restriction dearer than its worst case", () => {
    const property = fc.property(steadyItem, (item) => {
      for (const { pc, ipc, worstCase } of explainCycle(item).explanation.offers) {
        if (ipc === null || worstCase.ipc === null) continue;
        expect(pc).toBeAtMost(worstCase.pc);
        expect(ipc).toBeAtMost(worstCase.ipc);
      }
    });
    fc.assert(property, { numRuns: 300 });
  });
});
