import { readFileSync } from "node:fs";
import { join } from "node:path";
import { backtestLane, fitCatalog, readOrders, runJob } from "../../lib/index.ts";
import { fitReport, jobReport, replayReport } from "../../lib/report/index.ts";
import { shopLines, shopText } from "../../scripts/shop.ts";
import { ROOT, sampleRequest } from "./samples.ts";

export const MARKUP = `</text></td><script>document.title="run"</script><img src=x>&amp;"'`;

const ofJob = async (request, file) => jobReport(request, await runJob(request, { file }));
const sample = (name) => readFileSync(join(ROOT, "samples", name));
const LANE = { shipmentCost: 100, promisedTime: 5, truckCapacity: 150, lockerCapacity: 40 };
const history = (content = sample("orders.csv")) => readOrders([{ name: "orders.csv", content }]);
const marked = (kind) => {
  const request = sampleRequest(kind);
  return ofJob({ ...request, items: request.items.map((item, at) => ({ ...item, sku: MARKUP + at, region: MARKUP })) });
};
const markedOrders = () =>
  history(Buffer.from(String(sample("orders.csv")).replaceAll("North", `"${MARKUP.replaceAll('"', '""')}"`)));

const PLAN = { kind: "plan", lockerCapacity: 150, departureDays: "mon-fri", currency: "£" };
const CURRENT = { regions: [{ region: "North", stock: [{ sku: "HG-101", stockTarget: 20 }] }] };

const ITEM_SAMPLES = [
  "cycle",
  "cycle-explained",
  "sweep",
  "figure-3-3",
  "regular",
  "premium-search",
  "simulate",
  "evaluate",
  "recommend",
  "recommend-adaptive",
];

/** A maker for each sort of report, by name. Those named "marked" have MARKUP in the user's text. */
export const REPORTS = {
  ...Object.fromEntries(ITEM_SAMPLES.map((name) => [name, () => ofJob(sampleRequest(name))])),
  catalog: () => ofJob({ kind: "catalog" }, sample("catalog.csv")),
  lane: async () => ofJob({ kind: "lane", lane: LANE, items: fitCatalog(await history()).items }),
  fit: async () => fitReport(fitCatalog(await history())),
  replay: async () => replayReport(await backtestLane(await history(), { split: 0.75, lane: LANE })),
  plan: () => ofJob(PLAN, sample("shop.csv")),
  "plan-regions": () =>
    ofJob(
      { ...PLAN, lockerCost: 0.12, current: CURRENT },
      Buffer.from(shopText(shopLines({ regions: ["North", "North", "North", "South"] }))),
    ),
  manifest: () => ofJob(sampleRequest("manifest")),
  "marked-plan": () =>
    ofJob({
      ...sampleRequest("plan"),
      currency: "<b>",
      orders: sampleRequest("plan").orders.map((line) => ({
        ...line,
        sku: MARKUP + line.sku,
        title: MARKUP,
        region: MARKUP,
      })),
    }),
  "marked-manifest": () => ofJob({ ...sampleRequest("manifest"), stock: [{ sku: MARKUP, onHand: 2 }] }),
  "marked-catalog": () => marked("catalog"),
  "marked-lane": () => marked("lane"),
  "marked-fit": async () => fitReport(fitCatalog(await markedOrders())),
};
