import { expect, it } from "vitest";
import { targetsUpTo } from "../../../lib/optimise/targets.ts";
import { bestByTable } from "../../support/plain-shop.ts";
import { forSeeds, optimiserOf, range, sum } from "./cases.ts";

const allowed = ({ gains, least, pack }) =>
  gains.map((gain, target) => (target < least || (target > 0 && target < pack) ? null : gain));
const bestOf = (items, room) =>
  bestByTable(
    items.map(allowed),
    items.map(({ size }) => size),
    room,
  );
const leastSpace = (items) => sum(items, ({ least, size }) => least * size);

/** Gains that rise and fall at random. */
const bumpy = ({ random, whole }) => {
  const [pack, most] = [whole(1, 3), whole(0, 10)];
  const least = most >= pack && random() < 0.25 ? whole(pack, most) : 0;
  let gain = 0;
  return { size: whole(1, 4), pack, least, most, gains: range(most + 1, (at) => (gain += at && 4 * random() - 1)) };
};

/** Gains that flatten, less a cost of holding, and that come only with whole packs. */
const smooth = ({ random, whole }, most, pack = 1) => {
  const [worth, depth] = [0.5 + 3 * random(), 1 + (most / 2) * random()];
  const gainAt = (target) => worth * depth * (1 - Math.exp(-(target - (target % pack)) / depth)) - 0.1 * target;
  return { size: whole(1, 3), pack, least: 0, most, gains: range(most + 1, gainAt) };
};

/** An item's best target when space has a rent. */
const atRent = (item, rent) =>
  allowed(item)
    .map((gain, target) => ({ space: target * item.size, net: (gain ?? -Infinity) - rent * target * item.size }))
    .reduce((best, one) => (one.net > best.net ? one : best));

/** The least over rents of the Lagrangian, which is convex, by thirds. */
function dualOf(items, room) {
  const at = (rent) => rent * room + sum(items, (item) => atRent(item, rent).net);
  let [low, high] = [0, 10];
  while (high - low > 1e-9) {
    const third = (high - low) / 3;
    if (at(low + third) < at(high - third)) high -= third;
    else low += third;
  }
  return at(low);
}

function bestChecked(items, room) {
  const { targets, gain } = optimiserOf(items).best(room);
  expect(items.filter((item, at) => typeof allowed(item)[targets[at]] !== "number")).toEqual([]);
  expect(sum(items, ({ size }, at) => size * targets[at])).toBeAtMost(room);
  expect(gain).toBeNear(sum(items, ({ gains }, at) => gains[targets[at]]));
  return gain;
}

it("finds the best targets with sizes, packs, limits and gains that are not concave", () => {
  forSeeds(200, (draw) => {
    const items = range(draw.whole(1, 5), () => bumpy(draw));
    const room = leastSpace(items) + draw.whole(0, 50);
    expect(bestChecked(items, room)).toBeNear(bestOf(items, room));
    expect(bestOf(items, room)).toBeAtMost(optimiserOf(items).bound(room));
    // In a locker that any one target fits, the bound is the Lagrangian's.
    expect(optimiserOf(items).bound(room + 40)).toBeNear(dualOf(items, room + 40), 1e-6);
  });
});

it.each([
  ["deep targets", 3, 120, 1, 150],
  ["deep targets in packs", 3, 120, 5, 150],
  ["many items", 250, 4, 1, 300],
])("looks far enough for %s", (_, count, most, pack, room) => {
  forSeeds(count > 100 ? 2 : 10, (draw) => {
    const items = range(count, () => smooth(draw, most, pack));
    const best = bestOf(items, room);
    expect(bestChecked(items, room)).toBeNear(best, pack > 1 ? 0.01 : 1e-9);
    expect(best).toBeAtMost(optimiserOf(items).bound(room));
  });
});

it("rents the space that each item would take by itself", () => {
  forSeeds(60, (draw) => {
    const [items, rent] = [[bumpy(draw), bumpy(draw), smooth(draw, 80)], draw.random()];
    const space = sum(items, (item) => atRent(item, rent).space);
    expect(optimiserOf(items).spaceWorth(rent, 1000)).toBe(space);
    expect(optimiserOf(items).spaceWorth(rent, space / 2)).toBeAtMost(space / 2);
  });
});

it("counts a sampled item as its copies", () => {
  forSeeds(30, (draw) => {
    const [a, b] = [bumpy(draw), bumpy(draw)];
    const room = leastSpace([a, a, a, b, b]) + 40;
    expect(optimiserOf([a, b], { copies: [3, 2] }).bound(room)).toBeNear(dualOf([a, a, a, b, b], room), 1e-6);
  });
});

it("spares the items and depths that cannot pay for their space", () => {
  forSeeds(1, (draw) => {
    const [items, asked] = [range(1000, () => smooth(draw, 100)), []];
    optimiserOf(items, { asked }).best(60);
    expect(new Set(asked.map(({ item }) => item)).size).toBeAtMost(200);
    expect(asked.filter(({ depth }) => depth > 14).length).toBeAtMost(20);
  });
});

it("offers every target up to 512, and steps of 0.4% above", () => {
  const targets = targetsUpTo(3, 5000);
  expect([targets.slice(0, 510), targets.at(-1)]).toEqual([range(510, (at) => at + 3), 5000]);
  expect(targets.slice(510).filter((target, at) => target > 1.004 * targets[509 + at])).toEqual([]);
  expect(targets.length).toBeAtMost(1300);
});
