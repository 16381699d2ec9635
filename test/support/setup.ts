import fc from "fast-check";
import { expect } from "vitest";

fc.configureGlobal({ seed: Number(process.env.PROPERTY_SEED ?? 2015) });

expect.extend({
  /** Relative to the expected value, or absolute where that is below 1. */
  toBeNear(actual, expected, tolerance = 1e-9) {
    return {
      pass: typeof actual === "number" && Math.abs(actual - expected) <= tolerance * Math.max(1, Math.abs(expected)),
      message: () => `expected ${actual} to be within ${tolerance} of ${expected}`,
    };
  },
  /** At most the limit, forgiving a relative error. */
  toBeAtMost(actual, limit, tolerance = 1e-9) {
    return {
      pass: typeof actual === "number" && actual <= limit + tolerance * Math.max(1, Math.abs(limit)),
      message: () => `expected ${actual} to be at most ${limit}`,
    };
  },
});
