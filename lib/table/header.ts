import { InputError, quote } from "../input/errors.ts";
import { bareName } from "../input/suggest.ts";

/**
 * A header cell without its case, accents, spacing and a unit in brackets: `Promised Time (days)` is `promisedtime`.
 * A percentage is another quantity, so `Profit (%)` is not `profit`.
 */
export function columnName(cell: string): string {
  const text = cell.slice(0, 200);
  const name = bareName(text.replace(/(?<=\S)\s*[([](?!shipping|billing)[^()[\]]*[)\]]\s*$/i, ""));
  return /%|percent/i.test(text) && !name.includes("percent") ? `${name}percent` : name;
}

/** The time units that header cells give in brackets. */
export function timeUnitsIn(cells: string[]): string[] {
  const units = cells.flatMap(
    (cell) => /[([].*\b(minute|hour|day|week|month|year)s?\b/i.exec(cell)?.[1]?.toLowerCase() ?? [],
  );
  return [...new Set(units)];
}

/** A header may lie this far down, below titles and notes. */
export const HEADER_DEPTH = 100;

/** The first record with the most known column names, and how many it has. */
export function findHeader(records: string[][], known: ReadonlySet<string>): { at: number; score: number } {
  const scores = records.map((cells) => new Set(cells.map(columnName).filter((name) => known.has(name))).size);
  const score = Math.max(0, ...scores);
  return { at: score > 0 ? scores.indexOf(score) : records.findIndex((cells) => cells.some(Boolean)), score };
}

/** Whether a header cell is the column `name`: as `columnName` gives it, or as it is written after "=". */
export const isColumn = (cell: string, name: string) =>
  name[0] === "=" ? cell === name.slice(1) : name !== "" && columnName(cell) === name;

/** Where `name` is in the header, or −1. "#3" is the third column. Two columns of that name are an error: either could be the one meant. */
export function columnIndex(header: string[], name: string): number {
  if (name[0] === "#") return Number(name.slice(1)) - 1;
  const matches = header.flatMap((cell, index) => (isColumn(cell, name) ? [index] : []));
  if (matches.length > 1) {
    const [first, second] = matches.map((index) => `column ${index + 1} (${quote(header[index])})`);
    throw new InputError(`The header names one field twice: ${first} and ${second}. Rename or remove one.`);
  }
  return matches[0] ?? -1;
}

/** What a spreadsheet's or a list's row of sums has in place of a code. */
export const TOTAL = /^(\*+|(grand |sub-? ?)?totals?|summe|gesamt(summe)?|total général|(genel )?toplam):?$/i;
