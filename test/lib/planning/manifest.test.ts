import { describe, expect, it } from "vitest";
import { makeManifest, planOrders, readOrders } from "../../../lib/index.ts";
import { nextDeparture, transfersCsv } from "../../../lib/planning/manifest.ts";
import { checkPlanFile } from "../../../lib/replay/plan-file.ts";
import { readItemRules } from "../../../lib/settings/rule-files.ts";
import { readStock, readSupply } from "../../../lib/settings/stock-files.ts";
import { memorySource } from "../../../lib/table/bytes.ts";
import { csvOf, linesOf } from "../../support/plain-shop.ts";

const ITEMS = Array.from({ length: 8 }, (_, at) => ({
  sku: `S${at}`,
  rate: 9 / (at + 1),
  price: 10 + 3 * at,
  sizes: [1, 1, 2, 5],
}));
const LINES = linesOf(ITEMS, 70).map((line, at) => ({ ...line, mode: at % 3 ? "Standard" : "Same Day" }));
const HISTORY = await readOrders([{ name: "orders", content: csvOf(LINES) }]);
describe("a day worked by hand", async () => {
  const made = await planOrders(HISTORY, {
    lockerCapacity: 24,
    departures: "mon,thu",
    transitTime: 1,
    truckCapacity: 30,
    shipmentCost: 7,
  });
  const stock = [
    {
      sku: "A",
      stockTarget: 6,
      unitGains: [
        [2, 9],
        [6, 1],
      ],
    },
    { sku: "B", stockTarget: 5, size: 2, unitGains: [[5, 6]] },
    { sku: "C", stockTarget: 8, packSize: 3, unitGains: [[8, 2]] },
  ];
  const plan = { ...made, regions: [{ ...made.regions[0], stock }] };
  const EMPTY = stock.map(({ sku }) => ({ sku, onHand: 0 }));
  const TUESDAY = "2025-03-18";
  const truckFor = (more) => makeManifest({ plan, on: TUESDAY, stock: EMPTY, ...more }).regions[0];
  const units = (lines) => Object.fromEntries(lines.map(({ sku, quantity }) => [sku, quantity]));

  it("loads whole packs up to the targets, less what is on its way, and waits for its day", () => {
    const truck = truckFor({
      stock: [
        { sku: "a", onHand: 1, incoming: 2 },
        { sku: "B", onHand: -3 },
        { sku: "C", onHand: 3 },
      ],
    });
    expect([truck.ship, units(truck.load), truck.nextDeparture]).toEqual([false, { A: 3, B: 5, C: 3 }, "2025-03-20"]);
  });

  it("loads a pinned item first, into the space of what comes back, and names that", () => {
    const pinned = { ...plan, items: [{ sku: "C", minStock: 3 }] };
    const truck = truckFor({ plan: pinned, stock: [{ sku: "old", name: "Old lamp", onHand: 24 }] });
    expect([units(truck.load), truck.takeBack]).toEqual([{ C: 3 }, [{ sku: "old", name: "Old lamp", quantity: 24 }]]);
    expect(truck.isFirstFill).toBe(true);
    expect(truckFor({}).isFirstFill).toBeUndefined();
  });

  it.each([
    ["2025-04-21", []],
    ["2025-04-22", [expect.stringContaining("The plan is 36 days old")]],
    ["2025-03-01", [expect.stringContaining("Check the day")]],
  ])("says on %s whether the plan is for another time", (on, warnings) =>
    expect(makeManifest({ plan, on, stock: EMPTY }).warnings).toEqual(warnings),
  );

  const order = (quantity, more) => ({ openOrders: [{ sku: "A", quantity, date: TUESDAY, ...more }] });
  const plenty = stock.map(({ sku }) => ({ sku, available: 30 }));
  it.each([
    [{ stock: [...EMPTY, { sku: "old", onHand: 20, incoming: 4 }] }, []],
    [{ stock: [...EMPTY, { sku: "B", onHand: 10, incoming: 3 }] }, ["takes a space of 26, and the locker has 24"]],
    [{ ...order(60), maxTrucks: 2 }, []],
    [{ ...order(61), maxTrucks: 2 }, ["need more than 2 trucks"]],
    [{ ...order(30), available: plenty }, []],
    [{ ...order(31), available: plenty }, ['too little of "A"']],
    [order(1, { date: undefined }), ["have no date"]],
    [{ stock: [{ sku: "old", onHand: 1 }] }, ["right for a first fill"]],
  ])("given %j, warns of %j", (more, notes) =>
    expect(makeManifest({ plan, on: TUESDAY, stock: EMPTY, ...more }).warnings).toEqual(
      notes.map((note) => expect.stringContaining(note)),
    ),
  );

  it("writes the transfers of a truck that leaves, and brings back no more than is on hand", () => {
    const counts = [
      { sku: "A", onHand: 1, incoming: 9 },
      { sku: "B", onHand: 4, incoming: 2 },
      { sku: "C", onHand: 0 },
    ];
    const rowsOn = (on) =>
      transfersCsv(makeManifest({ plan, on, stock: counts }))
        .trim()
        .split(/\r?\n/)
        .slice(1);
    expect([rowsOn(TUESDAY), rowsOn("2025-03-20")]).toEqual([
      [],
      ["A,1,take back,,,,2025-03-20,yes", "B,1,take back,,,,2025-03-20,yes"],
    ]);
    const [, ...loaded] = transfersCsv(makeManifest({ plan, on: "2025-03-20", stock: EMPTY })).split(/\r?\n/);
    expect(loaded).toContain("C,6,load,,,2,2025-03-20,yes");
  });

  it("finds the next departure", () =>
    expect(["2020-01-01", TUESDAY, "2025-03-20"].map((day) => nextDeparture(checkPlanFile(plan), day))).toEqual([
      "2025-03-17",
      "2025-03-20",
      "2025-03-20",
    ]));

  it("counts stock above target against the locker, and brings it back", () => {
    const truck = truckFor({
      stock: [
        { sku: "A", onHand: 0 },
        { sku: "B", onHand: 0 },
        { sku: "C", onHand: 10 },
        { sku: "old", onHand: 7 },
      ],
    });
    expect([units(truck.load), units(truck.takeBack), truck.lockerSpace]).toEqual([
      { A: 3, B: 2 },
      { C: 2, old: 7 },
      24,
    ]);
    expect(truck.short.map(({ cause }) => cause)).toEqual(["locker space", "locker space"]);
  });

  it("gives waiting orders the supply and the truck first, and then the most valuable units", () => {
    const openOrders = [{ sku: "A", quantity: 24, date: "2025-03-17 09:00" }];
    expect(truckFor({ openOrders })).toMatchObject({
      ship: true,
      trigger: "full",
      trucks: 2,
      cost: 14,
      truckSpace: 46,
    });
    expect(units(truckFor({ openOrders, maxTrucks: 1 }).load)).toEqual({ A: 2, B: 2 });
    const available = [
      { sku: "A", available: 25 },
      { sku: "C", available: 5 },
    ];
    const { regions, warnings } = makeManifest({ plan, on: TUESDAY, stock: EMPTY.slice(1), openOrders, available });
    expect(units(regions[0].load)).toEqual({ A: 1, C: 3 });
    expect(warnings).toEqual([
      expect.stringContaining('stock file lacks "A"'),
      expect.stringContaining('file lacks "B"'),
    ]);
  });

  it.each([
    ["2025-03-15 00:00", null, "must leave by Wednesday 2025-03-19"],
    ["2025-03-14 23:59", "promise", "would tomorrow be too late"],
    ["2025-03-10", "promise", "already too late"],
  ])("keeps the promise to an order of %s", (date, trigger, reason) => {
    expect(truckFor({ openOrders: [{ sku: "A", date }] })).toMatchObject({
      trigger,
      reason: expect.stringContaining(reason),
    });
  });

  it("sends nothing outside the days that the plan records, and anything on a plan that records none", () => {
    const openOrders = [{ sku: "A", quantity: 99, date: "2025-03-10" }];
    const lane = { ...plan.regions[0].lane, departureDays: ["mon", "thu"] };
    const bound = { ...plan, regions: [{ ...plan.regions[0], lane }] };
    expect(truckFor({ plan: bound, openOrders })).toMatchObject({
      ship: false,
      reason: expect.stringMatching(/^No truck leaves on a Tuesday.*already too late/),
    });
    expect(truckFor({ openOrders }).ship).toBe(true);
  });

  it.each([
    "On hand (current),On hand (new),Available (not editable),Incoming (not editable)",
    "On hand,Committed,Available,Incoming",
  ])("reads Shopify's inventory with %s", async (columns) => {
    const file = memorySource(
      Buffer.from(
        `Handle,SKU,Location,${columns}\na,A,Depot,90,,4,0\na,A,Leeds,2,,1,1\nb,B,Leeds,not stocked,,not stocked,not stocked\nc,,Leeds,5,,5,0\nb,B,Depot,1,,1,0\n`,
      ),
    );
    const rows = { stock: await readStock(file), available: await readSupply(file) };
    expect(() => truckFor(rows)).toThrow('locations are "Depot", "Leeds". Pass --location');
    expect(units(truckFor({ ...rows, location: ["leeds"] }).load)).toEqual({ A: 3, B: 1 });
  });
});

