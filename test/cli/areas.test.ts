import { writeFileSync } from "node:fs";
import { afterAll, expect, it } from "vitest";
import { basketLines, basketsText } from "../../scripts/baskets.ts";
import { scratch, shipfold } from "../support/command.ts";

const { folder, at, remove } = scratch();
afterAll(remove);
const run = (line) => shipfold(line.split(" "), { cwd: folder });

it("fits the orders within an area, or within a file's areas, and refuses both at once", async () => {
  const lines = basketLines({ days: 14 });
  writeFileSync(at("orders.csv"), basketsText(lines));
  writeFileSync(at("areas.csv"), "region,city,postcode\nWest,,LS\nEast,York,\n");
  const near = lines.filter(({ city }) => city === "Leeds" || city === "York");
  const counts = { orders: new Set(near.map(({ order }) => order)).size, leftOut: lines.length - near.length };
  for (const [flags, regions] of [
    ["--area leeds --area YO", ["leeds + YO"]],
    ["--areas areas.csv", ["East", "West"]],
  ]) {
    const fit = JSON.parse((await run(`fit orders.csv ${flags} --json`)).stdout);
    expect(fit.counts).toMatchObject(counts);
    expect([...new Set(fit.items.map(({ region }) => region))].sort()).toEqual(regions);
  }
  expect(await run("fit orders.csv --area Leeds --areas areas.csv")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--area and --areas are both given"),
  });
});
