import { inFile } from "../lib/input/errors.ts";
import type { ByteSource } from "../lib/table/bytes.ts";
import type { FileOptions, Warn } from "../lib/table/table.ts";
import { openInput } from "./files.ts";
import { warn } from "./progress.ts";

export type TableReader<Row> = (file: ByteSource, options: FileOptions & { warn: Warn }) => Promise<Row[]>;

/** A table that a flag names, if it was given. Its errors and warnings carry the file's name. */
export async function readTable<Row>(
  path: string | undefined,
  read: TableReader<Row>,
  options: FileOptions,
): Promise<Row[] | undefined> {
  if (path === undefined) return undefined;
  return inFile(path, read(await openInput(path), { ...options, warn: (message) => warn(`${path}: ${message}`) }));
}
