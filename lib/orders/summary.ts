/** What `fit` and `plan` both say of the orders that they read. */
import { total } from "../numeric/total.ts";
import type { Columns } from "./columns.ts";
import { datesOf } from "./dates.ts";
import type { History } from "./history.ts";
import { type OrderReconciliation, reconcile } from "./reconciliation.ts";

export interface HistorySummary extends Pick<History, "files" | "premiumModes" | "leftOut" | "warnings"> {
  /** The first and last days of the orders. */
  from: string;
  to: string;
  /** `orders` and `reconciliation` are missing from results that earlier releases made. */
  counts: { lines: number; used: number; leftOut: number; orders?: number };
  reconciliation?: OrderReconciliation;
}

export function summaryOf({ start, end, files, premiumModes, leftOut, audit }: History, columns: Columns) {
  const reconciliation = reconcile(columns, audit);
  const linesIn = (parts: { lines: number }[]) => total(parts, ({ lines }) => lines);
  const used = total(columns.quantity, (units) => Number(units > 0));
  const counts = { lines: linesIn(files), used, leftOut: linesIn(leftOut), orders: reconciliation.orders };
  return { ...datesOf(start, end), counts, reconciliation, files, premiumModes, leftOut };
}
