import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { InputError, messageOf } from "../../lib/input/errors.ts";

export const DEFAULT_FOLDER = ".shipfold";

/** SQLite's file lock, unlike a pid file, is released by the system when its holder is killed. */
function lock(folder: string): DatabaseSync | undefined {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(`${folder} cannot be used as a data folder: ${messageOf(error)}`);
  }
  const database = new DatabaseSync(join(folder, "lock"));
  try {
    database.exec("BEGIN EXCLUSIVE");
    return database;
  } catch {
    database.close();
    return undefined;
  }
}

/** Takes the folder asked for, or else the first of .shipfold, .shipfold-2, … that no other server holds. */
export function claimFolder(asked: string | undefined): { path: string; release(): void } {
  const candidates = asked
    ? [asked]
    : Array.from({ length: 50 }, (_, at) => (at ? `${DEFAULT_FOLDER}-${at + 1}` : DEFAULT_FOLDER));
  for (const path of candidates) {
    const held = lock(path);
    if (held) return { path, release: () => held.close() };
  }
  throw new Error(`Another shipfold server is using ${candidates[0]}. Stop it, or pass another --data-dir.`);
}
