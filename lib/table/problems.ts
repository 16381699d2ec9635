/** The faults of single rows, as results list them and as problems.csv does. */
import { InputError, quote } from "../input/errors.ts";
import { csvLine } from "./csv.ts";

export interface RowProblem {
  /** As a spreadsheet numbers it; for JSON, the position in the list, from 1. */
  row: number;
  /** Empty when the row is wrong as a whole. */
  column: string;
  sku: string;
  region: string;
  message: string;
}

export const LISTED_PROBLEMS = 100;

export const PROBLEM_COLUMNS = ["row", "column", "sku", "region", "message"] as const;
export const problemLine = (problem: RowProblem) => csvLine(PROBLEM_COLUMNS.map((column) => problem[column]));

export function duplicateMessage(sku: string, region: string, firstRow: number): string {
  return `sku ${quote(sku)}${region ? ` in ${quote(region)}` : ""} is also in row ${firstRow}.`;
}

/** The refusal for a table none of whose rows can be used. */
export function nothingUsable(problems: RowProblem[]): InputError {
  if (problems.length === 0) return new InputError("The table has a header but no rows.", "items");
  const first = problems
    .slice(0, 10)
    .map(({ row, column, message }) => ({ field: column, message: `Row ${row}: ${message}` }));
  return new InputError([{ field: "items", message: "No row can be used." }, ...first]);
}
