/** A result in words and small tables. The terminal and the HTML page both show this. */
import { brief } from "../text/figures.ts";

export interface TextTable {
  caption: string;
  columns: string[];
  rows: string[][];
  /** How to read it. */
  note?: string;
}

export interface Description {
  title: string;
  /** What is said before the decision. */
  opening?: { sentences: string[]; table: TextTable } | undefined;
  /** The decision, in a sentence or two. */
  headline: string;
  /** What supports it, in a sentence each. */
  lead?: string[];
  /** What could make it wrong. They are shown before the figures. */
  warnings?: string[];
  figures: [label: string, value: string][];
  tables: TextTable[];
  notes: string[];
}

/** Each column's heading, and its cell for a row. */
export type Columns<Row> = Record<string, (row: Row) => string>;

export function tableOf<Row>(caption: string, rows: readonly Row[], columns: Columns<Row>, note?: string): TextTable {
  return {
    caption,
    ...(note && { note }),
    columns: Object.keys(columns),
    rows: rows.map((row) => Object.values(columns).map((cell) => cell(row))),
  };
}

/** The same with at most `most` rows, which its caption then says. */
export function firstRowsOf<Row>(caption: string, rows: Row[], most: number, columns: Columns<Row>, note?: string) {
  const title = rows.length > most ? `${caption}: the first ${brief(most)} of ${brief(rows.length)}` : caption;
  return tableOf(title, rows.slice(0, most), columns, note);
}

/** A name is shown only where some row has one. */
export const nameColumns = <Row extends { sku: string; name: string }>(rows: Row[], most = Infinity): Columns<Row> => ({
  Sku: (row) => row.sku,
  ...(rows.some((row) => row.name) && { Name: (row) => shortened(row.name, most) }),
});

export const ofRegion = (region: string, tables: TextTable[]) =>
  tables.map((table) => ({ ...table, caption: `${region}. ${table.caption}` }));

/** Columns that hold only figures are set flush right. */
export function numericColumns({ columns, rows }: TextTable): boolean[] {
  return columns.map(
    (name, at) =>
      !/^(sku|region|name|period)$/i.test(name) &&
      rows.every((row) => /^[-+–<\p{Sc}\d][\p{Sc}\d,.e+%±* -]*( to \S+)?( \p{Lu}{3}\*?)?$|^$/u.test(row[at]!)),
  );
}

/** Users' text cannot move the cursor, recolour the terminal or reverse the line. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export const shortened = (text: string, most: number) =>
  [...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text;

function aligned(rows: string[][], right: boolean[]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = right.map((_, at) => Math.max(...cells.map((row) => row[at]!.length)));
  const pad = (cell: string, at: number) => (right[at] ? cell.padStart(widths[at]!) : cell.padEnd(widths[at]!));
  return cells.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd());
}

const tableLines = (table: TextTable) => [
  printable(table.caption),
  ...aligned([table.columns, ...table.rows], numericColumns(table)),
  ...(table.note ? [`  ${printable(table.note)}`] : []),
];

/** Warnings are left to the caller, which has another stream for them. */
export function asText({ opening, headline, lead = [], figures, tables, notes }: Description): string {
  const blocks = [
    ...(opening ? [opening.sentences.map(printable), tableLines(opening.table)] : []),
    [headline, ...lead].map(printable),
    aligned(figures, [false, false]),
    ...tables.filter(({ rows }) => rows.length > 0).map(tableLines),
    notes.map(printable),
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}
