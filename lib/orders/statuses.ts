/** What a status or a type of transaction says about its line, in the languages that shops export in. */
import { bareName } from "../input/suggest.ts";

/**
 * A `pending` line is a sale that may yet fall through. A `void` one never became a sale, or was undone whole, and
 * `unpaid` and `returned` say how. A `reversal` is a line of its own that undoes an earlier one.
 */
export type Meaning = "sale" | "pending" | "void" | "unpaid" | "returned" | "reversal";

export const isNoSale = (meaning: Meaning | undefined) =>
  meaning === "void" || meaning === "unpaid" || meaning === "returned";

/** Phrases as they are written, as a pattern for `bareName`s. */
export const phrases = (list: string) => list.split(",").map(bareName).join("|");

/** Patterns for whole `bareName`s. */
const WHOLE: [Meaning, string[]][] = [
  [
    "reversal",
    [
      "refund|return|credit|credit(note|memo)|reversal|salesreturn|customerreturn|cancell?ation|chargeback(refund)?|atozguaranteeclaim",
      "(ruck)?erstattung|gutschrift|retoure|ruckgabe|rucksendung|storno|stornierung",
      "remboursement|retour|avoir|annulation",
      "reembolso|devolucion|abono|notadecredito|cancelacion",
      "devolucao|estorno|cancelamento",
      "iade|geriodeme",
      "rimborso|reso|terugbetaling|zwrot|возврат|返金|返品|退款|退货|환불|반품",
    ],
  ],
  [
    "unpaid",
    [
      "(un|not)paid|(pending|awaiting|waitingfor)payment|paymentpending|topay|zahlungausstehend|unbezahlt|nichtbezahlt",
      "(en)?attente(de)?paiement|nonpayee?|impayee?|pendientedepago|pagopendiente|nopagad[oa]|impag[oa]|pagamentopendente|aguardandopagamento|naopag[oa]",
      phrases(
        `ödeme bekleniyor, ödenmedi, non pagato, in attesa di pagamento, onbetaald, wachtend op betaling, nieopłacone, oczekujące na płatność, čeká na platbu, nezaplaceno,
        chưa thanh toán, chờ thanh toán, belum bayar, belum dibayar, menunggu pembayaran, ยังไม่ชำระ, รอชำระเงิน, รอการชำระเงิน, รอแจ้งชำระเงิน, не оплачен, ожидает оплаты,
        待付款, 未付款, 等待买家付款, 入金待ち, 未入金, 입금대기, 결제대기`,
      ),
    ],
  ],
  [
    "void",
    [
      "cancel|(fully)?refunded|void(ed)?|failed|paymentfailed|expired|trash|deleted|declined|rejected|denied|fraud|abandoned|incomplete|unfulfillable|unavailable|restocked",
      "(checkout|auto)?draft|quot(e|ation)(sent)?|estimate|proforma",
      "abgebrochen|fehlgeschlagen|abgelehnt|entwurf|angebot(gesendet)?",
      "echouee?|refusee?|brouillon|devis(envoye)?|erreurdepaiement",
      "(rechaz|recus|abandon|expir)ad[oa]|fallid[oa]|borrador|presupuesto(enviado)?|cotizacion",
      "falhou|malsucedido|rascunho|orcamento|cotacao(enviada)?",
      "basarisiz|reddedildi|taslak|teklif|tedarikedilemedi|fallit[oa]|mislukt|gagal|交易关闭|已关闭",
    ],
  ],
  ["pending", ["pending|onhold|holded|enattente|pendi?ente|ausstehend|beklemede|inattesa"]],
];

/** Patterns for `bareName`s of a sale's whole status, or of how it starts. */
const SOLD = [
  "sales?|payment|invoiced?|sold|paid|complete(d)?|closed|done|locked|new|open|placed|created|accepted|approved|confirmed|authori[sz]ed|captured|processing|processed|ok|success(ful)?",
  "(un)?(shipped|fulfilled)|shipping|(mfn)?shipment|dispatched|delivered|received|intransit|ontheway|outfordelivery|packed|picked(up)?|ready(to|for)(ship|pickup)|to(ship|receive)|awaiting(fulfill?ment|shipment|pickup|collection)",
  "partial|noteligible|exchanged?|(free)?replacement|pendingwaitingforpickup",
  "verkauf|verkaufsauftrag|rechnung|bezahlt|abgeschlossen|fertiggestellt|versendet|versandt|verschickt|geliefert|zugestellt|offen|bestatigt|inbearbeitung",
  "vente|bonde|facture|payee?|terminee?|expediee?|livree?|validee?|confirmee?|encours(depreparation)?|paiementaccepte",
  "vent?d?a|factura|fatura|(pag|envi|entreg|complet|confirm|aprob|aprov|factur|fatur|finaliz|ar[cq][hu]iv|empaquet)ad[oa]|pag[oa]|entregue|concluid[oa]|proces+ando|enproceso|abi?ert[oa]|rec[ie]bid[oa]|encamino|aenviar",
  "satis|odendi|tamamlandi|teslimedildi|kargoda|kargoyaverildi|kargolandi|gonderildi|onaylandi|hazirlaniyor|isleniyor|yeni|olusturuldu",
  "ordine|bestelling|completat[oa]|spedit[oa]|consegnat[oa]",
  phrases(
    `afgerond, verzonden, betaald, zrealizowane, wysłane, opłacone, vyřízeno, odesláno, levererad, hoàn thành, đã hoàn thành, đang giao, đã giao, chờ giao hàng, chờ lấy hàng, đã thanh toán, thành công,
    selesai, pesanan selesai, dikirim, sedang dikirim, telah dikirim, perlu dikirim, terkirim, lunas, สำเร็จ, สำเร็จแล้ว, ส่งของแล้ว, จัดส่งแล้ว, ชำระแล้ว, выполнен, доставлен, доставляется, оплачен, продажа,
    注文, 発送済, 発送済み, 完了, 已完成, 已发货, 交易成功, 배송중, 배송완료, 구매확정, 결제완료`,
  ),
].join("|");

