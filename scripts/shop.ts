/** A made-up shop whose orders behave as real ones do: popularity drifts, weekdays differ, and lines are for several units. */
import { exponential, normal } from "../lib/simulation/continuous.ts";
import { poisson } from "../lib/simulation/counts.ts";
import { Random } from "../lib/simulation/random.ts";
import { csvLine } from "../lib/table/csv.ts";
import { between } from "./generate.ts";

const COLOURS = ["Blue", "Green", "Oak", "Slate", "White", "Copper", "Linen", "Amber"];
/** With a usual price, and the quantities that people buy. */
const GOODS: [name: string, price: number, quantities: number[]][] = [
  ["mug", 9, [1, 1, 2, 2, 4, 6]],
  ["candle", 6, [1, 2, 2, 3, 6, 12]],
  ["desk lamp", 48, [1, 1, 1, 1, 2]],
  ["teapot", 27, [1]],
  ["notebook", 5, [1, 2, 3, 5, 10]],
  ["picture frame", 14, [1, 1, 2, 3]],
  ["cushion", 22, [1, 2, 2, 4]],
  ["vase", 31, [1, 1, 1, 2]],
  ["napkin", 3, [4, 4, 6, 8, 12]],
  ["wall clock", 39, [1]],
];
/** Monday first. */
const WEEK = [1.35, 1.15, 1.05, 1, 0.9, 0.65, 0.9];
/** A Monday. */
const FIRST_DAY = Date.UTC(2026, 2, 2);

export function shopLines({ items = 80, days = 252, ordersADay = 22, regions = ["North"], seed = 3 } = {}) {
  const random = new Random(seed);
  const anyOf = <Value>(values: Value[]) => values[Math.floor(random.uniform() * values.length)]!;
  const products = Array.from({ length: items }, (_, at) => {
    const [name, price, quantities] = GOODS[at % GOODS.length]!;
    return {
      sku: `HG-${101 + at}`,
      name: `${COLOURS[Math.floor(at / GOODS.length) % COLOURS.length]} ${name}`,
      price: Math.round(price * between(random, 0.8, 1.3)) - 0.05,
      quantities,
      appeal: normal(random),
      fashion: 0.7 * normal(random),
      launch: random.uniform() < 0.2 ? days * random.uniform() : 0,
    };
  });
  const lines = [];
  for (let day = 0, order = 10_000; day < days; day++) {
    for (const product of products) product.fashion = 0.985 * product.fashion + 0.12 * normal(random);
    const count = poisson(random, ordersADay * WEEK[day % 7]! * (0.85 + (0.3 * day) / days));
    for (const hour of Array.from({ length: count }, () => 7 + 8 * (random.uniform() + random.uniform())).sort(
      (a, b) => a - b,
    )) {
      const date = new Date(FIRST_DAY + (24 * day + hour) * 3_600_000).toISOString().slice(0, 16).replace("T", " ");
      // The first past the post in a race of exponential clocks is a draw by weight.
      const race = products
        .filter(({ launch }) => launch <= day)
        .map((product) => ({ product, time: exponential(random) / Math.exp(product.appeal + product.fashion) }));
      const [basket, region] = [
        race.sort((a, b) => a.time - b.time).slice(0, anyOf([1, 1, 1, 2, 2, 3])),
        anyOf(regions),
      ];
      order++;
      for (const {
        product: { sku, name, price, quantities },
      } of basket)
        lines.push({ order, date, sku, name, quantity: anyOf(quantities), price, region });
    }
  }
  return lines;
}

export function shopText(lines: ReturnType<typeof shopLines>): string {
  return (
    csvLine(["Order ID", "Order Date", "SKU", "Product Name", "Quantity", "Unit Price", "Region"]) +
    lines.map((line) => csvLine(Object.values(line))).join("")
  );
}
