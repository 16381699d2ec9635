/** The sum by which a file's own totals follow from its lines: lines, plus shipping and tax, make the total. */
import { total } from "../../numeric/total.ts";
import { phrases } from "../statuses.ts";
import { groupsBy, isNear, isOfOrder } from "./evidence.ts";
import type { Findings } from "./findings.ts";

export interface Equation {
  total: number;
  /** The columns that the total holds beside the goods. */
  extras: number[];
}

/** The share of the groups of rows for which it holds, and for which the total is lower. */
export interface Fit extends Equation {
  holds: number;
  lower: number;
}

export const SUBTOTAL = new RegExp(`subtotal|zwischensumme|soustotal|aratoplam|${phrases("买家应付货款, 小計, 小计")}`);
const TOTAL = new RegExp(
  `${SUBTOTAL.source}|^(order|grand|invoice)?(total(amount|price|paid|value)?|amount|value)(inctax|extax)?$|^(gesamt(betrag|summe|preis)|valortotal|montanttotal|totalttc|geneltoplam|${phrases("tổng tiền, 总金额, 合計")})$`,
);
const EXTRA =
  /shipping|delivery|freight|postage|envio|frete|versand|livraison|kargo|ongk|tax|vat$|iva$|mwst|tva$|gst|kdv|fee|^tips?$|duties|邮费|送料/;
const NO_EXTRA = /discount|descuento|refund|rate|percent|zip|post(al|code)|phone|number|id$|date|total(inc|ex)tax/;
const MOST = { totals: 5, extras: 6 };

const isUsed = (seen: Findings, column: number) =>
  seen.sample.isNumeric(column) && seen.sample.numbers(column).some((value) => Math.abs(value) > 0);

/** What the lines can be held against: each line's own total, or the totals of whole orders. */
export class Totals {
  readonly groups: number[][];
  readonly columns: number[];
  private readonly extras: number[];
  private readonly seen: Findings;

  constructor(seen: Findings, of: "line" | "order") {
    const { sample, found } = seen;
    const orders = seen.cells("order");
    const spansOrder = (column: number) =>
      sample.levels[column] === "order" ||
      new Set(orders).size === orders.length ||
      isOfOrder(sample.cells(column), orders);
    const isAtLevel = (column: number) => isUsed(seen, column) && (of === "line" || spansOrder(column));
    this.seen = seen;
    this.groups = of === "line" ? sample.rows.map((_, row) => [row]) : groupsBy(orders);
    const ofOrders = seen.platform?.hasNoTotals ? [] : seen.freeLike(TOTAL);
    this.columns = (of === "order" ? ofOrders : seen.has("lineCheck") ? [found.lineCheck!] : [])
      .filter(isAtLevel)
      .sort((a, b) => Number(SUBTOTAL.test(sample.names[b]!)) - Number(SUBTOTAL.test(sample.names[a]!)))
      .slice(0, MOST.totals);
    this.extras = seen
      .freeLike(EXTRA)
      .filter((column) => !NO_EXTRA.test(sample.names[column]!) && isAtLevel(column))
      .slice(0, MOST.extras);
  }

  /** A group's figure in a column, which is written once or on each of its rows. */
  figureOf(column: number, rows: number[]): number {
    const values = this.seen.sample.numbers(column);
    return values[rows.find((row) => Math.abs(values[row]!) > 0) ?? rows[0]!]!;
  }

  /** The equation that holds most often, with the fewest extras. `goodsOf` gives what a group's goods come to. */
  bestFit(goodsOf: (rows: number[]) => number, groups = this.groups, columns = this.columns): Fit | undefined {
    const values = groups.map(goodsOf);
    const figures = this.extras.map((column) => groups.map((rows) => this.figureOf(column, rows) || 0));
    let best: Fit | undefined;
    for (const column of columns) {
      const totals = groups.map((rows) => this.figureOf(column, rows));
      const known = [...groups.keys()].filter((at) => totals[at]! > 0 && values[at]! > 0);
      for (let set = 0; known.length > 0 && set < 2 ** this.extras.length; set++) {
        const taken = [...this.extras.keys()].filter((extra) => set & (1 << extra));
        let [holds, lower] = [0, 0];
        for (const at of known) {
          const goods = totals[at]! - total(taken, (extra) => figures[extra]![at]!);
          if (isNear(goods, values[at]!)) holds++;
          else if (goods < values[at]!) lower++;
        }
        if (best && holds / known.length <= best.holds + 0.02) continue;
        const extras = taken.map((extra) => this.extras[extra]!);
        best = { total: column, extras, holds: holds / known.length, lower: lower / known.length };
      }
    }
    return best;
  }
}
