import { describe, expect, it } from "vitest";
import { planOrders } from "../../../lib/index.ts";
import { bestByTable, csvOf, DAYS, leavesOn, linesOf, simulateShelf } from "../../support/plain-shop.ts";

const WEEK = [1.7, 1.3, 1, 1, 0.9, 0.4, 0.7];
const ITEMS = [
  { sku: "A", rate: 16, price: 20, sizes: [1, 1, 2, 3] },
  { sku: "B", rate: 9, price: 45 },
  { sku: "C", rate: 5, price: 30, sizes: [1, 2] },
  { sku: "D", rate: 12, price: 8, sizes: [2, 4] },
];
const HISTORY = csvOf(linesOf(ITEMS, 364, { week: WEEK }));
const MONEY = {
  premiumShare: 0.25,
  newDemand: 0.4,
  marginRate: 0.3,
  premiumFee: 2,
  holdingRate: 0.004,
  truckCapacity: 1e6,
};

const LONG = 7 * 400;
const FUTURE = ITEMS.map((item, at) =>
  linesOf([{ ...item, rate: item.rate * 0.25 }], LONG, { week: WEEK, seed: 10 + at }),
);
function gainOf(item, target, calendar, { transitTime = 0, departureTime = "00:00", items = [] }) {
  const { sku, price } = ITEMS[item];
  const pack = items.find((rule) => rule.sku === sku)?.packSize;
  const shelf = {
    target,
    pack,
    leaves: leavesOn(calendar),
    transit: transitTime,
    clock: Number.parseInt(departureTime, 10) / 24,
  };
  const { sold, held } = simulateShelf(FUTURE[item], LONG, shelf);
  return sold * (2 + 0.4 * 0.3 * price) - held * 0.004 * price;
}
const simulated = ({ stock, calendar }, settings) =>
  stock.reduce(
    (sum, { sku, stockTarget }) =>
      sum +
      gainOf(
        ITEMS.findIndex((item) => item.sku === sku),
        stockTarget,
        calendar,
        settings,
      ),
    0,
  );

const PACKS = [
  { sku: "A", packSize: 4 },
  { sku: "D", packSize: 6 },
];

describe("on demand with weekdays, against a plain simulation", () => {
  it.each([
    { lockerCapacity: 60, interval: 2 },
    { lockerCapacity: 25, departures: "mon,thu", transitTime: 1 },
    { lockerCapacity: 90, departures: "mon,wed,fri", transitTime: 1.5, departureTime: "18:00", items: PACKS },
    { lockerCapacity: 50, interval: 1, transitTime: 2.5, items: PACKS },
  ])("the forecast is within 5%% for %j", async (settings) => {
    const [region] = (await planOrders(HISTORY, { ...MONEY, ...settings })).regions;
    const { mean, low, high } = region.forecast.lockerGain;
    const truth = simulated(region, settings);
    expect(mean / truth).toBeNear(1, 0.05);
    expect([low < truth, truth < high]).toEqual([true, true]);
  });

  it.each([
    { lockerCapacity: 20, shipmentCost: 25, departureDays: "mon,tue,thu,sat" },
    {
      lockerCapacity: 24,
      shipmentCost: 30,
      departureDays: "mon,wed,thu,fri",
      transitTime: 1,
      items: [...PACKS, { sku: "B", size: 2 }],
    },
    {
      lockerCapacity: 16,
      shipmentCost: 60,
      departureDays: "tue,thu,fri,sun",
      transitTime: 0.5,
      items: [
        { sku: "B", maxStock: 2 },
        { sku: "D", minStock: 3 },
      ],
    },
  ])("the calendar and targets are within 1%% of brute force for %j", async (settings) => {
    const { lockerCapacity, shipmentCost, transitTime = 0, items = [] } = settings;
    const allowed = settings.departureDays.split(",");
    const rules = ITEMS.map(({ sku }) => items.find((rule) => rule.sku === sku) ?? {});
    const trucks = ({ departures }) => (shipmentCost * departures.length) / 7;
    let best = -Infinity;
    for (let set = 1; set < 16; set++) {
      const calendar = { departures: allowed.filter((_, at) => set & (1 << at)) };
      const days = calendar.departures.map((day) => DAYS.indexOf(day));
      if (days.some((day, at) => (days[at + 1] ?? days[0] + 7) - day + transitTime > 5)) continue;
      const gains = rules.map(({ minStock = 0, maxStock = Infinity }, item) =>
        Array.from({ length: lockerCapacity + 1 }, (_, target) =>
          target < minStock || target > maxStock ? null : gainOf(item, target, calendar, settings),
        ),
      );
      best = Math.max(
        best,
        bestByTable(
          gains,
          rules.map(({ size = 1 }) => size),
          lockerCapacity,
        ) - trucks(calendar),
      );
    }
    const [region] = (await planOrders(HISTORY, { ...MONEY, ...settings })).regions;
    // Of the locker's gain, since what is left after the trucks can be next to nothing.
    const gain = simulated(region, settings);
    expect(Math.abs(best - (gain - trucks(region.calendar)))).toBeAtMost(0.01 * gain);
    expect(region.alternatives.map(({ costsMore }) => costsMore)).toEqual(
      region.alternatives.map(({ costsMore }) => costsMore).sort((a, b) => a - b),
    );
  });

  it("sizes the locker to its rent", async () => {
    const settings = { lockerCapacity: 10, interval: 2, promisedTime: 2, lockerCost: 0.8 };
    const [region] = (await planOrders(HISTORY, { ...MONEY, ...settings })).regions;
    const gains = ITEMS.map((_, item) =>
      Array.from({ length: 40 }, (_, target) => gainOf(item, target, { interval: 2 }, settings)),
    );
    const net = (space) => bestByTable(gains, [1, 1, 1, 1], space) - 0.8 * space;
    const best = Math.max(...Array.from({ length: 90 }, (_, space) => net(space)));
    expect(net(region.bestCapacity) / best).toBeNear(1, 0.01);
    expect(region.forecast.lockerGain.mean - region.forecast.netGain.mean).toBeNear(8);
  });

  it("prices a tariff by load, and sends small loads often where that is cheap", async () => {
    // A day's load is 16 · 1.75 + 9 + 5 · 1.5 + 12 · 3 = 80.5 units on average, and 137 on a Monday.
    const tariff = [
      { upTo: 220, cost: 10 },
      { upTo: 1000, cost: 90 },
    ];
    const { truckCapacity, ...money } = MONEY;
    const [cheap] = (await planOrders(HISTORY, { ...money, lockerCapacity: 2, tariff })).regions;
    expect(cheap.forecast.truckCost).toBeAtMost(8);
    const [slow] = (await planOrders(HISTORY, { ...money, lockerCapacity: 2, tariff, interval: 5 })).regions;
    expect(slow.forecast.truckCost).toBeNear(90 / 5, 0.01);
    const [small] = (
      await planOrders(HISTORY, { ...money, lockerCapacity: 2, truckCapacity: 20, shipmentCost: 1, interval: 5 })
    ).regions;
    // A day's load fills a truck, so trucks leave daily, and each day's last is half empty.
    expect(small.forecast.trucks).toBeNear(80.5 / 20 + 0.5, 0.02);
  });
});
