/** What a caller can say about how to read order exports. */
import * as z from "zod";
import { choice, fields, flag } from "../input/fields.ts";
import { fileFields } from "../table/table.ts";
import { ROLES } from "./roles.ts";
import { DATE_ORDERS } from "./times.ts";

const text = z.string({ error: "Write text." });
export const historyOptionsSchema = fields({
  ...fileFields,
  columns: fields(Object.fromEntries(ROLES.map((role) => [role, text.nullable().optional()]))).optional(),
  dateOrder: choice(DATE_ORDERS).optional(),
  premiumModes: z.array(text, { error: "Write a list of ship modes." }).optional(),
  exclude: z.array(text, { error: "Write a list of codes." }).optional(),
  keep: z.array(text, { error: "Write a list of codes or names." }).optional(),
  exchangeRate: z.array(text, { error: 'Write a list such as ["EUR=0.85"].' }).optional(),
  notSale: z.array(text, { error: "Write a list of statuses." }).optional(),
  sale: z.array(text, { error: "Write a list of statuses." }).optional(),
  allowUnreadable: flag("Go on although more than a tenth of a file's lines cannot be read.").optional(),
  timeZone: text.max(100).optional(),
  keepFees: flag("Treat fees, tips, gift cards and downloads as products.").optional(),
  keepCase: flag("Keep apart codes, and regions, that differ only by case.").optional(),
  pool: choice(["region", "category"]).optional(),
  ignoreRegion: flag("Treat all regions as one.").optional(),
});
export type HistoryOptions = z.input<typeof historyOptionsSchema>;
export type ReadingOptions = z.output<typeof historyOptionsSchema>;
