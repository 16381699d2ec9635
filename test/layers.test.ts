import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import * as library from "../lib/index.ts";
import * as reports from "../lib/report/index.ts";
import { ROOT } from "./support/samples.ts";

/** The packages and the other top folders that a folder imports. */
function importsOf(folder) {
  const files = readdirSync(join(ROOT, folder), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const targets = files.flatMap((name) =>
    Array.from(
      readFileSync(join(ROOT, folder, name), "utf8").matchAll(
        /(?:^import.*|^export.*|^\}) from "([^"]+)"|\bimport\("([^"]+)"/gm,
      ),
      ([, fixed, dynamic]) => {
        const target = fixed ?? dynamic;
        return target.startsWith(".") ? join(folder, name, "..", target).split(/[\\/]/)[0] : target;
      },
    ),
  );
  return [...new Set(targets)].filter((target) => target !== folder).sort();
}

it("keeps AWS and I/O out of lib, and the command and CDK out of the handlers", () => {
  expect(importsOf("lib")).toEqual(["@observablehq/plot", "fflate", "linkedom", "zod"]);
  expect(importsOf("functions").filter((target) => /^(cli|infra|aws-cdk)/.test(target))).toEqual([]);
});

// Programs depend on each of these. Add to the lists, and take nothing out.
it("exports the public names", () => {
  const solvers =
    "evaluatePolicy explainCycle planLane rankCatalog recommendPolicy runJob searchPremium simulatePolicy solveCycle solveRegular sweepCycle";
  const others = "InputError backtestLane catalogCsv during fitCatalog makeLanePlan readOrders replayLane replayPolicy";
  expect(Object.keys(library).sort()).toEqual(`${solvers} ${others}`.split(" ").sort());
  expect(Object.keys(reports).sort()).toEqual(["fitReport", "jobReport", "replayReport"]);
});
