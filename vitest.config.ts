import { join } from "node:path";
import { defineConfig } from "vitest/config";

/** Folders of tests that each have a mode and a script of their own. */
const APART = ["long", "deployed"];

export default defineConfig(({ mode }) => ({
  test: {
    include: [APART.includes(mode) ? `test/${mode}/*.test.ts` : "test/**/*.test.ts"],
    exclude: APART.includes(mode) ? [] : ["browser", ...APART].map((folder) => `test/${folder}/**`),
    setupFiles: ["test/support/setup.ts"],
    // The cache spares each command that a test starts from stripping its types again.
    env: {
      AWS_EC2_METADATA_DISABLED: "true",
      NODE_COMPILE_CACHE: join(import.meta.dirname, "node_modules", ".cache", "node"),
    },
    isolate: false,
    maxWorkers: "100%",
    // These only stop a hang. Speed is measured by the benchmarks.
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
}));
