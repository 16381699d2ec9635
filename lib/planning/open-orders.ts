/** Waiting orders from a file: an order export, or a plain list with no dates. */
import type * as z from "zod";
import { InputError } from "../input/errors.ts";
import { withinAreas } from "../orders/areas.ts";
import { isoTime } from "../orders/dates.ts";
import { columnsOf } from "../orders/history.ts";
import { historyFor, type OrderFields } from "../orders/request.ts";
import { readWaiting, type waitingRowSchema } from "../settings/stock-files.ts";
import type { ByteSource } from "../table/bytes.ts";
import type { Warn } from "../table/table.ts";
import { counted } from "../text/figures.ts";

/** Orders with places are held to a plan's areas, and a day may have none inside them. */
export async function readOpenOrders(
  file: ByteSource,
  { area, areas, ...options }: OrderFields & { warn: Warn },
): Promise<z.output<typeof waitingRowSchema>[]> {
  try {
    const all = await historyFor([{ name: "", content: file }], options);
    const history = columnsOf(all).places.count > 1 ? withinAreas(all, { area, areas }) : all;
    for (const message of history.warnings) options.warn(message);
    for (const { lines, reason, example } of history.leftOut)
      options.warn(`Left out ${counted(lines, "line")}: ${reason} (${example}).`);
    return history.lines
      .filter(({ quantity }) => quantity > 0)
      .map(({ sku, region, quantity, time }) => ({ sku, ...(region && { region }), quantity, date: isoTime(time) }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const field = error.problems[0]!.field;
    // A day with no waiting orders has a header and no lines.
    if (field === "lines" || field === "area" || field === "areas") return [];
    if (field === "date") return readWaiting(file, options);
    throw error;
  }
}
