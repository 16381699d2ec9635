/** A table of order lines with its columns recognised, ready to be read. */
import { aboutFile, InputError, inFile, type Problem, quote } from "../input/errors.ts";
import { columnName, isColumn } from "../table/header.ts";
import type { Chunk, Rows } from "../table/rows.ts";
import { numbered, type Table, type Warn } from "../table/table.ts";
import { readDate } from "./dates.ts";
import { settleMark } from "./decimal-mark.ts";
import type { Platform } from "./platform.ts";
import { orderOfDates, type Recognition, recognise } from "./recognition/recognise.ts";
import type { Sample } from "./recognition/sample.ts";
import { FIELDS, type Field, ROLES, type Role } from "./roles.ts";
import type { LineTable, TableOptions } from "./tables.ts";
import { DATE_ORDER_MEND } from "./times.ts";

export const SLOT = Object.fromEntries(FIELDS.map((field, slot) => [field, slot])) as Record<Field, number>;

/** A cursor's slot, and the header of its column. */
export interface Slot {
  slot: number;
  name: string;
}

export interface Export extends Omit<Recognition, "seen" | "statuses">, Omit<LineTable, "joined"> {
  table: Table;
  platform: Platform | undefined;
  has: Record<Field, boolean>;
  headers: Partial<Record<Field, string>>;
  columns: Partial<Record<Role, string>>;
  /** The tables that are joined to it, and whether the date is theirs. */
  joins: string[];
  hasJoinedDate: boolean;
  statuses: (Recognition["statuses"][number] & Slot)[];
  /** The order's own total, then what it holds beside goods. The same, without the total, for a line's. */
  orderTotal: Slot[];
  lineExtras: Slot[];
  /** The table's own columns that are read. */
  used: number[];
  /** Its slots are `SLOT`'s, and those above. */
  rowsIn(chunk: Chunk): Rows;
}

type Options = TableOptions & { dateOrder?: string | undefined };

/** Those that settle the decimal mark, and the others that hold numbers. */
const AMOUNTS: Field[] = [
  "quantity",
  "price",
  "total",
  "profit",
  "lineCheck",
  "cost",
  "discount",
  "orderDiscount",
  "orderValue",
];
const MEASURES: Field[] = ["size", "length", "width", "height", "openDiscount", "listPrice", "refunded", "shipping"];

/** A JSON row may spell its keys in its own way, and so is matched by name. */
function slotNamer({ layout: { header, format } }: Table, { rows }: Sample) {
  const isAlone = (column: number) =>
    header.every(
      (cell, at) =>
        at === column || !isColumn(cell, columnName(header[column]!)) || rows.every((row) => !(row[at] && row[column])),
    );
  return (column = Infinity) => {
    if (column >= header.length) return "-";
    return format === "objects" && isAlone(column) ? columnName(header[column]!) : numbered(column);
  };
}

/** What a refusal would otherwise ask for next. */
function dateOrderDoubt({ seen, dateOrder }: Recognition): Problem[] {
  const isOpen = (cell: string) => readDate(cell).dayFirst - readDate(cell).monthFirst;
  const open = seen.sample.values(seen.found.date).find(isOpen);
  if (!open || dateOrder || orderOfDates(seen, [seen.found.date!])) return [];
  const message = `The first rows do not show whether ${quote(open)} has the day or the month first. ${DATE_ORDER_MEND}`;
  return [{ field: "dateOrder", message }];
}

export async function exportOf({ joined, ...about }: LineTable, options: Options, warn: Warn): Promise<Export> {
  const { table, sample } = joined;
  const recognition = recognise(sample, options.columns ?? {});
  const { seen, statuses, ...reading } = recognition;
  const { found, problems } = seen;
  const columnsOf = (fields: Field[]) => fields.flatMap((field) => found[field] ?? []);
  const isOwn = (column: number) => column < table.layout.header.length;
  const slotOf = slotNamer(table, sample);
  await settleMark(table, sample, columnsOf(AMOUNTS).filter(isOwn), options, slotOf).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    problems.push(...error.problems);
  });
  if (problems.length > 0)
    throw new InputError([...problems, ...(options.dateOrder ? [] : dateOrderDoubt(recognition))]);
  for (const text of seen.warnings) warn(aboutFile(about.name, text));

  const columns = FIELDS.map((field) => found[field]);
  const slotFor = (column: number) => ({ slot: columns.push(column) - 1, name: sample.header[column]! });
  const { equation, lineTotal } = reading.pricing;
  const ofOrder = equation ? [equation.total, ...equation.extras] : [];
  const slots = {
    statuses: statuses.map((status) => ({ ...status, ...slotFor(status.column) })),
    orderTotal: ofOrder.map(slotFor),
    lineExtras: lineTotal.extras.map(slotFor),
  };
  const headersOf = (fields: Field[]) =>
    Object.fromEntries(fields.filter(seen.has).map((field) => [field, sample.header[found[field]!]!]));
  const figures = [...columnsOf([...AMOUNTS, ...MEASURES]), ...ofOrder, ...lineTotal.extras];
  return {
    ...about,
    ...reading,
    ...slots,
    table,
    platform: seen.platform,
    has: Object.fromEntries(FIELDS.map((field) => [field, seen.has(field)])) as Export["has"],
    headers: headersOf(FIELDS),
    columns: headersOf(ROLES),
    joins: joined.links.flatMap(({ lookup }) => lookup.parts.map(({ name }) => name)),
    hasJoinedDate: !isOwn(found.date!),
    used: [...columns, ...joined.links.map(({ from }) => from)].filter(
      (column): column is number => column !== undefined && isOwn(column),
    ),
    rowsIn: await joined.cursor(columns, figures, slotOf, options),
  };
}

/** One refusal has the problems of all the tables. */
export async function exportsOf(tables: LineTable[], options: Options, warn: Warn): Promise<Export[]> {
  const [exports, problems]: [Export[], Problem[]] = [[], []];
  for (const table of tables) {
    try {
      exports.push(await inFile(table.name, exportOf(table, options, warn)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const isNew = ({ field }: Problem) => !problems.some((earlier) => earlier.field === field);
      problems.push(...error.problems.filter(isNew));
    }
  }
  if (problems.length > 0) throw new InputError(problems);
  return exports;
}
