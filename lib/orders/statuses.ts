/** What a status or a type of transaction says about its line, in English, German, French, Spanish, Portuguese and Turkish. */
import { bareName } from "../input/suggest.ts";

/** A `void` line never became a sale, or was undone whole. A `reversal` is a line of its own that undoes an earlier one. */
export type Meaning = "sale" | "void" | "reversal";

/** Patterns for `bareName`s. They match whole values, so that "not cancelled" and "refund refused" stay unknown and are shown. */
const MEANINGS: [Meaning, string[]][] = [
  [
    "reversal",
    [
      "refund|return|credit|credit(note|memo)|reversal|salesreturn|customerreturn|cancell?ation|chargeback(refund)?|atozguaranteeclaim",
      "(ruck)?erstattung|gutschrift|retoure|ruckgabe|rucksendung|storno|stornierung",
      "remboursement|retour|avoir|annulation",
      "reembolso|devolucion|abono|notadecredito|cancelacion",
      "devolucao|estorno|cancelamento",
      "iade|geriodeme",
      "rimborso|reso|terugbetaling|возврат|返金|返品|退款|退货|환불|반품",
    ],
  ],
  [
    "void",
    [
      "cancell?ed(by.*)?|cancel|(fully)?refunded|returned|void(ed)?|failed|paymentfailed|expired|trash|deleted|declined|rejected|denied|fraud|abandoned|incomplete|unfulfillable",
      "(checkout|auto)?draft|pendingpayment|awaitingpayment|quot(e|ation)(sent)?|estimate|proforma",
      "storniert|abgebrochen|(ruck|zuruck)?erstattet|retourniert|zuruckgesendet|fehlgeschlagen|abgelehnt|entwurf|angebot(gesendet)?|zahlungausstehend",
      "annulee?|remboursee?|retournee?|echouee?|refusee?|brouillon|devis(envoye)?|erreurdepaiement|(en)?attente(de)?paiement",
      "(cancel|anul|reembols|rechaz|recus|estorn)ad[oa]|devuelt[oa]|fallid[oa]|borrador|presupuesto(enviado)?|cotizacion|pendientedepago",
      "devolvid[oa]|falhou|malsucedido|rascunho|orcamento|cotacao(enviada)?|pagamentopendente|aguardandopagamento",
      "iptal(edildi|edilen|oldu)?|iade(edildi|edilen)|basarisiz|reddedildi|taslak|teklif|tedarikedilemedi|teslimedilemedi|odemebekleniyor",
      "cancelad[oa](por|pel[oa]).+|annulee?par.+|storniert(von|vom|durch).+|(annull|rimbors|cancell)at[oa]|geannuleerd|terugbetaald|отменен[аоы]?|キャンセル(済み)?|已?取消|已退款|취소(됨|완료)?|주문취소",
    ],
  ],
  [
    "sale",
    [
      "sales?|payment|invoiced?|sold|paid|complete(d)?|closed|done|locked|new|open|placed|accepted|approved|confirmed|authori[sz]ed|captured|pending|processing|processed|onhold|holded|ok|success(ful)?",
      "(un)?(shipped|fulfilled)|shipping|dispatched|delivered|intransit|outfordelivery|packed|picked(up)?|ready(toship|forpickup)|partially(paid|shipped|fulfilled)|awaiting(fulfill?ment|shipment|pickup)",
      "shipped(pickedup|deliveredtobuyer|outfordelivery)|pendingwaitingforpickup",
      "verkauf|verkaufsauftrag|rechnung|bezahlt|abgeschlossen|fertiggestellt|versendet|versandt|verschickt|geliefert|zugestellt|offen|bestatigt|inbearbeitung",
      "vente|bonde|facture|payee?|terminee?|expediee?|livree?|validee?|confirmee?|encours(depreparation)?|enattente|paiementaccepte",
      "vent?d?a|factura|fatura|(pag|envi|entreg|complet|confirm|aprob|aprov|factur|fatur|finaliz)ad[oa]|pag[oa]|entregue|concluid[oa]|proces+ando|enproceso|pendi?ente",
      "satis|odendi|tamamlandi|teslimedildi|kargoda|kargoyaverildi|kargolandi|gonderildi|onaylandi|hazirlaniyor|isleniyor|yeni|olusturuldu",
      "ordine|bestelling|completat[oa]|spedit[oa]|consegnat[oa]|выполнен|доставлен|оплачен|注文|発送済み?|完了|已完成|已发货|배송완료|구매확정",
    ],
  ],
];
const PATTERNS = MEANINGS.map(
  ([meaning, lists]) => [meaning, new RegExp(`^(${lists.join("|")})$`.normalize("NFKC"), "u")] as const,
);

const ORDER = /^(wc|(sales)?order|item|bestellung|auftrag|commande|pedido|siparis)|(order|commande)$/g;

export function meaningOf(value: string): Meaning | undefined {
  // WooCommerce's pending order is one that was never paid for.
  if (/^wc-pending$/i.test(value)) return "void";
  const name = bareName(value.slice(0, 100)).normalize("NFKC");
  const rest = name.replace(ORDER, "");
  if (rest === "" && name !== "" && name !== "item") return "sale";
  return PATTERNS.find(([, pattern]) => pattern.test(name) || pattern.test(rest))?.[0];
}
