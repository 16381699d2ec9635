/** A made-up coffee and kitchen shop whose cheap items mostly sell beside dearer ones, and so complete their baskets. */
import { normal } from "../lib/simulation/continuous.ts";
import { poisson } from "../lib/simulation/counts.ts";
import { Random } from "../lib/simulation/random.ts";
import { csvLine } from "../lib/table/csv.ts";

interface Range {
  /** The start of its skus. */
  code: string;
  /** How often an order is placed for it, against the other ranges. */
  weight: number;
  /** Names, each followed by its price in pounds. */
  goods: string;
  quantities?: number[];
  /** The chance that an order for it also holds an item of each other range. */
  companions?: Record<string, number>;
}

const RANGES: Range[] = [
  {
    code: "BN",
    weight: 24,
    goods: `House 1kg 26, Espresso 1kg 28, Decaf 500g 16, Ethiopia 500g 19, Colombia 500g 17,
      Brazil 500g 15, Kenya 500g 21, Guatemala 500g 18, Sumatra 500g 18, Rwanda 500g 19`,
    quantities: [1, 1, 1, 2, 2],
    companions: { BN: 0.25, FL: 0.5, DS: 0.2, TR: 0.4 },
  },
  {
    code: "DR",
    weight: 16,
    goods: "Ceramic dripper 24, Glass dripper 27, Carafe 42, Travel press 33, Cold brew jug 29, Filter machine 89",
    companions: { FL: 0.9, BN: 0.3, GW: 0.3, BR: 0.2 },
  },
  {
    code: "ES",
    weight: 9,
    goods: "Moka pot 27, Large moka pot 36, Lever press 119, Espresso machine 189, Milk frother 45",
    companions: { JG: 0.75, DS: 0.6, BN: 0.35, GW: 0.1 },
  },
  {
    code: "GR",
    weight: 8,
    goods: "Hand grinder 39, Steel grinder 69, Burr grinder 99, Brewing scale 32",
    companions: { BR: 0.8, BN: 0.35, GW: 0.25 },
  },
  {
    code: "KT",
    weight: 7,
    goods: "Gooseneck kettle 44, Electric kettle 85, Stovetop kettle 35",
    companions: { DS: 0.8, FL: 0.3, GW: 0.25 },
  },
  {
    code: "CP",
    weight: 11,
    goods: "Stoneware mug 12, Enamel mug 10, Espresso cups 16, Latte glasses 15, Travel cup 19, Cappuccino cup 11",
    quantities: [1, 2, 2, 2, 4],
    companions: { GW: 0.55, TR: 0.4, CP: 0.2 },
  },
  {
    code: "TP",
    weight: 8,
    goods: "Glass teapot 26, Iron teapot 42, Cafetiere 21, Large cafetiere 31",
    companions: { TE: 0.85, GW: 0.35, CP: 0.2 },
  },
  {
    code: "CK",
    weight: 11,
    goods: `Skillet 34, Chef's knife 52, Oak board 29, Casserole 74, Pepper mill 23, Mixing bowl set 27,
      Loaf tin 16`,
    companions: { CA: 0.85, GW: 0.3, CK: 0.15 },
  },
  {
    code: "FL",
    weight: 1.5,
    goods: "Cone filters 5, Brown filters 5, Disc filters 4, Basket filters 4",
    quantities: [1, 1, 2],
  },
  {
    code: "DS",
    weight: 0.7,
    goods: "Descaler 6, Cleaner 8, Water filter 7",
    quantities: [1, 1, 2],
  },
  { code: "JG", weight: 0.5, goods: "Milk jug 9, Large milk jug 11, Thermometer 7" },
  { code: "BR", weight: 0.3, goods: "Grinder brush 4, Coffee scoop 4, Bag clip 3" },
  { code: "GW", weight: 0, goods: "Gift box 4, Gift wrap 3, Greeting card 3" },
  { code: "TR", weight: 0.5, goods: "Biscotti 4, Chocolate 4, Vanilla syrup 6" },
  { code: "TE", weight: 1, goods: "Breakfast tea 6, Earl Grey 6, Tea strainer 4" },
  { code: "CA", weight: 0.5, goods: "Tea towel 7, Board oil 6, Pan scraper 3" },
];

