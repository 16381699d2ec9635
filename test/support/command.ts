/** Runs the command from its source, as a user would run the built one. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { text } from "node:stream/consumers";
import { ROOT } from "./samples.ts";

const MAIN = join(ROOT, "cli", "main.ts");

/** A new folder, and what removes it. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "shipfold-test-"));
  return {
    folder,
    at: (...path) => join(folder, ...path),
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}

export async function execute(program, args, { input = "", cwd = ROOT, env = {} } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  child.stdin.on("error", () => {}).end(input);
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  return { code, stdout, stderr };
}

export const shipfold = (args, options) => execute(process.execPath, [MAIN, ...args], options);

export const serve = (dataDir, { env = {}, flags = [] } = {}) =>
  listening(["serve", "--data-dir", dataDir, ...flags], env);

/** A command that serves, on a free port. `stop` gives its exit code. */
export async function listening(args, env = {}) {
  const child = spawn(process.execPath, [MAIN, ...args, "--port", "0"], {
    env: { ...process.env, ...env },
  });
  const [ended, errors] = [once(child, "exit"), text(child.stderr)];
  const lines = createInterface(child.stdout);
  const log = [];
  const announced = new Promise((resolve) => {
    lines.on("line", (line) => (line.startsWith("listening on ") ? resolve(line.slice(13)) : log.push(line)));
  });
  const url = await Promise.race([announced, ended]);
  if (typeof url !== "string") throw new Error(await errors);
  return {
    url,
    log,
    stop: async (signal = "SIGTERM") => (await Promise.all([ended, child.kill(signal)]))[0][0],
  };
}
