import { describe, expect, it } from "vitest";
import { readAreas } from "../../../lib/orders/area-fields.ts";
import { withinAreas } from "../../../lib/orders/areas.ts";
import { columnsOf, isListed } from "../../../lib/orders/history.ts";
import { during } from "../../../lib/orders/period.ts";
import { reconcile } from "../../../lib/orders/reconciliation.ts";
import { historyFor } from "../../../lib/orders/request.ts";
import { farApartWarning, topPlaces } from "../../../lib/orders/top-places.ts";
import { sourceOf } from "../../../lib/table/bytes.ts";

const read = (rows, fields = {}) => historyFor([{ name: "", content: Buffer.from(rows.join("\n")) }], fields);

/** An order for each "country,state,city,postcode", numbered from 1. */
const ordersTo = (places, fields = {}) =>
  read(
    [
      "Order ID,Date,SKU,Quantity,Shipping Country,Shipping State,Shipping City,Shipping Zip",
      ...places.map((place, at) => `${at + 1},2026-03-02 10:00,MUG,1,${place}`),
    ],
    fields,
  );
const taken = async (places, ...area) => (await ordersTo(places, { area })).lines.map(({ order }) => Number(order));
const times = (count, place) => Array(count).fill(place);

const SHOP = [
  "Order ID,Date,SKU,Product Name,Quantity,Unit Price,Shipping Country,Shipping City,Shipping Zip",
  "1,2026-03-02,LAMP,Lamp,1,40,GB,York,YO1 7HH",
  "2,2026-03-03,MUG,Mug,2,10,GB,Leeds,LS1 4AP",
  "2,2026-03-03,TEA,Tea,1,5,GB,Leeds,LS1 4AP",
  "3,2026-03-04,MUG,Mug,3,10,GB,LEEDS,LS10 1AA",
  "4,2026-03-05,TEA,Tea,4,5,,,",
  "5,2026-03-06,MUG,Mug,1,10,FR,Paris,75001",
];