describe("a file of item rules", () => {
  const read = (text) => readItemRules(memorySource(Buffer.from(text)));

  it("takes a blank for no rule, however it was saved", async () => {
    expect(await read("\uFEFFSKU;Pack Size;size;max_stock;notes\r\n007;6;0,5;;x\r\nB;;;0;\r\n")).toEqual([
      { sku: "007", packSize: 6, size: 0.5 },
      { sku: "B", maxStock: 0 },
    ]);
  });

  it.each([
    ["sku,packSize\nA,2\nB,1.5\nC,many\n", /row 3: packSize is 1.5.*\nrow 4: packSize is "many"/],
    ["sku,maxStok\nA,2\n", "Did you mean maxStock?"],
    ["code,size\nA,2\n", "There is no sku column"],
  ])("refuses %j", (text, message) => expect(read(text)).rejects.toThrow(message));
});

it("leaves a row of sums out of a stock file, and says so", async () => {
  const warnings = [];
  const file = memorySource(Buffer.from("sku,onHand\nA,2\nB,3\nTotal,5\n"));
  const rows = await readStock(file, { warn: (message) => warnings.push(message) });
  expect([rows.map(({ sku }) => sku), warnings]).toEqual([["A", "B"], [expect.stringContaining('Row 4, "Total"')]]);
});

it.each(["sku,onHand\nA,2", "onHand,sku\n2,A"])("reads %j inside a Markdown fence", async (table) =>
  expect(await readStock(memorySource(Buffer.from(["```csv", table, "```"].join("\n"))))).toEqual([
    { sku: "A", onHand: 2, incoming: 0 },
  ]),
);

it("refuses a stock file that has counts and no items, rather than take the locker as empty", async () => {
  await expect(readStock(memorySource(Buffer.from("sku,onHand\n,2\n,3\n")))).rejects.toThrow("No row has a sku");
  expect(await readStock(memorySource(Buffer.from("sku,onHand\n")))).toEqual([]);
});
