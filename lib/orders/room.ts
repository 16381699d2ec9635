/** Finds out early whether a history is past the limit, or past the memory at hand. */

import { InputError, inFile } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import { HEADER_DEPTH } from "../table/header.ts";
import { rowsOf, type Table } from "../table/table.ts";
import { counted, grouped } from "../text/figures.ts";
import { BYTES_A_LINE } from "./raw-lines.ts";

/** For a caller that knows its machine and has someone waiting. */
export interface Watch {
  progress?(lines: number, expected: number): void;
  /** Hears of bytes that are about to be needed, on the JavaScript heap and outside it, and may throw. */
  needs?(bytes: { heap: number; buffers: number }, forWhat: string): void;
}

/** The texts, rows and output of one sku in one region. */
export const HEAP_AN_ITEM = 900;

const LESS = "Export a shorter period or one region";

export function checkLines(lines: number): void {
  if (lines > LIMITS.orderLines)
    throw new InputError(`There are more than ${grouped(LIMITS.orderLines)} order lines. ${LESS}.`);
}

export const shortOfMemory = (forWhat: string, mend = "use a machine with more") =>
  new InputError(`There is not enough memory for ${forWhat}. ${LESS}, or ${mend}.`);

export async function withinMemory<Value>(work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof RangeError && /allocation failed/i.test(error.message)
      ? shortOfMemory("these orders")
      : error;
  }
}

async function estimateLines(table: Table): Promise<number> {
  if (table.rows !== undefined) return table.rows;
  for await (const chunk of table.chunks(() => 1 << 16)) {
    let lines = 0;
    for (const rows = rowsOf(table.layout, chunk, []); rows.next(); ) lines++;
    return Math.ceil((lines * table.size) / chunk.text.length);
  }
  return 0;
}

async function countLines(table: Table, before: number): Promise<number> {
  let lines = 0;
  for await (const { firstRow } of table.chunks(undefined, [])) {
    lines = firstRow - 1;
    checkLines(before + lines - HEADER_DEPTH);
  }
  return lines;
}

/** About how many lines there are. Near the limit they are counted, which is several times quicker than reading them. */
export async function expectLines(exports: { name: string; table: Table }[], watch: Watch): Promise<number> {
  let lines = 0;
  for (const { name, table } of exports) lines += await inFile(name, estimateLines(table));
  if (lines > 0.9 * LIMITS.orderLines) {
    lines = 0;
    for (const { name, table } of exports) lines += await inFile(name, countLines(table, lines));
  }
  watch.needs?.(
    { heap: 0, buffers: BYTES_A_LINE * lines },
    `about ${counted(Number(lines.toPrecision(2)), "order line")}`,
  );
  return lines;
}
