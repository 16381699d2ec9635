/** Gives each line of a draft its time, and puts the lines in order. */

import { InputError } from "../input/errors.ts";
import { gathered, pick, positionsWhere } from "../numeric/arrays.ts";
import { fallingOrder } from "../numeric/order.ts";
import type { Warn } from "../table/table.ts";
import type { Draft, DraftFile } from "./draft.ts";
import type { Ledger } from "./ledger.ts";

/** A file's own dates decide. One whose dates could be either follows the other files. */
function dateOrderOf(file: DraftFile, all: DraftFile[]): "dmy" | "mdy" {
  const mend = "Pass --date-order dmy or --date-order mdy.";
  for (const evidence of [[file], all]) {
    const dayFirst = evidence.find(({ dates }) => dates.dayFirst)?.dates.dayFirst;
    const monthFirst = evidence.find(({ dates }) => dates.monthFirst)?.dates.monthFirst;
    if (dayFirst && monthFirst) {
      throw new InputError(
        `${dayFirst}, with the day first, but ${monthFirst}, with the month first. ${mend}`,
        "dateOrder",
      );
    }
    if (dayFirst || monthFirst || !file.dates.open) return dayFirst ? "dmy" : "mdy";
  }
  throw new InputError(
    `${file.dates.open}, and no date shows whether the day or the month comes first. ${mend}`,
    "dateOrder",
  );
}

/** Times with a zone move into the first line's zone. A file without times has its lines at noon. */
export function settleTimes(draft: Draft, given: "dmy" | "mdy" | undefined, ledger: Ledger, warn: Warn): void {
  const { time, monthFirst, zone, files } = draft;
  let home = 0;
  for (const file of files) {
    const order = given ?? dateOrderOf(file, files);
    for (let at = file.first; at < file.end; at++) {
      if (order === "mdy" && monthFirst[at] !== 0) time[at] = monthFirst[at]!;
      if (Number.isNaN(time[at]))
        ledger.leaveOut(`no such date in ${order} order`, { file: file.name, row: draft.row[at]! });
      else home ||= zone[at]!;
      if (!file.hasClock) time[at]! += 0.5;
      else if (zone[at] !== 0) time[at]! += (home - zone[at]!) / 1440;
    }
  }
  if (files.some((file) => file.end > file.first && !file.hasClock))
    warn("The dates have no times, so each order is placed at noon.");
}

/** The lines that have a time, earliest first. A cancellation follows the orders of its own moment. */
export function inTimeOrder({ count, time, quantity }: Pick<Draft, "count" | "time" | "quantity">): Int32Array {
  const lines = positionsWhere(count, (at) => !Number.isNaN(time[at]));
  let [sorted, last] = [true, time[lines[0]!]!];
  for (let at = 1; at < lines.length; at++) {
    const line = lines[at]!;
    if (time[line]! < last || (time[line] === last && quantity[line]! >= 0 && quantity[lines[at - 1]!]! < 0))
      sorted = false;
    last = Math.max(last, time[line]!);
  }
  if (sorted) return lines;
  const cancellations = pick(lines, (line) => quantity[line]! < 0);
  let sales = 0;
  for (let at = 0; at < lines.length; at++) if (!(quantity[lines[at]!]! < 0)) lines[sales++] = lines[at]!;
  lines.set(cancellations, sales);
  const ages = gathered(time, lines);
  for (let at = 0; at < ages.length; at++) ages[at] = last - ages[at]!;
  const order = fallingOrder(ages);
  return gathered(lines, order, order);
}
