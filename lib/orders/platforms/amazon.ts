/** Amazon's reports. */
import type { Platform } from "../platform.ts";

export const AMAZON: Platform[] = [
  {
    name: "Amazon order report",
    marks: ["amazon-order-id|order-item-id", "purchase-date", "sku"],
    columns: {
      order: "amazon-order-id|order-id",
      date: "purchase-date",
      quantity: "quantity|quantity-purchased|quantity-shipped",
      price: null,
      total: "item-price",
      type: null,
      productId: "asin",
      discount: "item-promotion-discount",
      orderDiscount: null,
    },
  },
  {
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
  },
  {
    name: "Amazon settlement report",
    marks: ["settlement-id", "amount-description|price-type", "quantity-purchased"],
    columns: {
      date: "posted-date-time|posted-date",
      type: "transaction-type",
      price: null,
      total: "amount|price-amount",
      quantity: "quantity-purchased",
      rowKind: "amount-description|price-type",
    },
    ledger: true,
    lineRow: ["Principal"],
  },
];
