import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { packageFile } from "../cli/package-files.ts";

export const RUNS = 5;
const COMMAND = packageFile("dist/cli/main.js");

export interface Timed<Answer> {
  answer: Answer;
  /** The best of the runs. */
  seconds: number;
}

export async function timed<Answer>(work: () => Answer | Promise<Answer>, runs = RUNS): Promise<Timed<Answer>> {
  let best: Timed<Answer> | undefined;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    const answer = await work();
    const seconds = (performance.now() - start) / 1000;
    if (!best || seconds < best.seconds) best = { answer, seconds };
  }
  return best!;
}

export function peer<Answer>(name: string, parameters: object): Timed<Answer> {
  const candidates = [process.env.PYTHON, "python3", "/usr/bin/python3"].filter((path) => path !== undefined);
  const python = candidates.find((path) => spawnSync(path, ["-c", "import scipy"]).status === 0);
  if (!python) throw new Error("The peers need Python with SciPy. Install python3-scipy, or set PYTHON.");
  const input = JSON.stringify({ name, arguments: parameters, runs: RUNS });
  return JSON.parse(execFileSync(python, [packageFile("bench/peers.py")], { input, encoding: "utf8" }));
}

export function agree(holds: boolean, what: string): void {
  if (!holds) throw new Error(`The answers differ: ${what}.`);
}

/** Holds this process, and so its children, to one core. Returns what lets go. */
export function pinToOneCore(): () => void {
  const pid = String(process.pid);
  const cores = execFileSync("taskset", ["-cp", pid], { encoding: "utf8" }).split(": ")[1]!.trim();
  execFileSync("taskset", ["-acp", String(Number.parseInt(cores, 10)), pid]);
  return () => void execFileSync("taskset", ["-acp", cores, pid]);
}

const peakMegabytes = (pid: number) =>
  Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))![1]) / 1024;

/** Runs the built command, and gives its peak resident memory in MiB. */
export const shipfold = (...words: string[]) => runCommand(COMMAND, words);

/** The same for any build of it. */
export function runCommand(command: string, words: string[]): number {
  const report = "process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))";
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", `data:text/javascript,${report}`, command, ...words],
    { encoding: "utf8" },
  );
  if (status !== 0) throw new Error(stderr);
  return Number([...stderr.matchAll(/peak (\d+)/g)].at(-1)![1]) / 1024;
}

export async function withServer<Value>(
  folder: string,
  use: (url: string, peak: () => number) => Promise<Value>,
): Promise<Value> {
  const server = spawn(process.execPath, [COMMAND, "serve", "--port", "0", "--data-dir", folder], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [line] = await once(createInterface(server.stdout), "line");
  try {
    return await use(line.replace("listening on ", ""), () => peakMegabytes(server.pid!));
  } finally {
    server.kill();
    await once(server, "exit");
  }
}

export function duration(seconds: number): string {
  const [size, unit] = (
    [
      [1, "s"],
      [1e-3, "ms"],
      [1e-6, "µs"],
    ] as const
  ).find(([least]) => seconds >= least) ?? [1e-9, "ns"];
  return `${Number((seconds / size).toPrecision(3))} ${unit}`;
}

export const ratio = (value: number) => `${Number(value.toPrecision(3)).toLocaleString("en")} ×`;

export const printRow = (...cells: (string | number)[]) => console.log(`| ${cells.join(" | ")} |`);

export function printHeader(...cells: string[]): void {
  console.log(`\n| ${cells.join(" | ")} |\n|${"---|".repeat(cells.length)}`);
}
