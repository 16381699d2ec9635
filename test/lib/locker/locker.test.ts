/** Day 4 is Monday 5 January 1970. */
import { describe, expect, it } from "vitest";
import { calendarsFor, calendarText, timetableOf } from "../../../lib/locker/calendar.ts";
import { triggerAt } from "../../../lib/locker/leave.ts";
import { Locker } from "../../../lib/locker/locker.ts";
import { costOf, expectedDeparture, trucksFor } from "../../../lib/locker/trucks.ts";

it("moves a locker's stock as worked by hand", () => {
  const locker = new Locker({ size: [2, 1], pack: [1, 3], holding: [1, 10] }, { start: 2, end: 12, transitTime: 2 });
  for (const _ of ["first", "again"]) {
    locker.open([3, 5]);
    expect([locker.serve(0, 2, 3), locker.serve(0, 2, 4), locker.serve(1, 4, 4)]).toEqual([2, 1, 4]);
    expect([locker.refillSpace(), locker.load(5), locker.refillSpace()]).toEqual([9, 6, 0]);
    expect([locker.serve(0, 1, 6.9), locker.serve(1, 9, 7), locker.load(11)]).toEqual([0, 4, 3]);
    // Unit-days: 3 + 1 + 0 + 15 of the first item, and 10 + 3 of the second.
    expect(locker.holdingCost).toBeCloseTo(19 + 10 * 13, 9);
  }
});

describe("a truck", () => {
  const site = { departureTime: "12:00", departureDays: ["mon", "tue", "thu", "fri"] };
  const timetable = timetableOf({ interval: null, departures: ["mon", "thu"] }, 4, site);
  const week = (space, deadline) =>
    [4, 5, 6, 7, 8, 9, 10].map((day) => triggerAt(timetable.loadingAt(day + 0.5), space, 10, deadline?.(day + 0.5)));

  it("leaves by the calendar", () => expect(week(9.9)).toEqual(["calendar", null, null, "calendar", null, null, null]));

  it("leaves when it is full, on its days alone", () =>
    expect(week(10)).toEqual(["calendar", "full", null, "calendar", "full", null, null]));

  it("leaves when its next chance would be too late", () => {
    expect(week(0, (now) => now + 2)).toEqual(["calendar", null, null, "calendar", "promise", null, null]);
    expect(week(0, (now) => now + 1.9)[1]).toBe("promise");
  });

  it("has its chances and its gaps listed", () => {
    expect(timetable.loadings(4.5, 11.5).map(({ time }) => time)).toEqual([5.5, 7.5, 8.5, 11.5]);
    expect(timetable.gaps).toEqual([
      { start: 4.5, end: 7.5 },
      { start: 7.5, end: 11.5 },
    ]);
    expect([-3, 7.49, 7.5].map((time) => timetable.after(time))).toEqual([-2.5, 7.5, 11.5]);
    expect(timetable.leavingAfter(4.5, Uint8Array.of(1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1)).gaps).toEqual([
      { start: 4.5, end: 5.5 },
      { start: 5.5, end: 18.5 },
    ]);
    const later = timetable.leavingAfter(7.5, Uint8Array.of(1, 0, 0, 1, 0, 0, 1, 1, 0, 0, 0, 0, 0, 1));
    expect(later.gaps.map(({ start }) => start)).toEqual([7.5, 8.5, 11.5, 14.5, 15.5]);
    expect(later.kindsOfGap()).toEqual([
      { start: 7.5, days: 1, count: 2 },
      { start: 8.5, days: 3, count: 1 },
      { start: 11.5, days: 3, count: 1 },
      { start: 15.5, days: 6, count: 1 },
    ]);
  });
});

describe("trucks", () => {
  const fleet = {
    truckCapacity: 10,
    shipmentCost: 0,
    tariff: [
      { upTo: 4, cost: 3 },
      { upTo: 10, cost: 5 },
    ],
  };

  it.each([
    [0, 1, 3],
    [4, 1, 3],
    [4.1, 1, 5],
    [10, 1, 5],
    [23, 3, 13],
  ])("take a load of %d in %d for %d", (load, trucks, cost) =>
    expect([trucksFor(fleet, load), costOf(fleet, load)]).toEqual([trucks, cost]),
  );

  it("are expected as an exponential load would need them", () =>
    expect(expectedDeparture(fleet, 10, 100).trucks).toBeNear(1 / (1 - Math.exp(-1)), 0.02));
});

it("offers the calendars that keep the promise", () => {
  const texts = (settings) => calendarsFor({ transitTime: 1, ...settings }).allowed.map(calendarText);
  expect(texts({ promisedTime: 5, departureDays: ["mon", "thu", "fri"] })).toEqual([
    "on Monday and Thursday",
    "on Monday and Friday",
    "on Monday, Thursday, and Friday",
  ]);
  expect(texts({ promisedTime: 2 })).toEqual(["every day"]);
  expect(texts({ promisedTime: 4, departures: ["fri", "mon", "tue", "wed", "thu"] })).toEqual(["Monday to Friday"]);
  expect(texts({ promisedTime: 4, departures: "mon,tue,thu,fri,sat,sun".split(",") })).toEqual([
    "every day but Wednesday",
  ]);
});

it("passes over the departures of days when the shop is shut", () => {
  const calendar = { interval: null, departures: ["mon", "thu"] };
  const timetable = timetableOf(calendar, 4, { departureTime: "12:00" }, [{ first: 10, days: 5 }]);
  expect([timetable.after(5), timetable.after(8)]).toEqual([7.5, 18.5]);
});
