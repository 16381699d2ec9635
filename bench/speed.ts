/** Each kind of work beside its peer, on one core, after checking that their answers agree. Linux only. */

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { cpus } from "node:os";
import { join } from "node:path";
import { scratchFolder } from "../cli/files.ts";
import { packageFile } from "../cli/package-files.ts";
import type { JobView } from "../functions/http/contract.ts";
import { buildBundles } from "../infra/bundles.ts";
import { PremiumSearch } from "../lib/dispatch/premium-search.ts";
import { type Item, planLane, recommendPolicy, simulatePolicy, solveCycle } from "../lib/index.ts";
import type { Estimate } from "../lib/numeric/estimate.ts";
import { Random } from "../lib/simulation/random.ts";
import { catalogText, randomItem, randomLaneItem } from "../scripts/generate.ts";
import {
  agree,
  duration,
  peer,
  pinToOneCore,
  printHeader,
  printRow,
  ratio,
  shipfold,
  timed,
  withServer,
} from "./measure.ts";
import { orders, wholeOrders } from "./orders.ts";
import { page } from "./page.ts";

const folder = scratchFolder();
const file = (name: string) => join(folder, name);
const { item: TABLE_4_1, policy: FIXED } = JSON.parse(
  readFileSync(packageFile("events/requests/simulate.json"), "utf8"),
);

/** Table 4.1 with a larger truck, and demand and cost to match, so that the whole truck is in play. */
function scaled(truckCapacity: number): Item {
  const grown = ["regularDemand", "regularDemandWithPremium", "premiumDemand", "shipmentCost"].map((field) => [
    field,
    (TABLE_4_1[field] * truckCapacity) / 150,
  ]);
  return { ...TABLE_4_1, ...Object.fromEntries(grown), truckCapacity };
}

function compare(work: string, ours: number, theirs: number, target: number): void {
  printRow(
    work,
    duration(ours),
    duration(theirs),
    ratio(theirs / ours),
    ratio(target),
    theirs / ours >= target ? "met" : "missed",
  );
}

async function cycle(): Promise<void> {
  const random = new Random(1);
  const items = Array.from({ length: 1000 }, () => randomItem(random));
  const theirs = peer<number[]>("cycle", { items });
  const errors = items.map((item, at) => Math.abs(theirs.answer[at]! / solveCycle(item).profitRate - 1));
  agree(errors.filter((error) => error < 1e-5).length >= 990, "cycle");
  const solutions = items.map((item) => solveCycle(item));
  const ours = await timed(() => {
    for (let call = 0; call < 1e6; call++) solutions[call % 1000] = solveCycle(items[call % 1000]!);
  });
  compare("`cycle`, an item", ours.seconds / 1e6, theirs.seconds / 1000, 2000);
}

const searchSeconds = async (item: Item) => (await timed(() => new PremiumSearch(item, 0.8).best(), 300)).seconds;

async function search(): Promise<void> {
  const item = scaled(10_000);
  const theirs = peer<number[]>("search", { item, alpha: 0.8 });
  agree(Math.abs(theirs.answer[0]! / new PremiumSearch(item, 0.8).best().profitRate - 1) < 1e-9, "premium-search");
  compare("`premium-search`, capacity 10,000", await searchSeconds(item), theirs.seconds, 100);
}

async function simulate(): Promise<void> {
  for (const premiumArrivals of ["steady", "poisson"] as const) {
    const options = { premiumArrivals, replications: 5000, cycles: 2000, warmup: 200 };
    const theirs = peer<Estimate>("simulate", { item: TABLE_4_1, policy: FIXED, ...options });
    const ours = await timed(() => simulatePolicy(TABLE_4_1, FIXED, options).profitRate);
    agree(
      Math.abs(ours.answer.mean - theirs.answer.mean) < 2 * Math.hypot(ours.answer.halfWidth, theirs.answer.halfWidth),
      "simulate",
    );
    compare(`\`simulate\`, ${premiumArrivals}, a cycle`, ours.seconds / 1.1e7, theirs.seconds / 1.1e7, 1.25);
  }
}

const rankFile = (name: string, runs: number, ...more: string[]) =>
  timed(() => shipfold("rank", file(name), "--out", file("ranked.csv"), ...more), runs);
const withMemory = ({ seconds, answer }: { seconds: number; answer: number }) =>
  `${duration(seconds)}, ${Math.round(answer)} MiB`;

