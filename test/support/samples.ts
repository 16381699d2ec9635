import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "..", "..");

export const readJson = (...path) => JSON.parse(readFileSync(join(ROOT, ...path), "utf8"));
export const fixture = (name) => readJson("test", "fixtures", `${name}.json`);
export const sampleRequest = (name) => readJson("events", "requests", `${name}.json`);
export const sampleEvent = (name) => readJson("events", "catalog", `${name}.json`);
export const sampleNames = (folder) => readdirSync(join(ROOT, "events", folder)).map((name) => name.slice(0, -5));

export const TABLE_3_1 = {
  regularMargin: 5,
  premiumMargin: 6,
  regularDemand: 20,
  regularDemandWithPremium: 10,
  premiumDemand: 15,
  shipmentCost: 100,
  holdingCost: 4,
  promisedTime: 8,
  truckCapacity: 150,
};

export const TABLE_4_1 = { ...TABLE_3_1, regularDemandWithPremium: 20, holdingCost: 1 };

/** All same-day demand switches from regular, so a replay leaves nothing to chance. */
export const SWITCHING = {
  regularMargin: 2,
  premiumMargin: 5,
  regularDemand: 3,
  regularDemandWithPremium: 2,
  premiumDemand: 1,
  holdingCost: 1,
};
