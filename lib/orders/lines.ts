/** Order lines from one file or many, with every line that is left out counted by its reason. */
import { InputError, quote } from "../input/errors.ts";
import { LIMITS } from "../limits.ts";
import type { ByteSource } from "../table/bytes.ts";
import { settleDecimal } from "../table/decimal.ts";
import { columnName } from "../table/header.ts";
import { type FileOptions, openTable, rowsOf } from "../table/table.ts";
import { grouped } from "../text/figures.ts";
import { type ColumnChoices, knownNames, ROLES, type Role, recognise } from "./columns.ts";
import { type DateReading, readDate } from "./dates.ts";

export interface OrderLine {
  file: string;
  row: number;
  date: DateReading;
  /** Days since 1970, set once the order of day and month is known. */
  time: number;
  sku: string;
  region: string;
  category: string;
  order: string;
  customer: string;
  shipMode: string;
  quantity: number;
  /** Per unit; NaN where the file does not say. */
  price: number;
  profit: number;
}

export interface LeftOut {
  reason: string;
  lines: number;
  /** The first such line. */
  example: string;
}

export class Ledger {
  private readonly reasons = new Map<string, LeftOut>();

  leaveOut(reason: string, line: Pick<OrderLine, "file" | "row">, cell?: string): void {
    const example = () => `${line.file} row ${line.row}${cell ? `: ${quote(cell)}` : ""}`;
    if (!this.reasons.has(reason)) this.reasons.set(reason, { reason, lines: 0, example: example() });
    this.reasons.get(reason)!.lines++;
  }

  list(): LeftOut[] {
    return [...this.reasons.values()].sort((a, b) => b.lines - a.lines);
  }
}

export interface LineOptions extends FileOptions {
  columns?: ColumnChoices | undefined;
  /** Codes to leave out, beside the usual fee codes. */
  exclude?: string[] | undefined;
  keepFees?: boolean | undefined;
}

export interface FileLines {
  name: string;
  columns: Partial<Record<Role, string>>;
  count: number;
  lines: OrderLine[];
  /** A date that can only be day first, one that can only be month first, and one that can be both. */
  dates: { dayFirst?: string; monthFirst?: string; open?: string };
}

const FEE_CODES = /^(POST|POSTAGE|DOT|AMAZONFEE|BANK ?CHARGES|CRUK|SHIPPING)$/i;
/** Fees and adjustments in Online Retail. Elsewhere codes as short as these may well be products. */
const STOCK_CODE_FEES = /^(M|D|S|B|C2)$/i;
const VOID_STATUS =
  /^(wc-)?(cancell?ed|refunded|voided|failed|expired|trash|(checkout-|auto-)?draft|pending payment)$|^wc-pending$/i;
/** Shopify writes these on an order's first line only. */
const PER_ORDER = ["date", "region", "shipMode", "customer", "status", "cancelledAt"] as const;
const SLOT = Object.fromEntries(ROLES.map((role, slot) => [role, slot])) as Record<Role, number>;

export async function readLines(
  name: string,
  source: ByteSource,
  options: LineOptions,
  ledger: Ledger,
  warnings: string[],
) {
  const choices = options.columns ?? {};
  const table = await openTable(source, knownNames(choices), options, (message) =>
    warnings.push(`${name}: ${message}`),
  );
  const columns = recognise(table.layout.header, choices);
  const names = ROLES.map((role) => (columns[role] ? columnName(columns[role]) : "-"));
  await settleDecimal(
    table,
    [names[SLOT.quantity]!, names[SLOT.price]!, names[SLOT.total]!, names[SLOT.profit]!],
    options,
  );
  if (!columns.quantity)
    warnings.push(
      `${name}: No quantity column is recognised, so each line counts as one unit. Pass --quantity-column if there is one.`,
    );

  const excluded = new Set(options.exclude?.map((code) => code.toUpperCase()));
  const isFee = (sku: string) =>
    !options.keepFees && (FEE_CODES.test(sku) || (names[SLOT.sku] === "stockcode" && STOCK_CODE_FEES.test(sku)));
  const file: FileLines = { name, columns, count: 0, lines: [], dates: {} };
  const shared = { order: "", date: "", region: "", shipMode: "", customer: "", status: "", cancelledAt: "" };
  const texts = new Map<string, string>();
  // One copy of each text. A slice would also keep its whole chunk alive.
  const once = (text: string) => texts.get(text) ?? texts.set(text, [...text].join("")).get(text)!;
  let [dateText, date] = ["", readDate("")];

  for await (const chunk of table.chunks()) {
    for (const rows = rowsOf(table.layout, chunk, names); rows.next(); ) {
      if (++file.count > LIMITS.orderLines) throw tooManyLines();
      const where = { file: name, row: rows.row };
      const order = rows.text(SLOT.order);
      for (const role of PER_ORDER)
        shared[role] = rows.text(SLOT[role]) || (order && order === shared.order ? shared[role] : "");
      shared.order = order;
      if (shared.date !== dateText) [dateText, date] = [shared.date, readDate(shared.date)];
      const sku = rows.text(SLOT.sku);
      const quantity = columns.quantity ? rows.number(SLOT.quantity) : 1;
      const [noDay, noMonth] = [Number.isNaN(date.dayFirst), Number.isNaN(date.monthFirst)];

      if (rows.fault) ledger.leaveOut("malformed row", where, rows.fault);
      else if (noDay && noMonth) ledger.leaveOut("no readable date", where, dateText);
      else if (sku === "") ledger.leaveOut("no sku", where);
      else if (Math.max(sku.length, shared.region.length) > LIMITS.keyCharacters)
        ledger.leaveOut("sku or region too long", where);
      else if (!(Math.abs(quantity) <= 1e9)) ledger.leaveOut("no readable quantity", where, rows.text(SLOT.quantity));
      else if (quantity === 0) ledger.leaveOut("quantity of 0", where);
      else if (excluded.has(sku.toUpperCase())) ledger.leaveOut("excluded code", where, sku);
      else if (isFee(sku)) ledger.leaveOut("fee code, not a product", where, sku);
      else if (quantity > 0 && (shared.cancelledAt || VOID_STATUS.test(shared.status))) {
        ledger.leaveOut("order marked cancelled, refunded, failed or draft", where, shared.status);
      } else {
        const kind = noMonth ? "dayFirst" : noDay ? "monthFirst" : "open";
        if (date.dayFirst !== date.monthFirst) file.dates[kind] ??= `${name} row ${rows.row} has ${quote(dateText)}`;
        file.lines.push({
          file: name,
          row: rows.row,
          date,
          time: 0,
          sku: once(sku),
          region: once(shared.region),
          category: once(rows.text(SLOT.category).slice(0, LIMITS.keyCharacters)),
          order: once(order),
          customer: once(shared.customer),
          shipMode: once(shared.shipMode),
          quantity,
          price: columns.price ? rows.number(SLOT.price) : rows.number(SLOT.total) / quantity,
          profit: rows.number(SLOT.profit) / quantity,
        });
      }
    }
  }
  return file;
}

export function tooManyLines(): InputError {
  return new InputError(
    `There are more than ${grouped(LIMITS.orderLines)} order lines. Export a shorter period or one region.`,
  );
}