/** Some of it stands, or the buyer has it and may yet send it back. */
const STILL_SOLD = `partial|partly|parcial|partiel|teilweise|parzial|kismi|canstill|${phrases("sebagian, một phần, vẫn có thể, masih dapat, ainda pode, 部分, 一部, 부분")}`;
/** "Not cancelled" and "refund refused" stay unknown, and so are shown. */
const UNDONE =
  /\b(not|no|non|nicht|sin|n[aã]o|sans)[ _-]|^un|request|solicit|(refund|return|cancel)\w*\W+(refus|reject|denied|fail|pending)|yêu cầu|permintaan|未/i;
/** Patterns for any part of a `bareName`. */
const STEMS: [Meaning, string][] = [
  [
    "returned",
    `returned|^rto($|complete|locked|initiated|deliver|ofd|intransit|received)|^rts$|returnto(origin|sender|seller)|returningto|rejectedby|undeliver|(delivery(failed)|faileddelivery)|retourniert|zuruckgesendet|retournee?|devuelt[oa]|devolvid[oa]|devolucionfinalizada|${phrases(
      "iade edil, teslim edilemedi, restituit, geretourneerd, zwrócon, vrácen, trả hàng, chuyển hoàn, dikembalikan, คืนสินค้า, возвращ, 已退货, 返品済, 반품완료",
    )}`,
  ],
  [
    "void",
    `cancell?ed|voided|refunded|stornier|erstattet|annul|remboursee?|(cancel|anul|reembols|estorn)ad[oa]|(rimbors|cancell)at[oa]|^batal|${phrases(
      `iptal, geannuleerd, terugbetaald, anulowan, zrušen, stornován, avbruten, makulerad, kansellert, peruutettu, törölve, anulat, ακυρ, đã hủy, đã huỷ, hủy đơn, hoàn tiền, dibatalkan, ยกเลิก,
      отмен, скасован, ملغ, בוטל, キャンセル, 取消, 已退款, 취소`,
    )}`,
  ],
];

const pattern = (text: string) => new RegExp(text.normalize("NFKC"), "u");
const WHOLES = [...WHOLE, ["sale", [SOLD]] as const].map(
  ([meaning, lists]) => [meaning, pattern(`^(${lists.join("|")})$`)] as const,
);
const PARTS = STEMS.map(([meaning, stems]) => [meaning, pattern(stems)] as const);
const STANDS = pattern(STILL_SOLD);
const ORDER = /^(wc|(sales)?order|item|bestellung|auftrag|commande|pedido|siparis)|(order|commande)$/g;
/** Anything longer is a note. */
const LONGEST_STATUS = 80;

function wholeMeaning(value: string): Meaning | undefined {
  const name = bareName(value);
  const rest = name.replace(ORDER, "");
  if (rest === "" && name !== "" && name !== "item") return "sale";
  return WHOLES.find(([, whole]) => whole.test(name) || whole.test(rest))?.[0];
}

/** What a word in it says against the sale, as in "Shipped - Returned to Seller". */
export function faultIn(value: string): Meaning | undefined {
  if (value.length > LONGEST_STATUS || UNDONE.test(value.normalize("NFC").replace(/^undeliver/i, ""))) return undefined;
  const name = bareName(value);
  return STANDS.test(name) ? undefined : PARTS.find(([, stem]) => stem.test(name))?.[0];
}

export function meaningOf(given: string): Meaning | undefined {
  const value = given.slice(0, 200);
  // WooCommerce's pending order is one that was never paid for.
  if (/^wc-pending$/i.test(value)) return "unpaid";
  const known = wholeMeaning(value) ?? faultIn(value);
  if (known) return known;
  if (STANDS.test(bareName(value))) return "sale";
  // "Delivered on 3 May" starts as a sale does. "Payment error" and "Shipped - Lost" have too much else to say.
  const [, start = "", rest = ""] = /^(\p{L}+)[\s_,:-]+(.*)$/u.exec(value) ?? [];
  const isDetail = /^(to|on|at|by|el|em|le|am|a|al|concretada|waiting)\b/i.test(rest);
  return start && wholeMeaning(start) === "sale" && (isDetail || meaningOf(rest) === "sale") ? "sale" : undefined;
}
