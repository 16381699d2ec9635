import { expect, it } from "vitest";
import { signalsOf } from "../../../lib/demand/signals.ts";
import { line, range, START, salesOf } from "./shops.ts";

async function signalsAt(lines, day) {
  const { sales, moveTo } = await salesOf(lines);
  moveTo(day);
  return (sku) => signalsOf(sales, START + day).map(([, valueFor]) => valueFor(sku));
}

it("gives the signals worked by hand for six lines of A, and three days later ten of B", async () => {
  const of = await signalsAt(
    [...range(6, () => line(0.5, "A", 2)), ...range(10, () => line(3.5, "B")), line(5.5, "C")],
    4,
  );
  const old = (halfLife) => 6 * 0.5 ** (3 / halfLife);
  const { log, sqrt } = Math;
  const byHand = ({ own, lines, young, since, size }) => {
    const share = (h) => log((own(h) + 0.5) / ((old(h) + 10) / 2 + 0.5));
    const missed = (h) => (since * own(h)) / (old(h) + 10);
    const [rise, doubt] = [share(10) - share(120), 1 / sqrt(1 + own(30))];
    return [
      [1, ...[3, 10, 30, 120, 480].map(share), ...[10, 30, 120].map((h) => (young ? log(10 / (old(h) + 10)) : 0))],
      [1 / sqrt(lines), doubt, rise * doubt, young ? rise : 0, log(1 + missed(120)), young ? 0 : log(missed(30) - 1)],
      [log((own(30) / lines + 0.5) / (own(30) + 0.5)), log(size) / 3, 0],
    ].flat();
  };
  const skus = [
    { own: old, lines: 6, young: false, since: 10, size: 2 },
    { own: () => 10, lines: 10, young: true, since: 0, size: 1 },
  ];
  for (const [sku, facts] of skus.entries()) expect(of(sku)).toEqual(byHand(facts).map((x) => expect.closeTo(x, 9)));
});

// A sells once a day. So does B, but three times on each of days 100 to 127.
const seasonal = range(830).flatMap((day) => [
  line(day + 0.5),
  ...range(day >= 100 && day < 128 ? 3 : 1, () => line(day + 0.5, "B")),
]);

it.each([
  ["nothing in the first year", 300, 1, 1],
  ["nothing where too few days came before", 364 + 10, 1, 1],
  ["last year's rise", 464, 30 / 58, 86 / 58],
  ["the rise of two years together", 828, 58 / 86, 114 / 86],
])("takes for the season %s", async (_, day, a, b) => {
  const of = await signalsAt(seasonal, day);
  expect(of(0).at(-1)).toBeNear(Math.log(a));
  expect(of(1).at(-1)).toBeNear(Math.log(b));
});
