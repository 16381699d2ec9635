/** What a sku's past says about its share of the coming lines: the inputs of the regression, each with its prior coefficient. */
import { firstAtLeast } from "../numeric/arrays.ts";
import { total } from "../numeric/total.ts";
import { HORIZON, YEAR } from "./level.ts";
import { LONG, MONTH, type Sales, TEN_DAYS, THREE_DAYS, YEARS } from "./sales.ts";

/** Added to a count of lines, so that none is not taken for never. Every figure here is a judgement, the priors too. */
const FEW = 0.5;
/** A season adds `few` lines to both its counts, needs `daysBefore` to compare with, and samples `mostLines` of a period. */
const SEASON = { few: 2, daysBefore: 14, mostLines: 5e5 };
/** A sku counts as on sale for at least this share of a memory, and may miss this many lines by chance. */
const [YOUNGEST, CHANCE_MISSES] = [0.02, 2];
/** Brings the logarithm of a line's size to the range of the other signals, which share one pull. */
const SIZE_SCALE = 3;

type Signal = [prior: number, valueFor: (sku: number) => number];

/** How far each sku's share rose or fell at this time in earlier years: ln(lines after / those at its share before). */
function seasons({ columns, clock }: Sales, day: number): (sku: number) => number {
  const { time, item, skuOf, skus } = columns;
  if (clock < YEAR / 2 || time[0]! > day - YEAR + 7) return () => 0;
  const countIn = (counts: Float64Array, from: number, to: number) => {
    const [first, end] = [firstAtLeast(time, from), firstAtLeast(time, to)];
    const stride = Math.ceil((end - first) / SEASON.mostLines);
    for (let line = first; line < end; line += stride) counts[skuOf[item[line]!]!]! += stride;
    return end - first;
  };
  const [after, before] = [new Float64Array(skus.length), new Float64Array(skus.length)];
  let [linesAfter, linesBefore] = [0, 0];
  for (const then of [day - YEAR, day - 2 * YEAR]) {
    if (time[0]! > then - SEASON.daysBefore) continue;
    linesAfter += countIn(after, then, then + HORIZON);
    linesBefore += countIn(before, then - 2 * HORIZON, then);
  }
  if (linesAfter === 0 || linesBefore === 0) return () => 0;
  return (sku) => Math.log((after[sku]! + SEASON.few) / ((before[sku]! * linesAfter) / linesBefore + SEASON.few));
}

export function signalsOf(sales: Sales, day: number): Signal[] {
  const { recent, shop, shopBefore, lines, units, activeDays, lastLine, shopLines } = sales;
  const active = total(lines, Math.sign);
  // ln(its lines / the mean sku's): 0 for a sku that sells as the average one does.
  const share = (h: number) => (sku: number) =>
    Math.log(((recent[h]![sku]! + FEW) * active) / (shop[h]! + FEW * active));
  // ln(the share of the shop's lines since its first): 0 for a sku that has been on sale for longer than the memory.
  const youth = (h: number) => (sku: number) => Math.log(Math.max(YOUNGEST, 1 - shopBefore[h]![sku]! / shop[h]!));
  // The lines that it would have had since its last one.
  const missed = (h: number, sku: number) => ((shopLines - lastLine[sku]!) * recent[h]![sku]!) / shop[h]!;
  const doubt = (sku: number) => 1 / Math.sqrt(1 + recent[MONTH]![sku]!);
  const [lately, usually] = [share(TEN_DAYS), share(LONG)];
  return [
    [0, () => 1],
    [0.1, share(THREE_DAYS)],
    [0.3, lately],
    [0.4, share(MONTH)],
    [0.2, usually],
    [0, share(YEARS)],
    [0, youth(TEN_DAYS)],
    [0, youth(MONTH)],
    [0, youth(LONG)],
    [0, (sku) => 1 / Math.sqrt(lines[sku]!)],
    [0, doubt],
    [0, (sku) => (lately(sku) - usually(sku)) * doubt(sku)],
    [0, (sku) => Math.max(0, lately(sku) - usually(sku))],
    [0, (sku) => Math.log1p(missed(LONG, sku))],
    [0, (sku) => Math.log1p(Math.max(0, missed(MONTH, sku) - CHANCE_MISSES))],
    // Many lines on few days are often one customer's.
    [0, (sku) => Math.log((activeDays[sku]! + FEW) / (recent[MONTH]![sku]! + FEW))],
    [0, (sku) => Math.log(units[sku]! / lines[sku]!) / SIZE_SCALE],
    [0.3, seasons(sales, day)],
  ];
}
