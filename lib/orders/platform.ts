import type { Role } from "./roles.ts";
import type { Meaning } from "./statuses.ts";

/** How a platform lays out its export. In a list of headers, "|" parts those that stand for one another, best first. */
export interface Platform {
  name: string;
  /** Headers that are all there. */
  marks: string[];
  /** Roles that the usual names would miss or mistake. Null for a role that the export does not have. */
  columns: Partial<Record<Role, string | null>>;
  /** The column of what comes off a whole line, where its price or total is before that. */
  lineDiscount?: string;
  /** Values of its status or type that mean something of their own. */
  meanings?: Record<string, Meaning>;
  /** It is a ledger: a type that is not known is no sale, and a refund names the order that it is for. */
  ledger?: boolean;
  /** Each line is spread over several rows, of which one has this value. */
  onlyRowsWith?: { column: string; value: string };
  /** A row with no order and no date belongs to the order above it. */
  continues?: boolean;
  /** What times without a zone are in. */
  clock?: "utc" | "local";
  /** For dates that do not show it. */
  dateOrder?: "dmy" | "mdy";
}
