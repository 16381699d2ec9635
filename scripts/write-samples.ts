/** Writes the samples, other than those that were written by hand and `stock.csv`, which tests of released plans rest on. */
import { writeFileSync } from "node:fs";
import { runJob } from "../lib/jobs/run.ts";
import { checkPlanFile } from "../lib/replay/plan-file.ts";
import { Random } from "../lib/simulation/random.ts";
import { basketLines, basketsText } from "./baskets.ts";
import { between, catalogText, ordersText } from "./generate.ts";
import { shopLines, shopText } from "./shop.ts";

const random = new Random(7);
const streams = Array.from({ length: 30 }, (_, at) => {
  const item = { sku: `P-${101 + at}`, region: "North", price: Math.round(between(random, 20, 120)) };
  const [rate, share] = [6 / (at + 1.5), between(random, 0.15, 0.45)];
  return [
    { ...item, shipMode: "Standard", rate: rate * (1 - share) },
    { ...item, shipMode: "Same Day", rate: rate * share },
  ];
});
writeFileSync("samples/orders.csv", ordersText(streams.flat(), 112));
writeFileSync("samples/catalog.csv", [...catalogText(40)].join(""));

const shop = shopLines();
writeFileSync("samples/shop.csv", shopText(shop));
writeFileSync("samples/waiting.csv", shopText(shop.filter(({ date }, at) => date >= "2026-11-05 14:00" && at % 5 > 0)));
const baskets = basketLines();
writeFileSync("samples/baskets.csv", basketsText(baskets));
const sold = Map.groupBy(baskets, ({ sku }) => sku);
const left = [...sold].map(([sku, lines]) => `${sku},${Math.floor((random.uniform() * lines.length) / 150)}\n`);
writeFileSync("samples/locker.csv", `sku,onHand\n${left.sort().join("")}`);

const write = (name: string, request: object) =>
  writeFileSync(
    `events/requests/${name}.json`,
    `${JSON.stringify(request, null, 2).replace(/\{\s+("(?:sku|date)":[^{}[\]]*?)\s+\}/g, (_, row) => `{ ${row.replace(/\s*\n\s*/g, " ")} }`)}\n`,
  );
const orders = shopLines({ items: 4, days: 70, ordersADay: 1.2 }).map(({ date, order, sku, quantity, price }) => ({
  date,
  order,
  sku,
  quantity,
  price,
}));
const request = {
  kind: "plan" as const,
  lockerCapacity: 12,
  departures: ["mon", "thu"],
  premiumShare: 0.4,
  shipmentCost: 5,
  orders,
};
write("plan", request);
const plan = checkPlanFile(await runJob(request));
const rounded = JSON.parse(
  JSON.stringify(plan, (key, value) =>
    key === "unitGains" ? undefined : typeof value === "number" ? Number(value.toPrecision(4)) : value,
  ),
);
write("manifest", {
  kind: "manifest",
  on: plan.firstDay,
  stock: plan.regions[0]!.stock.map(({ sku }) => ({ sku, onHand: 1 })),
  plan: rounded,
});
