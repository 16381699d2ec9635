import { rmSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { FUNCTIONS, type FunctionName } from "../functions/topology.ts";

const ROOT = join(import.meta.dirname, "..");

/** Loaded on demand while an upload is opened, which only the planner and the API do. */
const FILE_READERS = ["jschardet", "hyparquet", "hyparquet-compressors"];

/** Each function's folder of code. The SDK is bundled, so that what is deployed is what was tested. */
export function buildBundles(folder = join(ROOT, ".bundles"), root = ROOT): Record<FunctionName, string> {
  const names = Object.keys(FUNCTIONS) as FunctionName[];
  rmSync(folder, { recursive: true, force: true });
  for (const name of names) {
    buildSync({
      entryPoints: { index: join(root, "functions", "lambda", `${name}.ts`) },
      outdir: join(folder, name),
      outExtension: { ".js": ".mjs" },
      bundle: true,
      splitting: true,
      minify: true,
      keepNames: true,
      platform: "node",
      target: "node24",
      format: "esm",
      // The SDK's CommonJS build cannot load inside an ES module.
      mainFields: ["module", "main"],
      // "canvas" is an optional dependency of linkedom, which charts do not need.
      external: ["canvas", ...(name === "planner" || name === "api" ? [] : FILE_READERS)],
      banner: { js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);' },
    });
  }
  return Object.fromEntries(names.map((name) => [name, join(folder, name)])) as Record<FunctionName, string>;
}
