/**
 * Measures the planner's tests: changes one token at a time, in a scratch copy, and counts the changes that a test notices.
 *
 *   npm run mutate -- [--count 60] [--seed 1] [--own-tests] [--list] [PART_OF_A_PATH...]
 *
 * `--own-tests` runs only the tests of the mutated folder, which is quicker and can only lower the rate.
 */
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { stripTypeScriptTypes } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";

const ROOT = join(import.meta.dirname, "..");
const FOLDERS = ["locker", "demand", "optimise", "replay", "planning"];
const TESTS = [...FOLDERS, "lane", "numeric"]
  .map((folder) => `test/lib/${folder}/`)
  .concat("test/lib/orders/fit.test.ts")
  .filter((path) => existsSync(join(ROOT, path)));
/** A mutant counts as hung, and so as killed, after `times` the unmutated tests' time and `spare` seconds more. */
const PATIENCE = { times: 3, spare: 5, unmutated: 1800 };

const OPPOSITES: [string, string][] = [
  ["+", "-"],
  ["*", "/"],
  ["+=", "-="],
  ["*=", "/="],
  ["++", "--"],
  ["<", ">="],
  [">", "<="],
  ["===", "!=="],
  ["&&", "||"],
  ["Math.min", "Math.max"],
  ["true", "false"],
];
const CHANGES = new Map([...OPPOSITES.flatMap(([a, b]) => [[a, b] as const, [b, a] as const]), ["**", "*"], ["!", ""]]);

