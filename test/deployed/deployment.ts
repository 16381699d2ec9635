/** The prod template with its real bundles, running. Its tests share it, and run in order. */
import { afterAll } from "vitest";
import { ShipfoldClient } from "../../cli/client/index.ts";
import { buildBundles } from "../../infra/bundles.ts";
import { ENVIRONMENTS } from "../../infra/environments.ts";
import { synthesise } from "../../infra/synthesise.ts";
import { scratch } from "../support/command.ts";
import { clientOf } from "../support/service.ts";
import { MAPPING } from "../support/shopify.ts";
import { startCloud } from "./cloud.ts";

const { at, remove } = scratch();
export const bundles = buildBundles(at("bundles"));
const props = { ownJobsOnly: true, personalRoles: ["Staff"], shopify: { bus: "partner", ...MAPPING } };
export const cloud = await startCloud(
  synthesise({ ...ENVIRONMENTS.prod, ...props }, bundles, at("assembly")),
  at("assembly"),
);
afterAll(() => cloud.stop().then(remove));

export const client = new ShipfoldClient({ endpoint: cloud.url });
export const http = clientOf(cloud.url);
export const send = (type, detail) =>
  cloud.put("shipfold-prod", { id: crypto.randomUUID(), source: "catalog", "detail-type": type, detail });

export async function finished(request) {
  const { id } = await client.submit(request);
  await cloud.drain();
  return client.get(id);
}

/** Meets the calls that match with a fault, so many times, while `work` runs. */
export async function withFault(pattern, fault, times, work) {
  let left = times;
  cloud.proxy.fault = (call) => (pattern.test(call) && left-- > 0 ? fault : undefined);
  try {
    return await work();
  } finally {
    cloud.proxy.fault = () => undefined;
  }
}
