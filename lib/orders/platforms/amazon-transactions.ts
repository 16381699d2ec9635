import type { Platform } from "../platform.ts";

export const amazonTransactions: Platform = {
  name: "Amazon transaction report",
  marks: [
    "settlement id|Abrechnungsnummer|numéro de versement|identificador de pago|Id. de liquidación|id de liquidação|Numero pagamento|ödeme kimliği|ödeme numarası|決済番号",
    "date/time|Datum/Uhrzeit|date/heure|fecha y hora|fecha/hora|data/hora|Data/Ora|tarih/saat|日付/時間",
    "sku",
  ],
  columns: {
    date: "date/time|Datum/Uhrzeit|date/heure|fecha y hora|fecha/hora|data/hora|Data/Ora|tarih/saat|日付/時間",
    type: "type|Typ|tipo|tip|tür|トランザクションの種類",
    status: null,
    price: null,
    total:
      "product sales|Umsätze|ventes de produits|ventas de productos|vendas do produto|Vendite|ürün satışları|商品売上",
    discount:
      "promotional rebates|Rabatte aus Werbeaktionen|Rabais promotionnels|descuentos promocionales|devoluciones promocionales|Sconti promozionali",
    shipping:
      "shipping credits|postage credits|Gutschrift für Versandkosten|crédits d'expédition|créditos de envío|abonos de envío|Accrediti per le spedizioni",
    orderDiscount: null,
  },
  ledger: true,
};
