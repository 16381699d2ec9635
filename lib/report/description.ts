/** A result in words and small tables. The terminal and the HTML page both show this. */

export interface TextTable {
  caption: string;
  columns: string[];
  rows: string[][];
}

export interface Description {
  title: string;
  /** The decision, in a sentence or two. */
  headline: string;
  figures: [label: string, value: string][];
  tables: TextTable[];
  notes: string[];
}

/** A table with one column for each entry of `columns`. */
export function tableOf<Row>(
  caption: string,
  rows: readonly Row[],
  columns: Record<string, (row: Row) => string>,
): TextTable {
  return {
    caption,
    columns: Object.keys(columns),
    rows: rows.map((row) => Object.values(columns).map((cell) => cell(row))),
  };
}

/** Columns that hold only figures are set flush right. */
export function numericColumns({ columns, rows }: TextTable): boolean[] {
  return columns.map(
    (name, at) => !/^(sku|region)$/i.test(name) && rows.every((row) => /^[-–<\d][\d,.e+%± -]*$|^$/.test(row[at]!)),
  );
}

/** Users' text cannot move the cursor, recolour the terminal or reverse the line. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function aligned(rows: string[][], right: boolean[]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = right.map((_, at) => Math.max(...cells.map((row) => row[at]!.length)));
  const pad = (cell: string, at: number) => (right[at] ? cell.padStart(widths[at]!) : cell.padEnd(widths[at]!));
  return cells.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd());
}

export function asText({ headline, figures, tables, notes }: Description): string {
  const blocks = [
    [printable(headline)],
    aligned(figures, [false, false]),
    ...tables
      .filter(({ rows }) => rows.length > 0)
      .map((table) => [table.caption, ...aligned([table.columns, ...table.rows], numericColumns(table))]),
    notes.map(printable),
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}
