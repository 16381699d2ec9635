/** Systems for accounts and stock. */
import type { Platform } from "../platform.ts";

export const ERP_SYSTEMS: Platform[] = [
  {
    name: "Odoo sales orders",
    marks: [
      "Order Lines/Quantity|order_line/product_uom_qty|Lignes de la commande/Quantité|Auftragspositionen/Menge|Líneas del pedido/Cantidad",
    ],
    columns: {
      order: "Order Reference|name|Référence commande|Auftragsreferenz|Referencia del pedido",
      date: "Order Date|date_order|Creation Date",
      status: "Status|state",
      sku: "Order Lines/Product/Internal Reference|order_line/product_id/default_code|order_line/product_id",
      quantity: "Order Lines/Quantity|order_line/product_uom_qty",
      price: "Order Lines/Unit Price|order_line/price_unit",
      name: "Order Lines/Product/Name",
      total: "Order Lines/Subtotal|order_line/price_subtotal",
    },
    continues: true,
    meanings: { sent: "void" },
  },
  {
    name: "SAP list",
    marks: [
      "Material|MATNR",
      "Bill.Doc.|Billing Document|Sales Document|Sales Doc.|SD Doc.|Faktura|Verkaufsbeleg|VBELN",
    ],
    columns: {
      sku: "Material|MATNR",
      date: "Billing Date|Bill. Date|Document Date|Doc. Date|Fakturadatum|FKDAT|AUDAT|ERDAT",
      order: "Bill.Doc.|Billing Document|Sales Document|Sales Doc.|SD Doc.|Faktura|Verkaufsbeleg|VBELN",
      quantity: "Billed Quantity|Bill.qty|Order Quantity|Fakturierte Menge|Auftragsmenge|FKIMG|KWMENG",
      total: "Net Value|Nettowert|NETWR",
      customer: "Sold-to|Sold-to party|Sold-to pt|Auftraggeber|KUNAG|KUNNR",
      type: "BillT|Billing Type|SaTy|Sales Document Type|FkArt|Fakturaart|Verkaufsbelegart|AUART",
    },
    clock: "local",
    meanings: {
      F1: "sale",
      F2: "sale",
      OR: "sale",
      TA: "sale",
      BV: "sale",
      RE: "reversal",
      S1: "reversal",
      G2: "void",
      L2: "void",
      S2: "void",
      F5: "void",
      F8: "void",
      QT: "void",
    },
  },
];
