import { expect, it } from "vitest";
import { EVEN_WEEK } from "../../../lib/demand/week.ts";
import { timetableOf } from "../../../lib/locker/calendar.ts";
import { ExpectedDepartures } from "../../../lib/planning/departures.ts";
import { randomOf } from "../../support/plain-shop.ts";
import { START } from "../demand/shops.ts";

function departuresOf(calendar, load, { variance = 0, departureDays, ...fleet } = {}) {
  const site = { departureTime: "00:00", departureDays };
  const timetable = timetableOf({ interval: null, departures: null, ...calendar }, START, site);
  const trucks = { truckCapacity: 100, shipmentCost: 10, ...fleet };
  return new ExpectedDepartures(trucks, EVEN_WEEK, () => variance).on(timetable, load);
}

it.each([
  ["light loads", { departures: ["mon", "thu"] }, 10, {}, 2, 2],
  ["a load that overflows on its last day", { interval: 7 }, 16, {}, 2, 1],
  ["a truck that fills in three days", { interval: 7 }, 34, {}, 5, 3],
  ["a full truck that waits for its day", { interval: 7 }, 30, { departureDays: ["mon", "sat"] }, 3, 2],
  ["trucks that leave anyway", { departures: ["mon", "tue"] }, 1, { existingDepartures: ["tue", "thu", "fri"] }, 4, 4],
])("counts a week's trucks with %s", (_, calendar, load, fleet, trucks, occasions) => {
  const aDay = (count) => expect.closeTo(count / 7, 9);
  expect(departuresOf(calendar, load, fleet)).toMatchObject({
    trucks: aDay(trucks),
    cost: aDay(10 * trucks),
    occasions: aDay(occasions),
  });
});

it("gives the timetable as it will be run", () => {
  const timetable = departuresOf({ interval: 7 }, 34).timetable();
  expect([0, 3, 6, 7, 13].map((day) => timetable.after(START + day) - START)).toEqual([3, 6, 7, 10, 14]);
});

it("agrees with a plain simulation, where a truck is full only now and then", () => {
  // A day's load is the sum of two exponential ones, with a mean of 16 and a variance of 128.
  const [random, days] = [randomOf(3), 200_000];
  let [space, trucks, occasions] = [0, 0, 0];
  for (let day = 1; day <= days; day++) {
    space -= 8 * Math.log((1 - random()) * (1 - random()));
    if (day % 6 === 0 || space >= 100) [trucks, occasions, space] = [trucks + Math.ceil(space / 100), occasions + 1, 0];
  }
  const found = departuresOf({ interval: 6 }, 16, { variance: 128 });
  expect((found.trucks * days) / trucks).toBeNear(1, 0.025);
  expect((found.occasions * days) / occasions).toBeNear(1, 0.025);
});
