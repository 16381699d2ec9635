import { expect, it } from "vitest";
import { timetableOf } from "../../../lib/locker/calendar.ts";
import { scheduleOf } from "../../../lib/replay/calendar-plan.ts";
import { observedCurves } from "../../../lib/replay/observed-curves.ts";
import { leavesOn, linesOf, simulateShelf } from "../../support/plain-shop.ts";

it.each([
  [0, 1],
  [0, 3],
  [1.5, 1],
])("gives each item's mean over the draws, with %d days in transit and packs of %i", (transit, pack) => {
  const given = linesOf(
    [0, 1].map((sku) => ({ sku, rate: 2 + sku, sizes: [1, 2] })),
    42,
  );
  const lines = {
    time: Float64Array.from(given, ({ time }) => time),
    item: Int32Array.from(given, ({ sku }) => sku),
    quantity: Float64Array.from(given, ({ quantity }) => quantity),
  };
  const draws = [0, 1].map((draw) => Int32Array.from(given.keys()).filter((line) => line % 2 === draw));
  const timetable = timetableOf({ interval: 3, departures: null }, 0, { departureTime: "00:00" });
  const schedule = scheduleOf(timetable, { transitTime: transit, promisedTime: 9 }, 0, 42);
  const { curves } = observedCurves(lines, draws, [pack, pack], schedule);
  for (const item of [1, 0]) {
    const [a, b] = [0, 1].map((draw) => {
      const own = given.filter(({ sku }, line) => sku === item && line % 2 === draw);
      return simulateShelf(own, 42, { target: 5, pack, transit, leaves: leavesOn({ interval: 3 }) });
    });
    expect(curves(item, [5])).toEqual({
      sold: [expect.closeTo((a.sold + b.sold) / 2, 9)],
      held: [expect.closeTo((a.held + b.held) / 2, 9)],
    });
  }
});
