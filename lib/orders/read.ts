/** Order exports as one clean history. */
import { aboutFile, InputError, inFile } from "../input/errors.ts";
import { validate } from "../input/validate.ts";
import { total } from "../numeric/total.ts";
import { type ByteSource, sourceOf } from "../table/bytes.ts";
import { ratesIn } from "./currencies.ts";
import { type Export, exportsOf } from "./export.ts";
import { finish } from "./finish.ts";
import type { History } from "./history.ts";
import { JoinedTable } from "./join.ts";
import { Ledger } from "./ledger.ts";
import { readLines } from "./lines.ts";
import { type HistoryOptions, historyOptionsSchema } from "./options.ts";
import { RawLines } from "./raw-lines.ts";
import { checkLines, expectLines, HEAP_AN_ITEM, type Watch, withinMemory } from "./room.ts";
import { lineTables, sampled, tablesOf } from "./tables.ts";
import { zoneLead } from "./zones.ts";

export interface OrderFile {
  name: string;
  content: Uint8Array | ArrayBuffer | ByteSource;
}

/** Each of the tables that are pasted below a file's first is found by reading the file from its start. */
const MOST_SECTIONS = 50;

export async function readOrders(files: OrderFile[], given: HistoryOptions = {}, watch: Watch = {}): Promise<History> {
  const options = validate(historyOptionsSchema, given, "The options");
  if (!Array.isArray(files)) throw new InputError("files is not a list. Write [{ name, content }].", "files");
  if (options.timeZone !== undefined) zoneLead(options.timeZone);
  ratesIn(options.exchangeRate);
  const [raw, ledger, warnings, choices] = [new RawLines(), new Ledger(), [] as string[], options.columns ?? {}];
  const warn = (text: string) => void warnings.push(text);

  async function read(source: Export, expected: number, file = source.name, sections = 0): Promise<void> {
    const before = total(raw.files, ({ lines }) => lines);
    const afterChunk = (lines: number) => {
      checkLines(before + lines);
      watch.needs?.({ heap: HEAP_AN_ITEM * raw.skus.count, buffers: 0 }, "this many skus");
      watch.progress?.(before + lines, Math.max(expected, before + lines));
    };
    const { warnings: own, next } = await inFile(source.name, readLines(source, options, raw, ledger, afterChunk));
    for (const text of own) warn(aboutFile(source.name, text));
    if (!next) return;
    if (sections === MOST_SECTIONS)
      throw new InputError(aboutFile(file, `The columns change more than ${MOST_SECTIONS} times. Split the file.`));
    warn(aboutFile(file, `Row ${next.row} starts another table, which is read as an export of its own.`));
    const { table, sample } = await sampled(next.table, choices);
    const name = `${file} (from row ${next.row})`.trimStart();
    const lines = { name, source: table, joined: new JoinedTable(table, sample), reverses: source.reverses };
    raw.keepsUnsold = true;
    for (const rest of await exportsOf([lines], options, warn)) await read(rest, expected, file, sections + 1);
  }

  return withinMemory(async () => {
    const tables = [];
    for (const [at, file] of files.entries()) {
      const source = sourceOf(file?.content, `files[${at}].content`);
      tables.push(...(await tablesOf(file.name ?? `file ${at + 1}`, source, options, warn)));
    }
    const exports = await exportsOf(await lineTables(tables, choices, warn), options, warn);
    raw.keepsUnsold = exports.length > 1;
    const expected = await expectLines(exports, watch);
    raw.reserve(Math.ceil(1.2 * expected));
    for (const source of exports) await read(source, expected);
    return finish(raw, options, ledger, warnings, watch);
  });
}
