/** The rows of the item table: all that a region could stock, with what the plan makes of each. */
import { spellingOf } from "../../lib/input/suggest.ts";
import type { PlannedRegion, PlannedStock } from "../../lib/planning/planned.ts";
import type { ItemRule } from "../../lib/settings/rules.ts";
import type { Range } from "../work/reader.ts";

export interface Row {
  sku: string;
  name: string;
  stockTarget: number;
  gain: number;
  recentLines: number;
  stock: PlannedStock | undefined;
  rule: ItemRule | undefined;
}

export type Column = "sku" | "name" | "stockTarget" | "gain" | "recentLines";

/** Stocked items first, best first; then the others, by their recent sales. */
export function rowsOf({ stock }: PlannedRegion, range: Range | undefined, rules: Map<string, ItemRule>): Row[] {
  const ruleOf = (sku: string) => (rules.size > 0 ? rules.get(spellingOf(sku)) : undefined);
  const stocked = new Set(stock.map(({ sku }) => sku));
  const others = (range?.skus ?? []).flatMap((sku, at) => {
    if (stocked.has(sku)) return [];
    const [rule, recentLines] = [ruleOf(sku), range!.recentLines[at]!];
    return { sku, name: rule?.name ?? range!.names[at]!, stockTarget: 0, gain: 0, recentLines, stock: undefined, rule };
  });
  return [
    ...stock.map((one) => {
      const { sku, name, stockTarget, gain, recentLines } = one;
      return { sku, name, stockTarget, gain, recentLines, stock: one, rule: ruleOf(sku) };
    }),
    ...others.sort((a, b) => b.recentLines - a.recentLines),
  ];
}

const { compare } = new Intl.Collator(undefined, { numeric: true });

export function sorted(rows: Row[], { column, rising }: { column: Column; rising: boolean }): Row[] {
  const order =
    column === "sku" || column === "name"
      ? (a: Row, b: Row) => compare(a[column], b[column])
      : (a: Row, b: Row) => a[column] - b[column];
  return rows.toSorted(rising ? order : (a, b) => order(b, a));
}

/** Every word must be in the sku or the name. */
export function matching(rows: Row[], query: string): Row[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return rows;
  return rows.filter(({ sku, name }) => {
    const text = `${sku} ${name}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
}