describe("an area", () => {
  it("keeps its orders as one region, over the same days, and accounts for the rest", async () => {
    const [all, leeds] = [await read(SHOP), await read(SHOP, { area: ["Leeds"] })];
    expect([leeds.start, leeds.end, isListed(leeds)]).toEqual([all.start, all.end, false]);
    expect(columnsOf(leeds)).toMatchObject({ regions: ["Leeds"], skus: ["MUG", "TEA"], names: ["Mug", "Tea"] });
    expect(reconcile(columnsOf(leeds))).toMatchObject({ orders: 2, units: 6, revenue: 55 });
    expect(leeds.leftOut).toEqual([
      { reason: "outside the same-day area", lines: 2, units: 2, revenue: 50, example: "YO1 7HH, York, GB" },
      { reason: "no address to place in the same-day area", lines: 1, units: 4, revenue: 20, example: "2026-03-05" },
    ]);
    expect(leeds.warnings.at(-1)).toMatch("There is no address on 1 of 5 orders (20%).");
  });

  it("counts no line twice when a period is asked for too", async () => {
    const history = await read(SHOP, { area: ["Leeds"], from: "2026-03-04" });
    expect([history.lines.length, ...history.leftOut.map(({ lines }) => lines)]).toEqual([1, 2, 1, 2]);
  });

  it("leaves the history that it is made from as it was", async () => {
    const all = await read(SHOP);
    withinAreas(all, { area: ["Paris"] });
    expect(all.lines.map(({ sku }) => sku).join(" ")).toBe("LAMP MUG TEA MUG TEA MUG");
  });

  it("is named by its texts, as far as they are short", async () => {
    const districts = Array.from({ length: 12 }, (_, at) => `LS${at + 1}`);
    expect((await read(SHOP, { area: ["Leeds", "city:York"] })).areas).toEqual(["Leeds + York"]);
    expect((await read(SHOP, { area: districts })).areas).toEqual(["LS1 + LS2 + LS3 + LS4 + LS5 + 7 more"]);
  });

  const NAMES = [
    "BR,SP,São Paulo,",
    "Brazil,SP,SAO  PAULO,",
    "United Kingdom,,St. Albans,",
    "GB,SCT,Perth,",
    "Deutschland,,Köln,",
  ];
  const STATES = [
    "US,WA,Seattle,",
    "AU,WA,Perth,",
    "USA,Washington,Tacoma,",
    "Canada,Québec,Laval,",
    "BR,PA,Belém,",
    "US,PA,Erie,",
  ];
  const BRITISH = ["LS1 4AP", "LS10 1AA", "ls11aa", "L1 8JQ", "LS1", "SW1A 1AA", "SW10 9AA", "LS11"].map(
    (code) => `GB,,,${code}`,
  );
  const ZIPS = ["US,,,02134", "US,,,2134", "US,,,'02134-1234", "US,,,21341234", "US,,,21340", "AU,,,2134", ",MA,,2134"];
  it.each([
    ["saopaulo", NAMES, [1, 2]],
    ["BRA", NAMES, [1, 2]],
    ["UK", NAMES, [3, 4]],
    ["Saint Albans", NAMES, [3]],
    ["Scotland", NAMES, [4]],
    ["Germany", NAMES, [5]],
    ["Washington", STATES, [1, 3]],
    ["Western Australia", STATES, [2]],
    ["WA, United States", STATES, [1, 3]],
    ["qc", STATES, [4]],
    ["Pennsylvania", STATES, [6]],
    ["LS1", BRITISH, [1, 3, 5]],
    ["ls 1", BRITISH, [1, 3, 5]],
    ["LS", BRITISH, [1, 2, 3, 5, 8]],
    ["L", BRITISH, [4]],
    ["LS11", BRITISH, [8]],
    ["LS1 1", BRITISH, [3]],
    ["ls14ap", BRITISH, [1]],
    ["SW1", BRITISH, [6]],
    ["M5V", ["CA,,,M5V 2T6", "CA,,,m5v2t6", "CA,,,M5A 1A1"], [1, 2]],
    ["021", ZIPS, [1, 2, 3, 4, 7]],
    ["02134-1234", ZIPS, [3, 4]],
    ["2134", ZIPS, [5, 6]],
    ["2134", ["US,,,02134", "US,,,10001"], [1]],
    ["021", [",,,2134", ",,,10001", ",,,94110"], [1]],
  ])("%s takes the orders that a shop would expect", async (area, places, orders) => {
    expect(await taken(places, area)).toEqual(orders);
  });

  it("is the narrower of two places of one name, and says how to have the other", async () => {
    const places = ["US,NY,New York,", "US,NY,Buffalo,", "US,OH,Akron,"];
    expect((await ordersTo(places, { area: ["New York"] })).warnings).toEqual([
      '"New York" is read as the city, with 1 order. For the state, with 2, pass --area "state:New York".',
    ]);
    expect(await taken(places, "state:New York")).toEqual([1, 2]);
    expect(await taken(["US,NY,NY,", ...times(5, "US,NY,Albany,")], "NY")).toHaveLength(6);
  });

  it("warns of two cities of one name", async () => {
    const places = ["US,OR,Portland,", "US,ME,Portland,"];
    expect((await ordersTo(places, { area: ["Portland"] })).warnings[0]).toMatch('--area "Portland, OR"');
    expect(await taken(places, "Portland, Oregon")).toEqual([1]);
  });

  it("names the commonest places when it matches no order", async () => {
    const message = 'No order is from "Leds". The commonest places are "Leeds" (40%), "Paris" (20%), and "York" (20%).';
    await expect(read(SHOP, { area: ["Leds"] })).rejects.toThrow(message);
    expect((await read(SHOP, { area: ["Leds", "York"] })).warnings.join()).toMatch(message);
  });

  it("may be a region of a file with no places, and otherwise asks for their columns", async () => {
    const rows = ["Date,SKU,Quantity,Region", "2026-03-02,MUG,1,North", "2026-03-03,MUG,2,South"];
    const south = await read(rows, { area: ["south"] });
    expect([south.lines.map(({ quantity }) => quantity), south.leftOut[0]!.example]).toEqual([[2], "North"]);
    await expect(read(rows, { area: ["Leeds"] })).rejects.toThrow(/regions are "North" and "South".*--city-column/);
    await expect(read(rows, { areas: [{ region: "A", city: "Leeds" }] })).rejects.toThrow("--postcode-column");
  });
});

