import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "./support/samples.ts";

/** A part imports only from the rows below its own. */
const ROWS = [
  "lib/index.ts",
  "lib/report lib/solvers.ts",
  "lib/running",
  "lib/jobs",
  "lib/planning",
  "lib/replay",
  "lib/catalog lib/lane",
  "lib/optimise",
  "lib/settings",
  "lib/demand lib/locker lib/simulation",
  "lib/orders lib/cycle lib/dispatch",
  "lib/table",
  "lib/policy.ts",
  "lib/item.ts",
  "lib/input",
  "lib/numeric lib/text lib/limits.ts",
];
const LAYERS = ["cli infra", "functions web", ...ROWS].map((row) => row.split(" "));

const partOf = (path) =>
  path
    .split(/[\\/]/)
    .slice(0, path.startsWith("lib") ? 2 : 1)
    .join("/");
const depthOf = (path) => LAYERS.findIndex((row) => row.includes(partOf(path)));
const pointsDown = ({ from, to }) => partOf(from) === partOf(to) || (depthOf(from) >= 0 && depthOf(to) > depthOf(from));

/** Every import, of types too, with relative ones as paths from the root. */
function importsIn(from, source) {
  return Array.from(source.matchAll(/(?:\bfrom |^import |\bimport\()"([^"]+)"[;)]/gm), ([, target]) => {
    const own = target.startsWith(".");
    return { from, to: own ? join(from, "..", target) : target, own };
  });
}

const importsUnder = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .flatMap((name) => importsIn(join(folder, name), readFileSync(join(ROOT, folder, name), "utf8")));
const packagesOf = (folder) => [...new Set(importsUnder(folder).flatMap(({ to, own }) => (own ? [] : to)))].sort();

it.each(["lib", "functions", "cli", "infra", "web"])("has every import of %s point down", (folder) => {
  const own = importsUnder(folder).filter(({ own }) => own);
  expect(own.length).toBeGreaterThan(10);
  expect(own.filter((one) => !pointsDown(one))).toEqual([]);
});

it.each([
  ["lib/orders/a.ts", 'import type { Kind } from "../jobs/registry.ts";'],
  ["lib/lane/a.ts", 'export {\n  a,\n} from "../catalog/merge.ts";'],
  ["lib/cycle/a.ts", 'await import("../report/page.ts");'],
  ["lib/unlisted/a.ts", 'import "../limits.ts";'],
])("refuses %s with %j", (from, source) => {
  expect(importsIn(from, source).map(pointsDown)).toEqual([false]);
});

it("keeps AWS and I/O out of lib, and CDK out of the handlers", () => {
  expect(packagesOf("lib")).toEqual([
    "@observablehq/plot",
    "fflate",
    "hyparquet",
    "hyparquet-compressors",
    "hyparquet/src/assemble.js",
    "hyparquet/src/column.js",
    "hyparquet/src/convert.js",
    "hyparquet/src/datapage.js",
    "hyparquet/src/plain.js",
    "jschardet",
    "linkedom",
    "zod",
  ]);
  expect(packagesOf("functions").filter((name) => name.startsWith("aws-cdk"))).toEqual([]);
});
