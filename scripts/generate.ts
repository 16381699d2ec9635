/** Seeded, made-up data for the samples, the tests and the benchmarks. */
import { ITEM_FIELDS, type Item } from "../lib/item.ts";
import { exponential } from "../lib/simulation/continuous.ts";
import { Random } from "../lib/simulation/random.ts";
import { csvLine } from "../lib/table/csv.ts";

/** Evenly spread on a logarithmic scale, to four digits. */
export function between(random: Random, low: number, high: number): number {
  return Number((low * (high / low) ** random.uniform()).toPrecision(4));
}

const times = (a: number, b: number) => Number((a * b).toPrecision(4));

/** An item that sells enough to have a truck of its own. */
export function randomItem(random: Random): Item {
  const [regularMargin, regularDemand] = [between(random, 2, 20), between(random, 3, 60)];
  return {
    regularMargin,
    premiumMargin: times(regularMargin, between(random, 0.9, 1.8)),
    regularDemand,
    regularDemandWithPremium: times(regularDemand, between(random, 0.5, 1)),
    premiumDemand: times(regularDemand, between(random, 0.2, 1.2)),
    shipmentCost: between(random, 20, 300),
    holdingCost: between(random, 0.1, 4),
    promisedTime: between(random, 1, 10),
    truckCapacity: Math.round(between(random, 40, 400)),
  };
}

/** A slow seller, for a lane. */
export function randomLaneItem(random: Random, sku: string) {
  const [regularMargin, regularDemand] = [between(random, 2, 20), between(random, 0.05, 4)];
  const premiumDemand = times(regularDemand, between(random, 0.1, 0.8));
  return {
    sku,
    regularMargin,
    premiumMargin: times(regularMargin, between(random, 0.9, 1.6)),
    regularDemand,
    regularDemandWithPremium: times(regularDemand - premiumDemand * between(random, 0.3, 1.2), 1),
    premiumDemand,
    holdingCost: between(random, 0.02, 0.5),
  };
}

const REGIONS = ["North", "South", "East", "West"];

/** A catalog as CSV, in pieces. */
export function* catalogText(rows: number, seed = 1): Generator<string> {
  const random = new Random(seed);
  let text = csvLine(["sku", "region", ...ITEM_FIELDS]);
  for (let row = 0; row < rows; row++) {
    const item = randomItem(random);
    text += csvLine([
      `SKU-${String(row + 1).padStart(7, "0")}`,
      REGIONS[row % 4]!,
      ...ITEM_FIELDS.map((field) => item[field]),
    ]);
    if (text.length < 1 << 20) continue;
    yield text;
    text = "";
  }
  yield text;
}

export interface OrderStream {
  sku: string;
  region: string;
  shipMode: string;
  /** Orders a day, each for one unit. */
  rate: number;
  price: number;
}

/** An export of independent Poisson streams, from 5 January 2026. */
export function ordersText(streams: OrderStream[], days: number, seed = 1): string {
  const random = new Random(seed);
  const orders = streams.flatMap((stream) => {
    const arrivals = [];
    for (let day = exponential(random) / stream.rate; day < days; day += exponential(random) / stream.rate)
      arrivals.push({ stream, day });
    return arrivals;
  });
  const lines = orders
    .sort((a, b) => a.day - b.day)
    .map(({ stream, day }, at) => {
      const date = new Date(Date.UTC(2026, 0, 5) + day * 86_400_000).toISOString().slice(0, 16).replace("T", " ");
      return csvLine([10_001 + at, date, stream.sku, 1, stream.price, stream.region, stream.shipMode]);
    });
  return csvLine(["Order ID", "Order Date", "SKU", "Quantity", "Unit Price", "Region", "Ship Mode"]) + lines.join("");
}
