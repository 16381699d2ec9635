/** Small tables of settings and stock, read whole and checked row by row. */

import type * as z from "zod";
import { InputError, type Problem, quote } from "../input/errors.ts";
import { closestName, plainName } from "../input/suggest.ts";
import { validate } from "../input/validate.ts";
import { LIMITS } from "../limits.ts";
import { grouped } from "../text/figures.ts";
import type { ByteSource } from "./bytes.ts";
import { settleDecimal } from "./decimal.ts";
import { columnName, TOTAL } from "./header.ts";
import { whyNoNumber } from "./numbers.ts";
import { openTable } from "./open.ts";
import { columnsNamed, cursorFor, type FileOptions, type Warn } from "./table.ts";

export interface RecordField {
  /** Headers that stand for the field, best first, beside its own name. */
  names?: string;
  /** The user's own choice of header, and the flag that makes it. */
  header?: string | undefined;
  flag?: string;
  required?: boolean;
  /** Fields of which any one will do in place of a required one. */
  or?: string[];
  text?: boolean;
  /** A header that is nearly its name is no slip. */
  isAside?: boolean;
  /** What a cell that is no number counts as, if anything. */
  read?(cell: string): number | undefined;
}

const MOST_PROBLEMS = 20;

/** A header that matches with its brackets, as `On hand (current)` does, wins over one that matches without. */
function headerFor(header: string[], names: string[]): string | undefined {
  const exact = names.find((name) => header.some((cell) => plainName(cell) === name));
  for (const name of names) {
    const alike = header.filter((cell) => columnName(cell) === name);
    const cells = header.filter(
      (cell) => plainName(cell) === (alike.length > 1 && exact?.startsWith(name) ? exact : name),
    );
    if (cells.length === 0) cells.push(...alike);
    if (cells.length > 1)
      throw new InputError(
        `The header names one field twice: ${quote(cells[0])} and ${quote(cells[1])}. Rename or remove one.`,
      );
    if (cells[0]) return cells[0];
  }
  return undefined;
}

export interface RecordOptions extends FileOptions {
  warn?: Warn | undefined;
  /** Makes the record that is checked from the cells of a row, or nothing to pass the row over. */
  reshape?(cells: Record<string, unknown>): Record<string, unknown> | undefined;
}

/** The first of the `fields` is a row's key. A blank cell leaves its field out. */
export async function readRecords<Schema extends z.ZodType>(
  source: ByteSource,
  fields: Record<string, RecordField>,
  schema: Schema,
  options: RecordOptions = {},
): Promise<z.output<Schema>[]> {
  const wanted = Object.entries(fields).map(([field, spec]) => ({
    field,
    ...spec,
    names: (spec.header ? [spec.header] : [field, ...(spec.names?.split(", ") ?? [])]).map(plainName),
  }));
  const table = await openTable(source, new Set(wanted.flatMap(({ names }) => names)), options, options.warn);
  const { header } = table.layout;
  const cells = wanted.map(({ names }) => headerFor(header, names));
  const listing = `The columns are ${header.slice(0, 30).map(quote).join(", ")}.`;
  wanted.forEach(({ field, required, flag, header: chosen, or = [] }, slot) => {
    if (chosen && !cells[slot]) throw new InputError(`There is no column ${quote(chosen)}. ${listing}`, field);
    if (cells[slot] || wanted.some((other, at) => or.includes(other.field) && cells[at])) return;
    const meant = header.find(
      (cell) => field.length > 4 && !wanted[slot]!.isAside && !cells.includes(cell) && closestName(cell, [field]),
    );
    if (meant) throw new InputError(`The column ${quote(meant)} is not known. Did you mean ${field}?`, field);
    if (required)
      throw new InputError(
        `There is no ${field} column. ${listing} Rename the right one to ${field}${flag ? `, or pass ${flag} NAME` : ""}.`,
        field,
      );
  });
  const isTaken = (slot: number) =>
    wanted.some((other, at) => other.header && at !== slot && cells[at] === cells[slot]);
  const slots = cells.map((cell, slot) => (cell && !isTaken(slot) ? `=${cell}` : "-"));
  await settleDecimal(
    table,
    slots.filter((_, slot) => !wanted[slot]!.text),
    options,
  );

  const [records, problems]: [z.output<Schema>[], Problem[]] = [[], []];
  const rowsIn = cursorFor(table.layout, slots);
  for await (const chunk of table.chunks(undefined, columnsNamed(table.layout, slots))) {
    for (const rows = rowsIn(chunk); rows.next() && problems.length < MOST_PROBLEMS; ) {
      try {
        // The fence that closes a table pasted from Markdown.
        if (slots.some((_, slot) => rows.text(slot) === "```")) continue;
        if (rows.fault) throw new InputError(rows.fault);
        if (TOTAL.test(rows.text(0))) {
          options.warn?.(`Row ${rows.row}, ${quote(rows.text(0))}, looks like a row of sums, and is left out.`);
          continue;
        }
        const record: Record<string, unknown> = {};
        wanted.forEach(({ field, text, read }, slot) => {
          const cell = rows.text(slot);
          if (cell === "") return;
          record[field] = text ? cell : Number.isNaN(rows.number(slot)) ? read?.(cell) : rows.number(slot);
          if (record[field] === undefined)
            throw new InputError(`${field} is ${quote(cell)}, ${whyNoNumber(cell, table.layout.decimal)}`, field);
        });
        const shaped = options.reshape ? options.reshape(record) : record;
        if (shaped && Object.keys(record).length > 0) records.push(validate(schema, shaped));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        problems.push(
          ...error.problems.map(({ field, message }) => ({ field, message: `row ${rows.row}: ${message}` })),
        );
      }
    }
    if (problems.length > 0) throw new InputError(problems);
    if (records.length > LIMITS.ruleRows)
      throw new InputError(
        `The table has more than ${grouped(LIMITS.ruleRows)} rows. Keep those that matter to the locker.`,
      );
  }
  return records;
}