/** With the share of the orders, and the postcode districts. */
const CITIES = [
  { city: "Leeds", weight: 70, districts: "LS1 LS2 LS4 LS6 LS7 LS8 LS10 LS11 LS12 LS13 LS15 LS16 LS17" },
  { city: "London", weight: 9, districts: "E8 N1 SE15 SW4 W4" },
  { city: "Manchester", weight: 6, districts: "M1 M4 M20" },
  { city: "Sheffield", weight: 4, districts: "S7 S10" },
  { city: "York", weight: 4, districts: "YO1 YO24" },
  { city: "Liverpool", weight: 3, districts: "L1 L17" },
  { city: "Bristol", weight: 2, districts: "BS3 BS6" },
  { city: "Edinburgh", weight: 2, districts: "EH3 EH6" },
];
/** Monday first. */
const WEEK = [1.2, 1.05, 1, 1, 0.9, 0.8, 1.05];
/** A Monday. */
const FIRST_DAY = Date.UTC(2026, 3, 13);

export interface BasketLine {
  order: string;
  date: string;
  sku: string;
  name: string;
  quantity: number;
  price: number;
  city: string;
  postcode: string;
}

export function basketLines({ days = 210, ordersADay = 30, seed = 5 } = {}): BasketLine[] {
  const random = new Random(seed);
  const anyOf = <Value>(values: Value[]) => values[Math.floor(random.uniform() * values.length)]!;
  const byWeight = <Value>(values: Value[], weightOf: (value: Value) => number) => {
    let left = random.uniform() * values.reduce((sum, value) => sum + weightOf(value), 0);
    for (const value of values) {
      left -= weightOf(value);
      if (left < 0) return value;
    }
    return values.at(-1)!;
  };
  const productsOf = ({ code, goods, quantities = [1] }: Range) =>
    goods.split(/,\s+/).map((text, at) => ({
      sku: `${code}${at + 1}`,
      name: text.replace(/ \d+$/, ""),
      price: Number(text.split(" ").at(-1)) - 0.05,
      quantities,
      appeal: -0.6 * Math.log(at + 1),
      fashion: 0.4 * normal(random),
    }));
  const products = new Map(RANGES.map((range) => [range.code, productsOf(range)]));
  const productIn = (code: string) =>
    byWeight(products.get(code)!, ({ appeal, fashion }) => Math.exp(appeal + fashion));

  const lines: BasketLine[] = [];
  for (let day = 0, number = 1000; day < days; day++) {
    for (const product of [...products.values()].flat())
      product.fashion = 0.99 * product.fashion + 0.056 * normal(random);
    const count = poisson(random, ordersADay * WEEK[day % 7]!);
    const hours = Array.from({ length: count }, () => 7 + 8 * (random.uniform() + random.uniform()));
    for (const hour of hours.sort((a, b) => a - b)) {
      const date = new Date(FIRST_DAY + (24 * day + hour) * 3_600_000).toISOString().slice(0, 16).replace("T", " ");
      const { city, districts } = byWeight(CITIES, ({ weight }) => weight);
      const [order, postcode] = [`#${++number}`, anyOf(districts.split(" "))];
      const { code, companions = {} } = byWeight(RANGES, ({ weight }) => weight);
      const others = Object.keys(companions).filter((other) => random.uniform() < companions[other]!);
      for (const { sku, name, price, quantities } of new Set([code, ...others].map(productIn)))
        lines.push({ order, date, sku, name, quantity: anyOf(quantities), price, city, postcode });
    }
  }
  return lines;
}

const HEADER =
  `Name, Financial Status, Currency, Subtotal, Created at, Lineitem quantity, Lineitem name, Lineitem price, Lineitem sku,
  Shipping City, Shipping Zip, Shipping Country`.split(/,\s+/);

/** As Shopify exports orders: a row for each line, with the order's own cells on its first. */
export function basketsText(lines: BasketLine[]): string {
  const subtotals = new Map<string, number>();
  for (const { order, quantity, price } of lines) subtotals.set(order, (subtotals.get(order) ?? 0) + quantity * price);
  const rows = lines.map(({ order, date, sku, name, quantity, price, city, postcode }, at) => {
    const once = (...cells: string[]) => (lines[at - 1]?.order === order ? cells.map(() => "") : cells);
    const payment = once("paid", "GBP", subtotals.get(order)!.toFixed(2));
    return csvLine([order, ...payment, date, quantity, name, price.toFixed(2), sku, ...once(city, postcode, "GB")]);
  });
  return csvLine(HEADER) + rows.join("");
}
