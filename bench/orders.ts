/** `fit` and `plan` on millions of order lines, beside one pass of Python's `csv` and DuckDB. */
import { readFileSync, rmSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { basename, delimiter, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { DuckDBInstance } from "@duckdb/node-api";
import { shopLines } from "../scripts/shop.ts";
import {
  agree,
  duration,
  peer,
  printHeader,
  printRow,
  ratio,
  runCommand,
  shipfold,
  type Timed,
  timed,
} from "./measure.ts";

/** ORDERS names a year's export with the columns date, order, sku, quantity and price. Without it, a made-up shop stands in. */
function sourceRows(path = process.env.ORDERS): string[][] {
  if (!path)
    return shopLines({ items: 1000, days: 364, ordersADay: 860 }).map(({ date, order, sku, quantity, price }) =>
      [date, order, sku, quantity, price].map(String),
    );
  const bytes = readFileSync(path);
  return String(path.endsWith(".gz") ? gunzipSync(bytes) : bytes)
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(","));
}

/** The shop several times over, with distinct codes. */
function* copies(rows: string[][], count: number): Generator<string> {
  let text = "date,order,sku,quantity,price\n";
  for (let copy = 0; copy < count; copy++) {
    for (const [date, order, sku, quantity, price] of rows)
      text += `${date},${order}-${copy},${sku}-${copy},${quantity},${price}\n`;
    yield text;
    text = "";
  }
}

async function duckdb(path: string): Promise<number> {
  const connection = await (
    await DuckDBInstance.create(":memory:", { threads: "1", autoinstall_known_extensions: "false" })
  ).connect();
  const groups =
    "SELECT sku, count(*) AS lines, sum(quantity), sum(quantity * price), min(date), max(date) FROM read_csv($path, types = {sku: 'VARCHAR'}) GROUP BY sku";
  const rows = (await connection.runAndReadAll(groups, { path })).getRows();
  return rows.reduce((sum, row) => sum + Number(row[1]), 0);
}

export async function orders(folder: string): Promise<void> {
  const [rows, path, out] = [sourceRows(), join(folder, "orders.csv"), join(folder, "out.csv")];
  const run = (runs: number, command: string, ...flags: string[]) =>
    timed(() => shipfold(command, path, "--out", out, ...flags), runs);
  const cells = ({ seconds, answer }: { seconds: number; answer: number }) => [
    duration(seconds),
    `${Math.round(answer)} MiB`,
  ];
  const locker = ["--locker-capacity", "3000"];

  await writeFile(path, copies(rows, 9));
  const python = peer<number>("scan", { source: path });
  const duck = await timed(() => duckdb(path), 3);
  agree(duck.answer === python.answer, "the number of lines");
  printHeader(`${python.answer.toLocaleString("en")} lines`, "Time", "Peak memory", "Against Python");
  printRow("Python's `csv`, one pass", duration(python.seconds), "", "1 ×");
  printRow("DuckDB, read and group", duration(duck.seconds), "", ratio(duck.seconds / python.seconds));
  for (const [command, ...flags] of [["fit"], ["plan", ...locker]]) {
    const ours = await run(3, command!, ...flags);
    printRow(`\`${command}\``, ...cells(ours), ratio(ours.seconds / python.seconds));
  }

  await writeFile(path, copies(rows, 1));
  printHeader(`\`plan\` on ${rows.length.toLocaleString("en")} lines`, "Every 2 days", "Any calendar", "Ratio");
  for (const [name, ...flags] of [["No transit"], ["A day in transit", "--transit-time", "1"]]) {
    const [fixed, free] = [
      await run(3, "plan", ...locker, ...flags, "--interval", "2"),
      await run(3, "plan", ...locker, ...flags),
    ];
    printRow(name!, duration(fixed.seconds), duration(free.seconds), ratio(free.seconds / fixed.seconds));
  }

  printHeader("Lines", "`fit`", "Peak memory", "`plan`", "Peak memory");
  for (const count of [5, 50]) {
    await writeFile(path, copies(rows, count));
    printRow(
      (count * rows.length).toLocaleString("en"),
      ...cells(await run(1, "fit")),
      ...cells(await run(1, "plan", ...locker)),
    );
  }
  rmSync(path);
}

/** HISTORIES lists further exports, each as FILE=LOCKER. RELEASE names the built `main.js` of a release to compare with. */
export async function wholeOrders(folder: string): Promise<void> {
  const path = join(folder, "orders.csv");
  const others = (process.env.HISTORIES?.split(delimiter) ?? []).map((entry) => entry.split("="));
  printHeader("History", "Lines", "Locker", "The release", "Single units", "Whole orders", "Ratio", "Its peak memory");
  for (const [file, locker = "3000", count = "1"] of [...others, [process.env.ORDERS, "3000", "9"]]) {
    const rows = sourceRows(file);
    await writeFile(path, copies(rows, Number(count)));
    const words = ["plan", path, "--locker-capacity", locker];
    const { RELEASE } = process.env;
    const rounds: Record<"release" | "units" | "whole", Timed<number>>[] = [];
    // In turn, so that a slow spell of the machine falls on all alike.
    for (let round = 0; round < 3; round++) {
      rounds.push({
        release: await timed(() => (RELEASE ? runCommand(RELEASE, words) : 0), 1),
        units: await timed(() => shipfold(...words), 1),
        whole: await timed(() => shipfold(...words, "--order-fee", "3", "--delivery-cost", "4"), 1),
      });
    }
    const [release, units, whole] = (["release", "units", "whole"] as const).map((kind) =>
      Math.min(...rounds.map((round) => round[kind].seconds)),
    ) as [number, number, number];
    printRow(
      basename(file ?? "generated"),
      (Number(count) * rows.length).toLocaleString("en"),
      locker,
      RELEASE ? duration(release) : "",
      duration(units),
      duration(whole),
      ratio(whole / units),
      `${Math.round(Math.max(...rounds.map((round) => round.whole.answer)))} MiB`,
    );
  }
  rmSync(path);
}
