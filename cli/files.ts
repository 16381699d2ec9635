/** The command's own file handling. A fault in a path is the user's input at fault. */

import { closeSync, fstatSync, mkdtempSync, openSync, readSync, rmSync, statSync } from "node:fs";
import { mkdir, open, readdir, realpath, rename } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { InputError, messageOf } from "../lib/input/errors.ts";
import { LIMITS } from "../lib/limits.ts";
import { planFileText } from "../lib/planning/result.ts";
import { type ByteSource, toUtf8 } from "../lib/table/bytes.ts";
import { parseJson, parsePlan } from "../lib/table/decode.ts";
import { TABLE_NAME } from "../lib/table/open.ts";
import { grouped } from "../lib/text/figures.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "part of its path is a file",
  EEXIST: "part of its path is a file",
  EACCES: "permission is denied",
};

function pathError(verb: string, path: string, error: unknown): InputError {
  return new InputError(
    `Cannot ${verb} ${path}: ${CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error)}.`,
  );
}

const leftovers = new Set<string>();
process.once("exit", () => {
  for (const path of leftovers) rmSync(path, { recursive: true, force: true });
});

/** A folder that goes when the command ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "shipfold-"));
  leftovers.add(folder);
  return folder;
}

export function fileSource(path: string): ByteSource & { path: string } {
  return {
    path,
    size: statSync(path).size,
    async read(start, end) {
      const [bytes, descriptor] = [new Uint8Array(end - start), openSync(path, "r")];
      try {
        if (readSync(descriptor, bytes, 0, bytes.length, start) < bytes.length)
          throw new Error(`${path} shrank while it was read.`);
        return bytes;
      } finally {
        closeSync(descriptor);
      }
    },
  };
}

/** `-` is standard input. That and other pipes are copied to a file first, since a table is read more than once. */
export async function openInput(path: string, limit: number = LIMITS.fileBytes) {
  const tooLarge = () =>
    new InputError(`${path === "-" ? "The input" : path} is larger than the limit of ${grouped(limit)} bytes.`);
  try {
    if (path !== "-" && statSync(path).isFile()) {
      closeSync(openSync(path, "r"));
      if (statSync(path).size > limit) throw tooLarge();
      return fileSource(path);
    }
    const name = join(scratchFolder(), "input");
    const copy = await open(name, "w");
    for await (const part of path === "-" ? process.stdin : (await open(path)).createReadStream()) {
      await copy.writeFile(part);
      if (fstatSync(copy.fd).size > limit) throw tooLarge();
    }
    await copy.close();
    return fileSource(name);
  } catch (error) {
    throw error instanceof InputError ? error : pathError("read", path, error);
  }
}

export async function readJson(path: string, limit: number = LIMITS.requestBytes, parse = parseJson): Promise<unknown> {
  const source = await openInput(path, limit);
  return parse(await source.read(0, source.size), path === "-" ? "The input" : path);
}

/** A plan of a million items, with room to spare. */
export const readPlan = (path: string) => readJson(path, 400 << 20, parsePlan);

export const writePlan = (path: string, plan: object) => writeOutput(path, planFileText(plan));

/** A folder stands for the tables in it. */
export async function tablesIn(paths: string[]): Promise<string[]> {
  const lists = paths.map(async (path) => {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
    const names = (await readdir(path)).filter(
      (name) => TABLE_NAME.test(name) && !/^(readme|license|notes?)\.txt$/i.test(name),
    );
    if (names.length === 0)
      throw new InputError(`The folder ${path} has no csv, tsv, txt, xlsx, json, jsonl, parquet or zip file.`);
    return names.sort().map((name) => join(path, name));
  });
  const files = (await Promise.all(lists)).flat();
  const twice = files.find((file, at) => files.findIndex((other) => other === file || sameFile(other, file)) < at);
  if (twice) throw new InputError(`${twice} is given twice, which would double its demand.`);
  return files;
}

function sameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false, bigint: true }));
  return first?.isFile() === true && first.ino === second?.ino && first.dev === second.dev;
}

/** Refuses, before any work is done, outputs that would replace an input or each other. */
export function checkOutputs(outputs: (string | undefined)[], inputs: (string | undefined)[]): void {
  const named = outputs.filter((path) => path !== undefined);
  named.forEach((path, at) => {
    try {
      if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw { code: "EISDIR" };
      if (/\.xlsx?$/i.test(path)) throw new Error("shipfold writes no workbooks. Use a name that ends in .csv");
      const clash = [...inputs, ...named.slice(0, at)].some(
        (other) => other !== undefined && (other === path || sameFile(other, path)),
      );
      if (clash) throw new Error("this command reads it, or writes something else to it. Choose another name");
    } catch (error) {
      throw pathError("write", path, error);
    }
  });
}

/** Writes beside the target and renames, so that a failure leaves an earlier file as it was. */
export async function writeOutput(path: string, content: string | AsyncIterable<Uint8Array>): Promise<void> {
  const isDevice = statSync(path, { throwIfNoEntry: false })?.isFile() === false;
  const target = isDevice ? path : await realpath(path).catch(() => path);
  const draft = isDevice ? path : join(dirname(target), `.${basename(target)}.${process.pid}.part`);
  if (!isDevice) leftovers.add(draft);
  const file = await mkdir(dirname(target), { recursive: true })
    .then(() => open(draft, "w"))
    .catch((error) => Promise.reject(pathError("write", path, error)));
  try {
    for await (const block of typeof content === "string" ? [toUtf8(content)] : content) await file.writeFile(block);
  } finally {
    await file.close();
  }
  if (!isDevice) await rename(draft, target);
}
