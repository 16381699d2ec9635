import { expect } from "vitest";

/** Matches each of the figures to five decimal places. */
export const near = (figures) =>
  Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, expect.closeTo(value, 5)]));
