import { writeFileSync } from "node:fs";
import { Random } from "../lib/simulation/random.ts";
import { between, catalogText, ordersText } from "./generate.ts";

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