describe("a table of areas", () => {
  const areasIn = (text) => readAreas(sourceOf(Buffer.from(text), "areas"));

  it("gives each order to the most specific row whose every part matches", async () => {
    const areas = [
      { region: "Britain", country: "UK" },
      { region: "Leeds", city: "leeds" },
      { region: "Centre", postcode: "LS1" },
      { region: "Texas", country: "US", city: "Paris" },
    ];
    for (const rows of [areas, areas.toReversed()]) {
      const { lines, warnings } = await read(SHOP, { areas: rows });
      expect(lines.map(({ region }) => region)).toEqual(["Britain", "Centre", "Centre", "Leeds"]);
      expect(warnings.join(" ")).toMatch(/No order is from "Paris, US".*No order falls to "Texas"/);
    }
  });

  it("refuses one place in two regions, and an area beside it", async () => {
    const areas = [
      { region: "A", city: "Leeds" },
      { region: "B", city: "LEEDS" },
    ];
    await expect(read(SHOP, { areas })).rejects.toThrow('give "LEEDS" to both "A" and "B"');
    await expect(read(SHOP, { areas, area: ["York"] })).rejects.toThrow("--area and --areas are both given");
  });

  it("is read from a file, whose every row needs a place", async () => {
    expect(await areasIn("Locker;Town;ZIP\nEast;;02134\nWest;Akron;\n")).toEqual([
      { region: "East", postcode: "02134" },
      { region: "West", city: "Akron" },
    ]);
    await expect(areasIn("region,city\nEast,Akron\nWest,\n")).rejects.toThrow('row 3: The area of "West" has no place');
    await expect(areasIn("region,city\n")).rejects.toThrow("nothing below it");
  });
});

describe("the top places", () => {
  it("are cities by their orders, not their lines", async () => {
    expect(topPlaces(await read(SHOP), 2)).toEqual([
      { place: "Leeds", part: "city", orders: 2, share: 0.4 },
      { place: "Paris", part: "city", orders: 1, share: 0.2 },
    ]);
  });

  it.each([
    [
      ["GB,,,LS1 4AP", "GB,,,LS10 1AA", "GB,,,L1 8JQ"],
      ["LS", "L"],
    ],
    [
      ["US,,,2134", "US,,,02199", "US,,,10001"],
      ["021", "100"],
    ],
    [
      ["US,NY,,", "US,NY,,", "US,OH,,"],
      ["NY", "OH"],
    ],
    [
      [...times(5, "US,WA,Seattle,"), "US,WA,Tacoma,", "US,DC,Washington,"],
      ["Seattle", "Tacoma", "city:Washington"],
    ],
    [[",,,"], []],
  ])("each work as an area: %j", async (places, expected) => {
    const top = topPlaces(await ordersTo(places));
    expect(top.map(({ place }) => place)).toEqual(expected);
    for (const { place, orders } of top) expect(await taken(places, place)).toHaveLength(orders);
  });
});

describe("the warning that orders are far apart", () => {
  const cities = (names) => names.split(" ").map((city) => `GB,,${city},`);
  const SCATTERED = [...times(6, "GB,,Leeds,"), ...cities("York Hull Bath Ely")];

  it("names the top places, until an area is chosen", async () => {
    expect(farApartWarning(await ordersTo(SCATTERED))).toEqual([
      'The orders look too far apart for one same-day locker, yet all count as within reach: the commonest places are "Leeds" (60%), "Bath" (10%), and "Ely" (10%), so say where it delivers, as in --area "Leeds".',
    ]);
    expect(farApartWarning(during(await ordersTo(SCATTERED, { area: ["UK"] }), { from: "2026-03-02" }))).toEqual([]);
  });

  it("is given for two states, and names the region if there are several", async () => {
    const history = await ordersTo([...times(6, "US,NY,,"), ...times(4, "US,CA,,"), "FR,,,"]);
    expect(farApartWarning(history)[0]).toMatch(/^The orders of "US" .*"NY" \(60%\) and "CA" \(40%\)/);
  });

  it.each([
    ["one city dominates", [...times(16, "GB,,Leeds,"), ...cities("York Hull Bath Ely")]],
    [
      "a city has many postcode areas",
      "E1 N1 W1 SE1 SW1 NW1 E2 N2 W2 SE2".split(" ").map((code) => `GB,,London,${code}`),
    ],
    ["towns share a postcode area", SCATTERED.map((place, at) => `${place}LS${at + 1}`)],
    ["there are too few orders to tell", cities("York Hull Bath Ely Leeds")],
    ["there are no addresses", times(12, ",,,")],
  ])("is not given where %s", async (_, places) => {
    expect(farApartWarning(await ordersTo(places))).toEqual([]);
  });
});
