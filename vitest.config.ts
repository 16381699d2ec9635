import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/browser/**"],
    setupFiles: ["test/support/setup.ts"],
    env: { AWS_EC2_METADATA_DISABLED: "true" },
    maxWorkers: "100%",
    // These only stop a hang. Speed is measured by the benchmarks.
    testTimeout: 240_000,
    hookTimeout: 240_000,
  },
});
