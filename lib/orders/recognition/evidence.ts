/** What the first rows of an export show about its columns. Each takes columns as lists of their cells. */
import { groupedBy } from "../../numeric/order.ts";
import { readDate } from "../dates.ts";

export const filled = (cells: string[]) => cells.filter((cell) => cell !== "");
export const mostly = (cells: string[], passes: (cell: string) => boolean) =>
  filled(cells).length > 0 && filled(cells).filter(passes).length >= 0.8 * filled(cells).length;
export const distinct = (cells: string[]) => new Set(filled(cells)).size;

/** With the day or the month first, whichever gives a date. NaN for a cell that is none. */
export function timeIn(cell: string): number {
  const { dayFirst, monthFirst } = readDate(cell);
  return dayFirst || monthFirst;
}

/** The rows that share each key. */
export function groupsBy(keys: string[]): number[][] {
  return [...groupedBy(keys.keys(), (row) => keys[row])].flatMap(([key, rows]) => (key === "" ? [] : [rows]));
}

/** Of the keys that several rows have, the share whose rows agree on a value. NaN if there are none. */
export function steadiness(keys: string[], values: string[]): number {
  const groups = groupsBy(keys).filter((rows) => rows.length > 1);
  return groups.filter((rows) => distinct(rows.map((row) => values[row]!)) <= 1).length / groups.length;
}

/** Whether two columns tell the same items apart, whatever they call them. */
export const areAlike = (a: string[], b: string[]) => !(steadiness(a, b) < 1) && !(steadiness(b, a) < 1);

/** Whether a figure is the whole order's, written again on each of its lines or on the first alone. */
export const isOfOrder = (cells: string[], orders: string[]) => steadiness(orders, cells) >= 0.9;

/** Whether nearly every row has a value of its own. */
export const isKey = (cells: string[]) => distinct(cells) > 0 && distinct(cells) >= 0.95 * filled(cells).length;

/** Whether a column numbers the lines of each order, as 10, 20, 30 or 1, 2, 3. */
export function isPosition(cells: string[], orders: string[]): boolean {
  const groups = groupsBy(orders).map((rows) => filled(rows.map((row) => cells[row]!)).map(Number));
  const step = groups[0]?.[0] ?? 0;
  const counting = groups.filter((numbers) => numbers.every((number, at) => number === step * (at + 1)));
  return (
    (step === 1 || step === 10) &&
    groups.length > 2 &&
    counting.some((numbers) => numbers.length > 1) &&
    counting.length >= 0.9 * groups.length
  );
}

/** Whether two amounts are the same, but for rounding. */
export const isNear = (a: number, b: number) => Math.abs(a - b) <= 0.025 + 0.003 * Math.abs(b);

/** Whether an amount is of one unit or of the whole line, from lines of one item with different quantities. "either" where it hardly matters. */
export function meaningOfAmount(
  amounts: number[],
  items: string[],
  quantities: number[],
): "unit" | "line" | "either" | undefined {
  const lines = amounts.map((amount, row) => ({ amount: Math.abs(amount), units: quantities[row]! }));
  let [unit, line, pairs] = [0, 0, 0];
  for (const rows of groupsBy(items)) {
    const priced = rows.map((row) => lines[row]!).filter(({ amount, units }) => amount > 0 && units > 0);
    priced.slice(1).forEach((b, at) => {
      const a = priced[at]!;
      if (Math.max(a.units / b.units, b.units / a.units) < 1.3) return;
      pairs++;
      if (Math.abs(Math.log(a.amount / b.amount)) < 0.12) unit++;
      if (Math.abs(Math.log((a.amount * b.units) / (b.amount * a.units))) < 0.12) line++;
    });
  }
  const wins = (count: number, other: number) => count >= Math.max(2, pairs / 3) && count > 4 * other;
  if (wins(unit, line) || wins(line, unit)) return unit > line ? "unit" : "line";
  const further = lines.reduce(
    (sum, { amount, units }) => sum + (amount > 0 && units > 0 ? Math.abs(units - 1) : 0),
    0,
  );
  return further <= 0.01 * lines.length ? "either" : undefined;
}
