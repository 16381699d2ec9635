/** The columns that say whether a line is a sale, whatever they are called. */
import { faultIn, isNoSale, type Meaning, meaningOf, phrases } from "../statuses.ts";
import { filled } from "./evidence.ts";
import type { Findings } from "./findings.ts";

export interface StatusColumn {
  column: number;
  /** A `box` is ticked for "cancelled" or the like, and a `claim` follows a request to return the line. */
  kind: "type" | "status" | "lineStatus" | "other" | "box" | "claim";
  /** What "pending" means in it. */
  pending: Meaning;
}

/** What stands for "no" in a box, or for no date or parent. */
export const NOTHING =
  /^(|0|null|none|nat?n?|false|falsch|faux|falso|f|no?|nein|non|n[ãa]o|hay[ıi]r|n\/a|-+|\\N|0000-00-00.*)$/i;
const YES = /^(1|true|wahr|vrai|verdadero|verdadeiro|t|y|yes|x|ja?|oui|s[ií]|sim|evet)$/i;

const STATUS = new RegExp(
  `status|state$|statut|stato|^etat|^estado|situac|durum|^stav|${phrases("trạng thái, tình trạng, สถานะ, статус, ステータス, 状態, 状态, 狀態, 상태")}`,
);
const OF_RETURN = new RegExp(
  `return|refund|retour|erstatt|iade|devol|reembol|rembours|pengembalian|${phrases("trả hàng, คืนเงิน, возврат, 退款, 退货, 退貨")}`,
);
/** A product that is a draft, or a customer who is new, says nothing about the sale. */
const OF_OTHER =
  /cancel|custom|client|kunde|musteri|produ|listing|review|mail|tax|risk|subscr|dispute|coupon|stock|print|sync|export|payout|condition|note|comment|messag|tags?$|source|descri/;
const OF_PAYMENT = /pay|financ|pag[oa]|paiement|zahlung|odeme|bayar/;
const PAID_AT = /^(paid(at|on|date|time)|datepaid|paymentdate|fechadepago|datadepagamento|bezahltam)/;
const ON_DELIVERY = /\bcod\b|cash|on delivery|nachnahme|contra ?(entrega|reembolso)|kapıda/i;
const MOST_VALUES = 30;

/** Where payments have a date, and none is taken at the door, an order that is pending without one was never paid. */
function pendingIn(seen: Findings, column: number): Meaning {
  const { sample } = seen;
  const [paidAt] = seen.freeLike(PAID_AT);
  const paysLater = seen.freeLike(OF_PAYMENT).some((one) => sample.values(one).some((cell) => ON_DELIVERY.test(cell)));
  const isPaid = sample.cells(column).some((cell, row) => sample.cells(paidAt)[row] && meaningOf(cell) === "pending");
  return paidAt === undefined || paysLater || isPaid || sample.values(paidAt).length === 0 ? "pending" : "unpaid";
}

function kindOf(seen: Findings, column: number): StatusColumn["kind"] | undefined {
  const { sample } = seen;
  const [name, values] = [sample.names[column]!, sample.values(column)];
  if (values.every((cell) => NOTHING.test(cell) || YES.test(cell))) {
    const isBox =
      isNoSale(meaningOf(name.replace(/^is|flag$/g, ""))) && !/amount|reason|by|date|at$|qty|quant/.test(name);
    return isBox && !values.every((cell) => cell === "0") ? "box" : isBox && name.startsWith("is") ? "box" : undefined;
  }
  const isClaim = STATUS.test(name) || values.some((cell) => /^(refunded|returned)$/i.test(cell));
  if (OF_RETURN.test(name)) return isClaim && !seen.has("refundedQuantity") ? "claim" : undefined;
  if (OF_OTHER.test(name) || sample.isNumeric(column)) return undefined;
  if (STATUS.test(name)) return values.slice(0, 100).some(meaningOf) ? "other" : undefined;
  if (values.length > MOST_VALUES) return undefined;
  // Under any other header, it takes a word for "cancelled", or several statuses on most of the rows.
  const known = new Set(values.filter(meaningOf));
  const cells = filled(sample.cells(column));
  const speaks = known.size > 1 && cells.filter((cell) => known.has(cell)).length >= 0.7 * cells.length;
  return speaks || values.some((cell) => cell.length < 40 && !/\d/.test(cell) && faultIn(cell)) ? "other" : undefined;
}

export function statusColumns(seen: Findings): StatusColumn[] {
  const { found, choices, platform, sample } = seen;
  const named = (["type", "status", "lineStatus"] as const)
    .filter(seen.has)
    .map((kind) => ({ column: found[kind]!, kind }));
  // A flag says which statuses count, and a ledger's others are about its money.
  const isSettled =
    platform?.ledger || (["status", "lineStatus", "cancelledAt"] as const).some((role) => choices[role] !== undefined);
  const others = (isSettled ? [] : seen.freeLike(/./)).flatMap((column) => {
    const kind = kindOf(seen, column);
    return kind ? { column, kind } : [];
  });
  return [...named, ...others].map(({ column, kind }) => {
    const isOfPayment = kind === "status" || OF_PAYMENT.test(sample.names[column]!);
    return { column, kind, pending: !isOfPayment ? "sale" : platform ? "pending" : pendingIn(seen, column) };
  });
}
