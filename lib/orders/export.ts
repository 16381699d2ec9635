/** A file as order exports: its tables, each with its layout and columns recognised. */

import { aboutFile, inFile } from "../input/errors.ts";
import type { ByteSource } from "../table/bytes.ts";
import { settleDecimal } from "../table/decimal.ts";
import { columnName, isColumn } from "../table/header.ts";
import { openParts } from "../table/open.ts";
import { type FileOptions, sampleOf, type Table, type Warn } from "../table/table.ts";
import type { Platform } from "./platform.ts";
import { columnsCalled, knownNames, platformOf, Recognition } from "./recognise.ts";
import { type ColumnChoices, ROLES, type Role } from "./roles.ts";
import { type SideColumn, sideColumns } from "./side-columns.ts";
import { meaningOf } from "./statuses.ts";
import { unfolded } from "./unfold.ts";

export interface Export {
  name: string;
  /** Tables that came in one file share this. */
  source: ByteSource;
  table: Table;
  platform: Platform | undefined;
  columns: Partial<Record<Role, string>>;
  /** Each role's column as `cursorFor` takes it, then those of `onlyRowsWith` and `lineDiscount`, then the `sides`. */
  slots: string[];
  isDiscounted: boolean;
  sides: { name: string; kind: SideColumn["kind"] }[];
  /** Whether all its lines are returns, as its name says. */
  reverses: boolean;
  /** Whether a row with no order and no date belongs to the order above it. */
  continues: boolean;
}

type Options = FileOptions & { columns?: ColumnChoices | undefined };

const SAMPLE_ROWS = 1000;
const FIGURES: Role[] = ["quantity", "price", "total", "profit"];

async function lineTable(given: Table, choices: ColumnChoices) {
  const sample = await sampleOf(given, SAMPLE_ROWS);
  const named = Object.values(choices).flatMap((name) => (name ? columnsCalled(given.layout.header, name) : []));
  const table = unfolded(given, sample, (column) => named.includes(column));
  return { table, sample: table === given ? sample : await sampleOf(table, SAMPLE_ROWS) };
}

async function exportOf(name: string, source: ByteSource, given: Table, options: Options, warn: Warn): Promise<Export> {
  const choices = options.columns ?? {};
  const { table, sample } = await lineTable(given, choices);
  const { header, format } = table.layout;
  const platform = platformOf(header);
  const recognition = new Recognition(header, sample, choices, platform, warn);
  const { found } = recognition;
  const isSettled =
    platform || (["status", "lineStatus", "cancelledAt"] as const).some((role) => choices[role] !== undefined);
  const sides = sideColumns(header, sample, recognition.freeLike(/./), !isSettled);
  // A JSON row may spell its keys in its own way, and so is matched by name.
  const slotOf = (column: number | undefined) =>
    column === undefined
      ? "-"
      : format === "objects" &&
          header.every(
            (cell, at) =>
              at === column ||
              !isColumn(cell, columnName(header[column]!)) ||
              sample.every((row) => !(row[at] && row[column])),
          )
        ? columnName(header[column]!)
        : `#${column + 1}`;
  await settleDecimal(
    table,
    FIGURES.map((role) => slotOf(found[role])),
    options,
  );

  const lacks = (cells: string[], role: Role) => !cells[found[role] ?? -1];
  const orphans = sample.filter(
    (cells, row) =>
      row > 0 &&
      !lacks(cells, "sku") &&
      (["date", "order", "status", "customer", "region"] as const).every((role) => lacks(cells, role)),
  );
  const looksContinued = found.order !== undefined && orphans.length >= Math.max(2, sample.length / 50);
  if (looksContinued && !platform?.continues)
    warn("Rows with an item but no order and no date are taken as further lines of the order above them.");
  return {
    name,
    source,
    table,
    platform,
    columns: Object.fromEntries(
      ROLES.flatMap((role) => (found[role] === undefined ? [] : [[role, header[found[role]]!]])),
    ),
    slots: [
      ...ROLES.map((role) => slotOf(found[role])),
      slotOf(platform?.onlyRowsWith && columnsCalled(header, platform.onlyRowsWith.column)[0]),
      slotOf(recognition.lineDiscount),
      ...sides.map(({ column }) => slotOf(column)),
    ],
    isDiscounted: recognition.lineDiscount !== undefined,
    sides: sides.map(({ column, kind }) => ({ name: header[column]!, kind })),
    reverses: false,
    continues: looksContinued || platform?.continues === true,
  };
}

export async function openExports(name: string, source: ByteSource, options: Options, warn: Warn): Promise<Export[]> {
  const exports: Export[] = [];
  const parts = await inFile(
    name,
    openParts(source, knownNames(options.columns ?? {}), options, (text) => warn(aboutFile(name, text))),
  );
  for (const { part, table } of parts) {
    const whole = name && part ? `${name} (${part})` : name || part;
    const warnOfPart = (text: string) => warn(aboutFile(whole, text));
    const found = await inFile(whole, exportOf(whole, source, table, options, warnOfPart));
    const reverses = meaningOf(part.replace(/\.\w+$/, "").replace(/(s|n|ler)$/i, "")) === "reversal";
    if (reverses) warnOfPart("By its name, its lines are taken for returns.");
    exports.push({ ...found, reverses });
  }
  return exports;
}

/** The columns that a flag could name in a file. */
export async function columnsIn(source: ByteSource, options: FileOptions = {}): Promise<string[]> {
  const [first] = await openParts(source, knownNames({}), options);
  return (await lineTable(first!.table, {})).table.layout.header.filter(Boolean);
}
