/** What a sku's past says about its share of the coming lines: the inputs of the regression, each with its prior coefficient. */
import { firstAtLeast } from "../numeric/arrays.ts";
import { HORIZON, YEAR } from "./level.ts";
import type { Sales } from "./sales.ts";

/** Added to a count of lines, so that none is not taken for never. */
const FEW = 0.5;

type Signal = [prior: number, valueFor: (sku: number) => number];

/** How far each sku's share rose or fell at this time in earlier years. */
function seasons({ columns, clock }: Sales, day: number): (sku: number) => number {
  const { time, item, skuOf, skus } = columns;
  if (clock < YEAR / 2 || time[0]! > day - YEAR + 7) return () => 0;
  const countIn = (counts: Float64Array, from: number, to: number, most: number) => {
    const [first, end] = [firstAtLeast(time, from), firstAtLeast(time, to)];
    const stride = Math.ceil((end - first) / most);
    for (let line = first; line < end; line += stride) counts[skuOf[item[line]!]!]! += stride;
    return end - first;
  };
  const [after, before] = [new Float64Array(skus.length), new Float64Array(skus.length)];
  let [linesAfter, linesBefore] = [0, 0];
  for (const then of [day - YEAR, day - 2 * YEAR]) {
    if (time[0]! > then - 14) continue;
    linesAfter += countIn(after, then, then + HORIZON, 5e5);
    linesBefore += countIn(before, then - 2 * HORIZON, then, 5e5);
  }
  if (linesAfter === 0 || linesBefore === 0) return () => 0;
  return (sku) => Math.log((after[sku]! + 2) / ((before[sku]! * linesAfter) / linesBefore + 2));
}

export function signalsOf(sales: Sales, day: number): Signal[] {
  const { recent, shop, shopBefore, lines, units, activeDays, lastLine, shopLines } = sales;
  const [threeDays, tenDays, month, season, year] = [0, 1, 2, 3, 4];
  const active = lines.reduce((count, some) => count + (some > 0 ? 1 : 0), 0);
  // 0 for a sku that sells as the average one does.
  const share = (h: number) => (sku: number) =>
    Math.log(((recent[h]![sku]! + FEW) * active) / (shop[h]! + FEW * active));
  // 0 for a sku that has been on sale for longer than the memory.
  const youth = (h: number) => (sku: number) => Math.log(Math.max(0.02, 1 - shopBefore[h]![sku]! / shop[h]!));
  // The lines that it would have had since its last one.
  const missed = (h: number, sku: number) => ((shopLines - lastLine[sku]!) * recent[h]![sku]!) / shop[h]!;
  const doubt = (sku: number) => 1 / Math.sqrt(1 + recent[month]![sku]!);
  const [lately, usually] = [share(tenDays), share(season)];
  return [
    [0, () => 1],
    [0.1, share(threeDays)],
    [0.3, lately],
    [0.4, share(month)],
    [0.2, usually],
    [0, share(year)],
    [0, youth(tenDays)],
    [0, youth(month)],
    [0, youth(season)],
    [0, (sku) => 1 / Math.sqrt(lines[sku]!)],
    [0, doubt],
    [0, (sku) => (lately(sku) - usually(sku)) * doubt(sku)],
    [0, (sku) => Math.max(0, lately(sku) - usually(sku))],
    [0, (sku) => Math.log1p(missed(season, sku))],
    [0, (sku) => Math.log1p(Math.max(0, missed(month, sku) - 2))],
    // Many lines on few days are often one customer's.
    [0, (sku) => Math.log((activeDays[sku]! + FEW) / (recent[month]![sku]! + FEW))],
    [0, (sku) => Math.log(units[sku]! / lines[sku]!) / 3],
    [0.3, seasons(sales, day)],
  ];
}