const NOT_CODE = [
  /\/\/.*|\/\*[\s\S]*?\*\//,
  /^(?:import|export \*)[^;]*;/,
  /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/,
  /`(?:\\.|\$\{(?:[^`}]|`[^`]*`)*\}|[^`\\])*`/,
  /(?<=(?:[(,=:[!?&|>]|return)\s*)\/(?:\\.|\[[^\]\n]*\]|[^/\n])+\//,
  /\d[eE][-+]\d|(?<=^\s*|function)\*(?=\s?\w+\()|yield\*/,
];
/** Longer operators come first, so that `=>` or `>>=` is never taken for its parts. */
const TOKEN = /Math\.m(?:in|ax)\b|\b(?:true|false)\b|=>|[=!]==|\+\+|--|(?:\*\*|&&|\|\||<<|>>>?|[-+*/<>])=?|!/;
const SCANNER = new RegExp([...NOT_CODE, TOKEN].map(({ source }) => source).join("|"), "gm");

interface Mutant {
  file: string;
  at: number;
  from: string;
  to: string;
}

const sourceOf = (folder: string, file: string) => readFileSync(join(folder, file), "utf8");

/** Stripping turns types into spaces, so every other token keeps its place. */
function listMutants(file: string, source: string): Mutant[] {
  return [...stripTypeScriptTypes(source).matchAll(SCANNER)].flatMap(({ 0: from, index: at }) => {
    const to = CHANGES.get(from);
    return to !== undefined && source.startsWith(from, at) ? [{ file, at, from, to }] : [];
  });
}

function describe({ file, at, from, to }: Mutant, source: string): string {
  const before = source.slice(0, at).split("\n");
  const [after] = source.slice(at + from.length).split("\n");
  return `${file}:${before.length}  ${before.at(-1)?.trimStart()}«${from} → ${to || "nothing"}»${after}`;
}

let running: ChildProcess | undefined;

/** Vitest leads a process group of its own, so this ends its worker too and nothing else. */
function stopTests(): void {
  if (running?.pid && running.exitCode === null && running.signalCode === null) process.kill(-running.pid, "SIGKILL");
}

async function passes(copy: string, tests: string[], seconds: number): Promise<boolean> {
  const command = ["node_modules/vitest/vitest.mjs", "run", "--bail=1", "--maxWorkers=1", "--no-cache", ...tests];
  running = spawn(process.execPath, command, { cwd: copy, detached: true, stdio: "ignore" });
  const timer = setTimeout(stopTests, 1000 * seconds);
  const [code] = await once(running, "exit");
  clearTimeout(timer);
  return code === 0;
}

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

const { values, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: {
    count: { type: "string", default: "60" },
    seed: { type: "string", default: "1" },
    "own-tests": { type: "boolean", default: false },
    list: { type: "boolean", default: false },
  },
});
if (!/^[1-9]\d*$/.test(values.count)) fail(`--count is "${values.count}". Write a whole number from 1, such as 60.`);

const files = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: ROOT })
  .toString()
  .split("\0")
  .filter((file) => file !== "" && file !== "node_modules" && existsSync(join(ROOT, file)));
const copy = mkdtempSync(join(tmpdir(), "shipfold-mutate-"));
process.on("exit", () => {
  stopTests();
  rmSync(copy, { recursive: true, force: true });
});
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));
for (const file of files) cpSync(join(ROOT, file), join(copy, file));
symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));

// Ranked by a hash, so that an edit to one file leaves the draw from the others much as it was.
const rankOf = ({ file, at }: Mutant) => createHash("sha256").update(`${values.seed} ${file} ${at}`).digest("hex");
const all = files
  .filter((file) => file.endsWith(".ts") && FOLDERS.some((folder) => file.startsWith(`lib/${folder}/`)))
  .filter((file) => filters.length === 0 || filters.some((part) => file.includes(part)))
  .flatMap((file) => listMutants(file, sourceOf(copy, file)));
if (all.length === 0) fail(`No file to mutate matches ${filters.join(" or ")}. Name one under lib/{${FOLDERS}}.`);
const sample = all
  .map((mutant) => ({ ...mutant, rank: rankOf(mutant) }))
  .sort((a, b) => (a.rank < b.rank ? -1 : 1))
  .slice(0, Number(values.count));
if (values.list) {
  for (const mutant of sample) console.log(describe(mutant, sourceOf(copy, mutant.file)));
  process.exit(0);
}

/** The tests of the mutant's own folder, which are likeliest to kill it, and then the others. */
function stagesOf({ file }: Mutant): string[][] {
  const own = TESTS.filter((path) => path === `test/lib/${file.split("/")[1]}/`);
  const others = values["own-tests"] ? [] : TESTS.filter((path) => !own.includes(path));
  return [own, others].filter((tests) => tests.length > 0);
}

const secondsOf = new Map<string, number>();
for (const test of new Set(sample.flatMap(stagesOf).flat())) {
  const start = performance.now();
  if (!(await passes(copy, [test], PATIENCE.unmutated))) fail(`${test} fails with no mutant. Mend that first.`);
  secondsOf.set(test, (performance.now() - start) / 1000);
}

async function survives(mutant: Mutant): Promise<boolean> {
  for (const tests of stagesOf(mutant)) {
    const usual = tests.reduce((sum, test) => sum + secondsOf.get(test)!, 0);
    if (!(await passes(copy, tests, PATIENCE.times * usual + PATIENCE.spare))) return false;
  }
  return true;
}

const started = performance.now();
let killed = 0;
for (const mutant of sample) {
  const { file, at, from, to } = mutant;
  const source = sourceOf(copy, file);
  // The spaces keep `a - -b` and the like from running together.
  writeFileSync(join(copy, file), `${source.slice(0, at)} ${to} ${source.slice(at + from.length)}`);
  if (await survives(mutant)) console.log(`Survived: ${describe(mutant, source)}`);
  else killed++;
  writeFileSync(join(copy, file), source);
}
const seconds = (performance.now() - started) / 1000 / sample.length;
console.log(
  `Killed ${killed} of ${sample.length} (${Math.round((100 * killed) / sample.length)}%), drawn from ${all.length} with seed ${values.seed}, at ${seconds.toFixed(1)} s a mutant.`,
);
