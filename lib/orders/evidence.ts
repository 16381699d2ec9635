/** What the first rows of an export show about its columns. Each takes columns as lists of their cells. */
import { numberUnder } from "../table/numbers.ts";

export function numberIn(cell: string): number {
  const value = numberUnder(cell, "unknown", true);
  return Number.isNaN(value) ? numberUnder(cell, ",", false) : value;
}

const filled = (cells: string[]) => cells.filter((cell) => cell !== "");
export const mostly = (cells: string[], passes: (cell: string) => boolean) =>
  filled(cells).length > 0 && filled(cells).filter(passes).length >= 0.8 * filled(cells).length;
export const isNumeric = (cells: string[]) => mostly(cells, (cell) => !Number.isNaN(numberIn(cell)));

function groupsBy(keys: string[]): number[][] {
  const groups = new Map<string, number[]>();
  keys.forEach((key, row) => void (key !== "" && (groups.get(key) ?? groups.set(key, []).get(key)!).push(row)));
  return [...groups.values()];
}

/** Whether two columns tell the same items apart, whatever they call them. */
export function areAlike(a: string[], b: string[]): boolean {
  const follows = (keys: string[], values: string[]) =>
    groupsBy(keys).every((rows) => new Set(filled(rows.map((row) => values[row]!))).size <= 1);
  return follows(a, b) && follows(b, a);
}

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

/** Whether a figure is the whole order's, written again on each of its lines or on the first alone. */
export function isOfOrder(cells: string[], orders: string[]): boolean {
  const groups = groupsBy(orders).filter((rows) => rows.length > 1);
  return (
    groups.length > 0 &&
    groups.filter((rows) => new Set(filled(rows.map((row) => cells[row]!))).size <= 1).length >= 0.9 * groups.length
  );
}

/** Whether an amount is of one unit or of the whole line, from lines of one sku with different quantities. "either" where all are for one unit. */
export function meaningOfAmount(
  amounts: string[],
  skus: string[],
  quantities: string[],
): "unit" | "line" | "either" | undefined {
  const lines = amounts.map((cell, row) => ({
    amount: Math.abs(numberIn(cell)),
    units: Math.abs(numberIn(quantities[row]!)),
  }));
  if (lines.every(({ units }) => !(units > 0) || units === 1)) return "either";
  let [unit, line, pairs] = [0, 0, 0];
  for (const rows of groupsBy(skus)) {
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
  return wins(unit, line) ? "unit" : wins(line, unit) ? "line" : undefined;
}
