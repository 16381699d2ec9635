import { expect, it } from "vitest";
import { DemandClock, EVEN_WEEK } from "../../../lib/demand/week.ts";
import { range, START, sum } from "./shops.ts";

const week = { days: [2, 1.5, 0, 1, 0.75, 0.5, 1.25], hours: range(24, (hour) => (hour < 4 ? 0 : (hour - 3) / 210)) };
const clock = new DemandClock(week);
const rateAt = (time) => 24 * week.days[Math.floor(time) % 7] * week.hours[Math.floor(24 * (time % 1))];

it.each([
  [0, 1],
  [0.3, 3.6],
  [5.5, 16.25],
  [6.9, 7],
])("agrees with integration from day %f to %f", (start, end) => {
  const step = (end - start) / 20_000;
  const times = range(20_000, (at) => start + (at + 0.5) * step);
  const demand = sum(times, (time) => rateAt(time) * step);
  const found = clock.between(START + start, START + end);
  expect(found.demand).toBeNear(demand, 1e-3);
  expect(found.meanWait).toBeNear(sum(times, (time) => rateAt(time) * step * (end - time)) / demand, 2e-3);
});

it("turns demand back into the time at which it had passed", () => {
  for (const time of range(400, (at) => at * 0.0371).filter(rateAt))
    expect(clock.timeOf(clock.demandBy(START + time)) - START).toBeNear(time, 1e-7);
});

it("has no demand and no wait on a closed day", () => {
  expect(clock.between(START + 2, START + 3)).toEqual({ demand: 0, meanWait: 0 });
});

it("keeps plain time in an even week", () => {
  const { demand, meanWait } = new DemandClock(EVEN_WEEK).between(START + 0.2, START + 3.2);
  expect([demand, meanWait]).toEqual([expect.closeTo(3, 7), expect.closeTo(1.5, 7)]);
});
