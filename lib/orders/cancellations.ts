/** When each cancellation came, so that a history can be seen as it stood before then. */
import { firstAtLeast } from "../numeric/arrays.ts";

/** Units that were taken off a line on a later day than its own. */
export interface Cancellation {
  line: number;
  units: number;
  time: number;
}

interface Netted {
  time: Float64Array;
  quantity: Float64Array;
  cancellations?: Cancellation[] | undefined;
}

/** For the same lines, numbered afresh as their places in the rising `kept`. */
export const cancellationsAmong = (kept: Int32Array, cancellations: Cancellation[] = []): Cancellation[] =>
  cancellations.flatMap((one) => {
    const line = firstAtLeast(kept, one.line);
    return kept[line] === one.line ? { ...one, line } : [];
  });

/** Puts back what was cancelled from the first of the rising `days` after each line. The same lines, if that is nothing. */
export function asKnownOn<Lines extends Netted>(lines: Lines, days: number[]): Lines {
  const { cancellations = [] } = lines;
  const isLate = ({ line, time }: Cancellation) => time >= (days.find((day) => day > lines.time[line]!) ?? Infinity);
  if (!cancellations.some(isLate)) return lines;
  const quantity = lines.quantity.slice();
  for (const { line, units } of cancellations.filter(isLate)) quantity[line]! += units;
  return { ...lines, quantity, cancellations: cancellations.filter((one) => !isLate(one)) };
}
