/** The commands of the second month. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { afterAll, expect, it } from "vitest";
import { scratch, shipfold } from "../support/command.ts";
import { between, dateOf, exportOf, shopOrders } from "../support/running-shop.ts";

const { folder, at, remove } = scratch();
afterAll(remove);
const run = (line) => shipfold(line.split(" "), { cwd: folder });
const textOf = (name) => readFileSync(at(name), "utf8");

const orders = shopOrders(84, 0).filter(
  ({ time, units }) => time < 66 || time >= 80 || units.every(([sku]) => sku !== "S0"),
);
writeFileSync(at("first.csv"), exportOf(between(orders, 0, 56)));
writeFileSync(at("all.csv"), exportOf(orders));
await run(
  "plan first.csv --locker-capacity 16 --departures mon,thu --transit-time 1 --same-day-share 25% --out plan.json",
);

it("plans again with the plan's settings, and writes suspected stock-outs that can be passed back", async () => {
  const { stdout } = await run("replan plan.json all.csv --out next.json");
  expect(stdout).toMatch(/^From 2025-03-04 .*against a forecast of.*Monday and Thursday/s);
  expect(JSON.parse(textOf("next.json")).settings).toMatchObject({ transitTime: 1, premiumShare: 0.25 });
  const name = `next.stock-outs-${dateOf(83)}.csv`;
  expect(textOf(name).trim().split(/\r?\n/)).toEqual(["sku,from,until,name", `S0,${dateOf(66)},${dateOf(80)},`]);

  const again = await run(`replan plan.json all.csv --stock-outs ${name} --out next.json --json`);
  expect(JSON.parse(again.stdout)).toMatchObject({ suspectedStockOuts: [], settings: { stockOuts: [{ sku: "S0" }] } });
  writeFileSync(at(name), "edited");
  await run("replan plan.json all.csv --out next.json");
  expect(textOf(name)).toBe("edited");
});

it("takes either name of a same-day flag, and questions a share that looks like a percentage", async () => {
  const { stdout, stderr } = await run(
    "plan first.csv --locker-capacity 4 --premium-share 0.25 --same-day-fee 2 --holding-rate 0.1 --json",
  );
  expect(JSON.parse(stdout).settings).toMatchObject({ premiumShare: 0.25, premiumFee: 2, holdingRate: 0.1 });
  expect(stderr).toContain("--holding-rate is 10% of the price each day, or 3,650% a year. Is that right?");
  for (const flag of ["--premium-share", "--same-day-share"])
    expect((await run(`plan first.csv --locker-capacity 4 ${flag} 20`)).stderr).toMatch(
      new RegExp(`${flag} is 20.*20% is 0.2`),
    );
});

it.each(["manifest --plan all.csv --stock all.csv", "replan all.csv all.csv"])(
  "%s says that a table is no plan",
  async (line) =>
    expect(await run(line)).toMatchObject({ code: 2, stderr: expect.stringContaining("all.csv is not a plan") }),
);

it("names the flags for a stock file's columns, and writes no transfers for a day with no truck", async () => {
  writeFileSync(at("stock.csv"), "Thing,Left\nS1,1\n");
  const line = "manifest --plan plan.json --stock stock.csv --on 2025-03-04";
  expect((await run(line)).stderr).toContain("--sku-column NAME");
  const { stdout, stderr } = await run(`${line} --sku-column Thing --on-hand-column Left --out moves.csv`);
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(/^Do not send/),
    expect.stringContaining("moves.csv has no rows"),
  ]);
  expect(textOf("moves.csv").trim().split("\n")).toHaveLength(1);
  expect(readdirSync(folder).filter((name) => name.startsWith("plan.stock-outs"))).toEqual([]);
});