async function rank(): Promise<void> {
  await writeFile(file("million.csv"), catalogText(1e6));
  const digest = () =>
    createHash("sha256")
      .update(readFileSync(file("ranked.csv")))
      .digest("hex");
  const theirs = peer<number>("copy", { source: file("million.csv"), target: file("copy.csv") });
  const ours = await rankFile("million.csv", 3);
  const expected = digest();
  agree(readFileSync(file("ranked.csv"), "latin1").split("\n").length - 2 === theirs.answer, "the number of rows");
  compare("`rank`, a million rows", ours.seconds, theirs.seconds, 1);
  await withServer(file("data"), async (url, peak) => {
    const remote = await rankFile("million.csv", 3, "--endpoint", url);
    agree(digest() === expected, "the ranked files");
    compare("`rank` through the local stack, against in-process", remote.seconds, ours.seconds, 1 / 3);
    const { jobs } = await (await fetch(`${url}/v1/jobs`)).json();
    const { usage, progress }: JobView = await (await fetch(`${url}/v1/jobs/${jobs[0].id}`)).json();
    printHeader("A million rows", "Time and peak memory");
    printRow("in-process", withMemory(ours));
    printRow(
      "through the local stack",
      `${withMemory(remote)} in the command, ${Math.round(peak())} MiB in the server`,
    );
    printRow(
      "the job's own estimate",
      `${progress.total} shards, ${duration(usage.computeSeconds)} of compute, $${usage.estimatedCostUsd}`,
    );
  });
}

async function growth(): Promise<void> {
  printHeader("Work", "Size", "Time", "At ten times the size", "Growth");
  const grow = async (work: string, size: number, seconds: (size: number) => Promise<number>) => {
    const [small, large] = [await seconds(size), await seconds(10 * size)];
    printRow(work, size.toLocaleString("en"), duration(small), duration(large), ratio(large / small));
  };
  await grow("`premium-search`, capacity", 10_000, (size) => searchSeconds(scaled(size)));
  for (const capacity of [150, 5000])
    await grow(
      "`recommend`, capacity",
      capacity,
      async (size) => (await timed(() => recommendPolicy(scaled(size)))).seconds,
    );
  await grow(
    "`simulate`, cycles",
    2e6,
    async (size) => (await timed(() => simulatePolicy(TABLE_4_1, FIXED, { cycles: size / 200, warmup: 0 }))).seconds,
  );
  await grow("`lane`, items", 10_000, async (size) => {
    const random = new Random(1);
    const items = Array.from({ length: size }, (_, at) => randomLaneItem(random, `S${at}`));
    const lane = { shipmentCost: 4 * size, promisedTime: 5, truckCapacity: 1.5 * size, lockerCapacity: 0.8 * size };
    const { seconds, answer } = await timed(() => planLane(lane, items), 1);
    agree(answer.gapShare! < 0.005, "the lane plan and its bound");
    return seconds;
  });
  const peaks: number[] = [];
  await grow("`rank`, rows", 1e6, async (size) => {
    await writeFile(file("rows.csv"), catalogText(size));
    const { seconds, answer } = await rankFile("rows.csv", 1);
    peaks.push(Math.round(answer));
    return seconds;
  });
  console.log(`\nPeak memory of those two rankings: ${peaks.join(" and ")} MiB.`);
}

async function adaptive(): Promise<void> {
  printHeader("`recommend` with `adaptive`", "Stock target", "Time");
  // Cheap holding and a tight truck give the largest targets, and so the most states.
  const items = {
    "Table 4.1": TABLE_4_1,
    "Scaled to a truck of 1,000": scaled(1000),
    "The same, with holding at a hundredth": { ...scaled(1000), holdingCost: 0.01 },
  };
  for (const [name, item] of Object.entries(items)) {
    const { seconds, answer } = await timed(
      () => recommendPolicy(item, { adaptive: true }),
      item === TABLE_4_1 ? 3 : 1,
    );
    printRow(name, answer.families.adaptive!.policy.stockTarget, duration(seconds));
  }
}

async function bundles(): Promise<void> {
  printHeader("Function", "Bundle", "Load time");
  const env = { SHIPFOLD_SETTINGS: '{"environment":"bench","tables":{}}', AWS_EC2_METADATA_DISABLED: "true" };
  for (const [name, path] of Object.entries(buildBundles(file("bundles")))) {
    const bytes = readdirSync(path).reduce((sum, part) => sum + statSync(join(path, part)).size, 0);
    const load = `const start = performance.now(); await import(${JSON.stringify(join(path, "index.mjs"))}); console.log(performance.now() - start)`;
    const times = [1, 2, 3].map(() =>
      Number(execFileSync(process.execPath, ["--input-type=module", "-e", load], { env })),
    );
    printRow(name, `${Math.round(bytes / 1024)} KiB`, duration(Math.min(...times) / 1000));
  }
}

const PARTS = {
  cycle,
  search,
  simulate,
  rank,
  orders: () => orders(folder),
  whole: () => wholeOrders(folder),
  adaptive,
  growth,
  bundles,
};
const asked = process.argv.slice(2);
console.log(`${cpus()[0]!.model}, Node ${process.version}`);
printHeader("Work", "shipfold", "Peer", "Speed", "Target", "");
const unpin = pinToOneCore();
for (const [name, part] of Object.entries(PARTS)) if (asked.length === 0 || asked.includes(name)) await part();
unpin();
if (asked.length === 0 || asked.includes("page")) await page();
if (asked.length === 0 || asked.includes("rank"))
  console.log(`\nA million rows on all ${cpus().length} cores: ${withMemory(await rankFile("million.csv", 3))}.`);
