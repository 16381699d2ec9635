import type { Field } from "./roles.ts";
import type { Meaning } from "./statuses.ts";

/** How a platform lays out its export. In a list of headers, "|" parts those that stand for one another, best first. */
export interface Platform {
  name: string;
  /** Headers that are all there. */
  marks: string[];
  /** Fields that the usual names would miss or mistake. Null for one that the export does not have. */
  columns: Partial<Record<Field, string | null>>;
  /** The column of what an order's lines come to after all discounts. Its `orderDiscount` holds those of its lines. */
  netSubtotal?: string;
  /** Its orders' totals hold more than its columns show, and so cannot check the lines. */
  hasNoTotals?: boolean;
  /** Values of its status or type that mean something of their own. */
  meanings?: Record<string, Meaning>;
  /** It is a ledger: a type that is not known is no sale, and a refund names the order that it is for. */
  ledger?: boolean;
  /** Each line is spread over several rows, of which one has one of these as its `rowKind`. */
  lineRow?: string[];
  /** A row with no order and no date belongs to the order above it. */
  continues?: boolean;
  /** How the name of a line that was voided ends. */
  voidName?: RegExp;
  /** What tells the lines of one order apart in its order column. */
  lineSuffix?: RegExp;
  /** What times without a zone are in. */
  clock?: "utc" | "local";
  /** For dates that do not show it. */
  dateOrder?: "dmy" | "mdy";
}
