/**
 * CSV that was opened and saved by a spreadsheet with another delimiter. Each line became one cell, or several where
 * it held that delimiter, and was quoted again.
 */
import { rewrittenLines } from "./chunks.ts";
import { CsvScanner } from "./csv-scanner.ts";

function cellsOf(line: string, delimiter: string): string[] {
  const scanner = new CsvScanner(line, delimiter);
  return scanner.scan() ? scanner.record() : [];
}

const restored = (line: string, outer: string) =>
  cellsOf(line, outer)
    .join(outer)
    .replace(new RegExp(`${outer}+$`), "");

/** The spreadsheet's delimiter, if some lines are each one quoted cell that holds a whole row. */
export function outerDelimiter(head: string): string | undefined {
  const lines = head.split("\n", 200).slice(0, -1);
  return [";", ","].find((outer) => {
    const inner = outer === ";" ? "," : ";";
    const width = cellsOf(restored(lines[0] ?? "", outer), inner).length;
    const isWrapped = (line: string) =>
      line.startsWith('"') && cellsOf(cellsOf(line, outer)[0] ?? "", inner).length === width;
    return width > 2 && lines.some(isWrapped);
  });
}

export const unwrappedLines = (pieces: AsyncIterable<string>, outer: string) =>
  rewrittenLines(pieces, (line) => `${restored(line, outer)}\n`);
