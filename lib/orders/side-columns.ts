/** Columns with no role that still bear on a line: a second status, a box ticked for "cancelled", a currency. */
import { columnName } from "../table/header.ts";
import { meaningOf } from "./statuses.ts";

export interface SideColumn {
  column: number;
  kind: "status" | "flag" | "currency";
}

/** What stands for "no" in a box, or for no date or parent. */
export const NOTHING =
  /^(|0|null|none|false|falsch|faux|falso|f|no?|nein|non|n[ãa]o|hay[ıi]r|n\/a|-+|\\N|0000-00-00.*)$/i;
const YES = /^(1|true|wahr|vrai|verdadero|verdadeiro|t|y|yes|x|ja?|oui|s[ií]|sim|evet)$/i;

const STATUS = /status|state$|statut|^etat|^estado|situac|durum/;
/** A refund that failed, or a product that is a draft, says nothing against the sale. */
const OF_OTHER =
  /return|refund|retour|erstatt|iade|devol|reembol|rembours|cancel|custom|client|kunde|musteri|produ|listing|review|mail|tax|risk|subscr|dispute|coupon|stock|print|sync|export/;
const CURRENCY = /^(order|line|item)?(currency(code)?|wahrung|devise|moneda|moeda|parabirimi|valuta)$/;

/** `judged` is false where a platform's layout, or a flag, has said which statuses count. */
export function sideColumns(header: string[], sample: string[][], free: number[], judged: boolean): SideColumn[] {
  const kindOf = (column: number): SideColumn["kind"] | undefined => {
    const name = columnName(header[column]!);
    const cells = [...new Set(sample.map((row) => row[column] ?? ""))];
    if (CURRENCY.test(name)) return "currency";
    if (!judged) return undefined;
    if (STATUS.test(name) && !OF_OTHER.test(name) && cells.some(meaningOf)) return "status";
    const isBox = cells.every((cell) => NOTHING.test(cell) || YES.test(cell));
    return isBox && meaningOf(name.replace(/^is|flag$/g, "")) === "void" ? "flag" : undefined;
  };
  return free.flatMap((column) => {
    const kind = kindOf(column);
    return kind ? { column, kind } : [];
  });
}
