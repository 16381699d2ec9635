import { join } from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === "long" ? "test/long/*.test.ts" : "test/**/*.test.ts"],
    exclude: mode === "long" ? [] : ["test/browser/**", "test/long/**"],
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
