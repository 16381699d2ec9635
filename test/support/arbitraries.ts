import fc from "fast-check";

/** Evenly spread on a logarithmic scale. */
export const between = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((step) => low * (high / low) ** (step / 1e6));
export const whole = (min, max) => fc.noBias(fc.integer({ min, max }));

const sometimes = (special, usual) => fc.oneof({ arbitrary: special, weight: 1 }, { arbitrary: usual, weight: 5 });
const orZero = (usual) => sometimes(fc.constant(0), usual);

/** Small whole numbers put items on subset boundaries, where cases tie. */
export const steadyItem = fc.oneof(
  fc.record({
    regularMargin: sometimes(whole(-3, 0), between(0.5, 20)),
    premiumMargin: sometimes(whole(-3, 0), between(0.5, 30)),
    regularDemand: orZero(between(0.5, 100)),
    regularDemandWithPremium: orZero(between(0.5, 100)),
    premiumDemand: orZero(between(0.5, 100)),
    shipmentCost: orZero(between(1, 2000)),
    holdingCost: orZero(between(0.01, 10)),
    promisedTime: between(0.2, 20),
    truckCapacity: between(5, 2000),
  }),
  fc.record({
    regularMargin: whole(1, 3),
    premiumMargin: whole(1, 3),
    regularDemand: whole(1, 4),
    regularDemandWithPremium: whole(0, 3),
    premiumDemand: whole(0, 3),
    shipmentCost: whole(0, 6),
    holdingCost: whole(0, 2),
    promisedTime: whole(1, 4),
    truckCapacity: whole(1, 12),
  }),
);

export const poissonItem = (capacity) =>
  fc.record({
    regularMargin: between(1, 10),
    premiumMargin: between(1, 15),
    regularDemand: between(0.5, 20),
    regularDemandWithPremium: between(0.5, 20),
    premiumDemand: between(0.5, 20),
    shipmentCost: between(1, 100),
    holdingCost: between(0.05, 4),
    promisedTime: between(0.3, 8),
    truckCapacity: whole(2, capacity),
  });

export const arrivals = fc.constantFrom("steady", "poisson");
